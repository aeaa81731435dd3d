package fdl

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

func evaluate(t testing.TB, b Buffer, m Method) Result {
	t.Helper()
	r, err := b.Evaluate(context.Background(), m)
	if err != nil {
		t.Fatalf("%+v: %v", b, err)
	}
	return r
}

func even(load float64, lines int, d float64, l Lengths) Buffer {
	return Buffer{Load: load, Packet: 1, Lengths: l, Lines: lines, Granularity: d}
}

func logUniform(r *rand.Rand, lo, hi float64) float64 { return lo * math.Pow(hi/lo, r.Float64()) }

func randomLengths(t *testing.T, r *rand.Rand, spread float64) Lengths {
	t.Helper()
	sizes, weights := make([]float64, 1+r.IntN(5)), make([]float64, 5)
	for k := range sizes {
		sizes[k], weights[k] = logUniform(r, 1, spread), logUniform(r, 1, spread)
	}
	l, err := NewLengths(sizes, weights[:len(sizes)])
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// The exact values can be recomputed with dimensioning/internal/reference.
// The others follow from the formulas that docs/models/fdl.md names.
func TestLossInExtendedPrecision(t *testing.T) {
	doubling := []float64{0.5, 1, 2, 4, 8}
	for _, c := range []struct {
		b    Buffer
		m    Method
		want float64
	}{
		{even(0.5, 0, 1, Exponential()), Exact, 1.0 / 3},
		{even(0.5, 0, 1, Exponential()), Heuristic, 0.428516377924},
		{even(0.5, 10, 2.5, Exponential()), Exact, 0.0976060560239},
		{even(0.5, 10, 2.5, Exponential()), Heuristic, 0.111077494919},
		{even(0.5, 10, 1, Exponential()), Callegati, 0.00805527127444},
		{even(0.2, 150, 1, Exponential()), Exact, 2.20222938516e-45},
		{even(0.2, 150, 1, Exponential()), Unquantized, 1.2268236918e-53},
		{even(1, 20, 0.2, Exponential()), Unquantized, 1.0 / 6},
		{even(0.4, 20, 1, Fixed()), Exact, 1.39405627038e-07},
		{even(0.3, 40, 0.8, Trimodal()), Exact, 1.87971224736e-09},
		{Buffer{Load: 0.5, Packet: 1, Delays: doubling}, Exact, 0.161258629665},
		{Buffer{Load: 0.5, Packet: 1, Delays: doubling, Lengths: Fixed()}, Exact, 0.134257600007},
		{Buffer{Load: 1, Packet: 5, Slot: 1, Lines: 10, Granularity: 1}, Heuristic, 0.210526315789},
		{Buffer{Load: 0.6, Packet: 10, Slot: 1, Lines: 8, Granularity: 5}, Exact, 0.0647512541252},
	} {
		near(t, "loss", evaluate(t, c.b, c.m).Loss, c.want, 1e-10)
	}
}

func TestExactAgreesWithDenseGTH(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 400 {
		b := even(logUniform(r, 0.01, 3), r.IntN(30), logUniform(r, 0.02, 3), randomLengths(t, r, 30))
		switch i % 3 {
		case 1: // on a cusp
			b.Granularity = b.Lengths.sizes[0] / float64(1+r.IntN(7))
		case 2:
			var a float64
			for range b.Lines {
				a += logUniform(r, 0.02, 3)
				b.Delays = append(b.Delays, a)
			}
		}
		loss, delay := denseContinuous(append([]float64{0}, b.LineDelays()...), b.Load).solve(b.Lengths.sizes, b.Lengths.shares)
		got := evaluate(t, b, Exact)
		near(t, "loss", got.Loss, loss, 1e-10)
		near(t, "delay", got.MeanDelay, delay, 1e-10)
	}
}

func TestSlottedAgreesWithDenseGTH(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for i := range 120 {
		b := Buffer{Load: logUniform(r, 0.05, 1.1), Packet: 1.2 + 3*r.Float64(), Slot: 1, Lines: r.IntN(8), Granularity: float64(1 + r.IntN(4))}
		if i%3 == 0 {
			for a := 1 + r.IntN(3); a < 15; a += 1 + r.IntN(5) {
				b.Delays = append(b.Delays, float64(a))
			}
		}
		var sizes, shares []float64
		if i%2 == 0 {
			b.Lengths = randomLengths(t, r, 10)
			for _, size := range b.Lengths.sizes {
				sizes = append(sizes, math.Ceil(size*b.Packet))
			}
			shares = b.Lengths.shares
		} else {
			for n := range 200 {
				sizes = append(sizes, float64(n+1))
				shares = append(shares, math.Pow(1-1/b.Packet, float64(n))/b.Packet)
			}
		}
		loss, delay := denseSlotted(append([]float64{0}, b.LineDelays()...), b.Load/b.Packet).solve(sizes, shares)
		got := evaluate(t, b, Exact)
		near(t, "loss", got.Loss, loss, 1e-9)
		near(t, "delay", got.MeanDelay, delay, 1e-9)
	}
}

// 300 ns over 100 ns is not 3 in floating point, and must not be padded to 4 slots.
func TestLengthOnASlotBoundaryIsNotPadded(t *testing.T) {
	for n := 1.0; n < 50; n++ {
		whole := Buffer{Load: 0.6, Packet: n, Slot: 1, Lines: 6, Granularity: 3, Lengths: Fixed()}
		scaled := Buffer{Load: 0.6, Packet: n * 1e-7, Slot: 1e-7, Lines: 6, Granularity: 3e-7, Lengths: Fixed()}
		near(t, "loss", evaluate(t, scaled, Exact).Loss, evaluate(t, whole, Exact).Loss, 1e-12)
		near(t, "padded load", scaled.PaddedLoad(), 0.6, 1e-12)
	}
}

func TestBarrerIsTheLimitOfFineGranularity(t *testing.T) {
	for _, load := range []float64{0.3, 1 - 1e-13, 1, 1 + 1e-13, 2} {
		b := even(load, MaxLines, 2.0/MaxLines, Exponential())
		exact, limit := evaluate(t, b, Exact), evaluate(t, b, Unquantized)
		near(t, "loss", exact.Loss, limit.Loss, 1e-3)
		near(t, "delay", exact.MeanDelay, limit.MeanDelay, 1e-3)
	}
}

func TestSlottedHeuristicIsEquation9(t *testing.T) {
	b := Buffer{Load: 0.6, Packet: 10, Slot: 1, Lines: 8, Granularity: 5}
	rho, _ := b.EquivalentLoad()
	want := (1 - rho) * rho / (math.Pow((1-rho/10)/0.9, 41) - rho*rho)
	near(t, "loss", evaluate(t, b, Heuristic).Loss, want, 1e-12)
}

func TestManyLinesApproachTheFloor(t *testing.T) {
	for _, l := range []Lengths{Exponential(), Fixed(), Trimodal()} {
		for _, b := range []Buffer{
			even(0.8, MaxLines, 2, l), even(1.5, MaxLines, 0.1, l), even(900, MaxLines, 3, l), even(0.3, MaxLines, 1, l),
			{Load: 0.9, Packet: 7, Slot: 1, Lines: MaxLines, Granularity: 5, Lengths: l},
		} {
			for _, m := range []Method{Exact, Unquantized} {
				floor, err := b.Floor(m)
				if err != nil {
					t.Fatal(err)
				}
				if loss := evaluate(t, b, m).Loss; floor > 0 || loss > 1e-100 {
					near(t, "floor", floor, loss, 1e-8)
				}
			}
		}
	}
}

// The chain's decay per line is constant far from its ends, so the logarithm of
// the loss stays linear in the lines long after the loss has left the floats.
func TestLogLossSurvivesUnderflow(t *testing.T) {
	at := func(n int) float64 { return evaluate(t, even(0.2, n, 0.7, Trimodal()), Exact).LogLoss }
	near(t, "log loss", at(9100), at(100)+90*(at(200)-at(100)), 1e-9)
}

// Nudging one delay takes the path for uneven delays, which must give the same answer.
func TestUnevenAgreesWithEquidistantAtExtremes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for i := range 300 {
		b := even(logUniform(r, 1e-6, MaxLoad), 2+r.IntN(200), logUniform(r, 1e-3, 1e3), Exponential())
		if i%2 == 0 {
			b.Lengths = randomLengths(t, r, 100)
		}
		want := evaluate(t, b, Exact)
		b.Delays = b.LineDelays()
		b.Delays[0] *= 1 + 1e-11
		got := evaluate(t, b, Exact)
		near(t, "log loss", got.LogLoss, want.LogLoss, 1e-7)
		near(t, "delay", got.MeanDelay, want.MeanDelay, 1e-7)
	}
}

