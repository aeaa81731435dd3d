package fdl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"optidim/models/internal/gth"
	"optidim/models/internal/twostage"
	"optidim/models/pool"
)

func burstyArrivals(tb testing.TB, fit func(float64) (pool.Arrivals, error), scv, persistence float64) pool.Arrivals {
	tb.Helper()
	a, err := fit(scv)
	if err == nil {
		a, err = a.WithPersistence(persistence)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return a
}

func exactly(tb testing.TB, b Buffer) Result {
	tb.Helper()
	r, err := b.Evaluate(tb.Context(), Exact)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// denseBursty solves the chain of (delay, stage) from its definition, with a matrix
// exponential for the time above the longest delay. The mean packet is 1.
func denseBursty(b Buffer, sizes, shares []float64) (loss, delay float64) {
	p, a := twostage.At(b.Arrivals, b.Load), slices.Insert(b.LineDelays(), 0, 0)
	next, tau, n := p.Transition(), b.MaxDelay(), 2*len(a)
	// The third state counts the arrivals.
	q := mat.NewDense(3, 3, []float64{
		-p.Rate[0] * next[0][1], p.Rate[0] * next[0][1], p.Rate[0],
		p.Rate[1] * next[1][0], -p.Rate[1] * next[1][0], p.Rate[1],
		0, 0, 0,
	})
	chain, lost := make([]float64, n*n), make([]float64, n)
	for from := range n {
		for k, size := range sizes {
			horizon := a[from/2] + size
			var above mat.Dense
			above.Scale(max(horizon-tau, 0), q)
			above.Exp(mat.DenseCopyOf(&above))
			lost[from] += shares[k] * above.At(from%2, 2)
			horizon = min(horizon, tau)
			for s, theta := range p.Rate {
				for to := range n {
					j := to / 2
					chance := math.Exp(-theta * max(horizon-a[j], 0))
					if j > 0 {
						chance *= -math.Expm1(-theta * (max(horizon-a[j-1], 0) - max(horizon-a[j], 0)))
					}
					chain[from*n+to] += shares[k] * above.At(from%2, s) * chance * next[s][to%2]
				}
			}
		}
	}
	pi := make([]float64, n)
	gth.Solve(pi, chain)
	for state, share := range pi {
		delay += share * a[state/2]
	}
	l := floats.Dot(pi, lost)
	return l / (1 + l), delay
}

func randomBursty(tb testing.TB, rng *rand.Rand) Buffer {
	fit := []func(float64) (pool.Arrivals, error){pool.BalancedFit, pool.GammaFit}[rng.IntN(2)]
	persistence := float64(rng.IntN(3)) / 2 * (1 - math.Exp(-6*rng.Float64()))
	table, _ := NewLengths([]float64{rng.Float64(), rng.Float64(), 2, 5 * rng.Float64()}, []float64{1, rng.Float64(), rng.Float64(), 0.1})
	return Buffer{
		Load: math.Exp(rng.NormFloat64() - 1), Packet: 1, Lines: rng.IntN(30), Granularity: math.Exp(rng.NormFloat64() - 0.5),
		Lengths:  []Lengths{Fixed(), Trimodal(), table, Exponential()}[rng.IntN(4)],
		Arrivals: burstyArrivals(tb, fit, 1+math.Exp(2*rng.NormFloat64()), persistence),
	}
}

func TestBurstyChainAgreesWithDenseElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	rarest := 1.0
	for i := range 200 {
		b := randomBursty(t, rng)
		if b.Lengths.IsExponential() {
			b.Lengths, b.Granularity = Fixed(), 1/float64(1+rng.IntN(4)) // a length that ends on a delay
		}
		if i%8 == 0 {
			b.Load /= 1e5
		}
		for j, a := 0, 0.0; i%2 == 1 && j < b.Lines; j++ {
			a += b.Granularity * rng.ExpFloat64()
			b.Delays = append(b.Delays, a)
		}
		got := exactly(t, b)
		loss, delay := denseBursty(b, b.Lengths.sizes, b.Lengths.shares)
		if loss < 1e-200 {
			continue
		}
		if rarest = min(rarest, loss); !scalar.EqualWithinRel(got.Loss, loss, 1e-9) || !scalar.EqualWithinRel(got.MeanDelay, delay, 1e-9) {
			t.Errorf("%+v: got %+v, want a loss of %g and a delay of %g", b, got, loss, delay)
		}
	}
	if rarest > 1e-100 {
		t.Errorf("the rarest loss tried was %g", rarest)
	}
}

// The values are of the full chain; dimensioning/internal/reference recomputes them.
// There, 16 wavelengths without lines are a fully shared pool.
func TestBurstyReferenceValues(t *testing.T) {
	for want, b := range map[float64]Buffer{
		4.49252557965e-07: {Load: 0.3, Lines: 60, Granularity: 0.5, Arrivals: burstyArrivals(t, pool.BalancedFit, 4, 0)},
		4.10190896978e-06: {Load: 0.3, Lines: 60, Granularity: 0.5, Arrivals: burstyArrivals(t, pool.BalancedFit, 4, 0.8)},
		1.09303786537e-07: {Load: 0.3, Lines: 60, Granularity: 0.5, Lengths: Trimodal(), Arrivals: burstyArrivals(t, pool.BalancedFit, 2, 0.5)},
		0.241270255594:    {Load: 0.5, Lines: 12, Granularity: 1, Lengths: Fixed(), Arrivals: burstyArrivals(t, pool.BalancedFit, 9, 0.99)},
		2.28417958121e-41: {Load: 0.1, Lines: 140, Granularity: 0.8, Arrivals: burstyArrivals(t, pool.BalancedFit, 1.5, 0.3)},
		0.0172202883523:   {Load: 0.5, Lines: 10, Granularity: 1, Arrivals: burstyArrivals(t, pool.BalancedFit, 1, 0.7)},
		0.00838897079708:  {Load: 0.4, Lines: 30, Granularity: 0.6, Arrivals: burstyArrivals(t, pool.GammaFit, 4, 0)},
		0.00286566719316:  {Load: 5.0 / 16, Wavelengths: 16, Granularity: 1, Arrivals: burstyArrivals(t, pool.BalancedFit, 4, 0.5)},
	} {
		b.Packet = 1
		if got := exactly(t, b).Loss; !scalar.EqualWithinRel(got, want, 1e-9) {
			t.Errorf("%+v: the loss is %g, want %g", b, got, want)
		}
	}
}

// Stages that hardly differ must give the Poisson chain, which shares no step with theirs.
func TestBurstyChainMeetsThePoissonOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range 300 {
		b := randomBursty(t, rng)
		b.Load, b.Granularity, b.Lines = math.Exp(3*rng.NormFloat64()-4), math.Exp(2*rng.NormFloat64()), rng.IntN(300)
		b.Load = min(max(b.Load, MinLoad), 10)
		for j, a := 0, 0.0; i%2 == 1 && j < b.Lines; j++ {
			a += b.Granularity * (0.1 + rng.ExpFloat64())
			b.Delays = append(b.Delays, a)
		}
		b.Arrivals = pool.Arrivals{}
		want := exactly(t, b)
		b.Arrivals = burstyArrivals(t, pool.BalancedFit, 1+1e-15, 0.5)
		got := exactly(t, b)
		if want.Loss > 0 && math.Abs(got.LogLoss-want.LogLoss) > 1e-7 || !scalar.EqualWithinRel(got.MeanDelay, want.MeanDelay, 1e-7) {
			t.Errorf("%+v: got %+v, want %+v", b, got, want)
		}
	}
}

