package trace

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/trafficchart"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/traffic"
)

func (a *analysis) figures() []figure.Figure {
	hurst, blocks := a.variances.Hurst(), a.variances.Blocks
	correlation := figure.Figure{
		Title: "Autocorrelation", X: trafficchart.LagAxis, Y: trafficchart.CorrelationAxis,
		Series: []figure.Series{trafficchart.Series("Trace", figure.Points, 0, a.lags, a.correlations), trafficchart.NoiseCurve(hurst, a.lags)},
	}
	variance := figure.Figure{
		Title: "Variance plot", X: trafficchart.BlockAxis, Y: trafficchart.VarianceAxis,
		Series: []figure.Series{
			trafficchart.Series("Trace", figure.Points, 0, blocks, a.variances.Variances),
			trafficchart.HurstLine("Self-similar fit", 2, hurst, blocks), trafficchart.HurstLine("Uncorrelated", 3, 0.5, blocks),
		},
	}
	if a.sources != nil {
		correlation.Series = slices.Insert(correlation.Series, 1, trafficchart.Curve("On-off sources", 1, a.lags, a.sources.Autocorrelation))
		variance.Series = slices.Insert(variance.Series, 1, trafficchart.Series("On-off sources", figure.Line, 1, blocks, a.sources.VariancePlot(blocks).Variances))
	}
	figures := []figure.Figure{a.marginal(), correlation, variance}
	for i := range figures {
		figures[i].Caption = a.caption()
	}
	return figures
}

// marginal draws the share of slots with each count, averaged within the histogram's bins.
func (a *analysis) marginal() figure.Figure {
	t := a.trace
	width := int(t.BinWidth)
	starts, shares := trafficchart.Histogram(t)
	f := figure.Figure{
		Title: "Marginal distribution", X: trafficchart.ArrivalsAxis, Y: trafficchart.ProbabilityAxis,
		Series: []figure.Series{trafficchart.Series("Trace", figure.Bars, 0, starts, shares)},
	}
	binned := func(name string, look int, masses []float64) {
		f.Series = append(f.Series, trafficchart.Curve(name, look, starts, func(start int) (sum float64) {
			for k := start; k < min(start+width, len(masses)); k++ {
				sum += masses[k] / t.BinWidth
			}
			return sum
		}))
	}
	if a.sources == nil {
		return f
	}
	masses := a.sources.Marginal()
	if a.ports > 0 { // without them the fit's marginal is Poisson
		binned("On-off sources", 1, masses)
	}
	poisson := make([]float64, len(masses)+30)
	for k := range poisson {
		poisson[k] = distuv.Poisson{Lambda: t.Mean}.Prob(float64(k))
	}
	name := "Poisson"
	if width == 1 && t.Least < float64(len(masses)) {
		distance := traffic.PoissonDistance(append(make([]float64, int(t.Least)), t.Histogram...), t.Mean)
		name = trafficchart.PoissonName(distance)
	}
	binned(name, 2, poisson)
	return f
}

func (a *analysis) caption() string {
	text := fmt.Sprintf("%s: %d slots", a.name, a.trace.Slots())
	if a.slot > 0 {
		text += " of " + quantity.Format(a.slot, quantity.Seconds)
	}
	switch {
	case a.ports > 0:
		text += fmt.Sprintf(". On-off sources at %s of %s: load %s, burstiness %s", words.Counted(a.ports, "port", "ports"),
			words.Counted(a.wavelengths, "wavelength", "wavelengths"), words.Number(a.load()), words.Number(a.sources[0].Burstiness))
	case a.sources != nil:
		text += ". Very many on-off sources of burstiness " + words.Number(a.sources[0].Burstiness)
	}
	return text + "."
}
