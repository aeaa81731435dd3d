package pool

import (
	"math/rand/v2"

	"optidim/models/internal/timeheap"
	"optidim/models/internal/twostage"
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
	pool Pool
	rng  *rand.Rand
	gaps twostage.Stream

	now  float64
	ends timeheap.Heap // of the packets in transmission
}

// NewSimulator returns a replication of the pool, which starts empty.
func NewSimulator(p Pool, src rand.Source) (*Simulator, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	rng := rand.New(src)
	return &Simulator{
		pool: p, rng: rng, gaps: twostage.NewStream(twostage.At(p.Arrivals, p.Erlangs), rng),
		ends: make(timeheap.Heap, 0, p.Wavelengths),
	}, nil
}

// WarmUp returns how many packets to discard before counting: those that arrive
// in twenty packet durations, and twenty times the dispersion for a cluster of arrivals to pass.
func (s *Simulator) WarmUp() int {
	return 1000 + int(20*min(s.pool.Erlangs+s.pool.Arrivals.Dispersion(), 1e6))
}

// Advance simulates so many more packets and returns the counts of those alone.
func (s *Simulator) Advance(packets int) Counts {
	var c Counts
	for range packets {
		s.now += s.gaps.Next(s.rng)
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
