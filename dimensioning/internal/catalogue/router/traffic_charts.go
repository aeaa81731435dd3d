package router

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/trafficchart"
	"optidim/dimensioning/internal/words"
	"optidim/models/traffic"
)

// The ranges of the thesis's figures.
const (
	sampleSlots  = 100000
	largestBlock = 1000
	summedLags   = 100
)

// largestFrame is the most sources whose shaped traffic is drawn.
const largestFrame = 4096

func trafficViews() []model.View {
	uniform := func(v model.Values) bool { return v.Has(portsKey) }
	shapeable := func(v model.Values) bool {
		s := readSwitch(v)
		return s.Ports*s.Wavelengths <= largestFrame
	}
	return []model.View{
		{Key: "marginal", Title: "Traffic: marginal distribution", Draw: trafficChart(drawMarginal), Families: true},
		{Key: "autocorrelation", Title: "Traffic: autocorrelation", Draw: trafficChart(drawAutocorrelation), Families: true},
		{Key: "variance-plot", Title: "Traffic: variance plot", Draw: trafficChart(drawVariances), Families: true},
		{Key: "shaped-autocorrelation", Title: "Shaped traffic: autocorrelation", When: shapeable, Draw: trafficChart(drawShapedAutocorrelation)},
		{Key: "shaped-variance-plot", Title: "Shaped traffic: variance plot", When: shapeable, Draw: trafficChart(drawShapedVariances)},
		{Key: "correlation-sum", Title: "Summed autocorrelation against ports", When: uniform, Families: true, Draw: overPorts(
			figure.Axis{Label: fmt.Sprintf("Autocorrelation summed over lags 1 to %d", summedLags)},
			func(sources traffic.OnOff) float64 { return sources.CorrelationSum(summedLags) })},
		{Key: "poisson-distance", Title: "Distance from Poisson against ports", When: uniform, Families: true, Draw: overPorts(
			figure.Axis{Label: "Distance from Poisson", Log: true},
			func(sources traffic.OnOff) float64 {
				return traffic.PoissonDistance(sources.Marginal(), sources.Mean())
			})},
	}
}

// trafficChart makes a view of a chart that needs only the traffic.
func trafficChart(draw func(context.Context, traffic.OnOff) (figure.Figure, error)) func(context.Context, model.Job) (figure.Figure, error) {
	return func(ctx context.Context, j model.Job) (figure.Figure, error) {
		sources, where, err := outputTraffic(j.Values)
		if err != nil {
			return figure.Figure{}, err
		}
		f, err := draw(ctx, sources)
		f.Caption = where + f.Caption
		return f, err
	}
}

// plainSample is the trace that is drawn beside the model. Its cost
// follows its packets, so that of a large switch is shorter.
func plainSample(ctx context.Context, sources traffic.OnOff) (*traffic.Trace, error) {
	slots := words.RoundUp(min(sampleSlots, 30*sampleSlots/sources.Mean()), 1)
	return sampleTrace(ctx, sources, traffic.Unshaped, max(int(math.Round(slots)), 1000))
}

func sampleName(t *traffic.Trace) string { return fmt.Sprintf("Trace of %d slots", t.Slots()) }

// drawMarginal is figure 3.5.
func drawMarginal(ctx context.Context, sources traffic.OnOff) (figure.Figure, error) {
	masses, mean := sources.Marginal(), sources.Mean()
	reach := 4.5 * math.Sqrt(mean)
	var counts []int
	for k := max(0, int(mean-reach)); k <= int(mean+reach)+2; k++ {
		counts = append(counts, k)
	}
	f := figure.Figure{X: trafficchart.ArrivalsAxis, Y: trafficchart.ProbabilityAxis, Series: []figure.Series{
		trafficchart.Curve("Model", 0, counts, func(k int) float64 {
			if k < len(masses) {
				return masses[k]
			}
			return 0
		}),
		trafficchart.Curve(trafficchart.PoissonName(traffic.PoissonDistance(masses, mean)), 2, counts,
			func(k int) float64 { return distuv.Poisson{Lambda: mean}.Prob(float64(k)) }),
	}}
	sample, err := plainSample(ctx, sources)
	if sample != nil {
		starts, shares := trafficchart.Histogram(sample)
		f.Series = append(f.Series, trafficchart.Series(sampleName(sample), figure.Points, 1, starts, shares))
	}
	return f, err
}

// drawAutocorrelation is figure 3.6.
func drawAutocorrelation(ctx context.Context, sources traffic.OnOff) (figure.Figure, error) {
	lags := trafficchart.Lags(trafficchart.LastLag(sources), 200)
	hurst := sources.VariancePlot(traffic.Blocks(largestBlock)).Hurst()
	f := figure.Figure{
		X: trafficchart.LagAxis, Y: trafficchart.CorrelationAxis,
		Series:  []figure.Series{trafficchart.Curve("Model", 0, lags, sources.Autocorrelation), trafficchart.NoiseCurve(hurst, lags)},
		Caption: fmt.Sprintf("The model's autocorrelation sums to %s over lags 1 to %d.", words.Number(sources.CorrelationSum(summedLags)), summedLags),
	}
	sample, err := plainSample(ctx, sources)
	if sample == nil {
		return f, err
	}
	lags = trafficchart.Lags(min(trafficchart.LastLag(sources), sample.Slots()/4), 34)
	measured, err := sample.Autocorrelation(ctx, lags)
	f.Series = append(f.Series, trafficchart.Series(sampleName(sample), figure.Points, 1, lags, measured))
	return f, err
}

