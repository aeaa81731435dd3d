package catalogue_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"optidim/dimensioning"
)

// routerThesisMatrix is the routing of the thesis's figures 4.2 and 4.3.
const routerThesisMatrix = "routing=0.35_0.45_0.2;0.333_0.333_0.333;0.25_0.25_0.5"

// One input of these two has far longer bursts than the others, or far more traffic for output 1.
const (
	routerSlowInput  = "routing=0.2_0.3_0.5;0.3_0.2_0.5;0.3_0.3_0.4 wavelengths=2 load=0.65 burstiness=2;2;32"
	routerHeavyInput = "routing=0.75_0.25_0_0;1/16_5/16_5/16_5/16;1/16_5/16_5/16_5/16;1/16_5/16_5/16_5/16 wavelengths=2 load=0.8 burstiness=8"
)

// routerDesign reads inputs split at spaces, in which "_" between numbers stands for a space.
func routerDesign(t testing.TB, inputs, solveFor, target string) dimensioning.Design {
	t.Helper()
	pairs := strings.Fields(inputs)
	for i, word := range pairs {
		key, text, _ := strings.Cut(word, "=")
		pairs[i] = key + "=" + strings.ReplaceAll(text, "_", " ")
	}
	d, err := dimensioning.ParseDesign("router", pairs, solveFor, strings.Fields(target))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func routerAnswer(t testing.TB, inputs, solveFor, target string) *dimensioning.Answer {
	t.Helper()
	a, err := dimensioning.Solve(t.Context(), routerDesign(t, inputs, solveFor, target))
	if err != nil {
		t.Fatalf("%s: %v", inputs, err)
	}
	return a
}

func routerNear(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*math.Abs(want)
}

// The first three are from section 3.9 of the thesis and from Danielsen et al.;
// the others are of the queue that docs/models/router.md defines. Where its chain is small,
// dimensioning/internal/reference recomputes them in extended precision. Chains of over
// some ten thousand states were solved without subtraction, and method=aggregated is W* of (4.9).
func TestRouterReferenceCases(t *testing.T) {
	type numbers = map[string]float64
	for _, c := range []struct {
		inputs, solveFor, target string
		want                     numbers // by the key of the solution or of a result
		outputs                  []numbers
	}{
		{"ports=16 wavelengths=1 load=0.5", "lines", "1e-10", numbers{"lines": 17}, nil},
		{"ports=16 fiber_load=0.8 lines=0", "wavelengths", "1e-10", numbers{"wavelengths": 11}, nil},
		{"ports=16 wavelengths=4 load=0.8", "lines", "1e-10", numbers{"lines": 12}, nil},
		{"ports=16 wavelengths=1 load=0.8 lines=10", "", "", numbers{"loss": 0.0014348282063}, nil},
		{"ports=16 wavelengths=4 load=0.8 lines=10", "", "", numbers{"loss": 9.69276622204e-10}, nil},
		{"ports=16 wavelengths=4 load=0.8 lines=0", "", "", numbers{"loss": 0.117602803487}, nil},
		{"ports=16 wavelengths=1 load=0.8 lines=100", "", "", numbers{"loss": 1.86555116507e-21}, nil},
		{"ports=8 wavelengths=16 load=0.4 lines=3", "", "", numbers{"loss": 7.9377011386e-41}, nil},
		{"ports=1 wavelengths=4 load=0.9 lines=2", "", "", numbers{"loss": 0.0}, nil},
		{"ports=16 wavelengths=4 load=0.8 lines=5 burstiness=4", "", "", numbers{"loss": 0.0193988694865}, nil},
		{"ports=16 wavelengths=4 load=0.8 lines=0 burstiness=16", "", "", numbers{"loss": 0.117602803487}, nil},
		{"ports=16 wavelengths=1 load=0.4 lines=30 burstiness=2", "", "", numbers{"loss": 1.0521698924e-07}, nil},
		{"ports=4 wavelengths=2 load=0.8 lines=60 burstiness=8", "", "", numbers{"loss": 0.000395889365715}, nil},
		{"ports=8 wavelengths=4 load=0.2 lines=40 burstiness=2", "", "", numbers{"loss": 1.08215917403e-51}, nil},
		{"ports=4 wavelengths=2 load=0.5 lines=6 burstiness=1", "", "", numbers{"loss": 1.39935260614e-15}, nil},
		{"ports=16 wavelengths=4 load=0.8 burstiness=4", "lines", "1e-10", numbers{"lines": 79, "loss": 8.42970854542e-11}, nil},
		{"ports=16 wavelengths=4 load=0.8 burstiness=16", "lines", "1e-10", numbers{"lines": 350, "loss": 9.61558889487e-11}, nil},
		{"ports=16 wavelengths=1 load=0.8 burstiness=16", "lines", "1e-10", numbers{"lines": 1444, "loss": 9.99101774506e-11}, nil},
		{"ports=16 wavelengths=16 load=0.8 burstiness=4", "lines", "1e-10", numbers{"lines": 19, "loss": 4.25188951445e-11}, nil},
		{"ports=32 wavelengths=32 load=0.8 burstiness=4", "lines", "1e-10", numbers{"lines": 10, "loss": 1.43316476594e-11}, nil},
		{"ports=16 wavelengths=64 load=0.8 burstiness=4 lines=4", "", "", numbers{"loss": 2.5752377846e-11}, nil},
		{routerThesisMatrix + " method=aggregated wavelengths=2 load=0.5 burstiness=4 lines=5", "", "", nil, []numbers{{"loss": 0.00219620954743}, {"loss": 0.00322774222637}, {"loss": 0.00284787202412}}},
		{routerThesisMatrix + " method=aggregated wavelengths=2 load=0.9 burstiness=4 lines=5", "", "", nil, []numbers{{"loss": 0.035105467501}, {"loss": 0.0562527483851}, {"loss": 0.0521650902836}}},
		{routerThesisMatrix + " method=aggregated wavelengths=2 load=0.5 burstiness=4", "lines", "1e-6", numbers{"lines": 21}, []numbers{{"lines": 19}, {"lines": 21}, {"lines": 20}}},
		{routerSlowInput + " lines=93", "", "", numbers{"loss": 0.00263613733874}, []numbers{{}, {}, {"loss": 0.00263613733874}}},
		{routerSlowInput + " lines=93 method=aggregated", "", "", numbers{"exact_loss": 0.00263613733874}, []numbers{{}, {}, {"exact_loss": 0.00263613733874}}},
		{routerSlowInput, "lines", "1e-9", numbers{"lines": 553}, []numbers{{}, {}, {"lines": 553}}},
		{routerHeavyInput + " lines=90", "", "", nil, []numbers{{"loss": 3.55685505531e-09}, {}, {}, {}}},
		{routerHeavyInput, "lines", "1e-9", nil, []numbers{{"lines": 98}, {}, {}, {}}},
		{"routing=0.35_0.45_0.2;0.3_0.3_0.4;0.25_0.25_0.5 load=0.5 burstiness=4 wavelengths=2 lines=5", "", "", nil, []numbers{{}, {}, {"loss": 0.00391778333803}}},
		{"ports=4 wavelengths=2 lines=8 burstiness=4", "load", "1e-4", numbers{"load": 0.305916193138}, nil},
		{"ports=16 load=0.5", "lines", "10^-9", numbers{"lines": 15}, nil},
		{"ports=16 load=0.5", "lines", "1E-09", numbers{"lines": 15}, nil},
	} {
		text, err := json.Marshal(routerAnswer(t, c.inputs, c.solveFor, c.target))
		var got struct {
			Solution, Results numbers
			Outputs           []numbers
		}
		if err != nil || json.Unmarshal(text, &got) != nil || len(got.Outputs) != len(c.outputs) {
			t.Fatalf("%s: %s, %v", c.inputs, text, err)
		}
		for key, want := range c.want {
			if x := got.Solution[key] + got.Results[key]; !routerNear(x, want, 1e-8) {
				t.Errorf("%s: %s is %.12g, want %.12g", c.inputs, key, x, want)
			}
		}
		for j, output := range c.outputs {
			for key, want := range output {
				if x := got.Outputs[j][key]; !routerNear(x, want, 1e-8) {
					t.Errorf("%s: %s of output %d is %.12g, want %.12g", c.inputs, key, j+1, x, want)
				}
			}
		}
	}
}
