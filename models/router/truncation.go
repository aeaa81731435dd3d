package router

import "math"

const (
	// accuracy is the relative error in the loss that dropping phases may cause,
	// and again dropping transitions.
	accuracy = 5e-11
	// lossMargin is how far below an estimate the loss is assumed to be. A margin
	// costs a few phases, and a wrong assumption a second solve.
	lossMargin = 100
)

// truncation decides which rare phases a solve may drop. It assumes that at least
// lost packets are lost in a slot with this many lines.
type truncation struct {
	*queue
	lines int
	lost  float64
}

// newTruncation assumes a cautious guess at the loss.
func newTruncation(q *queue, lines int) truncation {
	return truncation{q, lines, max(q.estimateLoss(lines)*q.mean/lossMargin, tiny)}
}

// revise reports whether a tally shows less loss than was assumed, and if so
// returns a truncation that keeps more phases, for the depths up to deepest.
func (c truncation) revise(t tally, deepest int) (truncation, bool) {
	atTally := c.logOverflow(t.lines)
	if c.lost <= tiny || t.lost >= c.lost*math.Exp(max(atTally-c.logOverflow(c.lines), 0)) {
		return c, false
	}
	estimatedFall := newTruncation(c.queue, deepest).lost / newTruncation(c.queue, t.lines).lost
	fall := min(estimatedFall, math.Exp(c.logOverflow(deepest)-atTally))
	return truncation{c.queue, deepest, max(t.lost*fall/lossMargin, tiny)}, true
}

// highestPhase returns the phase K above which the rest can be dropped.
//
// Redirecting a step that would lead to phase a > K changes at most a sources.
// Each differs for memory slots on average, and each packet added or removed
// changes the number lost by at most one, and only if the buffer then fills. So
// the loss per slot moves by no more than memory·E[A·overflowBound; A > K].
func (c truncation) highestPhase() int {
	allowed, overflow := accuracy*c.lost/c.memory, c.overflowBound()
	top := len(c.marginal) - 1
	for dropped := 0.0; top > c.servers+1; top-- {
		if dropped += float64(top) * c.marginal[top] * overflow(top, 0); dropped > allowed {
			break
		}
	}
	return top
}

// overflowBound bounds the chance that the buffer fills in the busy period around
// a slot with a arrivals, if b arrivals follow or the next phase is drawn as usual.
//
// Each further active source makes a high queue e^κ times as likely. By Kingman's
// martingale, and as the sources are reversible, such a slot leaves the queue x
// levels high with a chance of at most e^(κ(a−n) − θx). It climbs the rest with at
// most e^(κ(b−n) − θ(B−x)), whose mean over b is e^((κ−θ)(a−n) − θ(B−x)).
// Over all x the product falls with the depth as the loss does, so a deep buffer
// needs hardly more phases than a shallow one.
func (c truncation) overflowBound() func(a, b int) float64 {
	if !c.kingmanHolds() || c.lost <= tiny {
		return func(_, _ int) float64 { return 1 }
	}
	// The mean delay needs the phases that would matter without a buffer.
	logBase := max(c.logOverflow(c.lines), math.Log(lossMargin*c.lost/c.excess))
	kappa := c.decay
	if s := c.sources[0]; c.bursty {
		kappa = math.Log1p(math.Expm1(s.growth(c.decay)) / s.rise)
	}
	return func(a, b int) float64 {
		now, next := float64(max(a-c.servers, 0)), float64(max(b-c.servers, 0))
		return math.Exp(min(logBase+kappa*now+max(kappa*next, (kappa-c.decay)*now), 0))
	}
}

// logOverflow is the log of (1 + θB)·e^(−θB), the factor of overflowBound that
// depends on the depth. It is 0 where Kingman's bound does not hold.
func (c truncation) logOverflow(lines int) float64 {
	if !c.kingmanHolds() {
		return 0
	}
	depth := c.decay * c.positions(lines)
	return math.Log1p(depth) - depth
}
