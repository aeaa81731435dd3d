package gth

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func square(n int) [][]float64 {
	p := make([][]float64, n)
	for i := range p {
		p[i] = make([]float64, n)
	}
	return p
}

func stationary(p [][]float64) []float64 {
	pi := make([]float64, len(p))
	Solve(pi, slices.Concat(p...))
	return pi
}

// An M/M/1/K queue has the closed form π_k ∝ ρ^k.
func TestBirthAndDeathKeepsRelativeAccuracy(t *testing.T) {
	const n = 200
	for _, rho := range []float64{1e-3, 0.1, 0.9, 10, 1e3} {
		p := square(n)
		for k := range n - 1 {
			p[k][k+1], p[k+1][k] = rho, 1
			p[k][k] = -1 - rho
		}
		r := min(rho, 1/rho)
		for k, got := range stationary(p) {
			steps := k
			if rho > 1 {
				steps = n - 1 - k
			}
			want := math.Pow(r, float64(steps)) * (1 - r) / (1 - math.Pow(r, n))
			if !(math.Abs(got-want) <= 1e-12*want+1e-300) {
				t.Fatalf("ρ = %g: π[%d] = %g, want %g", rho, k, got, want)
			}
		}
	}
}

func TestPeriodicAndTransientStates(t *testing.T) {
	for name, c := range map[string]struct {
		p    [][]float64
		want []float64
	}{
		"one state":       {[][]float64{{1}}, []float64{1}},
		"periodic":        {[][]float64{{0, 1}, {1, 0}}, []float64{0.5, 0.5}},
		"transient first": {[][]float64{{0, 1, 0}, {0, 0, 1}, {0, 1, 0}}, []float64{0, 0.5, 0.5}},
		"transient last":  {[][]float64{{0, 1, 0}, {1, 0, 0}, {1, 0, 0}}, []float64{0.5, 0.5, 0}},
		"absorbing":       {[][]float64{{0, 1, 0}, {0, 1, 0}, {0, 1, 0}}, []float64{0, 1, 0}},
	} {
		if got := stationary(c.p); !floats.EqualApprox(got, c.want, 1e-15) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestRandomChainsBalance(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		n := 2 + rng.IntN(20)
		p := square(n)
		for i := range p {
			for j := range p {
				p[i][j] = math.Pow(10, -40*rng.Float64())
			}
		}
		pi := stationary(p)
		for j := range p {
			var in, out float64
			for i := range p {
				if i != j {
					in += pi[i] * p[i][j]
					out += pi[j] * p[j][i]
				}
			}
			if !(math.Abs(in-out) <= 1e-12*out) {
				t.Fatalf("state %d of %d: flow in %g, out %g", j, n, in, out)
			}
		}
	}
}
