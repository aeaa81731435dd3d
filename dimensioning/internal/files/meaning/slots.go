package meaning

import (
	"math"

	"optidim/dimensioning/quantity"
)

// instant is a time as a file gives it: whole + rest, in a unit of so many seconds.
type instant struct{ whole, rest, unit float64 }

// Slots numbers the slots of one length, which start at multiples of it, from that of a trace's first packet.
type Slots struct{ length, lead, first float64 }

// Slots returns the numbering for a trace of packets.
func (t *Trace) Slots(slot float64) Slots {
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
	return Slots{slot, lead + slack, math.Floor((lead + slack) / slot)}
}

// Of returns the number of the slot that holds one of the trace's Times.
func (s Slots) Of(time float64) float64 { return math.Floor((time+s.lead)/s.length) - s.first }

// Arrivals returns the packets in each slot, from the first packet's to the last
// one's, or the Counts of a trace that has those.
func (t *Trace) Arrivals(slot float64) ([]float64, error) {
	if t.Times == nil {
		return t.Counts, nil
	}
	numbering := t.Slots(slot)
	slots := numbering.Of(t.Span()) + 1
	if !(slots <= MaxRows) {
		return nil, doubt(SlotKey, "the timestamps span %s, which is past the limit of %d million slots; use a longer slot, or check the time unit",
			quantity.Format(t.Span(), quantity.Seconds), MaxRows/1_000_000)
	}
	arrivals := make([]float64, int(slots))
	for _, time := range t.Times {
		arrivals[int(numbering.Of(time))]++
	}
	return arrivals, nil
}
