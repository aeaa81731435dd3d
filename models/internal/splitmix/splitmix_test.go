package splitmix

import (
	"math"
	"testing"
)

// The count above x is binomial with the chance e^{−x}. The last two points lie in the ziggurat's tail.
func TestTheGeneratorIsExponential(t *testing.T) {
	const n = 10_000_000
	g, points := Generator(1), []float64{0.01, 0.1, 0.5, 1, 2, 4, 6, 7.5, 8, 11}
	above := make([]float64, len(points))
	for range n {
		x := g.Exponential()
		for i := 0; i < len(points) && x > points[i]; i++ {
			above[i]++
		}
	}
	for i, x := range points {
		if p := math.Exp(-x); math.Abs(above[i]-n*p) > 4*math.Sqrt(n*p*(1-p)) {
			t.Errorf("%v draws lie above %v, want %v", above[i], x, n*p)
		}
	}
}
