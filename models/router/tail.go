package router

import (
	"math"
	"slices"
)

// steep is the decay per line from which the loss may fall in uneven, repeating steps.
const steep = 12

// probes returns the two depths at which to look for the geometric tail, or nil
// if solving the deepest depth itself costs little more.
func (q *queue) probes(deepest int) []int {
	perLine := math.Abs(q.decay) * float64(q.servers)
	first := math.Ceil(max(q.nextProbe, q.tailStart(deepest)) / perLine)
	second := math.Ceil(1.08 * first)
	if q.tail != nil || !(1.55*second <= float64(deepest)) {
		return nil
	}
	return []int{int(first), int(second)}
}

// tailStart predicts the |θ|·B from which the result at the deepest depth follows
// to ten digits. The work limit is judged on it, so it should seldom fall short.
func (q *queue) tailStart(deepest int) float64 {
	const (
		least     = 25  // the two ends of the buffer lose sight of one another
		fade      = 22  // e-foldings of the slowest transient
		underflow = 750 // the loss reads 0, geometric or not
	)
	switch {
	case q.decay <= 0 || q.underflows(deepest):
		return least
	case q.decay*float64(q.servers) >= steep:
		return underflow
	case !q.bursty:
		return least
	case !q.alike(): // θ is not exact for the aggregated chain
		return underflow
	}
	return min(max(least, fade*q.decay/(q.secondDecay()-q.decay)), underflow)
}

// alike reports that the sources differ by little more than rounding.
func (q *queue) alike() bool {
	first := q.sources[0]
	return !slices.ContainsFunc(q.sources, func(s source) bool {
		return math.Abs(s.rise-first.rise) > 1e-6*first.rise || math.Abs(s.fall-first.fall) > 1e-6*first.fall
	})
}

// secondDecay returns θ₁, the decay of the slowest transient of identical bursty
// sources. As in Anick, Mitra and Sondhi, "Stochastic theory of a data-handling
// system with multiple sources", it is the root of growth when one source takes
// the smaller eigenvalue, r·e^θ over the larger.
func (q *queue) secondDecay() float64 {
	s := q.sources[0]
	return lastNegative(q.decay, steepest, func(theta float64) float64 {
		return q.growth(theta) + math.Log(math.Abs(s.correlation())) + theta - 2*s.growth(theta)
	})
}

// findTail records the deeper result as the start of the tail if it follows
// from the shallower one, and otherwise where to look next.
func (q *queue) findTail(shallow, deep Result) {
	const agreement = 6 * accuracy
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
