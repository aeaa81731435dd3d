package dimensioning

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
	"optidim/models/traffic"
)

// TraceOptions say how to read a measured trace. Each is as typed, and may be empty.
type TraceOptions struct {
	// Ports and Wavelengths describe the router at one of whose outputs the
	// trace was taken. Without Ports no design is fitted; Wavelengths is 1 if empty.
	Ports, Wavelengths string

	// Slot is the length of a slot. If it is given the file holds a timestamp
	// for each packet, and otherwise the arrivals in each slot.
	Slot string

	// Column is the name of the column to read, or its place among the columns
	// of numbers, from 1. It is needed only where the file leaves it in doubt.
	Column string

	// TimeUnit is the unit of bare timestamps: s, ms, us, ns or ps. If it is empty
	// it is the one that the column's name ends in, or else seconds.
	TimeUnit string
}

// TraceReport is what a measured trace shows.
type TraceReport struct {
	// Results have the keys slots, mean, variance and hurst, and with ports
	// also load and burstiness.
	Results []Reading
	Notes   []string

	// Figures are the marginal distribution, the autocorrelation and the
	// variance plot, each over that of the fitted on-off sources.
	Figures []figure.Figure

	// Design sizes a router for the fitted traffic. It is nil without ports.
	Design *Design
}

// traceSettings are parsed TraceOptions. What was not given is zero.
type traceSettings struct {
	ports, wavelengths int
	slot, timeUnit     float64
	column             string
}

// traceReadShare is roughly the share of an analysis that reading the file takes.
const traceReadShare = 0.7

// AnalyseTrace reads a trace of one output's traffic from a text file or a
// workbook, estimates its statistics and fits on-off sources to it. Progress,
// if not nil, is told the share done now and then. See [Faults] for bad input;
// a fault in the file has the key "file".
func AnalyseTrace(ctx context.Context, path string, o TraceOptions, progress func(done float64)) (TraceReport, error) {
	if progress == nil {
		progress = func(float64) {}
	}
	s, err := o.read()
	if err != nil {
		return TraceReport{}, err
	}
	arrivals, notes, err := readTrace(ctx, path, s, func(done float64) { progress(traceReadShare * done) })
	if err != nil {
		return TraceReport{}, err
	}
	a := traceAnalysis{traceSettings: s, name: filepath.Base(path)}
	a.trace, err = traffic.NewTrace(ctx, arrivals)
	if errors.Is(err, traffic.ErrConstant) {
		return TraceReport{}, badInput("file", "%s: every slot holds the same number of arrivals, so there is no variation to analyse", a.name)
	} else if err != nil {
		return TraceReport{}, err
	}
	steps := []func(context.Context) error{a.fit, a.measureVariances, a.measureCorrelations}
	for i, step := range steps {
		if err := step(ctx); err != nil {
			return TraceReport{}, err
		}
		progress(1 - (1-traceReadShare)*float64(len(steps)-1-i)/float64(len(steps)))
	}
	return TraceReport{Results: a.results(), Notes: append(a.warnings(), notes...), Figures: a.figures(), Design: a.design()}, nil
}

func (o TraceOptions) read() (traceSettings, error) {
	var errs []error
	number := func(q Param, text string) float64 {
		if strings.TrimSpace(text) == "" {
			return 0
		}
		x, err := q.parse(text)
		errs = append(errs, err)
		return x.number
	}
	ports := number(tracePorts, o.Ports)
	wavelengths := number(traceWavelengths, o.Wavelengths)
	slot := number(traceSlot, o.Slot)
	if ports == 0 && wavelengths != 0 {
		errs = append(errs, badInput("ports", "is needed along with wavelengths, to fit a load and a burstiness"))
	}
	unit := strings.ToLower(strings.TrimSpace(o.TimeUnit))
	switch {
	case unit == "":
	case traceTimeUnit(unit) == 0:
		errs = append(errs, badInput("time_unit", "%s", Misspelt(unit, []string{"s", "ms", "us", "ns", "ps"})))
	case slot == 0:
		errs = append(errs, badInput("slot", "is needed to count timestamps into slots, as in slot=1us"))
	}
	if err := errors.Join(errs...); err != nil {
		return traceSettings{}, err
	}
	return traceSettings{int(ports), max(int(wavelengths), 1), slot, traceTimeUnit(unit), strings.TrimSpace(o.Column)}, nil
}

// traceAnalysis gathers what is measured of a trace.
type traceAnalysis struct {
	traceSettings
	name  string
	trace *traffic.Trace

	model    traffic.OnOff // nil if the trace is too heavy for any
	exactFit bool

	variances    traffic.VariancePlot
	lags         []int
	correlations []float64
}

