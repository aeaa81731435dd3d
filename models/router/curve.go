package router

import (
	"context"
	"math"
	"slices"
)

// curve hands over the result at each depth, in rising order, until deliver
// returns false.
//
// Far from both ends of the buffer the queue is geometric, so from some depth on
// each line divides the loss by exactly e^(θn). When the depths go well beyond
// that point, curve solves two depths near it and, if their losses are in that
// ratio to ten digits, extends the deeper one. If not, it tries twice as deep.
func (q *queue) curve(ctx context.Context, depths []int, deliver func(Result) bool) error {
	for reach := 1.0; len(depths) > 0; {
		if r, ok := q.known(depths[0]); ok {
			if !deliver(r) {
				return nil
			}
			depths = depths[1:]
			continue
		}
		probes := q.probes(reach, depths[len(depths)-1])
		batch := slices.Clone(depths)
		if probes != nil {
			batch = append(slices.DeleteFunc(batch, func(lines int) bool { return lines > probes[1] }), probes...)
			slices.Sort(batch)
		}
		batch = slices.Compact(batch)
		var probed []Result
		stopped := false
		err := q.solve(ctx, batch, q.expectedLost(batch[len(batch)-1]), binning{}, func(t tally) bool {
			r := q.result(t)
			if slices.Contains(probes, r.Lines) {
				probed = append(probed, r)
			}
			for ; len(depths) > 0 && depths[0] == r.Lines && !stopped; depths = depths[1:] {
				stopped = !deliver(r)
			}
			return !stopped
		})
		if err != nil || stopped || probes == nil {
			return err
		}
		q.findTail(probed[0], probed[1])
		reach *= 2
	}
	return nil
}

// known returns a result that takes no work.
func (q *queue) known(lines int) (Result, bool) {
	if r, ok := q.closedForm(lines); ok {
		return r, true
	}
	if q.tail != nil && lines >= q.tail.Lines {
		return q.extend(*q.tail, lines), true
	}
	return Result{}, false
}

// probes returns the two depths at which to look for the geometric tail, or nil
// if solving the deepest depth itself costs little more.
func (q *queue) probes(reach float64, deepest int) []int {
	perLine := math.Abs(q.decay) * float64(q.servers)
	first := math.Ceil(reach * 25 / perLine)
	second := first + math.Ceil(reach*3/perLine)
	if 1.5*second > float64(deepest) {
		return nil
	}
	return []int{int(first), int(second)}
}

// findTail records the deeper result as the start of the tail if it follows
// from the shallower one.
func (q *queue) findTail(shallow, deep Result) {
	const steep = 12 // from this decay per line on, the loss may fall in uneven, repeating steps
	want := q.extend(shallow, deep.Lines)
	agrees := math.Abs(want.Loss-deep.Loss) <= 6*accuracy*deep.Loss &&
		math.Abs(want.MeanDelay-deep.MeanDelay) <= 20*accuracy*deep.MeanDelay
	if deep.Loss == 0 || agrees && q.decay*float64(q.servers) < steep {
		q.tail = &deep
	}
}

// extend continues a result in the tail. Under overload the loss has reached its
// floor, and each further line is always full.
func (q *queue) extend(from Result, lines int) Result {
	r, added := from, float64(lines-from.Lines)
	r.Lines = lines
	if q.decay < 0 {
		r.MeanDelay += added
	} else if r.Loss *= math.Exp(-q.decay * float64(q.servers) * added); r.Loss*q.mean < tiny {
		r.Loss = 0
	}
	return r
}
