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
	"optidim/models/fdl"
)

// fdlParse reads "key=value … --for KEYS --target VALUE".
func fdlParse(t testing.TB, line string) dimensioning.Design {
	t.Helper()
	line, goal, _ := strings.Cut(line, " --target ")
	line, keys, _ := strings.Cut(line, " --for ")
	d, err := dimensioning.ParseDesign("fdl", strings.Fields(line), keys, strings.Fields(goal))
	if err != nil { // Leave the unknown key for Solve to refuse.
		for input := range strings.FieldsSeq(line) {
			key, text, _ := strings.Cut(input, "=")
			d.Inputs[key] = text
		}
	}
	return d
}

func fdlAnswer(t testing.TB, line string) *dimensioning.Answer {
	t.Helper()
	a, err := dimensioning.Solve(t.Context(), fdlParse(t, line))
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return a
}

func fdlValue(a *dimensioning.Answer, key string) float64 {
	for _, r := range slices.Concat(a.Solution, a.Results) {
		if r.Key == key {
			return r.Value
		}
	}
	return math.NaN()
}

func fdlNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

func fdlText(a *dimensioning.Answer) string {
	return strings.Join(slices.Concat([]string{a.Headline + "."}, a.Details, a.Notes), " ")
}

func TestFDLAnswersSayWhy(t *testing.T) {
	for _, c := range []struct {
		line   string
		status dimensioning.Status
		says   string
	}{
		{"load=0.5 granularity=1us --for lines --target 1e-9", dimensioning.Met, "83 delay lines meet"},
		{"method=heuristic load=0.5 granularity=1us --for lines --target 1e-9", dimensioning.Met, "misses the target; the exact method gives 83 delay lines"},
		{"load=0.01 granularity=1us --for lines --target 0.1", dimensioning.Met, "No delay lines are needed"},
		{"load=0.8 granularity=2us --for lines --target 1e-6", dimensioning.Unreachable, "Use a granularity under 500 ns"},
		{"load=0.8 granularity=2us lengths=fixed slot=100ns --for lines --target 1e-6", dimensioning.Unreachable, "Use a granularity under"},
		{"load=1.25 granularity=2us --for lines --target 1e-6", dimensioning.Unreachable, "No granularity helps"},
		{"load=0.8 granularity=0.5us --for lines --target 1e-9", dimensioning.BeyondLimit, "The fewest lines that meet the target"},
		{"load=0.5 lines=20 --for granularity", dimensioning.Met, "997.2 ns gives the least loss, 0.001652"},
		{"load=0.5 lines=20 --for granularity --target 5e-3", dimensioning.Met, "from 518.7 ns to"},
		{"load=0.6 lines=20 lengths=fixed --for granularity --target 2.7e-3", dimensioning.Met, " or from "},
		{"load=0.5 lines=20 --for granularity --target 1e-9", dimensioning.Unreachable, "The least loss is 0.001652"},
		{"load=0.5 lines=20 --for granularity --target 0.5", dimensioning.Met, "even without delay lines"},
		{"load=0.5 --for lines,granularity --target 1e-3", dimensioning.Met, "23 delay lines with a granularity of"},
		{"load=1.25 --for lines,granularity --target 1e-3", dimensioning.Unreachable, "below 0.2."},
		{"load=0.999 --for lines,granularity --target 1e-9", dimensioning.BeyondLimit, "10000 delay lines"},
		{"lines=20 granularity=1us --for load --target 1e-4", dimensioning.Met, "up to 0.3952"},
		{"lines=20 granularity=5us method=callegati --for load --target 0.1", dimensioning.Met, "The exact loss of this design"},
		{"lines=0 granularity=1us --for load --target 1e-12", dimensioning.BeyondLimit, "the least that is accepted"},
		{"load=0.2 lines=5000 granularity=1us", dimensioning.Evaluated, "too small for a number"},
		{"load=0.5 lines=5 granularity=2.5us", dimensioning.Evaluated, "The equivalent load is 1.119"},
		{"load=0.5 max_delay=4us granularity=1.5us", dimensioning.Evaluated, "has 2 delay lines, up to 3 µs"},
		{"load=0.5 lines=5 granularity=1us slot=250ns lengths=trimodal", dimensioning.Evaluated, "Padding each packet"},
		{"load=0.7 wavelengths=8 granularity=0.4us --for lines --target 1e-6", dimensioning.Met, "typically within a factor of"},
		{"load=0.568 wavelengths=8 lines=95 granularity=1.636us", dimensioning.Evaluated, "badly so"},
		{"load=0.95 wavelengths=100 lines=4 granularity=0.1us", dimensioning.Evaluated, "not been measured for more than 64 wavelengths or a load outside"},
		{"load=0.8 wavelengths=8 granularity=1us --for lines --target 1e-6", dimensioning.Unreachable, "Use a granularity under"},
		{"load=0.7 wavelengths=8 lengths=fixed --for lines,granularity --target 1e-9", dimensioning.Met, "with a granularity of"},
		{"load=0.7 lines=4 granularity=0.4us --for wavelengths --target 1e-6", dimensioning.Met, "erlangs in all"},
		{"erlangs=10 lines=4 granularity=0.4us --for wavelengths --target 1e-6", dimensioning.Met, "wavelengths meet"},
		{"load=1.1 lines=4 granularity=0.4us --for wavelengths --target 1e-6", dimensioning.Unreachable, "no number of them"},
		{"wavelengths=16 lines=4 granularity=0.4us --for erlangs --target 1e-6", dimensioning.Met, "Up to 8."},
	} {
		a := fdlAnswer(t, c.line)
		t.Log(c.line, "\n", fdlText(a))
		if a.Status != c.status || !strings.Contains(fdlText(a), c.says) {
			t.Errorf("%s: %s, %q; want %s, %q", c.line, a.Status, fdlText(a), c.status, c.says)
		}
	}
}

