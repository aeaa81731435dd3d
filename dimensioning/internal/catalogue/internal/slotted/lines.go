package slotted

import (
	"fmt"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/meandelay"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// LineDelay returns the delay of a line of so many slots, for a target on the line loss.
func LineDelay(v model.Values, slots float64) (float64, error) {
	slot := Packets.Seconds(v)
	if slot == 0 {
		return 0, model.BadInput(Slot, "is needed for a target on the line loss, since it gives the lengths of the lines; give it, or a bit rate and a packet size")
	}
	return slot * slots, nil
}

// DrawnLine describes for a drawing the line of this number, which delays by so many slots.
func DrawnLine(v model.Values, number, slots int) figure.DelayLine {
	label := words.Counted(slots, "slot", "slots")
	if delay := float64(slots) * Packets.Seconds(v); delay > 0 {
		label = fmt.Sprintf("%d: %s, %s", number, words.Time(delay), quantity.Format(quantity.FibreLength(delay), quantity.Metres))
	}
	return figure.DelayLine{Label: label, Delay: float64(slots)}
}

// HasSlot refuses a target on the mean delay of a design without a slot.
func HasSlot(v model.Values) error {
	if Packets.Seconds(v) == 0 {
		return model.BadInput(model.TargetOn(meandelay.Key), "needs the duration of a slot; give the slot, or the rate and the packet size")
	}
	return nil
}
