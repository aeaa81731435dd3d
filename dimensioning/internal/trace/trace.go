// Package trace reads measured traffic from a file, and fits a model to it.
package trace

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/trafficchart"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/traffic"
)

// Options are the TraceOptions of package dimensioning, which explains them.
type Options struct{ Ports, Wavelengths, Slot, Column, TimeUnit, Times, SizeColumn string }

// Report is what a trace shows. If Model is not empty, Fitted is a design of it.
type Report struct {
	Results []model.Reading
	Notes   []string
	Figures []figure.Figure
	Model   string
	Fitted  model.Example

	Trace *Trace // as far as it was read, even with an error; or nil
}

// settings are parsed Options. What was not given is zero.
type settings struct {
	ports, wavelengths int
	slot               float64
	format             Format
}

// readShare is roughly the share of an analysis that reading the file takes.
const readShare = 0.7

// Analyse reads a trace and fits on-off sources to it, telling progress the share done.
func Analyse(ctx context.Context, path string, o Options, progress func(done float64)) (r Report, err error) {
	s, err := o.read()
	if err != nil {
		return Report{}, err
	}
	t, err := Read(ctx, fileKey, path, s.format, func(done float64) { progress(readShare * done) })
	defer func() { r.Trace = t }()
	if err != nil {
		return Report{}, err
	}
	results, notes := packetResults(t), t.Sentences()
	if t.Times != nil && s.slot == 0 {
		if t.Bare || s.ports > 0 {
			return Report{}, model.BadInput(slotKey, "is needed to count the timestamps in %s into slots; give it as in slot=1us", t.Name)
		}
		progress(1)
		return Report{Results: results, Notes: append(notes, "Give a slot to see how the arrivals vary.")}, nil
	}
	arrivals, err := enoughArrivals(t, s.slot)
	if err != nil {
		return Report{}, err
	}
	a := analysis{settings: s, name: filepath.Base(path)}
	a.trace, err = traffic.NewTrace(ctx, arrivals)
	if errors.Is(err, traffic.ErrConstant) {
		return Report{}, model.BadInput(fileKey, "%s: every slot holds the same number of arrivals, so there is no variation to analyse", a.name)
	} else if err != nil {
		return Report{}, err
	}
	steps := []func(context.Context) error{a.fit, a.measureVariances, a.measureCorrelations}
	for i, step := range steps {
		if err := step(ctx); err != nil {
			return Report{}, err
		}
		progress(1 - (1-readShare)*float64(len(steps)-1-i)/float64(len(steps)))
	}
	r = Report{Results: append(results, a.results()...), Notes: append(a.warnings(), notes...), Figures: a.figures()}
	if a.ports > 0 {
		r.Model, r.Fitted = "router", a.design()
	}
	return r, nil
}

// enoughArrivals returns the arrivals in each slot, if there are enough slots to analyse.
func enoughArrivals(t *Trace, slot float64) ([]float64, error) {
	arrivals, err := t.Arrivals(slot)
	switch {
	case err != nil || len(arrivals) >= traffic.MinSlots:
		return arrivals, model.FileFault(fileKey, err)
	case t.Times == nil:
		return nil, model.BadInput(fileKey, "%s: it has %d rows of numbers, and a trace needs at least %d", t.Name, len(arrivals), traffic.MinSlots)
	}
	return nil, model.BadInput(slotKey, "the timestamps span only %s, and a trace needs at least %d slots; use a shorter slot, check the time unit or, for gaps, give times=gaps",
		words.Time(t.Span()), traffic.MinSlots)
}

func (o Options) read() (settings, error) {
	var errs []error
	number := func(q model.Param, text string) float64 {
		if strings.TrimSpace(text) == "" {
			return 0
		}
		x, err := q.Number(text)
		errs = append(errs, err)
		return x
	}
	ports := number(portsParam, o.Ports)
	wavelengths := number(wavelengthsParam, o.Wavelengths)
	slot := number(slotParam, o.Slot)
	if ports == 0 && wavelengths != 0 {
		errs = append(errs, model.BadInput(portsKey, "is needed along with wavelengths, to fit a load and a burstiness"))
	}
	format, err := o.format()
	if err := errors.Join(append(errs, err)...); err != nil {
		return settings{}, err
	}
	return settings{int(ports), max(int(wavelengths), 1), slot, format}, nil
}

// analysis gathers what is measured of a trace.
type analysis struct {
	settings
	name  string
	trace *traffic.Trace

	sources  traffic.OnOff // nil if the trace is too heavy for any
	exactFit bool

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
	fit, exact, err := a.trace.Fit(ctx, sources)
	a.sources, a.exactFit = traffic.OnOff{fit}, exact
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
		model.Reading{Key: "load", Label: "Fitted load", Unit: quantity.Number, Value: a.load()},
		model.Reading{Key: "burstiness", Label: "Fitted burstiness", Unit: quantity.Number, Value: a.sources[0].Burstiness})
}

