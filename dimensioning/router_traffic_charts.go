package dimensioning

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
	"optidim/models/traffic"
)

// The ranges of the thesis's figures.
const (
	routerSampleSlots  = 100000
	routerLargestBlock = 1000
	routerSummedLags   = 100
)

// routerLargestFrame is the most sources whose shaped traffic is drawn.
const routerLargestFrame = 4096

func routerTrafficViews() []View {
	uniform := func(v values) bool { return v.has("ports") }
	shapeable := func(v values) bool {
		s := routerSwitch(v)
		return s.Ports*s.Wavelengths <= routerLargestFrame
	}
	return []View{
		{Key: "marginal", Title: "Traffic: marginal distribution", draw: routerTrafficChart(routerDrawMarginal), families: true},
		{Key: "autocorrelation", Title: "Traffic: autocorrelation", draw: routerTrafficChart(routerDrawAutocorrelation), families: true},
		{Key: "variance-plot", Title: "Traffic: variance plot", draw: routerTrafficChart(routerDrawVariances), families: true},
		{Key: "shaped-autocorrelation", Title: "Shaped traffic: autocorrelation", when: shapeable, draw: routerTrafficChart(routerDrawShapedAutocorrelation)},
		{Key: "shaped-variance-plot", Title: "Shaped traffic: variance plot", when: shapeable, draw: routerTrafficChart(routerDrawShapedVariances)},
		{Key: "correlation-sum", Title: "Summed autocorrelation against ports", when: uniform, families: true, draw: routerOverPorts(
			figure.Axis{Label: fmt.Sprintf("Autocorrelation summed over lags 1 to %d", routerSummedLags)},
			func(model traffic.OnOff) float64 { return model.CorrelationSum(routerSummedLags) })},
		{Key: "poisson-distance", Title: "Distance from Poisson against ports", when: uniform, families: true, draw: routerOverPorts(
			figure.Axis{Label: "Distance from Poisson", Log: true},
			func(model traffic.OnOff) float64 { return traffic.PoissonDistance(model.Marginal(), model.Mean()) })},
	}
}

// routerTrafficChart makes a view of a chart that needs only the traffic.
func routerTrafficChart(draw func(context.Context, traffic.OnOff) (figure.Figure, error)) func(context.Context, job) (figure.Figure, error) {
	return func(ctx context.Context, j job) (figure.Figure, error) {
		model, where, err := routerTraffic(j.values)
		if err != nil {
			return figure.Figure{}, err
		}
		f, err := draw(ctx, model)
		f.Caption = where + f.Caption
		return f, err
	}
}

// routerPlainSample is the trace that is drawn beside the model. Its cost
// follows its packets, so that of a large switch is shorter.
func routerPlainSample(ctx context.Context, model traffic.OnOff) (*traffic.Trace, error) {
	slots := rounded(min(routerSampleSlots, 30*routerSampleSlots/model.Mean()), 1, higher)
	return routerSample(ctx, model, traffic.Unshaped, max(int(math.Round(slots)), 1000))
}

func routerSampleName(t *traffic.Trace) string { return fmt.Sprintf("Trace of %d slots", t.Slots()) }

// routerDrawMarginal is figure 3.5.
func routerDrawMarginal(ctx context.Context, model traffic.OnOff) (figure.Figure, error) {
	masses, mean := model.Marginal(), model.Mean()
	reach := 4.5 * math.Sqrt(mean)
	var counts []int
	for k := max(0, int(mean-reach)); k <= int(mean+reach)+2; k++ {
		counts = append(counts, k)
	}
	f := figure.Figure{X: trafficArrivalsAxis, Y: trafficProbabilityAxis, Series: []figure.Series{
		trafficCurve("Model", 0, counts, func(k int) float64 {
			if k < len(masses) {
				return masses[k]
			}
			return 0
		}),
		trafficCurve(trafficPoissonName(traffic.PoissonDistance(masses, mean)), 2, counts,
			func(k int) float64 { return distuv.Poisson{Lambda: mean}.Prob(float64(k)) }),
	}}
	sample, err := routerPlainSample(ctx, model)
	if sample != nil {
		starts, shares := trafficHistogram(sample)
		f.Series = append(f.Series, trafficSeries(routerSampleName(sample), figure.Points, 1, starts, shares))
	}
	return f, err
}

// routerDrawAutocorrelation is figure 3.6.
func routerDrawAutocorrelation(ctx context.Context, model traffic.OnOff) (figure.Figure, error) {
	lags := trafficLags(trafficReach(model), 200)
	hurst := model.VariancePlot(traffic.Blocks(routerLargestBlock)).Hurst()
	f := figure.Figure{
		X: trafficLagAxis, Y: trafficCorrelationAxis,
		Series:  []figure.Series{trafficCurve("Model", 0, lags, model.Autocorrelation), trafficNoiseCurve(hurst, lags)},
		Caption: fmt.Sprintf("The model's autocorrelation sums to %s over lags 1 to %d.", formatNumber(model.CorrelationSum(routerSummedLags)), routerSummedLags),
	}
	sample, err := routerPlainSample(ctx, model)
	if sample == nil {
		return f, err
	}
	lags = trafficLags(min(trafficReach(model), sample.Slots()/4), 34)
	measured, err := sample.Autocorrelation(ctx, lags)
	f.Series = append(f.Series, trafficSeries(routerSampleName(sample), figure.Points, 1, lags, measured))
	return f, err
}

