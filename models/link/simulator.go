package link

import (
	"fmt"
	"math/rand/v2"

	"optidim/models/internal/timeheap"
)

// A cycle is the time in which each source sends one burst on average.
const (
	warmUpCycles = 20 // a source forgets its start within a few
	// Sources with fixed periods keep their first phases for ever, so they are
	// given new ones, and warmed up again, after this many cycles.
	fixedCycles = 60
	// rebaseAfter is the time at which the clock goes back to 0, to keep its digits.
	rebaseAfter = 1024
)

// Counts is what a stretch of simulation saw.
type Counts struct {
	// Lost and Offered count bursts; under Segmentation, their length in mean bursts.
	Lost, Offered float64
	// Busy is the time for which channels were busy, summed over the channels,
	// and Time is the time that passed, both in mean bursts.
	Busy, Time float64
}

// Simulator follows the bursts of a link one by one. It is one replication, and
// is not safe for concurrent use.
type Simulator struct {
	link    Link
	periods Periods
	rng     *rand.Rand
	on, off float64 // mean periods, in cycles
	cycle   int     // bursts in a cycle

	now    float64
	starts timeheap.Heap // of each source's next burst
	ends   timeheap.Heap // of the bursts on a channel, or waiting for one under Segmentation
	age    int           // bursts since the phases were drawn
}

// NewSimulator returns a replication of the link whose sources have the given
// periods. Under Erlang the arrivals are Poisson, and periods shapes the bursts alone.
func NewSimulator(l Link, periods Periods, src rand.Source) (*Simulator, error) {
	if err := l.validate(); err != nil {
		return nil, err
	}
	if periods < Exponential || periods > Pareto {
		return nil, fmt.Errorf("periods %d is unknown", periods)
	}
	s := &Simulator{link: l, periods: periods, rng: rand.New(src), cycle: l.Sources}
	if l.Method == Erlang {
		s.cycle = int(min(l.Erlangs, float64(l.Channels))) + 1
		s.off = 1 / float64(s.cycle)
		s.on = l.Erlangs * s.off
		s.starts, s.ends = make(timeheap.Heap, 0, 1), make(timeheap.Heap, 0, l.Channels)
	} else {
		s.on = l.Erlangs / float64(l.Sources)
		s.off = 1 - s.on
		s.starts, s.ends = make(timeheap.Heap, 0, l.Sources), make(timeheap.Heap, 0, l.Sources)
	}
	s.randomisePhases()
	return s, nil
}

// WarmUp returns how many bursts to discard before counting.
func (s *Simulator) WarmUp() int {
	return max(warmUpCycles*s.cycle, 1000)
}

// Advance simulates so many more bursts and returns the counts of those alone.
// With fixed periods, the bursts that settle new phases go uncounted.
func (s *Simulator) Advance(bursts int) Counts {
	periodic := s.periods == Fixed && s.link.Method != Erlang
	var counted, discarded Counts
	for range bursts {
		c := &counted
		if periodic {
			if s.age == fixedCycles*s.cycle {
				s.randomisePhases()
			}
			if s.age++; s.age <= warmUpCycles*s.cycle {
				c = &discarded
			}
		}
		s.step(c)
	}
	counted.Busy /= s.on
	counted.Time /= s.on
	if s.link.Method == Segmentation {
		counted.Lost /= s.on
		counted.Offered = counted.Busy + counted.Lost
	}
	return counted
}

// randomisePhases starts every source at a random point of its cycle.
func (s *Simulator) randomisePhases() {
	s.now, s.age, s.starts, s.ends = 0, 0, s.starts[:0], s.ends[:0]
	if s.link.Method == Erlang {
		s.starts.Push(0)
		for range s.cycle - 1 {
			s.ends.Push(s.on * s.periods.remainder(s.rng))
		}
		return
	}
	for range s.link.Sources {
		if s.rng.Float64() >= s.on {
			s.starts.Push(s.off * s.periods.remainder(s.rng))
			continue
		}
		end := s.on * s.periods.remainder(s.rng)
		if s.admits() {
			s.ends.Push(end)
		} else if s.link.Method == Engset {
			end = 0
		}
		s.starts.Push(end + s.off*s.periods.draw(s.rng))
	}
}

func (s *Simulator) admits() bool {
	return len(s.ends) < s.link.Channels || s.link.Method == Segmentation
}

// step runs the link up to the next burst, and serves or drops it.
func (s *Simulator) step(c *Counts) {
	start := s.starts[0]
	for len(s.ends) > 0 && s.ends[0] <= start {
		s.passTo(s.ends[0], c)
		s.ends.Pop()
	}
	s.passTo(start, c)

	end := start + s.on*s.periods.draw(s.rng)
	c.Offered++
	if s.admits() {
		s.ends.Push(end)
	} else {
		c.Lost++
		if s.link.Method == Engset {
			end = start
		}
	}
	if s.link.Method == Erlang {
		s.starts[0] = start + s.off*s.rng.ExpFloat64()
	} else {
		s.starts.Replace(end + s.off*s.periods.draw(s.rng))
	}

	if s.now > rebaseAfter {
		s.starts.Rebase(s.now)
		s.ends.Rebase(s.now)
		s.now = 0
	}
}

// passTo moves the clock. The bursts beyond the channels, which only
// Segmentation keeps, are being dumped meanwhile.
func (s *Simulator) passTo(t float64, c *Counts) {
	span, busy := t-s.now, min(len(s.ends), s.link.Channels)
	c.Time += span
	c.Busy += span * float64(busy)
	c.Lost += span * float64(len(s.ends)-busy)
	s.now = t
}
