package dimensioning

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning/figure"
)

func checked(t *testing.T, a *Answer) (*Answer, Confirmation) {
	t.Helper()
	c, err := a.Confirm(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return a.With(Evidence{Confirmation: &c}), c
}

func TestTheVerdictWithoutEvidence(t *testing.T) {
	for _, c := range []struct {
		design Design
		want   Verdict
	}{
		{typed(t, "fdl", "load=0.5 granularity=1us", "lines", "1e-3"), VerdictExact},
		{typed(t, "fdl", "load=0.5 granularity=1us lines=1", "", "1e-3"), VerdictMissed},
		{typed(t, "fdl", "load=2 granularity=1us", "lines", "1e-3"), VerdictMissed},
		{typed(t, "fdl", "load=0.5 granularity=1us wavelengths=2", "lines", "1e-3"), VerdictUnconfirmed},
		{typed(t, "fdl", "load=0.5 granularity=1us wavelengths=2 scv=2 lines=9", "", "0.1"), VerdictConfirmed},
		{typed(t, "fdl", "trace=sample rate=100Gb/s granularity=40ns", "lines", "1e-2"), VerdictReplayed},
		{typed(t, "fdl", "trace=sample rate=100Gb/s granularity=40ns", "lines", "1e-9"), VerdictUnconfirmed},
		{typed(t, "router", "ports=16 wavelengths=4 load=0.8", "lines", "1e-10"), VerdictExact},
		{typed(t, "router", "ports=16 wavelengths=4 load=0.8 burstiness=4", "lines", "1e-10"), VerdictUnconfirmed},
	} {
		if got := answered(t, c.design).Verdict(); got != c.want {
			t.Errorf("%s is %s, want %s", c.design.Command(), got, c.want)
		}
	}
}

// The thesis's formula gives 79 lines, and the whole switch takes 83.
func TestARouterIsJudgedAsAWholeSwitch(t *testing.T) {
	a := answered(t, typed(t, "router", "ports=16 wavelengths=4 load=0.8 burstiness=4 rate=100Gb/s", "lines", "1e-10"))
	if !slices.ContainsFunc(a.Warnings, func(w Warning) bool { return w.BySimulation && !strings.Contains(w.Text, "scope") }) {
		t.Errorf("the warnings are %+v", a.Warnings)
	}
	if !strings.Contains(strings.Join(a.Details, " "), "By the formula there is headroom") {
		t.Errorf("the headroom is not marked as the formula's: %q", a.Details)
	}
	b, c := checked(t, a)
	if b.Verdict() != VerdictRefuted || b.Headline != "The model gives 79 delay lines, but a real switch takes 83" || !b.Misses {
		t.Fatalf("%s: %s", b.Verdict(), b.Headline)
	}
	text, _ := json.Marshal(b)
	if strings.Contains(string(text), `"met"`) || strings.Contains(string(text), "headroom") {
		t.Errorf("its JSON is %s", text)
	}
	if taken := answered(t, c.Simulated.Design); taken.Verdict() != VerdictConfirmed {
		t.Errorf("the corrected design is %s", taken.Verdict())
	}
	oneOutput := a.Design.Clone()
	oneOutput.Simulation.Always = true
	if v := answered(t, oneOutput).Verdict(); v != VerdictUnconfirmed {
		t.Errorf("a simulation of one output makes it %s", v)
	}
}

func TestEachOutputOfAMatrixIsJudgedAndCorrectedAtItsOwnDepth(t *testing.T) {
	d := typed(t, "router", "wavelengths=2 load=0.5 burstiness=4", "lines", "1e-6").Set("routing", "0.35 0.45 0.2; 1/3 1/3 1/3; 0.25 0.25 0.5")
	a := answered(t, d)
	b, c := checked(t, a)
	if b.Verdict() != VerdictRefuted || !strings.Contains(c.Text, "outputs 1, 2 and 3 miss") {
		t.Fatalf("%s: %s", b.Verdict(), c.Text)
	}
	depths := map[float64]bool{}
	for i, output := range c.Simulated.Outputs {
		lines := byKey(output)["lines"]
		depths[lines] = true
		if byFormula := byKey(a.Outputs[i])["lines"]; lines <= byFormula || lines > 1.5*byFormula {
			t.Errorf("output %d takes %v lines, and %v by formula", i+1, lines, byFormula)
		}
	}
	if len(depths) < 2 || c.Simulated.Verdict() != VerdictConfirmed {
		t.Errorf("the corrected design has the depths %v, and is %s", depths, c.Simulated.Verdict())
	}
}

func TestASwitchThatCannotBeSimulatedSaysWhy(t *testing.T) {
	b, c := checked(t, answered(t, typed(t, "router", "ports=8 load=0.8 burstiness=2", "lines", "1e-6")))
	if b.Verdict() != VerdictUnconfirmed || !strings.Contains(c.Text, "idle slot between bursts") {
		t.Errorf("%s: %s", b.Verdict(), c.Text)
	}
}

// The exact chain says how many lines the heuristic's cheapest design really takes.
func TestTheStarOfATradeoffIsConfirmedOrMarked(t *testing.T) {
	d := typed(t, "fdl", "load=0.3 granularity=3us method=heuristic", "lines", "2e-3")
	a := answered(t, d)
	m, err := a.Tradeoff(t.Context(), TradeoffSettings{X: "lines", Y: "granularity", YFrom: "2.5us", YTo: "3us"}, Costs{"delay_line": "1"}, nil)
	star := func() figure.Mark { return m.Figure.Marks[len(m.Figure.Marks)-1] }
	if err != nil || star().Label != "Cheapest (unconfirmed)" {
		t.Fatal(err, m.Summary)
	}
	if m, err = a.ConfirmCheapest(t.Context(), m); err != nil || star().Label != "Cheapest (confirmed)" {
		t.Fatal(err, m.Summary)
	}
	if exact := answered(t, a.Picked(m.Figure, star().X, star().Y).Set("method", "exact")); exact.Misses {
		t.Errorf("at the star: %s", exact.Headline)
	}
}

func TestADesignThatNobodyCouldBuildHasAWarning(t *testing.T) {
	a := answered(t, typed(t, "fdl", "load=0.1 packet=100us granularity=100us lines=10", ""))
	if len(a.Warnings) != 1 || !strings.Contains(a.Notes[0], "--target line_loss=20dB") {
		t.Fatalf("the warnings are %+v", a.Warnings)
	}
	if limited := answered(t, a.Warnings[0].Apply(a.Design)); !limited.Misses {
		t.Errorf("with the edit: %s", limited.Headline)
	}
	if a := answered(t, typed(t, "fdl", "load=0.5 granularity=1us lines=64", "")); a.Warnings != nil {
		t.Errorf("a design within the rules has %+v", a.Warnings)
	}
}

// No time is enough for a precision of 0.01% at this loss.
func TestASearchThatRunsOutOfTimeOffersToCarryOn(t *testing.T) {
	d := typed(t, "fdl", "load=0.5 granularity=1us", "load", "1e-3").Set("lines", "20")
	d.Simulation = SimulationSettings{Always: true, Precision: "0.01%", MaxTime: "1s"}
	var reports []string
	a, err := SolveReporting(t.Context(), d, func(sofar string) { reports = append(reports, sofar) })
	if err != nil || len(a.Warnings) != 1 || len(reports) == 0 {
		t.Fatalf("%+v, %v, after %q", a, err, reports)
	}
	if longer := a.Warnings[0].Apply(d); longer.Simulation.MaxTime != "2 s" {
		t.Errorf("it carries on with %+v", longer.Simulation)
	}
}
