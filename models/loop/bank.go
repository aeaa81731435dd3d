package loop

import (
	"iter"
	"math/bits"
)

// packet is one packet in the bank. Its slots wrap around, and are only compared by their differences.
type packet struct {
	born   uint32 // the slot in which it arrived
	passes uint32 // through the bank, with the one that it is on
	due    uint16 // the slot in which it is next at the fabric
	output uint16
}

// bank holds the packets in the lines, oldest first. A slot concerns few of them, so a
// calendar says which are due, and one that leaves only makes a gap, to be closed later.
type bank struct {
	packets []packet // with the gaps
	pages   []page   // one for each wordSize packets
	count   int      // without the gaps
}

const (
	wordSize = 64

	// calendarSlots is how far the calendar looks ahead. A packet on a longer line is passed over until it is due.
	calendarSlots = 32

	// The gaps are closed when they outnumber the packets by spareGaps, or are more than mostGaps.
	spareGaps, mostGaps = 16, 4096
)

// page has a bit for each of its packets in every word.
type page struct {
	held uint64                // it is no gap
	due  [calendarSlots]uint64 // by the remainder of the slot in which it is due
}

// add puts in a packet that is younger than all the others.
func (b *bank) add(p packet) {
	place := uint(len(b.packets))
	if place%wordSize == 0 {
		b.pages = append(b.pages, page{})
	}
	b.packets = append(b.packets, p)
	b.count++
	page, bit := &b.pages[place/wordSize], uint64(1)<<(place%wordSize)
	page.held |= bit
	page.due[p.due%calendarSlots] |= bit
}

// takeDue strikes a slot's packets off the calendar, and lists their places in the room
// given, oldest first. Each of them must then be delayed or removed.
func (b *bank) takeDue(now uint16, room []uint32) []uint32 {
	packets, count := b.packets, 0
	for k := range b.pages {
		var later uint64
		entry := &b.pages[k].due[now%calendarSlots]
		for set := *entry; set != 0; set &= set - 1 {
			place := k*wordSize + bits.TrailingZeros64(set)
			if packets[place].due != now {
				later |= set & -set
				continue
			}
			room[count] = uint32(place)
			count++
		}
		*entry = later
	}
	return room[:count]
}

// delay sends a packet that was due on another pass, of so many slots.
func (b *bank) delay(place uint32, slots uint16) {
	p := &b.packets[place]
	p.passes++
	p.due += slots
	b.pages[place/wordSize].due[p.due%calendarSlots] |= 1 << (place % wordSize)
}

// remove takes out a packet that was due.
func (b *bank) remove(place uint32) {
	b.pages[place/wordSize].held &^= 1 << (place % wordSize)
	b.count--
}

// tidy closes the gaps if they are many, which changes the places of the packets.
func (b *bank) tidy() {
	if len(b.packets)-b.count <= min(b.count+spareGaps, mostGaps) {
		return
	}
	packets, kept := b.packets, 0
	for p := range b.all() {
		packets[kept] = *p
		kept++
	}
	b.packets, b.pages = packets[:kept], b.pages[:ceilDiv(kept, wordSize)]
	for k := range b.pages {
		onPage, fresh := packets[k*wordSize:min((k+1)*wordSize, kept)], &b.pages[k]
		*fresh = page{held: lowBits(len(onPage))}
		for i := range onPage {
			fresh.due[onPage[i].due%calendarSlots] |= 1 << (uint(i) % wordSize)
		}
	}
}

// all yields the packets, oldest first.
func (b *bank) all() iter.Seq[*packet] {
	return func(yield func(*packet) bool) {
		for k := range b.pages {
			for set := b.pages[k].held; set != 0; set &= set - 1 {
				if !yield(&b.packets[k*wordSize+bits.TrailingZeros64(set)]) {
					return
				}
			}
		}
	}
}

// copyInto returns a copy that reuses the memory of a spare bank.
func (b *bank) copyInto(spare bank) bank {
	return bank{append(spare.packets[:0], b.packets...), append(spare.pages[:0], b.pages...), b.count}
}

// lowBits returns a word whose lowest n bits are set.
func lowBits(n int) uint64 { return 1<<n - 1 }