func (a *analysis) design() model.Example {
	// Rounding the load down and the burstiness up keeps the pair within the model's range.
	d := model.Example{
		Name: strings.TrimSuffix(a.name, filepath.Ext(a.name)),
		Inputs: map[model.Key]string{
			portsKey: strconv.Itoa(a.ports), wavelengthsKey: strconv.Itoa(a.wavelengths),
			model.NewKey("load"):       quantity.Text(words.RoundDown(a.load(), 5), quantity.Number, 5),
			model.NewKey("burstiness"): quantity.Text(words.RoundUp(a.sources[0].Burstiness, 4), quantity.Number, 4),
		},
		SolveFor: []model.Key{model.NewKey("lines")}, Targets: map[model.Key]string{model.NewKey("loss"): "1e-9"},
	}
	if a.slot > 0 {
		d.Inputs[slotKey] = quantity.Text(a.slot, quantity.Seconds, -1)
	}
	return d
}

// The thresholds of the warnings. The sample variance of n independent slots has a
// relative standard error of √(2/n).
const (
	suggestiveHurst = 0.55 // a reader may take anything above this for long-range dependence
	leastToCompare  = 100  // independent slots for an error of 14%; with fewer, variances are not compared
	varianceSlack   = 1.3  // twice that error: two variances further apart really differ
	leastSteady     = 500  // independent slots for an error of 6%
)

// warnings says where the fitted sources do not describe the trace, worst first.
func (a *analysis) warnings() (notes []string) {
	if a.sources == nil {
		return nil
	}
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	short := func(x float64) string { return quantity.FormatDigits(x, quantity.Number, 3) }
	modelHurst := a.sources.VariancePlot(a.variances.Blocks).Hurst()
	if block, factor, outlasts := a.trace.Outlasts(a.sources, a.variances); outlasts {
		note("The trace stays correlated far longer than the fitted on-off model: over %d slots its normalised variance is %s times the model's. "+
			"A design from this fit will be optimistic.", block, short(factor))
	} else if modelHurst > suggestiveHurst {
		note("This Hurst estimate is no sign of long-range dependence: "+
			"the fitted on-off model, whose correlation is short-range, gives %.2f over the same blocks.", modelHurst)
	}
	independent := float64(a.trace.Slots()) / (2 * max(a.sources.Memory(), 1))
	if a.ports > 0 {
		switch ratio := a.trace.Variance / a.sources.Variance(); {
		case independent < leastToCompare:
		case ratio > varianceSlack:
			note("The trace's variance is %s times that of %d on-off sources at its load, so a design from this fit will be optimistic.", short(ratio), a.sources.Count())
		case ratio < 1/varianceSlack:
			note("The trace's variance is only %s times that of %d on-off sources at its load, so a design from this fit will be cautious.", short(ratio), a.sources.Count())
		}
		if a.trace.Peak > float64(a.sources.Count()) {
			note("One slot holds %s packets, more than the router's %d inputs can bring. Check the ports, the wavelengths and the slot.", words.Number(a.trace.Peak), a.sources.Count())
		}
		if !a.exactFit {
			note("No on-off sources have the trace's correlation between neighbouring slots; the burstiness is the nearest that is possible.")
		}
	}
	if independent < leastSteady {
		note("With only %d slots the estimates are rough. A trace of %s slots would steady them.",
			a.trace.Slots(), quantity.Format(words.RoundUp(10*leastSteady*max(a.sources.Memory(), 1), 1), quantity.Number))
	}
	return notes
}

// The keys that an error may name.
var (
	fileKey        = model.NewKey("file")
	portsKey       = model.NewKey("ports")
	wavelengthsKey = model.NewKey("wavelengths")
	slotKey        = model.NewKey("slot")
)

var (
	portsParam = model.Param{
		Key: portsKey, Label: "Ports", Unit: quantity.Count, Min: 1, Max: 1024, Empty: "no fit",
		Help: "The ports of the router at one of whose outputs the trace was taken; needed to fit a design.",
	}
	wavelengthsParam = model.Param{
		Key: wavelengthsKey, Label: "Wavelengths", Unit: quantity.Count, Min: 1, Max: 1024, Empty: "1",
		Help: "The wavelengths on each of its fibres.",
	}
	slotParam = model.Param{
		Key: slotKey, Label: "Slot", Unit: quantity.Seconds, Min: 1e-12, Max: 1e6, Empty: "none",
		Help: "The length of the slots to count packets into. Leave it out if the file holds the arrivals in each slot.",
	}
)

// Params describes the fields of Options.
var Params = []model.Param{portsParam, wavelengthsParam, slotParam, ColumnParam, TimeUnitParam, TimesParam, model.SizeColumn}
