package replay

import (
	"context"
	"math"

	"optidim/dimensioning/internal/files/meaning"
)

// checkEvery is how many rows are played between two looks at the context.
const checkEvery = 1 << 16

// Output is one output of a slotted router, which sends a packet on each wavelength
// in a slot and holds as many in each delay line.
type Output struct{ Wavelengths, Lines float64 }

// Play offers a trace to the empty output: its counts, or its packets in slots of this
// length. The delay is in slots. It also returns the most lines that were in use.
func (o Output) Play(ctx context.Context, t *meaning.Trace, slot float64) (_ Tally, lines float64, _ error) {
	q := queue{servers: o.Wavelengths, places: o.Wavelengths * o.Lines}
	for i, arrivals := range t.Counts {
		if q.offer(arrivals); i%checkEvery == 0 && ctx.Err() != nil {
			break
		}
	}
	if t.Times != nil {
		slots := t.Slots(slot)
		var current, arrivals float64
		for i, time := range t.Times {
			if next := slots.Of(time); next != current {
				q.offer(arrivals)
				q.idle(next - current - 1)
				current, arrivals = next, 0
			}
			arrivals++
			if i%checkEvery == 0 && ctx.Err() != nil {
				break
			}
		}
		q.offer(arrivals)
	}
	q.idle(math.Inf(1))
	return q.Tally, math.Ceil(q.peak / o.Wavelengths), ctx.Err()
}

// queue sums the packets that wait at the end of each slot, which is the sum of their delays.
type queue struct {
	Tally
	servers, places, waiting, peak float64
}

// offer plays one slot.
func (q *queue) offer(arrivals float64) {
	q.Offered += arrivals
	q.waiting += arrivals - q.servers
	switch {
	case q.waiting <= 0:
		q.waiting = 0
		return
	case q.waiting > q.places:
		q.Lost, q.waiting = q.Lost+q.waiting-q.places, q.places
	}
	q.Delay += q.waiting
	if q.waiting > q.peak {
		q.peak = q.waiting
	}
}

// idle plays so many empty slots at once.
func (q *queue) idle(slots float64) {
	if q.waiting > 0 && slots > 0 {
		busy := min(slots, math.Floor(q.waiting/q.servers))
		q.Delay += busy * (q.waiting - q.servers*(busy+1)/2)
		q.waiting = max(q.waiting-slots*q.servers, 0)
	}
}
