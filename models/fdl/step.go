package fdl

import (
	"math"

	"optidim/models/internal/root"
)

// step says what one more line does to the chain. With the weight of no delay
// taken as 1, let s_j = Σπᵢ·E[(aᵢ + B − a_j)⁺]/E[B] over i ≤ j. A buffer that
// ends at a_j loses L = ρ·s_j/Σπ packets for each one it accepts.
type step struct {
	growth float64 // log ζ = log(s_{j+1}/s_j)
	entry  float64 // log(π_{j+1}/s_{j+1})
}

// memoryless returns the step of size d for exponential lengths, for which the
// recursion of chain.go has one term:
//
//	π_{j+1} = s_j·P(B > T)·(e^{λd} − e^{−μd}),   s_{j+1} = π_{j+1} + s_j·e^{−μd}.
func (t *traffic) memoryless(d float64) step {
	if t.overlap == 0 { // Every packet is one slot long, and none ever waits.
		return step{0, math.Inf(-1)}
	}
	both := (t.gap + t.decay) * d
	ends := -math.Expm1(-both)
	var inner float64
	if both < 0.5 { // two forms of one value, each used where it does not cancel
		inner = math.Log1p(-(1 - t.overlap) * ends)
	} else {
		inner = math.Log(t.overlap + (1-t.overlap)*math.Exp(-both))
	}
	return step{t.gap*d + inner, math.Log(t.overlap*ends) - inner}
}

// bufferless returns the outcome without lines.
func (t *traffic) bufferless() outcome { return outcome{logLost: math.Log(t.rate * t.mean)} }

// floor returns the loss after endlessly many such steps.
func (s step) floor(from outcome) float64 {
	if s.growth <= 0 {
		return 0
	}
	return fromLog(logShare(from.logLost + math.Log(-math.Expm1(-s.growth)) - s.entry))
}

// walk takes steps from a buffer without lines.
type walk struct {
	from    outcome
	logBusy float64 // log(s_j/Σπ)
	delay   float64
}

// take adds the line of delay a.
func (w *walk) take(s step, a float64) {
	logNew := w.logBusy + s.growth + s.entry
	share := logShare(logNew)
	w.delay += math.Exp(share) * (a - w.delay)
	if logNew > 0 {
		w.logBusy = share - s.entry
	} else {
		w.logBusy += s.growth - logAdd(0, logNew)
	}
}

func (w walk) outcome() outcome { return outcome{w.from.logLost + w.logBusy, w.delay} }

// repeated returns, in closed form, the outcome of n more lines of granularity d
// after the delay a. n is a float because (9) has a line for each slot of τ.
func (w walk) repeated(s step, n, a, d float64) outcome {
	// Weights are taken against the heavier end of the buffer, so nothing large is subtracted.
	rise, fall := max(s.growth, 0), min(s.growth, 0)
	slope := -math.Abs(s.growth)
	logNew := w.logBusy + s.entry + fall + math.Log(n) + logMeanExp(n*slope) - logMeanExp(slope)
	logTotal := logAdd(-n*rise, logNew)
	line := 1 + n*meanShare(-n*s.growth) - meanShare(-s.growth)
	return outcome{
		logLost: w.from.logLost + w.logBusy + n*fall - logTotal,
		delay:   w.delay + math.Exp(logNew-logTotal)*(a+line*d-w.delay),
	}
}

// settled returns the step between equidistant lines far from the first.
//
// There the weights grow by e^θ a line, where θ is the root of
// Σ_m e^{λd}·climb(m·d)·e^{−θ(m+1)} = 1. The sums over m are geometric for each size.
func (t *traffic) settled(d float64) step {
	if t.IsExponential() {
		return t.memoryless(d)
	}
	// A cell holds the sizes that span the same whole number of lines.
	type cell struct{ lines, share, climb, rest float64 }
	var cells []cell
	for k, size := range t.sizes {
		lines := math.Floor(size / d)
		if len(cells) == 0 || cells[len(cells)-1].lines != lines {
			cells = append(cells, cell{lines: lines})
		}
		c, rest := &cells[len(cells)-1], max(0, size-lines*d)
		c.share += t.shares[k]
		c.climb += t.shares[k] * t.within(rest)
		c.rest += t.shares[k] * rest
	}
	whole := t.within(d)
	balance := func(theta float64) float64 {
		var sum float64
		for _, c := range cells {
			sum += c.share*whole*geometricSum(theta, c.lines) + c.climb*math.Exp(-theta*c.lines)
		}
		return theta - t.gap*d - math.Log(sum)
	}
	// No size is rare enough to put the root below this, where the sums near overflow.
	lowest := -600 / (cells[len(cells)-1].lines + 1)
	theta := root.Find(balance, lowest, t.gap*d, rootTolerance)
	var excess float64
	for _, c := range cells {
		n := c.lines + 1
		var below float64 // the mean of lines − m under the weights e^{−θm}
		if c.lines > 0 {
			below = n*meanShare(-theta*n) - meanShare(-theta)
		}
		excess += geometricSum(theta, n) * (c.share*d*below + c.rest)
	}
	return step{theta, math.Log(t.mean / excess)}
}
