package pool

import (
	"math"

	"optidim/models/internal/twostage"
	"optidim/models/splitting"
)

// Splittable hands the simulator over to Optidim's own simulation of rare events.
// Its tally is the loss of all packets, of high priority and of low priority.
func (s *Simulator) Splittable() splitting.State {
	arrivals := twostage.At(s.pool.Arrivals, s.pool.Erlangs)
	bonus := arrivals.BurstBonus(func(eta float64) (packet, decay float64) {
		return math.Exp(eta), -math.Expm1(-eta) * float64(s.pool.Wavelengths)
	})
	return &path{Simulator: *s, busy: len(s.ends), bonus: min(bonus, float64(s.pool.Wavelengths))}
}

// path is a Simulator that can be copied. It counts the packets in transmission in place
// of keeping their ends. What is left of each is exponential, so every copy draws its own.
type path struct {
	Simulator
	busy  int
	bonus float64 // the importance of being in a burst
}

// Step offers a packet. The importance is the busy wavelengths, and more in a burst.
func (p *path) Step(weight float64, tally []splitting.Ratio) float64 {
	for gap := p.gaps.Next(p.rng); p.busy > 0; p.busy-- {
		if gap -= p.rng.ExpFloat64() / float64(p.busy); gap < 0 {
			break
		}
	}
	allowed, class := p.pool.Shared, &tally[2]
	if p.rng.Float64() < p.pool.PriorityShare {
		allowed, class = p.pool.Wavelengths, &tally[1]
	}
	var lost float64
	if p.busy < allowed {
		p.busy++
	} else {
		lost = weight
	}
	tally[0].Add(lost, weight)
	class.Add(lost, weight)
	if p.gaps.InBurst() {
		return float64(p.busy) + p.bonus
	}
	return float64(p.busy)
}

func (p *path) Copy(spare splitting.State) splitting.State {
	c := splitting.Spare[path](spare)
	*c = *p
	return c
}
