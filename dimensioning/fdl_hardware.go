package dimensioning

import (
	"fmt"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// fdlParts lists nothing for the unquantized limit, which cannot be built.
func fdlParts(v values, _ evaluation) []part {
	d, err := fdlReadBuffer(v)
	if err != nil || d.ideal {
		return nil
	}
	lines := max(d.Lines, len(d.Delays))
	delays, lengths := "", ""
	switch {
	case lines == 1:
		delays = fdlTime(d.MaxDelay())
	case lines > 1:
		delays = fdlTime(d.minDelay()) + " to " + fdlTime(d.MaxDelay())
		lengths = "lines of " + fdlFibre(d.minDelay()) + " to " + fdlFibre(d.MaxDelay())
		if len(d.Delays) == 0 {
			lengths += ", in steps of " + fdlFibre(d.Granularity)
		}
	}
	parts := []part{
		{name: "Delay lines", detail: delays, amount: float64(lines), unit: quantity.Count, price: perDelayLine},
		{name: "Fibre", detail: lengths, amount: quantity.FibreLength(d.TotalDelay()), unit: quantity.Metres, price: perFibreKm},
		{name: "Wavelengths", amount: float64(d.Wavelengths), unit: quantity.Count, price: perWavelength},
	}
	if d.Wavelengths > 1 {
		parts = append(parts, part{name: "Converters", detail: "counted as one for each wavelength", amount: float64(d.Wavelengths), unit: quantity.Count, price: perConverter})
	}
	return parts
}

func fdlLayout(v values, _ evaluation) figure.Schematic {
	d, _ := fdlReadBuffer(v) // The design has been evaluated, so it is sound.
	s := figure.Schematic{
		Before: []string{"Switch"},
		After:  []string{"Output\n" + counted(d.Wavelengths, "wavelength", "wavelengths")},
		Lines:  []figure.DelayLine{{Label: "direct path"}},
	}
	if d.Wavelengths > 1 {
		s.Before = []string{"Wavelength\nconverters", "Switch"}
	}
	if d.ideal {
		s.Lines = append(s.Lines, figure.DelayLine{Label: "any delay up to " + fdlTime(d.MaxDelay()), Delay: d.MaxDelay()})
		return s
	}
	for i, a := range d.LineDelays() {
		s.Lines = append(s.Lines, figure.DelayLine{Label: fmt.Sprintf("%d: %s, %s", i+1, fdlTime(a), fdlFibre(a)), Delay: a})
	}
	return s
}
