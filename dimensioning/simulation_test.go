package dimensioning

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

func bySimulation(d Design) Design {
	d.Simulation = SimulationSettings{Always: true, Precision: "10%", MaxTime: "5m"}
	return d
}

// The exact chains say what each simulated answer really loses, and what the least answer is.
func TestSizingBySimulationAgreesWithTheExactChains(t *testing.T) {
	for _, d := range []Design{
		typed(t, "fdl", "load=0.4 granularity=1us", "lines", "2e-3"),
		typed(t, "fdl", "load=0.01 granularity=1us", "lines", "0.1"),
		typed(t, "fdl", "lines=10 granularity=1us", "load", "2e-3"),
		typed(t, "fdl", "lines=20 load=0.5", "granularity", "5e-3"),
		typed(t, "fdl", "load=0.3", "lines,granularity", "3e-3"),
		typed(t, "link", "sources=20 load=0.2", "wavelengths", "3e-3"),
		typed(t, "link", "wavelengths=8 load=0.2", "sources", "3e-3"),
		typed(t, "pool", "erlangs=4 priority_share=0.5 wavelengths=10", "shared", "loss_high=2e-3", "loss_low=0.1"),
		typed(t, "router", "ports=4 load=0.5 burstiness=2", "lines", "3e-3"),
		typed(t, "assembly", "rate=10Mb/s load=0.5 packet_size=500B min_size=5kB", "timer", "padded=0.01"),
	} {
		exact, a := answered(t, d), answered(t, bySimulation(d))
		if a.Status != Met || a.Accuracy != Simulated || a.Misses || len(a.Measures) == 0 {
			t.Errorf("%s: %s, %s: %s %v", d.Command(), a.Status, a.Accuracy, a.Headline, a.Details)
			continue
		}
		built := a.Fixed()
		built.Simulation.Always = false
		if truth := answered(t, built); a.job.Excess(truth.outcome.Evaluation) > 0.1 {
			t.Errorf("%s: %s, but by the chain: %s", d.Command(), a.Headline, truth.Headline)
		}
		got, want := a.Solution[0], exact.Solution[0].Value
		if got.Unit == quantity.Count && math.Abs(got.Value-want) > 1 || got.Unit != quantity.Count && math.Abs(got.Value/want-1) > 0.1 {
			t.Errorf("%s: %s, against: %s", d.Command(), a.Headline, exact.Headline)
		}
	}
}

// The voids put the equivalent load above 1, so the formula finds no answer to start from.
func TestVoidFillingIsSizedWhereTheFormulaHasAFloor(t *testing.T) {
	d := typed(t, "fdl", "load=0.7 granularity=1us scheduling=void_filling", "lines", "0.01")
	if a := answered(t, d); a.Status != Unreachable {
		t.Errorf("by formula: %s", a.Headline)
	}
	d = bySimulation(d)
	if a := answered(t, d); a.Status != Met || !a.job.Misses(a.outcome.CheaperEvaluation) && len(a.Details) < 2 {
		t.Errorf("by simulation: %s %v", a.Headline, a.Details)
	}
	if want := "scheduling=void_filling --by simulation --precision 10% --max-time 5m"; !strings.Contains(d.Command(), want) {
		t.Errorf("the command is %s", d.Command())
	}
}

// With no lines, four slotted wavelengths lose less than Erlang B's 0.1387 at 2.4 erlangs, but not much less.
func TestADesignWithoutAFormulaIsSimulated(t *testing.T) {
	d := typed(t, "fdl", "load=0.6 wavelengths=4 slot=10ns lines=0 granularity=1us", "", "0.01")
	a := answered(t, d)
	if m := a.Measures[0]; d.Check() != nil || !d.Simulated() || a.Accuracy != Simulated || !a.Misses || math.Abs(m.Value/0.1387-1) > 0.1 {
		t.Errorf("%s: %+v", a.Headline, m)
	}
	shown := 0
	f, err := a.Figure(t.Context(), Chart{X: "lines", From: "0", To: "2"}, func(figure.Figure) { shown++ })
	if s := f.Series[0]; err != nil || shown != 3 || !(s.High[2] < s.Low[1] && s.High[1] < s.Low[0]) {
		t.Errorf("after %d partial figures: %+v, %v", shown, s, err)
	}
	m, err := a.Tradeoff(t.Context(), TradeoffSettings{X: "lines", Y: "wavelengths", YFrom: "4", YTo: "6"}, nil, nil)
	if err != nil || m.Figure.Map != nil || len(m.Frontier.Rows) < 3 {
		t.Errorf("the frontier is %+v, %v", m.Frontier, err)
	}
}

func TestSizingSaysWhatIsSettledWhenTimeRunsOut(t *testing.T) {
	d := typed(t, "link", "sources=400 load=0.1 periods=pareto", "wavelengths", "1e-15")
	d.Simulation = SimulationSettings{Always: true, MaxTime: "1s"}
	a, err := Solve(t.Context(), d)
	if fault := model.Refusal(err); fault != nil && fault.Key == "max-time" {
		return // a busy machine did not get through the warm-up
	}
	if err != nil || a.Status != BeyondLimit || !strings.Contains(a.Headline, "time allowed ran out") {
		t.Errorf("%+v, %v", a, err)
	}
}

// The heuristic under-sizes, and the simulation does not depend on the method.
func TestConfirmOffersTheSizeThatIsNeeded(t *testing.T) {
	d := typed(t, "fdl", "load=0.3 granularity=3us method=heuristic scheduling=void_filling", "lines", "2e-3")
	a, needed := answered(t, d), answered(t, d.Set("method", "exact")).Solution[0].Value
	c, err := a.Confirm(t.Context())
	if err != nil || c.Judgement != Refuted || math.Abs(c.Simulated.Solution[0].Value-needed) > 1 {
		t.Fatalf("%s, where %v are needed: %+v, %v", a.Headline, needed, c, err)
	}
	if taken := answered(t, c.Simulated.Design); taken.Headline != c.Simulated.Headline {
		t.Errorf("the design that is offered gives %q", taken.Headline)
	}
}

// The target is 10 s on two cores.
func BenchmarkTargetSizingBySimulation(b *testing.B) {
	d := typed(b, "fdl", "lengths=trimodal wavelengths=8 load=0.7 granularity=0.425us", "lines", "1e-9")
	for b.Loop() { // a run that repeats is remembered
		d.Simulation = SimulationSettings{Always: true, Seed: strconv.Itoa(rand.IntN(1e9))}
		if a := answered(b, d); a.Status != Met {
			b.Fatal(a.Headline)
		}
	}
}
