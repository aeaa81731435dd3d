package fdl

import "math"

// With memoryless lengths the recursion of chain.go has one term. Let s_j be the
// weight of the packets still being sent at delay a_j. Over a step Δ,
//
//	π_{j+1} = c·s_j,   c = P(B > T)·(e^{λΔ} − e^{−μΔ}),
//	s_{j+1} = ζ·s_j,   ζ = c + e^{−μΔ},
//
// and L = λ·E[B]·s_N/Σπ.

// logStep returns log ζ and log(c/ζ) for a step d.
func (t *traffic) logStep(d float64) (growth, entering float64) {
	both := (t.gap + t.decay) * d
	ends := -math.Expm1(-both)
	if t.outrun == 0 { // Every packet is one slot long, and none ever waits.
		return 0, math.Inf(-1)
	}
	inner := math.Log(t.outrun + (1-t.outrun)*math.Exp(-both))
	if both < 0.5 {
		inner = math.Log1p(-(1 - t.outrun) * ends)
	}
	return t.gap*d + inner, math.Log(t.outrun*ends) - inner
}

// geometric solves n equidistant lines in closed form. n is a float because (9)
// has a line for each slot of τ.
func (t *traffic) geometric(n, d float64) outcome {
	growth, entering := t.logStep(d)
	// Weights are taken against the heavier end of the buffer, so nothing large is subtracted.
	rise, fall := max(growth, 0), min(growth, 0)
	slope := -math.Abs(growth)
	logWaiting := entering + fall + math.Log(n) + logMeanExp(n*slope) - logMeanExp(slope)
	logTotal := logAdd(-n*rise, logWaiting)
	line := 1 + n*meanShare(-n*growth) - meanShare(-growth)
	return outcome{
		logLost: math.Log(t.rate*t.mean) + n*fall - logTotal,
		delay:   math.Exp(logWaiting-logTotal) * line * d,
	}
}

// geometricUneven solves the delays a₀ = 0, a₁, … in one pass.
func (t *traffic) geometricUneven(a []float64) outcome {
	var logBusy, delay float64 // log(s_j/Σπ) and the mean delay, over the states so far
	for j := 1; j < len(a); j++ {
		growth, entering := t.logStep(a[j] - a[j-1])
		logNew := logBusy + growth + entering
		share := logShare(logNew)
		delay += math.Exp(share) * (a[j] - delay)
		if logNew > 0 {
			logBusy = share - entering
		} else {
			logBusy += growth - logAdd(0, logNew)
		}
	}
	return outcome{logLost: math.Log(t.rate*t.mean) + logBusy, delay: delay}
}
