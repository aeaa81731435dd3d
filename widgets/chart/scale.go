package chart

import (
	"math"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

const (
	largest = 1e300 // the size past which a value is not drawn, so that spans stay finite
	zeroGap = 22.0  // the room at the start of a logarithmic axis for its zero
)

// Scale maps the values of an axis to positions in a drawing.
type Scale struct {
	axis      figure.Axis
	low, high float64 // the range, as powers of ten on a logarithmic axis
	zero      bool    // a logarithmic axis that has a place for zero
	turned    bool    // a horizontal axis whose names read upwards
	from, to  float64 // the positions of low and high
	edge      float64 // the position where the axis starts, before the place for zero
}

// Position returns where a value is drawn, which may be outside the panel. It
// is NaN for a value that has no place on the axis.
func (s Scale) Position(v float64) float64 {
	if s.isZero(v) {
		return s.edge + (s.from-s.edge)/4
	}
	return s.from + clamp(s.share(v), -1e9, 1e9)*(s.to-s.from)
}

// Value returns the value at a position.
func (s Scale) Value(position float64) float64 {
	return s.restore(s.low + (position-s.from)/(s.to-s.from)*(s.high-s.low))
}

// Range returns the least and the greatest value shown, zero on a logarithmic
// axis apart.
func (s Scale) Range() (low, high float64) { return s.restore(s.low), s.restore(s.high) }

func (s Scale) isZero(v float64) bool { return s.zero && v == 0 }

func (s Scale) share(v float64) float64 { return (s.flatten(v) - s.low) / (s.high - s.low) }

func (s Scale) shows(v float64) bool {
	share := s.share(v)
	return s.isZero(v) || share >= -1e-9 && share <= 1+1e-9
}

// clamped is Position kept within the axis, for the end of a bar or a band.
func (s Scale) clamped(v float64) float64 {
	switch {
	case s.isZero(v):
		return s.Position(v)
	case v > largest:
		return s.to
	case v < -largest || s.axis.Log && v <= 0:
		return s.from
	}
	return s.from + clamp(s.share(v), 0, 1)*(s.to-s.from)
}

// flatten returns v on a scale that is linear in position, or NaN.
func (s Scale) flatten(v float64) float64 {
	switch {
	case math.Abs(v) > largest || s.axis.Log && v <= 0:
		return math.NaN()
	case s.axis.Log:
		return math.Log2(v) * (math.Ln2 / math.Ln10) // Log2 is right for subnormal numbers too
	}
	return v
}

func (s Scale) restore(t float64) float64 {
	if s.axis.Log {
		return max(math.Pow(10, t), math.SmallestNonzeroFloat64)
	}
	return t
}

func (s Scale) whole() bool { return s.axis.Unit == quantity.Count || len(s.axis.Categories) > 0 }

// between lays the axis out between two positions.
func (s Scale) between(start, end float64) Scale {
	s.edge, s.from, s.to = start, start, end
	if s.zero {
		s.from += math.Copysign(min(zeroGap, math.Abs(end-start)/4), end-start)
	}
	return s
}
