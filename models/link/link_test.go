package link

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat/distuv"
)

func evaluate(tb testing.TB, l Link) Result {
	tb.Helper()
	r, err := l.Evaluate()
	if err != nil {
		tb.Fatalf("%+v: %v", l, err)
	}
	return r
}

func with(m Method, l Link) Link {
	l.Method = m
	return l
}

// randomLink returns a link with fewer channels than sources, from nearly idle to saturated.
func randomLink(rng *rand.Rand, maxSources int) Link {
	m := 2 + int(math.Pow(float64(maxSources-1), rng.Float64()))
	rho := math.Exp(2.5 * rng.NormFloat64())
	return Link{Sources: m, Erlangs: float64(m) * rho / (1 + rho), Channels: 1 + rng.IntN(m-1)}
}

// The values are of the definitions; dimensioning/internal/reference recomputes them.
func TestExtendedPrecision(t *testing.T) {
	for _, c := range []struct {
		sources, channels int
		load              float64
		want              [4]float64 // by Method
	}{
		{6, 3, 0.5, [4]float64{0.278766866567, 0.15625, 0.384615384615, 0.346153846154}},
		{33, 30, 0.8, [4]float64{0.015135178496, 0.00126044804, 0.0247371192649, 0.0725841138338}},
		{128, 32, 0.1, [4]float64{4.94815643e-07, 3.11001238972e-08, 4.98560027586e-07, 2.82864645929e-06}},
		{400, 160, 0.2, [4]float64{2.01058738901e-20, 3.11535251753e-22, 2.01858331456e-20, 1.19504188125e-15}},
		{8, 8, 0.7, [4]float64{0, 0, 0, 0.100151848352}},
	} {
		for m, want := range c.want {
			l := Link{Method(m), c.sources, float64(c.sources) * c.load, c.channels}
			if got := evaluate(t, l).Loss; !scalar.EqualWithinRel(got, want, 1e-9) {
				t.Errorf("%+v: loss %.12g, want %.12g", l, got, want)
			}
		}
	}
}

func TestZukermanSectionII(t *testing.T) {
	l := Link{Sources: 121, Erlangs: 121 * 10000.0 / 10001, Channels: 120}
	for m, want := range map[Method]float64{Engset: 0.988, JET: 1.0 / 121} {
		if got := evaluate(t, with(m, l)).Loss; !scalar.EqualWithinRel(got, want, 1e-3) {
			t.Errorf("method %d: loss %g, want %g", m, got, want)
		}
	}
}

func TestSegmentationLosesLeastAndEngsetMost(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for range 1000 {
		l := randomLink(rng, 3000)
		seg, jet, engset := evaluate(t, with(Segmentation, l)), evaluate(t, l), evaluate(t, with(Engset, l))
		const slack, tiny = 1 + 1e-12, 1e-280
		if seg.Loss > jet.Loss*slack+tiny || jet.Loss > engset.Loss*slack+tiny {
			t.Errorf("%+v: segmentation %g, JET %g, Engset %g", l, seg.Loss, jet.Loss, engset.Loss)
		}
	}
}

// JET's loss and carried traffic are summed apart, so (7) checks one against the other.
func TestLostAndCarriedAddUp(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 2))
	for range 300 {
		l := randomLink(rng, MaxJETSources)
		for _, m := range []Method{JET, Segmentation, Erlang} {
			if r := evaluate(t, with(m, l)); !scalar.EqualWithinRel(r.Carried+r.Loss*l.Erlangs, l.Erlangs, 1e-11) {
				t.Errorf("%+v: %+v", with(m, l), r)
			}
		}
	}
}

