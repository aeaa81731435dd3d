package router

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func evaluate(t *testing.T, o Output, lines int) Result {
	t.Helper()
	r, err := o.Evaluate(t.Context(), lines)
	if err != nil {
		t.Fatalf("%+v at %d lines: %v", o, lines, err)
	}
	return r
}

// Two ports on one wavelength make a birth-and-death chain with the ratio
// x = p²/(1 − p)², which loses a packet when two arrive at a full buffer.
func TestTwoPortsMatchTheClosedForm(t *testing.T) {
	for _, load := range []float64{0.01, 0.5, 0.99, 1} {
		for _, lines := range []int{0, 1, 20, 160, 10000} {
			p := load / 2
			x := p * p / (1 - p) / (1 - p)
			full := 1 / float64(lines+1)
			if load < 1 {
				full = math.Pow(x, float64(lines)) * (1 - x) / (1 - math.Pow(x, float64(lines+1)))
			}
			if got, want := evaluate(t, uniform(2, 1, load, 0), lines).Loss, full*p*p/load; !near(got, want, 1e-9) {
				t.Errorf("load %g, %d lines: loss %g, want %g", load, lines, got, want)
			}
		}
	}
}

func TestBurstinessOfIndependentSlotsIsUncorrelated(t *testing.T) {
	for _, n := range []int{1, 4, 32} {
		checkResult(t, evaluate(t, uniform(8, n, 0.7, 1/(1-0.7/8)), 5), evaluate(t, uniform(8, n, 0.7, 0), 5), 1e-9, n)
	}
}

func TestNoConversionIsOneWavelength(t *testing.T) {
	s := Switch{Ports: 8, Wavelengths: 16, Load: []float64{0.6}, Burstiness: []float64{3}, NoConversion: true}
	checkResult(t, evaluate(t, s.Output(0), 9), evaluate(t, uniform(8, 1, 0.6, 3), 9), 1e-12, s)
}

// These are too large for the dense chain, so the methods check each other.
func TestMethodsAgreeOnLargeDesigns(t *testing.T) {
	for _, c := range []struct {
		o     Output
		lines int
	}{{uniform(16, 16, 0.8, 4), 6}, {uniform(32, 8, 0.3, 2), 30}, {uniform(16, 8, 1, 16), 40}, {uniform(3, 12, 0.9, 1), 4}} {
		checkResult(t, evaluateBy(t, bySweeps, c.o, c.lines), evaluateBy(t, byLevels, c.o, c.lines), 1e-9, c)
	}
}

// A truncation that assumes a tiny loss keeps every phase.
func TestDroppedPhasesDoNotShowAtVeryLowLoss(t *testing.T) {
	o, lines := uniform(64, 2, 0.3, 1.5), 90
	sv := newSolver(o)
	if kept := newTruncation(sv.queue, lines).highestPhase(); kept > 80 {
		t.Fatalf("%d phases of 128 are kept: too many to test anything", kept)
	}
	var want Result
	err := sv.solve(t.Context(), []int{lines}, truncation{sv.queue, lines, tiny}, binning{}, func(all tally) bool {
		want = sv.queue.result(all)
		return true
	})
	if err != nil || want.Loss > 1e-50 {
		t.Fatalf("%+v, %v", want, err)
	}
	for _, m := range []method{byLevels, bySweeps} {
		checkResult(t, evaluateBy(t, m, o, lines), want, 1e-9, m)
	}
}

func TestCurveAndItsGeometricTailMatchSingleSolves(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 3))
	tails := 0
	for range 60 {
		s := randomSwitch(rng, 5, 3)
		o, depths := s.Output(0), []int{0, 1, 1, 7, 40, 41, 300, 900}
		sv := newSolver(o)
		var got []Result
		if err := sv.curve(t.Context(), depths, func(r Result) { got = append(got, r) }); err != nil || len(got) != len(depths) {
			t.Fatalf("%+v: %d points, %v", s, len(got), err)
		}
		for i, lines := range depths {
			checkResult(t, got[i], evaluateBy(t, byLevels, o, lines), 2e-9, s)
		}
		if sv.tail.geometric != nil && sv.tail.geometric.Loss > 0 {
			tails++
		}
	}
	if tails < 10 {
		t.Errorf("only %d curves used the tail", tails)
	}
}

