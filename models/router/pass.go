package router

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"
)

// A censor removes the levels of the queue one by one from the bottom. What
// happens below a level does not depend on the depth of the buffer, so one pass
// serves every depth.
type censor interface {
	// raise censors the given level. Those below it must be censored already.
	raise(ctx context.Context, level int) error
	// close makes the lowest uncensored level the top of the buffer.
	close(level int) tally
}

// pass hands over the tally at each depth, in rising order, until deliver
// returns false.
func (q *queue) pass(ctx context.Context, c censor, depths []int, deliver func(tally) bool) error {
	// Once the queue cannot rise further within the range of a float, deeper
	// buffers lose nothing and fill no more than the last one.
	last, topped := tally{waiting: q.excess}, false
	lines := 0
	for _, depth := range depths {
		for ; lines < depth && !topped; lines++ {
			err := ctx.Err()
			for i := 0; i < q.servers && err == nil; i++ {
				err = c.raise(ctx, lines*q.servers+i)
			}
			switch {
			case errors.Is(err, errNoExit):
				last.lost = 0
			case err != nil:
				return err
			default:
				last = c.close((lines + 1) * q.servers)
			}
			topped = last.lost < tiny
		}
		last.lines = depth
		if !deliver(last) {
			break
		}
	}
	return nil
}

// ledger keeps the rewards at the end of each row of a censor: the slots spent
// below the frontier, the packets waiting in those slots, and optionally the
// slots spent in each bin of levels. They grow geometrically with the level, so
// they are held in a unit that shrinks.
type ledger struct {
	binning
	unit float64 // the value of one slot
}

func (l *ledger) columns() int { return 2 + l.bins }

// credit adds slots spent at a level.
func (l *ledger) credit(rewards []float64, level int, slots float64) {
	slots *= l.unit
	rewards[0] += slots
	rewards[1] += slots * float64(level)
	if l.bins > 0 {
		rewards[2+l.bin(level)] += slots
	}
}

// rescale brings the rewards, which start at column from, back to about 1.
func (l *ledger) rescale(rows [][]float64, from int) {
	var largest float64
	for _, row := range rows {
		largest = max(largest, row[from])
	}
	if largest < 1e3 {
		return
	}
	l.unit /= largest
	for _, row := range rows {
		floats.Scale(1/largest, row[from:])
	}
}

// tally turns the rewards and losses of a cycle into rates per slot.
func (l *ledger) tally(rewards []float64, lost float64) tally {
	t := tally{lost: lost * (l.unit / rewards[0]), waiting: rewards[1] / rewards[0]}
	if l.bins > 0 {
		t.bins = floats.ScaleTo(make([]float64, l.bins), 1/rewards[0], rewards[2:])
	}
	return t
}
