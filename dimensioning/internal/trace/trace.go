// Package trace reads measured traffic from a file, fits models to it, and tries them against it.
package trace

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// Options are the TraceOptions of package dimensioning, which explains them.
type Options struct{ Ports, Wavelengths, Slot, Column, TimeUnit, Times, SizeColumn, Rate, Load, Granularity string }

// Report is what a trace shows.
type Report struct {
	Results []model.Reading
	Notes   []string
	Figures []figure.Figure
	Fits    []Fit // of the router first

	Trace *Trace // as far as it was read, even with an error; or nil
}

// settings are parsed Options. What was not given is zero.
type settings struct {
	ports, wavelengths            int
	slot, rate, load, granularity float64
	format                        Format

	replayInputs map[string]string // name the trace, and say how to read it
}

// The shares of an analysis that are done, roughly, once the file is read and once its slots are measured.
const readShare, measuredShare = 0.6, 0.8

// Analyse reads a trace and fits models to it, telling progress the share done.
func Analyse(ctx context.Context, path string, o Options, progress func(done float64)) (r Report, err error) {
	s, err := o.read()
	if err != nil {
		return r, err
	}
	t, err := s.readTrace(ctx, path, o, func(done float64) { progress(readShare * done) })
	if r.Trace = t; err != nil {
		return r, err
	}
	contests, err := r.measure(ctx, s, progress)
	if err != nil {
		return Report{Trace: t}, err
	}
	progress(measuredShare)
	var refutations, comparisons []string
	for _, c := range contests {
		v, err := c.run(ctx, strings.TrimSuffix(t.Name, filepath.Ext(t.Name)), packetsIn(t))
		if err != nil {
			return Report{Trace: t}, err
		}
		if v.Refuted {
			refutations, v.notes = append(refutations, v.notes[0]), v.notes[1:]
		}
		r.Fits, r.Figures, comparisons = append(r.Fits, v.Fit), append(r.Figures, v.figure), append(comparisons, v.notes...)
	}
	r.Notes = slices.Concat(refutations, comparisons, r.Notes, t.Sentences())
	progress(1)
	return r, ctx.Err()
}

// measure adds the statistics that the settings allow, and returns the models that they give.
func (r *Report) measure(ctx context.Context, s settings, progress func(done float64)) (contests []contest, err error) {
	t := r.Trace
	r.Results = packetResults(t)
	switch {
	case t.Times == nil || s.slot > 0:
		a, err := analyseSlots(ctx, t, s, func(done float64) { progress(readShare + (measuredShare-readShare)*done) })
		if err != nil {
			return nil, err
		}
		r.Results, r.Notes, r.Figures = append(r.Results, a.results()...), a.warnings(), a.figures()
		if s.ports > 0 {
			contests = append(contests, a.routerContest())
		}
	case t.Bare && s.rate == 0 || s.ports > 0:
		return nil, model.BadInput(slotKey, "is needed to count the timestamps in %s into slots; give it as in slot=1us", t.Name)
	default:
		r.Notes = []string{"Give a slot to see how the arrivals vary."}
	}
	var gaps gapFit
	if len(t.Times) > leastGaps {
		gaps = fitGaps(t.Times)
		r.Results = append(r.Results, gaps.results()...)
	}
	if s.rate == 0 {
		if t.Times != nil && s.ports == 0 {
			r.Notes = append(r.Notes, "Give the bit rate of a wavelength (rate) to fit an FDL buffer.")
		}
		return contests, nil
	}
	c, load, err := s.bufferContest(t, gaps)
	reading := model.Reading{Key: "load", Label: "Load", Unit: quantity.Number, Value: load}
	if s.ports > 0 { // the router's has that key
		reading.Key, reading.Label = "fdl_load", "Load of the FDL buffer"
	}
	r.Results = append(r.Results, reading)
	return append(contests, c), err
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
	rate, load, granularity := number(rateParam, o.Rate), number(loadParam, o.Load), number(granularityParam, o.Granularity)
	if ports == 0 && rate == 0 && wavelengths != 0 {
		errs = append(errs, model.BadInput(portsKey, "is needed along with wavelengths to fit a router, or else rate to fit an FDL buffer"))
	}
	if strings.TrimSpace(o.Rate) == "" && cmp.Or(load, granularity) != 0 {
		errs = append(errs, model.BadInput(rateParam.Key, "is needed along with a load or a granularity, to fit an FDL buffer"))
	}
	format, err := o.format()
	if err := errors.Join(append(errs, err)...); err != nil {
		return settings{}, err
	}
	return settings{int(ports), max(int(wavelengths), 1), slot, rate, load, granularity, format, nil}, nil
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
		Help: "The ports of the router at one of whose outputs the trace was taken; needed to fit a router.",
	}
	wavelengthsParam = model.Param{
		Key: wavelengthsKey, Label: "Wavelengths", Unit: quantity.Count, Min: 1, Max: 1024, Empty: "1",
		Help: "The wavelengths on each of its fibres.",
	}
	slotParam = model.Param{
		Key: slotKey, Label: "Slot", Unit: quantity.Seconds, Min: 1e-12, Max: 1e6, Empty: "none",
		Help: "The length of the slots to count packets into. Leave it out if the file holds the arrivals in each slot.",
	}
	rateParam = model.Param{
		Key: model.NewKey("rate"), Label: "Bit rate", Unit: quantity.BitRate, Min: 1, Max: 1e15, Start: "10 Gb/s", Empty: "no fit",
		Help: "The bit rate of one wavelength; needed to fit an FDL buffer.",
	}
	loadParam = model.Param{
		Key: model.NewKey("load"), Label: "Load", Min: 1e-9, Max: 1, OpenMax: true, Empty: "as measured",
		Help: "The load per wavelength to stretch the trace to, for the FDL buffer.",
	}
	granularityParam = model.Param{
		Key: model.NewKey("granularity"), Label: "Granularity", Unit: quantity.Seconds, Min: 1e-12, Max: 1e6, Empty: "auto",
		Help: "The step between the delays of the FDL buffer. By default it is the mean packet, or less at a load above a half.",
	}
)

// Params describes the fields of Options.
var Params = []model.Param{portsParam, wavelengthsParam, slotParam, rateParam, loadParam, granularityParam, model.TraceColumn, model.TraceTimeUnit, model.TraceTimes, model.SizeColumn}
