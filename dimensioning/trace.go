package dimensioning

import (
	"cmp"
	"context"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue"
	"optidim/dimensioning/internal/trace"
)

// TraceOptions say how to read a measured trace. Each is as typed, and may be empty.
type TraceOptions struct {
	// Ports and Wavelengths describe the router at one of whose outputs the
	// trace was taken. Without Ports no router is fitted; Wavelengths is 1 if empty.
	Ports, Wavelengths string

	// Slot is the length of the slots that packets are counted into. It is left
	// out for a file of the arrivals in each slot.
	Slot string

	// Column is the name of the column to read, or its place among the columns
	// of numbers, from 1. It is needed only where the file leaves it in doubt.
	Column string

	// TimeUnit is the unit of bare timestamps: s, ms, us, ns or ps. If it is empty
	// it is the one that the column's name ends in, or else seconds.
	TimeUnit string

	// Times says what the column holds where the file leaves it in doubt: stamps,
	// gaps between packets, or counts per slot.
	Times string

	// SizeColumn names the column of the packets' sizes as Column does, or is "none".
	SizeColumn string

	// Rate is the bit rate of a wavelength, with which an FDL buffer of that Granularity
	// is fitted. A Load stretches the trace for it.
	Rate, Load, Granularity string

	// Interface and Direction choose one link of a capture; see [FileReading.Offer].
	Interface, Direction string

	// MTU is the size to which frames that were merged by offload are cut.
	MTU string

	// Sheet is the name or the place of the sheet to read, where several in a workbook hold numbers.
	Sheet string
}

// TraceFit is a design fitted to a trace, beside the one that replays the trace through the same hardware.
type TraceFit struct {
	Fitted   *Design // nil if no model covers the trace; the report's notes then say why
	Replayed Design

	// Refuted says that there is no fit because every model that could be checked loses less than the trace.
	Refuted bool
}

// TraceReport is what a measured trace shows.
type TraceReport struct {
	// Results have the key packets for a list of packets, and mean_size and throughput
	// if it has sizes. With slots they have slots, mean, variance and hurst, and with
	// ports also load and burstiness. Packets give scv and persistence, and with a rate
	// load, which is called fdl_load beside a router's.
	Results []Reading
	Notes   []string

	// Warnings are those of the Notes that must be seen, which come first. Their edits set the keys of TraceParams.
	Warnings []Warning

	// Figures are the marginal distribution, the autocorrelation and the
	// variance plot, each over that of the fitted on-off sources, if there are
	// slots. For each fit there follows its loss against depth, beside the trace's.
	Figures []figure.Figure

	// File shows how the file was read. It has the columns that were found even after a refusal.
	File FileReading

	// Fits has one for the router, given ports, and then one for the FDL buffer, given a rate.
	Fits []TraceFit

	// Design is the first that was fitted, or nil.
	Design *Design
}

// AnalyseTrace reads a trace of one output's traffic from a capture, a text file or
// a workbook, estimates its statistics and fits models to it. Progress,
// if not nil, is told the share done now and then. See [Faults] for bad input;
// a fault in the file has the key "file".
func AnalyseTrace(ctx context.Context, path string, o TraceOptions, progress func(done float64)) (TraceReport, error) {
	if progress == nil {
		progress = func(float64) {}
	}
	r, err := trace.Analyse(ctx, catalogue.Problems, path, trace.Options(o), progress)
	report := TraceReport{Results: r.Results, Notes: printed(r.Notes), Warnings: warningsOf(r.Notes), Figures: r.Figures}
	if r.Trace != nil {
		report.File = readingOf(r.Trace.Account)
		report.File.Figure, report.File.ofTrace = r.Trace.Figure(), true
	}
	for _, f := range r.Fits {
		fit := TraceFit{Replayed: designOf(f.Model, f.Replayed), Refuted: f.Refuted}
		if f.Fitted.Inputs != nil {
			fit.Fitted = new(designOf(f.Model, f.Fitted).withVerdict(f.Verdict))
		}
		report.Fits, report.Design = append(report.Fits, fit), cmp.Or(report.Design, fit.Fitted)
	}
	return report, err
}

// TraceParams describes the fields of TraceOptions, for a form.
func TraceParams() []*Param { return describeParams(trace.Params) }

// NewTraceOptions takes the options from texts by the keys of TraceParams.
func NewTraceOptions(texts map[string]string) TraceOptions {
	return TraceOptions{
		Ports: texts["ports"], Wavelengths: texts["wavelengths"], Slot: texts["slot"],
		Column: texts["column"], TimeUnit: texts["time_unit"], Times: texts["times"], SizeColumn: texts["size_column"],
		Rate: texts["rate"], Load: texts["load"], Granularity: texts["granularity"],
		Interface: texts["interface"], Direction: texts["direction"], MTU: texts["mtu"], Sheet: texts["sheet"],
	}
}
