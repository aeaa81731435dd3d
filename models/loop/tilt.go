package loop

import (
	"slices"

	"optidim/models/splitting"
)

// A tilt multiplies the chance that a source sends to an output by the odds of that output, and rescales
// the source's chances to a sum of 1. The true chance of a draw is then its tilted one, times that sum, over those odds.

const (
	// steepestTilt bounds the logarithm of the odds.
	steepestTilt = 4

	// mostTiltedInputs is how many inputs may differ. Each needs a table of its own in every step, so with more a tilt costs more than it gains.
	mostTiltedInputs = 64
)

// tilt is that of one step.
type tilt struct {
	odds    []float64   // by output, and 1 for none
	against []float64   // 1/odds
	sums    [][]float64 // by kind of input: the running sums of its chances to start a burst, times the odds
}

// evenTilt returns a tilt that changes nothing, with room for so many kinds of input.
func evenTilt(ports, kinds int) *tilt {
	ones := slices.Repeat([]float64{1}, ports+1)
	t := &tilt{odds: ones, against: slices.Clone(ones)}
	for range kinds {
		t.sums = append(t.sums, make([]float64, ports+1))
	}
	return t
}

// StepTilted implements [splitting.Tilter].
func (s *state) StepTilted(slope, weight float64, tally []splitting.Ratio) (importance, newWeight float64) {
	if s.tilt == nil {
		return s.Step(weight, tally), weight
	}
	for j := range s.outlooks {
		s.tilt.odds[j] = roughExp(min(slope*float64(s.outputs[j].pull), steepestTilt))
		s.tilt.against[j] = 1 / s.tilt.odds[j]
	}
	weight *= s.drawTilted(s.tilt)
	return s.endStep(weight, tally), weight
}

// roughExp is near exp(x) for a small x, and quicker. Any odds give right results.
func roughExp(x float64) float64 {
	x /= 4
	y := 1 + x*(1+x/2)
	y *= y
	return y * y
}

// drawTilted is draw with a tilt. It returns the ratio of the true chance of the outcome to its tilted one.
func (s *state) drawTilted(t *tilt) (ratio float64) {
	from, until := s.nextSources()
	for _, in := range s.inputOf[from:min(until, from+s.kinds)] { // the inputs take turns
		sums, sum := t.sums[in.kind], 0.0
		for j, chance := range in.chances {
			sum += chance * t.odds[j]
			sums[j] = sum
		}
	}
	free, ratio := s.carryOver(from, until, t)
	for _, source := range free {
		sums := t.sums[s.inputOf[source].kind]
		total := sums[len(sums)-1]
		output := firstAbove(sums, s.src.uniform()*total)
		ratio *= total / t.odds[output]
		s.send(source, output)
	}
	return ratio
}

// firstAbove returns the place of the first of some rising sums that is above x, or of the last. It bisects without branches.
func firstAbove(sums []float64, x float64) (place int) {
	for n := len(sums); n > 1; n -= n / 2 {
		place += n / 2 &^ maskBelow(x, sums[place+n/2-1])
	}
	return place
}
