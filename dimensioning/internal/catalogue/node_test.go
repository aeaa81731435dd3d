package catalogue_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
)

// dimensioning/internal/reference recomputes the exact values, as one fibre or, with lines, as fdl.
// The others are from an independent simulation.
func TestNodeReferenceLosses(t *testing.T) {
	for _, c := range []struct {
		args            string
		accuracy        dimensioning.Accuracy
		loss, tolerance float64
	}{
		{"wavelengths=32 converters=0 erlangs=9.6", dimensioning.Exact, 0.230769230769, 1e-9},
		{"wavelengths=32 converters=32 throughput=960Gb/s rate=100Gb/s", dimensioning.Exact, 6.97076890335e-09, 1e-9},
		{"wavelengths=16 converters=8 erlangs=4 scv=4 persistence=0.5", dimensioning.Exact, 0.00552359610654, 1e-9},
		{"fibers=8 sharing=fiber wavelengths=32 load=0.3 converters=19", dimensioning.Exact, 8.32194797903e-07, 1e-9},
		{"fibers=4 wavelengths=8 converters=0 load=0.5 lines=83 granularity=1us", dimensioning.Exact, 8.56850095048e-10, 1e-9},
		{"fibers=4 wavelengths=32 converters=24 load=0.3", dimensioning.Approximate, 0.0009, 0.13},
		{"fibers=16 wavelengths=32 converters=110 load=0.4", dimensioning.Approximate, 0.00098, 0.13},
		{"fibers=4 wavelengths=16 converters=8 load=0.5 lines=4 packet=3ms", dimensioning.Simulated, 0.00164, 0.13},
		{"fibers=4 wavelengths=16 converters=16 load=0.5 lines=4 granularity=1us prefer=conversion", dimensioning.Simulated, 0.005, 0.12},
	} {
		a := linkAnswer(t, "node", c.args)
		results := byKey(a.Results)
		if a.Accuracy != c.accuracy {
			t.Errorf("%s is %s", c.args, a.Accuracy)
		}
		fdlNear(t, c.args, results["loss"], c.loss, c.tolerance)
		fdlNear(t, c.args+": the parts", results["loss_no_wavelength"]+results["loss_no_converter"], c.loss, c.tolerance)
	}
}

func TestNodeAnswersAreTheLeastThatMeetTheTarget(t *testing.T) {
	r := rand.New(rand.NewPCG(16, 1))
	for i := range 48 {
		w, load := 1+r.IntN(24), 0.05+0.5*r.Float64()
		key := []string{"converters", "wavelengths"}[i%2]
		inputs := []string{fmt.Sprintf("load=%.3f", load), fmt.Sprintf("erlangs=%.3f", load*float64(w))}[r.IntN(2)]
		inputs += []string{" fibers=1", " fibers=3", " fibers=2 sharing=fiber"}[r.IntN(3)]
		if key == "converters" {
			inputs += fmt.Sprintf(" wavelengths=%d", w)
		} else {
			inputs += fmt.Sprintf(" converters=%d", 6+r.IntN(12))
		}
		a := linkAnswer(t, "node", fmt.Sprintf("%s --for %s --target 1e-%d", inputs, key, 1+r.IntN(5)))
		found := math.Inf(1)
		if a.Status == dimensioning.Met {
			found = a.Solution[0].Value
		}
		for x := 0.0; x <= min(found, 40); x++ {
			if meetsWith(t, a, map[string]float64{key: x}) != (x == found) {
				t.Errorf("%s: %s, but %g says otherwise", a.Design.Command(), a.Headline, x)
				break
			}
		}
	}
}

