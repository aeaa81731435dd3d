package model

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/internal/replicate"
	"optidim/models/splitting"
)

// Splitting describes the states of a simulator that can be copied.
type Splitting struct {
	Start          func(*rand.PCG) splitting.State
	Tallied        []Key // what their tally holds, which includes the simulator's Results
	WarmUp, Stride int   // as in Simulator, in steps of a state
}

// WithStates returns the simulator with a plain run of these states as its replications.
func (s Simulator) WithStates(states Splitting) Simulator {
	kept := positions(s.Results, states.Tallied)
	s.WarmUp, s.Stride = states.WarmUp, states.Stride
	s.Start = func(src *rand.PCG) replicate.Replication {
		state := states.Start(src)
		return selected(func(steps int, tally []replicate.Ratio) {
			for range steps {
				state.Step(1, tally)
			}
		}, len(states.Tallied), kept)
	}
	return s
}

// WithSplitting returns the simulator with splitting as its method for rare events.
func (s Simulator) WithSplitting(states Splitting) Simulator {
	plain := s
	s.Rare = func(ctx context.Context, judged []Key, seed uint64) (Simulator, error) {
		plan, err := splitting.Pilot(ctx, states.system(), positions(judged, states.Tallied), seed)
		if err != nil {
			return plain.withoutPlan(err)
		}
		return plain.split(states.Tallied, plan.WarmUp(), states.Stride, func(src *rand.PCG) replicate.Replication { return plan.Start(src).Advance }), nil
	}
	return s
}

// Cause is one of several ways to a loss, with states whose importance suits it.
type Cause struct {
	Splitting
	Part Key // the result that counts the loss by this cause
}

// WithSplittingByCause is WithSplitting for a main result that is the sum of the parts of
// several causes. They share one list of Tallied results, and the likeliest should come first.
func (s Simulator) WithSplittingByCause(causes ...Cause) Simulator {
	plain, tallied := s, causes[0].Tallied
	s.Rare = func(ctx context.Context, judged []Key, seed uint64) (Simulator, error) {
		var systems []splitting.Cause
		for _, c := range causes {
			systems = append(systems, splitting.Cause{System: c.system(), Part: slices.Index(tallied, c.Part)})
		}
		plan, err := splitting.PilotCauses(ctx, systems, slices.Index(tallied, plain.Results[0]), positions(judged, tallied), seed)
		if err != nil {
			return plain.withoutPlan(err)
		}
		return plain.split(tallied, plan.WarmUp(), causes[0].Stride, func(src *rand.PCG) replicate.Replication { return plan.Start(src).Advance }), nil
	}
	return s
}

func (s Splitting) system() splitting.System {
	return splitting.System{Start: s.Start, Results: len(s.Tallied), WarmUp: s.WarmUp}
}

// split returns the simulator with the replications that pilot runs have planned.
func (s Simulator) split(tallied []Key, warmUp, stride int, start func(*rand.PCG) replicate.Replication) Simulator {
	kept := positions(s.Results, tallied)
	s.Method, s.WarmUp, s.Stride = "splitting", warmUp, max(stride, 1)
	s.Start = func(src *rand.PCG) replicate.Replication { return selected(start(src), len(tallied), kept) }
	return s
}

// withoutPlan returns the plain simulator with the reason why pilot runs gave no plan, or else their error.
func (s Simulator) withoutPlan(err error) (Simulator, error) {
	switch {
	case errors.Is(err, splitting.ErrCommon):
	case errors.Is(err, splitting.ErrTooRare):
		s.WhyNotRare = "Pilot runs went down to 1×10⁻³⁰ and saw no such event, so this is a plain run."
	case errors.Is(err, splitting.ErrNotReached):
		s.WhyNotRare = "Pilot runs found no way to such an event, which may be impossible here, so this is a plain run."
	default:
		return Simulator{}, err
	}
	return s, nil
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
