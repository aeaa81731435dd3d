package trace

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/traffic"
)

// countIntoSlots takes each row for a packet. Slots start at multiples of their
// length, and run from the first packet's to the last one's.
func (r *reader) countIntoSlots(ctx context.Context) (arrivals []float64, notes []string, err error) {
	if !r.fractions && r.falls > r.rows/10 && r.most-r.least < float64(r.rows) {
		return nil, nil, model.BadInput(slotKey, "is only for timestamps, and the numbers in %s rise and fall like arrivals per slot; leave it out", r.name)
	}
	stated := cmp.Or(r.timeUnit, r.head.timeUnit(r.at))
	if r.inSeconds[r.at] {
		stated = 1
	}
	unit := cmp.Or(stated, 1)
	slot := r.slot / unit
	seconds := func(x float64) string { return quantity.Format(x*unit, quantity.Seconds) }

	// lead is how far into its slot the origin lies.
	lead := 0.0
	if perUnit := 1 / slot; math.Abs(perUnit-math.Round(perUnit)) > 1e-12*perUnit {
		if math.Abs(slot-math.Round(slot)) < 1e-12*slot {
			slot = math.Round(slot)
		}
		lead = math.Mod(r.origins[r.at], slot)
	}
	// A time that lies on a slot's start must not fall short of it by rounding.
	slack := 1e-15 * (max(math.Abs(r.least), math.Abs(r.most)) + slot)
	place := func(t float64) float64 { return math.Floor((t + lead + slack) / slot) }
	first := place(r.least)
	switch slots := place(r.most) - first + 1; {
	case !(slots <= maxRows):
		return nil, nil, model.BadInput(slotKey, "the timestamps span %s, which is past the limit of %d million slots; use a longer slot, or check the time unit",
			seconds(r.most-r.least), maxRows/1_000_000)
	case slots < traffic.MinSlots:
		return nil, nil, model.BadInput(slotKey, "the timestamps span only %s, and a trace needs at least %d slots; use a shorter slot, or check the time unit",
			seconds(r.most-r.least), traffic.MinSlots)
	default:
		arrivals = make([]float64, int(slots))
	}
	for _, chunk := range r.chunks {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		for _, t := range chunk {
			arrivals[int(place(t)-first)]++
		}
	}
	if r.head.width() > 1 {
		notes = append(notes, fmt.Sprintf("Each row was counted as one packet, at the time in column %s.", r.head.label(r.at)))
	}
	if stated == 0 {
		notes = append(notes, fmt.Sprintf("Timestamps without a unit were read as seconds, and span %s.", seconds(r.most-r.least)))
	}
	if r.falls > 0 {
		notes = append(notes, fmt.Sprintf("The timestamps step back in %s; each packet was counted in its own slot.", words.Counted(r.falls, "place", "places")))
	}
	return arrivals, notes, nil
}