func TestNodeWording(t *testing.T) {
	linkCheckWording(t, "node", []linkWording{
		{"wavelengths=32 erlangs=9.6 --for converters --target 1e-6", dimensioning.Met, []string{"19 converters meet", "with 18", "40.6% of the 32"}},
		{"fibers=8 wavelengths=32 erlangs=9.6 --for converters --target 1e-6", dimensioning.Met, []string{"each fibre would take 152", "understate"}},
		{"fibers=8 sharing=fiber wavelengths=32 erlangs=9.6 --for converters --target 1e-6", dimensioning.Met, []string{"makes 152 in all", "whole node would take about"}},
		{"wavelengths=8 load=0.01 --for converters --target 0.1", dimensioning.Met, []string{"No converters are needed"}},
		{"wavelengths=16 load=0.6 --for converters --target 1e-6", dimensioning.Unreachable, []string{"Even full conversion", "9.6 erlangs", "28 wavelengths would do"}},
		{"wavelengths=16 erlangs=400 --for converters --target 1e-6", dimensioning.Unreachable, []string{"Even full conversion", "more fibres"}},
		{"load=0.3 converters=10 --for wavelengths --target 1e-6", dimensioning.Unreachable, []string{"with 15 wavelengths", "Add converters"}},
		{"wavelengths=8 load=0.5 converters=0 --for lines --target 1e-9", dimensioning.Met, []string{"83 delay lines"}},
		{"wavelengths=32 converters=19 --for erlangs --target 8.322e-7", dimensioning.Met, []string{"Up to 9.6 erlangs"}},
	})
}

func TestNodeSizesBySimulation(t *testing.T) {
	// Lines too short to matter leave the exact chain's answers, which are clear of their targets.
	const lines = " lines=1 granularity=1ns"
	for _, question := range []string{
		"wavelengths=8 erlangs=2%s --for converters --target 0.013",
		"converters=3 erlangs=1%s --for wavelengths --target 0.007",
	} {
		exact, simulated := linkAnswer(t, "node", fmt.Sprintf(question, "")), linkAnswer(t, "node", fmt.Sprintf(question, lines))
		if simulated.Accuracy != dimensioning.Simulated || simulated.Status != dimensioning.Met || simulated.Solution[0] != exact.Solution[0] {
			t.Errorf("%s: %s\nbut %s", question, fdlText(simulated), fdlText(exact))
		}
	}
	// Erlang B at 3 erlangs is 0.022 on 7 wavelengths and 0.008 on 8.
	linkCheckWording(t, "node", []linkWording{
		{"fibers=2 wavelengths=4 erlangs=3" + lines + " --for converters --target 0.013", dimensioning.Unreachable, []string{"Even full conversion", "8 wavelengths would do."}},
		{"fibers=2 wavelengths=4 erlangs=3 scv=1.01 --for converters --target 0.013", dimensioning.Unreachable, []string{"Even full conversion", "8 wavelengths would do"}},
	})
}

func TestNodeRefusals(t *testing.T) {
	linkCheckRefusals(t, "node", map[string]string{
		"wavelengths=257 converters=1 load=0.5":                          "wavelengths",
		"fibers=257 wavelengths=8 converters=1 load=0.5":                 "fibers",
		"wavelengths=8 converters=1 erlangs=9000":                        "erlangs",
		"wavelengths=8 converters=1 load=0.5 lines=2 granularity=1s":     "granularity",
		"wavelengths=8 converters=1 load=1e-5 lines=2":                   "load",
		"wavelengths=8 converters=1 load=0.5 --target line_loss=1dB":     "target line_loss",
		"wavelengths=8 converters=1 throughput=1Gb/s":                    "rate",
		"wavelengths=8 converters=1 load=0.5 lines=1001 granularity=1us": "lines",
	})
}

