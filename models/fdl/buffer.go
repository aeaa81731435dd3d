package fdl

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"optidim/models/pool"
)

// The limits of a Buffer.
const (
	MaxLines       = 10_000
	MaxWavelengths = 1024
	MinLoad        = 1e-9
	MaxLoad        = 1e3
	// MaxRatio bounds, both ways, the ratio of a delay step or a slot to the mean packet.
	MaxRatio = 1e9
)

// tie is the relative difference under which two times count as equal.
const tie = 1e-12

// Buffer is a fibre delay line buffer and the traffic offered to it.
type Buffer struct {
	// Load is ρ = λ/(Wμ), per wavelength, from MinLoad to MaxLoad.
	Load float64
	// Packet is the mean packet duration 1/μ. It is positive.
	Packet float64
	// Lengths is the shape of the packet length distribution.
	Lengths Lengths

	// Lines is N, from 0 to MaxLines. The direct path does not count.
	Lines int
	// Granularity is D: the lines delay by D, 2D, …, N·D. It is positive.
	Granularity float64
	// Delays lists a₁ < … < a_N. If it is not empty it replaces Lines and Granularity.
	Delays []float64

	// Slot is the slot duration, or 0 in continuous time. Delays are whole
	// numbers of slots, and a length that is not is padded to the next slot.
	Slot float64
	// Wavelengths is W, up to MaxWavelengths, with full conversion. 0 means 1.
	Wavelengths int

	// Arrivals is Poisson if it is zero. Any other needs continuous time and the method Exact.
	Arrivals pool.Arrivals
}

// Field names the part of a design that an Error is about.
type Field string

// The fields of a design.
const (
	FieldMethod      Field = "method"
	FieldLoad        Field = "load"
	FieldPacket      Field = "packet"
	FieldLines       Field = "lines"
	FieldGranularity Field = "granularity"
	FieldDelays      Field = "delays"
	FieldSlot        Field = "slot"
	FieldWavelengths Field = "wavelengths"
)

// Error says why a design is invalid, or why a method has no value for it.
type Error struct {
	Field  Field
	Reason string
}

// Error returns the field and the reason.
func (e *Error) Error() string { return string(e.Field) + ": " + e.Reason }

func refuse(field Field, format string, args ...any) error {
	return &Error{Field: field, Reason: fmt.Sprintf(format, args...)}
}

// Validate returns an *Error if a field is out of range.
func (b Buffer) Validate() error {
	switch {
	case !(b.Load >= MinLoad && b.Load <= MaxLoad):
		return refuse(FieldLoad, "must be from %g to %g", MinLoad, MaxLoad)
	case !positive(b.Packet):
		return refuse(FieldPacket, "must be a time above 0")
	case b.Wavelengths < 0 || b.Wavelengths > MaxWavelengths:
		return refuse(FieldWavelengths, "must be from 1 to %d", MaxWavelengths)
	}
	if err := b.validateSlot(); err != nil {
		return err
	}
	if len(b.Delays) > 0 {
		return b.validateDelays()
	}
	switch {
	case b.Lines < 0 || b.Lines > MaxLines:
		return refuse(FieldLines, "must be from 0 to %d", MaxLines)
	case !b.inScale(b.Granularity):
		return refuse(FieldGranularity, "must be from %g to %g times the packet duration", 1/MaxRatio, MaxRatio)
	case !b.onSlot(b.Granularity):
		return refuse(FieldGranularity, "must be a whole number of slots, not %.10g", b.Granularity/b.Slot)
	}
	return nil
}

func (b Buffer) validateSlot() error {
	switch {
	case b.Slot == 0:
		return nil
	case b.isBursty():
		return refuse(FieldSlot, "must be left out with bursty arrivals, which are in continuous time")
	case !b.inScale(b.Slot) || b.Slot > b.Packet*(1+tie):
		return refuse(FieldSlot, "must be from %g to 1 times the packet duration", 1/MaxRatio)
	case b.Load*b.Slot > b.Packet*(1+tie):
		return refuse(FieldLoad, "must be at most %.6g, which is a packet in every slot", b.Packet/b.Slot)
	}
	return nil
}

func (b Buffer) validateDelays() error {
	if len(b.Delays) > MaxLines {
		return refuse(FieldDelays, "lists %d delays; the limit is %d", len(b.Delays), MaxLines)
	}
	var last float64
	for i, a := range b.Delays {
		switch {
		case !(a > last):
			return refuse(FieldDelays, "must be above 0 and rising, but delay %d is not", i+1)
		case !b.inScale(a - last):
			return refuse(FieldDelays, "must rise by %g to %g times the packet duration, but delay %d does not", 1/MaxRatio, MaxRatio, i+1)
		case !b.onSlot(a):
			return refuse(FieldDelays, "must be whole numbers of slots, but delay %d is %.10g", i+1, a/b.Slot)
		}
		last = a
	}
	return nil
}

func (b Buffer) inScale(t float64) bool {
	return t/b.Packet >= (1-tie)/MaxRatio && t/b.Packet <= (1+tie)*MaxRatio
}

// onSlot forgives a millionth of a slot, so that a delay may be typed as a length of fibre.
func (b Buffer) onSlot(t float64) bool {
	if b.Slot == 0 {
		return true
	}
	slots := math.Round(t / b.Slot)
	return slots >= 1 && math.Abs(t/b.Slot-slots) <= 1e-6+slots*tie
}

// Equidistant returns the buffer described by Lines and Granularity, and whether
// there is such a description: Delays, if given, are the multiples of the first.
func (b Buffer) Equidistant() (Buffer, bool) {
	for i, a := range b.Delays {
		if math.Abs(a-float64(i+1)*b.Delays[0]) > tie*a {
			return b, false
		}
	}
	if len(b.Delays) > 0 {
		b.Lines, b.Granularity, b.Delays = len(b.Delays), b.Delays[0], nil
	}
	return b, true
}

// LineDelays returns the delay of each line, a₁ to a_N.
func (b Buffer) LineDelays() []float64 {
	if len(b.Delays) > 0 {
		return append([]float64(nil), b.Delays...)
	}
	delays := make([]float64, b.Lines)
	for i := range delays {
		delays[i] = float64(i+1) * b.Granularity
	}
	return delays
}

// MaxDelay returns τ, the delay of the longest line.
func (b Buffer) MaxDelay() float64 {
	if n := len(b.Delays); n > 0 {
		return b.Delays[n-1]
	}
	return float64(b.Lines) * b.Granularity
}

// TotalDelay returns the delay of all the lines together, which measures their fibre.
func (b Buffer) TotalDelay() float64 {
	if len(b.Delays) == 0 {
		return b.MaxDelay() * float64(b.Lines+1) / 2
	}
	return floats.Sum(b.Delays)
}

// PaddedLoad returns the load once every packet is padded to whole slots.
// In continuous time, and with geometric lengths, it is Load.
func (b Buffer) PaddedLoad() float64 {
	t := b.traffic()
	return t.load()
}
