package fdl

import (
	"fmt"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// parts lists nothing for the unquantized limit, which cannot be built.
func parts(v model.Values, _ model.Evaluation) []model.Part {
	d, err := readBuffer(v)
	if err != nil || d.ideal {
		return nil
	}
	lines := max(d.Lines, len(d.Delays))
	delays, lengths := "", ""
	switch {
	case lines == 1:
		delays = words.Time(d.MaxDelay())
	case lines > 1:
		delays = words.Time(d.minDelay()) + " to " + words.Time(d.MaxDelay())
		lengths = "lines of " + fibreText(d.minDelay()) + " to " + fibreText(d.MaxDelay())
		if len(d.Delays) == 0 {
			lengths += ", in steps of " + fibreText(d.Granularity)
		}
	}
	parts := []model.Part{
		{Name: "Delay lines", Detail: delays, Amount: float64(lines), Unit: quantity.Count, Price: model.PerDelayLine},
		{Name: "Fibre", Detail: lengths, Amount: quantity.FibreLength(d.TotalDelay()), Unit: quantity.Metres, Price: model.PerFibreKm},
		{Name: "Wavelengths", Amount: float64(d.Wavelengths), Unit: quantity.Count, Price: model.PerWavelength},
	}
	if d.Wavelengths > 1 {
		parts = append(parts, model.Part{Name: "Converters", Detail: "counted as one for each wavelength", Amount: float64(d.Wavelengths), Unit: quantity.Count, Price: model.PerConverter})
	}
	return append(parts, optics.Parts(v, lines, d.MaxDelay())...)
}

func layout(v model.Values, _ model.Evaluation) figure.Schematic {
	d, _ := readBuffer(v) // The design has been evaluated, so it is sound.
	s := figure.Schematic{
		Before: []string{"Switch"},
		After:  []string{"Output\n" + words.Counted(d.Wavelengths, "wavelength", "wavelengths")},
		Lines:  []figure.DelayLine{{Label: "direct path"}},
	}
	if d.Wavelengths > 1 {
		s.Before = []string{"Wavelength\nconverters", "Switch"}
	}
	if d.ideal {
		s.Lines = append(s.Lines, figure.DelayLine{Label: "any delay up to " + words.Time(d.MaxDelay()), Delay: d.MaxDelay()})
		return s
	}
	for i, a := range d.LineDelays() {
		s.Lines = append(s.Lines, figure.DelayLine{Label: fmt.Sprintf("%d: %s, %s", i+1, words.Time(a), fibreText(a)), Delay: a})
	}
	return s
}
