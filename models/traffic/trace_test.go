package traffic

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func draw(model OnOff, shaping Shaping, slots int, seed uint64) []float64 {
	g := must(NewGenerator(model, shaping, rand.NewPCG(seed, 1)))
	arrivals := make([]float64, slots)
	for i := range arrivals {
		arrivals[i] = float64(g.Next())
	}
	return arrivals
}

// The expected values are worked by hand from (2.6) to (2.8).
func TestEstimatesOfASmallTrace(t *testing.T) {
	trace := must(NewTrace(t.Context(), []float64{1, 1, 3, 3, 0, 0, 4, 4}))
	near(t, "mean", trace.Mean, 2, 1e-15)
	near(t, "variance", trace.Variance, 20.0/7, 1e-15)
	near(t, "r(1)", must(trace.Autocorrelation(t.Context(), []int{1}))[0], 3.0/20, 1e-15)
	near(t, "NV(2)", must(trace.VariancePlot(t.Context(), []int{2})).Variances[0], 10.0/3/(20.0/7), 1e-15)
	if want := []float64{0.25, 0.25, 0, 0.25, 0.25}; !slices.Equal(trace.Histogram, want) {
		t.Errorf("histogram %v, want %v", trace.Histogram, want)
	}
}

// The expected values average each block directly, as (2.8) does.
func TestVariancePlotAcrossStretches(t *testing.T) {
	arrivals := draw(thesis, Unshaped, 5*chunk+17, 4)
	blocks := []int{1, 7, 64, chunk, chunk + 1000}
	plot := must(must(NewTrace(t.Context(), slices.Clone(arrivals))).VariancePlot(t.Context(), blocks))
	for i, m := range blocks {
		var means []float64
		for block := range slices.Chunk(arrivals[:len(arrivals)/m*m], m) {
			means = append(means, stat.Mean(block, nil))
		}
		near(t, "NV", plot.Variances[i], stat.Variance(means, nil)/stat.Variance(arrivals, nil), 1e-9)
	}
}

func TestGeneratedTraceGivesBackItsLoadAndBurstiness(t *testing.T) {
	for _, model := range []OnOff{thesis, Uniform(2, 1, 0.5, 3), Uniform(1, 1, 0.8, 4), Uniform(32, 16, 0.3, 1.2)} {
		trace := must(NewTrace(t.Context(), draw(model, Unshaped, 100000, 1)))
		fit, _, err := trace.Fit(t.Context(), model.Count())
		if err != nil {
			t.Fatal(err)
		}
		near(t, "activity", fit.Activity, model[0].Activity, 0.05)
		near(t, "burstiness", fit.Burstiness, model[0].Burstiness, 0.05)
	}
}

func TestGeneratedTraceHasTheModelsStatistics(t *testing.T) {
	for _, model := range []OnOff{thesis, mixed, Uniform(8, 2, 0.7, 0)} {
		trace := must(NewTrace(t.Context(), draw(model, Unshaped, 400000, 2)))
		if d := floats.Distance(trace.Histogram, model.Marginal()[:len(trace.Histogram)], math.Inf(1)); d > 0.005 {
			t.Errorf("%v: the histogram is off by %g", model, d)
		}
		lags := []int{1, 5, 20, 60}
		for i, r := range must(trace.Autocorrelation(t.Context(), lags)) {
			if want := model.Autocorrelation(lags[i]); math.Abs(r-want) > 0.015 {
				t.Errorf("%v: r(%d) = %g, want %g", model, lags[i], r, want)
			}
		}
		blocks := Blocks(300)
		for i, v := range must(trace.VariancePlot(t.Context(), blocks)).Variances {
			near(t, "NV", v, model.VariancePlot(blocks).Variances[i], 0.12)
		}
	}
}

