package model

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/internal/replicate"
	"optidim/internal/splitting"
)

// WithSplitting returns the simulator with splitting as its method for rare events.
// The states that start makes keep a tally of the given keys, which include the
// simulator's Results. They need its WarmUp, and stride of their steps take about a millisecond.
func (s Simulator) WithSplitting(tallied []Key, stride int, start func(*rand.PCG) splitting.State) Simulator {
	plain := s
	s.Rare = func(ctx context.Context, judged []Key, seed uint64) (Simulator, error) {
		system := splitting.System{Start: start, Results: len(tallied), WarmUp: plain.WarmUp}
		plan, err := splitting.Pilot(ctx, system, positions(judged, tallied), seed)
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
			rare.Method, rare.WarmUp, rare.Stride = "splitting", plan.WarmUp(), max(stride, 1)
			rare.Start = func(src *rand.PCG) replicate.Replication {
				return selected(plan.Start(src).Advance, len(tallied), positions(plain.Results, tallied))
			}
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
