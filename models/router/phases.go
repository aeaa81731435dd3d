package router

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// phases is the Markov chain of the sources of a queue. A phase is the number of active
// sources or, where unlike sources are not aggregated, that number for each kind.
type phases struct {
	active []int     // the sources that are active in each phase, in rising order
	law    []float64 // the stationary probability of each
	step   [][]float64
}

// newPhases returns the phases in which up to top sources are active.
func newPhases(ctx context.Context, q *queue, top int) (p phases, err error) {
	build := countPhases
	if q.unlike() {
		build = productPhases
	}
	if p, err = build(ctx, q, top); err != nil {
		return p, err
	}
	for _, row := range p.step {
		if floats.Sum(row) < tiny { // a phase too rare to have a law of its own
			copy(row, p.law)
		}
		floats.Scale(1/floats.Sum(row), row)
	}
	return p, nil
}

// countPhases keeps only the number of active sources, which is exact if they are alike.
func countPhases(ctx context.Context, q *queue, top int) (p phases, err error) {
	p.law = q.marginal[:top+1]
	for a := range p.law {
		p.active = append(p.active, a)
	}
	if len(q.sources) == 1 {
		p.step, err = identicalSources(ctx, q.sources[0], top)
	} else { // with its rows normalised, this is W* of (4.9)
		even := evenMix(q.sources)
		p.step, err = jointLaw(ctx, q.sources, even, even, top)
	}
	return p, err
}

// productPhases follows each kind of source: the step is the Kronecker product of theirs.
func productPhases(ctx context.Context, q *queue, top int) (phases, error) {
	p := phases{active: []int{0}, law: []float64{1}, step: [][]float64{{1}}}
	for _, s := range q.sources {
		law := binomial(s.count, s.active, 1-s.active)
		law = law[:min(len(law), top+1)]
		step, err := identicalSources(ctx, s, len(law)-1)
		if err != nil {
			return p, err
		}
		type pair struct{ phase, added int }
		var pairs []pair
		for i, a := range p.active {
			for added := range min(len(law), top-a+1) {
				pairs = append(pairs, pair{i, added})
			}
		}
		slices.SortStableFunc(pairs, func(x, y pair) int { return cmp.Compare(p.active[x.phase]+x.added, p.active[y.phase]+y.added) })
		joined := phases{step: newMatrix(len(pairs), len(pairs))}
		for i, from := range pairs {
			joined.active = append(joined.active, p.active[from.phase]+from.added)
			joined.law = append(joined.law, p.law[from.phase]*law[from.added])
			for j, to := range pairs {
				joined.step[i][j] = p.step[from.phase][to.phase] * step[from.added][to.added]
			}
			flush(joined.step[i], tiny)
		}
		p = joined
	}
	return p, nil
}

// phaseCounts returns how many phases have each number of active sources, up to top.
func phaseCounts(q *queue, top int) []float64 {
	counts := slices.Repeat([]float64{1}, top+1)
	if !q.unlike() {
		return counts
	}
	const countless = 1e30 // far past any limit, and yet its powers are finite
	clear(counts[1:])
	for _, s := range q.sources {
		for a := top; a > 0; a-- {
			counts[a] = min(floats.Sum(counts[max(a-s.count, 0):a+1]), countless)
		}
	}
	return counts
}

// identicalSources is (3.4): the sources that stay on, plus those that come on.
func identicalSources(ctx context.Context, s source, top int) ([][]float64, error) {
	rows := newMatrix(top+1, top+1)
	for a, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		convolve(row, binomial(a, s.stay, s.fall), binomial(s.count-a, s.rise, s.rest))
	}
	return rows, nil
}

// jointLaw returns the law of (active now, active next), the convolution of each source's
// 2×2 table, with the sources' states weighed by one mix now and by another next.
func jointLaw(ctx context.Context, sources []source, now, next mix, top int) ([][]float64, error) {
	law, none := newMatrix(top+1, top+1), make([]float64, top+1)
	law[0][0] = 1
	size := 1
	for i, s := range sources {
		off, on := (1-s.active)*s.rest*now[i].idle*next[i].idle, s.active*s.stay*now[i].active*next[i].active
		rise, fall := s.active*s.fall*now[i].idle*next[i].active, s.active*s.fall*now[i].active*next[i].idle
		for range s.count {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			size = min(size+1, top+1)
			for a := size - 1; a >= 0; a-- {
				row, below := law[a][:size], none[:size]
				if a > 0 {
					below = law[a-1][:size]
				}
				var left, belowLeft float64
				for b, here := range row {
					sum := off*here + rise*left + fall*below[b] + on*belowLeft
					if sum < tiny {
						sum = 0
					}
					row[b], left, belowLeft = sum, here, below[b]
				}
			}
		}
	}
	return law, nil
}
