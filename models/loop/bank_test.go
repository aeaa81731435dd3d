package loop

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The delays reach past the calendar, the slots wrap around, and the bank is now and then replaced by its copy.
func TestBankAgreesWithAPlainList(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 7))
	delay := func() uint16 { return uint16(1 + random.IntN(3*calendarSlots)) }
	var b, spare bank
	var list []packet
	room := make([]uint32, 1000)
	for slot := uint32(64_000); slot < 67_000; slot++ {
		now, kept := uint16(slot), list[:0]
		due := b.takeDue(now, room)
		for _, p := range list {
			if p.due == now {
				if len(due) == 0 || b.packets[due[0]] != p {
					t.Fatalf("slot %d misses %+v", slot, p)
				}
				place, slots := due[0], delay()
				due = due[1:]
				if random.IntN(2) == 0 {
					b.remove(place)
					continue
				}
				b.delay(place, slots)
				p.passes, p.due = p.passes+1, p.due+slots
			}
			kept = append(kept, p)
		}
		list = kept
		b.tidy()
		for j := range uint16(random.IntN(8)) {
			p := packet{born: slot, passes: 1, due: now + delay(), output: j}
			b.add(p)
			list = append(list, p)
		}
		if slot%100 == 0 {
			b, spare = b.copyInto(spare), b
		}
		var held []packet
		for p := range b.all() {
			held = append(held, *p)
		}
		if len(due) > 0 || b.count != len(list) || !slices.Equal(held, list) {
			t.Fatalf("after slot %d the bank differs from the list", slot)
		}
	}
}
