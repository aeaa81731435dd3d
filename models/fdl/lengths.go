package fdl

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
)

// maxSizes is the most distinct sizes a length distribution may have.
const maxSizes = 10_000

// widestSpread bounds the ratio of two sizes, and negligibleShare is the
// probability under which a size is dropped. Together they keep the chain's
// weights within the range of a float.
const (
	widestSpread    = 1e12
	negligibleShare = 1e-120
)

// Lengths is the shape of the packet length distribution, scaled to a mean of 1.
// The zero value is the exponential distribution. A Lengths is immutable.
type Lengths struct {
	sizes  []float64 // ascending
	shares []float64 // the probability of each size
}

// Exponential returns exponentially distributed lengths, which in slotted time are geometric.
func Exponential() Lengths { return Lengths{} }

// Fixed returns lengths that are all the same.
func Fixed() Lengths { return Lengths{sizes: []float64{1}, shares: []float64{1}} }

// Trimodal returns the Internet mix of 40, 552 and 1500 bytes with probabilities 0.5, 0.3 and 0.2.
func Trimodal() Lengths {
	const mean = 0.5*40 + 0.3*552 + 0.2*1500
	return Lengths{sizes: []float64{40 / mean, 552 / mean, 1500 / mean}, shares: []float64{0.5, 0.3, 0.2}}
}

// NewLengths returns the shape of a distribution that takes each size in
// proportion to its weight. Sizes are positive, in any unit and order, and may
// repeat. Weights are not negative and not all zero.
func NewLengths(sizes, weights []float64) (Lengths, error) {
	if len(sizes) != len(weights) {
		return Lengths{}, fmt.Errorf("%d sizes have %d weights: give one weight for each size", len(sizes), len(weights))
	}
	var heaviest float64
	for i, size := range sizes {
		if !positive(size) {
			return Lengths{}, fmt.Errorf("row %d has size %g: a size must be above 0", i+1, size)
		}
		if w := weights[i]; w != 0 && !positive(w) {
			return Lengths{}, fmt.Errorf("row %d has weight %g: a weight must be 0 or more", i+1, w)
		}
		heaviest = max(heaviest, weights[i])
	}
	if heaviest == 0 {
		return Lengths{}, errors.New("no size has a weight above 0")
	}

	var rows []int
	for i, w := range weights {
		if w/heaviest > negligibleShare {
			rows = append(rows, i)
		}
	}
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(sizes[i], sizes[j]) })
	longest := sizes[rows[len(rows)-1]]
	if longest/sizes[rows[0]] > widestSpread {
		return Lengths{}, fmt.Errorf("the longest size may be at most %g times the shortest", widestSpread)
	}

	var l Lengths
	var total, moment float64
	for _, i := range rows {
		size, share := sizes[i]/longest, weights[i]/heaviest
		l.add(size, share)
		total += share
		moment += size * share
	}
	if len(l.sizes) > maxSizes {
		return Lengths{}, fmt.Errorf("%d different sizes are more than the limit of %d: group them", len(l.sizes), maxSizes)
	}
	for i := range l.sizes {
		l.sizes[i] *= total / moment
		l.shares[i] /= total
	}
	return l, nil
}

// add appends a size that is no shorter than the last.
func (l *Lengths) add(size, share float64) {
	if n := len(l.sizes); n > 0 && l.sizes[n-1] == size {
		l.shares[n-1] += share
		return
	}
	l.sizes = append(l.sizes, size)
	l.shares = append(l.shares, share)
}

// IsExponential reports whether the lengths are exponential, or geometric in slotted time.
func (l Lengths) IsExponential() bool { return l.sizes == nil }

// Table returns the sizes, rising and in mean packets, and the probability of each. Exponential lengths have none.
func (l Lengths) Table() (sizes, shares []float64) {
	return slices.Clone(l.sizes), slices.Clone(l.shares)
}

// Longest returns the longest size in mean packets, or 0 for exponential lengths.
func (l Lengths) Longest() float64 {
	if l.IsExponential() {
		return 0
	}
	return l.sizes[len(l.sizes)-1]
}

// Peaks returns the sizes, in mean packets, that have at least the given
// probability. The loss has a cusp wherever the granularity divides one of them.
func (l Lengths) Peaks(share float64) []float64 {
	var peaks []float64
	for i, s := range l.shares {
		if s >= share {
			peaks = append(peaks, l.sizes[i])
		}
	}
	return peaks
}

// wholeSlots rounds a length in slots up, forgiving the error of a division.
func wholeSlots(x float64) float64 { return max(1, math.Ceil(x*(1-tie))) }

func positive(x float64) bool { return x > 0 && !math.IsInf(x, 1) }

// Quantiles yields n rising lengths, in mean packets, at the middles of n equal steps of probability.
func (l Lengths) Quantiles(n int) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		at, below := 0, 0.0 // below is the probability of the sizes before that at hand
		for i := range n {
			p := (float64(i) + 0.5) / float64(n)
			for ; at < len(l.sizes)-1 && below+l.shares[at] < p; at++ {
				below += l.shares[at]
			}
			length := -math.Log1p(-p)
			if !l.IsExponential() {
				length = l.sizes[at]
			}
			if !yield(length) {
				return
			}
		}
	}
}
