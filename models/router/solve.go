package router

import (
	"context"
	"errors"
	"runtime"
	"slices"

	"optidim/models/internal/cores"
)

// solver is one computation on a queue: what it may spend, and what the depths
// that it has solved tell about the others.
type solver struct {
	queue  *queue
	budget budget
	tail   tail
	starts warmStarts
	// approximation takes over once the product chain of unlike sources has proved too large.
	approximation *approximation
}

func newSolver(o Output) *solver {
	q := newQueue(o)
	s := &solver{queue: q, budget: budget{work: o.workLimit}, tail: tail{queue: q}, starts: warmStarts{decay: q.decay}}
	if o.unlike() && o.repeated {
		s.budget.work /= searchSolves
	}
	return s
}

// exactlyOrNot runs a computation. If the product chain of unlike sources
// is too large for it, it runs it again on their approximation.
func (s *solver) exactlyOrNot(compute func() error) error {
	err := compute()
	if errors.Is(err, ErrTooLarge) && s.queue.unlike() && s.approximation == nil {
		s.approximation = newApproximation(s.queue, budget{work: s.queue.workLimit, dryRun: s.budget.dryRun})
		return compute()
	}
	return err
}

// Sweeps may take sweepOverrun times their planned work, or as much as censoring
// would if that is more, but never more than sweepCap times the budget.
const sweepOverrun, sweepCap = 10, 2

// solve hands over the tally at each depth until deliver returns false. The
// depths are positive and in rising order.
//
// The phases to keep depend on the loss, which is not yet known. So solve starts
// from a guess at it, and starts again with more phases if the loss is smaller.
func (s *solver) solve(ctx context.Context, depths []int, cut truncation, bins binning, deliver func(tally) bool) error {
	for stopped := false; len(depths) > 0 && !stopped; {
		err := s.solveTruncated(ctx, depths, cut, bins, func(t tally) bool {
			if wider, wrong := cut.revise(t, depths[len(depths)-1]); wrong {
				cut = wider
				return false
			}
			depths = depths[1:]
			stopped = !deliver(t)
			return !stopped
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *solver) solveTruncated(ctx context.Context, depths []int, cut truncation, bins binning, deliver func(tally) bool) error {
	p := s.plan(depths, cut)
	if err := s.budget.admit(p.work); err != nil {
		return err
	}
	if !s.queue.bursty {
		return censorLevels(ctx, s.queue, newWalk(cut, bins), depths, deliver)
	}
	c, err := newChain(ctx, cut)
	if err != nil {
		return err
	}
	if p.bySweeps {
		maxWork := min(max(p.fallback, sweepOverrun*p.work), sweepCap*s.budget.maxWork())
		err := s.sweepEach(ctx, c, newCosts(cut), depths, maxWork, bins, func(t tally) bool {
			depths = depths[1:]
			return deliver(t)
		})
		if !errors.Is(err, errNoConvergence) || p.fallback > s.budget.maxWork() {
			return err
		}
	}
	return censorLevels(ctx, s.queue, newLevels(c, bins), depths, deliver)
}

// sweepEach solves the depths by sweeps, as many at a time as there are cores
// and memory for. Each may take up to maxWork multiplications.
func (s *solver) sweepEach(ctx context.Context, c *chain, cost costs, depths []int, maxWork float64, bins binning, deliver func(tally) bool) error {
	sweeper, err := newSweeper(ctx, c)
	if err != nil {
		return err
	}
	fit := MaxMemory / cost.sweepMemory(depths[len(depths)-1])
	workers := max(1, int(min(float64(runtime.GOMAXPROCS(0)), fit)))
	for batch := range slices.Chunk(depths, workers) {
		solved, errs := make([]*flows, len(batch)), make([]error, len(batch))
		cores.Each(len(batch), func(i int) {
			lines := batch[i]
			solved[i] = sweeper.newFlows(s.starts.guess(c, lines*s.queue.servers))
			errs[i] = solved[i].converge(ctx, accuracy*cost.spectralGap(lines), int(maxWork/cost.oneSweep(lines)))
		})
		if err := errors.Join(errs...); err != nil {
			return err
		}
		for _, f := range solved {
			s.starts.remember(f)
			if !deliver(f.tally(bins)) {
				return nil
			}
		}
	}
	return nil
}
