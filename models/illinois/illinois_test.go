package illinois

import (
	"errors"
	"math"
	"testing"
)

func chord(b Bracket) (float64, bool) {
	return b.Lo + (b.Hi-b.Lo)*b.FLo/(b.FLo-b.FHi), b.Hi-b.Lo > 1e-6
}

// Plain false position never moves one end of a convex or a concave function.
func TestBothEndsCloseIn(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(float64) float64
		want float64
	}{
		"convex":  {func(x float64) float64 { return x*x - 2 }, math.Sqrt2},
		"concave": {func(x float64) float64 { return math.Log(x) - 1 }, math.E},
	} {
		calls := 0
		counted := func(x float64) (float64, error) {
			calls++
			if calls > 12 {
				return 0, errors.New("too many steps")
			}
			return c.f(x), nil
		}
		b, err := Narrow(counted, Bracket{Lo: 1, Hi: 4, FLo: c.f(1), FHi: c.f(4)}, chord)
		if err != nil || b.Lo > c.want || b.Hi < c.want {
			t.Errorf("%s: %+v, %v; want a bracket round %v", name, b, err, c.want)
		}
	}
}

func TestAnErrorEndsTheSearch(t *testing.T) {
	stop, start := errors.New("stop"), Bracket{Lo: 0, Hi: 1, FLo: -1, FHi: 1}
	b, err := Narrow(func(float64) (float64, error) { return 0, stop }, start, chord)
	if !errors.Is(err, stop) || b != start {
		t.Errorf("got %+v, %v", b, err)
	}
}
