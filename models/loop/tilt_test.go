package loop

import (
	"math"
	"math/rand/v2"
	"testing"

	"optidim/models/splitting"
)

// trueChance returns the chance that a source of the router sends to next, or to none, after it sent to last.
func trueChance(r Router, source, last, next int) float64 {
	none, load, beta := r.Switch.Ports, r.load(source), r.burstiness(source)
	starts := load / (beta * (1 - load))
	switch {
	case last == none && next == none:
		return 1 - starts
	case last == none:
		return starts * r.share(source, next)
	case next == last:
		return 1 - 1/beta
	case next == none:
		return 1 / beta
	}
	return 0
}

// Whatever the two sources sent last, the weights of the tilted draws add up to the true chance of each outcome.
func TestWeightsUndoTheTilt(t *testing.T) {
	const draws, tolerance, outcomes = 60_000, 0.12, 3
	r := Router{Switch: unlike, Lines: 1}
	start := simulator(t, r).System(NoLine).Start(rand.NewPCG(6, 7)).(*state)
	start.sourcesPerStep = 2
	copy(start.tilt.odds, []float64{3, 1.5})
	copy(start.tilt.against, []float64{1.0 / 3, 1 / 1.5})
	for last := range outcomes * outcomes {
		start.sending[0], start.sending[1] = uint16(last/outcomes), uint16(last%outcomes)
		var weights [outcomes][outcomes]float64
		var spare splitting.State
		for range draws {
			spare = start.Copy(spare)
			s := spare.(*state)
			ratio := s.drawTilted(s.tilt)
			weights[s.sending[0]][s.sending[1]] += ratio / draws
		}
		for first, row := range weights {
			for second, got := range row {
				want := trueChance(r, 0, last/outcomes, first) * trueChance(r, 1, last%outcomes, second)
				if math.Abs(got-want) > tolerance*want {
					t.Errorf("after %v, outputs %d and %d weigh %.4f, want %.4f", start.sending, first, second, got, want)
				}
			}
		}
	}
}

// A burst of one slot always ends, so no tilt can change anything, however many sources it is applied to.
func TestASteepTiltOfManySourcesKeepsItsRatio(t *testing.T) {
	s := simulator(t, Router{Switch: uniform(32, 256, 0.4, 1), Lines: 1}).System(NoLine).Start(rand.NewPCG(6, 7)).(*state)
	for j := range 32 {
		s.tilt.odds[j], s.tilt.against[j] = roughExp(steepestTilt), 1/roughExp(steepestTilt)
	}
	if _, ratio := s.carryOver(0, 32*256, s.tilt); math.Abs(ratio-1) > 1e-9 {
		t.Errorf("the ratio is %g", ratio)
	}
}

func TestFirstAboveSkipsWhatHasNoChance(t *testing.T) {
	sums := []float64{0, 1, 1, 1, 2.5, 3, 3}
	for x, want := range map[float64]int{0: 1, 0.9: 1, 1: 4, 2.5: 5, 2.99: 5} {
		if got := firstAbove(sums, x); got != want {
			t.Errorf("%g gives %d, want %d", x, got, want)
		}
	}
}

func TestManyDifferentInputsAreNotTilted(t *testing.T) {
	r := Router{Switch: uniform(mostTiltedInputs+1, 1, 0.5), Lines: 2}
	for range mostTiltedInputs {
		r.Switch.Load = append(r.Switch.Load, 0.4)
	}
	s := simulator(t, r).System(NoLine).Start(rand.NewPCG(1, 2)).(splitting.Tilter)
	tally := make([]splitting.Ratio, Tallied)
	for range 100 {
		if _, weight := s.StepTilted(1, 0.25, tally); weight != 0.25 {
			t.Fatalf("the weight became %g", weight)
		}
	}
	if tally[Loss].Whole == 0 {
		t.Error("nothing was offered")
	}
}
