package fdl

import (
	"math"
	"math/bits"

	"optidim/models/internal/root"
)

// The recursion of bursty.go nears the floor ever more slowly as the equivalent load
// nears 1, so the floor is found from the top of an endless buffer instead.
//
// There the weight of the packets m lines under the longest delay is a sum of two modes
// x·zᵐ, with z = e^(−w) and x over the stages. Summed over m with the weights zᵐ, let t be
// the chance that a packet takes the horizon above a delay, and bₛ that the horizon then
// falls back past it from under the next. With eₛ = 1 − e^(w − θₛD), the flow up across
// a delay less the flow down is −xₛδₛ in stage s, where δₛ = bₛ/eₛ − t. These flows cancel,
// and the stages balance, if
//
//	a₀δ₀ + a₁δ₁ = (1 − z)·δ₀δ₁·γ/(1 − γ).
//
// δₛ = 0 is the mode of Poisson arrivals at the rate θₛ. One root lies between those of the
// two stages, and the other between that of the fast stage and θD.

// floor returns the loss of endlessly many lines of granularity d, at an equivalent load above 1.
func (c *bursty) floor(d float64) float64 {
	fast := c.Fast()
	slow := 1 - fast
	alone := func(s int) float64 {
		return root.Find(func(w float64) float64 {
			surplus, _ := c.flows(w, d)
			return surplus[s]
		}, 0, c.Rate[s]*d, rootTolerance)
	}
	between := alone(fast)
	balance := func(w float64) float64 {
		if w == between {
			return 1 // It is positive here, but under heavy overload by less than its rounding.
		}
		p, e := c.flows(w, d)
		return c.Probability[0]*p[0]*e[1] + c.Probability[1]*p[1]*e[0] - c.memory(w)*p[0]*p[1]
	}
	// Each mode is written through the stage whose own root it keeps away from.
	first := c.mode(root.Find(balance, alone(slow), between, rootTolerance), d, fast)
	second := c.mode(root.Find(func(w float64) float64 { return -balance(w) }, between, c.Rate[fast]*d, rootTolerance), d, slow)

	// At the longest delay the stages balance too, which sets the share of each mode.
	lost := second.drift*first.lost + first.drift*second.lost
	accepted := second.drift*first.accepted + first.drift*second.accepted
	return lost / (lost + accepted)
}

// memory returns (1 − z)γ/(1 − γ).
func (c *bursty) memory(w float64) float64 {
	return -math.Expm1(-w) * c.Persistence / (1 - c.Persistence)
}

// flows returns δₛ as the ratio of surplus[s] to e[s], which stay finite where it has a pole.
func (c *bursty) flows(w, d float64) (surplus, e [2]float64) {
	var t float64
	var b [2]float64
	if c.IsExponential() {
		t = -1 / math.Expm1(-w-d)
		falls := c.fateOf(0, d).falls
		b = [2]float64{t * falls[0], t * falls[1]}
	}
	for k, size := range c.sizes {
		n, rest := spanned(size, d)
		t += c.shares[k] * geometricSum(w, n+1)
		for s, theta := range c.Rate {
			b[s] += c.shares[k] * math.Exp(-w*n-theta*rest)
		}
	}
	for s, theta := range c.Rate {
		x := w - theta*d
		if e[s] = -math.Expm1(x); x > 0 { // Both are divided by eˣ.
			e[s], b[s] = math.Expm1(-x), b[s]*math.Exp(-x)
		}
		surplus[s] = b[s] - t*e[s]
	}
	return surplus, e
}

// spanned returns the whole steps that a size goes beyond, and what is left of it, up to one step.
func spanned(size, d float64) (steps, rest float64) {
	steps = math.Ceil(size/d) - 1
	return steps, min(max(size-steps*d, 0), d)
}

// mode is what one geometric term gives, up to a factor of either sign.
type mode struct {
	accepted, lost float64
	drift          float64 // the flow that it leaves unbalanced at the longest delay, out of the stage it is written through
}

func (c *bursty) mode(w, d float64, s int) mode {
	p, e := c.flows(w, d)
	own, other := c.Probability[s]*e[s], c.Probability[1-s]*e[s]-c.memory(w)*p[s]
	o := c.overshoots(w, d)
	return mode{
		accepted: (own + other) / -math.Expm1(-w),
		lost:     own*c.lost(o, s) + other*c.lost(o, 1-s),
		drift:    o.mixed*(c.inStage[1-s]*own-c.inStage[s]*other) + c.Probability[s]*p[s],
	}
}

// overshoots sums, with the weights e^(−wm), the overshoot of a packet m lines under the longest delay.
func (c *bursty) overshoots(w, d float64) overshoot {
	if c.IsExponential() {
		return overshoot{}.plus(-1/math.Expm1(-w-d), c.beyondDelay(0))
	}
	var total overshoot
	for k, size := range c.sizes {
		steps, rest := spanned(size, d)
		// The sum over n lines is built by doubling, as a power is, since n may be in the billions.
		last, count := c.longer(overshoot{kept: 1}, rest), uint64(steps)+1
		var sum overshoot
		var n float64
		for bit := bits.Len64(count) - 1; bit >= 0; bit-- {
			sum, n = c.longer(sum, n*d).plus(math.Exp(-w*n), sum), 2*n
			if count>>bit&1 == 1 {
				sum, n = c.longer(sum, d).plus(math.Exp(-w*n), last), n+1
			}
		}
		total = total.plus(c.shares[k], sum)
	}
	return total
}
