package catalogue_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

func routerFigure(t *testing.T, a *dimensioning.Answer, c dimensioning.Chart) figure.Figure {
	t.Helper()
	f, err := a.Figure(t.Context(), c, nil)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestRouterSaysWhatItFound(t *testing.T) {
	const hot = "routing=0.9_0.1;0.7_0.3 load=0.8 "
	for _, c := range []struct {
		inputs, solveFor, target string
		status                   dimensioning.Status
		says                     []string
	}{
		{routerThesisMatrix + " method=aggregated wavelengths=2 load=0.5 burstiness=4", "lines", "1e-6", dimensioning.Met,
			[]string{"19 to 21 delay lines", "output 2 needs the most", "60 delay lines in all, against 63", "Aggregating", "Row 2", "normalised"}},
		{hot + "wavelengths=2 burstiness=4", "lines", "1e-6", dimensioning.Unreachable, []string{"output 1 is overloaded", "load of 1.28", "above 0.218", "below 0.625"}},
		{hot + "wavelengths=2 burstiness=2", "lines", "1e-6", dimensioning.Unreachable, []string{"output 1 is overloaded", "at least 2.572"}},
		{hot + "lines=3 burstiness=2", "wavelengths", "1e-6", dimensioning.Unreachable, []string{"No number of wavelengths", "output 1 is overloaded"}},
		{hot + "wavelengths=2", "lines", "0.22", dimensioning.Met, []string{"Output 1 is overloaded"}},
		{"routing=1_0;1_0 load=1 burstiness=2", "lines", "1e-3", dimensioning.Unreachable, []string{"above 0.5", "uncorrelated"}},
		{"routing=1_0;1_0 load=0.3 lines=2", "", "", dimensioning.Evaluated, []string{"that of output 1", "No traffic goes to output 2"}},
		{"ports=16 load=1", "lines", "1e-10", dimensioning.BeyondLimit, []string{"about 4.7×10⁹ delay lines", "in proportion"}},
		{"ports=16 wavelengths=128 load=0.9999 burstiness=16", "lines", "1e-6", dimensioning.BeyondLimit, []string{"work limit", "reduce the wavelengths"}},
		{routerSlowInput + " method=aggregated", "lines", "1e-9", dimensioning.Met, []string{"true loss of this design is 0.002636", "misses the target", "gives 553 delay lines"}},
		{"ports=1 load=1", "lines", "1e-9", dimensioning.Met, []string{"No delay line is needed"}},
		{"ports=16 load=0.8 lines=10 conversion=none", "wavelengths", "1e-10", dimensioning.Unreachable, []string{"makes no difference", "0.001435"}},
		{"ports=16 wavelengths=4 load=0.8 lines=3", "burstiness", "0.2", dimensioning.Met, []string{"Any burstiness"}},
		{"ports=16 wavelengths=4 load=0.8 lines=3", "burstiness", "1e-10", dimensioning.Unreachable, []string{"burstiness of 1"}},
	} {
		a := routerAnswer(t, c.inputs, c.solveFor, c.target)
		text := strings.Join(slices.Concat([]string{a.Headline}, a.Details, a.Notes), " ")
		for _, said := range c.says {
			if a.Status != c.status || !strings.Contains(text, said) {
				t.Errorf("%s: want %s with %q, got %s: %s", c.inputs, c.status, said, a.Status, text)
			}
		}
	}
}

func TestRouterThatLosesNothingGetsNoWarning(t *testing.T) {
	for _, inputs := range []string{"ports=2 load=1 burstiness=1 lines=1", "routing=1_0;0_1 load=0.5 burstiness=4 lines=1"} {
		if a := routerAnswer(t, inputs, "", ""); a.Results[0].Value != 0 || len(a.Notes) > 0 {
			t.Errorf("%s: %s %q", inputs, a.Headline, a.Notes)
		}
	}
}

// The delay is that of output 2; dimensioning/internal/reference recomputes it.
func TestRouterShowsTheBusiestOutputWhenEveryLossReadsZero(t *testing.T) {
	got := byKey(routerAnswer(t, "routing=0.4117_0.5883;0.1311_0.8689 wavelengths=3 load=0.3303 lines=208", "", "").Results)
	if got["loss"] != 0 || !routerNear(got["mean_delay_slots"], 0.0308255887480945, 1e-9) {
		t.Errorf("the results are %v", got)
	}
}

func TestRouterRefusesWithTheCause(t *testing.T) {
	for _, c := range []struct{ inputs, solveFor, want string }{
		{"ports=16 load=1.2 lines=4", "", "load: 1.2 is out of range"},
		{"routing=0.5_0.3;0.5_0.5 load=0.5 lines=4", "", "routing: row 1 sums to 0.8"},
		{"routing=1_0;1.5_-0.5 load=0.5 lines=4", "", "row 2, column 2"},
		{"ports=2 load=0.5;0.6 lines=4", "", "needs a routing matrix"},
		{routerThesisMatrix + " load=0.5 burstiness=2;3 lines=4", "", "burstiness: lists 2 values"},
		{"ports=4 wavelengths=2 fiber_load=3 lines=4", "", "fiber_load: 3 is more than"},
		{"ports=1 load=0.9 burstiness=4 lines=4", "", "at least 9, or lower the load to 0.8"},
		{"ports=1 load=1 burstiness=4 lines=4", "", "load: fills every slot"},
		{"routing=0.9_0.1;0.7_0.3 load=0.8 burstiness=2", "lines", "at least 2.572"},
		{"ports=16 wavelengths=128 load=1 burstiness=16 lines=5000", "", "work limit"},
		{"ports=16 load=1 burstiness=4 lines=10000", "wavelengths", "work limit"},
		{"ports=16 wavelengths=4 burstiness=4 lines=100000", "load", "solves together would pass the work limit"},
		{routerThesisMatrix + " wavelengths=4 fiber_load=0.8 lines=51533", "burstiness", "solves together would pass the work limit"},
	} {
		target := "0.25"
		if c.solveFor != "lines" {
			target = "1e-12"
		}
		if _, err := dimensioning.Solve(t.Context(), routerDesign(t, c.inputs, c.solveFor, target)); dimensioning.Faults(err) == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.inputs, err, c.want)
		}
	}
}

