package dimensioning

import (
	"fmt"
	"strconv"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// routerLines returns the delay lines of all the outputs together, and of the shallowest.
func routerLines(v values, e evaluation) (total, least int) {
	least = v.count("lines")
	if e.outputs == nil {
		return least * v.count("ports"), least
	}
	for _, output := range e.outputs {
		total, least = total+int(output["lines"]), min(least, int(output["lines"]))
	}
	return total, least
}

func routerParts(v values, e evaluation) []part {
	s, most := routerSwitch(v), v.count("lines")
	total, least := routerLines(v, e)
	depth := strconv.Itoa(most)
	if least < most {
		depth = fmt.Sprintf("%d to %d", least, most)
	}
	parts := []part{{
		name: "Wavelengths", detail: fmt.Sprintf("%d on each of %s", s.Wavelengths, counted(s.Ports, "output fibre", "output fibres")),
		amount: float64(s.Ports * s.Wavelengths), unit: quantity.Count, price: perWavelength,
	}}
	if !s.NoConversion {
		parts = append(parts, part{
			name: "Converters", detail: "tunable, one for each input wavelength",
			amount: e.results["converters"], unit: quantity.Count, price: perConverter,
		})
	}
	parts = append(parts, part{
		name: "Gates", detail: fmt.Sprintf("%s by %s", counted(s.Ports*s.Wavelengths, "input wavelength", "input wavelengths"), counted(total+s.Ports, "output path", "output paths")),
		amount: e.results["gates"], unit: quantity.Count, price: perGate,
	}, part{
		name: "Delay lines", detail: depth + " at each output, besides the direct path",
		amount: float64(total), unit: quantity.Count, price: perDelayLine,
	})
	if v.has("slot") && most > 0 {
		step := quantity.FibreLength(v.number("slot"))
		parts = append(parts, part{
			name:   "Fibre",
			detail: fmt.Sprintf("in steps of %s, up to %s", quantity.Format(step, quantity.Metres), quantity.Format(step*float64(most), quantity.Metres)),
			amount: e.results["fiber"], unit: quantity.Metres, price: perFibreKm,
		})
	}
	return parts
}

// routerLayout draws the path of a packet through the deepest output.
func routerLayout(v values, e evaluation) figure.Schematic {
	s, lines := routerSwitch(v), v.count("lines")
	wavelengths := counted(s.Wavelengths, "wavelength", "wavelengths")
	drawing := figure.Schematic{Before: []string{counted(s.Ports, "input", "inputs") + "\n" + wavelengths}}
	if !s.NoConversion {
		drawing.Before = append(drawing.Before, counted(s.Converters(), "converter", "converters"))
	}
	drawing.Before = append(drawing.Before, "Space switch\n"+counted(int(e.results["gates"]), "gate", "gates"))

	drawing.Lines = []figure.DelayLine{{Label: "direct"}}
	for k := 1; k <= lines; k++ {
		label := counted(k, "slot", "slots")
		if delay := float64(k) * v.number("slot"); v.has("slot") {
			label = fmt.Sprintf("%d: %s, %s", k, quantity.Format(delay, quantity.Seconds), quantity.Format(quantity.FibreLength(delay), quantity.Metres))
		}
		drawing.Lines = append(drawing.Lines, figure.DelayLine{Label: label, Delay: float64(k)})
	}

	output := "Each output"
	if _, least := routerLines(v, e); least < lines {
		output = fmt.Sprintf("Output %d\n(the deepest)", routerWorstOutputs(e)[0]+1)
	}
	drawing.After = []string{output + "\n" + wavelengths}
	return drawing
}