// Equation (1) and Engset's formula, summed over every state with gonum's binomial.
func TestAgreesWithPlainSums(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		l := randomLink(rng, 60)
		load := l.Erlangs / float64(l.Sources)
		all := distuv.Binomial{N: float64(l.Sources), P: load}
		others := distuv.Binomial{N: all.N - 1, P: load}
		k := float64(l.Channels)
		var excess, othersFit, allFit, busy float64
		for x := 0.0; x <= all.N; x++ {
			if x > k {
				excess += (x - k) * all.Prob(x)
				continue
			}
			othersFit += others.Prob(x)
			allFit += all.Prob(x)
			busy += x * all.Prob(x)
		}
		if got, want := evaluate(t, with(Segmentation, l)).Loss, excess/l.Erlangs; !scalar.EqualWithinRel(got, want, 1e-9) {
			t.Errorf("%+v: segmentation loses %g, want %g", l, got, want)
		}
		got, want := evaluate(t, with(Engset, l)), Result{others.Prob(k) / othersFit, busy / allFit}
		if !scalar.EqualWithinRel(got.Loss, want.Loss, 1e-9) || !scalar.EqualWithinRel(got.Carried, want.Carried, 1e-9) {
			t.Errorf("%+v: Engset gives %+v, want %+v", l, got, want)
		}
	}
}

func TestEnoughChannelsAreEnough(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range 1000 {
		l := with(Method(i%4), randomLink(rng, 3000))
		target := math.Pow(10, -math.Exp(2*rng.NormFloat64()))
		if target < 1e-100 {
			continue
		}
		l.Channels = l.EnoughChannels(target)
		if got := evaluate(t, l).Loss; got > target {
			t.Errorf("%+v loses %g, above %g", l, got, target)
		}
		if l.Channels--; l.Method >= Engset && l.Channels > 0 && evaluate(t, l).Loss <= target {
			t.Errorf("%+v already meets %g", l, target)
		}
	}
}

// The search for the most sources bisects on this.
func TestSpreadingTrafficOverMoreSourcesLosesMore(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 5))
	for i := range 2000 {
		l := with(Method(i%2), randomLink(rng, 300))
		more := l
		more.Sources++
		if a, b := evaluate(t, l).Loss, evaluate(t, more).Loss; a > b*(1+1e-12)+1e-280 {
			t.Errorf("%+v loses %g, and %g with one more source", l, a, b)
		}
	}
}

func TestExtremesStayInRange(t *testing.T) {
	for m := JET; m <= Erlang; m++ {
		for _, sources := range []int{1, 2, 3, 1100, m.MaxSources()} {
			for _, channels := range []int{1, 2, sources/2 + 1, max(sources-1, 1), MaxChannels} {
				for _, load := range []float64{5e-324, 1e-308, 1e-300, 1e-152, 1e-12, 0.105, 0.5, 0.525, 1 - 1e-15} {
					l := Link{m, sources, float64(sources) * load, channels}
					r := evaluate(t, l)
					if !(r.Loss >= 0 && r.Loss <= 1 && r.Carried >= 0 && r.Carried <= float64(channels)*(1+1e-12)) {
						t.Errorf("%+v: %+v", l, r)
					}
				}
			}
		}
	}
}

func TestErrorsNameTheField(t *testing.T) {
	for field, links := range map[string][]Link{
		"method":   {{Erlang + 1, 4, 1, 2}},
		"channels": {{JET, 4, 1, 0}, {Erlang, 0, 1, MaxChannels + 1}},
		"sources":  {{JET, 0, 1, 2}, {JET, MaxJETSources + 1, 1, 2}, {Engset, MaxSources + 1, 1, 2}},
		"erlangs":  {{JET, 4, 0, 2}, {JET, 4, 4, 2}, {Erlang, 0, math.NaN(), 2}, {Erlang, 0, math.Inf(1), 2}},
	} {
		for _, l := range links {
			if _, err := l.Evaluate(); err == nil || !strings.HasPrefix(err.Error(), field) {
				t.Errorf("%+v: error %v, want one about %s", l, err, field)
			}
		}
	}
}

func benchmark(b *testing.B, l Link) {
	b.ReportAllocs()
	for b.Loop() {
		evaluate(b, l)
	}
}

// The target is 30 ms and 5 MB at any load.
func BenchmarkTargetJET2000Sources800Channels(b *testing.B) {
	b.Run("light", func(b *testing.B) { benchmark(b, Link{JET, 2000, 700, 800}) })
	b.Run("overloaded", func(b *testing.B) { benchmark(b, Link{JET, 2000, 1000, 800}) })
}

func BenchmarkLargestJET(b *testing.B) {
	benchmark(b, Link{JET, MaxJETSources, 10_000, 10_000})
}