func TestRouterSolutionsMeetTheTargetAndOneStepMoreDoesNot(t *testing.T) {
	for _, c := range [][2]string{
		{"ports=8 wavelengths=3 lines=20 burstiness=3", "load"},
		{"ports=8 wavelengths=12 lines=2", "fiber_load"},
		{"ports=8 wavelengths=3 lines=20 load=0.6", "burstiness"},
		{"ports=8 lines=12 load=0.6 burstiness=3", "wavelengths"},
		{"ports=2 lines=12 fiber_load=3.9 burstiness=1.5 conversion=none", "wavelengths"},
		{routerThesisMatrix + " lines=30 wavelengths=2 burstiness=2;3;4", "load"},
		{routerThesisMatrix + " lines=30 wavelengths=2 load=0.5;0.9;0.2", "burstiness"},
	} {
		a := routerAnswer(t, c[0], c[1], "1e-7")
		if a.Status != dimensioning.Met {
			t.Fatalf("%v: %s", c, a.Headline)
		}
		x := a.Solution[0].Value
		further := x * (1 + 1e-6)
		if c[1] == "wavelengths" {
			further = x - 1
		}
		if at := func(x float64) *dimensioning.Answer {
			return routerAnswer(t, fmt.Sprint(c[0], " ", c[1], "=", x), "", "1e-7")
		}; at(x).Misses || !at(further).Misses {
			t.Errorf("%v: %s", c, a.Headline)
		}
	}
}

func TestRouterUniformMatrixIsTheUniformModel(t *testing.T) {
	const rest = " wavelengths=3 load=0.7 burstiness=5 lines=9"
	uniform := routerAnswer(t, "ports=6"+rest, "", "")
	matrix := strings.ReplaceAll(uniform.Design.Restate(&problem(t, "router").Alternatives[0], 1, uniform).Inputs["routing"], " ", "_")
	got, want := byKey(routerAnswer(t, "routing="+matrix+rest, "", "").Results), byKey(routerAnswer(t, "ports=6"+rest, "", "").Results)
	for key, x := range want {
		if !routerNear(got[key], x, 1e-9) {
			t.Errorf("%s is %g, want %g", key, got[key], x)
		}
	}
}

// The counts follow from (N·n)·N·(b + 1) gates and lines of 1 to b slots.
func TestRouterCountsHardware(t *testing.T) {
	slot := quantity.FibreLength(1e-6)
	for _, c := range []struct {
		inputs, solveFor string
		want             map[string]float64
		lines            float64
	}{
		{"ports=16 wavelengths=4 load=0.8 lines=10", "", map[string]float64{"positions": 40, "gates": 64 * 16 * 11, "converters": 64, "fiber": 16 * 55 * slot}, 160},
		{"ports=16 wavelengths=4 load=0.8 lines=10 conversion=none", "", map[string]float64{"converters": 0}, 160},
		{routerThesisMatrix + " wavelengths=2 load=0.5 burstiness=4", "lines", map[string]float64{"positions": 42, "gates": 6 * 63, "fiber": (190 + 231 + 210) * slot}, 60},
	} {
		a := routerAnswer(t, c.inputs+" slot=1us", c.solveFor, "1e-6")
		got := byKey(a.Results)
		c.want["mean_delay"] = 1e-6 * got["mean_delay_slots"]
		for key, want := range c.want {
			if !routerNear(got[key], want, 1e-12) {
				t.Errorf("%s: %s is %g, want %g", c.inputs, key, got[key], want)
			}
		}
		if cost := costOf(t, a, dimensioning.Costs{"delay_line": "1"}); cost != c.lines {
			t.Errorf("%s: the bill has %g delay lines, want %g", c.inputs, cost, c.lines)
		}
		if f, ok := a.Layout(); !ok || len(f.Schematic.Lines) != int(valueOf(t, a, "lines"))+1 {
			t.Errorf("%s: layout %+v", c.inputs, f.Schematic)
		}
	}
}

