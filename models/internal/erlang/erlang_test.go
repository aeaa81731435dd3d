package erlang

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
)

func TestKnownValues(t *testing.T) {
	for _, c := range []struct {
		source   string
		erlangs  float64
		channels int
		want     float64
	}{
		{"closed form a/(1+a)", 3, 1, 0.75},
		{"no channels", 3, 0, 1},
		{"no channels and no traffic", 0, 0, 1},
		{"no traffic", 0, 5, 0},
		{"below the range of a float", 1, 1_000_000, 0},
		{"Octave queueing 1.2.7", 10, 12, 0.119739188445},
		// dimensioning/internal/reference recomputes these two, as a link with method=erlang.
		{"extended precision", 80, 160, 1.19504188125e-15},
		{"extended precision", 19000, 20000, 1.64809005459e-14},
	} {
		if got := B(c.erlangs, c.channels); !(math.Abs(got-c.want) <= 1e-10*c.want) {
			t.Errorf("B(%g, %d) = %g, want %g (%s)", c.erlangs, c.channels, got, c.want, c.source)
		}
	}
}

// The recursion B(a, k) = aB/(k + aB) over every channel is the independent method.
func TestAgreesWithRecursion(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		n := int(math.Pow(10, 6*rng.Float64()))
		a := float64(n) * math.Exp((16*rng.Float64()-12)/math.Sqrt(float64(n)))
		want := 1.0
		for k := 1; k <= n; k++ {
			want = a * want / (float64(k) + a*want)
		}
		if got := B(a, n); !scalar.EqualWithinRel(got, want, 1e-11) {
			t.Errorf("B(%g, %d) = %g, want %g", a, n, got, want)
		}
	}
}

func TestDeepOverloadKeepsItsDigits(t *testing.T) {
	if got := Odds(1e30, 8); !scalar.EqualWithinRel(got, 8e-30, 1e-12) {
		t.Errorf("Odds(1e30, 8) = %g, want n/a = 8e-30", got)
	}
}

func BenchmarkTargetMillionChannels(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		B(995_000, 1_000_000)
	}
}
