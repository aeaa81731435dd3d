package assembly

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

var sampledDesigns = []Design{
	report(Time, 0.3, 4e-3, 0, 15e3),
	report(Volume, 0.3, 0, 25e3, 0),
	report(Hybrid, 0.5, 3.53e-3, 25e3, 18e3),
	report(Hybrid, 0.5, 1e-4, 600, 300),   // many bursts of one packet
	report(Hybrid, 0.5, 3e-4, 2000, 2400), // padding beyond the threshold
	report(Volume, 0.5, 0, 2000, 2400),
	report(Hybrid, 0.5, 1e-3, 100e3, 0), // P_T all but 1
	report(Hybrid, 0.5, 1, 5e3, 0),      // P_T all but 0
}

func generator(t testing.TB, d Design) func() Burst {
	g, err := NewGenerator(d, rand.NewPCG(3, 3))
	if err != nil {
		t.Fatal(err)
	}
	return g.Next
}

func assembler(t testing.TB, d Design, sizes Sizes, seed uint64) *Assembler {
	a, err := NewAssembler(d, sizes, rand.NewPCG(4, seed))
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func nextOf(a *Assembler) func() Burst {
	return func() Burst {
		b, _, _ := a.Run(math.MaxInt)
		return b
	}
}

const sampleSize = 40000

func sample(next func() Burst) (sizes, gaps, packets []float64) {
	for range sampleSize {
		b := next()
		sizes, gaps, packets = append(sizes, b.Size), append(gaps, b.Gap), append(packets, float64(b.Packets))
	}
	return sizes, gaps, packets
}

// distance is the largest gap between the sample's CDF and the law's, at 200 ranks.
func distance(sample []float64, law Distribution) (worst float64) {
	sorted := slices.Sorted(slices.Values(sample))
	for i := 0; i < len(sorted); i += len(sorted) / 200 {
		worst = max(worst, math.Abs(stat.CDF(sorted[i], stat.Empirical, sorted, nil)-law.CDF(sorted[i])))
	}
	return worst
}

// The bound is the Kolmogorov–Smirnov critical value at 0.1%.
func TestGeneratorsAndAssemblerFollowTheCDFs(t *testing.T) {
	critical := 1.95 / math.Sqrt(sampleSize)
	check := func(name string, d Design, next func() Burst) {
		sizes, gaps, packets := sample(next)
		if s, g := distance(sizes, d.Size()), distance(gaps, d.Gap()); s > critical || g > critical {
			t.Errorf("%s of %+v: sizes are off by %.4f and gaps by %.4f", name, d, s, g)
		}
		mean, sd := stat.MeanStdDev(packets, nil)
		near(t, name+" packets", mean, evaluate(t, d).PacketsPerBurst, 4*sd/mean/math.Sqrt(sampleSize))
	}
	for _, d := range sampledDesigns {
		check("generator", d, generator(t, d))
		check("assembler", d, nextOf(assembler(t, d, Exponential, 0)))
	}
	for p := Time; p <= Hybrid; p++ {
		check("generator", backbone(p), generator(t, backbone(p)))
	}
}

func TestHybridGeneratorKeepsSizeAndGapDependent(t *testing.T) {
	d := report(Hybrid, 0.5, 3.95e-3, 25e3, 10e3)
	correlation := func(next func() Burst) float64 {
		sizes, gaps, _ := sample(next)
		return stat.Correlation(sizes, gaps, nil)
	}
	near(t, "correlation", correlation(generator(t, d)), correlation(nextOf(assembler(t, d, Exponential, 0))), 0.03)
}

func TestEveryResultLiesInTheAssemblersInterval(t *testing.T) {
	const replications = 16
	names := []string{"padded", "timer closed", "packets", "size", "gap", "overhead", "delay"}
	for _, d := range sampledDesigns {
		r := evaluate(t, d)
		exact := []float64{r.Padded, r.TimerClosed, r.PacketsPerBurst, r.MeanSize, r.MeanGap, r.Overhead, r.MeanDelay}
		runs := make([][]float64, len(exact))
		for seed := range uint64(replications) {
			c := assembler(t, d, Exponential, seed).Advance(100000)
			n, packets := float64(c.Bursts), float64(c.Packets)
			for i, v := range []float64{
				float64(c.Padded) / n, float64(c.TimerClosed) / n, packets / n, (c.Payload + c.Padding) / n,
				c.Time / n, c.Padding / c.Payload, c.Waiting / packets,
			} {
				runs[i] = append(runs[i], v)
			}
		}
		for i, want := range exact {
			mean, sd := stat.MeanStdDev(runs[i], nil)
			if half := 4 * sd / math.Sqrt(replications); !(math.Abs(mean-want) <= half+1e-12) {
				t.Errorf("%+v: %s is %g, simulated %g ± %g", d, names[i], want, mean, half)
			}
		}
	}
}

// The report finds that trimodal sizes hardly move the distributions (figures 5.2 and 5.3).
func TestTrimodalSizesStayCloseToTheModel(t *testing.T) {
	d := report(Time, 0.3, 4e-3, 0, 15e3)
	sizes, gaps, _ := sample(nextOf(assembler(t, d, Trimodal, 0)))
	if s, g := distance(sizes, d.Size()), distance(gaps, d.Gap()); s > 0.03 || g > 0.01 {
		t.Errorf("sizes are off by %.4f and gaps by %.4f", s, g)
	}
	d.PacketSize = 1000
	c := assembler(t, d, Trimodal, 0).Advance(1e6)
	near(t, "scaled packet size", c.Payload/float64(c.Packets), 1000, 0.005)
}

func TestAssemblerResumesWhereItStopped(t *testing.T) {
	whole := assembler(t, sampledDesigns[2], Exponential, 0).Advance(7000)
	a := assembler(t, sampledDesigns[2], Exponential, 0)
	var packets int64
	var waiting float64
	for range 1000 {
		c := a.Advance(7)
		packets, waiting = packets+c.Packets, waiting+c.Waiting
	}
	if packets != whole.Packets || waiting != whole.Waiting {
		t.Errorf("in pieces: %d packets waited %g; at once: %+v", packets, waiting, whole)
	}
}

func benchmarkBursts(b *testing.B, next func() Burst) {
	b.ReportAllocs()
	for b.Loop() {
		next()
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "bursts/s")
}

// The target is 5 million bursts a second, and 100 times BenchmarkTargetAssembler.
func BenchmarkTargetGenerator(b *testing.B) {
	for p := Time; p <= Hybrid; p++ {
		for _, d := range []Design{report(p, 0.5, 3.95e-3, 25e3, 10e3), backbone(p)} {
			b.Run(fmt.Sprintf("%s/%.0f_packets", policyNames[p], evaluate(b, d).PacketsPerBurst), func(b *testing.B) {
				benchmarkBursts(b, generator(b, d))
			})
		}
	}
}

func BenchmarkTargetAssembler(b *testing.B) {
	benchmarkBursts(b, nextOf(assembler(b, backbone(Hybrid), Exponential, 0)))
}
