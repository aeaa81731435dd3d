package router

import (
	"context"
	"slices"
)

// curve hands over the result at each depth, in rising order.
//
// Far from both ends of the buffer the queue is geometric, so from some depth on
// each line divides the loss by exactly e^(θn). When the depths go well beyond
// that point, curve solves two depths near it and, if their losses are in that
// ratio to ten digits, extends the deeper one. If not, it tries deeper.
func (q *queue) curve(ctx context.Context, depths []int, deliver func(Result)) error {
	for len(depths) > 0 {
		if r, ok := q.known(depths[0]); ok {
			deliver(r)
			depths = depths[1:]
			continue
		}
		batch := slices.DeleteFunc(slices.Clone(depths), func(lines int) bool {
			_, ok := q.known(lines)
			return ok
		})
		probes := q.probes(batch[len(batch)-1])
		if probes != nil {
			batch = append(slices.DeleteFunc(batch, func(lines int) bool { return lines > probes[1] }), probes...)
			slices.Sort(batch)
		}
		err := q.probe(ctx, slices.Compact(batch), probes, func(r Result) {
			for ; len(depths) > 0 && depths[0] == r.Lines; depths = depths[1:] {
				deliver(r)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// probe solves the depths, and looks for the tail at the probes among them, if any.
func (q *queue) probe(ctx context.Context, depths, probes []int, deliver func(Result)) error {
	var probed []Result
	err := q.solve(ctx, depths, q.expect(depths[len(depths)-1]), binning{}, func(t tally) bool {
		r := q.result(t)
		if slices.Contains(probes, r.Lines) {
			probed = append(probed, r)
		}
		deliver(r)
		return true
	})
	if len(probed) == 2 {
		q.findTail(probed[0], probed[1])
	}
	return err
}

// known returns a result that takes no work.
func (q *queue) known(lines int) (Result, bool) {
	if r, ok := q.closedForm(lines); ok {
		return r, true
	}
	if q.tail != nil && lines >= q.tail.Lines {
		return q.extend(*q.tail, lines), true
	}
	if q.settled != nil && lines >= q.settled.Lines && q.underflows(lines) {
		return Result{Lines: lines, MeanDelay: q.settled.MeanDelay}, true
	}
	return Result{}, false
}

// underflows reports that Kingman's bound, P(q ≥ x) ≤ e^(−θx), puts the loss
// below the range of a float.
func (q *queue) underflows(lines int) bool {
	return q.kingman() && q.decay*float64(lines*q.servers-len(q.marginal)) > 700
}
