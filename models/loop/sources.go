package loop

import (
	"math"

	"optidim/models/internal/alias"
)

// input is what the wavelengths of an input fibre share. They send to an output, or to the number of ports for none.
type input struct {
	kind    int         // its place among the inputs that differ
	steady  alias.Table // where a wavelength sends in any one slot
	start   alias.Table // where it sends in a slot to which no burst carries over
	chances []float64   // those of start
	stay    float64     // the chance that a burst goes on
}

// newInputs describes the inputs that differ: every one, or a single one for all.
func newInputs(r Router) []input {
	s := r.Switch
	inputs := make([]input, s.Ports)
	if s.Routing == nil && len(s.Load) == 1 && len(s.Burstiness) <= 1 {
		inputs = inputs[:1]
	}
	for i := range inputs {
		load := r.load(i)
		in := input{kind: i, chances: r.destinations(i, load)}
		in.steady = alias.New(in.chances)
		in.start = in.steady
		if beta := r.burstiness(i); beta > 0 {
			in.chances, in.stay = r.destinations(i, min(load/(beta*(1-load)), 1)), 1-1/beta
			in.start = alias.New(in.chances)
		}
		inputs[i] = in
	}
	return inputs
}

// destinations returns the chances of a wavelength that sends with this chance.
func (r Router) destinations(input int, sends float64) []float64 {
	chances := make([]float64, r.Switch.Ports+1)
	for j := range r.Switch.Ports {
		chances[j] = sends * r.share(input, j)
	}
	chances[r.Switch.Ports] = 1 - sends
	return chances
}

// startSources puts bursty sources into their steady state.
func (s *state) startSources() {
	if !s.bursty {
		return
	}
	s.sending = make([]uint16, len(s.inputOf))
	for k, in := range s.inputOf {
		s.sending[k] = uint16(in.steady.Draw(s.src.next()))
		s.outputs[s.sending[k]].sustained++
		s.outputs[s.sending[k]].arrived++
	}
}

// nextSources returns the range of the sources whose turn it is in this step.
func (s *state) nextSources() (from, until int) {
	from, s.drawn = s.drawn, min(s.drawn+s.sourcesPerStep, len(s.inputOf))
	return from, s.drawn
}

// draw decides what the next sources of the slot send.
func (s *state) draw() {
	from, until := s.nextSources()
	free, _ := s.carryOver(from, until, s.noTilt)
	for _, source := range free {
		s.send(source, s.inputOf[source].start.Draw(s.src.next()))
	}
}

// carryOver decides which bursts of some sources go on, under a tilt. It returns the sources that were idle
// and so are free to start one, and the ratio of the true chance of its draws to their tilted one.
func (s *state) carryOver(from, until int, t *tilt) (free []uint16, ratio float64) {
	if !s.bursty {
		return s.everySource[from:until], 1
	}
	if until < len(s.sending) { // after a slot's last source they are counted anew
		for _, last := range s.sending[from:until] {
			s.outputs[last].sustained--
		}
	}
	idle, none := 0, int32(len(s.outputs)-1)
	for ratio = 1; from < until; from += sourcesAtOnce {
		ended, unfinished := s.drawEnds(from, min(from+sourcesAtOnce, until), t.against, s.ended[idle:])
		for _, source := range ended {
			last := s.sending[source]
			unfinished *= t.odds[last]
			s.outputs[last].arrived--
			s.sending[source] = uint16(none)
			s.ended[idle] = source
			idle += int(1 - positive(none-int32(last)))
		}
		ratio *= unfinished
	}
	return s.ended[:idle], ratio
}

// sourcesAtOnce keeps the unfinished ratio of drawEnds within the range of a float, at the steepest tilt.
const sourcesAtOnce = 128

// drawEnds lists those of some sources whose burst ends, or that have none, in the room given. It tilts the chance of each end by
// against, rather than that of going on by the odds. The ratio that it returns is still to be multiplied by the odds of every end.
func (s *state) drawEnds(from, until int, against []float64, room []uint16) (ended []uint16, ratio float64) {
	sending, stays, none := s.sending[from:until], s.stays[from:until], int32(len(against)-1)
	src, count, ratio := *s.src, 0, 1.0
	for i, last := range sending {
		total := stays[i] + (1-stays[i])*against[last]
		ratio *= total
		room[count] = uint16(from + i)
		count += 1 + maskBelow(src.uniform()*total, stays[i])*int(positive(none-int32(last))) // unless a burst goes on
	}
	*s.src = src
	return room[:count], ratio
}

// send has a source that is free send to an output, or to none.
func (s *state) send(source uint16, output int) {
	s.outputs[output].arrived++
	if s.bursty {
		s.sending[source] = uint16(output)
	}
}

// maskBelow is all ones if x is below y, and else 0. Choosing with it spares a branch that would often be mispredicted.
func maskBelow(x, y float64) int { return int(int64(math.Float64bits(x-y)) >> 63) }
