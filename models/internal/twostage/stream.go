package twostage

import (
	"math"
	"math/rand/v2"

	"optidim/models/internal/root"
)

// Stream draws the gaps of a Process. It holds the stage of the last gap and not
// of the next, so that copies made for splitting part ways as early as they can.
type Stream struct {
	stage, fast int
	gap         [2]float64 // the mean in each stage
	toFirst     [2]float64 // the chance that the first stage follows each
}

// NewStream returns a stream in its steady state.
func NewStream(p Process, rng *rand.Rand) Stream {
	next := p.Transition()
	s := Stream{fast: p.Fast(), gap: [2]float64{1 / p.Rate[0], 1 / p.Rate[1]}, toFirst: [2]float64{next[0][0], next[1][0]}}
	if p.Persistence > 0 && rng.Float64() >= p.Probability[0] {
		s.stage = 1
	}
	return s
}

// Next draws the time to the next packet.
func (s *Stream) Next(rng *rand.Rand) float64 {
	toFirst := s.toFirst[s.stage]
	s.stage = 0
	if rng.Float64() >= toFirst {
		s.stage = 1
	}
	return s.gap[s.stage] * rng.ExpFloat64()
}

// InBurst reports whether the last gap was of the fast stage.
func (s *Stream) InBurst() bool { return s.stage == s.fast }

// BurstBonus returns how much fuller a system in the slow stage must be to be as near
// a loss as one in a burst. Splitting adds it to the importance while [Stream.InBurst].
//
// The chance of a loss grows as e^(ηx) with the content x. For a trial η, growth gives
// the mean factor by which a packet raises that exponential, which may be infinite, and
// the rate at which it decays between packets. At the true η the two balance.
func (p *Process) BurstBonus(growth func(eta float64) (packet, decay float64)) float64 {
	if p.Persistence == 0 || p.IsPoisson() {
		return 0
	}
	// worth is what a run of gaps in each stage multiplies the exponential by.
	worth := func(eta float64) (w [2]float64) {
		packet, decay := growth(eta)
		for s, theta := range p.Rate {
			w[s] = math.Inf(1)
			if each := packet * theta / (theta + decay); p.Persistence*each < 1 {
				w[s] = (1 - p.Persistence) * each / (1 - p.Persistence*each)
			}
		}
		return w
	}
	const lowest, highest, tolerance = 1e-9, 100, 1e-6 // an importance need only be roughly right
	eta := root.Find(func(eta float64) float64 {
		w := worth(eta)
		return p.Probability[0]*w[0] + p.Probability[1]*w[1] - 1
	}, lowest, highest, tolerance)
	w, keep := worth(eta*(1-2*tolerance)), p.Persistence
	bonus := math.Log((keep*w[p.Fast()]+1-keep)/(keep*w[1-p.Fast()]+1-keep)) / eta
	if math.IsNaN(bonus) || math.IsInf(bonus, 0) {
		return 0
	}
	return bonus
}
