package router

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"
)

// A censor removes the levels of the queue one by one from the bottom. The lowest
// that remains is the frontier. What happens below it does not depend on the depth
// of the buffer, so one pass serves every depth.
type censor interface {
	// raise censors the given level. Those below it must be censored already.
	raise(ctx context.Context, level int) error
	// close makes the frontier the top of the buffer.
	close(level int) tally
}

// censorLevels hands over the tally at each depth, in rising order, until deliver
// returns false.
func censorLevels(ctx context.Context, q *queue, c censor, depths []int, deliver func(tally) bool) error {
	// Once the queue cannot rise further within the range of a float, deeper
	// buffers lose nothing and fill no more than the last one.
	last, lossless := tally{waiting: q.excess}, false
	lines := 0
	for _, depth := range depths {
		for ; lines < depth && !lossless; lines++ {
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
			lossless = last.lost < tiny
		}
		last.lines = depth
		if !deliver(last) {
			break
		}
	}
	return nil
}

// rewardColumns describes the rewards that end each row of a censor: the slots spent
// below the frontier, the packets waiting in those slots, and optionally the
// slots spent in each bin of levels. They grow geometrically with the level, so
// they are held in a unit that shrinks.
type rewardColumns struct {
	binning
	unit float64 // the value of one slot
}

func (r *rewardColumns) columns() int { return 2 + r.bins }

// credit adds slots spent at a level.
func (r *rewardColumns) credit(rewards []float64, level int, slots float64) {
	slots *= r.unit
	rewards[0] += slots
	rewards[1] += slots * float64(level)
	if r.bins > 0 {
		rewards[2+r.bin(level)] += slots
	}
}

// rescale brings the rewards, which start at column from, back to about 1.
func (r *rewardColumns) rescale(rows [][]float64, from int) {
	var largest float64
	for _, row := range rows {
		largest = max(largest, row[from])
	}
	if largest < 1e3 { // not yet worth a pass over the rows
		return
	}
	r.unit /= largest
	for _, row := range rows {
		floats.Scale(1/largest, row[from:])
	}
}

// tally turns the rewards and losses of a cycle into rates per slot.
func (r *rewardColumns) tally(rewards []float64, lost float64) tally {
	t := tally{lost: lost * (r.unit / rewards[0]), waiting: rewards[1] / rewards[0]}
	if r.bins > 0 {
		t.bins = floats.ScaleTo(make([]float64, r.bins), 1/rewards[0], rewards[2:])
	}
	return t
}
