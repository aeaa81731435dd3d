package dimensioning

import (
	"strings"
	"testing"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
)

// By the rule of three, 10000 bursts that are all padded leave room for 3e-4 that are not.
func TestAShareOfOneHasAnInterval(t *testing.T) {
	p, _ := Lookup("assembly")
	at := answered(t, p.Example()).outcome.At
	for analytical, want := range map[float64]bool{0.9999: true, 0.999: false} {
		point := simulatedPoint{values: at, sim: model.Simulator{Results: keysOf("padded")}}
		point.model.Results = map[model.Key]float64{model.NewKey("padded"): analytical}
		point.take(replicate.Outcome{Estimates: []replicate.Estimate{{Value: 1, Low: 1, High: 1, Whole: 10000}}})
		if m := point.measures[0]; m.contains(1) != want {
			t.Errorf("that %s holds %v is not %t", m.Interval(), analytical, want)
		}
	}
}

func TestTheVerdictOwnsUpToACurveThatDiffers(t *testing.T) {
	p, _ := Lookup("pool")
	at := answered(t, p.Example()).outcome.At
	point := func(analytical float64, own bool) simulatedPoint {
		return simulatedPoint{values: at, own: own, measures: []Measure{{Reading: p.declared.Reading(model.NewKey("loss"), 0.1), Low: 0.09, High: 0.11, Model: analytical}}}
	}
	r := verifier{points: []simulatedPoint{point(0.2, false), point(0.1, true)}}
	if v := r.verification(); v.Agrees || !strings.Contains(v.Verdict, "differ elsewhere") {
		t.Errorf("the verdict is %q", v.Verdict)
	}
}

func TestASimulationKeepsTheAxisOfTheChart(t *testing.T) {
	p, _ := Lookup("pool")
	v, err := Verify(t.Context(), p.Example(), VerifyOptions{Precision: "50%", Curve: true}, nil)
	if err != nil || v.Figure.X.Key != "shared" {
		t.Errorf("the axis is %q: %v", v.Figure.X.Key, err)
	}
}

func TestABoundUnderTheModelIsAFinding(t *testing.T) {
	p, _ := Lookup("pool")
	bound := Measure{Reading: p.declared.Reading(model.NewKey("loss"), 1e-5), High: 1e-5, Bound: true, Model: 1e-3}
	point := simulatedPoint{values: answered(t, p.Example()).outcome.At, measures: []Measure{bound}}
	if verdict, _ := point.verdict(false); !strings.Contains(verdict, "lower than the model's") {
		t.Errorf("the verdict is %q", verdict)
	}
}
