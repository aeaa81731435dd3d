package catalogue_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning"
)

// routerUnevenMatrix is a routing in which no two inputs or outputs are alike.
func routerUnevenMatrix(ports int) string {
	rows := make([][]float64, ports)
	for i := range rows {
		for j := range ports {
			rows[i] = append(rows[i], 1+0.5*math.Sin(float64(i*i+7*j*j+i*j)))
		}
		floats.Scale(1/floats.Sum(rows[i]), rows[i])
	}
	return "routing=" + strings.ReplaceAll(dimensioning.RowsText(rows), " ", "_")
}

const routerSixteenBursts = " burstiness=2;16;30;12;26;8;22;4;18;32;14;28;10;24;6;20"

func TestRouterLabelsHowItSolvedAMatrix(t *testing.T) {
	for inputs, want := range map[string]dimensioning.Accuracy{
		routerSlowInput:                        dimensioning.Exact,
		routerSlowInput + " method=aggregated": dimensioning.Approximate,
		routerUnevenMatrix(16) + " wavelengths=2 load=0.5 burstiness=4": dimensioning.Approximate,
		routerUnevenMatrix(16) + " wavelengths=2 load=0.5":              dimensioning.Exact,
	} {
		if a := routerAnswer(t, inputs+" lines=9", "", ""); a.Accuracy != want {
			t.Errorf("%.60s is %s, want %s", inputs, a.Accuracy, want)
		}
	}
	const rest = " wavelengths=4 load=0.7 burstiness=4 lines=30"
	matrix := routerAnswer(t, "routing="+strings.Repeat(";1/5_1/5_1/5_1/5_1/5", 5)[1:]+rest, "", "")
	if got, want := byKey(matrix.Results)["loss"], byKey(routerAnswer(t, "ports=5"+rest, "", "").Results)["loss"]; matrix.Accuracy != dimensioning.Exact || !routerNear(got, want, 1e-9) {
		t.Errorf("a uniform matrix loses %g (%s), and its ports %g", got, matrix.Accuracy, want)
	}
}

// The range is that of an independent simulation, with 5% to spare.
func TestRouterSizesSixteenKindsOfSource(t *testing.T) {
	loads := make([]string, 16)
	for i := range loads {
		loads[i] = fmt.Sprintf("%.3f", 0.4+0.0344*float64(i))
	}
	routing := strings.Repeat(";"+strings.Repeat("_1/16", 16)[1:], 16)[1:]
	a := routerAnswer(t, "routing="+routing+" wavelengths=4 load="+strings.Join(loads, ";")+routerSixteenBursts, "lines", "1e-9")
	if lines := a.Solution[0].Value; lines < 205 || lines > 218 || a.Accuracy != dimensioning.Approximate {
		t.Errorf("%g lines (%s)", lines, a.Accuracy)
	}
}

// Output 1 has the higher load and output 2 the longer bursts, so either may be the worse.
func TestRouterSearchesHoldAtEveryOutput(t *testing.T) {
	const crossed = "routing=0.9_0.1_0;0.5_0.1_0.4;0_0.6_0.4 burstiness=2;2;20 "
	approximated := routerUnevenMatrix(14) + " wavelengths=2 "
	for _, c := range []struct {
		inputs, unknown string
		further         float64 // a factor on the answer that misses
	}{
		{crossed + "wavelengths=2 lines=3", "load", 1.001},
		{crossed + "wavelengths=2 lines=40", "load", 1.001},
		{crossed + "load=0.3 lines=8", "wavelengths", 0.9},
		{approximated + "lines=12 burstiness=3", "load", 1.001},
		{approximated + "lines=12 load=0.4", "burstiness", 1.001},
	} {
		a := routerAnswer(t, c.inputs, c.unknown, "1e-5")
		x, further := a.Solution[0].Value, a.Solution[0].Value*c.further
		if c.unknown == "wavelengths" {
			further = math.Floor(further)
		}
		loss := func(x float64) float64 {
			return byKey(routerAnswer(t, c.inputs+" "+c.unknown+"="+strconv.FormatFloat(x, 'g', -1, 64), "", "").Results)["loss"]
		}
		if a.Status != dimensioning.Met || loss(x) > 1e-5 || loss(further) <= 1e-5 {
			t.Errorf("%.60s: %s", c.inputs, a.Headline)
		}
	}
}

func TestRouterSaysWhereTheWholeSwitchChangesTheAnswer(t *testing.T) {
	const few = "ports=3 load=0.5 burstiness=4 "
	for _, c := range []struct {
		inputs, solveFor, target, want string
	}{
		{few + "lines=19", "", "", "about 1.4 times as much."},
		{few, "lines", "1e-9", "misses the target"},
		{few + "lines=19", "", "1e-2", ""},
		{few + "lines=0", "", "", ""},
		{"ports=3 load=0.5 lines=19", "", "", ""},
		{"ports=512 load=0.5 burstiness=4", "lines", "1e-9", ""},
	} {
		notes := slices.DeleteFunc(routerAnswer(t, c.inputs, c.solveFor, c.target).Notes, func(note string) bool { return !strings.Contains(note, "scope=switch") })
		if said := strings.Join(notes, ""); !strings.Contains(said, c.want) || c.want == "" && said != "" {
			t.Errorf("%s: want %q, got %q", c.inputs, c.want, said)
		}
	}
}

// The targets are 50 ms, 0.5 s and 10 s, each under 200 MB.
func BenchmarkTargetRouterUnlikeInputs(b *testing.B) {
	for _, c := range [][2]string{
		{"exact", routerSlowInput},
		{"one_burstiness", routerUnevenMatrix(16) + " wavelengths=4 load=0.7 burstiness=4"},
		{"sixteen", routerUnevenMatrix(16) + " wavelengths=4 load=0.7" + routerSixteenBursts},
	} {
		b.Run(c[0], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				b.ReportMetric(routerAnswer(b, c[1], "lines", "1e-9").Solution[0].Value, "lines")
			}
		})
	}
}
