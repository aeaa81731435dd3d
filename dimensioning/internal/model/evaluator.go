package model

import (
	"context"

	"optidim/dimensioning/internal/note"
)

// Evaluator computes a model's results: by its formulas or, for a [Replay], by playing a trace.
// What only some models need is in the optional interfaces below, which a caller discovers.
type Evaluator interface {
	// Check refuses combinations that the ranges let through, with BadInput, PastLimit,
	// NotModelled or NoFormula. It runs before every evaluation and solve. A key
	// that is being solved for is NaN, so compare through Number, not Count.
	// A simulation goes ahead despite the last two, so return those last.
	Check(v Values) error

	// Evaluate computes the results. It may skip those that are not wanted, and
	// leaves out those that do not apply.
	Evaluate(ctx context.Context, v Values, want Wanted) (Evaluation, error)
}

// Curver is an Evaluator that can do many values of one key faster than one by one.
type Curver interface {
	// Curve takes rising xs that have all passed Check. It calls emit as each
	// arrives, or returns false at once to leave the work to Evaluate.
	Curve(ctx context.Context, v Values, key Key, xs []float64, want Wanted, emit func(i int, e Evaluation)) (bool, error)
}

// Describer is an Evaluator with sentences of its own.
type Describer interface {
	// Describe may reword or add to an outcome, solved or evaluated, once its evaluation
	// is there. It is skipped at the points of a sweep, and for simulated results.
	Describe(ctx context.Context, j Job, o *Outcome) error
}

// ZeroKnower is an Evaluator that has shares which really are 0. Any other 0 is shown as an underflow.
type ZeroKnower interface {
	// IsZero reports whether a result is 0, at an output or for the Whole.
	IsZero(v Values, key Key, output int) bool
}

// Landmarker is an Evaluator with notable places on its curves.
type Landmarker interface {
	// Landmarks gives the values of key to mark with a diamond.
	Landmarks(v Values, key Key) []Landmark
}

// Landmark is a notable place on a curve.
type Landmark struct {
	X     float64
	Label string
}

// Guesser is an Evaluator that can steer the search for a design which has no formula.
type Guesser interface {
	// StandIn returns a design like v, and an evaluator that covers it. That need only
	// give the results that can have a target. They are never shown.
	StandIn(v Values) (Values, Evaluator)
}

// Saturator is an Evaluator with hardware of which more gains nothing past some count.
type Saturator interface {
	// MostUseful returns that count for a key, or infinity. A search by simulation ends there as Unreachable.
	MostUseful(v Values, key Key) float64

	// DescribeSaturated may then say what else would do, within the job's Effort.
	DescribeSaturated(ctx context.Context, j Job, o *Outcome) error
}

// Focuser is an Evaluator whose simulator covers only a part of the system.
type Focuser interface {
	// Focus may settle parameters of role Simulation from the formula's evaluation,
	// which may be empty, and narrows that to the part that will be simulated.
	Focus(v Values, formula Evaluation) (Values, Evaluation)
}

// Idealiser is an Evaluator whose model idealises the system, in a way that its simulator can undo.
type Idealiser interface {
	// RealSystem returns that system if it fares noticeably worse than a sized outcome says, and otherwise nil.
	RealSystem(ctx context.Context, j Job, o Outcome) (*RealSystem, error)
}

// RealSystem is what a design is judged as, in place of its model.
type RealSystem struct {
	Name     string         // for a sentence, such as "a real switch"
	Inputs   map[Key]string // of role Simulation, which make the simulator follow it
	Warnings []note.Note    // what is known of it without a simulation
}

// Divider is an Evaluator whose designs may have Outputs that are simulated one by one.
type Divider interface {
	// Divide returns the pieces of the job's design as an outcome has sized it, the likeliest
	// to miss first. It may leave out those that are far inside the targets, and is nil for a design in one piece.
	Divide(j Job, sized Outcome) []Piece

	// Join returns the outcome of the whole design, given one for each of its first few pieces.
	Join(j Job, sized Outcome, pieces []Piece, outcomes []Outcome) Outcome
}

// Piece is a design narrowed to some outputs that fare alike.
type Piece struct {
	Outputs []int
	Values  Values
}

// TrafficRaiser is an Evaluator whose sized designs hold more than their values say, such as a depth for each output.
type TrafficRaiser interface {
	// RaiseTraffic solves j, whose unknown is the traffic, for the hardware of the sized outcome.
	RaiseTraffic(ctx context.Context, j Job, sized Outcome) (Outcome, error)
}

// Measurer is the Evaluator of a Replay whose trace says more of the traffic than its Measured parameters do.
type Measurer interface {
	// Measure returns the texts that give a design without the trace the same traffic.
	Measure(v Values) map[Key]string
}

// OutputNamer is an Evaluator whose outputs may have names.
type OutputNamer interface {
	// OutputNames returns a name for each output, or nil.
	OutputNames(v Values) []string
}
