package router

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/replay"
	"optidim/dimensioning/internal/trace"
	"optidim/dimensioning/internal/words"
	"optidim/models/router"
)

// withTrace declares the replay. All packets last a slot, so more lines
// or wavelengths never lose more, and bisection finds the least.
var withTrace = &model.Replay{
	Keys: []model.Key{portsKey, wavelengthsKey, offered.Rate, offered.PacketSize, slotKey, linesKey, optics.Attenuation},
	Amend: func(param func(model.Key) *model.Param) {
		offered.SizeFromTrace(param(offered.PacketSize), func(model.Values) float64 { return offered.InternetMix })
		param(wavelengthsKey).Span = nil
	},
	Evaluator: player{},
	Unknowns:  []model.Unknown{{Keys: []model.Key{linesKey}, Spends: true}, {Keys: []model.Key{wavelengthsKey}}},
	Tradeoffs: []model.Tradeoff{{X: linesKey, Y: wavelengthsKey}},
}

// player plays a trace through one output.
type player struct{}

var _ interface {
	model.Describer
	trace.SlotFitter
} = player{}

// mostSlots keeps the number of a slot, and the slack that places a packet in it, well within a float.
const mostSlots = 1e13

func (player) Check(v model.Values) error {
	t, slot := v.Trace(), slotted.Packets.Seconds(v)
	switch {
	case t.Times != nil && slot == 0:
		return model.BadInput(slotKey, "is needed to count the timestamps in %s into slots; give it as in slot=1us, or give a bit rate", t.Name)
	case t.Times != nil && t.Span()/slot > mostSlots:
		return model.BadInput(slotted.Packets.Key(v), "cuts the %s of the trace into more than %s slots; use a longer slot, or check the time unit", words.Time(t.Span()), words.Number(mostSlots))
	case t.Times != nil:
		return nil
	}
	switch mean := stat.Mean(t.Counts, nil); {
	case mean == 0:
		return model.BadInput(model.TraceKey, "%s holds no packets", t.Name)
	case slot > 0 && v.Get(model.TraceTimes.Key).Choice == "" && mean > max(v.Number(portsKey), float64(len(t.Counts))/4):
		return model.BadInput(model.TraceTimes.Key, "is needed, since the numbers in %s are large for counts and out of order for timestamps; give times=counts or times=stamps", t.Name)
	}
	return nil
}

func (player) Evaluate(ctx context.Context, v model.Values, want model.Wanted) (model.Evaluation, error) {
	t, slot, lines := inSlots(v), slotted.Packets.Seconds(v), v.Count(linesKey)
	tally, _, err := replay.Output{Wavelengths: v.Number(wavelengthsKey), Lines: float64(lines)}.Play(ctx, t, slot)
	// The hardware is that of a router whose every output is built for the trace.
	m := design{Switch: readSwitch(v), values: v, kindOf: make([]int, v.Count(portsKey))}
	e := replay.Evaluation(tally.Offered, "packets", m.hardware([]router.Result{{Lines: lines}}))
	perSlot := tally.Offered / slotsOf(v)
	e.Results[lossKey], e.Results[meanDelaySlotsKey], e.Results[outputLoadKey] = tally.Loss(), tally.MeanDelay(), perSlot/v.Number(wavelengthsKey)
	if slot > 0 {
		e.Results[meanDelayKey] = tally.MeanDelay() * slot
	}
	if v.Has(offered.Rate) {
		e.Results[offered.Carried] = perSlot * (1 - tally.Loss()) * v.Number(offered.Rate)
	}
	if want == nil {
		e.Notes = v.Trace().ClockNotes(meaning.Wire{Slot: slot})
	}
	if want == nil && t.Sizes != nil {
		e.Notes = append(e.Notes, note.Info("Each packet takes one slot, whatever its size in the trace."))
	}
	return e, err
}

// inSlots returns the design's trace with the times that its packets have in slots.
func inSlots(v model.Values) *meaning.Trace {
	return replay.OnWire(v.Trace(), meaning.Wire{Slot: slotted.Packets.Seconds(v)})
}

// slotsOf returns how many slots the design's trace lasts.
func slotsOf(v model.Values) float64 {
	t := inSlots(v)
	if t.Times == nil {
		return float64(len(t.Counts))
	}
	return t.Slots(slotted.Packets.Seconds(v)).Of(t.Span()) + 1
}

// Describe says what the trace brings, and from what size it loses nothing.
func (player) Describe(ctx context.Context, _ model.Job, o *model.Outcome) error {
	e := o.Evaluation
	_, lossless, err := replay.Output{Wavelengths: o.At.Number(wavelengthsKey), Lines: math.Inf(1)}.Play(ctx, inSlots(o.At), slotted.Packets.Seconds(o.At))
	o.Details = append(o.Details, fmt.Sprintf("At a load of %s, %s; %s.",
		words.Number(e.Results[outputLoadKey]), replay.Loses(e.Results[lossKey], e.Counted), replay.LosesNothingFrom(lossless)))
	if e.Results[outputLoadKey] > 1 {
		o.Details = append(o.Details, "The output is overloaded, so a longer trace would need more lines.")
	}
	return err
}
