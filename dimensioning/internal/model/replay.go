package model

import (
	"slices"
	"strings"
)

// Replay declares how a model answers for a design that names a measured trace.
// Such a design has a problem of its own, which shares the model's Results, Parts and Layout.
type Replay struct {
	Keys []Key // the parameters that still apply

	// Otherwise, if set, names in a word the traffic of a design without a trace, such as "Poisson".
	Otherwise func(Values) string

	// Amend changes the copies of those parameters that mean something else with a trace.
	Amend func(param func(Key) *Param)

	// The Evaluator finds the trace read. Its evaluations say what was Counted.
	Evaluator Evaluator

	Traffic   Traffic
	Unknowns  []Unknown
	Views     []View
	Tradeoffs []Tradeoff
}

// prepareReplay gives p the parameters of a trace, and makes the problem of the designs that name one.
func (p *Problem) prepareReplay() error {
	ofTrace := traceParams()
	firstOfTraffic := max(slices.IndexFunc(p.Params, func(q Param) bool { return q.Duty }), 0)
	p.Params = slices.Insert(slices.Clone(p.Params), firstOfTraffic, slices.DeleteFunc(slices.Clone(ofTrace), p.declares)...)

	r := p.Replay
	isDropped := func(key Key) bool { return !slices.Contains(r.Keys, key) }
	p.withTrace = &Problem{
		Key: p.Key, Title: p.Title, ProperNames: p.ProperNames, Params: slices.Clone(p.Params),
		Results: p.Results, Parts: p.Parts, Layout: p.Layout,
		Evaluator: r.Evaluator, Traffic: r.Traffic, Unknowns: r.Unknowns, Views: r.Views, Tradeoffs: r.Tradeoffs,
		Alternatives: slices.DeleteFunc(slices.Clone(p.Alternatives), func(a Alternative) bool {
			return slices.ContainsFunc(a.Ways, func(w Way) bool { return slices.ContainsFunc(w.Keys, isDropped) })
		}),
	}
	if err := p.withTrace.Prepare(); err != nil {
		return err
	}
	r.Amend(p.withTrace.Param)
	for key, q := range p.withTrace.params {
		switch {
		case slices.ContainsFunc(ofTrace, func(added Param) bool { return added.Key.name == key }):
			q.When = nil
		case isDropped(q.Key):
			q.When = func(Values) bool { return false }
		}
	}
	return nil
}

func (p *Problem) declares(q Param) bool {
	return slices.ContainsFunc(p.Params, func(own Param) bool { return own.Key == q.Key })
}

// For returns the problem of a design with these texts: that of the Replay if they name a trace, and otherwise p.
func (p *Problem) For(typed map[string]string) *Problem {
	if p.withTrace != nil && strings.TrimSpace(typed[TraceKey.name]) != "" {
		return p.withTrace
	}
	return p
}

// LeaveToTrace lets the parameter of a Replay be left empty, for the value that the trace gives. That is NaN until it is read.
func (q *Param) LeaveToTrace(measured func(v Values) float64) {
	q.Default, q.Empty, q.Measured, q.Implied = "", "as measured", true, measured
}