func TestRouterCharts(t *testing.T) {
	const inputs = routerThesisMatrix + " method=aggregated wavelengths=2 load=0.5 burstiness=4"
	a := routerAnswer(t, inputs, "lines", "1e-6")
	curves := routerFigure(t, a, dimensioning.Chart{X: "lines", From: "0", To: "10"}).Series
	for j, want := range []float64{0.00219620954743, 0.00322774222637, 0.00284787202412} { // as in the reference cases
		if got := curves[j].Y[5]; !routerNear(got, want, 1e-8) {
			t.Errorf("output %d loses %g at 5 lines, want %g", j+1, got, want)
		}
	}
	if bars := routerFigure(t, a, dimensioning.Chart{View: "output-lines"}).Series[0].Y; !slices.Equal(bars, []float64{19, 21, 20}) {
		t.Errorf("lines by output: %v", bars)
	}
	if bars := routerFigure(t, a, dimensioning.Chart{View: "output-loss"}).Series[0].Y; !routerNear(bars[1], a.Results[0].Value, 1e-9) || floats.MaxIdx(bars) != 1 {
		t.Errorf("loss by output: %v", bars)
	}
	// By Little's law, the mean queue is the carried traffic times the mean delay.
	law, results := routerFigure(t, a, dimensioning.Chart{View: "occupancy"}).Series[0], byKey(a.Results)
	want := 2 * results["output_load"] * (1 - results["loss"]) * results["mean_delay_slots"]
	if math.Abs(floats.Sum(law.Y)-1) > 1e-9 || !routerNear(floats.Dot(law.X, law.Y), want, 1e-8) {
		t.Errorf("the occupancy sums to %g with mean %g, want %g", floats.Sum(law.Y), floats.Dot(law.X, law.Y), want)
	}
}

func TestRouterVerifiesTheWorstOrTheChosenOutput(t *testing.T) {
	const inputs = routerThesisMatrix + " method=aggregated wavelengths=2 burstiness=4 lines=5 slot=1us "
	for extra, want := range map[string]float64{"load=0.9": 0.0562527483851, "load=0.9 output=1": 0.035105467501} {
		v, err := dimensioning.Verify(t.Context(), routerDesign(t, inputs+extra, "", ""), dimensioning.VerifyOptions{Precision: "2%"}, nil)
		if err != nil || !v.Agrees || len(v.Measures) != 3 || !routerNear(v.Measures[0].Model, want, 1e-8) {
			t.Errorf("%s: %+v, %v", extra, v.Measures, err)
		}
	}
	for extra, want := range map[string]string{"load=0.9 scope=switch": "can be at most 0.8, not 0.9", "load=0.5 output=4": "from 1 to 3", "load=0": "nothing to simulate"} {
		if _, err := dimensioning.Verify(t.Context(), routerDesign(t, inputs+extra, "", ""), dimensioning.VerifyOptions{}, nil); dimensioning.Faults(err) == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", extra, err, want)
		}
	}
}

// The target is 1.5 s, with the busiest output at a load of 0.8. In the uneven
// matrix no two inputs or outputs are alike, so nothing can be shared.
func BenchmarkTargetRouterHotSpot(b *testing.B) {
	hotSpot := problem(b, "router").Param("routing").Grid.Presets[1].Fill
	uneven := hotSpot(16, 1.6)
	for i, row := range uneven {
		for j := 1; j < len(row); j++ {
			row[j] *= 1 + 0.3*math.Sin(float64(i*i+7*j*j+i*j))
		}
		floats.Scale(0.9/floats.Sum(row[1:]), row[1:])
	}
	for name, rows := range map[string][][]float64{"preset": hotSpot(16, 1.6), "uneven": uneven} {
		b.Run(name, func(b *testing.B) {
			inputs := "wavelengths=8 load=0.5 burstiness=4 routing=" + strings.ReplaceAll(dimensioning.RowsText(rows), " ", "_")
			b.ReportAllocs()
			for b.Loop() {
				b.ReportMetric(routerAnswer(b, inputs, "lines", "1e-9").Solution[0].Value, "lines")
			}
		})
	}
}
