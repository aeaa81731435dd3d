package assembly

import (
	"math"
	"math/rand/v2"

	"optidim/models/internal/alias"
)

// poissonTable draws Poisson counts of one mean, from the law's window.
type poissonTable struct {
	lo     int
	counts alias.Table // from lo up
}

func newPoissonTable(mean float64) poissonTable {
	lo, hi := window(mean)
	weights := make([]float64, int(hi-lo)+1)
	weights[0] = poissonMass(mean, lo)
	for i := 1; i < len(weights); i++ {
		weights[i] = weights[i-1] * mean / (lo + float64(i))
	}
	return poissonTable{lo: int(lo), counts: alias.New(weights)}
}

func (t *poissonTable) draw(random uint64) int { return t.lo + t.counts.Draw(random) }

// sampler draws Erlang and beta variates. Unlike distuv.Gamma it sets nothing
// up for a shape, which the generator's speed target needs, as the shape changes
// with every burst.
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
