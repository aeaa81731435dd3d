package router

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"optidim/models/internal/anderson"
)

// projection is the product chain of unlike sources, reduced by Galerkin's method. Among the
// states with one number of active sources, it takes every law to be the usual one weighed by
// a blend of a few mixes. A phase is that number and one direction of an orthonormal basis of
// the mixes. The first direction is the even mix, which alone would give W* of the thesis.
//
// As the sources are reversible the step is symmetric, and the error in the loss is of the
// second order in what the mixes miss. But the step has negative entries: it is no Markov chain.
type projection struct {
	moves    []int     // of the queue in each phase, in rising order; the still phases are censored
	falling  int       // the phases that move it down
	steady   []float64 // the stationary law
	mass     []float64 // the probability that a unit of each phase stands for, with the still phases after it
	down, up product   // the steps into the falling and into the rising phases
}

// direction is a phase of a projection.
type direction struct {
	active int
	blend  []float64 // the weight of each mix
	steady float64
}

// newProjection keeps the numbers of active sources within a span. If sign is −1 it
// turns the buffer upside down, so that the queue is the number of free positions.
func newProjection(ctx context.Context, q *queue, mixes []mix, active span, sign int) (*projection, error) {
	phases := directions(q, mixes, active)
	order := func(d direction) int { // the still phases go last
		if d.active == q.servers {
			return active.high
		}
		return sign * d.active
	}
	slices.SortStableFunc(phases, func(a, b direction) int { return order(a) - order(b) })
	step, err := projectSteps(ctx, q.sources, mixes, phases, active.high-1)
	if err != nil {
		return nil, err
	}
	p := &projection{}
	for _, d := range phases {
		p.steady = append(p.steady, d.steady)
		if move := sign * (d.active - q.servers); move != 0 {
			p.moves = append(p.moves, move)
		}
	}
	for i, row := range step {
		if p.steady[i] > 0 { // a step that would leave the span stays where it is
			row[i] += 1 - floats.Dot(row, p.steady)/p.steady[i]
		}
	}
	moving := len(p.moves)
	p.mass = slices.Clone(p.steady)
	for k := len(step) - 1; k >= moving; k-- {
		for i, row := range step[:k] {
			held := row[k] / (1 - step[k][k])
			floats.AddScaled(row[:k], held, step[k][:k])
			p.mass[i] += held * p.mass[k]
		}
	}
	p.steady, p.mass = p.steady[:moving], p.mass[:moving]
	p.falling, _ = slices.BinarySearch(p.moves, 0)
	p.down, p.up = newProduct(step[:moving], span{0, p.falling}), newProduct(step[:moving], span{p.falling, moving})
	return p, nil
}

// independence is the least square of the sine of the angle between a mix and those before it.
// One that is nearer adds little but rounding errors.
const independence = 1e-6

// directions makes the mixes orthonormal among the states with each number active, after Gram and Schmidt.
func directions(q *queue, mixes []mix, active span) []direction {
	overlaps := make([][][]float64, len(mixes))
	for j, f := range mixes {
		for _, g := range mixes[:j+1] {
			overlaps[j] = append(overlaps[j], overlap(q.sources, f, g, active.high-1))
		}
	}
	var all []direction
	for a := active.low; a < active.high; a++ {
		inner := func(x, y []float64) (sum float64) {
			for j := range x {
				for k := range y {
					sum += x[j] * overlaps[max(j, k)][min(j, k)][a] * y[k]
				}
			}
			return sum
		}
		first := len(all)
		for j := range mixes {
			d := direction{active: a, blend: make([]float64, j+1)}
			if overlaps[j][j][a] < minLoss { // its digits may have underflowed
				continue
			}
			d.blend[j] = 1 / math.Sqrt(overlaps[j][j][a])
			for _, before := range all[first:] {
				floats.AddScaled(d.blend[:len(before.blend)], -inner(d.blend, before.blend), before.blend)
			}
			if j == 0 {
				d.steady = math.Sqrt(overlaps[0][0][a])
			}
			if left := inner(d.blend, d.blend); left > independence {
				floats.Scale(1/math.Sqrt(left), d.blend)
				all = append(all, d)
			}
		}
	}
	return all
}

