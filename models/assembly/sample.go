package assembly

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// poissonTable draws Poisson counts of one mean with a single random word
// each, by Walker's alias method over the law's window.
type poissonTable struct {
	lo    int
	cells []aliasCell
}

// aliasCell yields its own index with probability keep/2⁶³, else other.
type aliasCell struct {
	keep  uint64
	other int
}

func newPoissonTable(mean float64) poissonTable {
	lo, hi := window(mean)
	weights := make([]float64, int(hi-lo)+1)
	weights[0] = poissonMass(mean, lo)
	for i := 1; i < len(weights); i++ {
		weights[i] = weights[i-1] * mean / (lo + float64(i))
	}
	floats.Scale(float64(len(weights))/floats.Sum(weights), weights)

	cells := make([]aliasCell, len(weights))
	var light, heavy []int
	for i, w := range weights {
		cells[i].other = i
		if w < 1 {
			light = append(light, i)
		} else {
			heavy = append(heavy, i)
		}
	}
	for len(light) > 0 && len(heavy) > 0 {
		l, h := light[len(light)-1], heavy[len(heavy)-1]
		light = light[:len(light)-1]
		cells[l] = aliasCell{keep: uint64(weights[l] * (1 << 63)), other: h}
		if weights[h] = weights[h] - 1 + weights[l]; weights[h] < 1 {
			light, heavy = append(light, h), heavy[:len(heavy)-1]
		}
	}
	return poissonTable{lo: int(lo), cells: cells}
}

func (t *poissonTable) draw(word uint64) int {
	i, fraction := bits.Mul64(word, uint64(len(t.cells)))
	cell := t.cells[i]
	// The choice is a coin toss, which a branch would mispredict.
	keep := int(int64(fraction>>1-cell.keep) >> 63)
	return t.lo + (int(i)&keep | cell.other&^keep)
}

// sampler draws Erlang and beta variates. Unlike distuv.Gamma it sets nothing
// up for a shape, which matters as the shape changes with every burst.
type sampler struct {
	*rand.Rand
	spare uint64 // random bytes not yet used
	left  int    // how many
}

// erlang draws the sum of k ≥ 1 unit exponentials in constant time, by
// Marsaglia and Tsang's method.
func (s *sampler) erlang(k int) float64 {
	d := float64(k) - 1.0/3
	c := 1 / math.Sqrt(9*d)
	for {
		z := s.NormFloat64()
		root := 1 + c*z
		if root <= 0 {
			continue
		}
		if s.left == 0 {
			s.spare, s.left = s.Uint64(), 8
		}
		first := float64(uint8(s.spare))
		s.spare, s.left = s.spare>>8, s.left-1

		// The chance of rejection is below z⁴/(108·d·min(1, root)), so the
		// first byte of the uniform variate nearly always settles the matter.
		v, zz := root*root*root, z*z
		if bound := 108.0 / 256 * d * first; zz*zz < bound && zz*zz < bound*root {
			return d * v
		}
		if math.Log1p(-(first+s.Float64())/256) < zz/2+d*(1-v+math.Log(v)) {
			return d * v
		}
	}
}

// orderStatistic draws the kth smallest of n uniform points on (0, 1), for
// 1 ≤ k ≤ n: a Beta(k, n − k + 1) variate.
func (s *sampler) orderStatistic(k, n int) float64 {
	before := s.erlang(k)
	return before / (before + s.erlang(n-k+1))
}
