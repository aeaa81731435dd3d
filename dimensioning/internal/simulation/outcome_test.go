package simulation

import (
	"testing"

	"optidim/dimensioning/internal/model"
)

// The first is what 3 s left of 44 converters, for 8 fibres of 32 wavelengths with one line.
func TestACheaperTrialThatWasCutShortIsInDoubt(t *testing.T) {
	loss := model.NewKey("loss")
	for _, c := range []struct {
		low, value, high float64
		precise, want    bool
	}{
		{0.77e-9, 1.06e-9, 1.35e-9, false, true},
		{0.98e-9, 1.03e-9, 1.08e-9, true, false},
		{1.14e-9, 1.26e-9, 1.38e-9, false, false},
	} {
		e := model.Evaluation{
			Accuracy: model.Simulated, Results: map[model.Key]float64{loss: c.value},
			Intervals: map[model.Key]model.Confidence{loss: {Low: c.low, High: c.high}},
		}
		z := sizing{
			job:    model.Job{Targets: []model.Target{{Key: loss, Value: 1e-9}}},
			trials: []trial{{measurement: measurement{Evaluation: e, precise: c.precise}, x: 44}, {x: 45, verdict: meets}},
		}
		if got := z.leftCheaperInDoubt(); got != c.want {
			t.Errorf("%+v is in doubt: %t", c, got)
		}
	}
}
