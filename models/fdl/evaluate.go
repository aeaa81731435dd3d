package fdl

import (
	"context"
	"math"
	"slices"

	"optidim/models/pool"
)

// Method is a way to compute the loss.
type Method int

// The methods.
const (
	// Exact solves the Markov chain of the delays given to accepted packets. For
	// several wavelengths, with equidistant lines in continuous time, it is an
	// approximation built on that chain.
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
	if x < -708 { // the log of the smallest normal float
		return 0
	}
	return math.Exp(x)
}

// Evaluate returns the buffer's performance. The error is an *Error if the
// design is invalid or the method has no value for it, or else the context's.
func (b Buffer) Evaluate(ctx context.Context, m Method) (Result, error) {
	b, even := b.Equidistant()
	if err := b.covered(m); err != nil {
		return Result{}, err
	}
	t := b.traffic()
	var o outcome
	var err error
	switch {
	case m != Exact:
		o, err = b.barrer(&t, m)
	case !even && b.isBursty():
		o, err = b.bursty(&t).uneven(ctx, b.Delays)
	case !even:
		o, err = t.uneven(ctx, b.Delays)
	default:
		var all []outcome
		if all, err = b.byLines(ctx, &t, []int{b.Lines}); err == nil {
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
	if err := b.covered(Exact); err != nil {
		return nil, err
	}
	t := b.traffic()
	outcomes, err := b.byLines(ctx, &t, lines)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(lines))
	for i, o := range outcomes {
		results[i] = o.result(t.unit)
	}
	return results, nil
}

func (b Buffer) byLines(ctx context.Context, t *traffic, lines []int) ([]outcome, error) {
	switch {
	case b.Wavelengths > 1 && b.isBursty(): // There are no lines, so it is a pool that is all shared.
		w := b.Wavelengths
		r, err := pool.Pool{Wavelengths: w, Shared: w, Erlangs: b.Load * float64(w), Arrivals: b.Arrivals}.Evaluate()
		return slices.Repeat([]outcome{{logLost: math.Log(r.Loss * b.Load * float64(w) / r.Carried)}}, len(lines)), err
	case b.Wavelengths > 1:
		return t.multiWavelengthLines(ctx, b.Wavelengths, lines, t.time(b.Granularity), fitted)
	case b.isBursty():
		return b.bursty(t).equidistant(ctx, lines, t.time(b.Granularity))
	}
	return t.equidistant(ctx, lines, t.time(b.Granularity))
}

// covered refuses an invalid design, and one that only a simulation covers.
// Delays, if any, are uneven.
func (b Buffer) covered(m Method) error {
	switch err := b.Validate(); {
	case err != nil:
		return err
	case b.isBursty() && m != Exact:
		return refuse(FieldMethod, "must be exact with bursty arrivals")
	case b.Wavelengths <= 1:
		return nil
	case b.isBursty() && (b.MaxDelay() > 0 || !b.Lengths.IsExponential()):
		return refuse(FieldWavelengths, "must be 1 with bursty arrivals, unless there are no lines and the lengths are exponential")
	case b.Slot > 0:
		return refuse(FieldWavelengths, "must be 1 in slotted time")
	case len(b.Delays) > 0 && m != Unquantized:
		return refuse(FieldWavelengths, "must be 1 with uneven delays")
	case m == Heuristic || m == Callegati:
		return refuse(FieldWavelengths, "must be 1 for this method")
	}
	return nil
}

// IsExact reports whether the method gives this buffer's true loss.
func (b Buffer) IsExact(m Method) bool {
	return m == Exact && (b.Wavelengths <= 1 || b.MaxDelay() == 0)
}

// Floor returns the loss that equidistant lines approach as their number grows
// without bound. On one wavelength it is 0 unless the equivalent load is above 1.
func (b Buffer) Floor(m Method) (float64, error) {
	b, even := b.Equidistant()
	if err := b.covered(m); err != nil {
		return 0, err
	}
	if !even {
		return 0, refuse(FieldDelays, "uneven delays do not extend to more lines")
	}
	t := b.traffic()
	d := t.time(b.Granularity)
	switch {
	case t.mean == 0: // Packets of one slot never meet.
		return 0, nil
	case m != Exact:
		load, err := b.barrerLoad(&t, m)
		return max(0, 1-1/load), err
	case b.Wavelengths > 1 && b.isBursty():
		return 0, refuse(FieldWavelengths, "must be 1 for the floor of bursty arrivals")
	case b.Wavelengths > 1:
		all := t.multiWavelength(b.Wavelengths, d, fitted)
		return all.stepAt(0, 0).floor(all.from), nil
	case b.equivalentLoad(&t, d) <= 1:
		return 0, nil
	case b.isBursty():
		return b.bursty(&t).floor(d), nil
	}
	return t.settled(d).floor(t.bufferless()), nil
}