func TestNodeHardware(t *testing.T) {
	a := linkAnswer(t, "node", "fibers=4 sharing=fiber wavelengths=8 converters=3 load=0.8 lines=2 granularity=1km")
	costs := dimensioning.Costs{"wavelength": "1", "converter": "100", "delay_line": "1e4", "fiber_km": "1e6"}
	fdlNear(t, "the cost", costOf(t, a, costs), 32+1200+8e4+12e6, 1e-9)
	results := byKey(a.Results)
	for key, want := range map[string]float64{"total_converters": 12, "saving": 20.0 / 32, "fiber": 12e3, "line_loss": 0.4} {
		fdlNear(t, key, results[key], want, 1e-9)
	}
	if lost, given := byKey(linkAnswer(t, "node", "wavelengths=32 converters=2 load=0.3 lines=1").Results)["loss_no_wavelength"]; given {
		t.Errorf("a cause that no run can see is given as %g", lost)
	}
	f, _ := linkAnswer(t, "node", "fibers=4 wavelengths=8 converters=9 load=0.3").Layout()
	if pool := f.Schematic.Pools[1]; pool.Wavelengths != 9 || !strings.Contains(pool.Label, "9 converters shared by 4 fibres") {
		t.Errorf("the layout draws %+v", pool)
	}
}

func TestNodeMapsHoldMinimalDesigns(t *testing.T) {
	costs := dimensioning.Costs{"converter": "10", "wavelength": "1", "delay_line": "4"}
	for y, settings := range map[string]dimensioning.TradeoffSettings{
		"wavelengths": {X: "converters", Y: "wavelengths"},
		"lines":       {X: "converters", Y: "lines", YTo: "2"},
	} {
		a := linkAnswer(t, "node", "wavelengths=12 erlangs=4 --for converters --target 0.01")
		partials := 0
		m, err := a.Tradeoff(t.Context(), settings, costs, func(figure.Figure) { partials++ })
		if err != nil || len(m.Frontier.Rows) < 4 || !slices.ContainsFunc(m.Figure.Marks, func(m figure.Mark) bool { return m.Shape == figure.Star }) {
			t.Fatalf("against %s: %+v, %v", y, m.Frontier, err)
		}
		if y == "lines" {
			if partials != 3 || m.Figure.Map != nil {
				t.Errorf("the simulated map came in %d steps, with the colours %v", partials, m.Figure.Map)
			}
			continue
		}
		for _, row := range m.Frontier.Rows[1:] {
			c, w := row[0].Value, row[1].Value
			meets := func(c, w float64) bool { return meetsWith(t, a, map[string]float64{"converters": c, "wavelengths": w}) }
			if !meets(c, w) || meets(c-1, w) || meets(c, w-1) {
				t.Errorf("%g converters on %g wavelengths are not minimal", c, w)
			}
		}
	}
}

func TestNodeTakesTheLengthsOfABuffer(t *testing.T) {
	for _, packets := range []string{"lengths=trimodal", "lengths=fixed packet=2us", "lengths=trimodal rate=10Gb/s"} {
		for _, question := range []string{"lines=9 granularity=1.5us", "lines=9 --for granularity", "--for lines,granularity --target 1e-6"} {
			args := fmt.Sprintf("%s load=0.3 %s", packets, question)
			want, got := linkNumbers(linkAnswer(t, "fdl", args)), linkAnswer(t, "node", "fibers=2 wavelengths=4 converters=0 "+args)
			for _, key := range []string{"loss", "mean_delay", "fiber_longest"} {
				fdlNear(t, args+": "+key, linkNumbers(got)[key], want[key], 1e-4)
			}
		}
	}
}

func TestNodeSaysWhichFormulasHoldForOtherLengths(t *testing.T) {
	for args, want := range map[string]dimensioning.Accuracy{
		"converters=0":         dimensioning.Exact,
		"converters=6":         dimensioning.Exact,
		"converters=0 lines=2": dimensioning.Exact,
		"converters=2":         dimensioning.Approximate,
		"converters=6 scv=2":   dimensioning.Simulated,
		"converters=2 lines=1": dimensioning.Simulated,
	} {
		if got := linkAnswer(t, "node", "wavelengths=6 erlangs=4 lengths=trimodal "+args).Accuracy; got != want {
			t.Errorf("%s is %s, want %s", args, got, want)
		}
	}
}
