package dimensioning

import (
	"context"
	"io"
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// Problem is the one declaration of a model: what it takes, what it gives and
// what can be asked of it. Its functions may be called from many goroutines.
type Problem struct {
	Key         string   // the MODEL of the commands
	Title       string   // such as "FDL buffer"
	Summary     string   // one sentence on what it sizes
	Assumptions []string // a sentence each
	Source      string   // the paper, by author and title

	Params       []Param // in the order of the form, each group together
	Alternatives []Alternative
	Results      []Result // the first is the main one
	Unknowns     []Unknown
	Views        []View // charts beyond the plain sweep
	Generates    string // what a row of its trace is, such as "bursts"; empty without a generator

	rank    int    // its place in menus
	example Design // what the window opens on: Inputs, SolveFor, Targets and perhaps Chart

	// tradeoffs lists the maps that it offers.
	tradeoffs []tradeoff

	// traffic lists the keys that state the load. Headroom raises the one in use,
	// which must be an Unknown.
	traffic []string

	// together lists results that may share a chart. The first list is then the default.
	together []resultSet

	// check refuses combinations that the ranges let through, with badInput,
	// pastLimit or notModelled. It runs before every evaluation and solve. A key
	// that is being solved for is NaN, so compare through number, not count.
	// A simulation goes ahead despite notModelled, so return that last.
	check func(v values) error

	// evaluate computes the results. It may skip those that are not wanted, and
	// leaves out those that do not apply.
	evaluate func(ctx context.Context, v values, want wanted) (evaluation, error)

	// curve, if set, may evaluate many values of one key faster than one by one.
	// The xs rise and have all passed check. It calls emit as each arrives, or
	// returns false at once to leave the work to evaluate.
	curve func(ctx context.Context, v values, key string, xs []float64, want wanted, emit func(i int, e evaluation)) (bool, error)

	// landmarks, if set, gives values of key to mark with a diamond on a curve.
	landmarks func(v values, key string) []landmark

	// describe, if set, may reword or add to every outcome, solved or evaluated,
	// once its evaluation is there. It is skipped at the points of a sweep.
	describe func(ctx context.Context, j job, o *outcome) error

	// parts and layout, if set, give the bill of materials and the drawing.
	parts  func(v values, e evaluation) []part
	layout func(v values, e evaluation) figure.Schematic

	// focus, if set, runs before simulate. It may settle parameters of role
	// Simulation from the model's evaluation, which may be empty, and narrow that
	// to the part of the system that will be simulated.
	focus func(v values, model evaluation) (values, evaluation)

	// simulate prepares a simulation; v includes the parameters of role Simulation.
	simulate func(v values) (simulator, error)

	// generate streams count rows of CSV under a header; v includes the
	// parameters of role Generation. w is buffered.
	generate func(ctx context.Context, v values, src *rand.PCG, count int, w io.Writer) error

	index map[string]*Param
}

// Alternative is one thing that can be stated in several ways, such as traffic
// by load or by erlangs. The way in use is the one whose keys are given, or else
// the first. The keys of the other ways do not apply.
type Alternative struct {
	Label string // such as "Stated as"
	Ways  []Way
}

// Way is one way to state an Alternative. No key belongs to two ways.
type Way struct {
	Label string
	Keys  []string

	// convert, if set, restates a solved design in this way, as text by key.
	// Without it a key starts from the result of the same key, or its Start.
	convert func(v values) map[string]string
}

// Result declares one number that a problem computes.
type Result struct {
	Key, Label, Help string
	Unit             quantity.Unit
	probability      bool // between 0 and 1
	Target           bool // a target may bound it from above; a bare target is on the first such

	log    bool      // charts show it on a logarithmic axis by default
	better direction // which way a comparison marks as best
}

type direction int

const (
	lower  direction = -1
	higher direction = 1
)

// resultSet names results of one unit that share a chart.
type resultSet struct {
	label string
	keys  []string
}

// Unknown is a key, or a pair of keys, that can be solved for.
type Unknown struct {
	Keys           []string
	targetOptional bool // without a target it is optimised

	most bool // the answer is the highest value that meets the targets, not the lowest

	// when, if set, narrows when it is offered, beyond its keys applying.
	when func(v values) bool

	// solve finds it. Nil stands for j.bisect(ctx, monotone{}).
	solve func(ctx context.Context, j job) (outcome, error)
}

// View is a chart that a problem offers by name. It has either preset or draw.
type View struct {
	Key, Title string

	when func(v values) bool

	// preset turns the user's settings into those of a particular sweep.
	preset func(v values, c Chart) Chart

	// draw makes a figure of its own; j.values is the solved design. The frame adds the
	// caption and the user's range and scales. If families is set, it also draws once
	// for each of the user's curves and merges the series.
	draw     func(ctx context.Context, j job) (figure.Figure, error)
	families bool
}

// tradeoff is a pair of resources to map the loss over. X is a count of which
// more costs more.
type tradeoff struct {
	X, Y string

	when func(v values) bool
}

// wanted lists the results that a caller will read. Nil means all, with notes.
type wanted []string

func (w wanted) has(key string) bool { return w == nil || slices.Contains(w, key) }

// evaluation is what a model says of one design.
type evaluation struct {
	results  map[string]float64
	outputs  []map[string]float64 // per output of a switch, by the key of a result or a parameter
	accuracy Accuracy
	notes    []string // whole sentences
}

type landmark struct {
	x     float64
	label string
}

// Param returns the parameter of that key, or nil.
func (p *Problem) Param(key string) *Param { return p.index[key] }

// Example returns a design that shows the problem at work.
func (p *Problem) Example() Design {
	d := p.example.Clone()
	d.Model = p.Key
	if d.Name == "" {
		d.Name = p.Title
	}
	return d.settled()
}

func (p *Problem) result(key string) *Result {
	for i := range p.Results {
		if p.Results[i].Key == key {
			return &p.Results[i]
		}
	}
	return nil
}

// reading labels a number by the key of a result or a parameter.
func (p *Problem) reading(key string, value float64) Reading {
	if r := p.result(key); r != nil {
		return Reading{key, r.Label, r.Unit, value}
	}
	if q := p.Param(key); q != nil {
		return q.reading(value)
	}
	return Reading{Key: key, Label: key, Value: value}
}

// unknown finds the declaration of these keys, in any order, or nil.
func (p *Problem) unknown(keys []string) *Unknown {
	sorted := slices.Sorted(slices.Values(keys))
	for i, u := range p.Unknowns {
		if slices.Equal(slices.Sorted(slices.Values(u.Keys)), sorted) {
			return &p.Unknowns[i]
		}
	}
	return nil
}

// offered reports whether u can be solved for in a design with these values.
func (u *Unknown) offered(v values) bool {
	if u == nil || slices.ContainsFunc(u.Keys, func(key string) bool { return !v.applies(key) }) {
		return false
	}
	return u.when == nil || u.when(v)
}
