package dimensioning

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning/figure"
)

func compared(t *testing.T, costs Costs, settings CompareSettings, designs ...Design) Comparison {
	t.Helper()
	for i := range designs {
		designs[i].Name = string(rune('A' + i))
	}
	c, err := new(Comparer).Compare(t.Context(), designs, costs, settings, nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func rowOf(t *testing.T, c Comparison, label string) Row {
	t.Helper()
	at := slices.IndexFunc(c.Rows, func(r Row) bool { return r.Label == label })
	if at < 0 {
		t.Fatalf("there is no row %q", label)
	}
	return c.Rows[at]
}

// bestOf writes the names of the designs that are the best of a row.
func bestOf(t *testing.T, c Comparison, label string) (names string) {
	t.Helper()
	for i, e := range rowOf(t, c, label).Entries {
		if e.Best {
			names += c.Columns[i].Name
		}
	}
	return names
}

func TestTheRowsThatDecideComeFirst(t *testing.T) {
	d := typed(t, "fdl", "erlangs=2 wavelengths=4 granularity=500ns", "lines", "1e-6")
	c := compared(t, Costs{"delay_line": "1"}, CompareSettings{}, d, d.Set("wavelengths", "6"))
	var labels []string
	for _, r := range c.Rows {
		if !r.Folded {
			labels = append(labels, r.Label)
		}
	}
	want := "Verdict|Loss|Target loss|Traffic in erlangs|Delay lines|Fibre|Converters|Cost|Load headroom|Wavelengths"
	if got := strings.Join(labels, "|"); got != want || c.Rows[len(labels)-1].Folded {
		t.Errorf("the rows are %s, want %s", got, want)
	}
	if slide := c.Slide(); len(slide.Table.Rows) != len(labels) || !strings.Contains(slide.Caption, "granularity 500 ns") {
		t.Errorf("the slide has %d rows, and the caption %q", len(slide.Table.Rows), slide.Caption)
	}
}

func TestOnlyLikeIsRankedWithLike(t *testing.T) {
	fdl := typed(t, "fdl", "erlangs=2 wavelengths=4 granularity=500ns", "lines", "1e-6")
	byLoad := fdl.Set("load", "0.5")
	link := func(wavelengths string) Design {
		return typed(t, "link", "method=erlang erlangs=10 wavelengths="+wavelengths, "", "1e-3")
	}
	router := typed(t, "router", "ports=4 fiber_load=0.5 lines=2", "wavelengths", "1e-3")
	for _, c := range []struct {
		designs       []Design
		best, summary string
	}{
		{[]Design{fdl, fdl.Set("wavelengths", "8")}, "A", "Cheapest: A"},
		{[]Design{fdl, byLoad.Set("wavelengths", "8").Set("load", "0.25")}, "A", "Cheapest: A"}, // the same erlangs, stated otherwise
		{[]Design{byLoad, byLoad.Set("wavelengths", "8")}, "", "differ in traffic, so none"},
		{[]Design{fdl, fdl.Set("wavelengths", "8").Set(TargetKey("loss"), "1e-9")}, "", "differ in targets"},
		{[]Design{router, link("30"), link("40")}, "B", "differ in model, so each"},
		{[]Design{link("12"), link("30"), link("40")}, "B", "Cheapest that meets its targets: B, at 30. Next is C, for 10 more."}, // Erlang B gives 0.12 with 12
	} {
		got := compared(t, Costs{"wavelength": "1"}, CompareSettings{}, c.designs...)
		if best := bestOf(t, got, "Cost"); best != c.best || !strings.Contains(got.Summary, c.summary) {
			t.Errorf("%q is the cheapest, with %q; want %q, with %q", best, got.Summary, c.best, c.summary)
		}
	}
}

// One wavelength needs no converters, and calls the same method by another name.
func TestWhatADesignDoesWithoutCountsAsNone(t *testing.T) {
	d := typed(t, "fdl", "erlangs=0.4 granularity=500ns", "lines", "1e-6")
	c := compared(t, nil, CompareSettings{}, d, d.Set("wavelengths", "2"), d.Set("wavelengths", "3"))
	if best := bestOf(t, c, "Converters"); best != "A" || rowOf(t, c, "Method").Differs {
		t.Errorf("%q has the fewest converters, and the method is %+v", best, rowOf(t, c, "Method"))
	}
}

func TestARefutedDesignIsNotTheCheapest(t *testing.T) {
	exact := typed(t, "fdl", "load=0.7 granularity=500ns", "lines", "1e-2")
	c := compared(t, Costs{"delay_line": "1"}, CompareSettings{}, exact, exact.Set("granularity", "300ns"), exact.Set("granularity", "200ns"))
	cheapest := bestOf(t, c, "Cost")
	v, err := Verify(t.Context(), exact, VerifyOptions{Precision: "30%"}, nil)
	if err != nil || len(cheapest) != 1 {
		t.Fatal(cheapest, err)
	}
	before := c
	v.Judgement = Refuted
	c.AddVerifications(map[int]Verification{int(cheapest[0] - 'A'): v})
	if got := bestOf(t, c, "Cost"); got == cheapest || got == "" || bestOf(t, before, "Cost") != cheapest {
		t.Errorf("after %s is refuted, %q is the cheapest", cheapest, got)
	}
}

func TestADesignWithABadInputKeepsItsInputs(t *testing.T) {
	d := typed(t, "fdl", "load=0.5 lines=3 granularity=500ns", "")
	c := compared(t, nil, CompareSettings{Baseline: 1}, d, d.Set("granularity", "soon"))
	if e := rowOf(t, c, "Granularity").Entries[1]; e.Text != "soon" || e.Judgement != Refuted || e.Param == nil {
		t.Errorf("the refused input is %+v", e)
	}
	if r := rowOf(t, c, "Load"); r.Differs || r.Entries[1].Typed != "0.5" {
		t.Errorf("the load is %+v", r)
	}
}

func TestEachPanelHasItsOwnRangeAndTargets(t *testing.T) {
	c := compared(t, nil, CompareSettings{},
		typed(t, "link", "method=erlang erlangs=48", "wavelengths", "1e-4"),
		typed(t, "router", "ports=4 fiber_load=0.5 lines=2", "wavelengths", "1e-6"),
		typed(t, "pool", "erlangs=8 priority_share=0.2", "wavelengths,shared", "loss_high=1e-6", "loss_low=1e-2"))
	if len(c.Figure.Panels) != 3 {
		t.Fatalf("%d panels: %v", len(c.Figure.Panels), c.Notes)
	}
	for i, targets := range []string{"[0.0001]", "[1e-06]", "[1e-06 0.01]"} {
		p, needed := c.Figure.Panels[i], c.Columns[i].Answer.Solution[0].Value
		var rules []float64
		for _, r := range p.Rules {
			rules = append(rules, r.Value)
		}
		if fmt.Sprint(rules) != targets || len(p.Series) != len(rules) || p.X.Max < needed || p.X.Max > 2*needed+16 {
			t.Errorf("panel %d has %d curves, the targets %v and ends at %v for an answer of %v", i+1, len(p.Series), rules, p.X.Max, needed)
		}
	}
}

func TestFormulasDoNotWaitForSimulations(t *testing.T) {
	exact := typed(t, "fdl", "load=0.5 granularity=500ns", "lines", "1e-4")
	slow := exact.Set("lines", "30")
	slow.Simulation = SimulationSettings{Always: true, Precision: "0.01%", MaxTime: "1000 s"}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := new(Comparer).Compare(ctx, []Design{slow, exact}, nil, CompareSettings{}, func(c Comparison) {
		headroom := slices.IndexFunc(c.Rows, func(r Row) bool { return r.Label == headroomLabel && r.Entries[1].IsNumber })
		if headroom < 0 {
			return
		}
		if c.Rows[0].Entries[0].Text != "simulating…" || len(c.Figure.Series) != 1 || c.Figure.Series[0].Style != figure.Line {
			t.Errorf("the table starts %+v, and the figure is %+v", c.Rows[0], c.Figure)
		}
		cancel()
	})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestNodesAreRankedOnlyAtTheSameTraffic(t *testing.T) {
	first := typed(t, "node", "load=0.3 wavelengths=32", "converters", "1e-6")
	for other, want := range map[string]string{
		"load=0.3 wavelengths=64":          "The designs differ in traffic",
		"load=0.3 wavelengths=32 fibers=2": "The designs differ in traffic",
		"load=0.15 wavelengths=64":         "Cheapest",
		"erlangs=9.6 wavelengths=40":       "Cheapest",
	} {
		designs := []Design{first, typed(t, "node", other, "converters", "1e-6")}
		c, err := new(Comparer).Compare(t.Context(), designs, Costs{"converter": "1"}, CompareSettings{}, nil)
		if err != nil || !strings.HasPrefix(c.Summary, want) {
			t.Errorf("beside %s: %q, %v", other, c.Summary, err)
		}
	}
}

func TestAPanicInAPartialComparisonIsAnError(t *testing.T) {
	d := typed(t, "fdl", "load=0.8 wavelengths=8 scv=4 lines=30 granularity=0.1us", "", "1e-9")
	d.Simulation.MaxTime, d.Simulation.Precision = "1s", "0.01%" // so that the work outlasts the first report
	_, err := new(Comparer).Compare(t.Context(), []Design{d}, nil, CompareSettings{}, func(Comparison) { panic("broken") })
	if err == nil || !strings.Contains(err.Error(), "broken") {
		t.Errorf("the error is %v", err)
	}
}
