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
	// Weights are rescaled when the newest leaves [1/roomy, roomy].
	roomy = 1e60
	// A gain e^{λΔ} above e^steep goes into the scale instead of the weight.
	steep = 100
	// The context is polled after this many terms.
	pollEvery = 1 << 16
)

// weights holds the unnormalised π. Only the states a packet can still reach from
// are kept to scale; the rest live on in the totals.
type weights struct {
	pi            []float64
	total, moment float64 // Σπᵢ and Σπᵢaᵢ
	logUnit, unit float64 // what an element of pi is worth in the totals; at most 1
}

func newWeights(lines int) weights {
	return weights{pi: append(make([]float64, 0, lines+1), 1), total: 1, unit: 1}
}

// push adds the state of the given delay, whose weight is inflow·e^logGain.
// gain is e^logGain, and the states before first are out of reach.
func (w *weights) push(inflow, gain, logGain, delay float64, first int) {
	if logGain > steep && inflow > 0 {
		w.rescale(logGain, first)
		gain = 1
	}
	var next float64
	if inflow > 0 {
		next = inflow * gain
		if next > roomy || next < 1/roomy {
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

// equidistant solves each of a rising list of numbers of lines in one pass, for
// lengths that are not memoryless. The sum is a convolution over the lines that
// one packet spans.
func (t *traffic) equidistant(ctx context.Context, lines []int, d float64) ([]outcome, error) {
	n := lines[len(lines)-1]
	span := int(min(t.Longest()/d, float64(n))) + 1
	climb, excess := make([]float64, span), make([]float64, span)
	whole := t.within(d)
	for m := range span {
		climb[span-1-m] = t.climb(float64(m)*d, d, whole)
		excess[span-1-m] = t.rate * t.excess(float64(m)*d)
	}
	logGain := t.gap * d
	gain := math.Exp(logGain)
	w := newWeights(n)
	outcomes := make([]outcome, 0, len(lines))
	for j, work := 0, 0; ; j++ {
		first := max(0, j+1-span)
		recent := w.pi[first:]
		for lines[len(outcomes)] == j {
			outcomes = append(outcomes, w.outcome(floats.Dot(recent, excess[span-len(recent):])))
			if len(outcomes) == len(lines) {
				return outcomes, nil
			}
		}
		if work += len(recent); work > pollEvery {
			if work = 0; ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
		w.push(floats.Dot(recent, climb[span-len(recent):]), gain, logGain, float64(j+1)*d, first)
	}
}

// uneven solves any set of delays a₁ to a_N.
func (t *traffic) uneven(ctx context.Context, delays []float64) (outcome, error) {
	a := slices.Insert(slices.Clone(delays), 0, 0)
	for i := range a {
		a[i] = t.time(a[i])
	}
	if t.IsExponential() {
		return t.geometricUneven(a), nil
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

// floor returns the loss of endlessly many lines of granularity d.
//
// In overload the buffer stays near its top, where the weights grow by a factor
// e^θ a line. θ is the root of Σ_m e^{λd}·climb(m·d)·e^{−θ(m+1)} = 1, and the sums
// over m are geometric for each size.
func (t *traffic) floor(d float64) float64 {
	if t.equivalentLoad(d) <= 1 {
		return 0
	}
	if t.IsExponential() {
		growth, entering := t.logStep(d)
		return fromLog(logShare(math.Log(t.rate*t.mean*-math.Expm1(-max(growth, 0))) - entering))
	}
	// series returns Σ e^{−θm} over m = 0, …, n−1.
	series := func(theta, n float64) float64 { return n * math.Exp(logMeanExp(-theta*n)-logMeanExp(-theta)) }
	whole := t.within(d)
	theta := root(func(theta float64) float64 {
		var sum float64
		for k, size := range t.sizes {
			n := math.Floor(size / d)
			sum += t.shares[k] * (whole*series(theta, n) + math.Exp(-theta*n)*t.within(max(0, size-n*d)))
		}
		return theta - t.gap*d - math.Log(sum)
	}, 0, t.gap*d)
	var excess float64
	for k, size := range t.sizes {
		n := math.Ceil(size / d)
		line := n*meanShare(theta*n) - meanShare(theta)
		excess += t.shares[k] * series(theta, n) * (size - line*d)
	}
	return fromLog(logShare(math.Log(t.rate * excess * -math.Expm1(-theta))))
}
