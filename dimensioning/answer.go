package dimensioning

import (
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/quantity"
)

// Status says how a question came out.
type Status string

// The statuses.
const (
	Evaluated   Status = "evaluated"    // there was no unknown
	Met         Status = "met"          // the solution meets every target
	Unreachable Status = "unreachable"  // no value does
	BeyondLimit Status = "beyond_limit" // the answer lies past what the solver accepts
)

// Accuracy says how far a result can be trusted under the model's assumptions.
type Accuracy int

// The accuracies.
const (
	Exact Accuracy = iota
	Approximate
	Simulated
)

func (a Accuracy) String() string { return [...]string{"exact", "approximate", "simulated"}[a] }

// Reading is a number with its name and unit.
type Reading struct {
	Key, Label string
	Unit       quantity.Unit
	Value      float64
}

func (r Reading) String() string { return quantity.Format(r.Value, r.Unit) }

// Answer is a solved design. When the target is out of reach, it has no
// Solution, and its Results are those of the best design that was found.
type Answer struct {
	Design   Design
	Status   Status
	Accuracy Accuracy
	Misses   bool // the results miss a target

	Headline string   // the answer in one sentence, without a full stop
	Details  []string // sentences that back it up, or say what to change
	Notes    []string // caveats

	Solution []Reading
	Results  []Reading
	Outputs  [][]Reading // per output of a switch, when they differ

	job     job
	outcome outcome
}

// outcome is what a solver found.
type outcome struct {
	status Status
	at     values // with the unknowns filled in: the answer, or else the best that was found

	// evaluation is that of at, with every result. The frame computes it when its results are nil.
	evaluation evaluation

	// safe is the way in which a solved real value may be rounded and still meet
	// the target. Leave it 0 for an optimum.
	safe direction

	headline string // the frame writes a plain one if this is empty
	details  []string

	// cheaper is the design one step cheaper, which misses the target. The frame
	// evaluates it and writes the first detail from it.
	cheaper *values

	// feasible is the range of one key that meets the targets; charts shade it.
	feasible *interval

	// cheaperEvaluation holds its targeted results. A solver that has them may fill it in.
	cheaperEvaluation evaluation
}

type interval struct {
	key      string
	from, to float64
}

func newAnswer(d Design, j job, o outcome) *Answer {
	e := o.evaluation
	a := &Answer{
		Design: d.Clone(), Status: o.status, Accuracy: e.accuracy, Misses: !j.meets(e),
		Headline: o.headline, Details: o.details, Notes: slices.Clone(e.notes),
		Results: j.problem.readings(e.results), job: j, outcome: o,
	}
	if o.status == Met {
		a.Solution = j.solution(o.at)
	}
	for _, output := range e.outputs {
		a.Outputs = append(a.Outputs, j.problem.readings(output))
	}
	return a
}

func (j job) solution(v values) []Reading {
	var readings []Reading
	for _, key := range j.unknown.Keys {
		readings = append(readings, j.problem.Param(key).reading(v.number(key)))
	}
	return readings
}

// readings labels the finite numbers: parameters first, then results in their order.
func (p *Problem) readings(numbers map[string]float64) []Reading {
	place := func(key string) int {
		return slices.IndexFunc(p.Results, func(r Result) bool { return r.Key == key })
	}
	keys := slices.Sorted(maps.Keys(numbers))
	slices.SortStableFunc(keys, func(a, b string) int { return place(a) - place(b) })
	var readings []Reading
	for _, key := range keys {
		if x := numbers[key]; !math.IsNaN(x) && !math.IsInf(x, 0) {
			readings = append(readings, p.reading(key, x))
		}
	}
	return readings
}

// solved returns the job of evaluating the design that was found.
func (a *Answer) solved() job {
	return job{problem: a.job.problem, values: a.outcome.at, targets: a.job.targets}
}
