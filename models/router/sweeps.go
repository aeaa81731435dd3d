package router

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"optidim/models/internal/anderson"
)

// errNoConvergence reports sweeps that took far more work than was planned.
var errNoConvergence = fmt.Errorf("%w: the iteration did not settle", ErrTooLarge)

const (
	pollEvery    = 16           // the levels between looks at the context
	minFlow      = 1e-10 * tiny // a smaller flow cannot show in a result, and is nearly subnormal
	minTolerance = 5e-14        // the rounding of one sweep
	// Over thousands of levels, rounding alone may keep the change above the tolerance.
	// Once it has not halved in stallSweeps, it may be stallSlack times the tolerance.
	stallSweeps, stallSlack = 20, 20
)

// sweeper solves one depth by symmetric Gauss-Seidel sweeps over the levels.
//
// A sweep up follows every run of rising phases to its end, and a sweep down
// every run of falling phases. The pair costs as much as one step of the slot
// map, but advances the queue by a whole rise and fall: ten slots or more.
type sweeper struct {
	*chain
	down, up product     // the steps into the falling and into the rising phases
	empty    [][]float64 // as full, for a falling phase that empties the buffer
}

func newSweeper(ctx context.Context, c *chain) (*sweeper, error) {
	n, phases := c.falling, len(c.step)
	s := &sweeper{chain: c, down: newProduct(c.step, span{0, n}), up: newProduct(c.step, span{n, phases})}
	s.empty = newMatrix(n, phases+1)
	for a, row := range s.empty {
		copy(row, c.step[a])
		row[phases] = c.dwell[a]
	}
	err := absorb(ctx, s.empty, phases)
	for a, row := range s.empty {
		s.empty[a] = row[n:]
	}
	return s, err
}

// flows is the state of the iteration at one depth.
type flows struct {
	*sweeper
	landed  [][]float64 // for each level, the rate at which each phase lands on it
	slots   []float64   // the time spent on each level
	lost    float64
	leaving []float64 // work space: the rate at which each phase leaves a level
}

func (s *sweeper) newFlows(start profile) *flows {
	f := &flows{sweeper: s, landed: newMatrix(len(start), len(s.step)), slots: make([]float64, len(start))}
	f.leaving = make([]float64, len(s.step)+2)
	for level, falling := range start {
		copy(f.landed[level], falling)
	}
	return f
}

// sweepUp recomputes the rising flows from the falling ones.
func (f *flows) sweepUp(ctx context.Context) error {
	n, top := f.falling, len(f.landed)-1
	full := f.landed[top][n:]
	clear(full)
	f.lost = 0
	leaving := f.leaving[:f.rising+1]
	clear(leaving)
	for a, rate := range f.landed[0][:n] {
		floats.AddScaled(leaving, rate, f.empty[a])
	}
	f.slots[0], leaving = leaving[f.rising], leaving[:f.rising]
	for level, landed := range f.landed[:top] {
		if level%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if level > 0 {
			f.up.apply(leaving, landed)
		}
		flush(leaving, minFlow)
		for u, rise := range f.rises {
			if to := level + rise; to < top {
				f.landed[to][n+u] = leaving[u]
			} else {
				full[u] += leaving[u]
				f.lost += leaving[u] * float64(to-top)
			}
		}
	}
	return nil
}

// sweepDown recomputes the falling flows from the rising ones.
func (f *flows) sweepDown(ctx context.Context) error {
	n, top := f.falling, len(f.landed)-1
	empty := f.landed[0][:n]
	clear(empty)
	leaving := f.leaving[:n+2]
	clear(leaving)
	for u, rate := range f.landed[top][n:] {
		floats.AddScaled(leaving, rate, f.full[u])
	}
	f.slots[top] = leaving[n]
	f.lost, leaving = f.lost+leaving[n+1], leaving[:n]
	for level := top; level > 0; level-- {
		if level%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if level < top {
			f.slots[level] = floats.Dot(f.landed[level], f.dwell)
			f.down.apply(leaving, f.landed[level])
		}
		flush(leaving, minFlow)
		for a, drop := range f.drops {
			if to := level - drop; to > 0 {
				f.landed[to][a] = leaving[a]
			} else {
				empty[a] += leaving[a]
			}
		}
	}
	return nil
}

// converge sweeps until no falling flow changes by more than a relative tolerance.
// Every flow counts, however small, because the loss can stand still while an
// error is on its way up from the bottom. It gives up after the given sweeps.
// Mixing only proposes guesses: the result is always that of a plain sweep.
func (f *flows) converge(ctx context.Context, tolerance float64, sweeps int) error {
	n, least, stalled := f.falling, math.Inf(1), 0
	m := anderson.New(n * len(f.landed))
	for level, landed := range f.landed {
		copy(m.Guess[level*n:], landed[:n])
	}
	for range sweeps {
		if err := f.sweepUp(ctx); err != nil {
			return err
		}
		if err := f.sweepDown(ctx); err != nil {
			return err
		}
		image := m.NextImage()
		for level, landed := range f.landed {
			copy(image[level*n:], landed[:n])
		}
		change := m.Mix()
		if stalled++; change < least/2 {
			least, stalled = change, 0
		}
		if change < max(tolerance, minTolerance) || stalled > stallSweeps && change < stallSlack*tolerance {
			return nil
		}
		for level, landed := range f.landed {
			copy(landed[:n], m.Guess[level*n:])
		}
	}
	return errNoConvergence
}

func (f *flows) tally(bins binning) tally {
	total := floats.Sum(f.slots)
	t := tally{lines: (len(f.slots) - 1) / f.servers, lost: f.lost / total, bins: make([]float64, bins.bins)}
	for level, slots := range f.slots {
		t.waiting += float64(level) * slots / total
		if bins.bins > 0 {
			t.bins[bins.bin(level)] += slots / total
		}
	}
	return t
}