// routerDrawVariances is figure 3.7.
func routerDrawVariances(ctx context.Context, model traffic.OnOff) (figure.Figure, error) {
	blocks := traffic.Blocks(routerLargestBlock)
	plot := model.VariancePlot(blocks)
	f := figure.Figure{X: trafficBlockAxis, Y: trafficVarianceAxis, Series: []figure.Series{
		trafficSeries("Model", figure.Line, 0, blocks, plot.Variances),
		trafficHurstLine("Self-similar fit", 2, plot.Hurst(), blocks), trafficHurstLine("Uncorrelated", 3, 0.5, blocks),
	}, Caption: "The model's correlation is short-range, whatever the fitted H."}
	sample, err := routerPlainSample(ctx, model)
	if sample == nil {
		return f, err
	}
	plot, err = sample.VariancePlot(ctx, traffic.Blocks(min(routerLargestBlock, sample.LargestBlock())))
	f.Series = append(f.Series, trafficSeries(routerSampleName(sample), figure.Points, 1, plot.Blocks, plot.Variances))
	return f, err
}

// routerDrawShaped adds a series for a trace under each shaping.
func routerDrawShaped(ctx context.Context, model traffic.OnOff, f figure.Figure, xs []int, measure func(*traffic.Trace) ([]float64, error)) (figure.Figure, error) {
	frame := model.Count()
	slots := min(max(4*routerSampleSlots, 4000*frame), 20*routerSampleSlots)
	f.Caption = fmt.Sprintf("From traces of %d slots, in frames of %d.", slots, frame)
	for look, shaping := range routerShapingParam.Choices[1:] {
		sample, err := routerSample(ctx, model, routerShapings[shaping.Key], slots)
		if err != nil {
			return f, err
		}
		if sample == nil {
			return f, badInput("chart", "needs more traffic: a trace of %d slots shows none at this load", slots)
		}
		ys, err := measure(sample)
		if err != nil {
			return f, err
		}
		f.Series = slices.Insert(f.Series, look, trafficSeries(shaping.Label+" shaping", figure.Line, look, xs, ys))
	}
	return f, nil
}

// routerDrawShapedAutocorrelation is figures 3.10 and 3.12.
func routerDrawShapedAutocorrelation(ctx context.Context, model traffic.OnOff) (figure.Figure, error) {
	// Four frames, with a lag on each peak.
	const frames, steps = 4, 64
	frame := model.Count()
	lags := make([]int, frames*steps+frames+1)
	for i := range lags {
		lags[i] = i * frame / steps
	}
	lags = slices.Compact(lags)
	return routerDrawShaped(ctx, model, figure.Figure{X: trafficLagAxis, Y: trafficCorrelationAxis}, lags,
		func(t *traffic.Trace) ([]float64, error) { return t.Autocorrelation(ctx, lags) })
}

// routerDrawShapedVariances is figures 3.11 and 3.13.
func routerDrawShapedVariances(ctx context.Context, model traffic.OnOff) (figure.Figure, error) {
	blocks := traffic.Blocks(routerLargestBlock)
	f := figure.Figure{X: trafficBlockAxis, Y: trafficVarianceAxis, Series: []figure.Series{trafficHurstLine("Uncorrelated", 3, 0.5, blocks)}}
	return routerDrawShaped(ctx, model, f, blocks, func(t *traffic.Trace) ([]float64, error) {
		plot, err := t.VariancePlot(ctx, blocks)
		return plot.Variances, err
	})
}

// routerOverPorts draws a statistic of the traffic against the size of the
// switch, as figures 3.14 and 3.15 do.
func routerOverPorts(y figure.Axis, statistic func(traffic.OnOff) float64) func(context.Context, job) (figure.Figure, error) {
	return func(ctx context.Context, j job) (figure.Figure, error) {
		if _, _, err := routerTraffic(j.values); err != nil {
			return figure.Figure{}, err
		}
		q := j.problem.Param("ports")
		series := figure.Series{X: spread(q, 2, min(max(64, 2*j.values.number(q.Key)), q.Max), 128, false)}
		for _, ports := range series.X {
			if err := ctx.Err(); err != nil {
				return figure.Figure{}, err
			}
			value := math.NaN() // where the bursts are too short for so few ports
			if model, _, err := routerTraffic(j.values.with(q.Key, ports)); err == nil {
				value = statistic(model)
			}
			series.Y = append(series.Y, value)
		}
		return figure.Figure{X: figure.Axis{Key: q.Key, Label: q.Label, Unit: quantity.Count}, Y: y, Series: []figure.Series{series}}, nil
	}
}
