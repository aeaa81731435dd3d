package pool

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func newSimulator(tb testing.TB, p Pool, seed uint64) *Simulator {
	tb.Helper()
	s, err := NewSimulator(p, rand.NewPCG(seed, 7))
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func TestSolverLiesInTheSimulatedInterval(t *testing.T) {
	const replications, student = 20, 3.883 // a 99.9% interval
	for _, p := range []Pool{
		{4, 3, 1.6, 0.2, Arrivals{}},
		{4, 3, 1.6, 0.2, must(Stages(0.2, 50))},
		{16, 13, 12, 0.5, must(BalancedFit(4))},
		{16, 16, 9.6, 0.5, must(GammaFit(9))},
		{16, 14, 8, 0.5, must(must(BalancedFit(4)).WithPersistence(0.9))},
	} {
		var high, low []float64
		for seed := range uint64(replications) {
			s := newSimulator(t, p, seed)
			s.Advance(s.WarmUp())
			c := s.Advance(50_000)
			high = append(high, float64(c.LostHigh)/float64(c.OfferedHigh))
			low = append(low, float64(c.LostLow)/float64(c.OfferedLow))
		}
		check := func(class string, losses []float64, want float64) {
			mean, sd := stat.MeanStdDev(losses, nil)
			if half := student * sd / math.Sqrt(replications); !(math.Abs(mean-want) <= half && half < 0.2*want) {
				t.Errorf("%+v: %s priority loses %g ± %g, solved %g", p, class, mean, half, want)
			}
		}
		want := evaluate(t, p)
		check("high", high, want.LossHigh)
		check("low", low, want.LossLow)
	}
}

func TestAdvanceResumesWithoutAllocating(t *testing.T) {
	p := Pool{4, 3, 1.6, 0.2, must(BalancedFit(4))}
	whole, parts := newSimulator(t, p, 1), newSimulator(t, p, 1)
	if a, b := whole.Advance(20_000).LostLow, parts.Advance(7000).LostLow+parts.Advance(13_000).LostLow; a != b {
		t.Errorf("%d lost in one stretch, %d in two", a, b)
	}
	if n := testing.AllocsPerRun(3, func() { whole.Advance(10_000) }); n > 0 {
		t.Errorf("%g allocations", n)
	}
}

func BenchmarkSimulatedPacket(b *testing.B) {
	s := newSimulator(b, Pool{36, 31, 16, 0.2, must(BalancedFit(4))}, 1)
	b.ReportAllocs()
	b.ResetTimer()
	s.Advance(b.N)
}
