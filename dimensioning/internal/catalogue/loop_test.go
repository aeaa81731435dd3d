package catalogue_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"optidim/dimensioning"
)

// loopAnswer simulates to a precision, however long that takes.
func loopAnswer(tb testing.TB, args, precision string, seed int) *dimensioning.Answer {
	tb.Helper()
	d := linkDesign(tb, "loop", args)
	d.Simulation.Seed, d.Simulation.Precision, d.Simulation.MaxTime = strconv.Itoa(seed), precision, "600s"
	a, err := dimensioning.Solve(tb.Context(), d)
	if err != nil {
		tb.Fatalf("%s: %v", args, err)
	}
	return a
}

// The ranges come from another program: from a chain with every state listed or, for 16 ports, from its simulation.
func TestLoopReferenceCases(t *testing.T) {
	for args, ranges := range map[string]map[string][2]float64{
		"ports=2 load=0.8 lines=3 slot=2us":      {"loss": {0.00253, 0.00306}, "mean_delay_slots": {0.961, 1.041}, "mean_delay": {1.922e-6, 2.082e-6}},
		"ports=3 load=0.6 lines=4 spacing=equal": {"loss": {0.00109, 0.00132}, "overtaking": {0, 0}},
		"ports=2 wavelengths=2 load=0.7 lines=2": {"loss": {0.000194, 0.000234}, "loss_circulations": {0, 0}},
		"ports=16 wavelengths=4 load=0.8 burstiness=4 lines=12": {
			"loss": {8.31e-5, 1.16e-4}, "mean_circulations": {0.579, 0.628}, "gates": {28 * 28 * 4, 28 * 28 * 4}, "converters": {112, 112},
		},
	} {
		precision := "5%"
		if strings.HasPrefix(args, "ports=16") {
			precision = "12%"
		}
		numbers := linkNumbers(loopAnswer(t, args, precision, 1))
		for key, within := range ranges {
			if x, given := numbers[key]; !given || x < within[0] || x > within[1] {
				t.Errorf("%s: %s is %g, want %g", args, key, x, within)
			}
		}
	}
}

// Two inputs contend in a share ρ²/4 of an output's slots, and one of the two packets is lost.
func TestLoopWithoutLinesIsExact(t *testing.T) {
	a := linkAnswer(t, "loop", "ports=2 load=0.6 burstiness=3 lines=0")
	if loss := linkNumbers(a)["loss"]; math.Abs(loss/0.15-1) > 1e-12 || a.Accuracy != dimensioning.Exact {
		t.Errorf("the loss is %g, and %v", loss, a.Accuracy)
	}
}

// The truth is that of the exact chain in the tests of the model. A right 95% interval fails this in one of 500 sets of seeds.
func TestLoopIntervalsCoverTheTruth(t *testing.T) {
	const truth = 2.12836e-9
	runs, allowed := 40, 6
	if testing.Short() {
		runs, allowed = 6, 2
	}
	missed := 0
	for seed := range runs {
		a := loopAnswer(t, "ports=2 load=0.3 lines=6 spacing=equal circulations=5", "20%", seed+1)
		if c := a.Measures[0]; !(c.Key == "loss" && c.Low <= truth && truth <= c.High) {
			missed++
		}
	}
	if missed > allowed {
		t.Errorf("%d of %d intervals miss the truth", missed, runs)
	}
}

// At so light a load all but 1% of the loss comes from seven of the 16 sources sending to one output in one slot.
func TestLoopAtALightLoadLosesWhatOneSlotDoes(t *testing.T) {
	const ports, sources, load = 8, 16, 0.01
	seven := distuv.Binomial{N: sources, P: load / ports}.Prob(7)
	want := ports * seven / (sources * load)
	if got := linkNumbers(loopAnswer(t, "ports=8 wavelengths=2 load=0.01 lines=2", "5%", 1))["loss"]; math.Abs(got/want-1) > 0.1 {
		t.Errorf("the loss is %g, want %g", got, want)
	}
}

