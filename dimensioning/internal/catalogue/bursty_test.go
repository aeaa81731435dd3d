package catalogue_test

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"optidim/dimensioning"
)

// The values are of the full chains; dimensioning/internal/reference recomputes them.
// There, 16 wavelengths without lines are a fully shared pool.
func TestBurstyReferenceValues(t *testing.T) {
	const pool = "pool wavelengths=36 shared=28 erlangs=12 priority_share=0.2 scv=4 persistence=0.5"
	for _, c := range []struct {
		line, key string
		want      float64
	}{
		{"fdl load=0.3 lines=60 granularity=0.5us scv=2 persistence=0.5 lengths=trimodal", "loss", 1.09303786537e-07},
		{"fdl load=0.4 lines=30 granularity=0.6us scv=4 fit=gamma", "loss", 0.00838897079708},
		{"fdl load=0.3 granularity=1us scv=4 persistence=0.5 --for lines --target 1e-9", "lines", 69},
		{"fdl wavelengths=16 erlangs=5 lines=0 granularity=1us scv=4 persistence=0.5", "loss", 0.00286566719316},
		{pool, "loss_high", 1.84423192958e-10},
		{pool, "loss_low", 0.00485323625862},
	} {
		a := answerOf(t, c.line)
		if fdlNear(t, c.line, fdlValue(a, c.key), c.want, 1e-9); a.Accuracy != dimensioning.Exact {
			t.Errorf("%s is %s", c.line, a.Accuracy)
		}
	}
}

func TestBurstyRefusals(t *testing.T) {
	for inputs, key := range map[string]string{
		"lines=9 granularity=1us method=heuristic": "method", "lines=9 granularity=1us method=callegati": "method",
		"lines=9 granularity=1us method=unquantized": "method", "max_delay=9us granularity=0": "granularity",
		"lines=9 granularity=1us slot=0.5us": "slot", "lines=9 granularity=1us persistence=1": "persistence",
	} {
		_, err := dimensioning.Solve(t.Context(), commanded(t, "fdl load=0.5 scv=4 "+inputs))
		if faults := dimensioning.Faults(err); len(faults) != 1 || faults[0].Key != key {
			t.Errorf("%s: got %v, want a refusal of %s", inputs, err, key)
		}
	}
}

func TestAdviceHoldsUnderBurstyArrivals(t *testing.T) {
	const traffic = "fdl load=0.56 scv=9 persistence=0.5 lengths=trimodal "
	a := answerOf(t, traffic+"granularity=2us --for lines --target 1e-6")
	advice := regexp.MustCompile(`below ([\d.]+)\. Use a granularity under ([\d.]+ .s), or a load under ([\d.]+)\. The fewest lines that meet the target are (\d+), at a granularity of ([\d.]+ .s)`).
		FindStringSubmatch(strings.Join(a.Details, " "))
	if a.Status != dimensioning.Unreachable || advice == nil {
		t.Fatal(fdlText(a))
	}
	deep := a.Design.Set("lines", "10000")
	if floor := fmt.Sprintf("%.4g", fdlValue(solvedDesign(t, deep), "loss")); floor != advice[1] {
		t.Errorf("the floor is given as %s, but 10000 lines lose %s", advice[1], floor)
	}
	for key, text := range map[string]string{"granularity": advice[2], "load": advice[3]} {
		if load := fdlValue(solvedDesign(t, deep.Set(key, text)), "equivalent_load"); load > 1+1e-5 || load < 0.999 {
			t.Errorf("at a %s of %s the equivalent load is %g", key, text, load)
		}
	}
	if solvedDesign(t, a.Design.Set("lines", advice[4]).Set("granularity", advice[5])).Misses {
		t.Errorf("%s lines of %s miss the target", advice[4], advice[5])
	}
}

func TestBestGranularityUnderBurstyArrivalsAgreesWithAScan(t *testing.T) {
	for _, traffic := range []string{"load=0.3 scv=4 lengths=trimodal", "load=0.6 scv=30 persistence=0.9 lengths=fixed", "load=0.02 scv=3 persistence=0.99 fit=gamma"} {
		a := answerOf(t, "fdl lines=20 "+traffic+" --for granularity")
		for d := 0.02; d < 100; d *= 1.1 {
			other := solvedDesign(t, a.Design.Set("granularity", fmt.Sprintf("%gus", d)))
			if fdlValue(other, "loss") < fdlValue(a, "loss")*(1-1e-9) {
				t.Errorf("%s: %g µs loses less than the optimum: %s", traffic, d, a.Headline)
			}
		}
	}
}

func TestSplittingMeetsTheBurstyChains(t *testing.T) {
	for line, key := range map[string]string{
		"fdl load=0.3 granularity=1us scv=4 persistence=0.5 lines=69":                                               "loss",
		"fdl load=0.3 granularity=0.5us scv=4 persistence=0.95 lines=120 lengths=trimodal":                          "loss",
		"pool wavelengths=36 shared=28 erlangs=12 priority_share=0.2 scv=4 persistence=0.9 --target loss_high=1e-8": "loss_high",
	} {
		d := commanded(t, line)
		want := fdlValue(solvedDesign(t, d), key)
		d.Simulation = dimensioning.SimulationSettings{Always: true, Precision: "15%", MaxTime: "5min"}
		got := fdlValue(solvedDesign(t, d), key)
		if want > 1e-8 || math.Abs(got/want-1) > 0.3 {
			t.Errorf("%s: simulated %g, solved %g", line, got, want)
		}
	}
}

func TestBurstyArrivalsOnSeveralWavelengthsAreSimulated(t *testing.T) {
	for _, inputs := range []string{"lines=2", "lines=0 lengths=fixed"} {
		a := answerOf(t, "fdl rate=10Gb/s throughput=20Gb/s wavelengths=4 granularity=200ns scv=4 "+inputs)
		if fdlNear(t, inputs, fdlValue(a, "carried_throughput"), 20e9*(1-fdlValue(a, "loss")), 1e-12); a.Accuracy != dimensioning.Simulated {
			t.Errorf("%s is %s", inputs, a.Accuracy)
		}
	}
}
