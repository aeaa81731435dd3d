package traffic

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// thesis is the node of section 3.7.
var thesis = Uniform(16, 4, 0.8, 16)

// mixed has sources of several kinds, as an output has under a routing matrix.
var mixed = OnOff{{2, 0.4, 8}, {3, 0.1, 1}, {2, 0.25, 0}, {4, 0, 3}}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

// The expected values take the thesis's own route, through powers of Q: (3.4) and (3.9) to (3.11).
func TestAutocorrelationFollowsTheMarkovChain(t *testing.T) {
	model := Uniform(4, 2, 0.8, 5)
	const n = 8
	off, on := 0.2, 0.2*0.2/0.8
	q := mat.NewDense(n+1, n+1, nil)
	counts := make([]float64, n+1)
	for i := range n + 1 {
		counts[i] = float64(i)
		for stop := range i + 1 {
			for start := range n - i + 1 {
				j := i - stop + start
				q.Set(i, j, q.At(i, j)+binomialMass(i, off, stop)*binomialMass(n-i, on, start))
			}
		}
	}
	weights := floats.MulTo(make([]float64, n+1), model.Marginal(), counts)
	var power mat.Dense
	for lag := range 12 {
		power.Pow(q, lag)
		joint := mat.Inner(mat.NewVecDense(n+1, weights), &power, mat.NewVecDense(n+1, counts))
		near(t, "r", model.Autocorrelation(lag), (joint-model.Mean()*model.Mean())/model.Variance(), 1e-10)
	}
}

// The expected values are the sums as defined, (3.13) among them.
func TestClosedFormsMatchTheirSums(t *testing.T) {
	for _, model := range []OnOff{thesis, mixed, Uniform(2, 1, 0.9, 1), Uniform(8, 1, 0.5, 1e6)} {
		for _, m := range []int{1, 2, 7, 100, 1000} {
			var sum, weighted float64
			for u := 1; u <= m; u++ {
				sum += model.Autocorrelation(u)
				weighted += float64(m-u) * model.Autocorrelation(u)
			}
			near(t, "sum", model.CorrelationSum(m), sum, 1e-9)
			near(t, "NV", model.VariancePlot([]int{m}).Variances[0], (float64(m)+2*weighted)/float64(m*m), 1e-9)
		}
	}
}

func TestMarginalHasTheMomentsOfItsSources(t *testing.T) {
	for _, model := range []OnOff{thesis, mixed, Uniform(128, 128, 0.9, 4), {{3, 1, 0}, {1, 0.5, 0}}} {
		var mean, variance float64
		for k, p := range model.Marginal() {
			mean += p * float64(k)
			variance += p * math.Pow(float64(k)-model.Mean(), 2)
		}
		near(t, "mass", floats.Sum(model.Marginal()), 1, 1e-9)
		near(t, "mean", mean, model.Mean(), 1e-9)
		near(t, "variance", variance, model.Variance(), 1e-9)
	}
}

func TestPoissonDistance(t *testing.T) {
	// One source of activity ½, by hand: the Poisson masses beyond 1 count in full.
	want := 0.5
	for k := 0.0; k < 30; k++ {
		want += math.Pow(distuv.Poisson{Lambda: 0.5}.Prob(k), 2)
	}
	want -= 1.5 * math.Exp(-0.5)
	near(t, "one source", PoissonDistance([]float64{0.5, 0.5}, 0.5), want, 1e-12)

	// Figure 3.15: it falls with both ports and wavelengths.
	distance := func(ports, wavelengths int) float64 {
		model := Uniform(ports, wavelengths, 0.8, 4)
		return PoissonDistance(model.Marginal(), model.Mean())
	}
	if distance(16, 1) >= distance(8, 1) || distance(8, 4) >= distance(8, 1) {
		t.Errorf("distances %g, %g and %g are out of order", distance(8, 1), distance(16, 1), distance(8, 4))
	}
}

// Section 3.7.1 reads these from figures 3.6 and 3.7.
func TestTheThesisNode(t *testing.T) {
	if r := thesis.Autocorrelation(60); r > 0.02 {
		t.Errorf("r(60) = %g is not negligible", r)
	}
	near(t, "H within a burst", thesis.VariancePlot(Blocks(16)).Hurst(), 0.96, 0.01)
	near(t, "H up to 1000 slots", thesis.VariancePlot(Blocks(1000)).Hurst(), 0.82, 0.015)
	far := thesis.VariancePlot([]int{1000, 10000}).Variances
	near(t, "fall in a decade far beyond a burst", far[0]/far[1], 10, 0.02)
	if thesis.Autocorrelation(26) < FractionalNoise(0.82, 26) || thesis.Autocorrelation(30) > FractionalNoise(0.82, 30) {
		t.Error("the autocorrelation does not cross that of H = 0.82 just below lag 29")
	}
}

// By (2.17), m samples of fractional Gaussian noise have a variance of m^2H.
func TestFractionalNoiseIsSelfSimilar(t *testing.T) {
	plot := VariancePlot{Blocks: Blocks(1000)}
	for _, m := range plot.Blocks {
		sum := float64(m)
		for k := 1; k < m; k++ {
			sum += 2 * float64(m-k) * FractionalNoise(0.82, k)
		}
		plot.Variances = append(plot.Variances, sum/float64(m*m))
	}
	near(t, "H", plot.Hurst(), 0.82, 1e-10)
}

func TestBadTrafficIsRefused(t *testing.T) {
	for _, model := range []OnOff{nil, {{0, 0.5, 2}}, {{1, math.NaN(), 2}}, {{1, 0.9, 2}}, {{1, 0.1, 0.5}}, {{1, 1, 0}}} {
		if model.Validate() == nil {
			t.Errorf("%v was accepted", model)
		}
	}
}
