package model

import (
	"slices"

	"optidim/dimensioning/internal/files/capture"
	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/quantity"
)

// The keys of a measured trace. A study writes the digest, so that it notices when the file has changed.
var (
	TraceKey    = NewKey("trace")
	TraceDigest = NewKey("trace_digest")
)

// The parameters that, with SizeColumn, settle what a trace's file leaves in doubt.
var (
	TraceColumn = Param{
		Key: NewKey(meaning.ColumnKey), Label: "Column", Shape: Text, Empty: "auto", Settles: true,
		Help: "The name or the place of the column of times or counts, where the file leaves it in doubt.",
	}
	TraceTimes = Param{
		Key: NewKey(meaning.TimesKey), Label: "Column holds", Shape: Choice, Empty: "auto", Settles: true,
		Help: "What that column holds, where the file leaves it in doubt: stamps, gaps between packets, or counts per slot.",
		Choices: []Option{
			{Label: "auto"}, {Key: meaning.Stamps, Label: "timestamps"},
			{Key: meaning.Gaps, Label: "gaps"}, {Key: meaning.Counts, Label: "counts per slot"},
		},
	}
	TraceTimeUnit = Param{
		Key: NewKey(meaning.TimeUnitKey), Label: "Times in", Shape: Choice, Empty: "auto", Settles: true,
		Help: "The unit of bare times. By default it is the one that the column's name ends in, or else seconds.",
		Choices: []Option{
			{Label: "auto"}, {Key: "s", Label: "s"}, {Key: "ms", Label: "ms"},
			{Key: "us", Label: "µs"}, {Key: "ns", Label: "ns"}, {Key: "ps", Label: "ps"},
		},
	}
)

// The parameters that make a capture the traffic of one wire, as a trace or as a file of sizes.
var (
	CaptureInterface = Param{
		Key: NewKey(meaning.InterfaceKey), Label: "Interface", Shape: Text, Empty: "all", Settles: true, Advanced: true,
		Help: "The number or the name of the one interface of a capture whose packets are taken.",
	}
	CaptureDirection = Param{
		Key: NewKey(meaning.DirectionKey), Label: "Direction", Shape: Choice, Empty: "both", Settles: true, Advanced: true,
		Help: "The one direction of a capture that is taken: in or out where it records that, or else the busier or the quieter in bytes.",
		Choices: []Option{
			{Label: "both"}, {Key: capture.In, Label: "in"}, {Key: capture.Out, Label: "out"},
			{Key: capture.Busier, Label: "busier"}, {Key: capture.Quieter, Label: "quieter"},
		},
	}
	CaptureMTU = Param{
		Key: NewKey(meaning.MTUKey), Label: "MTU", Unit: quantity.Bytes, Min: meaning.LeastMTU, Max: 1e6,
		Start: "1500 B", Empty: "not cut", Settles: true, Advanced: true,
		Help: "The largest IP packet on the wire: 1500 B, or 9000 B with jumbo frames. Frames that offload has merged are cut to it.",
	}
)

// TraceFileParams returns the parameters that say how a trace is read.
func TraceFileParams() []Param {
	return []Param{Sheet, TraceColumn, TraceTimes, TraceTimeUnit, SizeColumn, CaptureInterface, CaptureDirection, CaptureMTU}
}

// traceParams returns the parameters that a problem with a Replay gains.
func traceParams() []Param {
	file := Param{
		Key: TraceKey, Label: "Trace", Shape: File, Empty: "none", Choices: []Option{{Key: meaning.Sample, Label: "Built-in sample"}},
		Help: "A capture or a table of measured traffic, to replay in place of a model of it. The sample is a generated one, to try.",
	}
	digest := Param{
		Key: TraceDigest, Label: "Trace digest", Shape: Text, Empty: "any",
		Help: "Identifies the contents of the trace. A study writes it, and a file that differs is refused.",
	}
	params := slices.Concat([]Param{file}, TraceFileParams(), []Param{digest})
	for i := range params {
		params[i].Group, params[i].Duty = "Traffic", true
		if i > 0 {
			params[i].Advanced, params[i].When = true, Values.HasTrace
		}
	}
	return params
}

// HasTrace reports whether the design names a trace.
func (v Values) HasTrace() bool { return v.byKey[TraceKey].Path != "" }

// Trace returns the design's trace. It is nil if there is none, or the design is not loaded.
func (v Values) Trace() *meaning.Trace { return v.byKey[TraceKey].Trace }
