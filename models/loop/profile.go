package loop

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"optidim/models/internal/cores"
	"optidim/models/splitting"
)

// Share is a share that a short simulation measured, with its 95% interval. All are NaN if it saw too little.
type Share struct{ Value, Low, High float64 }

const (
	shortRuns    = 8  // the replications of a short simulation
	shortStrides = 60 // the least length of each
)

// Passes returns the share of the carried packets that make no pass, one pass and so on, as far
// as a plain run of about half a second measures them. The outcome depends on the seed alone.
func (sim *Simulator) Passes(ctx context.Context, seed uint64) ([]Share, error) {
	const most = 200 // passes that are told apart
	wanted := details{passes: 1 + min(sim.router.MostPasses(), most)}
	system := sim.system(NoLine, wanted)
	tallies, err := sim.runBriefly(ctx, system.Results, system.WarmUp, seed, plainRun(system))
	if err != nil {
		return nil, err
	}
	shares := make([]Share, wanted.passes)
	for k := range shares {
		shares[k] = measure(tallies, func(tally []splitting.Ratio) float64 {
			return wanted.passesIn(tally)[k].Part / tally[MeanPasses].Whole
		})
	}
	for len(shares) > 0 && math.IsNaN(shares[len(shares)-1].Value) {
		shares = shares[:len(shares)-1]
	}
	return shares, nil
}

// LossByOutput returns the loss of the packets for each output, from a short simulation that
// splits where losses are rare. The outcome depends on the seed alone.
func (sim *Simulator) LossByOutput(ctx context.Context, seed uint64) ([]Share, error) {
	wanted := details{outputs: len(sim.feeds)}
	var causes []splitting.Cause
	for _, c := range sim.router.Causes() {
		causes = append(causes, splitting.Cause{System: sim.system(c, wanted), Part: c.Part()})
	}
	start, warmUp, err := sim.planBriefly(ctx, causes, seed)
	if err != nil {
		return nil, err
	}
	tallies, err := sim.runBriefly(ctx, causes[0].Results, warmUp, seed, start)
	if err != nil {
		return nil, err
	}
	shares := make([]Share, wanted.outputs)
	for j := range shares {
		shares[j] = measure(tallies, func(tally []splitting.Ratio) (loss float64) {
			for cause := range Neither {
				if r := wanted.lossesIn(tally, cause)[j]; r.Part > 0 {
					loss += r.Part / r.Whole
				}
			}
			return loss
		})
	}
	return shares, nil
}

// planBriefly returns replications that split if that is needed and can be done, and their warm-up.
func (sim *Simulator) planBriefly(ctx context.Context, causes []splitting.Cause, seed uint64) (start func(*rand.PCG) advance, warmUp int, err error) {
	if sim.router.SuitsSplitting() {
		plan, err := splitting.PilotCauses(ctx, causes, Loss, []int{Loss}, seed)
		if err == nil {
			return func(src *rand.PCG) advance { return plan.Start(src).Advance }, plan.WarmUp(), nil
		}
		if !errors.Is(err, splitting.ErrCommon) && !errors.Is(err, splitting.ErrTooRare) && !errors.Is(err, splitting.ErrNotReached) {
			return nil, 0, err
		}
	}
	var systems []splitting.System
	for _, c := range causes {
		systems = append(systems, c.System)
	}
	return plainRun(systems...), causes[0].WarmUp, nil
}

// advance takes so many steps of a replication.
type advance func(steps int, tally []splitting.Ratio)

// plainRun returns replications that step each of the systems, without splitting.
func plainRun(systems ...splitting.System) func(*rand.PCG) advance {
	return func(src *rand.PCG) advance {
		var states []splitting.State
		for _, system := range systems {
			states = append(states, system.Start(src))
		}
		return func(steps int, tally []splitting.Ratio) {
			for range steps {
				for _, state := range states {
					state.Step(1, tally)
				}
			}
		}
	}
}

// runBriefly returns the tallies of some replications, each of which is a few times as long as its warm-up.
func (sim *Simulator) runBriefly(ctx context.Context, results, warmUp int, seed uint64, start func(*rand.PCG) advance) ([][]splitting.Ratio, error) {
	const warmUps = 3
	stride := sim.Stride(NoLine)
	discarded := ceilDiv(warmUp, stride)
	tallies := make([][]splitting.Ratio, shortRuns)
	cores.Each(shortRuns, func(i int) {
		run, tally := start(rand.NewPCG(seed, uint64(i))), make([]splitting.Ratio, results)
		for k := -discarded; k < max(shortStrides, warmUps*discarded) && ctx.Err() == nil; k++ {
			if k == 0 {
				clear(tally)
			}
			run(stride, tally)
		}
		tallies[i] = tally
	})
	return tallies, ctx.Err()
}

// measure averages a share over the replications. Its interval is Student's, on a logarithmic scale.
func measure(tallies [][]splitting.Ratio, share func([]splitting.Ratio) float64) Share {
	const leastSeeing = 0.75 // of the replications, for an interval to mean anything
	var xs []float64
	var seeing float64
	for _, tally := range tallies {
		x := share(tally)
		if x > 0 {
			seeing++
		}
		xs = append(xs, x)
	}
	n := float64(len(xs))
	if seeing < leastSeeing*n {
		return Share{math.NaN(), math.NaN(), math.NaN()}
	}
	mean, deviation := stat.MeanStdDev(xs, nil)
	half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * stat.StdErr(deviation, n) / mean
	return Share{Value: mean, Low: mean * math.Exp(-half), High: min(mean*math.Exp(half), 1)}
}
