package link

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func newSimulator(tb testing.TB, l Link, periods Periods, seed uint64) *Simulator {
	tb.Helper()
	s, err := NewSimulator(l, periods, rand.NewPCG(seed, 7))
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// replicate returns the simulated result and the half-widths of its 99.9% intervals.
func replicate(t *testing.T, l Link, periods Periods) (mean, halfWidth Result) {
	const replications, student = 20, 3.883
	var loss, carried []float64
	for seed := range uint64(replications) {
		s := newSimulator(t, l, periods, seed)
		s.Advance(s.WarmUp())
		c := s.Advance(30_000)
		loss, carried = append(loss, c.Lost/c.Offered), append(carried, c.Busy/c.Time)
	}
	scale := student / math.Sqrt(replications)
	return Result{stat.Mean(loss, nil), stat.Mean(carried, nil)},
		Result{scale * stat.StdDev(loss, nil), scale * stat.StdDev(carried, nil)}
}

func checkInside(t *testing.T, l Link, periods Periods) {
	t.Helper()
	want := evaluate(t, l)
	got, half := replicate(t, l, periods)
	if !(math.Abs(got.Loss-want.Loss) <= half.Loss && math.Abs(got.Carried-want.Carried) <= half.Carried && half.Loss < 0.2*want.Loss) {
		t.Errorf("%+v, periods %d: simulated %+v ± %+v, solved %+v", l, periods, got, half, want)
	}
}

func TestSolversLieInTheSimulatedInterval(t *testing.T) {
	for m := JET; m <= Erlang; m++ {
		checkInside(t, Link{m, 6, 3, 3}, Exponential)
		checkInside(t, Link{m, 33, 28, 30}, Exponential)
	}
}

// Segmentation, Engset and Erlang depend on the periods through their means alone.
func TestInsensitiveMethodsHoldForOtherPeriods(t *testing.T) {
	for _, periods := range []Periods{Fixed, Gaussian, Pareto} {
		for _, m := range []Method{Segmentation, Engset, Erlang} {
			if m != Engset || periods != Fixed { // Engset's result needs periods with a density
				checkInside(t, Link{m, 12, 5, 6}, periods)
			}
		}
	}
}

// The paper's figure 3 finds Gaussian periods close to exponential ones. Here a
// schedule of every burst, sorted and served first-fit, is the independent method.
func TestZukermanFigure3(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 1))
	for _, rho := range []float64{0.2, 1, 2} {
		var bursts [][2]float64
		for range 6 {
			for start := rng.Float64() * (1 + 1/rho); start < 40_000*(1+1/rho); {
				end := start + 1 + 0.04*rng.NormFloat64()
				bursts = append(bursts, [2]float64{start, end})
				start = end + (1+0.04*rng.NormFloat64())/rho
			}
		}
		slices.SortFunc(bursts, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
		freeAt, want := make([]float64, 3), 0.0
		for _, b := range bursts {
			if i := floats.MinIdx(freeAt); freeAt[i] <= b[0] {
				freeAt[i] = b[1]
			} else {
				want += 1 / float64(len(bursts))
			}
		}

		l := Link{JET, 6, 6 * rho / (1 + rho), 3}
		got, half := replicate(t, l, Gaussian)
		if math.Abs(got.Loss-want) > 2*half.Loss { // the schedule is the shorter run
			t.Errorf("λ/μ = %g: loss %g ± %g, the schedule loses %g", rho, got.Loss, half.Loss, want)
		}
		if chain := evaluate(t, l).Loss; math.Abs(got.Loss/chain-1) > 0.2 {
			t.Errorf("λ/μ = %g: Gaussian periods lose %g, the chain %g", rho, got.Loss, chain)
		}
	}
}

// Two periodic sources overlap for a share 2ρ̂ of their phases, and then one of them loses every burst.
func TestFixedPeriodsAverageOverPhases(t *testing.T) {
	const load = 0.2
	got, half := replicate(t, Link{JET, 2, 2 * load, 1}, Fixed)
	if math.Abs(got.Loss-load) > half.Loss || half.Loss > 0.02 {
		t.Errorf("loss %g ± %g, want %g", got.Loss, half.Loss, load)
	}
}

func TestAdvanceResumesWithoutAllocating(t *testing.T) {
	for periods := Exponential; periods <= Pareto; periods++ {
		l := Link{JET, 6, 3, 3}
		whole, parts := newSimulator(t, l, periods, 1), newSimulator(t, l, periods, 1)
		if a, b := whole.Advance(20_000).Lost, parts.Advance(7000).Lost+parts.Advance(13_000).Lost; a != b {
			t.Errorf("periods %d: %g lost in one stretch, %g in two", periods, a, b)
		}
		if n := testing.AllocsPerRun(3, func() { whole.Advance(10_000) }); n > 0 {
			t.Errorf("periods %d: %g allocations", periods, n)
		}
	}
}

func BenchmarkSimulatedBurst(b *testing.B) {
	s := newSimulator(b, Link{JET, 128, 25, 32}, Exponential, 1)
	b.ReportAllocs()
	b.ResetTimer()
	s.Advance(b.N)
}
