package loop

import (
	"math"
	"math/rand/v2"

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

// startSources puts bursty sources into their steady state.
func (s *state) startSources() {
	if !s.bursty {
		return
	}
	s.sending = make([]uint16, len(s.inputOf))
	for k, in := range s.inputOf {
		s.sending[k] = uint16(in.steady.Draw(s.src.Uint64()))
		s.outputs[s.sending[k]].sustained++
	}
}

// draw decides what the next sources of the slot send, up to the given one.
func (s *state) draw(until int) {
	if s.bursty {
		drawBursts(s.src, s.inputOf[s.drawn:until], s.sending[s.drawn:until], s.outputs)
	} else {
		for _, in := range s.inputOf[s.drawn:until] {
			s.outputs[in.steady.Draw(s.src.Uint64())].arrived++
		}
	}
	s.drawn = until
}

func drawBursts(src *rand.PCG, inputs []*input, sending []uint16, outputs []output) {
	idle := len(outputs) - 1
	for k, in := range inputs {
		// Both cases are worked out from one draw, since a branch here would often be mispredicted.
		random, last := src.Uint64(), int(sending[k])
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
