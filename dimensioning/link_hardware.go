package dimensioning

import (
	"fmt"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

func linkParts(v values, _ evaluation) []part {
	fibres, wavelengths := v.number("fibers"), v.number("wavelengths")
	converters := part{name: "Converters", detail: "none: a burst keeps its wavelength", unit: quantity.Count, price: perConverter}
	if linkConverts(v) {
		converters.amount, converters.detail = fibres*wavelengths, "one for each channel"
	}
	return []part{
		{name: "Fibres", amount: fibres, unit: quantity.Count},
		{name: "Wavelengths", detail: fmt.Sprintf("%.0f in each fibre", wavelengths), amount: fibres * wavelengths, unit: quantity.Count, price: perWavelength},
		converters,
	}
}

// linkDrawnFibres is the most fibres that are drawn one by one.
const linkDrawnFibres = 6

func linkLayout(v values, e evaluation) figure.Schematic {
	fibres, wavelengths := v.count("fibers"), v.count("wavelengths")
	sources := "Poisson bursts"
	if v.has("sources") {
		sources = counted(v.count("sources"), "source", "sources")
	}
	sources += "\n" + formatNumber(e.results["offered"]) + " erlangs"
	s := figure.Schematic{Before: []string{sources + "\nper wavelength"}, After: []string{"Next node"}}
	if linkConverts(v) {
		s.Before = []string{sources, counted(fibres*wavelengths, "converter", "converters")}
	}
	each := counted(wavelengths, "wavelength", "wavelengths")
	if fibres == 1 || fibres > linkDrawnFibres {
		s.Pools = []figure.Pool{{Label: counted(fibres, "fibre", "fibres") + " of " + each, Wavelengths: fibres * wavelengths}}
		return s
	}
	for i := range fibres {
		s.Pools = append(s.Pools, figure.Pool{Label: fmt.Sprintf("Fibre %d: %s", i+1, each), Wavelengths: wavelengths})
	}
	return s
}
