package router

import (
	"math"
	"slices"
)

// tail caches what solved depths have shown about all deeper ones.
type tail struct {
	*queue
	nextProbe float64 // the |θ|·B at which to look for the tail next
	settled   *Result // from here on the delay is constant, or under overload linear
	geometric *Result // from here on the loss is geometric too
}

const (
	// Two probes show the tail if they agree within the errors of their solves.
	lossAgreement  = 6 * accuracy
	delayAgreement = 3 * lossAgreement
	// The second probe is probeSpacing times as deep as the first, so that a transient
	// shows between them. Both are worth solving for a depth probeGain times further.
	probeSpacing, probeGain = 1.08, 1.55
	// steepDecay is the θ·n from which the loss may fall in uneven, repeating steps.
	steepDecay = 12
)

// known returns a result that takes no work.
func (t *tail) known(lines int) (Result, bool) {
	if r, ok := t.closedForm(lines); ok {
		return r, true
	}
	if t.covers(lines) {
		return t.extend(*t.geometric, lines), true
	}
	if t.settled != nil && lines >= t.settled.Lines && t.underflows(lines) {
		return Result{Lines: lines, MeanDelay: t.settled.MeanDelay}, true
	}
	return Result{}, false
}

func (t *tail) covers(lines int) bool { return t.geometric != nil && lines >= t.geometric.Lines }

// underflows reports that Kingman's bound puts the loss below e^(−700), and so below tiny.
func (t *tail) underflows(lines int) bool {
	return t.kingmanHolds() && t.decay*float64(lines*t.servers-len(t.marginal)) > 700
}

// probes returns the two depths at which to look for the geometric tail, or nil
// if solving the deepest depth itself costs little more.
func (t *tail) probes(deepest int) []int {
	perLine := math.Abs(t.decay) * float64(t.servers)
	first := math.Ceil(max(t.nextProbe, t.predictStart(deepest)) / perLine)
	second := math.Ceil(probeSpacing * first)
	if t.geometric != nil || !(probeGain*second <= float64(deepest)) {
		return nil
	}
	return []int{int(first), int(second)}
}

// predictStart predicts the |θ|·B from which the result at the deepest depth follows
// to ten digits. The work limit is judged on it, so it should seldom fall short.
func (t *tail) predictStart(deepest int) float64 {
	const (
		least     = 25  // one end of the buffer affects the other by e^(−25), about 1e-11
		fade      = 22  // e-foldings of the slowest transient, for ten digits
		underflow = 750 // the loss reads 0, geometric or not
	)
	switch {
	case t.decay <= 0 || t.underflows(deepest):
		return least
	case t.decay*float64(t.servers) >= steepDecay:
		return underflow
	case !t.bursty:
		return least
	case !t.unaggregated && !alike(t.sources): // θ is not exact for the aggregated chain
		return underflow
	}
	return min(max(least, fade*t.decay/(t.secondDecay()-t.decay)), underflow)
}

// alike reports that the sources differ by little more than rounding.
func alike(sources []source) bool {
	return !slices.ContainsFunc(sources, func(s source) bool { return !s.like(sources[0]) })
}

// record takes the deeper of two probes as the start of the tail if it follows
// from the shallower one, and otherwise notes where to look next.
func (t *tail) record(shallow, deep Result) {
	perLine := math.Abs(t.decay) * float64(t.servers)
	want := t.extend(shallow, deep.Lines)
	if math.Abs(want.MeanDelay-deep.MeanDelay) <= delayAgreement*deep.MeanDelay {
		t.settled = &deep
	}
	gap := math.Abs(want.Loss/deep.Loss - 1)
	if deep.Loss == 0 || t.settled != nil && gap <= lossAgreement && (t.decay < 0 || perLine < steepDecay) {
		t.geometric = &deep
	}
	// The gap closes about geometrically with the depth, from firstGap. The next probes go
	// a margin past where it should have closed, and from minStep to maxStep times as deep.
	const firstGap, widestGap, margin, minStep, maxStep = 0.03, 0.02, 1.25, 1.4, 20
	further := margin * math.Log(lossAgreement/firstGap) / math.Log(min(gap, widestGap)/firstGap)
	if !(further > minStep) {
		further = minStep
	}
	t.nextProbe = float64(shallow.Lines) * perLine * min(further, maxStep)
}

// extend continues a result in the tail. Under overload the loss has reached its
// floor, and each further line is always full.
func (t *tail) extend(from Result, lines int) Result {
	r, added := from, float64(lines-from.Lines)
	r.Lines = lines
	if t.decay < 0 {
		r.MeanDelay += added
	} else if r.Loss *= math.Exp(-t.decay * float64(t.servers) * added); r.Loss*t.mean < tiny {
		r.Loss = 0
	}
	return r
}
