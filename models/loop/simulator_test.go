package loop

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"optidim/models/router"
	"optidim/models/splitting"
)

func uniform(ports, wavelengths int, load float64, burstiness ...float64) router.Switch {
	return router.Switch{Ports: ports, Wavelengths: wavelengths, Load: []float64{load}, Burstiness: burstiness}
}

// unlike has inputs that differ in everything.
var unlike = router.Switch{
	Ports: 2, Wavelengths: 1, Load: []float64{0.6, 0.4}, Burstiness: []float64{2, 5},
	Routing: [][]float64{{0.7, 0.3}, {0.4, 0.6}},
}

// lightAndUnlike is such a switch that seldom loses.
var lightAndUnlike = router.Switch{
	Ports: 2, Wavelengths: 1, Load: []float64{0.3, 0.1}, Burstiness: []float64{1.2, 1.5}, Routing: unlike.Routing,
}

func simulator(t *testing.T, r Router) *Simulator {
	t.Helper()
	sim, err := NewSimulator(r)
	if err != nil {
		t.Fatal(err)
	}
	return sim
}

// checkResult fails unless the replications put a result within five standard errors of the truth, and those within 25%.
func checkResult(t *testing.T, start func(*rand.PCG) advance, warmUp, steps int, truth []float64, results ...int) {
	t.Helper()
	const replications = 16
	measured := make([][]float64, Tallied)
	for seed := range uint64(replications) {
		run, tally := start(rand.NewPCG(seed, 23)), make([]splitting.Ratio, Tallied)
		run(warmUp, tally)
		clear(tally)
		run(steps, tally)
		for k, x := range tally {
			measured[k] = append(measured[k], x.Part/x.Whole)
		}
	}
	for _, k := range results {
		mean, deviation := stat.MeanStdDev(measured[k], nil)
		margin := 5 * stat.StdErr(deviation, replications)
		if !(math.Abs(mean-truth[k]) <= margin && margin <= 0.25*truth[k]) {
			t.Errorf("result %d is %.4g ± %.2g, want %.4g", k, mean, margin, truth[k])
		}
	}
}

// The ranges are those of another program, which also lists every state.
func TestChainAgreesWithAnIndependentOne(t *testing.T) {
	for _, c := range []struct {
		Router
		low, high float64
	}{
		{Router{Switch: uniform(2, 1, 0.8), Lines: 3}, 0.00253, 0.00306},
		{Router{Switch: uniform(2, 1, 0.8), Lines: 3, Circulations: 2}, 0.0101, 0.0122},
	} {
		if loss := exact(c.Router).results()[Loss]; loss < c.low || loss > c.high {
			t.Errorf("%+v loses %g", c.Router, loss)
		}
	}
}

// The tests of the catalogue check their intervals against this loss.
func TestTheLossThatIntervalsMustCover(t *testing.T) {
	loss := exact(Router{Switch: uniform(2, 1, 0.3), Lines: 6, Equal: true, Circulations: 5}).results()[Loss]
	if math.Abs(loss/2.12836e-9-1) > 1e-5 {
		t.Errorf("it is %g", loss)
	}
}

func TestPlainRunAgreesWithTheChain(t *testing.T) {
	for name, r := range map[string]Router{
		"graded":          {Switch: uniform(2, 1, 0.8), Lines: 3},
		"both causes":     {Switch: uniform(3, 1, 0.8), Lines: 2, Circulations: 2},
		"equal":           {Switch: uniform(3, 1, 0.7), Lines: 3, Equal: true, Circulations: 2},
		"two wavelengths": {Switch: uniform(2, 2, 0.8), Lines: 1},
		"unlike bursts":   {Switch: unlike, Lines: 2},
		"no lines":        {Switch: unlike},
	} {
		t.Run(name, func(t *testing.T) {
			r.Slot = 1
			system := simulator(t, r).System(Neither)
			truth, results := exact(r).results(), []int{Loss, LossNoLine, LossSpent, MeanDelay, MeanPasses, MeanDelayInTime}
			if x := truth[Overtaking]; x == 0 || x > 0.003 { // a run of this length cannot measure less
				results = append(results, Overtaking)
			}
			checkResult(t, plainRun(system), system.WarmUp, 40_000, truth, results...)
		})
	}
}

