package dimensioning

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
	"optidim/models/traffic"
)

// The axes of the charts that measured traces and router designs share.
var (
	trafficArrivalsAxis    = figure.Axis{Label: "Arrivals in a slot", Unit: quantity.Count}
	trafficProbabilityAxis = figure.Axis{Label: "Probability"}
	trafficLagAxis         = figure.Axis{Label: "Lag in slots", Unit: quantity.Count}
	trafficCorrelationAxis = figure.Axis{Label: "Autocorrelation"}
	trafficBlockAxis       = figure.Axis{Label: "Block size in slots", Log: true}
	trafficVarianceAxis    = figure.Axis{Label: "Normalised variance", Log: true}
)

// trafficReach is the lag by which the model's correlation is gone, and at least 100.
func trafficReach(model traffic.OnOff) int { return int(max(100, 6*model.Memory())) }

// trafficLags returns evenly spaced lags from 0 to about last, in at most that many steps.
func trafficLags(last, steps int) (lags []int) {
	for lag := 0; lag <= last; lag += (last-1)/steps + 1 {
		lags = append(lags, lag)
	}
	return lags
}

// trafficSeries plots ys over whole numbers. Its colour and dash are both look.
func trafficSeries(name string, style figure.Style, look int, xs []int, ys []float64) figure.Series {
	s := figure.Series{Name: name, Style: style, Y: ys, Colour: look, Dash: max(look, 0)}
	for _, x := range xs {
		s.X = append(s.X, float64(x))
	}
	return s
}

// trafficCurve is trafficSeries for a line that follows f.
func trafficCurve(name string, look int, xs []int, f func(int) float64) figure.Series {
	ys := make([]float64, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return trafficSeries(name, figure.Line, look, xs, ys)
}

func trafficNoiseCurve(hurst float64, lags []int) figure.Series {
	return trafficCurve(fmt.Sprintf("Fractional Gaussian noise, H = %.2f", hurst), 2, lags,
		func(lag int) float64 { return traffic.FractionalNoise(hurst, lag) })
}

// trafficHurstLine is the variance plot of self-similar traffic.
func trafficHurstLine(name string, look int, hurst float64, blocks []int) figure.Series {
	return trafficCurve(fmt.Sprintf("%s, H = %.2f", name, hurst), look, blocks,
		func(m int) float64 { return math.Pow(float64(m), 2*hurst-2) })
}

// trafficHistogram returns where each bin starts, and the mean share of slots that a count within it has.
func trafficHistogram(t *traffic.Trace) (starts []int, shares []float64) {
	for i, share := range t.Histogram {
		starts, shares = append(starts, int(t.Least)+i*int(t.BinWidth)), append(shares, share/t.BinWidth)
	}
	return starts, shares
}

func (a *traceAnalysis) figures() []figure.Figure {
	hurst, blocks := a.variances.Hurst(), a.variances.Blocks
	correlation := figure.Figure{
		Title: "Autocorrelation", X: trafficLagAxis, Y: trafficCorrelationAxis,
		Series: []figure.Series{trafficSeries("Trace", figure.Points, 0, a.lags, a.correlations), trafficNoiseCurve(hurst, a.lags)},
	}
	variance := figure.Figure{
		Title: "Variance plot", X: trafficBlockAxis, Y: trafficVarianceAxis,
		Series: []figure.Series{
			trafficSeries("Trace", figure.Points, 0, blocks, a.variances.Variances),
			trafficHurstLine("Self-similar fit", 2, hurst, blocks), trafficHurstLine("Uncorrelated", 3, 0.5, blocks),
		},
	}
	if a.model != nil {
		correlation.Series = slices.Insert(correlation.Series, 1, trafficCurve("On-off fit", 1, a.lags, a.model.Autocorrelation))
		variance.Series = slices.Insert(variance.Series, 1, trafficSeries("On-off fit", figure.Line, 1, blocks, a.model.VariancePlot(blocks).Variances))
	}
	figures := []figure.Figure{a.marginal(), correlation, variance}
	for i := range figures {
		figures[i].Caption = a.caption()
	}
	return figures
}

// marginal draws the share of slots with each count, averaged within the histogram's bins.
func (a *traceAnalysis) marginal() figure.Figure {
	t := a.trace
	width := int(t.BinWidth)
	starts, shares := trafficHistogram(t)
	f := figure.Figure{
		Title: "Marginal distribution", X: trafficArrivalsAxis, Y: trafficProbabilityAxis,
		Series: []figure.Series{trafficSeries("Trace", figure.Bars, 0, starts, shares)},
	}
	binned := func(name string, look int, masses []float64) {
		f.Series = append(f.Series, trafficCurve(name, look, starts, func(start int) (sum float64) {
			for k := start; k < min(start+width, len(masses)); k++ {
				sum += masses[k] / t.BinWidth
			}
			return sum
		}))
	}
	if a.model == nil {
		return f
	}
	masses := a.model.Marginal()
	if a.ports > 0 { // without them the fit's marginal is Poisson
		binned("On-off fit", 1, masses)
	}
	poisson := make([]float64, len(masses)+30)
	for k := range poisson {
		poisson[k] = distuv.Poisson{Lambda: t.Mean}.Prob(float64(k))
	}
	name := "Poisson"
	if width == 1 && t.Least < float64(len(masses)) {
		distance := traffic.PoissonDistance(append(make([]float64, int(t.Least)), t.Histogram...), t.Mean)
		name = trafficPoissonName(distance)
	}
	binned(name, 2, poisson)
	return f
}

func trafficPoissonName(distance float64) string {
	return "Poisson, at a distance of " + quantity.FormatDigits(distance, quantity.Number, 2)
}

func (a *traceAnalysis) caption() string {
	text := fmt.Sprintf("%s: %d slots", a.name, a.trace.Slots())
	if a.slot > 0 {
		text += " of " + quantity.Format(a.slot, quantity.Seconds)
	}
	switch {
	case a.ports > 0:
		text += fmt.Sprintf(". Fitted to %s of %s: load %s, burstiness %s", counted(a.ports, "port", "ports"),
			counted(a.wavelengths, "wavelength", "wavelengths"), formatNumber(a.load()), formatNumber(a.model[0].Burstiness))
	case a.model != nil:
		text += ". Fitted to very many sources of burstiness " + formatNumber(a.model[0].Burstiness)
	}
	return text + "."
}
