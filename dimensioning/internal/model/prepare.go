package model

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// Prepare makes a declaration ready for use. It refuses one that names a key which it
// does not declare, or declares a key twice.
func (p *Problem) Prepare() error {
	var faults []error
	require := func(holds bool, format string, args ...any) {
		if !holds {
			faults = append(faults, fmt.Errorf("model %s: %s", p.Key, fmt.Sprintf(format, args...)))
		}
	}
	require(p.Evaluator != nil && len(p.TargetNames()) > 0, "needs an Evaluator and a result that can have a target")
	if p.Replay != nil && p.withTrace == nil {
		faults = append(faults, p.prepareReplay())
	}
	p.params = map[string]*Param{}
	for i := range p.Params {
		q := &p.Params[i]
		require(q.Key.name != "" && p.params[q.Key.name] == nil, "parameter %q has no key of its own", q.Label)
		if q.Of != nil {
			faults = append(faults, q.Of.Prepare())
		}
		p.params[q.Key.name] = q
	}
	for i, r := range p.Results {
		require(r.Key.name != "" && p.FindResult(r.Key.name) == &p.Results[i], "result %q has no key of its own", r.Label)
	}
	params := slices.Concat(p.TrafficKeys(), p.Example.SolveFor, slices.Collect(maps.Keys(p.Example.Inputs)))
	results := slices.Collect(maps.Keys(p.Example.Targets))
	for _, a := range p.Alternatives {
		for _, w := range a.Ways {
			params = append(params, w.Keys...)
		}
	}
	for _, u := range p.Unknowns {
		params = append(params, u.Keys...)
	}
	for _, t := range p.Tradeoffs {
		params = append(params, t.X, t.Y)
	}
	for _, a := range p.Architectures {
		params = slices.Concat(params, []Key{a.Ports}, a.Sought(), a.Takes, slices.Collect(maps.Keys(a.Inputs)))
	}
	for _, set := range p.Together {
		results = append(results, set.Keys...)
	}
	for _, key := range params {
		require(p.FindParam(key.name) != nil, "has no parameter %q", key)
	}
	for _, key := range results {
		require(p.FindResult(key.name) != nil, "has no result %q", key)
	}
	return errors.Join(faults...)
}
