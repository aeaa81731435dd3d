package router

import (
	"errors"
	"flag"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

var extremes = flag.Int("extremes", 6, "the designs in TestExtremeUnlikeSourcesAreOnTheSafeSide")

// denseUnlike follows every source of output 0 on its own: a phase has a bit for each.
func denseUnlike(s Switch, lines int) (Result, []float64) {
	n := s.servers()
	step := newMatrix(1<<(s.Ports*n), 1<<(s.Ports*n))
	for from, row := range step {
		for to := range row {
			row[to] = 1
			for i := range s.Ports * n {
				p, beta := s.load(i/n)*s.share(i/n, 0), s.burstiness(i/n)
				rise := p / beta / (1 - p)
				row[to] *= [2][2]float64{{1 - rise, rise}, {1 / beta, 1 - 1/beta}}[from>>i&1][to>>i&1]
			}
		}
	}
	return denseQueue(step, func(phase int) int { return bits.OnesCount(uint(phase)) }, n, lines)
}

func TestUnlikeSourcesAgreeWithADenseChainOfEverySource(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 1))
	for range 40 {
		shape := pick(rng, [2]int{2, 2}, [2]int{2, 3}, [2]int{3, 1}, [2]int{3, 2}, [2]int{5, 1})
		s, lines := unlikeSwitch(rng, shape[0], shape[1]), 1+rng.IntN(3)
		floats.Scale(pick(rng, 1, 1, 1e-3), s.Load)
		o := s.Output(0).Unaggregated()
		want, law := denseUnlike(s, lines)
		for _, m := range []method{byLevels, bySweeps} {
			checkResult(t, evaluateBy(t, m, o, lines), want, 1e-9, []any{s, m})
		}
		bins, err := o.Occupancy(t.Context(), lines)
		if err != nil || !slices.EqualFunc(bins, law, func(b Bin, p float64) bool { return near(b.Probability, p, 1e-8) }) {
			t.Errorf("%+v: occupancy %v, want %v; %v", s, bins, law, err)
		}
	}
}

var slowInput = Switch{
	Ports: 3, Wavelengths: 2, Load: []float64{0.65}, Burstiness: []float64{2, 2, 32},
	Routing: [][]float64{{0.2, 0.3, 0.5}, {0.3, 0.2, 0.5}, {0.3, 0.3, 0.4}},
}

func TestTheTailOfUnlikeSourcesMatchesASolveAtFullDepth(t *testing.T) {
	o := slowInput.Output(2).Unaggregated()
	sv := newSolver(o)
	var got Result
	if err := sv.curve(t.Context(), []int{5000}, func(r Result) { got = r }); err != nil || sv.tail.geometric == nil {
		t.Fatalf("no tail was found: %v", err)
	}
	checkResult(t, got, evaluateBy(t, byLevels, o, 5000), 1e-8, o)
}