func TestFewestLinesMeetsTheTargetAndOneFewerDoesNot(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 80 {
		s, target := randomSwitch(rng, 6, 10), math.Pow(10, -1-30*rng.Float64()*rng.Float64())
		o := s.Output(0)
		if math.Abs(o.Load()-1) < 0.1 {
			continue
		}
		d, err := o.FewestLines(t.Context(), target)
		if o.Floor() >= target && errors.Is(err, ErrOverloaded) {
			continue
		}
		if err != nil || d.Loss > target {
			t.Fatalf("%+v for %g: %+v, %v", s, target, d, err)
		}
		checkResult(t, d.Result, evaluate(t, o, d.Lines), 2e-9, s)
		if d.Lines > 0 && (d.Cheaper <= target || !near(d.Cheaper, evaluate(t, o, d.Lines-1).Loss, 2e-9)) {
			t.Errorf("%+v for %g: %+v", s, target, d)
		}
	}
}

// At light load the loss falls many times faster than its asymptote at first.
func TestFewestLinesWhereTheEstimateIsPoor(t *testing.T) {
	for _, o := range []Output{uniform(16, 16, 0.2, 200), uniform(16, 3, 1e-3, 1e4)} {
		target := o.Estimate(0) / 1000
		d, err := o.FewestLines(t.Context(), target)
		if err != nil || d.Loss > target || d.Cheaper <= target {
			t.Errorf("%+v: %+v, %v", o, d, err)
		}
	}
}

func TestFullLoadHasNoFloorButNeedsLinesInProportion(t *testing.T) {
	o := uniform(4, 2, 1, 3)
	if ratio := evaluate(t, o, 1000).Loss / evaluate(t, o, 10000).Loss; o.Floor() != 0 || !near(ratio, 10, 0.01) {
		t.Errorf("floor %g; ten times the lines divide the loss by %g", o.Floor(), ratio)
	}
	_, err := o.FewestLines(t.Context(), 1e-10)
	tooDeep, ok := errors.AsType[TooDeepError](err)
	if want := evaluate(t, o, 10000).Loss * 1e14; !ok || !near(tooDeep.Estimate, want, 0.01) {
		t.Errorf("got %v, want about %g lines", err, want)
	}
}

func TestOverloadFallsToItsFloor(t *testing.T) {
	for _, n := range []int{1, 8, 512} {
		s := Switch{Ports: 2, Wavelengths: n, Load: []float64{1}, Burstiness: []float64{20}, Routing: [][]float64{{0.9, 0.1}, {0.9, 0.1}}}
		o := s.Output(0)
		r := evaluate(t, o, MaxLines)
		if !near(o.Floor(), 1-1/1.8, 1e-12) || !near(r.Loss, o.Floor(), 1e-9) || !near(r.MeanDelay, MaxLines, 1e-4) {
			t.Errorf("%d wavelengths: %+v, floor %g", n, r, o.Floor())
		}
	}
}

// With β = 1 and R_LH = 1 each source sends in every second slot, so a and
// M − a packets alternate, with a binomial. Three such sources on one wavelength
// offer 3 packets in two slots, of which one line lets 2 through in any case.
func TestAlternatingSources(t *testing.T) {
	checkResult(t, evaluate(t, uniform(2, 1, 1, 1), 3), Result{Lines: 3, MeanDelay: 0.25}, 1e-12, "two sources")
	row := []float64{1, 0, 0}
	s := Switch{Ports: 3, Wavelengths: 1, Load: []float64{0.5}, Burstiness: []float64{1}, Routing: [][]float64{row, row, row}}
	if got := evaluate(t, s.Output(0), 1).Loss; !near(got, 1.0/3, 1e-9) {
		t.Errorf("three sources lose %g, want 1/3", got)
	}
	checkResult(t, evaluate(t, s.Output(1), 4), Result{Lines: 4}, 0, "an output with no traffic")
}

func TestIdenticalOutputsAreOneKind(t *testing.T) {
	s := Switch{Ports: 3, Wavelengths: 2, Load: []float64{0.5}, Routing: [][]float64{{0.5, 0.2, 0.3}, {0.5, 0.3, 0.2}, {0.8, 0.1, 0.1}}}
	if kinds, kindOf := s.Outputs(); len(kinds) != 2 || kindOf[0] != 0 || kindOf[1] != 1 || kindOf[2] != 1 {
		t.Errorf("%d kinds: %v", len(kinds), kindOf)
	}
}

