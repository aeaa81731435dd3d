package fdl

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"optidim/models/internal/splitmix"
	"optidim/models/internal/timeheap"
)

// Assumptions are the ways in which a simulation may depart from the model.
// The zero value is the model itself.
type Assumptions struct {
	// VoidFilling lets a packet take a void that earlier packets left, if a delay
	// on offer puts all of it inside and no shorter delay is free.
	VoidFilling bool
	// Sources, if any, replace the buffer's Arrivals and Lengths.
	// Each brings an equal share of the load.
	Sources []Source
}

// Counts are totals over the packets offered to a Simulator.
type Counts struct {
	Offered, Lost int64
	// Delay is the sum of the delays of the accepted packets.
	Delay float64
}

// Simulator follows packets through a buffer, one at a time. It shares no
// formula with Evaluate. It is not safe for concurrent use.
//
// Each packet takes the wavelength that frees first. In slotted time each
// wavelength's load is a Bernoulli stream of its own.
type Simulator struct {
	arrivals arrivals
	unit     float64 // the unit of the times below: the mean packet, or the slot
	packet   float64 // the mean packet
	warmUp   int
	batch    int     // the packets in a step of splitting
	bonus    float64 // what a burst adds to the importance

	plain bool // one wavelength, equidistant lines, Poisson arrivals and the model's assumptions, in continuous time

	delays  []float64 // a₀ to a_N if they are uneven
	step    float64   // D if they are not
	perStep float64
	tau     float64

	now      float64
	horizons timeheap.Heap // a min-heap of the times at which the wavelengths free
	filling  bool
	voids    []interval // by start; with full conversion their wavelength does not matter
}

type interval struct{ start, end float64 }

// maxInFlight bounds the packets that arrive within τ when voids are filled,
// and so the voids to remember and search.
const maxInFlight = 20_000

// rebaseAt is the time at which the clock is set back to 0, to keep its digits.
const rebaseAt = 1 << 20

// NewSimulator returns an empty buffer b, driven by src.
func NewSimulator(b Buffer, a Assumptions, src rand.Source) (*Simulator, error) {
	if err := b.Validate(); err != nil {
		return nil, err
	}
	b, even := b.Equidistant()
	b.Wavelengths = max(b.Wavelengths, 1)
	if n := b.Load * float64(b.Wavelengths) * b.MaxDelay() / b.Packet; a.VoidFilling && n > maxInFlight {
		return nil, refuse(FieldLines, "%.3g packets arrive within the longest delay, and void filling follows at most %d: use fewer or shorter lines", n, maxInFlight)
	}
	s := &Simulator{unit: b.Packet, warmUp: b.warmUp(), batch: b.batch(), bonus: b.burstBonus(), filling: a.VoidFilling, horizons: make([]float64, b.Wavelengths)}
	inUnits := func(t float64) float64 { return t / b.Packet }
	if b.Slot > 0 {
		s.unit = b.Slot
		inUnits = func(t float64) float64 { return math.Round(t / b.Slot) }
	}
	s.packet = b.Packet / s.unit
	s.plain = even && b.Wavelengths == 1 && b.Slot == 0 && !a.VoidFilling && len(a.Sources) == 0 && !b.isBursty()
	s.arrivals = newArrivals(b, a.Sources, new(splitmix.Generator(src.Uint64())))
	if even {
		s.step = inUnits(b.Granularity)
		s.perStep = 1 / s.step
		s.tau = float64(b.Lines) * s.step
		return s, nil
	}
	s.delays = []float64{0}
	for _, d := range b.Delays {
		s.delays = append(s.delays, inUnits(d))
	}
	s.tau = s.delays[len(b.Delays)]
	return s, nil
}

// warmUp allows several times as long as the buffer takes to drift or to diffuse
// across the delays it uses.
func (b Buffer) warmUp() int {
	const margin, minPackets, maxPackets = 10, 1000, 1e8 // the limit is a few seconds of work
	reach, step, drift := b.MaxDelay()/b.Packet, b.meanStep(), b.drift()
	if drift < 0 {
		reach = min(reach, margin*(1+step)/-drift)
	}
	jumps := reach / max(step, 1)
	crossing := jumps * min(jumps, 1/math.Abs(drift)) * max(b.Load, 1)
	return int(min(float64(b.Wavelengths)*(minPackets+margin*(crossing+reach*b.Load))+margin*b.burstPackets(), maxPackets))
}

// burstPackets returns how many packets it takes for bursts and the pauses between them to even out.
func (b Buffer) burstPackets() float64 {
	const bursts = 10
	return bursts * (b.Arrivals.Dispersion() - 1)
}