// fit matches the router's sources to the trace or, without a router, a great
// many sources, which is the limit of a large one.
func (a *traceAnalysis) fit(ctx context.Context) error {
	sources := a.ports * a.wavelengths
	switch {
	case a.ports == 0 && a.trace.Mean > traffic.MaxSources/100:
		return nil
	case a.ports == 0:
		sources = traffic.MaxSources
	case a.load() >= 1:
		return badInput("wavelengths", "the trace brings %s packets a slot, a load of %s on %s; it needs at least %d",
			formatNumber(a.trace.Mean), formatNumber(a.load()), counted(a.wavelengths, "wavelength", "wavelengths"), int(a.trace.Mean)+1)
	}
	fit, exact, err := a.trace.Fit(ctx, sources)
	a.model, a.exactFit = traffic.OnOff{fit}, exact
	return err
}

func (a *traceAnalysis) load() float64 { return a.trace.Mean / float64(a.wavelengths) }

func (a *traceAnalysis) measureVariances(ctx context.Context) (err error) {
	a.variances, err = a.trace.VariancePlot(ctx, traffic.Blocks(a.trace.LargestBlock()))
	return err
}

func (a *traceAnalysis) measureCorrelations(ctx context.Context) (err error) {
	a.lags = trafficLags(min(trafficReach(a.model), a.trace.Slots()/4), 100)
	a.correlations, err = a.trace.Autocorrelation(ctx, a.lags)
	return err
}

func (a *traceAnalysis) results() []Reading {
	results := []Reading{
		{"slots", "Slots", quantity.Count, float64(a.trace.Slots())},
		{"mean", "Mean arrivals per slot", quantity.Number, a.trace.Mean},
		{"variance", "Variance", quantity.Number, a.trace.Variance},
		{"hurst", "Hurst estimate", quantity.Number, a.variances.Hurst()},
	}
	if a.ports == 0 {
		return results
	}
	return append(results,
		Reading{"load", "Fitted load", quantity.Number, a.load()},
		Reading{"burstiness", "Fitted burstiness", quantity.Number, a.model[0].Burstiness})
}

func (a *traceAnalysis) design() *Design {
	if a.ports == 0 {
		return nil
	}
	// Rounding the load down and the burstiness up keeps the pair within the model's range.
	d := Design{
		Name: strings.TrimSuffix(a.name, filepath.Ext(a.name)), Model: "router",
		Inputs: map[string]string{
			"ports": strconv.Itoa(a.ports), "wavelengths": strconv.Itoa(a.wavelengths),
			"load":       quantity.Text(rounded(a.load(), 5, lower), quantity.Number, 5),
			"burstiness": quantity.Text(rounded(a.model[0].Burstiness, 4, higher), quantity.Number, 4),
		},
		SolveFor: []string{"lines"}, Targets: map[string]string{"loss": "1e-9"},
	}
	if a.slot > 0 {
		d.Inputs["slot"] = quantity.Text(a.slot, quantity.Seconds, -1)
	}
	return &d
}

// warnings says where the fitted sources do not describe the trace, worst first.
func (a *traceAnalysis) warnings() (notes []string) {
	if a.model == nil {
		return nil
	}
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	short := func(x float64) string { return quantity.FormatDigits(x, quantity.Number, 3) }
	modelHurst := a.model.VariancePlot(a.variances.Blocks).Hurst()
	if block, factor, outlasts := a.trace.Outlasts(a.model, a.variances); outlasts {
		note("The trace stays correlated far longer than the fitted on-off model: over %d slots its normalised variance is %s times the model's. "+
			"A design from this fit will be optimistic.", block, short(factor))
	} else if modelHurst > 0.55 {
		note("This Hurst estimate is no sign of long-range dependence: "+
			"the fitted on-off model, whose correlation is short-range, gives %.2f over the same blocks.", modelHurst)
	}
	// The estimate of a variance has a relative error of about √(2/n) for n independent slots.
	independent := float64(a.trace.Slots()) / (2 * max(a.model.Memory(), 1))
	if a.ports > 0 {
		switch ratio := a.trace.Variance / a.model.Variance(); {
		case independent < 100:
		case ratio > 1.3:
			note("The trace's variance is %s times that of %d on-off sources at its load, so a design from this fit will be optimistic.", short(ratio), a.model.Count())
		case ratio < 1/1.3:
			note("The trace's variance is only %s times that of %d on-off sources at its load, so a design from this fit will be cautious.", short(ratio), a.model.Count())
		}
		if a.trace.Peak > float64(a.model.Count()) {
			note("One slot holds %s packets, more than the router's %d inputs can bring. Check the ports, the wavelengths and the slot.", formatNumber(a.trace.Peak), a.model.Count())
		}
		if !a.exactFit {
			note("No on-off sources have the trace's correlation between neighbouring slots; the burstiness is the nearest that is possible.")
		}
	}
	if independent < 500 {
		note("With only %d slots the estimates are rough. A trace of %s slots would steady them.",
			a.trace.Slots(), quantity.Format(rounded(5000*max(a.model.Memory(), 1), 1, higher), quantity.Number))
	}
	return notes
}
