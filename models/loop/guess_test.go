package loop

import (
	"math"
	"testing"
)

// simulated holds losses to about 20%, as `optidim eval loop` gives them.
var simulated = []struct {
	Router
	loss float64
}{
	{Router{Switch: uniform(16, 1, 0.8), Lines: 20}, 2.9e-5},
	{Router{Switch: uniform(16, 1, 0.8), Lines: 22}, 4.4e-7},
	{Router{Switch: uniform(16, 4, 0.8, 4), Lines: 12}, 9.8e-5},
	{Router{Switch: uniform(16, 4, 0.8, 4), Lines: 15}, 1.65e-7},
	{Router{Switch: uniform(16, 4, 0.8, 4), Lines: 17}, 7.3e-10},
	{Router{Switch: uniform(8, 8, 0.7), Lines: 3}, 1.04e-10},
	{Router{Switch: uniform(8, 4, 0.7), Lines: 2}, 1.2e-3},
	{Router{Switch: uniform(8, 4, 0.7), Lines: 3}, 2.1e-5},
	{Router{Switch: uniform(2, 1, 0.8), Lines: 3}, 2.8e-3},
	{Router{Switch: uniform(2, 2, 0.7), Lines: 2}, 2.1e-4},
	{Router{Switch: uniform(16, 1, 0.8), Lines: 74, Equal: true}, 1.04e-9},
	{Router{Switch: uniform(3, 1, 0.6), Lines: 4, Equal: true}, 1.2e-3},
}

// Each constant is within a fifth of the one with the least squares of the logarithms of the guesses' errors.
func TestGuessIsFittedToSimulatedDesigns(t *testing.T) {
	for equal, used := range map[bool]float64{false: gradedScatter, true: equalScatter} {
		best, least := 0.0, math.Inf(1)
		for scatter := 0.01; scatter < 10; scatter *= 1.02 {
			var squares float64
			for _, c := range simulated {
				if miss := math.Log(c.guess(scatter).Loss() / c.loss); c.Equal == equal {
					squares += miss * miss
				}
			}
			if squares < least {
				best, least = scatter, squares
			}
		}
		if math.Abs(used/best-1) > 0.2 {
			t.Errorf("with equal=%t the best scatter is %.3g, not %g", equal, best, used)
		}
	}
}

func TestGuessIsWithinTwoLinesOrATenthOfThem(t *testing.T) {
	for _, c := range simulated {
		fewer, more, off := c.Router, c.Router, max(2, c.Lines/10)
		fewer.Lines, more.Lines = c.Lines-off, c.Lines+off
		t.Logf("%.2g is guessed as %.2g", c.loss, c.Guess().Loss())
		if fewer.Guess().Loss() < c.loss || more.Guess().Loss() > c.loss {
			t.Errorf("%+v is guessed to lose %g, not %g", c.Router, c.Guess().Loss(), c.loss)
		}
	}
}
