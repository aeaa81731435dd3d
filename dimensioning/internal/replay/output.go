package replay

import (
	"context"
	"math"

	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/memo"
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
	for i, run := range runsOf(t, slot) {
		if run < 0 {
			q.idle(float64(-run))
		} else {
			q.offer(float64(run))
		}
		if i%checkEvery == 0 && ctx.Err() != nil {
			break
		}
	}
	q.idle(math.Inf(1))
	return q.Tally, math.Ceil(q.peak / o.Wavelengths), ctx.Err()
}

type slottedKey struct {
	trace *meaning.Trace
	slot  float64
}

// slotted keeps the last traces that were counted into slots, since that takes longer than to play them.
var slotted = memo.Cache[slottedKey, []int32]{Capacity: 2}

// runsOf counts the packets of a trace into slots. A positive number is the arrivals in one, and a negative
// number stands for so many empty ones. It is nil for a trace of counts.
func runsOf(t *meaning.Trace, slot float64) []int32 {
	if t.Times == nil {
		return nil
	}
	runs, _ := slotted.Get(context.Background(), slottedKey{t, slot}, func() ([]int32, error) {
		slots := t.Slots(slot)
		runs := make([]int32, 1, int(min(slots.Of(t.Span())+1, float64(2*len(t.Times)))))
		current := 0.0
		for _, time := range t.Times {
			next := slots.Of(time)
			if next > current+1 {
				runs = append(runs, -int32(min(next-current-1, math.MaxInt32))) // so many empty any queue that a trace can fill
			}
			if next > current {
				runs, current = append(runs, 0), next
			}
			runs[len(runs)-1]++
		}
		return runs, nil
	})
	return runs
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
