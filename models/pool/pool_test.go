package pool

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"optidim/models/internal/erlang"
	"optidim/models/internal/gth"
	"optidim/models/internal/twostage"
)

func evaluate(tb testing.TB, p Pool) Result {
	tb.Helper()
	r, err := p.Evaluate()
	if err != nil {
		tb.Fatalf("%+v: %v", p, err)
	}
	return r
}

func must(a Arrivals, err error) Arrivals {
	if err != nil {
		panic(err)
	}
	return a
}

func agree(a, b Result, tolerance float64) bool {
	return scalar.EqualWithinRel(a.LossHigh, b.LossHigh, tolerance) && scalar.EqualWithinRel(a.LossLow, b.LossLow, tolerance) &&
		scalar.EqualWithinRel(a.Loss, b.Loss, tolerance) && scalar.EqualWithinRel(a.Carried, b.Carried, tolerance)
}

func randomPool(rng *rand.Rand) Pool {
	n := 1 + rng.IntN(40)
	scv := math.Exp(5 * rng.Float64())
	arrivals := []Arrivals{{}, must(BalancedFit(scv)), must(GammaFit(scv)), must(Stages(rng.Float64(), math.Exp(3*rng.NormFloat64())))}
	shape := arrivals[rng.IntN(len(arrivals))]
	if rng.IntN(2) == 0 {
		shape = must(shape.WithPersistence(1 - math.Exp(-8*rng.Float64())))
	}
	return Pool{n, rng.IntN(n + 1), float64(n) * math.Exp(1.5*rng.NormFloat64()-1), rng.Float64(), shape}
}

func TestOverbyTable1(t *testing.T) {
	for load, want := range map[float64][2]float64{
		0.2: {6.559e-3, 8.737e-2}, 0.4: {2.379e-2, 2.154e-1}, 0.6: {4.783e-2, 3.374e-1}, 0.8: {7.499e-2, 4.394e-1}, 1: {1.030e-1, 5.217e-1},
	} {
		got := evaluate(t, Pool{4, 3, 4 * load, 0.2, must(Stages(0.2, 50))})
		if !scalar.EqualWithinRel(got.LossHigh, want[0], 5e-4) || !scalar.EqualWithinRel(got.LossLow, want[1], 5e-4) {
			t.Errorf("load %g: got %+v, want %v", load, got, want)
		}
	}
}

// dense builds the chain of the paper's figure 2 and solves it by GTH elimination.
func dense(p Pool) Result {
	arrivals := twostage.At(p.Arrivals, p.Erlangs)
	a, theta := arrivals.Probability, arrivals.Rate
	q := make([][]float64, 2*(p.Wavelengths+1))
	for state := range q {
		q[state] = make([]float64, len(q))
		k, s := state/2, state%2
		if k > 0 {
			q[state][state-2] = float64(k)
		}
		for next := range a {
			chance := (1 - arrivals.Persistence) * a[next]
			if next == s {
				chance += arrivals.Persistence
			}
			q[state][2*min(k+1, p.Wavelengths)+next] += theta[s] * p.PriorityShare * chance
			q[state][2*max(k, min(k+1, p.Shared))+next] += theta[s] * (1 - p.PriorityShare) * chance
		}
	}
	var r Result
	law := make([]float64, len(q))
	gth.Solve(law, slices.Concat(q...))
	for state, pi := range law {
		k, seen := state/2, pi*theta[state%2]/p.Erlangs
		if k == p.Wavelengths {
			r.LossHigh += seen
		}
		if k >= p.Shared {
			r.LossLow += seen
		}
		r.Carried += float64(k) * pi
	}
	r.Loss = p.PriorityShare*r.LossHigh + (1-p.PriorityShare)*r.LossLow
	return r
}

func TestAgreesWithDenseElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	for i := range 500 {
		p := randomPool(rng)
		if i%10 < 2 {
			p.PriorityShare = float64(i % 10)
		}
		if got, want := evaluate(t, p), dense(p); !agree(got, want, 1e-11) {
			t.Errorf("%+v: got %+v, want %+v", p, got, want)
		}
	}
}

func TestFullySharedPoissonPoolIsErlangB(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 2))
	poisson := []Arrivals{{}, must(BalancedFit(1)), must(GammaFit(1)), must(Stages(0.3, 1)), must(Stages(1, 50))}
	for i := range 300 {
		n := int(math.Pow(MaxWavelengths, rng.Float64()))
		a := float64(n) * math.Exp((25*rng.Float64()-20)/math.Sqrt(float64(n)))
		p := Pool{n, n, a, rng.Float64(), poisson[i%len(poisson)]}
		b := erlang.B(a, n)
		if got, want := evaluate(t, p), (Result{b, b, b, a * (1 - b)}); !agree(got, want, 1e-10) {
			t.Errorf("%+v: got %+v, want %+v", p, got, want)
		}
	}
}

