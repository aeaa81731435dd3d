package fdl

import (
	"context"
	"math"
	"slices"
)

// Method is a way to compute the loss.
type Method int

// The methods.
const (
	// Exact solves the Markov chain of the delays given to accepted packets.
	Exact Method = iota
	// Heuristic is Barrer's formula, (7) or (9), at the equivalent load.
	Heuristic
	// Callegati is Barrer's formula at the load ρ/(1 − ρμD/2), equation (6).
	Callegati
	// Unquantized is Barrer's formula at the load itself: any delay up to τ is on
	// offer. With exponential lengths it is the exact limit of fine granularity.
	Unquantized
)

// Result is the performance of a buffer.
type Result struct {
	// Loss is the share of packets that are lost. Below the range of a float it is 0.
	Loss float64
	// LogLoss is the natural logarithm of the loss. It still ranks designs whose Loss is 0.
	LogLoss float64
	// MeanDelay is the mean delay of an accepted packet.
	MeanDelay float64
}

// outcome is a Result in the unit of its traffic.
type outcome struct {
	logLost float64 // log L, the packets lost for each one accepted
	delay   float64
}

func (o outcome) result(unit float64) Result {
	logLoss := logShare(o.logLost)
	return Result{Loss: fromLog(logLoss), LogLoss: logLoss, MeanDelay: o.delay * unit}
}

// fromLog returns eˣ, or 0 where a float would have lost its digits.
func fromLog(x float64) float64 {
	if x < -708 {
		return 0
	}
	return math.Exp(x)
}

// Evaluate returns the buffer's performance. The error is an *Error if the
// design is invalid or the method has no value for it, or else the context's.
func (b Buffer) Evaluate(ctx context.Context, m Method) (Result, error) {
	if err := b.Validate(); err != nil {
		return Result{}, err
	}
	b, even := b.Equidistant()
	t := b.traffic()
	var o outcome
	var err error
	switch {
	case b.Wavelengths > 1:
		err = refuse(FieldWavelengths, "must be 1")
	case m != Exact:
		o, err = b.barrer(&t, m)
	case !even:
		o, err = t.uneven(ctx, b.Delays)
	case t.IsExponential():
		o = t.geometric(float64(b.Lines), t.time(b.Granularity))
	default:
		var all []outcome
		if all, err = t.equidistant(ctx, []int{b.Lines}, t.time(b.Granularity)); err == nil {
			o = all[0]
		}
	}
	if err != nil {
		return Result{}, err
	}
	return o.result(t.unit), nil
}

// EvaluateLines is Evaluate by the method Exact for each of a rising list of
// values of Lines, at the cost of the last alone.
func (b Buffer) EvaluateLines(ctx context.Context, lines []int) ([]Result, error) {
	if len(lines) == 0 || lines[0] < 0 || !slices.IsSorted(lines) || len(b.Delays) > 0 {
		return nil, refuse(FieldLines, "must be a rising list of numbers of equidistant lines")
	}
	b.Lines = lines[len(lines)-1]
	if err := b.Validate(); err != nil {
		return nil, err
	}
	results := make([]Result, len(lines))
	if b.Lengths.IsExponential() || b.Wavelengths > 1 { // These have closed forms.
		for i, n := range lines {
			b.Lines = n
			var err error
			if results[i], err = b.Evaluate(ctx, Exact); err != nil {
				return nil, err
			}
		}
		return results, nil
	}
	t := b.traffic()
	outcomes, err := t.equidistant(ctx, lines, t.time(b.Granularity))
	if err != nil {
		return nil, err
	}
	for i, o := range outcomes {
		results[i] = o.result(t.unit)
	}
	return results, nil
}

// IsExact reports whether the method gives this buffer's true loss.
func (b Buffer) IsExact(m Method) bool {
	return m == Exact && (b.Wavelengths <= 1 || b.MaxDelay() == 0)
}

// Floor returns the loss that equidistant lines approach as their number grows
// without bound. It is 0 unless the equivalent load is above 1.
func (b Buffer) Floor(ctx context.Context, m Method) (float64, error) {
	if _, even := b.Equidistant(); !even {
		return 0, refuse(FieldDelays, "uneven delays do not extend to more lines")
	}
	b, _ = b.Equidistant()
	b.Lines = 0
	if _, err := b.Evaluate(ctx, m); err != nil {
		return 0, err
	}
	t := b.traffic()
	if t.mean == 0 { // Packets of one slot never meet.
		return 0, nil
	}
	if m == Exact {
		return t.floor(t.time(b.Granularity)), nil
	}
	load, err := b.barrerLoad(&t, m)
	return max(0, 1-1/load), err
}
