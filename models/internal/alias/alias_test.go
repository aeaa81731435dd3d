package alias

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// The table is summed, not sampled, so that its tails are checked too.
func TestTableHoldsThePoissonMasses(t *testing.T) {
	for _, mean := range []float64{1e-6, 0.7, 51, 3000} {
		weights := make([]float64, int(2*mean)+100)
		for k := range weights {
			weights[k] = distuv.Poisson{Lambda: mean}.Prob(float64(k))
		}
		masses := make([]float64, len(weights))
		for i, c := range New(weights) {
			kept := float64(c.keep) / (1 << 63)
			masses[i] += kept / float64(len(masses))
			masses[c.other] += (1 - kept) / float64(len(masses))
		}
		for k, got := range masses {
			if want := weights[k]; math.Abs(got-want) > 1e-9*want+1e-18 {
				t.Errorf("mean %g: P(%d) = %g, want %g", mean, k, got, want)
			}
		}
	}
}

func TestEvenlySpreadBitsDrawInProportion(t *testing.T) {
	const draws = 1 << 16
	for _, weights := range [][]float64{{10}, {5, 3, 2}, {0, 9, 0, 1}} {
		table, seen := New(weights), make([]float64, len(weights))
		for i := range uint64(draws) {
			seen[table.Draw(i<<48)]++
		}
		for k, w := range weights {
			if want := draws * w / 10; math.Abs(seen[k]-want) > min(want, 4) {
				t.Errorf("%v: index %d was drawn %g times, want %g", weights, k, seen[k], want)
			}
		}
	}
}
