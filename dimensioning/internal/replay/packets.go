// Package replay plays a measured trace through a buffer or an assembler, and searches
// among results that, unlike a model's, need not be monotone.
package replay

import (
	"context"
	"fmt"
	"math/rand/v2"

	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/memo"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

// Packets is the traffic of a replay. Packet i comes at Times[i]·Stretch, and has the length Sizes[i]·Scale.
type Packets struct {
	Times          []float64
	Sizes          []float32
	Stretch, Scale float64
}

// span is the time from the first packet to the last.
func (p Packets) span() float64 { return p.Times[len(p.Times)-1] * p.Stretch }

// tie is the difference under which two times count as equal: some roundings of the
// latest. Without it a packet that just follows another could take a delay line.
func (p Packets) tie() float64 { return 2e-15 * p.span() }

// NeedsPackets refuses a trace of counts, and one whose sizes are in doubt.
func NeedsPackets(t *meaning.Trace) error {
	switch {
	case t.Times == nil:
		return model.BadInput(model.TraceKey, "%s was read as the arrivals in each slot, and this model needs the time of each packet; "+
			"if it holds those, give times=stamps or times=gaps", t.Name)
	case t.SizeDoubt != nil:
		return inputs.FileFault(model.TraceKey, t.SizeDoubt)
	}
	return nil
}

// LacksSizes reports whether the design's trace has been read, and has no sizes.
func LacksSizes(v model.Values) bool { return v.Trace() != nil && v.Trace().Sizes == nil }

// Erlangs returns the traffic of a trace as measured, if its packets last so long on average.
func Erlangs(t *meaning.Trace, duration float64) float64 {
	return float64(len(t.Times)) * duration / t.Span()
}

// PacketsOf returns the packets of a trace, scaled to a mean length. If it has no sizes they are drawn in this shape.
func PacketsOf(t *meaning.Trace, shape fdl.Lengths, mean float64) Packets {
	if t.Sizes == nil {
		return Packets{Times: t.Times, Sizes: drawSizes(shape, len(t.Times)), Stretch: 1, Scale: mean}
	}
	return Packets{Times: t.Times, Sizes: t.Sizes, Stretch: 1, Scale: mean / t.MeanSize()}
}

type timedKey struct {
	trace  *meaning.Trace
	timing meaning.Timing
}

// timed keeps the last traces whose times a wire has changed, since every point of a search or a chart asks again.
var timed = memo.Cache[timedKey, *meaning.Trace]{Capacity: 3}

// OnWire returns a trace with the times that its packets have on a wire: spread over the
// ticks of a clock that is too coarse for it, and with the pieces of a merged frame back to back.
func OnWire(t *meaning.Trace, w meaning.Wire) *meaning.Trace {
	timing := t.TimingOn(w)
	if timing == (meaning.Timing{}) {
		return t
	}
	played, _ := timed.Get(context.Background(), timedKey{t, timing}, func() (*meaning.Trace, error) { return t.With(timing), nil })
	return played
}

// drawn keeps the last sizes that were drawn, since every point of a search or a chart asks again.
var drawn = memo.Cache[string, []float32]{Capacity: 1}

// drawSizes shuffles evenly spaced quantiles, always alike, so that even a short trace has the shape and a mean of 1.
func drawSizes(shape fdl.Lengths, n int) []float32 {
	sizes, _ := drawn.Get(context.Background(), fmt.Sprint(shape, n), func() ([]float32, error) {
		sizes := make([]float32, 0, n)
		for size := range shape.Quantiles(n) {
			sizes = append(sizes, float32(size))
		}
		rand.New(rand.NewPCG(1, 2)).Shuffle(n, func(i, j int) { sizes[i], sizes[j] = sizes[j], sizes[i] })
		return sizes, nil
	})
	return sizes
}

// Notes says how a replay departs from its trace. The mean size is in bytes, and shape names the sizes that would be drawn.
func (p Packets) Notes(t *meaning.Trace, meanSize float64, shape string) (notes []note.Note) {
	size := quantity.Format(meanSize, quantity.Bytes)
	switch {
	case t.Sizes == nil:
		notes = append(notes, note.Info("The trace has no sizes, so they are drawn (%s) with a mean of %s, always alike.", shape, size))
	case size != quantity.Format(t.MeanSize(), quantity.Bytes):
		notes = append(notes, note.Info("The trace's sizes are scaled to a mean of %s.", size))
	}
	if speed := words.Number(1 / p.Stretch); speed != "1" {
		notes = append(notes, note.Info("To bring this traffic, the trace is played at %s times its own speed.", speed))
	}
	return notes
}
