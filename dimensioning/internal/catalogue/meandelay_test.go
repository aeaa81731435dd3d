package catalogue_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"optidim/dimensioning"
)

// Trying every count is the independent method.
func TestCountsAreTheLeastThatMeetALossAndADelay(t *testing.T) {
	const most = 24
	r := rand.New(rand.NewPCG(24, 2))
	questions := []struct{ model, args, key string }{
		{"fdl", "load=%.2f lengths=trimodal granularity=1us", "lines"},
		{"fdl", "erlangs=%.2f lines=6 granularity=1us", "wavelengths"},
		{"node", "wavelengths=4 load=%.2f converters=0 lengths=fixed", "lines"},
		{"node", "erlangs=%.2f converters=0 lines=6", "wavelengths"},
		{"router", "ports=4 wavelengths=1 load=%.2f slot=2us", "lines"},
		{"router", "ports=4 lines=3 load=%.2f slot=2us", "wavelengths"},
	}
	for i := range 4 * len(questions) {
		q := questions[i%len(questions)]
		args := fmt.Sprintf(q.args+" --for %s --target 1e-3 --target mean_delay=%.0fns", 0.2+0.3*r.Float64(), q.key, 30*math.Pow(50, r.Float64()))
		a, found := linkAnswer(t, q.model, args), math.Inf(1)
		if a.Status == dimensioning.Met {
			found = a.Solution[0].Value
		}
		for x := 0.0; x <= min(found, most); x++ {
			if meetsWith(t, a, map[string]float64{q.key: x}) != (x == found) {
				t.Errorf("%s %s: %s, but %g says otherwise", q.model, args, a.Headline, x)
				break
			}
		}
	}
}

func TestADelayTargetTradesGranularityForLines(t *testing.T) {
	const question = "load=0.4 --for lines,granularity --target 1e-6"
	free := linkNumbers(linkAnswer(t, "fdl", question))
	limit := 0.8 * free["mean_delay"]
	a := linkAnswer(t, "fdl", fmt.Sprintf("%s --target mean_delay=%gs", question, limit))
	got := linkNumbers(a)
	if a.Status != dimensioning.Met || got["loss"] > 1e-6 || got["mean_delay"] > limit || got["lines"] <= free["lines"] {
		t.Fatalf("%s: %v, beside %v without the target", a.Headline, got, free)
	}
	for step := 0.1e-6; step < 4e-6; step *= 1.02 {
		if meetsWith(t, a, map[string]float64{"lines": got["lines"] - 1, "granularity": step}) {
			t.Errorf("%s, but one line fewer does at %g", a.Headline, step)
		}
	}
}

func TestTheTrafficStopsAtTheDelayTarget(t *testing.T) {
	for modelName, args := range map[string]string{
		"fdl": "lines=30 granularity=1us", "node": "wavelengths=2 converters=0 lines=30", "router": "ports=4 wavelengths=1 lines=10 slot=1us",
	} {
		a := linkAnswer(t, modelName, args+" --for load --target 1e-3 --target mean_delay=100ns")
		fdlNear(t, modelName, linkNumbers(a)["mean_delay"], 100e-9, 1e-3)
	}
}

func TestSizingBySimulationHeedsTheDelay(t *testing.T) {
	const pool = "fibers=2 wavelengths=4 load=0.4 lines=2 --for converters --target 0.02 --target mean_delay="
	for limit, want := range map[string]dimensioning.Status{"2us": dimensioning.Met, "100ns": dimensioning.Unreachable} {
		if a := linkAnswer(t, "node", pool+limit); a.Status != want {
			t.Errorf("within %s: %s", limit, fdlText(a))
		}
	}
}

func TestDelayTargetsThatAreRefused(t *testing.T) {
	linkCheckRefusals(t, "fdl", map[string]string{"load=0.5 granularity=1us --for lines --target mean_delay=1us": "target mean_delay"})
	linkCheckRefusals(t, "router", map[string]string{"ports=4 wavelengths=1 load=0.5 lines=2 --target mean_delay=1us": "target mean_delay"})
}
