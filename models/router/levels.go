package router

import (
	"context"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"

	"optidim/models/internal/cores"
	"optidim/models/internal/gth"
)

// levels is the censor for bursty traffic.
//
// Only the jumps that cross the frontier downwards need a row: n(n+1)/2 for alike sources.
// It holds a working column for each falling phase, then the law of the jump by which the queue crosses back,
// then the rewards. A phase that jumps k levels has k rows or k columns, which
// form a ring: rows are indexed by the level that the jump leaves, columns by
// the level on which it lands. So raising the frontier moves no data.
type levels struct {
	*chain
	rewardColumns
	rows    [][]float64
	rewards int         // the column at which the rewards start
	pivots  [][]float64 // the rows of the jumps that leave the frontier level
	block   []float64   // the storage of pivots
	after   product     // the step after a rising phase
	landing []int       // for each rising phase, its column at the frontier level
	scratch [][]float64 // a row for each worker

	rowRings, columnRings []int // where the ring of each falling and of each rising phase starts

	// Work space for close.
	cycle, stationary, sum []float64
	top                    [][]float64
}

// The rows of a level are shared among the cores once they take parallelAbove
// multiplications. A level is too short a job for more than maxWorkers.
const parallelAbove, maxWorkers = 1e6, 8

// rings lays out rings of these sizes one after another from an index. It returns where each starts, and where the last ends.
func rings(from int, sizes []int) (starts []int, end int) {
	for _, size := range sizes {
		starts, from = append(starts, from), from+size
	}
	return starts, from
}

func newLevels(c *chain, bins binning) *levels {
	n := c.falling
	l := &levels{chain: c, rewardColumns: rewardColumns{bins, 1}}
	var rows int
	l.rowRings, rows = rings(0, c.drops)
	l.columnRings, l.rewards = rings(n, c.rises)
	l.landing = make([]int, c.rising)
	l.rows = newMatrix(rows, l.rewards+l.columns())
	l.block = make([]float64, n*len(l.rows[0]))
	l.pivots = slices.Collect(slices.Chunk(l.block, len(l.rows[0])))
	l.after = newProduct(c.step[n:], span{0, len(c.step)})
	workers := 1
	if float64(len(l.rows))*float64(n*l.rewards) > parallelAbove {
		workers = min(runtime.GOMAXPROCS(0), maxWorkers)
	}
	l.scratch = newMatrix(workers, n+2*c.rising+8) // padded to keep the workers on separate cache lines
	l.cycle, l.stationary, l.sum = make([]float64, n*n), make([]float64, n), make([]float64, l.columns())
	l.top = newMatrix(n, n+2)
	return l
}

// row is the index of the jump of falling phase a from a level.
func (l *levels) row(a, level int) int { return l.rowRings[a] + level%l.drops[a] }

func (l *levels) raise(ctx context.Context, level int) error {
	n := l.falling
	for u := range l.landing {
		l.landing[u] = l.columnRings[u] + level%l.rises[u]
	}
	if level == 0 { // every jump that would end below the floor lands on it
		for a := range n {
			for from := range l.drops[a] {
				l.land(l.rows[l.row(a, from)], a, 0)
			}
		}
	} else {
		l.eachRow(ctx, func(row, scratch []float64) { l.arrive(row, scratch, level) })
	}
	// The jumps from this level are not needed again. Those onto it take their place.
	for a := range n {
		r := l.row(a, level)
		copy(l.pivots[a], l.rows[r])
		l.land(l.rows[r], a, level)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := absorb(ctx, l.pivots, l.rewards); err != nil {
		return err
	}
	if l.negligible < 1e-100 { // otherwise no product comes near the subnormal range
		for _, pivot := range l.pivots {
			flush(pivot[n:l.rewards], l.negligible)
		}
	}
	l.eachRow(ctx, func(row, _ []float64) {
		kernels.Dgemv(blas.Trans, n, len(row)-n, 1, l.block[n:], len(row), row[:n], 1, 1, row[n:], 1)
	})
	l.rescale(l.rows, l.rewards)
	return ctx.Err()
}

// land starts the row of a jump that lands on the frontier level in falling phase a.
func (l *levels) land(row []float64, a, level int) {
	clear(row)
	l.leave(row, l.step[a])
	l.credit(row[l.rewards:], level, l.dwell[a])
}

// arrive takes the part of a row that comes back exactly to the frontier level
// through one more step.
func (l *levels) arrive(row, scratch []float64, level int) {
	landed, leaving := scratch[:l.rising], scratch[l.rising:]
	for u, column := range l.landing {
		landed[u] = row[column]
	}
	flush(landed, l.negligible)
	l.after.apply(leaving, landed)
	l.leave(row, leaving)
	l.credit(row[l.rewards:], level, floats.Dot(landed, l.dwell[l.falling:]))
}

// leave enters in a row the law of the phase that leaves the frontier level.
func (l *levels) leave(row, phases []float64) {
	copy(row[:l.falling], phases)
	for u, column := range l.landing {
		row[column] = phases[l.falling+u]
	}
}

// eachRow shares the rows among the workers. It gives up if ctx is cancelled.
func (l *levels) eachRow(ctx context.Context, do func(row, scratch []float64)) {
	workers := len(l.scratch)
	if workers == 1 {
		for _, row := range l.rows {
			do(row, l.scratch[0])
		}
		return
	}
	cores.Each(workers, func(w int) {
		for _, row := range l.rows[w*len(l.rows)/workers : (w+1)*len(l.rows)/workers] {
			if ctx.Err() == nil {
				do(row, l.scratch[w])
			}
		}
	})
}

// close solves the chain of the phases in which the queue leaves a full buffer.
func (l *levels) close(level int) tally {
	n := l.falling
	for a, top := range l.top {
		clear(top)
		row := l.rows[l.row(a, level)]
		for u, rise := range l.rises {
			var p, overshoot float64
			ring, at := row[l.columnRings[u]:][:rise], level%rise
			for over := range ring {
				p += ring[at]
				overshoot += ring[at] * float64(over)
				if at++; at == rise {
					at = 0
				}
			}
			floats.AddScaled(top, p, l.full[u])
			top[n+1] += overshoot
		}
		copy(l.cycle[a*n:], top[:n])
	}
	gth.Solve(l.stationary, l.cycle)
	clear(l.sum)
	var lost float64
	for a, p := range l.stationary {
		floats.AddScaled(l.sum, p, l.rows[l.row(a, level)][l.rewards:])
		l.credit(l.sum, level, p*l.top[a][n])
		lost += p * l.top[a][n+1]
	}
	return l.tally(l.sum, lost)
}
