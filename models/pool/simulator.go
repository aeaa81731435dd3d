package pool

import (
	"math/rand/v2"

	"optidim/models/internal/timeheap"
)

// rebaseAfter is the time, in mean packets, at which the clock goes back to 0, to keep its digits.
const rebaseAfter = 1024

// Counts is the packets that a stretch of simulation offered and lost, by class.
type Counts struct {
	OfferedHigh, LostHigh int
	OfferedLow, LostLow   int
}

// Simulator follows the packets of a pool one by one. It is one replication,
// and is not safe for concurrent use.
type Simulator struct {
	pool        Pool
	rng         *rand.Rand
	probability float64    // of the first stage
	gap         [2]float64 // the mean of each stage

	now  float64
	ends timeheap.Heap // of the packets in transmission
}

// NewSimulator returns a replication of the pool, which starts empty.
func NewSimulator(p Pool, src rand.Source) (*Simulator, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	a, theta := p.Arrivals.stages(p.Erlangs)
	return &Simulator{
		pool: p, rng: rand.New(src), probability: a[0], gap: [2]float64{1 / theta[0], 1 / theta[1]},
		ends: make(timeheap.Heap, 0, p.Wavelengths),
	}, nil
}

// WarmUp returns how many packets to discard before counting: those that arrive
// in twenty packet durations, and twenty times the SCV for a cluster of arrivals to pass.
func (s *Simulator) WarmUp() int {
	return 1000 + int(20*min(s.pool.Erlangs+s.pool.Arrivals.SCV(), 1e6))
}

// Advance simulates so many more packets and returns the counts of those alone.
func (s *Simulator) Advance(packets int) Counts {
	var c Counts
	for range packets {
		s.now += s.nextGap()
		for len(s.ends) > 0 && s.ends[0] <= s.now {
			s.ends.Pop()
		}
		if s.now > rebaseAfter {
			s.ends.Rebase(s.now)
			s.now = 0
		}

		allowed, offered, lost := s.pool.Shared, &c.OfferedLow, &c.LostLow
		if s.rng.Float64() < s.pool.PriorityShare {
			allowed, offered, lost = s.pool.Wavelengths, &c.OfferedHigh, &c.LostHigh
		}
		*offered++
		if len(s.ends) < allowed {
			s.ends.Push(s.now + s.rng.ExpFloat64())
		} else {
			*lost++
		}
	}
	return c
}

// nextGap draws the time to the next packet.
func (s *Simulator) nextGap() float64 {
	gap := s.gap[0]
	if s.rng.Float64() >= s.probability {
		gap = s.gap[1]
	}
	return gap * s.rng.ExpFloat64()
}
