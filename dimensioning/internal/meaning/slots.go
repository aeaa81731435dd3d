package meaning

import (
	"math"

	"optidim/dimensioning/quantity"
)

// instant is a time as a file gives it: whole + rest, in a unit of so many seconds.
type instant struct{ whole, rest, unit float64 }

// Arrivals returns the packets in each slot, or the Counts of a trace that has
// those. Slots start at multiples of their length, and run from the first packet's to the last one's.
func (t *Trace) Arrivals(slot float64) ([]float64, error) {
	if t.Times == nil {
		return t.Counts, nil
	}
	if t.coarse && slot < t.start.unit*(1-1e-9) {
		return nil, doubt(SlotKey, "the timestamps in %s are rounded to %s, so a slot cannot be shorter; use a longer one, or check the time unit",
			t.Name, quantity.Format(t.start.unit, quantity.Seconds))
	}
	// lead is how far the first packet lies past the start of some slot.
	lead, units := t.start.rest, slot/t.start.unit
	if perUnit := 1 / units; math.Abs(perUnit-math.Round(perUnit)) > 1e-12*perUnit {
		if math.Abs(units-math.Round(units)) < 1e-12*units {
			units = math.Round(units)
		}
		lead += math.Mod(t.start.whole, units)
	}
	lead *= t.start.unit
	// A time that lies on a slot's start must not fall short of it by rounding.
	slack := 1e-15 * (math.Abs(lead) + t.Span() + slot)
	place := func(time float64) float64 { return math.Floor((time + lead + slack) / slot) }
	first := place(0)
	slots := place(t.Span()) - first + 1
	if !(slots <= MaxRows) {
		return nil, doubt(SlotKey, "the timestamps span %s, which is past the limit of %d million slots; use a longer slot, or check the time unit",
			quantity.Format(t.Span(), quantity.Seconds), MaxRows/1_000_000)
	}
	arrivals := make([]float64, int(slots))
	for _, time := range t.Times {
		arrivals[int(place(time)-first)]++
	}
	return arrivals, nil
}
