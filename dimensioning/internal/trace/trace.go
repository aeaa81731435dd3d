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
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/replay"
	"optidim/dimensioning/quantity"
)

// Options are the TraceOptions of package dimensioning, which explains them.
type Options struct {
	Ports, Wavelengths, Slot, Column, TimeUnit, Times, SizeColumn, Rate, Load, Granularity string
	Interface, Direction, MTU, Sheet                                                       string
}

// Report is what a trace shows.
type Report struct {
	Results []model.Reading
	Notes   []note.Note
	Figures []figure.Figure
	Fits    []Fit // those to the slots first

	Trace *Trace // as far as it was read, even with an error; or nil
}

// settings are parsed Options. What was not given is zero.
type settings struct {
	ports, wavelengths            int
	slot, rate, load, granularity float64

	replayInputs Inputs // name the trace, and say how to read it
}

// The shares of an analysis that are done, roughly, once the file is read and once its slots are measured.
const readShare, measuredShare = 0.6, 0.8

// Analyse reads a trace and fits to it those of the problems that can be, telling progress the share done.
func Analyse(ctx context.Context, problems []*model.Problem, path string, o Options, progress func(done float64)) (r Report, err error) {
	s, err := o.read()
	if err != nil {
		return r, err
	}
	t, err := s.readTrace(ctx, path, func(done float64) { progress(readShare * done) })
	r.Trace = t
	if err != nil {
		return r, err
	}
	subjects, err := r.measure(ctx, problems, s, progress)
	if err != nil {
		return Report{Trace: t}, err
	}
	progress(measuredShare)
	var verdicts []note.Note
	for _, subject := range subjects {
		o, err := subject.fit(ctx, s.replayInputs, strings.TrimSuffix(t.Name, filepath.Ext(t.Name)))
		if err != nil {
			return Report{Trace: t}, err
		}
		r.Fits, r.Figures = append(r.Fits, o.Fit), append(r.Figures, o.figure)
		verdicts = append(verdicts, note.Info("%s", o.comparison), o.Verdict.Note)
		for _, warning := range o.warnings {
			if !slices.Contains(r.Notes, warning) {
				r.Notes = append(r.Notes, warning)
			}
		}
	}
	r.Notes = warningsFirst(slices.Concat(verdicts, r.Notes, t.AllNotes()))
	progress(1)
	return r, ctx.Err()
}

// subject is a Subject of one problem.
type subject struct {
	Subject
	problem *model.Problem
}

// fit holds the contest on the trace that some inputs name.
func (s subject) fit(ctx context.Context, trace Inputs, name string) (outcome, error) {
	replayed := s.Replayed.With(trace)
	v, err := inputs.Load(ctx, s.problem, replayed.byName(), []string{s.Lines.String()}, model.Modelling)
	if err == nil {
		err = v.Validate()
	}
	if err != nil {
		return outcome{}, err
	}
	c, err := newContest(ctx, s.problem, replayed, v)
	if err != nil {
		return outcome{}, err
	}
	return c.run(ctx, name, s.Statistics)
}

func warningsFirst(notes []note.Note) []note.Note {
	var warnings, others []note.Note
	for _, n := range notes {
		if n.Warning {
			warnings = append(warnings, n)
		} else {
			others = append(others, n)
		}
	}
	return append(warnings, others...)
}

// measure adds the statistics that the settings allow, and returns the designs to fit models to.
func (r *Report) measure(ctx context.Context, problems []*model.Problem, s settings, progress func(done float64)) (subjects []subject, err error) {
	r.Results = packetResults(r.Trace)
	wire := s.wire(r.Trace)
	t := replay.OnWire(r.Trace, wire)
	switch {
	case t.Times == nil || s.slot > 0:
		a, err := analyseSlots(ctx, t, s, func(done float64) { progress(readShare + (measuredShare-readShare)*done) })
		if err != nil {
			return nil, err
		}
		r.Results, r.Notes, r.Figures = append(r.Results, a.results()...), note.Infos(a.remarks()...), a.figures()
		for _, p := range problems {
			if fitter, ok := playerOf(p).(SlotFitter); ok && s.ports > 0 {
				slots := Slots{Ports: s.ports, Wavelengths: s.wavelengths, Slot: s.slot, Burstiness: a.sources[0].Burstiness}
				subjects = append(subjects, subject{fitter.ForSlots(slots), p})
			}
		}
	case t.Bare && t.SizeDoubt != nil && s.rate == 0 && s.ports == 0:
		return nil, inputs.FileFault(fileKey, t.SizeDoubt)
	case t.Bare && s.rate == 0 || s.ports > 0:
		return nil, model.BadInput(slotKey, "is needed to count the timestamps in %s into slots; give it as in slot=1us", t.Name)
	default:
		r.Notes = note.Infos("Give a slot to see how the arrivals vary.")
	}
	r.Notes = append(r.Trace.ClockNotes(wire), r.Notes...)
	var gaps gapFit
	if len(t.Times) > leastGaps {
		gaps = fitGaps(t.Times)
		r.Results = append(r.Results, gaps.results()...)
	}
	if s.rate == 0 {
		if t.Times != nil && s.ports == 0 {
			r.Notes = append(r.Notes, note.Info("Give the bit rate of a wavelength (rate) to fit an FDL buffer."))
		}
		return subjects, nil
	}
	packets := Packets{
		Trace: r.Trace, SCV: gaps.scv, Persistence: gaps.persistence,
		Wavelengths: s.wavelengths, Rate: s.rate, Load: s.load, Granularity: s.granularity,
	}
	for _, p := range problems {
		fitter, ok := playerOf(p).(PacketFitter)
		if !ok {
			continue
		}
		asked, err := fitter.ForPackets(packets)
		if err != nil {
			return nil, err
		}
		load := model.Reading{Key: "load", Label: "Load", Unit: quantity.Number, Value: asked.Load}
		if subjects != nil { // an earlier fit has that key
			load.Key, load.Label = p.Key+"_load", "Load of the "+p.InSentence(p.Title)
		}
		r.Results, subjects = append(r.Results, load), append(subjects, subject{asked, p})
	}
	return subjects, nil
}

// playerOf returns the Evaluator of a problem's Replay, or nil.
func playerOf(p *model.Problem) model.Evaluator {
	if p.Replay == nil {
		return nil
	}
	return p.Replay.Evaluator
}

func (o Options) read() (settings, error) {
	var errs []error
	number := func(q model.Param, text string) float64 {
		if strings.TrimSpace(text) == "" {
			return 0
		}
		x, err := inputs.Number(&q, text)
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
	reading, err := o.reading()
	if err := errors.Join(append(errs, err)...); err != nil {
		return settings{}, err
	}
	return settings{int(ports), max(int(wavelengths), 1), slot, rate, load, granularity, reading}, nil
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
var Params = append([]model.Param{portsParam, wavelengthsParam, slotParam, rateParam, loadParam, granularityParam}, model.TraceFileParams()...)
