package router

import (
	"context"
	"errors"
	"runtime"
	"sync"
)

// solve hands over the tally at each depth until deliver returns false. The
// depths are positive and in rising order.
//
// The phases to keep depend on the loss, which is not yet known. So solve starts
// from a premise, and starts again with more phases if the loss is smaller.
func (q *queue) solve(ctx context.Context, depths []int, assumed premise, bins binning, deliver func(tally) bool) error {
	for len(depths) > 0 {
		stopped := false
		err := q.solveAssuming(ctx, depths, assumed, bins, func(t tally) bool {
			if weaker, wrong := q.revise(assumed, t, depths[len(depths)-1]); wrong {
				assumed = weaker
				return false
			}
			depths = depths[1:]
			stopped = !deliver(t)
			return !stopped
		})
		if err != nil || stopped {
			return err
		}
	}
	return nil
}

func (q *queue) solveAssuming(ctx context.Context, depths []int, assumed premise, bins binning, deliver func(tally) bool) error {
	p := q.plan(depths, assumed)
	if err := q.admit(p); err != nil {
		return err
	}
	if !q.bursty {
		return q.pass(ctx, q.newWalk(assumed, bins), depths, deliver)
	}
	if p.method == bySweeps {
		budget := min(max(p.fallback, 10*p.work), 2*q.allowance())
		err := q.sweepEach(ctx, depths, assumed, budget, bins, func(t tally) bool {
			depths = depths[1:]
			return deliver(t)
		})
		if !errors.Is(err, errUnsettled) || p.fallback > q.allowance() || q.method == bySweeps {
			return err
		}
	}
	c, err := q.newChain(ctx, assumed)
	if err != nil {
		return err
	}
	return q.pass(ctx, newLevels(c, bins), depths, deliver)
}

// sweepEach solves the depths by sweeps, as many at a time as there are cores
// and memory for. Each may take up to budget multiplications.
func (q *queue) sweepEach(ctx context.Context, depths []int, assumed premise, budget float64, bins binning, deliver func(tally) bool) error {
	c, err := q.newChain(ctx, assumed)
	if err != nil {
		return err
	}
	s, err := newSweeper(ctx, c)
	if err != nil {
		return err
	}
	phases := float64(len(c.step))
	fit := MaxMemory / q.sweepMemory(depths[len(depths)-1], phases)
	workers := max(1, int(min(float64(runtime.GOMAXPROCS(0)), fit)))
	for len(depths) > 0 {
		batch := depths[:min(workers, len(depths))]
		depths = depths[len(batch):]
		solved, errs := make([]*flows, len(batch)), make([]error, len(batch))
		var group sync.WaitGroup
		for i, lines := range batch {
			group.Go(func() {
				solved[i] = s.newFlows(q.start(lines * q.servers))
				tolerance := accuracy * q.gap(lines)
				errs[i] = solved[i].settle(ctx, max(tolerance, 5e-14), 20*tolerance, int(budget/q.sweepWork(lines, phases)))
			})
		}
		group.Wait()
		if err := errors.Join(errs...); err != nil {
			return err
		}
		for _, f := range solved {
			q.remember(f)
			if !deliver(f.tally(bins)) {
				return nil
			}
		}
	}
	return nil
}