func TestBurstyFloorIsTheLimitOfManyLines(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	settled := 0
	for i := range 400 {
		b := randomBursty(t, rng)
		top, _ := b.MaxStableLoad()
		b.Load = top * (1 + math.Exp(2*rng.NormFloat64()-1))
		if i%4 == 0 {
			b.Arrivals = burstyArrivals(t, pool.GammaFit, 1+math.Pow(10, 18*rng.Float64()-12), pool.MaxPersistence*float64(i%8)/4)
		}
		b.Load = min(b.Load, MaxLoad)
		floor, err := b.Floor(Exact)
		deep, _ := b.EvaluateLines(t.Context(), []int{1500, 3000})
		if equivalent, _ := b.EquivalentLoad(); err != nil || equivalent > 1 != (floor > 0) || !(floor <= deep[1].Loss*(1+1e-6)) {
			t.Errorf("%+v: the floor is %g, %v, and 3000 lines lose %g", b, floor, err, deep[1].Loss)
		}
		if deep[0].Loss < deep[1].Loss*(1+1e-10) {
			if settled++; !scalar.EqualWithinRel(floor, deep[1].Loss, 1e-6) {
				t.Errorf("%+v: the floor is %g, but many lines lose %g", b, floor, deep[1].Loss)
			}
		}
	}
	if settled < 200 {
		t.Errorf("only %d buffers reached their floor", settled)
	}
}

