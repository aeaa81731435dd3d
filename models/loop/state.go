package loop

import (
	"math/bits"
	"math/rand/v2"

	"optidim/models/splitting"
)

// packet is one packet in the bank. Its slots wrap around, and are only compared by their differences.
type packet struct {
	born   uint32 // the slot in which it arrived
	passes uint32 // through the bank, with the one that it is on
	due    uint16 // the slot in which it is next at the fabric
	output uint16
}

// output is what the current slot holds for one output.
type output struct {
	free      int32  // the wavelengths that the packets from the lines leave to new ones
	waiting   int32  // its packets in the bank
	oldest    uint32 // the age of the oldest that is not at the fabric; 0 for none, or if this slot is not watched
	arrived   int32  // the new packets that have been drawn
	sustained int32  // the sources that sent to it in the last slot, and are yet to be drawn
}

// state is the router within a slot. The packets from the lines go first whatever arrives,
// so they have been switched already. The new ones are being drawn.
type state struct {
	*design
	src *rand.PCG

	now     uint32
	bank    []packet // oldest first
	taken   int      // the places at the start of the lines that this slot has filled
	outputs []output // and one more, which stands for none
	sending []uint16 // by source, with bursts: the output of its last packet, or none
	drawn   int      // the sources that have had their turn in this slot

	mostPasses float64 // see notePasses; kept only where the limit on circulations is favoured

	// Room for the work of one step, which copies share.
	contenders []uint16
	due, ahead []int32
}

// seen is what became of the packets in one step.
type seen struct {
	offered, carried, noLine, spent int
	delay, passes                   int // of those carried
	watched, overtaking             int // those carried in a slot whose order is watched, and those of them that overtook
}

// carry counts a packet that leaves from a line, while one of the given age waits for its output.
func (c *seen) carry(age, passes, oldestWaiting uint32) {
	c.carried++
	c.delay += int(age)
	c.passes += int(passes)
	if oldestWaiting > age {
		c.overtaking++
	}
}

// Step draws a part of a slot's arrivals. After the last part it admits them and begins the next slot.
func (s *state) Step(weight float64, tally []splitting.Ratio) float64 {
	s.draw(min(s.drawn+s.sourcesPerStep, len(s.inputOf)))
	if s.drawn == len(s.inputOf) {
		var c seen
		detail := s.details.in(tally, weight, s.favoured)
		s.admit(&c, &detail)
		s.recirculate(&c, &detail)
		c.addTo(tally, weight, s.router.Slot)
	}
	return s.importance()
}

// admit switches the new packets.
func (s *state) admit(c *seen, detail *detail) {
	outputs, contenders := s.outputs[:len(s.outputs)-1], s.contenders[:0]
	var direct int
	for j := range outputs {
		o := &outputs[j]
		leaving := int(min(o.arrived, o.free))
		c.offered += int(o.arrived)
		direct += leaving
		c.overtaking += leaving * int(min(o.oldest, 1))
		if o.arrived > o.free { // elsewhere the order makes no difference
			for range o.arrived {
				contenders = append(contenders, uint16(j))
			}
		}
	}
	c.carried += direct
	if s.watchesOrder() {
		c.watched += direct
	}
	detail.arrive(outputs, direct)
	for left := len(contenders); left > 0; left-- {
		pick, _ := bits.Mul64(s.src.Uint64(), uint64(left))
		j := contenders[pick]
		contenders[pick] = contenders[left-1]
		switch {
		case outputs[j].free > 0:
			outputs[j].free--
		case s.taken < len(s.delays):
			s.bank = append(s.bank, packet{born: s.now, passes: 1, due: uint16(s.now) + s.delays[s.taken], output: j})
			s.taken++
			outputs[j].waiting++
		default:
			c.noLine++
			detail.lose(NoLine, j)
		}
	}
}

// recirculate begins the next slot, and switches the packets that leave the lines in it.
// They are no more than the lines take, so each that needs a line finds one.
func (s *state) recirculate(c *seen, detail *detail) {
	s.now++
	for j, o := range s.outputs {
		s.outputs[j] = output{free: s.wavelengths, waiting: o.waiting, sustained: o.arrived}
	}
	if s.watchesOrder() {
		s.noteOldest()
	}
	s.taken, s.drawn = 0, 0
	due := s.dueNow()
	gone, carried := due[:0], c.carried
	for _, i := range due {
		p := &s.bank[i]
		o := &s.outputs[p.output]
		switch {
		case o.free > 0:
			o.free--
			c.carry(s.now-p.born, p.passes, o.oldest)
			detail.leave(p.passes)
		case p.passes == s.circulations:
			c.spent++
			detail.lose(Spent, p.output)
		default:
			p.passes++
			p.due += s.delays[s.taken]
			s.taken++
			continue
		}
		o.waiting--
		gone = append(gone, i)
	}
	s.remove(gone)
	if s.watchesOrder() {
		c.watched += c.carried - carried
	}
	if s.favoured == Spent {
		s.notePasses()
	}
}

// dueNow lists the places in the bank of the packets that leave a line in this slot.
func (s *state) dueNow() []int32 {
	due, now, count := s.due, uint16(s.now), 0
	for i := range s.bank {
		due[count] = int32(i) // writing every place spares a branch that would often be mispredicted
		if s.bank[i].due == now {
			count++
		}
	}
	return due[:count]
}

// remove takes the packets at these rising places out of the bank.
func (s *state) remove(places []int32) {
	if len(places) == 0 {
		return
	}
	kept := int(places[0])
	for k, place := range places {
		next := len(s.bank)
		if k+1 < len(places) {
			next = int(places[k+1])
		}
		if int(place)+1 < next {
			kept += copy(s.bank[kept:], s.bank[place+1:next])
		}
	}
	s.bank = s.bank[:kept]
}

// watchEvery is how many slots lie between two in which overtaking is measured, since that
// takes a look at every packet. A prime does not fall into step with the traffic.
const watchEvery = 7

func (s *state) watchesOrder() bool { return s.now%watchEvery == 0 }

// noteOldest finds each output's oldest packet among those that stay in a line through this slot. Only they can be overtaken.
func (s *state) noteOldest() {
	for _, p := range s.bank {
		if p.due != uint16(s.now) {
			s.outputs[p.output].oldest = max(s.outputs[p.output].oldest, s.now-p.born)
		}
	}
}

// Copy implements [splitting.State].
func (s *state) Copy(spare splitting.State) splitting.State {
	c := splitting.Spare[state](spare)
	bank, outputs, sending := c.bank[:0], c.outputs[:0], c.sending[:0]
	bank = append(bank, s.bank...)
	outputs = append(outputs, s.outputs...)
	sending = append(sending, s.sending...)
	*c = *s
	c.bank, c.outputs, c.sending = bank, outputs, sending
	return c
}

func (c seen) addTo(tally []splitting.Ratio, weight, slot float64) {
	offered, carried := weight*float64(c.offered), weight*float64(c.carried)
	tally[Loss].Add(weight*float64(c.noLine+c.spent), offered)
	tally[LossNoLine].Add(weight*float64(c.noLine), offered)
	tally[LossSpent].Add(weight*float64(c.spent), offered)
	tally[MeanDelay].Add(weight*float64(c.delay), carried)
	tally[MeanDelayInTime].Add(weight*float64(c.delay)*slot, carried)
	tally[MeanPasses].Add(weight*float64(c.passes), carried)
	tally[Overtaking].Add(weight*float64(c.overtaking), weight*float64(c.watched))
}
