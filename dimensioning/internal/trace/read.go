package trace

import (
	"context"
	"errors"
	"maps"
	"strings"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Trace is measured traffic as it was read: the Times and Sizes of packets, or the Counts of slots.
type Trace = meaning.Trace

// Format holds the values of the keys that settle what a trace's file leaves in doubt.
type Format = meaning.TraceFormat

// read returns the trace in a file, which a design or an earlier analysis may have read already.
func read(ctx context.Context, path string, format Format, progress func(done float64)) (*Trace, error) {
	t, err := inputs.ReadTrace(ctx, path, format, progress)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return t, inputs.FileFault(fileKey, err)
}

// readTrace reads the file, and notes the inputs with which a design reads it alike.
func (s *settings) readTrace(ctx context.Context, path string, o Options, progress func(done float64)) (*Trace, error) {
	s.replayInputs = Inputs{
		model.TraceKey: path, model.TraceColumn.Key: s.format.Column, model.SizeColumn.Key: s.format.SizeColumn,
		model.TraceTimes.Key: s.format.Times, model.TraceTimeUnit.Key: strings.ToLower(strings.TrimSpace(o.TimeUnit)),
	}
	maps.DeleteFunc(s.replayInputs, func(_ model.Key, text string) bool { return text == "" })
	t, err := read(ctx, path, s.format, progress)
	if s.slot == 0 || s.format.Times != "" || err == nil && t.Times != nil {
		return t, err
	}
	// A slot says that the file holds times, which it did not show by itself.
	slotted := s.format
	slotted.Slotted, s.replayInputs[model.TraceTimes.Key] = true, meaning.Stamps
	return read(ctx, path, slotted, nil)
}

func packetsIn(t *Trace) float64 { return float64(len(t.Times)) + floats.Sum(t.Counts) }

// format reads the options that say how to read the file.
func (o Options) format() (Format, error) {
	times, err := inputs.Parse(&model.TraceTimes, o.Times)
	unit := strings.ToLower(strings.TrimSpace(o.TimeUnit))
	if unit != "" && meaning.SecondsIn(unit) == 0 {
		err = errors.Join(err, model.BadInput(model.TraceTimeUnit.Key, "%s", words.Misspelt(unit, []string{"s", "ms", "us", "ns", "ps"})))
	}
	return Format{
		Column: strings.TrimSpace(o.Column), SizeColumn: strings.TrimSpace(o.SizeColumn),
		Times: times.Choice, TimeUnit: meaning.SecondsIn(unit),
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
