package link

import (
	"fmt"
	"math"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/link"
)

var views = []model.View{
	{Key: "methods", Title: "The four methods", When: hasSources, Sweep: func(model.Values) model.Sweep { return model.Sweep{Curves: methodKey} }},
	{Key: "efficiency", Title: "Efficiency against sources", When: hasSources, Sweep: efficiencySweep},
}

func hasSources(v model.Values) bool { return v.Has(sourcesKey) }

// efficiencySweep is the paper's figure 2: each point carries the most traffic that meets the target.
func efficiencySweep(v model.Values) model.Sweep {
	s := model.Sweep{X: sourcesKey, Y: []model.Key{efficiencyKey}, SolveFor: v.TrafficKey(), Curves: methodKey}
	if channels := channelsOf(v); channels < link.MaxSources {
		s.From, s.To = channels, min(max(4*channels, v.Number(sourcesKey), channels+20), link.MaxSources)
	}
	return s
}

// wavelengthsSpan starts at 1, unless the link is so large that its loss falls in a narrow band.
func wavelengthsSpan(v model.Values) (from, to float64) {
	x, fibres := v.Number(wavelengthsKey), v.Number(fibersKey)
	offered := traffic.Erlangs(v) / fibres
	if x <= 150 || !sizesWavelengths(v) || !(offered > 0) {
		return 1, max(1.25*x, x+8)
	}
	deviation := math.Sqrt(offered / fibres)
	return min(x, offered) - 2*deviation, max(x, offered) + 2*deviation + 2
}

func sourcesSpan(v model.Values) (from, to float64) {
	x := v.Number(sourcesKey)
	from = x / 2
	if channels := channelsOf(v); channels < x {
		from = max(channels, x/4)
	}
	return from, min(max(2*x, x+8), max(x, float64(methodOf(v).MaxSources())))
}

// trafficSpan runs from below the design's traffic to a slight overload, as far as the sources can send.
func trafficSpan(v model.Values) (from, to float64) {
	x := traffic.Erlangs(v)
	to = 1.2 * max(x, channelsOf(v))
	if most := v.Number(sourcesKey); most > x {
		to = min(to, most)
	}
	return x / 2, to
}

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
