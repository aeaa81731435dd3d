package router

import (
	"context"
	"math"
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
	err := q.solve(ctx, depths, q.expectedLost(depths[len(depths)-1]), binning{}, func(t tally) bool {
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
	bounded := !q.bursty || len(q.sources) == 1 && q.sources[0].correlation() >= 0
	return bounded && q.decay > 0 && q.decay*float64(lines*q.servers-len(q.marginal)) > 700
}

// firstProbe is the least θB at which a tail can be geometric to ten digits.
const firstProbe = 25

// probes returns the two depths at which to look for the geometric tail, or nil
// if solving the deepest depth itself costs little more.
func (q *queue) probes(deepest int) []int {
	perLine := math.Abs(q.decay) * float64(q.servers)
	first := math.Ceil(max(q.nextProbe, firstProbe) / perLine)
	second := math.Ceil(1.12 * first)
	if q.tail != nil || 1.8*second > float64(deepest) {
		return nil
	}
	return []int{int(first), int(second)}
}

// findTail records the deeper result as the start of the tail if it follows
// from the shallower one, and otherwise where to look next.
func (q *queue) findTail(shallow, deep Result) {
	const (
		agreement = 6 * accuracy
		steep     = 12 // from this decay per line on, the loss may fall in uneven, repeating steps
	)
	perLine := math.Abs(q.decay) * float64(q.servers)
	want := q.extend(shallow, deep.Lines)
	if math.Abs(want.MeanDelay-deep.MeanDelay) <= 3*agreement*deep.MeanDelay {
		q.settled = &deep
	}
	gap := math.Abs(want.Loss/deep.Loss - 1)
	if deep.Loss == 0 || q.settled != nil && gap <= agreement && (q.decay < 0 || perLine < steep) {
		q.tail = &deep
	}
	// The gap closes about geometrically with the depth, from a few percent.
	further := 1.25 * math.Log(agreement/0.03) / math.Log(min(gap, 0.02)/0.03)
	if !(further > 1.4) {
		further = 1.4
	}
	q.nextProbe = float64(shallow.Lines) * perLine * min(further, 20)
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
