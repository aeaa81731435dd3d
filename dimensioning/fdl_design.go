package dimensioning

import (
	"context"
	"errors"
	"math"

	"optidim/models/fdl"
)

// fdlDesign is a design as the model takes it.
type fdlDesign struct {
	fdl.Buffer
	method fdl.Method

	// ideal is a granularity of 0: any delay up to the longest is on offer. The
	// buffer then has one line of that delay, and the method is Unquantized.
	ideal bool
}

var fdlMethods = map[string]fdl.Method{
	"exact": fdl.Exact, "heuristic": fdl.Heuristic, "callegati": fdl.Callegati, "unquantized": fdl.Unquantized,
}

// fdlRead builds the design. A key that is being solved for gets a harmless value.
func fdlRead(v values) (fdlDesign, error) {
	d, err := fdlReadBuffer(v)
	if err == nil {
		d.Lengths, err = fdlLengths(v)
	}
	return d, err
}

// fdlReadBuffer is fdlRead without the lengths, which take time to prepare.
func fdlReadBuffer(v values) (fdlDesign, error) {
	d := fdlDesign{method: fdlMethods[v.choice("method")], Buffer: fdl.Buffer{
		Load: v.number("load"), Packet: v.number("packet"), Slot: v.number("slot"),
		Lines: v.count("lines"), Granularity: v.number("granularity"), Delays: v.list("delays"),
		Wavelengths: max(v.count("wavelengths"), 1),
	}}
	if v.applies("erlangs") {
		d.Load = v.number("erlangs") / float64(d.Wavelengths)
	}
	if math.IsNaN(d.Load) {
		d.Load = fdl.MinLoad
	}
	if math.IsNaN(d.Granularity) {
		d.Granularity = d.anyGranularity()
	}
	tau := v.number("max_delay")
	switch {
	case len(d.Delays) > 0:
	case d.Granularity == 0 && !v.applies("max_delay"):
		return d, badInput("granularity", "must be above 0; for the unquantized limit, size the buffer by its longest delay (max_delay)")
	case d.Granularity == 0 && tau == 0:
		d.Granularity, d.method, d.ideal = d.anyGranularity(), fdl.Unquantized, true
	case d.Granularity == 0:
		d.Lines, d.Granularity, d.method, d.ideal = 1, tau, fdl.Unquantized, true
	case v.applies("max_delay"):
		lines := math.Floor(tau / d.Granularity * (1 + 1e-9))
		if lines > fdl.MaxLines {
			return d, pastLimit("max_delay", "takes %s lines of this granularity, and the limit is %d; use a coarser granularity, or 0 for the unquantized limit", formatNumber(lines), fdl.MaxLines)
		}
		d.Lines = int(lines)
	}
	return d, nil
}

func (d fdlDesign) anyGranularity() float64 {
	if d.Slot > 0 {
		return d.Slot
	}
	return d.Packet
}

func fdlLengths(v values) (fdl.Lengths, error) {
	switch v.choice("lengths") {
	case "exponential":
		return fdl.Exponential(), nil
	case "fixed":
		return fdl.Fixed(), nil
	case "trimodal":
		return fdl.Trimodal(), nil
	case "bursts":
		return fdlBurstLengths(v)
	}
	rows := v.rows("lengths")
	sizes, weights := make([]float64, len(rows)), make([]float64, len(rows))
	for i, row := range rows {
		sizes[i], weights[i] = row[0], row[1]
	}
	lengths, err := fdl.NewLengths(sizes, weights)
	if err != nil {
		return lengths, badInput("lengths", "%v", err)
	}
	return lengths, nil
}

func fdlCheck(v values) error {
	d, err := fdlRead(v)
	if err != nil {
		return err
	}
	if err := d.Validate(); err != nil {
		return d.refusal(v, err)
	}
	even := true
	if len(d.Delays) > 0 {
		_, even = d.Equidistant()
	}
	several := v.number("wavelengths") != 1
	quantised := d.method == fdl.Heuristic || d.method == fdl.Callegati
	switch {
	case d.ideal && !d.Lengths.IsExponential():
		return badInput("granularity", "may be 0 only with exponential lengths; use a fine granularity instead")
	case v.has("assemblers") && v.choice("lengths") != "bursts":
		return badInput("arrivals", "assemblers need a design: set lengths to bursts and give the assembler")
	case several && d.Slot > 0:
		return notModelled("wavelengths", "no formula covers several wavelengths in slotted time; simulate the design, or leave the slot out")
	case several && !even && d.method != fdl.Unquantized:
		return notModelled("wavelengths", "no formula covers several wavelengths with uneven delays; simulate the design, or use equidistant lines")
	case quantised && several:
		return notModelled("method", "%s covers one wavelength only; use exact, which approximates several", v.choice("method"))
	case quantised && !even:
		return notModelled("method", "%s needs equidistant lines; use exact for uneven delays", v.choice("method"))
	}
	return nil
}

// refusal restates an error of the model in the keys that the user gave.
func (d fdlDesign) refusal(v values, err error) error {
	e, ok := errors.AsType[*fdl.Error](err)
	switch {
	case !ok:
		return err
	case e.Field == fdl.FieldMethod: // It has no value past some load or granularity.
		return pastLimit("method", "%s", e.Reason)
	case e.Field == fdl.FieldLoad && v.applies("erlangs"):
		return badInput("erlangs", "the load per wavelength %s", e.Reason)
	case v.applies("max_delay") && (e.Field == fdl.FieldLines || e.Field == fdl.FieldGranularity && d.ideal):
		return badInput("max_delay", "%s", e.Reason)
	case v.applies("delays") && e.Field == fdl.FieldLines:
		return badInput("delays", "%s", e.Reason)
	}
	return badInput(string(e.Field), "%s", e.Reason)
}

// logLoss is the objective of the searches. It is infinite where the method has no value.
func (d fdlDesign) logLoss(ctx context.Context) (float64, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	r, err := d.Evaluate(ctx, d.method)
	if _, undefined := errors.AsType[*fdl.Error](err); undefined {
		return math.Inf(1), nil
	}
	return r.LogLoss, err
}
