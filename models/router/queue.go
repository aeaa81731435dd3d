package router

import (
	"math"
	"slices"

	"optidim/models/internal/root"
)

// queue holds the facts of one queue of an output that need no chain: enough to
// answer the trivial cases and to plan the others. It is immutable.
type queue struct {
	Output
	mean     float64   // E[A]
	marginal []float64 // the law of A; nil when the buffer is always full
	excess   float64   // E[(A − n)⁺]: the packets lost in a slot with no buffer
	spare    float64   // E[(n − A)⁺]: the wavelengths unused in a slot with no buffer
	memory   float64   // the longest memory of a source, in slots
	variance float64   // the long-run variance of the arrivals, per slot
	decay    float64   // θ: a deep buffer's loss falls by e^θ with each position
}

const (
	// θ is sought between these, well within the range of a float for e^(2θ).
	minDecay, maxDecay = -30, 300
	// decayTolerance is θ's relative error, which a deep buffer's loss multiplies by θB.
	decayTolerance = 1e-15
	// criticalBand is the distance from a load of 1 within which θ is taken as 0.
	criticalBand = 1e-9
)

func newQueue(o Output) *queue {
	q := &queue{Output: o, mean: o.arrivals()}
	n := float64(o.servers)
	if q.mean > n+12*math.Sqrt(q.mean) { // P(A ≤ n) < e^(−72), by Chernoff's bound
		q.excess = q.mean - n
		return q
	}
	q.marginal = marginal(o.sources)
	for a, p := range q.marginal {
		q.excess += p * max(float64(a)-n, 0)
		q.spare += p * max(n-float64(a), 0)
	}
	for _, s := range o.sources {
		q.memory = max(q.memory, s.memory())
		q.variance += float64(s.count) * s.active * (1 - s.active) * (s.stay + s.rest) / (s.rise + s.fall)
	}
	q.decay = q.findDecay()
	return q
}

// growth is the long-run log moment generating function of A − n, per slot.
func (q *queue) growth(theta float64) float64 {
	sum := -theta * float64(q.servers)
	for _, s := range q.sources {
		sum += float64(s.count) * s.growth(theta)
	}
	return sum
}

// findDecay returns the root of growth other than 0, which is negative under
// overload. It is exact unless unlike bursty sources are aggregated.
func (q *queue) findDecay() float64 {
	chord := func(theta float64) float64 { // rises with θ, as growth is convex
		if theta == 0 {
			return q.mean - float64(q.servers)
		}
		return q.growth(theta) / theta
	}
	switch {
	case math.Abs(q.Load()-1) < criticalBand:
		return 0
	case q.Load() > 1:
		return root.Find(chord, minDecay, 0, decayTolerance)
	}
	return root.Find(chord, 0, maxDecay, decayTolerance)
}

// transient is growth when one bursty source takes its smaller eigenvalue, r·e^θ over the larger, and
// that source loses least by it. As in Anick, Mitra and Sondhi, "Stochastic theory of a data-handling
// system with multiple sources", its roots are the decays of the slowest transients.
func (q *queue) transient(theta float64) float64 {
	change := math.Inf(-1)
	for _, s := range q.sources {
		change = max(change, math.Log(math.Abs(s.correlation()))+theta-2*s.growth(theta))
	}
	return q.growth(theta) + change
}

// secondDecay returns θ₁, by which the slowest transient fades from the bottom of the buffer up.
func (q *queue) secondDecay() float64 {
	return root.Find(q.transient, max(q.decay, 0), maxDecay, decayTolerance)
}

// downwardDecay is secondDecay from the top of the buffer down.
func (q *queue) downwardDecay() float64 {
	return root.Find(func(theta float64) float64 { return q.transient(-theta) }, max(-q.decay, 0), -minDecay, decayTolerance)
}

// kingmanHolds reports that Kingman's bound, P(q ≥ x) ≤ e^(−θx), holds: the queue
// is stable, θ is exact, and successive slots are not negatively correlated.
func (q *queue) kingmanHolds() bool {
	return q.decay > 0 && (!q.bursty || len(q.sources) == 1 && q.sources[0].correlation() >= 0)
}

// bufferless is (3.15), with the factor (j − n) that is missing in print.
func (q *queue) bufferless() Result {
	if q.excess == 0 {
		return Result{}
	}
	return Result{Loss: q.excess / q.mean}
}

// closedForm returns the result where no chain needs solving.
func (q *queue) closedForm(lines int) (Result, bool) {
	switch {
	case lines == 0:
		return q.bufferless(), true
	case q.excess < minLoss:
		return Result{Lines: lines}, true
	case q.alwaysFull():
		return Result{Lines: lines, Loss: q.bufferless().Loss, MeanDelay: float64(lines)}, true
	case q.clearsAtOnce():
		return Result{Lines: lines, MeanDelay: q.excess / q.mean}, true
	}
	return Result{}, false
}

// alwaysFull reports an overload so heavy that a wavelength is practically never idle.
func (q *queue) alwaysFull() bool { return q.spare < 1e-16*q.excess }

// clearsAtOnce reports that no source sends twice running and two slots carry
// them all, so that what waits in one slot always leaves in the next.
func (q *queue) clearsAtOnce() bool {
	return q.bursty && q.sourceCount() <= 2*q.servers &&
		!slices.ContainsFunc(q.sources, func(s source) bool { return s.fall < 1 })
}

// The estimates below plan the work and are never returned as results. They
// extend a known result by the diffusion law
//
//	1/loss(B + Δ) = e^(θΔ)/loss(B) + slope·(e^(θΔ) − 1)/θ,
//
// which has the right limit below, at and above a load of 1.

func (q *queue) slope() float64 {
	if q.decay == 0 {
		return 2 * q.mean / q.variance
	}
	return q.decay * q.mean / (float64(q.servers) - q.mean)
}

func (q *queue) estimateLoss(lines int) float64 {
	positions := q.positions(lines)
	span := positions
	if q.decay != 0 {
		span = math.Expm1(q.decay*positions) / q.decay
	}
	return 1 / (math.Exp(q.decay*positions)/q.bufferless().Loss + q.slope()*span)
}

func (q *queue) estimateLines(known Result, target float64) float64 {
	positions := (1/target - 1/known.Loss) / q.slope()
	if q.decay != 0 {
		offset := q.slope() / q.decay
		positions = math.Log((1/target+offset)/(1/known.Loss+offset)) / q.decay
	}
	return float64(known.Lines) + positions/float64(q.servers)
}

// tally is the long-run account of a queue at one depth, per slot.
type tally struct {
	lines   int
	lost    float64   // packets
	waiting float64   // E[q]
	bins    []float64 // the probability of each bin of levels, if asked for
}

func (q *queue) result(t tally) Result {
	r := Result{Lines: t.lines, MeanDelay: t.waiting / (q.mean - t.lost)}
	if t.lost >= tiny {
		r.Loss = t.lost / q.mean
	}
	return r
}
