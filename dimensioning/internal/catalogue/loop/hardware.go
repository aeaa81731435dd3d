package loop

import (
	"fmt"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/hardware"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/loop"
)

func wholeSwitch(r loop.Router) hardware.Switch {
	return hardware.Switch{
		Ports: r.Switch.Ports, Wavelengths: r.Switch.Wavelengths, Conversion: hardware.FullConversion,
		Lines: r.Lines, SharedLines: true,
	}
}

// fibreOf returns the length of fibre that delays by so many slots.
func fibreOf(v model.Values, slots int) float64 {
	return quantity.FibreLength(slotted.Packets.Seconds(v) * float64(slots))
}

// counts returns the results that count hardware.
func counts(v model.Values) map[model.Key]float64 {
	r := read(v)
	results := map[model.Key]float64{gatesKey: wholeSwitch(r).Gates(), convertersKey: float64(wholeSwitch(r).Converters())}
	if slotted.Packets.Seconds(v) > 0 {
		results[fiberKey] = fibreOf(v, r.TotalDelay())
	}
	return results
}

func parts(v model.Values, _ model.Evaluation) []model.Part {
	r, slot := read(v), slotted.Packets.Seconds(v)
	longest := r.Delay(r.Lines)
	step := quantity.Format(fibreOf(v, 1), quantity.Metres)
	lines, fibre := "in one bank, of one slot each", step+" in each line"
	if longest == 0 {
		lines = "none"
	} else if longest > 1 {
		lines = fmt.Sprintf("in one bank, of 1 to %d slots", longest)
		fibre = fmt.Sprintf("in steps of %s, up to %s", step, quantity.Format(fibreOf(v, longest), quantity.Metres))
	}
	parts := wholeSwitch(r).Parts(lines)
	if r.Lines == 0 {
		return parts
	}
	if slot > 0 {
		parts = append(parts, hardware.Fibre(fibreOf(v, r.TotalDelay()), fibre))
	}
	// On each pass a packet is broadcast to every output and line, where one with output buffers has a direct path and its lines.
	return append(parts, optics.Parts(v, r.Switch.Ports+r.Lines-1, slot*float64(longest))...)
}

// layout draws the lines in a loop, from the space switch back to the converters.
func layout(v model.Values, _ model.Evaluation) figure.Schematic {
	r := read(v)
	whole := wholeSwitch(r)
	wavelengths := "\n" + words.Counted(whole.Wavelengths, "wavelength", "wavelengths")
	drawing := figure.Schematic{
		Before: []string{words.Counted(whole.Ports, "input", "inputs") + wavelengths},
		After:  []string{words.Counted(whole.Ports, "output", "outputs") + wavelengths},
	}
	if whole.Converters() > 0 {
		drawing.Around = []string{words.Counted(whole.Converters(), "converter", "converters")}
	}
	drawing.Around = append(drawing.Around, "Space switch\n"+words.Counted(int(whole.Gates()), "gate", "gates"))
	for line := 1; line <= r.Lines; line++ {
		drawing.Lines = append(drawing.Lines, slotted.DrawnLine(v, line, r.Delay(line)))
	}
	return drawing
}
