package fdl

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"optidim/models/internal/erlang"
	"optidim/models/internal/splitmix"
)

func simulator(t testing.TB, b Buffer, a Assumptions, seed uint64) *Simulator {
	t.Helper()
	s, err := NewSimulator(b, a, rand.NewPCG(seed, 7))
	if err != nil {
		t.Fatal(err)
	}
	s.Advance(s.WarmUp())
	return s
}

// estimate is a mean over 20 batches and its standard error.
type estimate struct{ mean, err float64 }

func simulate(s *Simulator, packets int) (loss, delay estimate) {
	var losses, delays [20]float64
	for i := range losses {
		c := s.Advance(packets / len(losses))
		losses[i], delays[i] = float64(c.Lost)/float64(c.Offered), c.Delay/float64(c.Offered-c.Lost)
	}
	of := func(xs []float64) estimate {
		mean, sd := stat.MeanStdDev(xs, nil)
		return estimate{mean, stat.StdErr(sd, float64(len(xs)))}
	}
	return of(losses[:]), of(delays[:])
}

// holds checks the 99.9% interval, and that it is narrow enough to mean something.
func (e estimate) holds(t *testing.T, what string, want float64) {
	t.Helper()
	if math.Abs(e.mean-want) > 3.9*e.err || e.err > 0.03*want {
		t.Errorf("%s: simulated %.5g ± %.2g, want %.5g", what, e.mean, e.err, want)
	}
}

func TestSimulatorHoldsTheExactValue(t *testing.T) {
	for _, l := range []Lengths{Exponential(), Fixed(), Trimodal()} {
		for _, b := range []Buffer{
			{Load: 0.7, Packet: 2e-6, Lines: 6, Granularity: 1e-6},
			{Load: 1.4, Packet: 1, Lines: 30, Granularity: 0.3},
			{Load: 0.5, Packet: 1, Delays: []float64{0.5, 1, 2, 4, 8}},
			{Load: 0.6, Packet: 1e-6, Slot: 1e-7, Lines: 5, Granularity: 3e-7},
			{Load: 0.8, Packet: 2.5, Slot: 1, Delays: []float64{1, 3, 7}},
			{Load: 0.9, Packet: 49, Slot: 1, Lines: 3, Granularity: 49},
		} {
			b.Lengths = l
			want := evaluate(t, b, Exact)
			loss, delay := simulate(simulator(t, b, Assumptions{}, 1), 400_000)
			loss.holds(t, "loss", want.Loss)
			delay.holds(t, "delay", want.MeanDelay)
		}
	}
}

func TestSimulatorWithoutLinesIsErlangB(t *testing.T) {
	b := even(0.8, 0, 1, Trimodal())
	b.Wavelengths = 12
	loss, _ := simulate(simulator(t, b, Assumptions{}, 2), 400_000)
	loss.holds(t, "loss", erlang.B(9.6, 12))
}

// Packets of one slot meet only within their slot, where they are binomial.
func TestSlottedWavelengthsBringBinomialBatches(t *testing.T) {
	a := newArrivals(Buffer{Load: 0.5, Packet: 1, Slot: 1, Wavelengths: 4}, nil, new(splitmix.Generator(1)))
	var slots, full, batch float64
	for range 400_000 {
		gap, _ := a.next()
		if slots += gap; gap > 0 {
			batch = 0
		}
		if batch++; batch == 4 {
			full++
		}
	}
	near(t, "packets a slot", 400_000/slots, 2, 0.01)
	near(t, "full slots", full/slots, 1.0/16, 0.03)
}

// A brute-force scheduler keeps every packet and tries every delay in turn.
func TestVoidFillingTakesTheShortestDelayThatFits(t *testing.T) {
	for _, b := range []Buffer{
		even(0.9, 4, 2.5, Exponential()),
		{Load: 0.9, Packet: 3, Slot: 1, Delays: []float64{4, 5, 12}},
	} {
		s, err := NewSimulator(b, Assumptions{VoidFilling: true}, rand.NewPCG(3, 3))
		if err != nil {
			t.Fatal(err)
		}
		var sent []interval
		for n := range 3000 {
			gap, length := s.arrivals.next()
			s.now += gap
			want := -1.0
			for _, d := range append([]float64{0}, b.LineDelays()...) {
				p, fits := interval{s.now + d, s.now + d + length}, true
				for _, q := range sent {
					fits = fits && (p.end <= q.start || q.end <= p.start)
				}
				if fits {
					want, sent = d, append(sent, p)
					break
				}
			}
			if got, ok := s.offer(length); ok != (want >= 0) || ok && got != want {
				t.Fatalf("packet %d got delay %g, accepted %v; want %g", n, got, ok, want)
			}
		}
	}
}

// No void is as long as a packet of one granularity, so there is nothing to fill.
func TestVoidFillingNeedsVoidsThatFit(t *testing.T) {
	b := even(0.8, 4, 1, Fixed())
	b.Wavelengths = 3
	plain, filling := simulator(t, b, Assumptions{}, 4), simulator(t, b, Assumptions{VoidFilling: true}, 4)
	if p, f := plain.Advance(50_000), filling.Advance(50_000); p != f || p.Lost == 0 {
		t.Errorf("without filling %+v, with %+v", p, f)
	}
}

func TestPoissonSourcesMergeIntoPoissonArrivals(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	source := func() (gap, length float64) { return r.ExpFloat64(), r.ExpFloat64() }
	b := Buffer{Load: 0.6, Packet: 3, Lines: 5, Granularity: 2}
	loss, _ := simulate(simulator(t, b, Assumptions{Sources: []Source{source, source, source, source, source}}, 5), 1_000_000)
	loss.holds(t, "loss", evaluate(t, b, Exact).Loss)
}

func TestSimulatorResumesWithoutAllocating(t *testing.T) {
	b := even(0.8, 8, 2, Trimodal())
	b.Wavelengths = 4
	whole, parts := simulator(t, b, Assumptions{VoidFilling: true}, 6), simulator(t, b, Assumptions{VoidFilling: true}, 6)
	if got, want := parts.Advance(30_000).Lost+parts.Advance(20_000).Lost, whole.Advance(50_000).Lost; got != want {
		t.Errorf("lost %d in two parts, %d in one", got, want)
	}
	if n := testing.AllocsPerRun(5, func() { whole.Advance(10_000) }); n > 0 {
		t.Errorf("%g allocations a run", n)
	}
}

func BenchmarkTargetSimulator(b *testing.B) {
	for _, c := range []struct {
		name        string
		lengths     Lengths
		wavelengths int
		filling     bool
	}{
		{"exponential", Exponential(), 1, false},
		{"trimodal", Trimodal(), 1, false},
		{"16 wavelengths", Exponential(), 16, false},
		{"void filling", Exponential(), 1, true},
	} {
		b.Run(c.name, func(b *testing.B) {
			buffer := even(0.7, 20, 0.5, c.lengths)
			buffer.Wavelengths = c.wavelengths
			s := simulator(b, buffer, Assumptions{VoidFilling: c.filling}, 1)
			b.ReportAllocs()
			for b.Loop() {
				s.Advance(100_000)
			}
			b.ReportMetric(float64(b.N)*0.1/b.Elapsed().Seconds(), "Mpackets/s")
		})
	}
}
