package router

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// transitions returns Q, the law of the next phase given this one, up to phase top.
func transitions(ctx context.Context, q *queue, top int) ([][]float64, error) {
	build := jointLaw
	if len(q.sources) == 1 {
		build = identicalSources
	}
	rows, err := build(ctx, q.sources, top)
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		if floats.Sum(row) < tiny { // a phase too rare to have a law of its own
			copy(row, q.marginal)
		}
		floats.Scale(1/floats.Sum(row), row)
	}
	return rows, nil
}

// identicalSources is (3.4): the sources that stay on, plus those that come on.
func identicalSources(ctx context.Context, sources []source, top int) ([][]float64, error) {
	s := sources[0]
	rows := newMatrix(top+1, top+1)
	for a, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		convolve(row, binomial(a, s.stay, s.fall), binomial(s.count-a, s.rise, s.rest))
	}
	return rows, nil
}

// jointLaw returns the law of (active now, active next), the convolution of
// each source's 2×2 table. With its rows normalised it is W* of (4.9).
func jointLaw(ctx context.Context, sources []source, top int) ([][]float64, error) {
	law := newMatrix(top+1, top+1)
	law[0][0] = 1
	none, next := make([]float64, top+1), make([]float64, top+1)
	size := 1
	for _, s := range sources {
		off, change, on := (1-s.active)*s.rest, s.active*s.fall, s.active*s.stay
		for range s.count {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			size = min(size+1, top+1)
			// The law is symmetric: only the part up to the diagonal is kept.
			for a := size - 1; a >= 0; a-- {
				row, below := law[a][:a+1], none
				if a > 0 {
					below = law[a-1]
					below[a] = row[a-1]
				}
				sum := floats.ScaleTo(next[:a+1], off, row)
				floats.AddScaled(sum, change, below[:a+1])
				floats.AddScaled(sum[1:], change, row[:a])
				floats.AddScaled(sum[1:], on, below[:a])
				flush(sum, tiny)
				copy(row, sum)
			}
		}
	}
	for a, row := range law {
		for b := range a {
			law[b][a] = row[b]
		}
	}
	return law, nil
}

// chain is the phase process, seen only in the slots that move the queue: phase
// n is censored. Index i < n is the falling phase i, which takes the queue down
// n − i levels; index n + u is the rising phase that takes it up u + 1.
type chain struct {
	falling, rising int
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
	rows, err := transitions(ctx, q, top)
	if err != nil {
		return nil, err
	}
	c := &chain{falling: n, rising: top - n, fallingLaw: q.marginal[:n], dwell: make([]float64, top)}
	// The bound of highestPhase, shared among top² transitions of up to top sources.
	c.negligible = max(accuracy*min(cut.lost, q.spare)/q.memory/math.Pow(float64(top), 3), tiny)

	overflow := cut.overflowBound()
	still := slices.Delete(rows[n], n, n+1)
	leave := max(floats.Sum(still), tiny)
	for a, row := range rows {
		if a == n {
			continue
		}
		i, held := len(c.step), row[n]/leave
		row = slices.Delete(row, n, n+1)
		floats.AddScaled(row, held, still)
		c.dwell[i] = 1 + held
		least := c.negligible / max(q.marginal[a], tiny)
		trim(row, i, func(j int) bool { return row[j]*overflow(a, j+1) < least })
		c.step = append(c.step, row)
	}
	return c, c.solveFull(ctx)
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
			row[top+1] += p * float64(v+1)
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
