package node

import (
	"math/bits"
	"math/rand/v2"

	"optidim/models/internal/splitmix"
	"optidim/models/splitting"
)

// bufferless simulates a pool without lines. It counts the packets in transmission in place of
// keeping their ends, so that every copy draws its own.
//
// The chain is uniformised. Each event picks a fibre, and then either one of its wavelengths,
// whose packet ends if it has one, or a candidate for an arrival.
type bufferless struct {
	*bufferlessRules
	fibres          []occupancy
	busy, converted int // over all the fibres
	second          int // the fibres in the second stage
}

// bufferlessRules is what the copies share.
type bufferlessRules struct {
	stream
	units                   units
	src                     *rand.PCG
	wavelengths, converters int
	favoured                Cause
	batch                   int // the events in a step
}

type occupancy struct {
	busy, converted int16
	stage           uint8
}

func newBufferless(s Simulator, src *rand.PCG, favoured Cause) *bufferless {
	n := s.pool
	b := &bufferless{
		bufferlessRules: &bufferlessRules{newStream(n), s.units, src, n.Wavelengths, n.Converters, favoured, n.eventBatch(favoured)},
		fibres:          make([]occupancy, n.Fibers),
	}
	for f := range b.fibres {
		b.fibres[f].stage = stage(splitmix.Uniform(src.Uint64()), b.first)
		b.second += int(b.fibres[f].stage)
	}
	return b
}

func (n Node) eventRate() float64 { return float64(n.Fibers*n.Wavelengths) + n.candidateRate() }

// candidateRate returns the peak rate of the arrivals at all the fibres.
func (n Node) candidateRate() float64 { return float64(n.Fibers) * newStream(n).peak }

// eventBatch returns the events in a step: about as many as free two of the scarce resource when all of it is busy.
func (n Node) eventBatch(favoured Cause) int {
	const plain, fewest = 1024, 8
	switch favoured {
	case NoWavelength:
		return min(1+int(2*n.eventRate()/float64(max(n.Wavelengths, fewest))), plain)
	case NoConverter:
		return min(1+int(2*n.eventRate()/float64(max(n.Converters, fewest))), plain)
	}
	return plain
}

func (b *bufferless) Step(weight float64, tally []splitting.Ratio) float64 {
	var s seen
	w := float64(b.wavelengths)
	for range b.batch {
		which, rest := bits.Mul64(b.src.Uint64(), uint64(len(b.fibres)))
		f := &b.fibres[which]
		switch x := splitmix.Uniform(rest) * (w + b.peak); {
		case x < float64(f.busy):
			if x < float64(f.converted) {
				f.converted--
				b.converted--
			}
			f.busy--
			b.busy--
		case x >= w && x-w < b.rate[f.stage]:
			b.offer(f, (x-w)/b.rate[f.stage]*w, &s)
		}
	}
	s.addTo(tally, weight, b.units)
	return b.importance()
}

// offer brings a packet to a fibre. The whole part of the draw is its wavelength,
// counting the busy ones first, and the fraction picks the next stage.
func (b *bufferless) offer(f *occupancy, draw float64, s *seen) {
	own := int16(draw)
	next := stage(draw-float64(own), b.toFirst[f.stage])
	b.second, f.stage = b.second+int(next)-int(f.stage), next
	s.offered++
	switch {
	case int(f.busy) == b.wavelengths:
		s.noWavelength++
		return
	case own >= f.busy:
	case b.converted == b.converters:
		s.noConverter++
		return
	default:
		f.converted++
		b.converted++
		s.converted++
	}
	f.busy++
	b.busy++
}

// bystander is what an unconverted packet counts towards a full pool, where a converted
// one counts 1. It holds no converter, but makes the next arrivals more likely to need one.
const bystander = 0.2

// importance is the busy wavelengths of the fullest fibre, or the busy converters, with more for a burst.
func (b *bufferless) importance() float64 {
	if b.favoured == NoConverter {
		surplus := b.surplus[0]*float64(len(b.fibres)-b.second) + b.surplus[1]*float64(b.second)
		return float64(b.converted) + bystander*(float64(b.busy-b.converted)+surplus)
	}
	var fullest float64
	for _, f := range b.fibres {
		if x := float64(f.busy) + b.surplus[f.stage]; x > fullest {
			fullest = x
		}
	}
	return fullest
}

func (b *bufferless) Copy(spare splitting.State) splitting.State {
	c := splitting.Spare[bufferless](spare)
	fibres := c.fibres[:0]
	*c = *b
	fibres = append(fibres, b.fibres...)
	c.fibres = fibres
	return c
}
