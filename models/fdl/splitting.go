package fdl

import (
	"math"

	"optidim/models/internal/timeheap"
	"optidim/models/internal/twostage"
	"optidim/models/splitting"
)

// Splittable hands the simulator over to Optidim's own simulation of rare events.
// Its tally is the loss and the mean delay, and each of its steps offers up to so many packets.
func (s *Simulator) Splittable() (state splitting.State, packets int) {
	return &path{Simulator: *s}, s.batch
}

// path is a Simulator that can be copied.
type path struct {
	Simulator
	drawn float64 // the part of the next packet's exponential length that is known
}

const (
	// lengthPiece is the most of an exponential length, in means, that one step draws.
	// At a light load it is long packets that fill the buffer, and copies must be able
	// to make a packet longer. What is left of an exponential is exponential again.
	lengthPiece = 3

	// overhang is how far beyond the longest delay, in mean packets, a horizon still
	// adds to the importance. One wavelength that is taken for long does not fill the others.
	overhang = 1
)

// batch returns how many packets a step of splitting offers: about as many as move the
// buffer by a level. Looking after each one would cost more than the packets themselves.
func (b Buffer) batch() int {
	const levels, most = 20, 64 // a loss of 1e-9 takes some twenty levels
	erlangs, drift := b.Load*float64(b.Wavelengths), b.drift()
	climbing := erlangs * (1 + b.MaxDelay()/b.Packet) / levels
	diffusing := erlangs/6 + 0.1/(drift*drift)
	return 1 + int(min(climbing, diffusing, most))
}

// burstBonus returns the importance of being in a burst, in mean packets. It takes
// every wavelength as busy, and each packet as leaving a void of up to one step.
func (b Buffer) burstBonus() float64 {
	w, step := float64(b.Wavelengths), b.meanStep()
	arrivals := twostage.At(b.Arrivals, b.Load*w)
	bonus := arrivals.BurstBonus(func(eta float64) (packet, decay float64) {
		if b.Lengths.IsExponential() {
			packet = 1 / max(1-eta, 0)
		}
		for k, size := range b.Lengths.sizes {
			packet += b.Lengths.shares[k] * math.Exp(eta*size)
		}
		return packet * math.Exp(logMeanExp(eta*step)), eta * w
	})
	return min(bonus, w*(overhang+b.MaxDelay()/b.Packet))
}

// Step offers a few packets, or stops at a piece of a long one.
func (p *path) Step(weight float64, tally []splitting.Ratio) float64 {
	a := &p.arrivals
	var accepted, lost, delays float64
	for range p.batch {
		var gap, length float64
		if a.memoryless() {
			piece := a.rng.Exponential()
			if piece > lengthPiece {
				p.drawn += lengthPiece
				break
			}
			gap, length, p.drawn = a.nextGap(), a.exponentialLength(p.drawn+piece), 0
		} else {
			gap, length = a.next()
		}
		p.pass(gap)
		if delay, ok := p.offer(length); ok {
			accepted, delays = accepted+1, delays+delay
		} else {
			lost++
		}
	}
	tally[0].Add(weight*lost, weight*(accepted+lost))
	tally[1].Add(weight*delays*p.unit, weight*accepted)
	return p.importance()
}

// importance is the sum of the waits for the wavelengths, with what is known of the next packet and its gap.
func (p *path) importance() float64 {
	now, full := p.now, p.tau+overhang*p.packet
	sum := timeheap.Clamp(max(p.horizons[0]-now, 0)+p.drawn*p.packet, full)
	for _, horizon := range p.horizons[1:] {
		sum += timeheap.Clamp(horizon-now, full)
	}
	if p.arrivals.stages.InBurst() {
		sum += p.bonus
	}
	return sum
}

func (p *path) Copy(spare splitting.State) splitting.State {
	c := splitting.Spare[path](spare)
	c.horizons, c.voids = append(c.horizons[:0], p.horizons...), append(c.voids[:0], p.voids...)
	c.arrivals.sources = append(c.arrivals.sources[:0], p.arrivals.sources...)
	horizons, voids, sources := c.horizons, c.voids, c.arrivals.sources
	*c = *p
	c.horizons, c.voids, c.arrivals.sources = horizons, voids, sources
	return c
}
