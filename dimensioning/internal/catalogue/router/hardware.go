package router

import (
	"fmt"
	"strconv"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/hardware"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// linesInAll returns the delay lines of all the outputs together, and of the shallowest.
func linesInAll(v model.Values, e model.Evaluation) (total, least int) {
	least = v.Count(linesKey)
	if e.Outputs == nil {
		return least * readSwitch(v).Ports, least
	}
	for _, output := range e.Outputs {
		total, least = total+int(output[linesKey]), min(least, int(output[linesKey]))
	}
	return total, least
}

func parts(v model.Values, e model.Evaluation) []model.Part {
	s, most := readSwitch(v), v.Count(linesKey)
	total, least := linesInAll(v, e)
	depth := strconv.Itoa(most)
	if least < most {
		depth = fmt.Sprintf("%d to %d", least, most)
	}
	whole := hardware.Switch{Ports: s.Ports, Wavelengths: s.Wavelengths, Conversion: hardware.FullConversion, Lines: total}
	if s.NoConversion {
		whole.Conversion = hardware.NoConversion
	}
	parts := whole.Parts(depth + " at each output, besides the direct path")
	if slotted.Packets.Seconds(v) > 0 && most > 0 {
		step := quantity.FibreLength(slotted.Packets.Seconds(v))
		steps := fmt.Sprintf("in steps of %s, up to %s", quantity.Format(step, quantity.Metres), quantity.Format(step*float64(most), quantity.Metres))
		parts = append(parts, hardware.Fibre(e.Results[fiberKey], steps))
	}
	return append(parts, optics.Parts(v, most, slotted.Packets.Seconds(v)*float64(most))...)
}

// layout draws the path of a packet through the deepest output.
func layout(v model.Values, e model.Evaluation) figure.Schematic {
	s, lines := readSwitch(v), v.Count(linesKey)
	wavelengths := words.Counted(s.Wavelengths, "wavelength", "wavelengths")
	drawing := figure.Schematic{Before: []string{words.Counted(s.Ports, "input", "inputs") + "\n" + wavelengths}}
	if s.Converters() > 0 {
		drawing.Before = append(drawing.Before, words.Counted(s.Converters(), "converter", "converters"))
	}
	drawing.Before = append(drawing.Before, "Space switch\n"+words.Counted(int(e.Results[gatesKey]), "gate", "gates"))

	drawing.Lines = []figure.DelayLine{{Label: "direct"}}
	for k := 1; k <= lines; k++ {
		drawing.Lines = append(drawing.Lines, slotted.DrawnLine(v, k, k))
	}

	output := "Each output"
	if _, least := linesInAll(v, e); least < lines {
		output = fmt.Sprintf("Output %s\n(the deepest)", slotted.PortName(v, worstOutputs(e)[0]))
	}
	drawing.After = []string{output + "\n" + wavelengths}
	return drawing
}
