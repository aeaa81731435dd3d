package assembly

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Evenly spread bits stand in for random ones, so the shares have no sampling error.
func TestPoissonTableDrawsThePoissonMasses(t *testing.T) {
	const draws = 1 << 20
	for _, mean := range []float64{1e-6, 0.7, 51, 3000} {
		table, shares := newPoissonTable(mean), make([]float64, int(2*mean)+100)
		for i := range uint64(draws) {
			shares[table.draw(i<<44)] += 1.0 / draws
		}
		for k, got := range shares {
			if want := (distuv.Poisson{Lambda: mean}).Prob(float64(k)); math.Abs(got-want) > 1e-3*want+4.0/draws {
				t.Errorf("mean %g: P(%d) = %g, want %g", mean, k, got, want)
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
