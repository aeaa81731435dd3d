package loop

import "optidim/models/splitting"

// output is what the current slot holds for one output.
type output struct {
	free      int32   // the wavelengths that the packets from the lines leave to new ones
	waiting   int32   // its packets in the bank
	oldest    uint32  // the age of the oldest that is not at the fabric; 0 for none, or if this slot is not watched
	arrived   int32   // the new packets that have been drawn, and one for each of the sustained
	sustained int32   // the sources that sent to it in the last slot, and are yet to be drawn
	pull      float32 // see importance
}

// state is the router within a slot. The packets from the lines go first whatever arrives,
// so they have been switched already. The new ones are being drawn.
type state struct {
	*design
	src *generator

	now     uint32
	bank    bank
	taken   int      // the places at the start of the lines that this slot has filled
	outputs []output // and one more, which stands for none and whose counts mean nothing
	sending []uint16 // by source, with bursts: the output of its last packet, or none
	drawn   int      // the sources that have had their turn in this slot

	mostPasses float64 // see notePasses; kept only where the limit on circulations is favoured

	// Room for the work of one step, which copies share.
	contenders []uint16
	due, again []uint32
	ahead      []int32
	ended      []uint16
	tilt       *tilt // nil if the sources are left as they are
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
	s.draw()
	return s.endStep(weight, tally)
}

// endStep is what a step does once it has drawn its sources.
func (s *state) endStep(weight float64, tally []splitting.Ratio) (importance float64) {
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
	outputs, contenders := s.outputs[:len(s.outputs)-1], s.contenders
	var offered, direct, overtaking, contending int
	for j := range outputs {
		o := &outputs[j]
		leaving := int(min(o.arrived, o.free))
		offered += int(o.arrived)
		direct += leaving
		overtaking += leaving * int(min(o.oldest, 1))
		fill(contenders[contending:], uint16(j), int(o.arrived))
		contending += int(o.arrived * positive(o.arrived-o.free)) // elsewhere the order makes no difference
	}
	c.offered += offered
	c.carried += direct
	c.overtaking += overtaking
	if s.watchesOrder() {
		c.watched += direct
	}
	detail.arrive(outputs, direct)
	for _, j := range s.turnedAway(contenders[:contending]) {
		if s.taken == len(s.delays) {
			c.noLine++
			detail.lose(NoLine, j)
			continue
		}
		s.bank.add(packet{born: s.now, passes: 1, due: uint16(s.now) + s.delays[s.taken], output: j})
		s.taken++
		outputs[j].waiting++
	}
}

// turnedAway puts new packets, given by their outputs, in a random order, and returns those that find their output taken.
func (s *state) turnedAway(packets []uint16) []uint16 {
	src, outputs, count := s.src, s.outputs, 0
	for i := range packets {
		pick := i + src.below(len(packets)-i)
		j := packets[pick]
		packets[pick] = packets[i]
		packets[count] = j
		leaves := positive(outputs[j].free)
		outputs[j].free -= leaves
		count += int(1 - leaves)
	}
	return packets[:count]
}

// positive is 1 above 0, and else 0. Counting with it spares a branch that would often be mispredicted.
func positive(x int32) int32 { return int32(uint32(-x) >> 31) }

// fillRun is how many entries fill writes at once.
const fillRun = 8

// fill sets the first n entries of a list, and may overwrite up to fillRun more.
func fill(list []uint16, x uint16, n int) {
	for i := 0; i == 0 || i < n; i += fillRun {
		run := list[i : i+fillRun]
		run[0], run[1], run[2], run[3], run[4], run[5], run[6], run[7] = x, x, x, x, x, x, x, x
	}
}

// recirculate begins the next slot, and switches the packets that leave the lines in it.
// They are no more than the lines take, so each that needs a line finds one.
func (s *state) recirculate(c *seen, detail *detail) {
	s.now++
	lasts := positive(int32(len(s.sending))) // only bursts carry over
	for j := range s.outputs {
		o := &s.outputs[j]
		o.arrived *= lasts
		o.free, o.oldest, o.sustained = s.wavelengths, 0, o.arrived
	}
	if s.watchesOrder() {
		s.noteOldest()
	}
	s.taken, s.drawn = 0, 0
	leaving, again := s.contend(s.bank.takeDue(uint16(s.now), s.due))
	for _, place := range leaving {
		p := &s.bank.packets[place]
		o := &s.outputs[p.output]
		c.carry(s.now-p.born, p.passes, o.oldest)
		detail.leave(p.passes)
		o.waiting--
		s.bank.remove(place)
	}
	if s.watchesOrder() {
		c.watched += len(leaving)
	}
	for _, place := range again {
		if p := &s.bank.packets[place]; p.passes == s.circulations {
			c.spent++
			detail.lose(Spent, p.output)
			s.outputs[p.output].waiting--
			s.bank.remove(place)
			continue
		}
		s.bank.delay(place, s.delays[s.taken])
		s.taken++
	}
	s.bank.tidy()
	if s.favoured == Spent {
		s.notePasses()
	}
}

// contend divides the places of the packets that are due into those that get their output and the rest, and keeps their order.
func (s *state) contend(due []uint32) (leaving, again []uint32) {
	packets, outputs, again, left := s.bank.packets, s.outputs, s.again, 0
	for i, place := range due {
		o := &outputs[packets[place].output]
		leaves := positive(o.free)
		o.free -= leaves
		due[left], again[i-left] = place, place
		left += int(leaves)
	}
	return due[:left], again[:len(due)-left]
}

// Overtaking is measured only in one of so many slots, since that takes a look at every packet, and more
// seldom in a bank of more than manyPlaces. A prime does not fall into step with the traffic.
const watchEvery, watchManyEvery, manyPlaces = 7, 61, 256

func (s *state) watchesOrder() bool { return s.now%s.watchPeriod == 0 }

// noteOldest finds each output's oldest packet among those that stay in a line through this slot. Only they can be overtaken.
func (s *state) noteOldest() {
	for p := range s.bank.all() {
		if p.due != uint16(s.now) {
			s.outputs[p.output].oldest = max(s.outputs[p.output].oldest, s.now-p.born)
		}
	}
}

// Copy implements [splitting.State].
func (s *state) Copy(spare splitting.State) splitting.State {
	c := splitting.Spare[state](spare)
	bank := s.bank.copyInto(c.bank)
	outputs, sending := c.outputs[:0], c.sending[:0]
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