// Figures 3.10 and 3.12: peaks nN lags apart with troughs between, and next to nothing.
func TestShaping(t *testing.T) {
	const frame = 64
	lags := []int{1, frame / 2, frame, 2 * frame}
	sequential := draw(thesis, Sequential, 5000*frame, 3)
	for i, want := range draw(thesis, Unshaped, 5000, 3) {
		if f := sequential[i*frame : (i+1)*frame]; floats.Sum(f) != want || floats.Sum(f[:int(want)]) != want {
			t.Fatalf("frame %d is %v, want %g packets at its start", i, f, want)
		}
	}
	if r := must(must(NewTrace(t.Context(), sequential)).Autocorrelation(t.Context(), lags)); r[1] >= 0 || r[2] < 0.8 || r[3] < 0.8 {
		t.Errorf("sequential shaping has correlations %v", r)
	}
	random := must(NewTrace(t.Context(), draw(thesis, Random, 20000*frame, 3)))
	near(t, "mean", random.Mean, 0.05, 0.05)
	if r := must(random.Autocorrelation(t.Context(), lags)); floats.Norm(r, math.Inf(1)) > 0.02 {
		t.Errorf("random shaping has correlations %v", r)
	}
}

func TestOutlastsFlagsSlowSourcesAndNotTheModelsOwnTraces(t *testing.T) {
	outlasts := func(model OnOff, slots int, seed uint64) bool {
		trace := must(NewTrace(t.Context(), draw(model, Unshaped, slots, seed)))
		fit, _, err := trace.Fit(t.Context(), model.Count())
		if err != nil {
			t.Fatal(err)
		}
		_, _, yes := trace.Outlasts(OnOff{fit}, must(trace.VariancePlot(t.Context(), Blocks(trace.LargestBlock()))))
		return yes
	}
	for seed := range uint64(60) {
		if slots := 50 << (seed % 10); outlasts(thesis, slots, seed) || outlasts(Uniform(4, 1, 0.5, 0), slots, seed) {
			t.Errorf("false alarm at %d slots, seed %d", slots, seed)
		}
	}
	if !outlasts(OnOff{{48, 0.05, 2}, {16, 0.05, 300}}, 50000, 1) {
		t.Error("a quarter of the sources burst 150 times longer, unnoticed")
	}
}

func TestPeriodicTraceHasFiniteEstimates(t *testing.T) {
	trace := must(NewTrace(t.Context(), slices.Repeat([]float64{0, 1}, 500)))
	fit, exact, err := trace.Fit(t.Context(), 8)
	if err != nil || exact || fit.Burstiness != 1 {
		t.Errorf("fit %+v, exact %t, error %v", fit, exact, err)
	}
	if h := must(trace.VariancePlot(t.Context(), Blocks(10))).Hurst(); !(h >= 0 && h < 0.05) {
		t.Errorf("H = %g, want about 0", h)
	}
}

func TestBadTracesAreRefused(t *testing.T) {
	for _, arrivals := range [][]float64{{1, 2}, make([]float64, 9), {1, 2, 3, 4, 5, 6, 7, -1}, {1, 2, 3, math.NaN(), 5, 6, 7, 8}} {
		if _, err := NewTrace(t.Context(), arrivals); err == nil {
			t.Errorf("%v was accepted", arrivals)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := NewTrace(ctx, draw(thesis, Unshaped, 100, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v after cancelling", err)
	}
}

func BenchmarkGenerator(b *testing.B) {
	g := must(NewGenerator(thesis, Unshaped, rand.NewPCG(1, 1)))
	b.ReportAllocs()
	for b.Loop() {
		g.Next()
	}
}

func TestTheAutocorrelationAtLagZeroIsOne(t *testing.T) {
	trace, err := NewTrace(t.Context(), []float64{1, 1, 3, 3, 0, 0, 2, 0, 4, 6})
	if err != nil {
		t.Fatal(err)
	}
	if r, err := trace.Autocorrelation(t.Context(), []int{0}); err != nil || math.Abs(r[0]-1) > 1e-15 {
		t.Errorf("got %v, %v", r, err)
	}
}
