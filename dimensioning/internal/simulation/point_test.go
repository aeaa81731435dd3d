package simulation

import (
	"math"
	"testing"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
)

// By the rule of three, 10000 bursts that are all padded leave room for 3e-4 that are not.
func TestAShareOfOneHasAnInterval(t *testing.T) {
	key := model.NewKey("padded")
	p := Point{
		Values:    model.Values{Problem: &model.Problem{Results: []model.Result{{Key: key, Probability: true}}}},
		Simulator: model.Simulator{Results: []model.Key{key}},
	}
	p.take(replicate.Outcome{Estimates: []replicate.Estimate{{Value: 1, Low: 1, High: 1, Whole: 10000}}})
	if low, high := p.Measured.Range(key); math.Abs(low-0.9997) > 1e-12 || high != 1 {
		t.Errorf("the interval is %v to %v", low, high)
	}
}