// The searches bisect on each of these orderings.
func TestLossesAreMonotone(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 3))
	for range 3000 {
		p := randomPool(rng)
		r := evaluate(t, p)
		check := func(change string, q Pool, high, low, all float64) {
			s := evaluate(t, q)
			if high*(s.LossHigh/r.LossHigh-1) < -1e-12 || low*(s.LossLow/r.LossLow-1) < -1e-12 || all*(s.Loss/r.Loss-1) < -1e-12 {
				t.Errorf("%+v with %s: from %+v to %+v", p, change, r, s)
			}
		}
		const rises, falls = 1, -1
		n, shared := p.Wavelengths, p.Shared
		check("one more reserved", Pool{n + 1, shared, p.Erlangs, p.PriorityShare, p.Arrivals}, falls, rises, falls)
		check("one more shared", Pool{n + 1, shared + 1, p.Erlangs, p.PriorityShare, p.Arrivals}, falls, falls, falls)
		check("one more shared at the same load", Pool{n + 1, shared + 1, p.Erlangs * float64(n+1) / float64(n), p.PriorityShare, p.Arrivals}, falls, falls, falls)
		check("more traffic", Pool{n, shared, 1.1 * p.Erlangs, p.PriorityShare, p.Arrivals}, rises, rises, rises)
		if shared < n {
			check("one less reserved", Pool{n, shared + 1, p.Erlangs, p.PriorityShare, p.Arrivals}, rises, falls, falls)
		}
	}
}

func TestFitsHaveTheirMoments(t *testing.T) {
	for _, scv := range []float64{1, 1 + 1e-12, 2, 4, 100, MaxSCV} {
		for name, h := range map[string]Arrivals{"balanced": must(BalancedFit(scv)), "gamma": must(GammaFit(scv))} {
			a, theta := twostage.At(h, 1).Probability, twostage.At(h, 1).Rate
			moment := func(n float64) float64 {
				return math.Gamma(n+1) * (a[0]/math.Pow(theta[0], n) + a[1]/math.Pow(theta[1], n))
			}
			got, want := []float64{moment(0), moment(1), moment(2), h.SCV()}, []float64{1, 1, 1 + scv, scv}
			if name == "gamma" {
				got, want = append(got, moment(3)), append(want, (1+scv)*(1+2*scv))
			}
			for i := range got {
				if !scalar.EqualWithinRel(got[i], want[i], 1e-13) {
					t.Errorf("%s fit to %g: got %v, want %v", name, scv, got, want)
				}
			}
		}
	}
}

func TestExtremesStayInRange(t *testing.T) {
	shapes := []Arrivals{{}, must(BalancedFit(MaxSCV)), must(GammaFit(MaxSCV)), must(Stages(0, MaxRatio)), must(Stages(1, MaxRatio)), must(Stages(1e-300, 1/MaxRatio))}
	for _, shape := range shapes {
		shapes = append(shapes, must(shape.WithPersistence(MaxPersistence)))
	}
	for _, n := range []int{1, 2, MaxWavelengths} {
		for _, shared := range []int{0, n / 2, n} {
			for _, erlangs := range []float64{MinErlangs, 1, 5000, maxErlangs} {
				for _, share := range []float64{0, 5e-324, 1e-300, 0.5, 1} {
					for _, h := range shapes {
						p := Pool{n, shared, erlangs, share, h}
						r := evaluate(t, p)
						if !(r.LossHigh >= 0 && r.LossHigh <= r.Loss && r.Loss <= r.LossLow && r.LossLow <= 1 && r.Carried >= 0 && r.Carried <= float64(n)*(1+1e-9)) {
							t.Errorf("%+v: %+v", p, r)
						}
					}
				}
			}
		}
	}
}

func TestErrorsNameTheField(t *testing.T) {
	for field, pools := range map[string][]Pool{
		"wavelengths": {{Wavelengths: 0, Erlangs: 1}, {Wavelengths: MaxWavelengths + 1, Erlangs: 1}},
		"shared":      {{Wavelengths: 4, Shared: 5, Erlangs: 1}, {Wavelengths: 4, Shared: -1, Erlangs: 1}},
		"erlangs":     {{Wavelengths: 4}, {Wavelengths: 4, Erlangs: math.NaN()}},
		"priority":    {{Wavelengths: 4, Erlangs: 1, PriorityShare: 1.1}},
	} {
		for _, p := range pools {
			if _, err := p.Evaluate(); err == nil || !strings.Contains(err.Error(), field) {
				t.Errorf("%+v: error %v, want one about %s", p, err, field)
			}
		}
	}
	failure := func(_ Arrivals, err error) error { return err }
	for field, err := range map[string]error{
		"scv must": failure(BalancedFit(0.5)), "scv": failure(GammaFit(math.NaN())),
		"probability": failure(Stages(2, 1)), "ratio": failure(Stages(0.5, 0)),
	} {
		if err == nil || !strings.Contains(err.Error(), field) {
			t.Errorf("error %v, want one about %s", err, field)
		}
	}
}

// The target is 0.2 ms.
func BenchmarkTargetPool1000Wavelengths(b *testing.B) {
	p := Pool{1000, 960, 850, 0.3, must(BalancedFit(4))}
	b.ReportAllocs()
	for b.Loop() {
		evaluate(b, p)
	}
}
