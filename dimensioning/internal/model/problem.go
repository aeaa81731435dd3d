package model

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Problem is the one declaration of a model: what it takes, what it gives and
// what can be asked of it. Its functions may be called from many goroutines.
type Problem struct {
	Key         string   // the MODEL of the commands
	Title       string   // such as "FDL buffer"
	Summary     string   // one sentence on what it sizes
	Question    string   // what it answers, as its user would ask it; the Summary if empty
	Assumptions []string // a sentence each
	Source      string   // the paper, by author and title
	ProperNames []string // words that start its labels and keep their capital inside a sentence

	Params        []Param // in the order of the form, each group together
	Alternatives  []Alternative
	Results       []Result    // the first is the main one
	Together      []ResultSet // results that may share a chart; the first set is then the default
	Unknowns      []Unknown
	Views         []View // charts beyond the plain sweep
	Tradeoffs     []Tradeoff
	Architectures []Architecture // the whole switches that it offers to a plan
	Generates     string         // what a row of its trace is, such as "bursts"; empty without a generator
	Example       Example

	Evaluator Evaluator

	// Traffic, if set, gives an answer its headroom. A comparison ranks designs
	// together only if they are offered the same.
	Traffic Traffic

	// Derive, if set, adds to the results of any evaluation, computed or simulated, those that follow from them.
	Derive func(v Values, results map[Key]float64)

	// Parts and Layout, if set, give the bill of materials and the drawing.
	Parts  func(v Values, e Evaluation) []Part
	Layout func(v Values, e Evaluation) figure.Schematic

	// Simulate prepares a simulation; v includes the parameters of role Simulation.
	Simulate func(v Values) (Simulator, error)

	// Generate streams count rows of CSV under a header; v includes the
	// parameters of role Generation. w is buffered.
	Generate func(ctx context.Context, v Values, src *rand.PCG, count int, w io.Writer) error

	// Replay, if set, lets a design name a measured trace as its traffic.
	Replay *Replay

	params    map[string]*Param
	withTrace *Problem // what the Replay makes of this problem
}

// Example is a design that shows a problem at work. The window opens on it.
type Example struct {
	Name            string // the problem's title if empty
	Inputs, Targets map[Key]string
	SolveFor        []Key
	View            string
}

// Alternative is one thing that can be stated in several ways, such as traffic
// by load or by erlangs. The way in use is the one whose keys are given, or else
// the first that has what it Needs. The keys of the other ways do not apply.
type Alternative struct {
	Label string
	Ways  []Way
}

// Way is one way to state an Alternative. No key belongs to two ways.
type Way struct {
	Label string
	Keys  []Key
	Needs Key // if set, an optional parameter outside the ways that this one cannot do without

	// ImpliedBy, if set, is a parameter outside the ways that implies the values of this one, and so makes it the usual way.
	ImpliedBy Key

	// Convert, if set, restates a solved design in this way, as text by key.
	// Without it a key starts from the result of the same key, or its Start.
	Convert func(v Values) map[Key]string
}

// Result declares one number that a problem computes.
type Result struct {
	Key         Key
	Label, Help string
	Unit        quantity.Unit
	Probability bool      // between 0 and 1
	Target      bool      // a target may bound it from above; a bare target is on the first such
	Log         bool      // charts show it on a logarithmic axis by default
	Part        bool      // a part of the main result, which a simulation leaves out if it is too rare to estimate
	Better      Direction // which way a comparison marks as best

	// Budget, if set, computes a result that follows from the inputs alone and never
	// falls as hardware is added, so that a target on it limits what may be built. The
	// framework adds it to evaluations. The error refuses a target on a design that lacks it.
	Budget func(v Values) (float64, error)

	// Requires, if set, refuses a job that cannot take a target on the result.
	Requires func(j Job) error
}

// Axis describes an axis that carries the result.
func (r *Result) Axis() figure.Axis {
	return figure.Axis{Key: r.Key.name, Label: r.Label, Unit: r.Unit, Log: r.Log}
}

// ResultSet names results of one unit that share a chart.
type ResultSet struct {
	Label string
	Keys  []Key
}

// Unknown is a key, or a pair of keys, that can be solved for.
type Unknown struct {
	Keys           []Key
	TargetOptional bool                // without a target it is optimised
	Spends         bool                // it changes the results that have a Budget
	Most           bool                // the answer is the highest value that meets the targets, not the lowest
	When           func(v Values) bool // if set, narrows when it is offered, beyond its keys applying

	// Solve finds it. Nil stands for a bisection over the whole range of the key.
	Solve func(ctx context.Context, j Job) (Outcome, error)
}