func TestExtremeDesignsStayInRange(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for i := range 6000 {
		b := even(logUniform(r, MinLoad, MaxLoad), int(logUniform(r, 1, 400))-1, logUniform(r, 1/MaxRatio, MaxRatio), Exponential())
		if i%2 == 0 {
			b.Lengths = randomLengths(t, r, 1e12)
		}
		if i%3 == 0 {
			b.Slot = []float64{1, 0.5, logUniform(r, 1/MaxRatio, 1)}[r.IntN(3)]
			b.Granularity = math.Ceil(b.Granularity/b.Slot/2) * b.Slot
			b.Load = min(b.Load, 1/b.Slot)
		} else if i%5 == 0 {
			for a := b.Granularity; len(b.Delays) < b.Lines; a += logUniform(r, 1e-4, 1e6) {
				b.Delays = append(b.Delays, a)
			}
		}
		for m := Exact; m <= Unquantized; m++ {
			got, err := b.Evaluate(context.Background(), m)
			if e := (*Error)(nil); m != Exact && errors.As(err, &e) && e.Field == FieldMethod {
				continue
			}
			if err != nil || !(got.Loss >= 0 && got.Loss <= 1 && got.LogLoss <= 0 && got.MeanDelay >= 0 && got.MeanDelay <= b.MaxDelay()*(1+1e-9)) {
				t.Fatalf("method %d of %+v: %+v, %v", m, b, got, err)
			}
			if floor, err := b.Floor(m); err == nil && !(floor >= 0 && floor <= got.Loss*(1+1e-6)) {
				t.Fatalf("method %d of %+v: floor %g, loss %g", m, b, floor, got.Loss)
			}
		}
		if top, ok := b.MaxStableLoad(); ok && !(top > 0 && top <= 1) {
			t.Fatalf("%+v: maximum load %g", b, top)
		}
	}
}

