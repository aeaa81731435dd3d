package router

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// tiny is the smallest probability that is told from 0. It leaves room above
// the subnormal numbers, which are inexact and slow.
const tiny = 1e-290

// minLoss is the smallest loss that keeps ten digits above tiny.
const minLoss = 1e10 * tiny

// source is a group of identical, independent on-off sources as one output sees
// them. Each transition probability is held beside its complement, so that
// neither loses digits.
type source struct {
	count      int
	active     float64 // p = ρ·d: the share of slots with a packet for this output
	rise, rest float64 // R_LH and 1 − R_LH
	fall, stay float64 // R_HL and 1 − R_HL
}

// newSource follows (3.3). A burstiness of 0 gives an uncorrelated source.
func newSource(count int, p, burstiness float64) source {
	if burstiness == 0 {
		return source{count: count, active: p, rise: p, rest: 1 - p, fall: 1 - p, stay: p}
	}
	s := source{count: count, active: p, fall: 1 / burstiness, stay: (burstiness - 1) / burstiness}
	s.rise = min(p*s.fall/(1-p), 1)
	s.rest = 1 - s.rise
	if s.stay == 0 && s.rest == 0 {
		// Strictly alternating sources never change step with one another. A rare
		// slip makes the chain irreducible and averages over their relative phases.
		s.stay, s.rest = 1e-20, 1e-20
	}
	return s
}

// like reports that two sources differ by little more than rounding. Replacing them
// by their mean changes a result by about the square of that.
func (s source) like(other source) bool {
	const slight = 1e-6
	return math.Abs(s.rise-other.rise) <= slight*other.rise && math.Abs(s.fall-other.fall) <= slight*other.fall
}

// correlation is r = 1 − R_HL − R_LH, the autocorrelation at a lag of one slot.
func (s source) correlation() float64 { return s.stay - s.rise }

// memory is 1/(1 − |r|): for how many slots, on average, two copies of the
// source that start in different states stay apart.
func (s source) memory() float64 { return 1 / min(s.rise+s.fall, s.stay+s.rest) }

// growth is the long-run log moment generating function of one source, per
// slot: the log of the larger eigenvalue of its transition matrix, tilted by e^θ.
func (s source) growth(theta float64) float64 {
	w := math.Expm1(theta)
	b := s.rise + s.fall - s.stay*w
	root := math.Sqrt(max(b*b+4*s.rise*w, 0))
	if b > 0 {
		return math.Log1p(2 * s.rise * w / (b + root))
	}
	return math.Log1p((root - b) / 2)
}

// binomial returns the law of the successes in n trials that succeed with
// probability p and fail with q, up to the last term above tiny. It works
// outwards from the mode, so no term overflows.
func binomial(n int, p, q float64) []float64 {
	mode := min(int(float64(n+1)*p), n)
	law := make([]float64, mode+1, min(n+1, 2*mode+256)) // room for the usual upper tail
	law[mode] = 1
	for k := mode; k > 0 && law[k] > tiny; k-- {
		law[k-1] = law[k] * (float64(k) * q) / (float64(n-k+1) * p)
	}
	for k := mode; k < n; k++ {
		next := law[k] * (float64(n-k) * p) / (float64(k+1) * q)
		if next < tiny {
			break
		}
		law = append(law, next)
	}
	floats.Scale(1/floats.Sum(law), law)
	return law
}

// convolve adds to sum the law of X + Y, as far as sum reaches.
func convolve(sum, x, y []float64) {
	for i, weight := range x[:min(len(x), len(sum))] {
		if weight < tiny {
			continue
		}
		// Both laws are unimodal: trimming the ends keeps every product clear of the subnormal numbers.
		low, high := 0, min(len(y), len(sum)-i)
		least := 1e-305 / weight
		for low < high && y[low] < least {
			low++
		}
		for low < high && y[high-1] < least {
			high--
		}
		floats.AddScaled(sum[i+low:i+high], weight, y[low:high])
	}
}

// marginal returns the law of the arrivals in one slot, (3.6) and (3.8), up to
// the last term above tiny.
func marginal(sources []source) []float64 {
	law := []float64{1}
	for _, s := range sources {
		group := binomial(s.count, s.active, 1-s.active)
		sum := make([]float64, len(law)+len(group)-1)
		convolve(sum, group, law)
		for sum[len(sum)-1] < tiny {
			sum = sum[:len(sum)-1]
		}
		law = sum
	}
	return law
}

// normalise scales the weights to a sum of 1, and returns the sum that they had.
func normalise(weights []float64) float64 {
	sum := floats.Sum(weights)
	floats.Scale(1/sum, weights)
	return sum
}

// flush sets the values below least to 0.
func flush(values []float64, least float64) {
	for i, v := range values {
		if v < least {
			values[i] = 0
		}
	}
}

// newMatrix returns a zero matrix whose rows share one allocation.
func newMatrix(rows, columns int) [][]float64 {
	return slices.AppendSeq(make([][]float64, 0, rows), slices.Chunk(make([]float64, rows*columns), columns))
}