func TestInputsThatDifferByRoundingAreOneKind(t *testing.T) {
	s := uniformSwitch(16, 4, 0.8, 4)
	want := evaluate(t, s.Output(0), 30)
	s.Routing = newMatrix(16, 16)
	for i, row := range s.Routing {
		floats.AddConst(1.0/16, row)
		row[0] += 1e-15 * float64(i)
	}
	if got := evaluate(t, s.Output(0).Unaggregated(), 30); got.Approximate || !near(got.Loss, want.Loss, 1e-9) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// approximate returns the results of an output at some depths, without its product chain.
func approximate(t *testing.T, o Output, depths ...int) (results []Result, err error) {
	t.Helper()
	return results, approximating(o).curve(t.Context(), depths, func(r Result) { results = append(results, r) })
}

func TestAnApproximationFollowsTheExactChainAtAnyLoad(t *testing.T) {
	s := slowInput
	s.Burstiness = []float64{3, 8, 30}
	for _, load := range []float64{0.3, 0.9, 0.9999, 1, 1.0001, 1.1} {
		s.Load = []float64{load / 1.4}
		o, depths := s.Output(2).Unaggregated(), []int{1, 5, 17, 50, 333, 3000}
		results, err := approximate(t, o, depths...)
		if err != nil {
			t.Fatal(err)
		}
		for _, got := range results {
			want := evaluate(t, o, got.Lines)
			above, exact := got.Loss-o.Floor(), want.Loss-o.Floor()
			if !got.Approximate || above < exact-1e-12*want.Loss || above > 1.3*exact+1e-12*want.Loss || !near(got.MeanDelay, want.MeanDelay, 0.02) {
				t.Errorf("load %g: got %+v, want %+v", load, got, want)
			}
		}
		for _, lines := range []int{20, 900} {
			want, err := o.Occupancy(t.Context(), lines)
			sv, b := approximating(o), binning{len(want), want[1].To}
			law, err2 := sv.occupancy(t.Context(), want[len(want)-1].To/2, b)
			if err != nil || err2 != nil || !slices.EqualFunc(want, law, func(b Bin, p float64) bool { return near(p, b.Probability, 0.15) }) {
				t.Errorf("load %g, %d lines: occupancy %v, want %v; %v", load, lines, law, want, errors.Join(err, err2))
			}
		}
	}
}

func TestAnApproximateCurveFallsAndMatchesSingleDepths(t *testing.T) {
	light := slowInput // whose overflows are so unusual that they are sampled
	light.Load, light.Burstiness = []float64{0.1}, []float64{1.5, 2, 8}
	for _, o := range []Output{slowInput.Output(2), light.Output(2)} {
		depths := make([]int, 22)
		for i := range depths {
			depths[i] = i
		}
		curve, err := approximate(t, o, depths...)
		alone, err2 := approximate(t, o, 19)
		if err != nil || err2 != nil || alone[0] != curve[19] {
			t.Fatalf("%+v alone, %+v in a curve; %v", alone, curve, errors.Join(err, err2))
		}
		for i, r := range curve[1:] {
			if r.Loss >= curve[i].Loss {
				t.Errorf("the loss rises from %+v to %+v", curve[i], r)
			}
		}
	}
}

func TestPastTheWorkLimitUnlikeSourcesAreApproximated(t *testing.T) {
	o := slowInput.Output(2).Unaggregated()
	o.workLimit = 1e6
	if !o.TooLarge(553) {
		t.Error("not even an approximation takes so little work")
	}
	o = unlikeSwitch(rand.New(rand.NewPCG(1, 2)), 16, 2).Output(0).Unaggregated()
	d, err := o.FewestLines(t.Context(), 1e-6)
	if err != nil || !d.Approximate || o.TooLarge(d.Lines) || evaluate(t, o, d.Lines) != d.Result || evaluate(t, o, d.Lines-1).Loss != d.Cheaper || d.Cheaper <= 1e-6 {
		t.Errorf("%+v, %v", d, err)
	}
}

func TestExtremeUnlikeSourcesAreOnTheSafeSide(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 3))
	for done := 0; done < *extremes; {
		s := Switch{Ports: 2 + rng.IntN(3), Wavelengths: 1 + rng.IntN(3)}
		s.Routing = randomRouting(rng, s.Ports)
		for range s.Ports {
			s.Load = append(s.Load, pick(rng, 1e-30, 1e-6, 0.01, 0.3, 0.5, 0.9, 1))
			s.Burstiness = append(s.Burstiness, pick(rng, 1, 1, 1.001, 2, 10, 100, 1000))
		}
		o, lines := s.Output(0).Unaggregated(), pick(rng, 1, 2, 7, 40)
		if s.Validate() != nil || !o.unlike() {
			continue
		}
		done++
		want := evaluate(t, o, lines)
		got, err := approximate(t, o, lines)
		if errors.Is(err, ErrTooLarge) {
			continue
		}
		if err != nil || !(got[0].Loss >= want.Loss*(1-1e-9) && got[0].Loss <= 1) || !(math.Abs(got[0].MeanDelay-want.MeanDelay) <= 0.15*want.MeanDelay+1e-6) {
			t.Errorf("%+v: got %+v, want %+v; %v", s, got, want, err)
		}
	}
}

func TestTheWholeSwitchIsEstimatedWell(t *testing.T) {
	for _, s := range []Scenario{
		{Switch: uniformSwitch(3, 1, 0.5, 4), Lines: 19},
		{Switch: uniformSwitch(2, 2, 0.7, 8), Lines: 100},
		{Switch: uniformSwitch(16, 4, 0.8, 4), Lines: 79},
		{Switch: uniformSwitch(4, 32, 0.6, 8), Lines: 2},
		{Switch: uniformSwitch(4, 8, 0.3, 20), Lines: 20},
		{Switch: slowInput, Lines: 100, Observed: 1},
	} {
		s.WholeSwitch = true
		model := evaluate(t, s.Output(s.Observed).Unaggregated(), s.Lines)
		got, want := s.WholeSwitchLoss(s.Observed, model), sample(t, s, 60)
		if math.Abs(got-want.mean) > 0.15*want.mean+want.margin {
			t.Errorf("%+v: estimated %g, sampled %v", s, got, want)
		}
	}
}
