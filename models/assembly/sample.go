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

func (t *poissonTable) draw(rng *rand.Rand) int {
	i, fraction := bits.Mul64(rng.Uint64(), uint64(len(t.cells)))
	cell := t.cells[i]
	n := cell.other
	if fraction>>1 < cell.keep {
		n = int(i)
	}
	return t.lo + n
}

// erlang draws the sum of k ≥ 1 unit exponentials in constant time, by
// Marsaglia and Tsang's method. Unlike distuv.Gamma it keeps one rand.Rand and
// sets nothing up per draw, which matters as the shape changes every time.
func erlang(rng *rand.Rand, k int) float64 {
	d := float64(k) - 1.0/3
	c := 1 / math.Sqrt(9*d)
	for {
		z := rng.NormFloat64()
		root := 1 + c*z
		if root <= 0 {
			continue
		}
		v, u, zz := root*root*root, rng.Float64(), z*z
		// The logarithm of the acceptance probability is at least
		// −z⁴/(108·d·min(1, root)), which spares nearly every logarithm.
		if bound := 108 * d * (1 - u); zz*zz < bound && zz*zz < bound*root || math.Log(u) < zz/2+d*(1-v+math.Log(v)) {
			return d * v
		}
	}
}

// orderStatistic draws the kth smallest of n uniform points on (0, 1), for
// 1 ≤ k ≤ n: a Beta(k, n − k + 1) variate.
func orderStatistic(rng *rand.Rand, k, n int) float64 {
	before := erlang(rng, k)
	return before / (before + erlang(rng, n-k+1))
}