func TestLossFallsWithLinesAndRisesWithLoad(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 1000 {
		b := even(logUniform(r, 0.05, 2), r.IntN(40), logUniform(r, 0.02, 5), randomLengths(t, r, 30))
		longer, busier := b, b
		longer.Lines++
		busier.Load *= 1.01
		loss := evaluate(t, b, Exact).Loss
		if evaluate(t, longer, Exact).Loss > loss*(1+1e-12) || evaluate(t, busier, Exact).Loss < loss {
			t.Fatalf("%+v is not monotone", b)
		}
	}
}

func TestBadDesignsNameTheField(t *testing.T) {
	for _, c := range []struct {
		edit func(*Buffer)
		m    Method
		want Field
	}{
		{func(b *Buffer) { b.Load = math.NaN() }, Exact, FieldLoad},
		{func(b *Buffer) { b.Packet = 0 }, Exact, FieldPacket},
		{func(b *Buffer) { b.Lines = MaxLines + 1 }, Exact, FieldLines},
		{func(b *Buffer) { b.Granularity = 0 }, Exact, FieldGranularity},
		{func(b *Buffer) { b.Slot = 0.3 }, Exact, FieldGranularity},
		{func(b *Buffer) { b.Slot = 2 }, Exact, FieldSlot},
		{func(b *Buffer) { b.Slot, b.Load = 0.5, 2.1 }, Exact, FieldLoad},
		{func(b *Buffer) { b.Delays = []float64{1, 1} }, Exact, FieldDelays},
		{func(b *Buffer) { b.Delays = []float64{1, 3} }, Heuristic, FieldMethod},
		{func(b *Buffer) { b.Granularity = 4 }, Callegati, FieldMethod},
		{func(b *Buffer) { b.Wavelengths = -1 }, Exact, FieldWavelengths},
	} {
		b := even(0.5, 5, 1, Exponential())
		c.edit(&b)
		_, err := b.Evaluate(context.Background(), c.m)
		if e := (*Error)(nil); !errors.As(err, &e) || e.Field != c.want {
			t.Errorf("%+v: error %v, want one about %s", b, err, c.want)
		}
	}
}

func TestLongChainsAreCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	b := even(0.5, MaxLines, 1e-4, Fixed())
	for _, delays := range [][]float64{nil, {1, 3}} {
		b.Delays = delays
		if _, err := b.Evaluate(ctx, Exact); !errors.Is(err, context.Canceled) {
			t.Errorf("error %v, want cancellation", err)
		}
	}
}

func BenchmarkTargetExactLoss(b *testing.B) {
	for _, c := range []struct {
		name   string
		buffer Buffer
	}{
		{"200 lines", even(0.8, 200, 0.25, Exponential())},
		{"200 lines trimodal", even(0.8, 200, 0.25, Trimodal())},
		{"2000 lines", even(0.8, 2000, 0.25, Exponential())},
		{"2000 lines trimodal", even(0.8, 2000, 0.25, Trimodal())},
		{"2000 lines within one packet", even(0.8, 2000, 1e-4, Trimodal())},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				evaluate(b, c.buffer, Exact)
			}
		})
	}
}
