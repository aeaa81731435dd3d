package router

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// sweeper solves one depth by symmetric Gauss-Seidel sweeps over the levels.
//
// A sweep up follows every run of rising phases to its end, and a sweep down
// every run of falling phases. The pair costs as much as one step of the slot
// map, but advances the queue by a whole rise and fall: ten slots or more.
type sweeper struct {
	*chain
	into  [][]float64 // the columns of step, within from
	from  []span
	empty [][]float64 // as full, for a falling phase that empties the buffer
	decay float64
}

func newSweeper(ctx context.Context, c *chain, decay float64) (*sweeper, error) {
	phases := len(c.step)
	s := &sweeper{chain: c, decay: decay, into: newMatrix(phases, phases), from: make([]span, phases)}
	for j, column := range s.into {
		for i, row := range c.step {
			column[i] = row[j]
		}
		s.from[j] = nonZero(column)
		s.into[j] = column[s.from[j].low:s.from[j].high]
	}
	s.empty = newMatrix(c.falling, phases+1)
	for a, row := range s.empty {
		copy(row, c.step[a])
		row[phases] = c.dwell[a]
	}
	err := absorb(ctx, s.empty, phases)
	for a, row := range s.empty {
		s.empty[a] = row[c.falling:]
	}
	return s, err
}

// flows is the state of the iteration at one depth.
type flows struct {
	*sweeper
	landed [][]float64 // for each level, the rate at which each phase lands on it
	slots  []float64   // the time spent on each level
	lost   float64
	edge   []float64 // work space for the empty and the full level
}

// newFlows starts from the geometric law that holds far from both ends.
func (s *sweeper) newFlows(lines int, marginal []float64) *flows {
	n, top := s.falling, lines*s.falling
	f := &flows{sweeper: s, landed: newMatrix(top+1, len(s.step)), slots: make([]float64, top+1)}
	f.edge = make([]float64, len(s.step)+2)
	for level, landed := range f.landed {
		weight := math.Exp(min(s.decay*float64(top), 0) - s.decay*float64(level))
		reached := min(top-level, n) // by the phases that fall no further than this
		floats.ScaleTo(landed[n-reached:n], weight, marginal[n-reached:n])
		flush(landed, tiny)
	}
	f.landed[0][n-1] += marginal[n-1] * math.Exp(min(s.decay*float64(top), 0))
	f.landed[top-1][n-1] += tiny
	return f
}

// leaving is the rate at which a phase leaves a level that is neither empty nor full.
func (f *flows) leaving(landed []float64, phase int) float64 {
	from := f.from[phase]
	if rate := floats.Dot(landed[from.low:from.high], f.into[phase]); rate > 1e-15*tiny {
		return rate
	}
	return 0
}

// sweepUp recomputes the rising flows from the falling ones.
func (f *flows) sweepUp(ctx context.Context) error {
	n, top := f.falling, len(f.landed)-1
	clear(f.landed[top])
	f.lost = 0
	edge := f.edge[:f.rising+1]
	clear(edge)
	for a, rate := range f.landed[0][:n] {
		floats.AddScaled(edge, rate, f.empty[a])
	}
	f.slots[0] = edge[f.rising]
	for level, landed := range f.landed[:top] {
		if level%16 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for u, rate := range edge[:f.rising] {
			if level > 0 {
				rate = f.leaving(landed, n+u)
			}
			if to := level + u + 1; to < top {
				f.landed[to][n+u] = rate
			} else {
				f.landed[top][n+u] += rate
				f.lost += rate * float64(to-top)
			}
		}
	}
	return nil
}

// sweepDown recomputes the falling flows from the rising ones.
func (f *flows) sweepDown(ctx context.Context) error {
	n, top := f.falling, len(f.landed)-1
	clear(f.landed[0])
	edge := f.edge[:n+2]
	clear(edge)
	for u, rate := range f.landed[top][n:] {
		floats.AddScaled(edge, rate, f.full[u])
	}
	f.slots[top] = edge[n]
	f.lost += edge[n+1]
	for level := top; level > 0; level-- {
		if level%16 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		landed := f.landed[level]
		if level < top {
			f.slots[level] = floats.Dot(landed, f.dwell)
		}
		for a, rate := range edge[:n] {
			if level < top {
				rate = f.leaving(landed, a)
			}
			if to := level - n + a; to > 0 {
				f.landed[to][a] = rate
			} else {
				f.landed[0][a] += rate
			}
		}
	}
	return nil
}

// change is the largest relative change of the time spent on any one delay
// line. Every line counts, however rarely it is used, because the loss can stand
// still while an error is on its way up from the bottom.
func (f *flows) change(before []float64) float64 {
	var largest float64
	least := 1e10 * tiny * floats.Max(f.slots)
	for low := 0; low < len(before); low += f.falling {
		high := min(low+f.falling, len(before))
		now := f.slots[low:high]
		largest = max(largest, floats.Distance(now, before[low:high], 1)/max(floats.Sum(now), least))
	}
	return largest
}

// settle sweeps until the error left, judged by the rate at which the changes
// shrink, is below the accuracy. It gives up after the given number of sweeps.
func (f *flows) settle(ctx context.Context, sweeps int) error {
	const window = 3
	before := make([]float64, len(f.slots))
	var changes []float64
	for i := range sweeps {
		copy(before, f.slots)
		lost := f.lost
		if err := f.sweepUp(ctx); err != nil {
			return err
		}
		if err := f.sweepDown(ctx); err != nil {
			return err
		}
		change := max(f.change(before), math.Abs(f.lost-lost)/max(f.lost, tiny*floats.Sum(f.slots)))
		changes = append(changes, change)
		if i > window {
			rate := math.Pow(change/changes[i-window], 1.0/window)
			if change < 1e-14 || change < accuracy*(1-rate) {
				return nil
			}
		}
	}
	return ErrTooLarge
}

func (f *flows) tally(bins binning) tally {
	total := floats.Sum(f.slots)
	t := tally{lines: (len(f.slots) - 1) / f.falling, lost: f.lost / total, bins: make([]float64, bins.bins)}
	for level, slots := range f.slots {
		t.waiting += float64(level) * slots / total
		if bins.bins > 0 {
			t.bins[bins.bin(level)] += slots / total
		}
	}
	return t
}
