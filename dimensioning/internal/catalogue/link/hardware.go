package link

import (
	"fmt"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

func parts(v model.Values, _ model.Evaluation) []model.Part {
	fibres, wavelengths := v.Number(fibersKey), v.Number(wavelengthsKey)
	converters := model.Part{Name: "Converters", Detail: "none: a burst keeps its wavelength", Unit: quantity.Count, Price: model.PerConverter}
	if converts(v) {
		converters.Amount, converters.Detail = fibres*wavelengths, "one for each channel"
	}
	return []model.Part{
		{Name: "Fibres", Amount: fibres, Unit: quantity.Count},
		{Name: "Wavelengths", Detail: fmt.Sprintf("%.0f in each fibre", wavelengths), Amount: fibres * wavelengths, Unit: quantity.Count, Price: model.PerWavelength},
		converters,
	}
}

// maxDrawnFibres is the most fibres that are drawn one by one.
const maxDrawnFibres = 6

func layout(v model.Values, e model.Evaluation) figure.Schematic {
	fibres, wavelengths := v.Count(fibersKey), v.Count(wavelengthsKey)
	sources := "Poisson bursts"
	if v.Has(sourcesKey) {
		sources = words.Counted(v.Count(sourcesKey), "source", "sources")
	}
	sources += "\n" + words.Number(e.Results[offeredKey]) + " erlangs"
	s := figure.Schematic{Before: []string{sources + "\nper wavelength"}, After: []string{"Next node"}}
	if converts(v) {
		s.Before = []string{sources, words.Counted(fibres*wavelengths, "converter", "converters")}
	}
	each := words.Counted(wavelengths, "wavelength", "wavelengths")
	if fibres == 1 || fibres > maxDrawnFibres {
		s.Pools = []figure.Pool{{Label: words.Counted(fibres, "fibre", "fibres") + " of " + each, Wavelengths: fibres * wavelengths}}
		return s
	}
	for i := range fibres {
		s.Pools = append(s.Pools, figure.Pool{Label: fmt.Sprintf("Fibre %d: %s", i+1, each), Wavelengths: wavelengths})
	}
	return s
}
