package search

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

func TestCrossingBracketsAKnownRoot(t *testing.T) {
	shapes := map[string]func(x, root float64) float64{
		"linear": func(x, root float64) float64 { return x - root },
		"log":    func(x, root float64) float64 { return math.Log(x / root) },
		"steep":  func(x, root float64) float64 { return math.Pow(x/root, 40) - 1 },
		"step": func(x, root float64) float64 {
			if x > root {
				return math.Inf(1)
			}
			return 0
		},
	}
	random := rand.New(rand.NewPCG(1, 1))
	for name, shape := range shapes {
		for i := range 400 {
			r, root := Range{Hi: 1e6, Guess: 1e3 * random.Float64()}, math.Pow(10, 5-60*random.Float64())
			if r.Whole = i%2 == 0; r.Whole {
				root = 0.5 + float64(random.IntN(1e5))
			}
			calls := 0
			b, err := Crossing(r, func(x float64) (float64, error) { calls++; return shape(x, root), nil })
			if err != nil || shape(b.Below, root) > 0 || shape(b.Above, root) <= 0 || !r.tight(b.Below, b.Above) || calls > 200 {
				t.Fatalf("%s, root %v: %+v, %v after %d calls", name, root, b, err, calls)
			}
		}
	}
}

func TestCrossingOutsideTheRangeIsNaN(t *testing.T) {
	for _, whole := range []bool{false, true} {
		r := Range{Lo: 0, Hi: 100, Guess: 7, Whole: whole}
		if b, _ := Crossing(r, func(float64) (float64, error) { return -1, nil }); b.Below != 100 || !math.IsNaN(b.Above) {
			t.Errorf("never positive: %+v", b)
		}
		if b, _ := Crossing(r, func(float64) (float64, error) { return 1, nil }); b.Above != 0 || !math.IsNaN(b.Below) {
			t.Errorf("always positive: %+v", b)
		}
	}
}

func TestSearchesStopAtAnError(t *testing.T) {
	stop := errors.New("stop")
	fail := func(float64) (float64, error) { return 0, stop }
	if _, err := Crossing(Range{Hi: 1}, fail); !errors.Is(err, stop) {
		t.Errorf("Crossing gives %v", err)
	}
	if _, _, err := Minimum(0, 1, 1e-6, fail); !errors.Is(err, stop) {
		t.Errorf("Minimum gives %v", err)
	}
}

func TestMinimumFindsACusp(t *testing.T) {
	x, least, err := Minimum(0, 3, 1e-9, func(x float64) (float64, error) { return 2 + math.Abs(x-0.7), nil })
	if err != nil || math.Abs(x/0.7-1) > 1e-8 || math.Abs(least/2-1) > 1e-8 {
		t.Errorf("minimum %v at %v, %v; want 2 at 0.7", least, x, err)
	}
}
