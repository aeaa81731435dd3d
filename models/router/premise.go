package router

import "math"

// accuracy is the relative error in the loss that dropping phases may cause,
// and again dropping transitions.
const accuracy = 5e-11

// premise is what a solve assumes in order to drop rare phases: that at least
// lost packets are lost in a slot with this many lines.
type premise struct {
	lines int
	lost  float64
}

// expect makes a cautious guess at the loss.
func (q *queue) expect(lines int) premise {
	return premise{lines, max(q.estimateLoss(lines)*q.mean/100, tiny)}
}

// revise reports whether a tally contradicts the premise, and if so returns a
// weaker one for the depths up to deepest.
func (q *queue) revise(p premise, t tally, deepest int) (premise, bool) {
	if p.lost <= tiny || t.lost >= p.lost*math.Exp(max(q.shelter(t.lines)-q.shelter(p.lines), 0)) {
		return p, false
	}
	fall := min(q.expect(deepest).lost/q.expect(t.lines).lost, math.Exp(q.shelter(deepest)-q.shelter(t.lines)))
	return premise{deepest, max(t.lost*fall/100, tiny)}, true
}

// highestPhase returns the phase K above which the rest can be dropped.
//
// Redirecting a step that would lead to phase a > K changes at most a sources.
// Each differs for memory slots on average, and each packet added or removed
// changes the number lost by at most one, and only if the buffer then fills. So
// the loss per slot moves by no more than memory·E[A·exposure; A > K].
func (q *queue) highestPhase(p premise) int {
	allowed, exposure := accuracy*p.lost/q.memory, q.exposure(p)
	top := len(q.marginal) - 1
	for dropped := 0.0; top > q.servers+1; top-- {
		if dropped += float64(top) * q.marginal[top] * exposure(top, 0); dropped > allowed {
			break
		}
	}
	return top
}

// exposure bounds the chance that the buffer fills in the busy period around a
// slot in phase a, if phase b follows it or the next phase is drawn as usual.
//
// By Kingman's martingale, and as the sources are reversible, such a slot leaves
// the queue x levels high with a chance of at most e^(κ(a−n) − θx). It climbs the
// rest with at most e^(κ(b−n) − θ(B−x)), whose mean over b is e^((κ−θ)(a−n) − θ(B−x)).
// Over all x the product falls with the depth as the loss does, so a deep buffer
// needs hardly more phases than a shallow one.
func (q *queue) exposure(p premise) func(a, b int) float64 {
	if !q.kingman() || p.lost <= tiny {
		return func(_, _ int) float64 { return 1 }
	}
	// The mean delay needs the phases that would matter without a buffer.
	shelter := max(q.shelter(p.lines), math.Log(100*p.lost/q.excess))
	kappa := q.lift()
	return func(a, b int) float64 {
		now, next := float64(max(a-q.servers, 0)), float64(max(b-q.servers, 0))
		return math.Exp(min(shelter+kappa*now+max(kappa*next, (kappa-q.decay)*now), 0))
	}
}

// lift returns κ: each further active source makes a high queue e^κ times as
// likely. It is defined where Kingman's bound holds.
func (q *queue) lift() float64 {
	if s := q.sources[0]; q.bursty {
		return math.Log1p(math.Expm1(s.growth(q.decay)) / s.rise)
	}
	return q.decay
}

// shelter is the log of (1 + θB)·e^(−θB), or 0 where Kingman's bound does not hold.
func (q *queue) shelter(lines int) float64 {
	if !q.kingman() {
		return 0
	}
	depth := q.decay * float64(lines*q.servers)
	return math.Log1p(depth) - depth
}

// kingman reports that Kingman's bound holds: the queue is stable, θ is exact,
// and a busier slot promises no less traffic.
func (q *queue) kingman() bool {
	return q.decay > 0 && (!q.bursty || len(q.sources) == 1 && q.sources[0].correlation() >= 0)
}