// Just past the maximum load the floor grows in proportion to the excess, and just under it the loss falls without end.
func TestBurstyMaximumLoadIsWhereTheFloorBegins(t *testing.T) {
	for _, lengths := range []Lengths{Exponential(), Trimodal(), Fixed()} {
		b := Buffer{Packet: 1, Load: 1, Granularity: 0.7, Lengths: lengths, Arrivals: burstyArrivals(t, pool.BalancedFit, 4, 0.8)}
		top, _ := b.MaxStableLoad()
		floorAt := func(excess float64) float64 {
			b.Load = top * (1 + excess)
			floor, _ := b.Floor(Exact)
			return floor
		}
		if ratio := floorAt(1e-5) / floorAt(1e-9); !scalar.EqualWithinRel(ratio, 1e4, 1e-3) {
			t.Errorf("the floors are in the ratio %g", ratio)
		}
		b.Lines = MaxLines
		if floor, loss := floorAt(-0.02), exactly(t, b).Loss; floor != 0 || loss > 1e-7 {
			t.Errorf("under the maximum load the floor is %g and the loss %g", floor, loss)
		}
	}
}

func TestBurstyChainLiesInTheSimulatedInterval(t *testing.T) {
	const replications, student = 20, 3.883 // a 99.9% interval
	arrivals := burstyArrivals(t, pool.BalancedFit, 4, 0.8)
	for _, b := range []Buffer{
		{Load: 0.5, Lines: 10, Granularity: 0.6},
		{Load: 0.4, Delays: []float64{0.3, 1, 1.5, 4}},
		{Load: 0.6, Lines: 12, Granularity: 0.5, Lengths: Trimodal()},
		{Load: 0.5, Wavelengths: 8, Granularity: 1},
	} {
		b.Packet, b.Arrivals = 1, arrivals
		var losses []float64
		for seed := range uint64(replications) {
			s, err := NewSimulator(b, Assumptions{}, rand.NewPCG(seed, 7))
			if err != nil {
				t.Fatal(err)
			}
			s.Advance(s.WarmUp())
			c := s.Advance(100_000)
			losses = append(losses, float64(c.Lost)/float64(c.Offered))
		}
		mean, sd := stat.MeanStdDev(losses, nil)
		if half, want := student*sd/math.Sqrt(replications), exactly(t, b).Loss; !(math.Abs(mean-want) <= half && half < 0.05*want) {
			t.Errorf("%+v: simulated %g ± %g, solved %g", b, mean, half, want)
		}
	}
}

func TestBurstyExtremesGiveALoss(t *testing.T) {
	for _, lengths := range []Lengths{Exponential(), Fixed(), Trimodal()} {
		for _, arrivals := range []pool.Arrivals{
			burstyArrivals(t, pool.BalancedFit, pool.MaxSCV, pool.MaxPersistence), burstyArrivals(t, pool.GammaFit, pool.MaxSCV, 0),
			burstyArrivals(t, pool.GammaFit, 1+1e-15, pool.MaxPersistence), burstyArrivals(t, pool.BalancedFit, 1+1e-15, 0),
		} {
			for _, load := range []float64{MinLoad, 0.5, 1.5, MaxLoad} {
				for _, granularity := range []float64{1 / MaxRatio, 1e-3, 1, 1e3, MaxRatio} {
					b := Buffer{Load: load, Packet: 1, Lines: 100, Granularity: granularity, Lengths: lengths, Arrivals: arrivals}
					r := exactly(t, b)
					floor, _ := b.Floor(Exact)
					if !(r.Loss <= 1 && r.MeanDelay <= b.MaxDelay()*(1+1e-9) && floor <= r.Loss*(1+1e-6) && floor >= (1-1/load)*(1-1e-6) && floor >= 0) {
						t.Errorf("%+v: %+v, with a floor of %g", b, r, floor)
					}
				}
			}
		}
	}
}
