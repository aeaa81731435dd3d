package fdl

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The state of the chain is the delay aᵢ given to an accepted packet. The next
// accepted packet gets the smallest a_j ≥ min(aᵢ + B, τ) − T, and between the two
// L = λ·Σπᵢ·E[(aᵢ + B − τ)⁺] packets are lost, so the loss is L/(1+L).
//
// Every downward jump has the same exponential shape. Balancing the flow across
// two neighbouring cuts therefore leaves, with Δ = a_{j+1} − a_j,
//
//	π_{j+1} = e^{λΔ} · Σ_{i≤j} πᵢ · P(T < min(aᵢ + B − a_j, Δ)).
//
// This is GTH elimination done by hand. It has no subtraction, and it does not
// depend on τ: the weights for N lines are the first N+1 of those for any more.

const (
	// Weights are rescaled when the newest leaves [1/maxWeight, maxWeight].
	maxWeight = 1e60
	// A gain e^{λΔ} above e^maxLogGain goes into the scale instead of the weight.
	maxLogGain = 100
	// The context is polled after this many lines.
	pollEvery = 256
)

// weights holds the unnormalised π. Only the states a packet can still reach from
// are kept to scale; the rest live on in the totals.
type weights struct {
	pi            []float64
	total, moment float64 // Σπᵢ and Σπᵢaᵢ
	logScale      float64 // what an element of pi is worth against π₀
	logUnit, unit float64 // what an element of pi is worth in the totals; at most 1
}

func newWeights(lines int) weights {
	return weights{pi: append(make([]float64, 0, lines+1), 1), total: 1, unit: 1}
}

// push adds the state of the given delay, whose weight is inflow·e^logGain.
// gain is e^logGain, and the states before first are out of reach.
func (w *weights) push(inflow, gain, logGain, delay float64, first int) {
	if logGain > maxLogGain && inflow > 0 {
		w.rescale(logGain, first)
		gain = 1
	}
	var next float64
	if inflow > 0 {
		next = inflow * gain
		if next > maxWeight || next < 1/maxWeight {
			w.rescale(math.Log(next), first)
			next = 1
		}
	}
	w.pi = append(w.pi, next)
	w.total += next * w.unit
	w.moment += next * w.unit * delay
}

// rescale divides the weights from first on by e^logFactor.
func (w *weights) rescale(logFactor float64, first int) {
	factor := math.Exp(-logFactor)
	for i := len(w.pi) - 1; i >= first; i-- {
		w.pi[i] *= factor
		if w.pi[i] < 1e-250 { // Subnormal numbers are slow, and these are far below the newest.
			w.pi[i] = 0
		}
	}
	w.logScale += logFactor
	w.logUnit += logFactor
	if w.logUnit > 0 {
		shrink := math.Exp(-w.logUnit)
		w.total, w.moment, w.logUnit = w.total*shrink, w.moment*shrink, 0
	}
	w.unit = fromLog(w.logUnit)
}

// outcome takes λ·Σπᵢ·E[(aᵢ + B − τ)⁺] in the scale of pi.
func (w *weights) outcome(lost float64) outcome {
	return outcome{logLost: math.Log(lost) - math.Log(w.total) + w.logUnit, delay: w.moment / w.total}
}

// convolved returns the sum of the newest weights times the end of kernel.
func (w *weights) convolved(kernel []float64) float64 {
	n := min(len(w.pi), len(kernel))
	return floats.Dot(w.pi[len(w.pi)-n:], kernel[len(kernel)-n:])
}

// top returns log s_j and log(π_j/s_j) at the newest state, for a mean length of 1.
func (w *weights) top(excess []float64) (logTop, entry float64) {
	top := w.convolved(excess)
	return math.Log(top) + w.logScale, math.Log(w.pi[len(w.pi)-1] / top)
}

// convolve runs the recursion over n equidistant lines, for lengths that are not
// memoryless: the sum is a convolution over the lines that one packet spans. It
// visits the states 0 to n, giving the kernel of E[(aᵢ + B − a_j)⁺].
func (t *traffic) convolve(ctx context.Context, n int, d float64, visit func(j int, w *weights, excess []float64) (more bool)) error {
	span := int(min(t.Longest()/d, float64(n))) + 1
	climb, excess := make([]float64, span), make([]float64, span)
	whole := t.within(d)
	for m := range span {
		climb[span-1-m] = t.climb(float64(m)*d, d, whole)
		excess[span-1-m] = t.excess(float64(m) * d)
	}
	logGain := t.gap * d
	gain := math.Exp(logGain)
	w := newWeights(n)
	for j := 0; ; j++ {
		if !visit(j, &w, excess) || j == n {
			return nil
		}
		if j%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		w.push(w.convolved(climb), gain, logGain, float64(j+1)*d, max(0, j+1-span))
	}
}

// equidistant solves each of a rising list of numbers of lines in one pass.
func (t *traffic) equidistant(ctx context.Context, lines []int, d float64) ([]outcome, error) {
	outcomes := make([]outcome, 0, len(lines))
	if t.IsExponential() {
		s := t.memoryless(d)
		for _, n := range lines {
			outcomes = append(outcomes, walk{from: t.bufferless()}.repeated(s, float64(n), 0, d))
		}
		return outcomes, nil
	}
	err := t.convolve(ctx, lines[len(lines)-1], d, func(j int, w *weights, excess []float64) bool {
		for len(outcomes) < len(lines) && lines[len(outcomes)] == j {
			outcomes = append(outcomes, w.outcome(t.rate*w.convolved(excess)))
		}
		return true
	})
	return outcomes, err
}

// uneven solves any set of delays a₁ to a_N.
func (t *traffic) uneven(ctx context.Context, delays []float64) (outcome, error) {
	a := slices.Insert(slices.Clone(delays), 0, 0)
	for i := range a {
		a[i] = t.time(a[i])
	}
	if t.IsExponential() {
		w := walk{from: t.bufferless()}
		for j := range delays {
			w.take(t.memoryless(a[j+1]-a[j]), a[j+1])
		}
		return w.outcome(), nil
	}
	n := len(delays)
	w := newWeights(n)
	first := 0
	for j := range n {
		if err := ctx.Err(); err != nil {
			return outcome{}, err
		}
		for first < j && a[j]-a[first] >= t.Longest() {
			first++
		}
		step := a[j+1] - a[j]
		whole := t.within(step)
		var inflow float64
		for i := first; i <= j; i++ {
			inflow += w.pi[i] * t.climb(a[j]-a[i], step, whole)
		}
		w.push(inflow, math.Exp(t.gap*step), t.gap*step, a[j+1], first)
	}
	var lost float64
	for i := first; i <= n; i++ {
		lost += w.pi[i] * t.excess(a[n]-a[i])
	}
	return w.outcome(t.rate * lost), nil
}
