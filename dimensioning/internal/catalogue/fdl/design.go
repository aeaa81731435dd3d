package fdl

import (
	"context"
	"errors"
	"math"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/granularity"
	"optidim/dimensioning/internal/catalogue/internal/lengths"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/models/fdl"
)

// design is a design as the model takes it.
type design struct {
	fdl.Buffer
	method fdl.Method

	// ideal is a granularity of 0: any delay up to the longest is on offer. The
	// buffer then has one line of that delay, and the method is Unquantized.
	ideal bool

	// outputs counts the like outputs whose hardware is counted: the ports of the switch, or else 1.
	outputs int
}

// methods is in the order of the choices.
var methods = []fdl.Method{fdl.Exact, fdl.Heuristic, fdl.Callegati, fdl.Unquantized}

// read builds the design. A key that is being solved for gets a harmless value.
func read(v model.Values) (design, error) {
	d, err := readBuffer(v)
	if err == nil {
		d.Lengths, err = lengths.Read(v)
	}
	if err == nil {
		d.Arrivals, err = bursty.Read(v)
	}
	return d, err
}

// readBuffer is read without the arrivals, and the lengths, which take time to prepare.
func readBuffer(v model.Values) (design, error) {
	d := design{method: methods[max(v.Chosen(methodKey), 0)], Buffer: fdl.Buffer{
		Load: traffic.As(v, loadKey), Packet: packets.Seconds(v), Slot: v.Number(slotKey),
		Lines: v.Count(linesKey), Granularity: v.Number(granularityKey), Delays: v.List(delaysKey),
		Wavelengths: max(v.Count(wavelengthsKey), 1),
	}}
	d.outputs = max(v.Count(portsKey), 1)
	if math.IsNaN(d.Load) {
		d.Load = fdl.MinLoad
	}
	if math.IsNaN(d.Granularity) {
		d.Granularity = d.anyGranularity()
	}
	tau := v.Number(maxDelayKey)
	switch {
	case len(d.Delays) > 0:
	case d.Granularity == 0 && !v.Applies(maxDelayKey):
		return d, model.BadInput(granularityKey, "must be above 0; for the unquantized limit, size the buffer by its longest delay (max_delay)")
	case d.Granularity == 0 && tau == 0:
		d.Granularity, d.method, d.ideal = d.anyGranularity(), fdl.Unquantized, true
	case d.Granularity == 0:
		d.Lines, d.Granularity, d.method, d.ideal = 1, tau, fdl.Unquantized, true
	case v.Applies(maxDelayKey):
		lines := math.Floor(tau / d.Granularity * (1 + 1e-9))
		if lines > fdl.MaxLines {
			return d, model.PastLimit(maxDelayKey, "takes %s lines of this granularity, and the limit is %d; use a coarser granularity, or 0 for the unquantized limit", words.Number(lines), fdl.MaxLines)
		}
		d.Lines = int(lines)
	}
	return d, nil
}

func (d design) anyGranularity() float64 {
	if d.Slot > 0 {
		return d.Slot
	}
	return d.Packet
}

func longestDelay(v model.Values) (float64, error) {
	d, err := readBuffer(v)
	return d.MaxDelay(), err
}

func (formula) Check(v model.Values) error {
	d, err := read(v)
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
	several := v.Number(wavelengthsKey) != 1
	quantised := d.method == fdl.Heuristic || d.method == fdl.Callegati
	switch {
	case d.ideal && !d.Lengths.IsExponential():
		return model.BadInput(granularityKey, "may be 0 only with exponential lengths; use a fine granularity instead")
	case v.Has(assemblersKey) && !lengths.AreBursts(v):
		return model.BadInput(arrivalsKey, "assemblers need a design: set lengths to bursts and give the assembler")
	case bursty.Given(v) && v.Has(assemblersKey):
		return model.BadInput(arrivalsKey, "assemblers bring arrivals of their own; set the burstiness (scv) to 1")
	case bursty.Given(v) && d.ideal:
		return model.BadInput(granularityKey, "may be 0 only with Poisson arrivals; use a fine granularity instead")
	case bursty.Given(v) && d.method != fdl.Exact:
		return model.NotModelled(methodKey, "%s assumes Poisson arrivals; leave the method out for bursty ones, or set the burstiness (scv) to 1", v.Get(methodKey).Choice)
	case quantised && several:
		return model.NotModelled(methodKey, "%s covers one wavelength only; leave the method out to approximate several", v.Get(methodKey).Choice)
	case quantised && !even:
		return model.NotModelled(methodKey, "%s needs equidistant lines; use exact for uneven delays", v.Get(methodKey).Choice)
	case several && bursty.Given(v) && !d.isPool(v):
		return model.NoFormula(wavelengthsKey, "no formula covers bursty arrivals on several wavelengths")
	case several && d.Slot > 0:
		return model.NoFormula(wavelengthsKey, "no formula covers several wavelengths in slotted time")
	case several && !even && d.method != fdl.Unquantized:
		return model.NoFormula(wavelengthsKey, "no formula covers several wavelengths with uneven delays")
	}
	return nil
}

// isPool reports whether the design is one shared pool of wavelengths: it has no lines, and exponential lengths.
func (d design) isPool(v model.Values) bool {
	return d.MaxDelay() == 0 && !math.IsNaN(v.Number(linesKey)) && d.Lengths.IsExponential()
}

// StandIn moves a design to Poisson arrivals, continuous time and equidistant lines, which the formulas cover.
func (formula) StandIn(v model.Values) (model.Values, model.Evaluator) {
	if delays := v.List(delaysKey); delays != nil {
		longest, even := v.Number(delaysKey), make([]float64, len(delays))
		for i := range even {
			even[i] = longest * float64(i+1) / float64(len(even))
		}
		v = v.WithValue(delaysKey, model.Value{Number: longest, List: even})
	}
	return bursty.Poisson(v).Without(slotKey), formula{}
}

// refusal restates an error of the model in the keys that the user gave.
func (d design) refusal(v model.Values, err error) error {
	e, ok := errors.AsType[*fdl.Error](err)
	switch {
	case !ok:
		return err
	case e.Field == fdl.FieldMethod: // It has no value past some load or granularity.
		return model.PastLimit(methodKey, "%s", e.Reason)
	case e.Field == fdl.FieldLoad && !v.Applies(loadKey):
		return model.BadInput(v.TrafficKey(), "the load per wavelength %s", e.Reason)
	case e.Field == fdl.FieldPacket:
		return model.BadInput(packets.Key(v), "%s", e.Reason)
	case v.Applies(maxDelayKey) && (e.Field == fdl.FieldLines || e.Field == fdl.FieldGranularity && d.ideal):
		return model.BadInput(maxDelayKey, "%s", e.Reason)
	case v.Applies(delaysKey) && e.Field == fdl.FieldLines:
		return model.BadInput(delaysKey, "%s", e.Reason)
	}
	return model.BadInput(model.NewKey(string(e.Field)), "%s", e.Reason)
}

// tunable returns the design for the searches over its lines and their granularity.
func (d design) tunable() granularity.Buffer {
	evaluate := func(ctx context.Context, b fdl.Buffer) (fdl.Result, error) {
		r, err := b.Evaluate(ctx, d.method)
		if _, undefined := errors.AsType[*fdl.Error](err); undefined {
			return fdl.Result{LogLoss: math.Inf(1)}, nil
		}
		return r, err
	}
	return granularity.Buffer{Buffer: d.Buffer, MaxLines: fdl.MaxLines, MaxRatio: fdl.MaxRatio, Evaluate: evaluate}
}