func TestSplittingAgreesWithTheChain(t *testing.T) {
	for name, c := range map[string]struct {
		Router
		favoured Cause
	}{
		"graded":        {Router{Switch: uniform(2, 1, 0.5), Lines: 3}, NoLine},
		"equal":         {Router{Switch: uniform(2, 1, 0.3), Lines: 6, Equal: true}, NoLine},
		"circulations":  {Router{Switch: uniform(2, 1, 0.3), Lines: 6, Equal: true, Circulations: 5}, Spent},
		"bursts":        {Router{Switch: uniform(2, 1, 0.2, 1.3), Lines: 6, Equal: true}, NoLine},
		"unlike bursts": {Router{Switch: lightAndUnlike, Lines: 6, Equal: true}, NoLine},
	} {
		t.Run(name, func(t *testing.T) {
			truth := exact(c.Router).results()
			plan, err := splitting.Pilot(t.Context(), simulator(t, c.Router).System(c.favoured), []int{c.favoured.Part()}, 1)
			if err != nil {
				t.Fatal(err)
			}
			start := func(src *rand.PCG) advance { return plan.Start(src).Advance }
			checkResult(t, start, plan.WarmUp(), 200_000, truth, c.favoured.Part())
		})
	}
}

func TestWithoutLinesIsExact(t *testing.T) {
	r := Router{Switch: unlike}
	got, err := r.WithoutLines(t.Context())
	want := exact(r)
	if err != nil || math.Abs(got.Loss/want.results()[Loss]-1) > 1e-8 {
		t.Errorf("got %v, %v; want %g", got, err, want.results()[Loss])
	}
	for j, loss := range got.ByOutput {
		if math.Abs(loss*want.offered[j]/want.lost[j]-1) > 1e-8 {
			t.Errorf("output %d loses %g", j, loss)
		}
	}
}

func TestShortRunsAgreeWithTheChain(t *testing.T) {
	r := Router{Switch: unlike, Lines: 2, Circulations: 2}
	want, sim := exact(r), simulator(t, r)
	check := func(what string, got Share, truth float64) {
		if !(math.Abs(got.Value/truth-1) < 0.05 && got.Low < got.Value && got.Value < got.High) {
			t.Errorf("%s is %v, want %g", what, got, truth)
		}
	}
	passes, err := sim.Passes(t.Context(), 1)
	losses, other := sim.LossByOutput(t.Context(), 1)
	if err != nil || other != nil || len(passes) != 3 || len(losses) != 2 {
		t.Fatal(passes, losses, err, other)
	}
	for k, share := range passes {
		check("a share by passes", share, want.byPasses[k]/want.carried)
	}
	for j, share := range losses {
		check("a loss by output", share, want.lost[j]/want.offered[j])
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := sim.Passes(cancelled, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives %v", err)
	}
}

func TestRandomRoutersKeepTheirBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	for range 200 {
		r := Router{
			Switch: uniform(1+random.IntN(6), 1+random.IntN(3), random.Float64()),
			Lines:  random.IntN(6), Equal: random.IntN(2) == 0, Circulations: random.IntN(4),
		}
		if random.IntN(2) == 0 {
			r.Switch.Burstiness = []float64{1/(1-r.Switch.Load[0]) + 3*random.Float64()}
		}
		s := simulator(t, r).System(Cause(random.IntN(3))).Start(rand.NewPCG(4, 5)).(*state)
		tally := make([]splitting.Ratio, Tallied)
		for range 500 {
			if x := s.Step(1, tally); math.IsNaN(x) || s.bank.count > r.Places() {
				t.Fatalf("%+v has an importance of %g with %d packets", r, x, s.bank.count)
			}
			for p := range s.bank.all() {
				if int(p.passes) > r.MostPasses() || r.Circulations > 0 && int(p.passes) > r.Circulations {
					t.Fatalf("%+v holds %+v", r, p)
				}
			}
		}
		if tally[Loss].Whole != tally[Loss].Part+tally[MeanDelay].Whole+float64(s.bank.count) {
			t.Errorf("%+v mislays packets: %v with %d in the bank", r, tally, s.bank.count)
		}
		if g := r.Guess(); !(g.Loss() >= 0 && g.MeanDelay >= 0) {
			t.Errorf("%+v is guessed as %+v", r, g)
		}
	}
}