func TestTheStatedSizesAreAccepted(t *testing.T) {
	for _, c := range []struct {
		o     Output
		lines int
	}{{uniform(128, 4, 0.8, 4), 20}, {uniform(16, 128, 0.8, 4), 1}, {uniform(16, 1, 0.99, 16), 10000}} {
		if r := evaluate(t, c.o, c.lines); !(r.Loss > 0 && r.Loss < c.o.Estimate(0)) {
			t.Errorf("%+v: %+v", c, r)
		}
	}
}

func TestPastTheWorkLimitACurveKeepsItsShallowPoints(t *testing.T) {
	var got []int
	err := uniform(16, 64, 1, 4).Curve(t.Context(), []int{0, 1, 10000}, func(r Result) { got = append(got, r.Lines) })
	if !errors.Is(err, ErrTooLarge) || len(got) != 2 {
		t.Errorf("delivered %v, then %v", got, err)
	}
}

func TestCancellingStopsACurve(t *testing.T) {
	for _, o := range []Output{uniform(16, 4, 1, 0), uniform(16, 2, 1, 4), uniform(16, 32, 0.9, 4)} {
		ctx, cancel := context.WithCancel(t.Context())
		depths := []int{1}
		for lines := range 70 {
			depths = append(depths, 2+lines)
		}
		if err := o.Curve(ctx, depths, func(Result) { cancel() }); !errors.Is(err, context.Canceled) {
			t.Errorf("%+v: %v", o, err)
		}
		cancel()
	}
}

func pick[T any](rng *rand.Rand, values ...T) T { return values[rng.IntN(len(values))] }

func TestExtremeDesignsGiveAResultInRangeOrARefusal(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 5))
	for range 400 {
		s := Switch{Ports: pick(rng, 1, 2, 3, 16, MaxPorts), Wavelengths: pick(rng, 1, 2, 3, 8, 64, MaxWavelengths)}
		values := 1
		if s.Ports <= 16 && rng.IntN(3) == 0 {
			s.Routing, values = randomRouting(rng, s.Ports), s.Ports
		}
		for range values {
			s.Load = append(s.Load, pick(rng, 0, 1e-300, 1e-100, 1e-9, 0.1, 0.5, 2.0/3, 0.999, 1-1e-10, 1))
			s.Burstiness = append(s.Burstiness, pick(rng, 1, 1+1e-9, 2, 100, MaxBurstiness))
		}
		if rng.IntN(5) == 0 || s.Validate() != nil {
			s.Burstiness = nil
		}
		o, lines := s.Output(0), pick(rng, 1, 2, 30, MaxLines)
		o.workLimit = 2e7
		r, err := o.Evaluate(t.Context(), lines)
		inRange := r.Loss >= o.Floor()*(1-1e-8)-1e-15 && r.Loss <= o.Estimate(0)*(1+1e-8) && r.MeanDelay >= 0 && r.MeanDelay <= float64(lines)*(1+1e-9)
		if !errors.Is(err, ErrTooLarge) && (err != nil || !inRange) {
			t.Errorf("%+v at %d lines: %+v, %v", s, lines, r, err)
		}
	}
}

func TestValidateNamesTheField(t *testing.T) {
	one := []float64{1}
	for want, s := range map[string]Switch{
		"ports":                          {Wavelengths: 1, Load: one},
		"wavelengths":                    {Ports: 2, Load: one},
		"load needs one value":           {Ports: 3, Wavelengths: 1, Load: []float64{1, 1}},
		"load must":                      {Ports: 2, Wavelengths: 1, Load: []float64{math.NaN()}},
		"burstiness must be from":        {Ports: 2, Wavelengths: 1, Load: one, Burstiness: []float64{0.5}},
		"burstiness must be at least 9 ": {Ports: 1, Wavelengths: 1, Load: []float64{0.9}, Burstiness: []float64{4}},
		"routing row 2":                  {Ports: 2, Wavelengths: 1, Load: one, Routing: [][]float64{{1, 0}, {0.5, 0.3}}},
	} {
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
