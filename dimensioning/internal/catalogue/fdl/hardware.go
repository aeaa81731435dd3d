package fdl

import (
	"fmt"
	"slices"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/hardware"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// parts lists one output or, given the ports, the whole switch. It lists nothing for the unquantized limit, which cannot be built.
func parts(v model.Values, _ model.Evaluation) []model.Part {
	d, err := readBuffer(v)
	if err != nil || d.ideal {
		return nil
	}
	lines := max(d.Lines, len(d.Delays))
	delays, metres := "", ""
	switch {
	case lines == 1:
		delays = words.Time(d.MaxDelay())
	case lines > 1:
		delays = words.Time(d.minDelay()) + " to " + words.Time(d.MaxDelay())
		metres = "lines of " + fibreText(d.minDelay()) + " to " + fibreText(d.MaxDelay())
		if len(d.Delays) == 0 {
			metres += ", in steps of " + fibreText(d.Granularity)
		}
	}
	fibre := hardware.Fibre(d.fibreInAll(), metres)
	light := optics.Parts(v, lines, d.MaxDelay())
	if v.Has(portsKey) {
		whole := hardware.Switch{Ports: d.outputs, Wavelengths: d.Wavelengths, Conversion: hardware.FullConversion, Lines: d.outputs * lines}
		if lines == 0 {
			return whole.Parts("")
		}
		return slices.Concat(whole.Parts(fmt.Sprintf("%d at each output, %s", lines, delays)), []model.Part{fibre}, light)
	}
	parts := []model.Part{hardware.DelayLines(lines, delays), fibre, hardware.Wavelengths(d.Wavelengths, "")}
	if d.Wavelengths > 1 {
		parts = append(parts, hardware.Converters(d.Wavelengths, "counted as one for each wavelength"))
	}
	return append(parts, light...)
}

// fibreInAll returns the metres of the lines of all the outputs that are counted.
func (d design) fibreInAll() float64 {
	return float64(d.outputs) * quantity.FibreLength(d.TotalDelay())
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
	if d.outputs > 1 {
		s.After = []string{fmt.Sprintf("Each of %d outputs\n%s", d.outputs, words.Counted(d.Wavelengths, "wavelength", "wavelengths"))}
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
