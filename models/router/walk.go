package router

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// walk is the censor for uncorrelated traffic, whose queue is a random walk.
//
// The queue falls at most n levels in a slot, so only the n levels under the
// frontier need a row: the law of the level at which the queue comes back to
// the frontier or above it, followed by the rewards. Rows and columns are rings,
// indexed by level.
type walk struct {
	rewardColumns
	law    []float64 // of A, without the negligible phases
	rising int       // the largest jump up
	rows   [][]float64
	next   []float64
}

func newWalk(cut truncation, bins binning) *walk {
	q, top := cut.queue, cut.highestPhase()
	w := &walk{rewardColumns: rewardColumns{bins, 1}, law: q.marginal[:top+1], rising: top - q.servers}
	w.rows = newMatrix(q.servers, w.rising+w.columns())
	w.next = make([]float64, w.rising+w.columns())
	return w
}

// descend sets next to the outcome of one slot at a level, for the arrivals that
// do not raise the queue, with the visit below that may follow.
func (w *walk) descend(level int) {
	clear(w.next)
	n := len(w.rows)
	for a, p := range w.law[:n] {
		if p > tiny {
			floats.AddScaled(w.next, p, w.rows[(level+a)%n])
		}
	}
	w.credit(w.next[w.rising:], level, 1)
}

func (w *walk) raise(_ context.Context, level int) error {
	n, here := len(w.rows), level%w.rising
	w.descend(level)
	w.next[here] = 0
	for u, p := range w.law[n+1:] {
		w.next[(here+u+1)%w.rising] += p
	}
	leave := floats.Sum(w.next[:w.rising])
	if leave < tiny {
		return errNoExit
	}
	floats.Scale(1/leave, w.next)
	flush(w.next[:w.rising], tiny)
	for i, row := range w.rows {
		back := row[here]
		if level == 0 || i == level%n { // the levels under 0 stand for level 0
			copy(row, w.next)
		} else if row[here] = 0; back > tiny {
			floats.AddScaled(row, back, w.next)
		}
	}
	w.rescale(w.rows, w.rising)
	return nil
}

func (w *walk) close(level int) tally {
	w.descend(level)
	var lost float64
	for u, p := range w.law[len(w.rows)+1:] {
		lost += p*float64(u+1) + w.next[(level+u)%w.rising]*float64(u)
	}
	return w.tally(w.next[w.rising:], lost)
}
