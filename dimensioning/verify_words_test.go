package dimensioning

import (
	"strings"
	"testing"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/simulation"
)

func measuredPoint(t *testing.T, problem string, formula, value float64, c model.Confidence) (*simulation.Point, model.Key) {
	p, _ := Lookup(problem)
	key := p.declared.Results[0].Key
	return &simulation.Point{
		Values: answered(t, p.Example()).outcome.At, Simulator: model.Simulator{Results: []model.Key{key}},
		Formula:  model.Evaluation{Results: map[model.Key]float64{key: formula}},
		Measured: model.Evaluation{Results: map[model.Key]float64{key: value}, Intervals: map[model.Key]model.Confidence{key: c}},
	}, key
}

func TestTheVerdictOwnsUpToACurveThatDiffers(t *testing.T) {
	own, key := measuredPoint(t, "pool", 0.1, 0.1, model.Confidence{Low: 0.09, High: 0.11})
	other, _ := measuredPoint(t, "pool", 0.2, 0.1, model.Confidence{Low: 0.09, High: 0.11})
	r := verifier{job: model.Job{Problem: own.Values.Problem}, own: own, points: []*simulation.Point{other}, judged: []model.Key{key}}
	if v := r.verification(); v.Agrees || !strings.Contains(v.Verdict, "differ elsewhere") {
		t.Errorf("the verdict is %q", v.Verdict)
	}
}

func TestOnlyEvidenceAtTheTargetConfirms(t *testing.T) {
	for _, c := range []struct {
		value    float64
		interval model.Confidence
		want     Judgement
	}{
		{9e-10, model.Confidence{Low: 8.6e-10, High: 9.4e-10}, Confirmed},
		{9.9e-10, model.Confidence{Low: 9.5e-10, High: 1.03e-9}, Unsettled},
		{2e-9, model.Confidence{Low: 1.9e-9, High: 2.1e-9}, Refuted},
		{1e-7, model.Confidence{High: 1e-7, Bound: true}, Unsettled},
		{1e-10, model.Confidence{High: 1e-10, Bound: true}, Confirmed},
	} {
		own, key := measuredPoint(t, "pool", 9e-10, c.value, c.interval)
		r := verifier{job: model.Job{Problem: own.Values.Problem, Targets: []model.Target{{Key: key, Value: 1e-9}}}, own: own, judged: []model.Key{key}}
		if v := r.verification(); v.Judgement != c.want {
			t.Errorf("%+v is %s: %s", c.interval, v.Judgement, v.Verdict)
		}
	}
}

func TestASimulationKeepsTheAxisOfTheChartAndPlotsEachTarget(t *testing.T) {
	p, _ := Lookup("pool")
	v, err := Verify(t.Context(), p.Example(), VerifyOptions{Precision: "50%", MaxTime: "10s", Curve: true}, nil)
	if err != nil || v.Figure.X.Key != "shared" || v.Figure.Y.Key != "loss_high,loss_low" || v.Measures[0].Key != "loss_high" {
		t.Errorf("the axes are %q and %q: %v", v.Figure.X.Key, v.Figure.Y.Key, err)
	}
}

func TestABoundUnderTheModelIsAFinding(t *testing.T) {
	own, key := measuredPoint(t, "pool", 1e-3, 1e-5, model.Confidence{High: 1e-5, Bound: true})
	r := verifier{job: model.Job{Problem: own.Values.Problem}, own: own, judged: []model.Key{key}}
	if v := r.verification(); !strings.Contains(v.Verdict, "lower than the model's") {
		t.Errorf("the verdict is %q", v.Verdict)
	}
}
