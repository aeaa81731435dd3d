package trace

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/trafficchart"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/traffic"
)

// analyseSlots measures the arrivals in each slot, and fits on-off sources to them.
func analyseSlots(ctx context.Context, t *Trace, s settings, progress func(done float64)) (*analysis, error) {
	arrivals, err := enoughArrivals(t, s.slot)
	if err != nil {
		return nil, err
	}
	if t.Times == nil {
		arrivals = slices.Clone(arrivals) // NewTrace overwrites them, and others share the trace
	}
	a := &analysis{settings: s, name: t.Name}
	a.trace, err = traffic.NewTrace(ctx, arrivals)
	if errors.Is(err, traffic.ErrConstant) {
		return nil, model.BadInput(fileKey, "%s: every slot holds the same number of arrivals, so there is no variation to analyse", a.name)
	} else if err != nil {
		return nil, err
	}
	steps := []func(context.Context) error{a.fit, a.measureVariances, a.measureCorrelations}
	for i, step := range steps {
		progress(float64(i) / float64(len(steps)))
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// enoughArrivals returns the arrivals in each slot, if there are enough slots to analyse.
func enoughArrivals(t *Trace, slot float64) ([]float64, error) {
	arrivals, err := t.Arrivals(slot)
	switch {
	case err != nil || len(arrivals) >= traffic.MinSlots:
		return arrivals, inputs.FileFault(fileKey, err)
	case t.Times == nil:
		return nil, model.BadInput(fileKey, "%s: it has %d rows of numbers, and a trace needs at least %d", t.Name, len(arrivals), traffic.MinSlots)
	}
	return nil, model.BadInput(slotKey, "the timestamps span only %s, and a trace needs at least %d slots; use a shorter slot, "+
		"check the time unit or, for gaps, give times=gaps",
		words.Time(t.Span()), traffic.MinSlots)
}

// analysis gathers what is measured of the slots of a trace.
type analysis struct {
	settings
	name  string
	trace *traffic.Trace

	sources traffic.OnOff // whose neighbouring slots correlate as the trace's do; nil if it is too heavy for any

	variances    traffic.VariancePlot
	lags         []int
	correlations []float64
}

// mostActivity is how busy sources may be and still stand for infinitely many.
const mostActivity = 0.01

// fit matches the router's sources to the trace or, without a router, a great
// many sources, which is the limit of a large one.
func (a *analysis) fit(ctx context.Context) error {
	sources := a.ports * a.wavelengths
	switch {
	case a.ports == 0 && a.trace.Mean > traffic.MaxSources*mostActivity:
		return nil
	case a.ports == 0:
		sources = traffic.MaxSources
	case a.load() >= 1:
		return model.BadInput(wavelengthsKey, "the trace brings %s packets a slot, a load of %s on %s; it needs at least %d",
			words.Number(a.trace.Mean), words.Number(a.load()), words.Counted(a.wavelengths, "wavelength", "wavelengths"), int(a.trace.Mean)+1)
	}
	fit, _, err := a.trace.Fit(ctx, sources)
	a.sources = traffic.OnOff{fit}
	return err
}

func (a *analysis) load() float64 { return a.trace.Mean / float64(a.wavelengths) }

func (a *analysis) measureVariances(ctx context.Context) (err error) {
	a.variances, err = a.trace.VariancePlot(ctx, traffic.Blocks(a.trace.LargestBlock()))
	return err
}

func (a *analysis) measureCorrelations(ctx context.Context) (err error) {
	a.lags = trafficchart.Lags(min(trafficchart.LastLag(a.sources), a.trace.Slots()/4), 100)
	a.correlations, err = a.trace.Autocorrelation(ctx, a.lags)
	return err
}

func (a *analysis) results() []model.Reading {
	results := []model.Reading{
		{Key: "slots", Label: "Slots", Unit: quantity.Count, Value: float64(a.trace.Slots())},
		{Key: "mean", Label: "Mean arrivals per slot", Unit: quantity.Number, Value: a.trace.Mean},
		{Key: "variance", Label: "Variance", Unit: quantity.Number, Value: a.trace.Variance},
		{Key: "hurst", Label: "Hurst estimate", Unit: quantity.Number, Value: a.variances.Hurst()},
	}
	if a.ports == 0 {
		return results
	}
	return append(results,
		model.Reading{Key: "load", Label: "Load", Unit: quantity.Number, Value: a.load()},
		model.Reading{Key: "burstiness", Label: "Burstiness of the slots", Unit: quantity.Number, Value: a.sources[0].Burstiness})
}

// The thresholds of the remarks. The sample variance of n independent slots has a
// relative standard error of √(2/n).
const (
	suggestiveHurst = 0.55 // a reader may take anything above this for long-range dependence
	leastSteady     = 500  // independent slots for an error of 6%
)

// Long-range dependence shows only in blocks far longer than the fitted model's memory. At a
// Hurst parameter of 0.7, blocks of 64 memories have four times the model's variance.
const tellingMemories, blocksInPlot = 64, 100

func (a *analysis) slotsToTell() float64 {
	return blocksInPlot * tellingMemories * max(a.sources.Memory(), 1)
}

// rulesOutLongMemory reports whether the trace is long enough to show long-range dependence, and its longest blocks do not.
func (a *analysis) rulesOutLongMemory() bool {
	const slack = 1.5 // over three standard errors of a variance from a hundred blocks
	last := len(a.variances.Blocks) - 1
	modelled := a.sources.VariancePlot(a.variances.Blocks).Variances[last]
	return float64(a.trace.Slots()) >= a.slotsToTell() && a.variances.Variances[last] <= slack*modelled
}

// remarks says how far the statistics can be trusted.
func (a *analysis) remarks() (notes []string) {
	if a.sources == nil {
		return nil
	}
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	modelHurst := a.sources.VariancePlot(a.variances.Blocks).Hurst()
	if block, factor, outlasts := a.trace.Outlasts(a.sources, a.variances); outlasts {
		note("The trace stays correlated far longer than on-off sources of its burstiness: over %d slots its normalised variance is %s times theirs. "+
			"A longer trace may hold longer bursts, so any extrapolation from this one may be optimistic.", block, rough(factor))
	} else if a.variances.Hurst() > suggestiveHurst && !a.rulesOutLongMemory() {
		note("The trace cannot tell whether this Hurst estimate comes from long-range dependence, for which any extrapolation would be optimistic. "+
			"That takes %s slots or more, over which the variance falls as that of on-off sources does.", words.Number(words.RoundUp(a.slotsToTell(), 1)))
	} else if modelHurst > suggestiveHurst && a.rulesOutLongMemory() {
		note("This Hurst estimate is no sign of long-range dependence: "+
			"on-off sources of its burstiness, whose correlation is short-range, give %.2f over the same blocks.", modelHurst)
	}
	independent := float64(a.trace.Slots()) / (2 * max(a.sources.Memory(), 1))
	if a.ports > 0 && a.trace.Peak > float64(a.sources.Count()) {
		note("One slot holds %s packets, more than the router's %d inputs can bring. Check the ports, the wavelengths and the slot.",
			words.Number(a.trace.Peak), a.sources.Count())
	}
	if independent < leastSteady {
		note("With only %d slots the estimates are rough. A trace of %s slots would steady them.",
			a.trace.Slots(), quantity.Format(words.RoundUp(10*leastSteady*max(a.sources.Memory(), 1), 1), quantity.Number))
	}
	return notes
}
