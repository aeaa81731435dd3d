package assembly

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// The table is summed, not sampled, so that its tails are checked too.
func TestAliasTableHoldsThePoissonMasses(t *testing.T) {
	for _, mean := range []float64{1e-6, 0.7, 51, 3000} {
		table := newPoissonTable(mean)
		masses := make([]float64, len(table.cells))
		for i, cell := range table.cells {
			kept := float64(cell.keep) / (1 << 63)
			masses[i] += kept / float64(len(masses))
			masses[cell.other] += (1 - kept) / float64(len(masses))
		}
		for i, got := range masses {
			if want := (distuv.Poisson{Lambda: mean}).Prob(float64(table.lo + i)); math.Abs(got-want) > 1e-9*want+1e-18 {
				t.Errorf("mean %g: P(%d) = %g, want %g", mean, table.lo+i, got, want)
			}
		}
	}
}

// A chi-squared test at 0.1% against gonum's gamma law, in 50 equally likely bins.
func TestErlangFollowsTheGammaLaw(t *testing.T) {
	const bins, draws = 50, 200000
	s := sampler{Rand: rand.New(rand.NewPCG(5, 5))}
	for _, k := range []int{1, 2, 10, 500} {
		seen, expected := make([]float64, bins), make([]float64, bins)
		for i := range draws {
			seen[int(bins*distuv.Gamma{Alpha: float64(k), Beta: 1}.CDF(s.erlang(k)))]++
			expected[i%bins]++
		}
		if chi := stat.ChiSquare(seen, expected); chi > (distuv.ChiSquared{K: bins - 1}).Quantile(0.999) {
			t.Errorf("k = %d: χ² = %g", k, chi)
		}
	}
}
