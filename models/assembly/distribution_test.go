package assembly

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// expectation integrates f against d, by Gauss–Legendre on each side of the cut.
func expectation(d Distribution, f func(float64) float64) float64 {
	at, mass := d.Atom()
	sum := mass * f(at)
	lo, hi := d.Quantile(1e-13), d.Quantile(1-1e-13)
	cut := min(max(d.Cut(), lo), hi)
	for _, piece := range [][2]float64{{lo, cut}, {cut, hi}} {
		sum += quad.Fixed(func(v float64) float64 { return f(v) * d.Density(v) }, piece[0], piece[1], 80, nil, 0)
	}
	return sum
}

func TestDensitiesIntegrateToOneAndGiveTheMeans(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 150 {
		d := randomDesign(rng, 0.05, 5000)
		r := evaluate(t, d)
		one, identity := func(float64) float64 { return 1 }, func(v float64) float64 { return v }
		near(t, "mass of sizes", expectation(d.Size(), one), 1, 1e-9)
		near(t, "mass of gaps", expectation(d.Gap(), one), 1, 1e-9)
		near(t, "mean size", expectation(d.Size(), identity), r.MeanSize, 1e-9)
		near(t, "mean gap", expectation(d.Gap(), identity), r.MeanGap, 1e-9)
		_, mass := d.Size().Atom()
		near(t, "atom", mass, r.Padded, 1e-12)
		if t.Failed() {
			t.Fatalf("design %+v", d)
		}
	}
}

// The expected values are the report's series as printed.
func TestHybridFollowsTheReportsSeries(t *testing.T) {
	d := report(Hybrid, 0.5, 3.53e-3, 25e3, 18e3)
	x, y := d.counts()
	series := func(mean float64, term func(n float64) float64) (sum float64) {
		for n := 0.0; n < 300; n++ {
			sum += distuv.Poisson{Lambda: mean}.Prob(n) * term(n)
		}
		return sum
	}
	sizeCDF := func(size float64) float64 { // (3.4), and (3.16) at the threshold
		return series(x, func(n float64) float64 { return mathext.GammaIncReg(n+1, size/d.PacketSize) })
	}
	for _, size := range []float64{18e3, 21e3, 25e3} {
		near(t, "size CDF", d.Size().CDF(size), sizeCDF(size), 1e-10)
	}
	for _, z := range []float64{1e-3, 3.5e-3, 3.54e-3, 4e-3} { // (3.30)
		want := d.PacketRate * math.Exp(-d.PacketRate*max(z-d.Timer, 0)) *
			series(y, distuv.Poisson{Lambda: d.PacketRate * min(z, d.Timer)}.Prob)
		if z > d.Timer {
			want += sizeCDF(d.Threshold) * d.PacketRate * math.Exp(-d.PacketRate*(z-d.Timer))
		}
		near(t, "gap density", d.Gap().Density(z), want, 1e-10)
	}
}

func TestQuantileInvertsTheCDF(t *testing.T) {
	for p := Time; p <= Hybrid; p++ {
		d := report(p, 0.5, 3.53e-3, 25e3, 0)
		for _, law := range []Distribution{d.Size(), d.Gap()} {
			for _, q := range []float64{1e-4, 0.3, 0.9, 1 - 1e-6} {
				near(t, "CDF", law.CDF(law.Quantile(q)), q, 1e-8)
				near(t, "survival", law.Survival(law.Quantile(q)), 1-q, 1e-8)
			}
			if law.CDF(-1) != 0 || law.CDF(0) != 0 || law.CDF(1e300) != 1 || law.CDF(math.Inf(1)) != 1 {
				t.Errorf("%s: the CDF does not run from 0 to 1", policyNames[p])
			}
		}
	}
}