// A scan of thousands of granularities, and every cusp, finds none better than the
// optimum, and none below the answer that meets the target.
// The best granularity is the cusp at a sixth of a packet, and 166.7 ns misses the target.
func TestFDLQuotesAGranularityThatMeetsTheTarget(t *testing.T) {
	const traffic = "load=0.8667 lengths=fixed "
	for _, question := range []string{"--for lines,granularity", "lines=32 --for granularity", "lines=903 --for granularity"} {
		if text := fdlText(fdlAnswer(t, traffic+question+" --target 1e-9")); !strings.Contains(text, "granularity of 166.6") {
			t.Errorf("%s: %s", question, text)
		}
	}
	if loss := fdlValue(fdlAnswer(t, traffic+"lines=903 granularity=166.67ns"), "loss"); loss > 1e-9 {
		t.Errorf("166.67 ns loses %g", loss)
	}
}

func TestFDLGranularityAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 60 {
		b := fdl.Buffer{Load: 0.1 + 0.95*r.Float64(), Packet: 1, Lines: 1 + r.IntN(60), Lengths: []fdl.Lengths{fdl.Exponential(), fdl.Fixed(), fdl.Trimodal()}[i%3]}
		line := fmt.Sprintf("load=%v packet=1s lines=%d lengths=%s", b.Load, b.Lines, []string{"exponential", "fixed", "trimodal"}[i%3])
		var grid []float64
		if i%4 == 0 {
			b.Slot = 1 / float64(2+r.IntN(200))
			line += fmt.Sprintf(" slot=%vs", b.Slot)
			for k := 1.0; k*b.Slot < 8; k++ {
				grid = append(grid, k*b.Slot)
			}
		} else {
			for x := 0.01; x < 8; x *= 1.003 {
				grid = append(grid, x)
			}
			for _, size := range b.Lengths.Peaks(0) {
				for k := 1.0; k < 60; k++ {
					grid = append(grid, size/k)
				}
			}
		}
		losses := make([]float64, len(grid))
		for k, x := range grid {
			b.Granularity = x
			result, _ := b.Evaluate(t.Context(), fdl.Exact)
			losses[k] = result.Loss
		}
		least := slices.Min(losses)
		if got := fdlValue(fdlAnswer(t, line+" --for granularity"), "loss"); got > least*(1+1e-9) {
			t.Errorf("%s: the optimum loses %g, but a scan finds %g", line, got, least)
		}

		goal := math.Pow(least, 0.999-0.3*r.Float64())
		if goal > b.Load/(1+b.Load) {
			continue
		}
		a := fdlAnswer(t, fmt.Sprintf("%s --for granularity --target %v", line, goal))
		if a.Status != dimensioning.Met || a.Misses {
			t.Fatalf("%s, target %g: %s", line, goal, fdlText(a))
		}
		feasible := documented(t, a).Range["granularity"]
		from, to := feasible[0], feasible[1]
		for k, x := range grid {
			if x < from*(1-1e-9) && losses[k] < goal || x >= from && x <= to && losses[k] > goal*(1+1e-9) {
				t.Errorf("%s, target %g: the range is %g to %g, but %g loses %g", line, goal, from, to, x, losses[k])
				break
			}
		}
	}
}