// projectSteps returns E[u(now)·w(next)] for every two directions u and w.
func projectSteps(ctx context.Context, sources []source, mixes []mix, phases []direction, top int) ([][]float64, error) {
	const negligible = 1e-100 // keeps products clear of the subnormal numbers
	used := 0
	for _, d := range phases {
		used = max(used, len(d.blend))
	}
	step := newMatrix(len(phases), len(phases))
	for j := range used {
		for k := range j + 1 {
			law, err := jointLaw(ctx, sources, mixes[j], mixes[k], top)
			if err != nil {
				return nil, err
			}
			for u, from := range phases {
				for w, to := range phases {
					if j >= len(from.blend) || k >= len(to.blend) {
						continue
					}
					if part := from.blend[j] * law[from.active][to.active] * to.blend[k]; math.Abs(part) > negligible {
						if step[u][w] += part; j != k {
							step[w][u] += part
						}
					}
				}
			}
		}
	}
	return step, nil
}

// projectedTolerance is the change at which sweeps stop, relative to each level and to the
// share of the error that one sweep removes. It is far below the error of the projection.
const projectedTolerance = 3e-4

// solve returns the packets lost per slot, and the law of the queue, with so many positions.
//
// The unknowns are, for each level, the chance of each phase with the queue at that level or above.
// They need no special case at either end: below level 1 they are the stationary law, and above the top 0.
// As in a sweeper, a sweep up gives the rising phases from the falling ones, and a sweep down the reverse.
func (p *projection) solve(ctx context.Context, positions int, gap float64, sweeps int) (lost float64, law []float64, err error) {
	n := p.falling
	above, next := newMatrix(positions+1, len(p.moves)), make([]float64, len(p.moves))
	var lostFromEmpty float64
	for i := n; i < len(p.moves); i++ {
		for level := range min(p.moves[i], positions) + 1 {
			above[level][i] = p.steady[i]
		}
		lostFromEmpty += square(p.steady[i]) * float64(max(p.moves[i]-positions, 0))
	}
	m := anderson.New(n * positions)
	m.Sizes = make([]float64, n*positions)
	for range sweeps {
		before := lost
		lost = lostFromEmpty
		for level := 1; level <= positions; level++ {
			if level%pollEvery == 0 && ctx.Err() != nil {
				return 0, nil, ctx.Err()
			}
			copy(above[level][:n], m.Guess[(level-1)*n:])
			p.up.apply(next[n:], above[level])
			for i := n; i < len(next); i++ {
				if to := level + p.moves[i]; to <= positions {
					above[to][i] = next[i]
				} else {
					lost += next[i] * p.steady[i]
				}
			}
		}
		image := m.NextImage()
		for level := positions; level >= 1; level-- {
			p.down.apply(next[:n], above[level])
			size := floats.Norm(above[level], 1)
			for i, x := range next[:n] {
				above[max(level+p.moves[i], 0)][i] = x
				image[(level-1)*n+i], m.Sizes[(level-1)*n+i] = above[level][i], size
			}
		}
		if tolerance := projectedTolerance * gap; m.Mix() < tolerance && math.Abs(lost-before) <= tolerance*math.Abs(lost) {
			return lost, p.levelLaw(above), nil
		}
	}
	return 0, nil, errNoConvergence
}

func (p *projection) levelLaw(above [][]float64) []float64 {
	law, higher := make([]float64, len(above)), 0.0
	for level := len(above) - 1; level > 0; level-- {
		law[level] = max(floats.Dot(above[level], p.mass)-higher, 0)
		higher += law[level]
	}
	law[0] = max(1-higher, 0)
	return law
}