// drawVariances is figure 3.7.
func drawVariances(ctx context.Context, sources traffic.OnOff) (figure.Figure, error) {
	blocks := traffic.Blocks(largestBlock)
	plot := sources.VariancePlot(blocks)
	f := figure.Figure{X: trafficchart.BlockAxis, Y: trafficchart.VarianceAxis, Series: []figure.Series{
		trafficchart.Series("Model", figure.Line, 0, blocks, plot.Variances),
		trafficchart.HurstLine("Self-similar fit", 2, plot.Hurst(), blocks), trafficchart.HurstLine("Uncorrelated", 3, 0.5, blocks),
	}, Caption: "The model's correlation is short-range, whatever the fitted H."}
	sample, err := plainSample(ctx, sources)
	if sample == nil {
		return f, err
	}
	plot, err = sample.VariancePlot(ctx, traffic.Blocks(min(largestBlock, sample.LargestBlock())))
	f.Series = append(f.Series, trafficchart.Series(sampleName(sample), figure.Points, 1, plot.Blocks, plot.Variances))
	return f, err
}

// drawShaped adds a series for a trace under each shaping.
func drawShaped(ctx context.Context, sources traffic.OnOff, f figure.Figure, xs []int, measure func(*traffic.Trace) ([]float64, error)) (figure.Figure, error) {
	frame := sources.Count()
	slots := min(max(4*sampleSlots, 4000*frame), 20*sampleSlots)
	f.Caption = fmt.Sprintf("From traces of %d slots, in frames of %d.", slots, frame)
	for look, shaping := range shapingParam.Choices[1:] {
		sample, err := sampleTrace(ctx, sources, shapings[1+look], slots)
		if err != nil {
			return f, err
		}
		if sample == nil {
			return f, model.BadInput(model.ChartSetting, "needs more traffic: a trace of %d slots shows none at this load", slots)
		}
		ys, err := measure(sample)
		if err != nil {
			return f, err
		}
		f.Series = slices.Insert(f.Series, look, trafficchart.Series(shaping.Label+" shaping", figure.Line, look, xs, ys))
	}
	return f, nil
}

// drawShapedAutocorrelation is figures 3.10 and 3.12.
func drawShapedAutocorrelation(ctx context.Context, sources traffic.OnOff) (figure.Figure, error) {
	// Four frames, with a lag on each peak.
	const frames, steps = 4, 64
	frame := sources.Count()
	lags := make([]int, frames*steps+frames+1)
	for i := range lags {
		lags[i] = i * frame / steps
	}
	lags = slices.Compact(lags)
	return drawShaped(ctx, sources, figure.Figure{X: trafficchart.LagAxis, Y: trafficchart.CorrelationAxis}, lags,
		func(t *traffic.Trace) ([]float64, error) { return t.Autocorrelation(ctx, lags) })
}

// drawShapedVariances is figures 3.11 and 3.13.
func drawShapedVariances(ctx context.Context, sources traffic.OnOff) (figure.Figure, error) {
	blocks := traffic.Blocks(largestBlock)
	f := figure.Figure{X: trafficchart.BlockAxis, Y: trafficchart.VarianceAxis, Series: []figure.Series{trafficchart.HurstLine("Uncorrelated", 3, 0.5, blocks)}}
	return drawShaped(ctx, sources, f, blocks, func(t *traffic.Trace) ([]float64, error) {
		plot, err := t.VariancePlot(ctx, blocks)
		return plot.Variances, err
	})
}

// overPorts draws a statistic of the traffic against the size of the
// switch, as figures 3.14 and 3.15 do.
func overPorts(y figure.Axis, statistic func(traffic.OnOff) float64) func(context.Context, model.Job) (figure.Figure, error) {
	return func(ctx context.Context, j model.Job) (figure.Figure, error) {
		if _, _, err := outputTraffic(j.Values); err != nil {
			return figure.Figure{}, err
		}
		q := j.Problem.Param(portsKey)
		series := figure.Series{X: q.Spread(2, min(max(64, 2*j.Values.Number(q.Key)), q.Max), 128, false)}
		for _, ports := range series.X {
			if err := ctx.Err(); err != nil {
				return figure.Figure{}, err
			}
			value := math.NaN() // where the bursts are too short for so few ports
			if sources, _, err := outputTraffic(j.Values.With(q.Key, ports)); err == nil {
				value = statistic(sources)
			}
			series.Y = append(series.Y, value)
		}
		return figure.Figure{X: q.Axis(false), Y: y, Series: []figure.Series{series}}, nil
	}
}