func TestFDLOneLineFewerMissesAtAnyGranularity(t *testing.T) {
	for _, traffic := range []string{"load=0.7", "load=0.6 lengths=fixed", "load=0.4 lengths=trimodal", "load=0.7 slot=125ns"} {
		a := fdlAnswer(t, traffic+" --for lines,granularity --target 1e-6")
		fewer := fdlAnswer(t, fmt.Sprintf("%s lines=%v --for granularity --target 1e-6", traffic, fdlValue(a, "lines")-1))
		if a.Status != dimensioning.Met || a.Misses || fewer.Status != dimensioning.Unreachable {
			t.Errorf("%s: %s With one fewer: %s", traffic, fdlText(a), fdlText(fewer))
		}
	}
}

// Erlang B needs 24 channels to lose less than 1e-4 of 10 erlangs.
func TestFDLWavelengthsWithoutLinesAreErlangB(t *testing.T) {
	a := fdlAnswer(t, "erlangs=10 lines=0 granularity=1us --for wavelengths --target 1e-4")
	if fdlValue(a, "wavelengths") != 24 || a.Accuracy != dimensioning.Exact {
		t.Errorf("%s: %s", a.Accuracy, fdlText(a))
	}
	if a := fdlAnswer(t, "erlangs=10 lines=1 granularity=1us wavelengths=24"); a.Accuracy != dimensioning.Approximate {
		t.Errorf("one line is labelled %s", a.Accuracy)
	}
}

// Figure 2: a curve for each granularity, 0 among them, and a diamond on each.
func TestFDLFigure2(t *testing.T) {
	d := fdlParse(t, "max_delay=4us")
	d.Chart = dimensioning.Chart{X: "load", From: "0.1", To: "1.5", Curves: []dimensioning.Family{{Key: "granularity", Values: "0; 0.2us; 0.5us; 1us; 2us"}}}
	f, err := dimensioning.Sweep(t.Context(), d)
	if err != nil || len(f.Series) != 5 || len(f.Marks) != 5 {
		t.Fatalf("%d curves and %d marks, %v", len(f.Series), len(f.Marks), err)
	}
	for _, m := range f.Marks {
		if m.Shape != figure.Diamond {
			t.Errorf("mark %+v", m)
		}
	}
	fdlNear(t, "unquantized diamond", f.Marks[0].X, 1, 1e-12)
	fdlNear(t, "its loss, by (7)", f.Marks[0].Y, 1.0/6, 1e-12)
	fdlNear(t, "diamond of 1 µs", f.Marks[3].X, 0.666799253272, 1e-9)
}

func TestFDLCurveInOnePassIsThatOfSinglePoints(t *testing.T) {
	d := fdlParse(t, "load=0.6 granularity=0.4us lengths=trimodal")
	d.Chart = dimensioning.Chart{X: "lines", From: "0", To: "300", Points: 7}
	f, err := dimensioning.Sweep(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	for i, x := range f.Series[0].X {
		one := fdlAnswer(t, fmt.Sprint("load=0.6 granularity=0.4us lengths=trimodal lines=", x))
		fdlNear(t, "loss", f.Series[0].Y[i], fdlValue(one, "loss"), 1e-12)
	}
}

// Light takes 1 µs through 204.218 m of fibre of group index 1.468.
func TestFDLHardware(t *testing.T) {
	a := fdlAnswer(t, "load=0.5 lines=3 granularity=1us")
	fdlNear(t, "fibre", fdlValue(a, "fiber"), 6*204.218, 1e-5)
	fdlNear(t, "longest line", fdlValue(a, "fiber_longest"), 3*204.218, 1e-5)
	cost := costOf(t, a, dimensioning.Costs{"delay_line": "10", "fiber_km": "100"})
	fdlNear(t, "cost", cost, 30+0.6*204.218, 1e-5)
	if f, ok := a.Layout(); !ok || len(f.Schematic.Lines) != 4 || f.Schematic.Lines[3].Label != "3: 3 µs, 612.7 m" {
		t.Errorf("layout %+v", f.Schematic)
	}
}

func TestFDLRestatingKeepsTheLoss(t *testing.T) {
	a := fdlAnswer(t, "load=0.5 granularity=0.7us method=heuristic --for lines --target 1e-3")
	for i, alternative := range problem(t, "fdl").Alternatives {
		for way := range alternative.Ways {
			other, err := dimensioning.Solve(t.Context(), a.Fixed().Restate(&problem(t, "fdl").Alternatives[i], way, a))
			if err != nil {
				t.Fatal(err)
			}
			fdlNear(t, alternative.Ways[way].Label, fdlValue(other, "loss"), fdlValue(a, "loss"), 1e-9)
		}
	}
}
