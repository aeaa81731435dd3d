package loop

import (
	"math"
	"math/bits"

	"optidim/models/internal/alias"
)

// input is what the wavelengths of an input fibre share. Its tables draw an output, or the number of ports for none.
type input struct {
	steady alias.Table // where a wavelength sends in any one slot
	start  alias.Table // where it sends after an idle slot
	stay   uint64      // a burst goes on if 64 random bits are below this
}

// newInputs describes every input. Under uniform routing they share their tables, unless their traffic differs.
func newInputs(r Router) []input {
	s := r.Switch
	inputs := make([]input, s.Ports)
	for i := range inputs {
		if i > 0 && s.Routing == nil && len(s.Load) == 1 && len(s.Burstiness) <= 1 {
			inputs[i] = inputs[0]
			continue
		}
		load := r.load(i)
		inputs[i].steady = r.destinations(i, load)
		if beta := r.burstiness(i); beta > 0 {
			inputs[i].start = r.destinations(i, min(load/(beta*(1-load)), 1))
			inputs[i].stay = uint64(math.Ldexp(1-1/beta, 64))
		}
	}
	return inputs
}

// destinations returns the table of a wavelength that sends with this chance.
func (r Router) destinations(input int, sends float64) alias.Table {
	weights := make([]float64, r.Switch.Ports+1)
	for j := range r.Switch.Ports {
		weights[j] = sends * r.share(input, j)
	}
	weights[r.Switch.Ports] = 1 - sends
	return alias.New(weights)
}

// newStays returns a coin for each source, which comes up if its burst goes on.
func newStays(inputOf []*input) []coins {
	stays := make([]coins, ceilDiv(len(inputOf), wordSize))
	for k, in := range inputOf {
		stays[k/wordSize].set(k%wordSize, in.stay)
	}
	return stays
}

// startSources puts bursty sources into their steady state.
func (s *state) startSources() {
	if !s.bursty {
		return
	}
	s.sending, s.busy = make([]uint16, len(s.inputOf)), make([]uint64, len(s.stays))
	for k, in := range s.inputOf {
		s.sending[k] = uint16(in.steady.Draw(s.src.next()))
		s.outputs[s.sending[k]].sustained++
		if int(s.sending[k]) < len(s.feeds) {
			s.busy[k/wordSize] |= 1 << (k % wordSize)
		}
	}
}

// draw decides what the next sources of the slot send, up to the given one.
func (s *state) draw(until int) {
	switch {
	case s.bursty && s.sourcesPerStep == len(s.inputOf):
		s.drawChanges()
	case s.bursty:
		drawBursts(s.src, s.inputOf[s.drawn:until], s.sending[s.drawn:until], s.outputs)
	default:
		for _, in := range s.inputOf[s.drawn:until] {
			s.outputs[in.steady.Draw(s.src.next())].arrived++
		}
	}
	s.drawn = until
}

// drawChanges draws all the bursty sources at once. It spends no time on a burst that goes on.
func (s *state) drawChanges() {
	src, outputs, none := s.src, s.outputs, len(s.outputs)-1
	for j := range outputs {
		outputs[j].arrived, outputs[j].sustained = outputs[j].sustained, 0
	}
	for w, was := range s.busy {
		inputs, sending := s.inputOf[w*wordSize:], s.sending[w*wordSize:]
		busy := s.stays[w].toss(src, was)
		for ended := was &^ busy; ended != 0; ended &= ended - 1 {
			outputs[sending[bits.TrailingZeros64(ended)]].arrived--
		}
		for idle := lowBits(min(len(inputs), wordSize)) &^ was; idle != 0; idle &= idle - 1 {
			k := bits.TrailingZeros64(idle)
			next := inputs[k].start.Draw(src.next())
			sending[k] = uint16(next)
			outputs[next].arrived++
			busy |= uint64(positive(int32(none-next))) << k
		}
		s.busy[w] = busy
	}
	outputs[none].arrived = 0 // nothing reads it, and it must not grow without end
}

// drawBursts draws some of the bursty sources, one by one.
func drawBursts(src *generator, inputs []*input, sending []uint16, outputs []output) {
	idle := len(outputs) - 1
	for k, in := range inputs {
		// Both cases are worked out from one draw, since a branch here would often be mispredicted.
		random, last := src.next(), int(sending[k])
		started, next := in.start.Draw(random), idle
		if random < in.stay {
			next = last
		}
		if last == idle {
			next = started
		}
		sending[k] = uint16(next)
		outputs[last].sustained--
		outputs[next].arrived++
	}
}