// A plain run of 900 million packets lost 95. Splitting misses most of those, and would put the loss near 4e-8.
func TestLoopBoundsWhatSplittingWouldUnderrate(t *testing.T) {
	d := linkDesign(t, "loop", "ports=16 load=0.8 lines=30 circulations=8")
	d.Simulation.MaxTime = "3s"
	a, err := dimensioning.Solve(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	if said := strings.Join(a.Notes, " "); a.Measures[0].High < 8e-8 || !strings.Contains(said, "a chance that splitting cannot favour") {
		t.Errorf("the loss is %+v: %s", a.Measures[0], said)
	}
}

// By the exact chain, two ports at a load of 0.8 lose 0.0028 with three lines, and 0.011 if two circulations are the limit.
func TestLoopSolves(t *testing.T) {
	for _, c := range []struct {
		args, key string
		low, high float64
	}{
		{"ports=2 load=0.8 --for lines --target 0.004", "lines", 3, 3},
		{"ports=2 load=0.8 lines=3 --for circulations --target 0.014", "circulations", 2, 2},
		{"ports=2 lines=3 --for load --target 0.0028", "load", 0.77, 0.805},
		{"ports=2 load=0.7 lines=2 --for wavelengths --target 3e-4", "wavelengths", 2, 2},
	} {
		a := loopAnswer(t, c.args, "10%", 1)
		if x := valueOf(t, a, c.key); a.Status != dimensioning.Met || x < c.low || x > c.high {
			t.Errorf("%s: %s", c.args, a.Headline)
		}
	}
}

func TestLoopSaysWhatStandsInTheWay(t *testing.T) {
	for args, want := range map[string]string{
		"ports=2 load=0.8 lines=3 --for circulations --target 1e-4":                      "The bank is too small",
		"ports=2 load=0.8 circulations=2 --for lines --target 1e-4":                      "Allow more circulations",
		"ports=2 load=0.8 slot=1us --for lines --target 0.004 --target line_loss=0.1dB":  "conflict",
		"ports=2 load=0.8 slot=1us --for lines --target 0.004 --target mean_delay=0.5us": "mean delay",
	} {
		a := loopAnswer(t, args, "10%", 1)
		if a.Status != dimensioning.Unreachable || !strings.Contains(strings.Join(a.Details, " "), want) {
			t.Errorf("%s: %s %s %q", args, a.Status, a.Headline, a.Details)
		}
	}
}

func TestLoopNamesTheOutputThatSuffersMost(t *testing.T) {
	for _, lines := range []string{"0", "2"} {
		a := loopAnswer(t, "demands=1,5,1;1,5,1;1,5,1 port_names=a;b;c load=0.8 lines="+lines, "20%", 1)
		said := strings.Join(slices.Concat(a.Details, a.Notes), " ")
		if linkNumbers(a)["worst_output"] != 2 || !strings.Contains(said, "Output b suffers most") {
			t.Errorf("with %s lines: %v, %s", lines, a.Results, said)
		}
	}
}

func TestLoopRefusals(t *testing.T) {
	for args, want := range map[string]string{
		"ports=4 load=0.5 lines=8 circulations=0.5":        "circulations: ",
		"ports=4 load=0.9 burstiness=4 lines=8":            "raise it to at least 9, or lower the load to 0.8",
		"ports=1024 wavelengths=32 load=0.5 lines=8":       "the limit is 16384",
		"ports=4 wavelengths=64 load=0.5 lines=45":         "takes up to 44 lines",
		"ports=4 load=0.5 lines=2 --target mean_delay=1us": "needs the duration of a slot",
	} {
		if _, err := dimensioning.Solve(t.Context(), linkDesign(t, "loop", args)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", args, err)
		}
	}
}

// loopBenchSeed gives every run a seed of its own, since finished simulations are remembered.
var loopBenchSeed int

func BenchmarkTargetLoop(b *testing.B) {
	for _, c := range []struct{ name, args string }{
		{"17 lines for bursts on 16 ports", "ports=16 wavelengths=4 load=0.8 burstiness=4 lines=17"},
		{"sizing that bank", "ports=16 wavelengths=4 load=0.8 burstiness=4 --for lines --target 1e-10"},
		{"3 lines on 8 ports of 8 wavelengths", "ports=8 wavelengths=8 load=0.7 lines=3"},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				loopBenchSeed++
				if a := loopAnswer(b, c.args, "10%", loopBenchSeed); a.Misses {
					b.Fatal(a.Headline)
				}
			}
		})
	}
}
