package model

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"optidim/dimensioning/internal/meaning"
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
			{Label: "auto"}, {Key: meaning.Stamps, Label: "timestamps"}, {Key: meaning.Gaps, Label: "gaps"}, {Key: meaning.Counts, Label: "counts per slot"},
		},
	}
	TraceTimeUnit = Param{
		Key: NewKey(meaning.TimeUnitKey), Label: "Times in", Shape: Choice, Empty: "auto", Settles: true,
		Help: "The unit of bare times. By default it is the one that the column's name ends in, or else seconds.",
		Choices: []Option{
			{Label: "auto"}, {Key: "s", Label: "s"}, {Key: "ms", Label: "ms"}, {Key: "us", Label: "µs"}, {Key: "ns", Label: "ns"}, {Key: "ps", Label: "ps"},
		},
	}
)

// traceParams returns the parameters that a problem with a Replay gains.
func traceParams() []Param {
	params := []Param{
		{
			Key: TraceKey, Label: "Trace", Shape: File, Empty: "none", Choices: []Option{{Key: meaning.Sample, Label: "Built-in sample"}},
			Help: "A capture or a table of measured traffic, to replay in place of a model of it. The sample is a generated one, to try.",
		},
		TraceColumn, TraceTimes, TraceTimeUnit, SizeColumn,
		{
			Key: TraceDigest, Label: "Trace digest", Shape: Text, Empty: "any",
			Help: "Identifies the contents of the trace. A study writes it, and a file that differs is refused.",
		},
	}
	for i := range params {
		if params[i].Group = "Traffic"; i > 0 {
			params[i].Advanced, params[i].When = true, Values.Replays
		}
	}
	return params
}

// parseTrace finds the file that text names. It does not read it, so that laying out a form is quick.
func parseTrace(text string, inputs map[string]string) (Value, error) {
	if text == "" {
		return Value{}, nil
	}
	// A choice that is refused is so under its own key.
	times, _ := TraceTimes.Parse(inputs[meaning.TimesKey])
	unit, _ := TraceTimeUnit.Parse(inputs[meaning.TimeUnitKey])
	r, err := meaning.FindRecording(text, meaning.TraceFormat{
		Column: strings.TrimSpace(inputs[meaning.ColumnKey]), SizeColumn: strings.TrimSpace(inputs[meaning.SizeColumnKey]),
		Times: times.Choice, TimeUnit: meaning.SecondsIn(unit.Choice),
	})
	return Value{Text: text, Recording: r}, FileFault(TraceKey, err)
}

// Trace returns the design's trace. It is nil if there is none, and may be until [Values.ReadTrace] or Validate has passed.
func (v Values) Trace() *meaning.Trace { return v.byKey[TraceKey].Recording.Peek() }

// ReadTrace reads the design's trace, if it has one that has not been read.
func (v Values) ReadTrace(ctx context.Context) error {
	r := v.byKey[TraceKey].Recording
	if r == nil {
		return nil
	}
	if saved := v.byKey[TraceDigest].Text; saved != "" && saved != cmp.Or(r.Digest(), saved) {
		return BadInput(TraceKey, "%s has changed since the study was saved; to use it as it is, choose it again or delete %s from the study", r.Name, TraceDigest)
	}
	_, err := r.Read(ctx, nil)
	if errors.Is(err, ctx.Err()) {
		return err
	}
	return FileFault(TraceKey, err)
}
