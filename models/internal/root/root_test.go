package root

import (
	"math"
	"testing"
)

func TestFindsKnownZerosFromThePositiveSide(t *testing.T) {
	for name, c := range map[string]struct {
		f            func(float64) float64
		lo, hi, want float64
	}{
		"smooth":       {func(x float64) float64 { return x*x - 2 }, 0, 2, math.Sqrt2},
		"negative":     {func(x float64) float64 { return math.Exp(x) - 0.5 }, -30, 0, -math.Ln2},
		"steep":        {func(x float64) float64 { return math.Exp(x) - 10 }, 0, 700, math.Ln10},
		"near an end":  {func(x float64) float64 { return x*x*x - 1e-60 }, 0, 300, 1e-20},
		"infinite end": {math.Log, 0, 50, 1},
		"jump":         {func(x float64) float64 { return math.Copysign(1, x-0.3) }, 0, 1, 0.3},
	} {
		if got := Find(c.f, c.lo, c.hi, 1e-15); math.Abs(got/c.want-1) > 2e-15 || c.f(got) < 0 {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestAZeroOutsideTheBracketGivesTheNearerEnd(t *testing.T) {
	if below, above := Find(math.Log, 2, 3, 1e-13), Find(math.Log, 0.1, 0.5, 1e-13); below != 2 || above != 0.5 {
		t.Errorf("got %g and %g, want 2 and 0.5", below, above)
	}
}
