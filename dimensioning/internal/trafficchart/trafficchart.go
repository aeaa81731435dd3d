// Package trafficchart has the axes and series that the charts of measured traces and
// of router designs share.
package trafficchart

import (
	"fmt"
	"math"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
	"optidim/models/traffic"
)

// The axes.
var (
	ArrivalsAxis    = figure.Axis{Label: "Arrivals in a slot", Unit: quantity.Count}
	ProbabilityAxis = figure.Axis{Label: "Probability"}
	LagAxis         = figure.Axis{Label: "Lag in slots", Unit: quantity.Count}
	CorrelationAxis = figure.Axis{Label: "Autocorrelation"}
	BlockAxis       = figure.Axis{Label: "Block size in slots", Log: true}
	VarianceAxis    = figure.Axis{Label: "Normalised variance", Log: true}
)

// LastLag is the lag by which the model's correlation is gone, and at least 100.
func LastLag(sources traffic.OnOff) int { return int(max(100, 6*sources.Memory())) }

// Lags returns evenly spaced lags from 0 to about last, in at most that many steps.
func Lags(last, steps int) (lags []int) {
	for lag := 0; lag <= last; lag += (last-1)/steps + 1 {
		lags = append(lags, lag)
	}
	return lags
}

// Series plots ys over whole numbers. Its colour and dash are both look.
func Series(name string, style figure.Style, look int, xs []int, ys []float64) figure.Series {
	s := figure.Series{Name: name, Style: style, Y: ys, Colour: look, Dash: max(look, 0)}
	for _, x := range xs {
		s.X = append(s.X, float64(x))
	}
	return s
}

// Curve is Series for a line that follows f.
func Curve(name string, look int, xs []int, f func(int) float64) figure.Series {
	ys := make([]float64, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return Series(name, figure.Line, look, xs, ys)
}

// NoiseCurve is the autocorrelation of self-similar traffic.
func NoiseCurve(hurst float64, lags []int) figure.Series {
	return Curve(fmt.Sprintf("Fractional Gaussian noise, H = %.2f", hurst), 2, lags,
		func(lag int) float64 { return traffic.FractionalNoise(hurst, lag) })
}

// HurstLine is the variance plot of self-similar traffic.
func HurstLine(name string, look int, hurst float64, blocks []int) figure.Series {
	return Curve(fmt.Sprintf("%s, H = %.2f", name, hurst), look, blocks,
		func(m int) float64 { return math.Pow(float64(m), 2*hurst-2) })
}

// Histogram returns where each bin starts, and the mean share of slots that a count within it has.
func Histogram(t *traffic.Trace) (starts []int, shares []float64) {
	for i, share := range t.Histogram {
		starts, shares = append(starts, int(t.Least)+i*int(t.BinWidth)), append(shares, share/t.BinWidth)
	}
	return starts, shares
}

// PoissonName names a Poisson law in a legend.
func PoissonName(distance float64) string {
	return "Poisson, at a distance of " + quantity.FormatDigits(distance, quantity.Number, 2)
}