// Offered reports whether u, which may be nil, can be solved for in a design with these values.
func (u *Unknown) Offered(v Values) bool {
	if u == nil || slices.ContainsFunc(u.Keys, func(key Key) bool { return !v.Applies(key) }) {
		return false
	}
	return u.When == nil || u.When(v)
}

// View is a chart that a problem offers by name. It has either Sweep or Draw.
type View struct {
	Key, Title string
	When       func(v Values) bool
	Sweep      func(v Values) Sweep

	// Draw makes a figure of its own; j.Values is the solved design, which may lack a formula. The framework adds
	// the caption and the user's range and scales. If Families is set, it also draws once
	// for each of the user's curves and merges the series.
	Draw     func(ctx context.Context, j Job) (figure.Figure, error)
	Families bool
}

// Sweep is the settings that a View fixes. Those left zero stay the user's.
type Sweep struct {
	X        Key
	From, To float64 // the range of X, unless the user types one
	Y        []Key
	SolveFor Key  // what is solved anew at each point, if Y is set
	LinearY  bool // unless the user picks a scale

	// Curves has a curve for each of its choices. They differ in colour or, with
	// Dashed, leave the colours to the user's own family.
	Curves Key
	Dashed bool
}

// Tradeoff is a pair of parameters to map the loss over. X is a resource, of which more costs more.
type Tradeoff struct {
	X, Y   Key
	Demand bool // Y is not a resource but something to cope with, so each value of it has a minimal design
	When   func(v Values) bool
}

// Part is one line of a bill of materials.
type Part struct {
	Name, Detail string
	Amount       float64
	Unit         quantity.Unit // Count, or Metres for fibre
	Price        Key           // one of the Per… keys, or zero if it has none

	// Impractical, if it has a Text, says why nobody would build a design with this part.
	Impractical note.Note
}

// The things that may have a price.
var (
	PerWavelength = NewKey("wavelength")
	PerConverter  = NewKey("converter")
	PerGate       = NewKey("gate")
	PerDelayLine  = NewKey("delay_line")
	PerFibreKm    = NewKey("fiber_km")
)

// FindParam returns the parameter that a user calls name, or nil.
func (p *Problem) FindParam(name string) *Param { return p.params[name] }

// FindResult returns the result that a user calls name, or nil.
func (p *Problem) FindResult(name string) *Result {
	for i := range p.Results {
		if p.Results[i].Key.name == name {
			return &p.Results[i]
		}
	}
	return nil
}

// FindUnknown returns the declaration of the keys with these names, in any order, or nil.
func (p *Problem) FindUnknown(names ...string) *Unknown {
	sorted := slices.Sorted(slices.Values(names))
	for i, u := range p.Unknowns {
		if slices.Equal(slices.Sorted(slices.Values(Names(u.Keys))), sorted) {
			return &p.Unknowns[i]
		}
	}
	return nil
}

// Param returns a declared parameter. Any other key is a fault in the model, and
// panics; the framework reports that as an error.
func (p *Problem) Param(key Key) *Param {
	q := p.params[key.name]
	if q == nil {
		panic(fmt.Sprintf("%s has no parameter %q", p.Key, key))
	}
	return q
}

// Result returns a declared result, and panics like Param.
func (p *Problem) Result(key Key) *Result {
	r := p.FindResult(key.name)
	if r == nil {
		panic(fmt.Sprintf("%s has no result %q", p.Key, key))
	}
	return r
}

// Reading labels a number by the key of a result or a parameter.
func (p *Problem) Reading(key Key, value float64) Reading {
	if r := p.FindResult(key.name); r != nil {
		return Reading{Key: key.name, Label: r.Label, Unit: r.Unit, Value: value}
	}
	q := p.Param(key)
	return Reading{Key: key.name, Label: q.Label, Unit: q.Unit, Value: value}
}

// InSentence writes one of the problem's labels for the middle of a sentence.
func (p *Problem) InSentence(label string) string { return words.InSentence(label, p.ProperNames...) }

// TargetNames lists the results that can have a target.
func (p *Problem) TargetNames() []string {
	var names []string
	for _, r := range p.Results {
		if r.Target {
			names = append(names, r.Key.name)
		}
	}
	return names
}

// TargetParam describes the field that holds the target on r.
func (r *Result) TargetParam() *Param {
	q := &Param{
		Key: TargetOn(r.Key), Label: r.Label, Help: "The most that is acceptable. " + r.Help, Group: "Target",
		Unit: r.Unit, Max: 1e6, OpenMin: true, Empty: "no target",
	}
	if r.Probability {
		q.Min, q.OpenMin, q.Max, q.OpenMax = leastTarget, false, 1, true
	}
	return q
}

// leastTarget is the lowest target for which the solvers keep their digits.
const leastTarget = 1e-100
