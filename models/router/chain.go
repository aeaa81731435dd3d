package router

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// chain is the phase process, seen only in the slots that move the queue: the phases
// with n active sources are censored. The falling phases come first, then the rising ones.
type chain struct {
	servers         int
	falling, rising int
	drops, rises    []int       // the levels by which each falling and each rising phase moves the queue
	fallingLaw      []float64   // the stationary probability of each falling phase
	step            [][]float64 // the law of the next phase
	dwell           []float64   // the slots until that phase has moved the queue
	// full is the law of the first falling phase after a rising one has filled the
	// buffer, followed by the slots that takes and the packets lost in them.
	full       [][]float64
	negligible float64 // a probability that cannot show in the result
}

// newChain keeps the phases and transitions that matter under the truncation.
func newChain(ctx context.Context, cut truncation) (*chain, error) {
	q, n, top := cut.queue, cut.servers, cut.highestPhase()
	p, err := newPhases(ctx, q, top)
	if err != nil {
		return nil, err
	}
	c := &chain{servers: n}
	for _, a := range p.active {
		if a < n {
			c.drops = append(c.drops, n-a)
		} else if a > n {
			c.rises = append(c.rises, a-n)
		}
	}
	c.falling, c.rising, c.fallingLaw = len(c.drops), len(c.rises), p.law[:len(c.drops)]
	// The bound of highestPhase, shared among all the transitions, each of up to top sources.
	transitions := square(float64(c.falling + c.rising))
	c.negligible = max(accuracy*min(cut.lost, q.spare)/q.memory/transitions/float64(top), tiny)

	still := span{c.falling, len(p.step) - c.rising}
	dwell, err := censorStill(ctx, p.step, still)
	if err != nil {
		return nil, err
	}
	overflow := cut.overflowBound()
	for i, row := range p.step {
		if a := p.active[i]; a != n {
			row = slices.Delete(row, still.low, still.high)
			least := c.negligible / max(p.law[i], tiny)
			// Every falling phase counts for as much as the last one.
			trim(row, len(c.step), func(j int) bool { return row[j]*overflow(a, p.active[j+still.size()]) < least })
			c.step, c.dwell = append(c.step, row), append(c.dwell, dwell[i])
		}
	}
	return c, c.solveFull(ctx)
}

// censorStill takes every step on through the still phases, which leave the queue as it is.
// It returns the slots that a step from each phase then lasts.
func censorStill(ctx context.Context, step [][]float64, still span) ([]float64, error) {
	dwell := slices.Repeat([]float64{1}, len(step))
	for k := still.low; k < still.high; k++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step[k][k] = 0
		leave := max(floats.Sum(step[k]), tiny)
		for i, row := range step {
			if held := row[k] / leave; i < still.low || i > k {
				floats.AddScaled(row, held, step[k])
				row[k], dwell[i] = 0, dwell[i]+held*dwell[k]
			}
		}
	}
	return dwell, nil
}

// solveFull works out full from the steps.
func (c *chain) solveFull(ctx context.Context) error {
	n, top := c.falling, len(c.step)
	c.full = newMatrix(c.rising, top+2)
	for u, row := range c.full {
		step := c.step[n+u]
		copy(row, step[n:])
		copy(row[c.rising:], step[:n])
		row[top] = c.dwell[n+u]
		for v, p := range step[n:] {
			row[top+1] += p * float64(c.rises[v])
		}
	}
	err := absorb(ctx, c.full, top)
	for u, row := range c.full {
		c.full[u] = row[c.rising:]
	}
	return err
}

// trim clears the ends of row i where they are negligible, and normalises the
// rest. It spares the entries next to the diagonal and to the mode, so that no
// phase is cut off from the others.
func trim(row []float64, i int, negligible func(j int) bool) {
	mode := floats.MaxIdx(row)
	low, high := 0, len(row)
	for low < min(i, mode)-2 && negligible(low) {
		low++
	}
	for high > max(i, mode)+3 && negligible(high-1) {
		high--
	}
	clear(row[:low])
	clear(row[high:])
	flush(row, tiny)
	floats.Scale(1/floats.Sum(row), row)
}