// meanStep returns the mean distance between two delays, in mean packets.
func (b Buffer) meanStep() float64 {
	return b.MaxDelay() / b.Packet / float64(max(b.Lines, len(b.Delays), 1))
}

// drift returns roughly how fast the wait grows, if each packet leaves a void of half a step.
func (b Buffer) drift() float64 { return b.Load*(1+b.meanStep()/2) - 1 }

// WarmUp returns the packets to offer before the counts describe the steady state.
func (s *Simulator) WarmUp() int { return s.warmUp }

// Advance offers the given number of packets from where the simulator stopped,
// and returns the counts of those packets alone.
func (s *Simulator) Advance(packets int) Counts {
	if s.plain {
		return s.advancePlain(packets)
	}
	c := Counts{Offered: int64(packets)}
	for range packets {
		gap, length := s.arrivals.next()
		s.pass(gap)
		if delay, ok := s.offer(length); ok {
			c.Delay += delay
		} else {
			c.Lost++
		}
	}
	c.Delay *= s.unit
	return c
}

// advancePlain is Advance for a plain buffer. The general loop is too slow for the
// speed target. Here the clock stays at 0 and the one horizon moves towards it.
func (s *Simulator) advancePlain(packets int) Counts {
	var lost int64
	var delays float64
	a := &s.arrivals
	wait, tau, step, perStep := s.horizons[0], s.tau, s.step, s.perStep
	for range packets {
		if wait -= a.rng.Exponential() * a.gap; wait > tau {
			lost++
			continue
		}
		// Rounding up in integers needs no branch. In continuous time there are no ties.
		delay := float64(max(int64(wait*perStep+1), 0)) * step
		delays += delay
		if a.sizes == nil {
			wait = delay + a.rng.Exponential()
		} else {
			wait = delay + a.sizes[a.shares.Draw(a.rng.Uint64())]
		}
	}
	s.horizons[0] = wait
	return Counts{Offered: int64(packets), Lost: lost, Delay: delays * s.unit}
}

// offer schedules a packet that arrives now.
func (s *Simulator) offer(length float64) (delay float64, accepted bool) {
	if s.filling {
		if delay, ok := s.fill(length); ok {
			return delay, true
		}
	}
	free := s.horizons[0]
	if free-s.now > s.tau {
		return 0, false
	}
	delay = s.delayFor(free - s.now)
	if s.filling && delay > 0 {
		s.remember(interval{free, s.now + delay})
	}
	s.horizons.Replace(s.now + delay + length)
	return delay, true
}

// delayFor returns the shortest delay on offer that is at least wait ≤ τ.
func (s *Simulator) delayFor(wait float64) float64 {
	if s.delays != nil {
		j, _ := slices.BinarySearch(s.delays, wait)
		return s.delays[j]
	}
	// The product may land just above a whole number that the quotient equals.
	// The maximum is taken of integers, which needs no branch and no care for NaN.
	return float64(max(int64(math.Ceil(wait*s.perStep*(1-1e-15))), 0)) * s.step
}

// fill puts the packet in the earliest void that holds it, unless waiting for
// the first free wavelength takes a shorter delay.
func (s *Simulator) fill(length float64) (delay float64, ok bool) {
	s.voids = slices.DeleteFunc(s.voids, func(v interval) bool { return v.end <= s.now })
	limit := s.tau
	if wait := s.horizons[0] - s.now; wait < limit {
		limit = s.delayFor(wait)
	}
	for i, v := range s.voids {
		if v.start-s.now > limit {
			break
		}
		if v.end-v.start < length {
			continue
		}
		delay = s.delayFor(v.start - s.now)
		if start := s.now + delay; start+length <= v.end {
			s.voids[i].end = start
			if start <= v.start {
				s.voids[i].end = math.Inf(-1)
			}
			s.remember(interval{start + length, v.end})
			return delay, true
		}
	}
	return 0, false
}

func (s *Simulator) remember(v interval) {
	if v.end <= v.start {
		return
	}
	i := sort.Search(len(s.voids), func(i int) bool { return s.voids[i].start > v.start })
	s.voids = slices.Insert(s.voids, i, v)
}

// pass moves the clock on.
func (s *Simulator) pass(gap float64) {
	if s.now += gap; s.now > rebaseAt {
		s.rebase()
	}
}

func (s *Simulator) rebase() {
	s.horizons.Rebase(s.now)
	for i, v := range s.voids {
		s.voids[i] = interval{v.start - s.now, v.end - s.now}
	}
	s.now = 0
}
