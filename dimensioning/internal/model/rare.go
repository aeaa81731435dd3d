package model

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/internal/replicate"
	"optidim/internal/splitting"
)

// Splitting describes the states of a simulator that can be copied.
type Splitting struct {
	Start          func(*rand.PCG) splitting.State
	Tallied        []Key // what their tally holds, which includes the simulator's Results
	WarmUp, Stride int   // as in Simulator, in steps of a state
}

// WithSplitting returns the simulator with splitting as its method for rare events.
func (s Simulator) WithSplitting(states Splitting) Simulator {
	plain := s
	s.Rare = func(ctx context.Context, judged []Key, seed uint64) (Simulator, error) {
		system := splitting.System{Start: states.Start, Results: len(states.Tallied), WarmUp: states.WarmUp}
		plan, err := splitting.Pilot(ctx, system, positions(judged, states.Tallied), seed)
		rare := plain
		switch {
		case errors.Is(err, splitting.ErrCommon):
		case errors.Is(err, splitting.ErrTooRare):
			rare.WhyNotRare = "Pilot runs went down to 1×10⁻³⁰ and saw no such event, so this is a plain run."
		case errors.Is(err, splitting.ErrNotReached):
			rare.WhyNotRare = "Pilot runs found no way to such an event, which may be impossible here, so this is a plain run."
		case err != nil:
			return Simulator{}, err
		default:
			rare.Method, rare.WarmUp, rare.Stride = "splitting", plan.WarmUp(), max(states.Stride, 1)
			rare.Start = func(src *rand.PCG) replicate.Replication {
				return selected(plan.Start(src).Advance, len(states.Tallied), positions(plain.Results, states.Tallied))
			}
		}
		return rare, nil
	}
	return s
}

// WithImportanceSampling returns the simulator with other replications, of the same pace, for when one of the given results is judged.
func (s Simulator) WithImportanceSampling(favoured []Key, start func(*rand.PCG) replicate.Replication) Simulator {
	plain := s
	s.Rare = func(_ context.Context, judged []Key, _ uint64) (Simulator, error) {
		rare := plain
		if slices.ContainsFunc(judged, func(key Key) bool { return slices.Contains(favoured, key) }) {
			rare.Method, rare.Start = "importance sampling", start
		}
		return rare, nil
	}
	return s
}

// positions returns where each of the keys stands among all.
func positions(keys, all []Key) []int {
	at := make([]int, len(keys))
	for i, key := range keys {
		at[i] = slices.Index(all, key)
	}
	return at
}

// selected returns a replication that tallies only some of the results of another.
func selected(run replicate.Replication, results int, kept []int) replicate.Replication {
	all := replicate.NewTally(results)
	return func(steps int, tally []replicate.Ratio) {
		clear(all)
		run(steps, all)
		for i, k := range kept {
			tally[i].Add(all[k].Part, all[k].Whole)
		}
	}
}
