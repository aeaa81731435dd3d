package trace

import (
	"context"
	"errors"
	"strings"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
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

// readTrace reads the file, and completes the inputs with which a design reads it alike.
func (s *settings) readTrace(ctx context.Context, path string, progress func(done float64)) (*Trace, error) {
	format := inputs.TraceFormat(s.replayInputs.byName())
	s.replayInputs[model.TraceKey] = path
	t, err := read(ctx, path, format, progress)
	if s.slot == 0 || format.Times != "" || err == nil && t.Times != nil {
		return t, err
	}
	// A slot says that the file holds times, which it did not show by itself.
	format.Slotted, s.replayInputs[model.TraceTimes.Key] = true, meaning.Stamps
	return read(ctx, path, format, nil)
}

func packetsIn(t *Trace) float64 { return float64(len(t.Times)) + floats.Sum(t.Counts) }

// reading checks the options that say how to read the file, and returns those that are given.
func (o Options) reading() (Inputs, error) {
	texts := Inputs{
		model.TraceColumn.Key: o.Column, model.TraceTimes.Key: o.Times, model.TraceTimeUnit.Key: o.TimeUnit, model.SizeColumn.Key: o.SizeColumn,
		model.CaptureInterface.Key: o.Interface, model.CaptureDirection.Key: o.Direction, model.CaptureMTU.Key: o.MTU, model.Sheet.Key: o.Sheet,
	}
	given := Inputs{}
	var errs []error
	for _, q := range model.TraceFileParams() {
		text := strings.TrimSpace(texts[q.Key])
		if text == "" {
			continue
		}
		x, err := inputs.Parse(&q, text)
		errs = append(errs, err)
		if q.Shape == model.Choice {
			text = x.Choice
		}
		if text != "" {
			given[q.Key] = text
		}
	}
	return given, errors.Join(errs...)
}

// wire returns the link on which the statistics of a trace are taken: that of the slots, or else of the FDL buffer.
func (s settings) wire(t *Trace) meaning.Wire {
	switch {
	case s.slot > 0 || s.rate == 0 || t.Times == nil:
		return meaning.Wire{Slot: s.slot}
	case s.load > 0: // the packets then fill that share of the span
		return meaning.Wire{Rate: s.rate, Packet: s.load * float64(s.wavelengths) * t.Span() / float64(len(t.Times))}
	}
	return meaning.Wire{Rate: s.rate, Packet: 8 * t.MeanSize() / s.rate}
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
