package trace

import (
	"context"
	"errors"
	"strings"

	"optidim/dimensioning/internal/meaning"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Trace is measured traffic as it was read: the Times and Sizes of packets, or the Counts of slots.
type Trace = meaning.Trace

// Format holds the values of the keys that settle what a trace's file leaves in doubt.
type Format = meaning.TraceFormat

// Read reads any accepted trace: a capture, an export or a table, gzipped or not.
// A fault in the file is refused under fileKey, and a doubt under the key that
// settles it. Progress may be nil. A packet takes 12 bytes once read.
func Read(ctx context.Context, fileKey model.Key, path string, format Format, progress func(done float64)) (*Trace, error) {
	t, err := meaning.ReadTrace(ctx, path, format, progress)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return t, model.FileFault(fileKey, err)
}

var (
	columnKey   = model.NewKey(meaning.ColumnKey)
	timesKey    = model.NewKey(meaning.TimesKey)
	timeUnitKey = model.NewKey(meaning.TimeUnitKey)
)

// The parameters of a Format, besides [model.SizeColumn], for an entry of the catalogue to list. Each may be left out.
var (
	ColumnParam = model.Param{
		Key: columnKey, Label: "Column", Shape: model.Text, Empty: "auto", Settles: true,
		Help: "The name or the place of the column of times or counts, where the file leaves it in doubt.",
	}
	TimesParam = model.Param{
		Key: timesKey, Label: "Column holds", Shape: model.Choice, Empty: "auto", Settles: true,
		Help: "What that column holds, where the file leaves it in doubt: stamps, gaps between packets, or counts per slot.",
		Choices: []model.Option{
			{Label: "auto"}, {Key: meaning.Stamps, Label: "timestamps"}, {Key: meaning.Gaps, Label: "gaps"}, {Key: meaning.Counts, Label: "counts per slot"},
		},
	}
	TimeUnitParam = model.Param{
		Key: timeUnitKey, Label: "Times in", Shape: model.Choice, Empty: "auto", Settles: true,
		Help: "The unit of bare times. By default it is the one that the column's name ends in, or else seconds.",
		Choices: []model.Option{
			{Label: "auto"}, {Key: "s", Label: "s"}, {Key: "ms", Label: "ms"}, {Key: "us", Label: "µs"}, {Key: "ns", Label: "ns"}, {Key: "ps", Label: "ps"},
		},
	}
)

// FormatOf returns the Format of a design whose problem lists the four parameters.
func FormatOf(v model.Values) Format {
	return Format{
		Column: v.Get(columnKey).Text, SizeColumn: v.Get(model.SizeColumn.Key).Text,
		Times: v.Get(timesKey).Choice, TimeUnit: meaning.SecondsIn(v.Get(timeUnitKey).Choice),
	}
}

// format reads the options that say how to read the file.
func (o Options) format() (Format, error) {
	times, err := TimesParam.Parse(o.Times)
	unit := strings.ToLower(strings.TrimSpace(o.TimeUnit))
	if unit != "" && meaning.SecondsIn(unit) == 0 {
		err = errors.Join(err, model.BadInput(timeUnitKey, "%s", words.Misspelt(unit, []string{"s", "ms", "us", "ns", "ps"})))
	}
	return Format{
		Column: strings.TrimSpace(o.Column), SizeColumn: strings.TrimSpace(o.SizeColumn),
		Times: times.Choice, TimeUnit: meaning.SecondsIn(unit), Slotted: strings.TrimSpace(o.Slot) != "",
	}, err
}

// packetResults are what a list of packets shows without being counted into slots.
func packetResults(t *Trace) (results []model.Reading) {
	if t.Times != nil {
		results = append(results, model.Reading{Key: "packets", Label: "Packets", Unit: quantity.Count, Value: float64(len(t.Times))})
	}
	if t.Sizes != nil {
		results = append(results,
			model.Reading{Key: "mean_size", Label: "Mean size", Unit: quantity.Bytes, Value: t.MeanSize()},
			model.Reading{Key: "throughput", Label: "Throughput", Unit: quantity.BitRate, Value: t.Throughput()})
	}
	return results
}
