package chart

import (
	"math"

	"optidim/dimensioning/figure"
)

// extent gathers the values that an axis has to show.
type extent struct {
	Scale
	pinned float64 // the least value that the floor must not hide
	loose  bool    // something sits at an end of the range, and needs a margin
}

func newExtent(a figure.Axis) *extent {
	if len(a.Categories) > 0 {
		a.Log = false
	}
	return &extent{Scale: Scale{axis: a, low: math.Inf(1), high: math.Inf(-1)}, pinned: math.Inf(1)}
}

func (e *extent) add(v float64) {
	e.zero = e.zero || e.axis.Log && v == 0
	e.cover(e.flatten(v))
}

func (e *extent) cover(flat float64) {
	if !math.IsNaN(flat) {
		e.low, e.high = min(e.low, flat), max(e.high, flat)
	}
}

// pin adds a value that stays in view even below the floor.
func (e *extent) pin(v float64) {
	e.add(v)
	if flat := e.flatten(v); flat < e.pinned {
		e.pinned = flat
	}
}

// fixed returns the scale that the axis asks for, if it asks for one.
func (e *extent) fixed() (Scale, bool) {
	s := e.Scale
	s.low, s.high = s.flatten(s.axis.Min), s.flatten(s.axis.Max)
	return s, distinct(s.low, s.high)
}

// distinct reports whether there is room for ticks between two values.
func distinct(low, high float64) bool {
	return high-low > max(1e-11*max(math.Abs(low), math.Abs(high)), 1e-300)
}

// tight returns a scale that just holds the values.
func (e *extent) tight() Scale {
	if s, ok := e.fixed(); ok {
		return s
	}
	s := e.Scale
	if n := len(s.axis.Categories); n > 0 {
		s.low, s.high = -0.5, float64(n)-0.5
		return s
	}
	if floor := s.flatten(s.axis.Floor); s.axis.Log && floor < s.high {
		s.low = min(max(s.low, floor), e.pinned)
	}
	switch {
	case s.low > s.high && s.axis.Log:
		s.low, s.high = -3, 0
	case s.low > s.high:
		s.low, s.high = 0, 1
	case s.axis.Log && s.high-s.low < 1e-9:
		s.low, s.high = s.low-0.5, s.high+0.5
	case distinct(s.low, s.high):
		if e.loose {
			margin := 0.03 * (s.high - s.low)
			s.low, s.high = s.low-margin, s.high+margin
		}
	case math.Abs(s.low) < 1e-290:
		s.low, s.high = 0, 1
	default:
		margin := math.Abs(s.low) / 2
		if s.whole() {
			margin = max(margin, 1)
		}
		s.low, s.high = s.low-margin, s.high+margin
	}
	return s
}

// rounded returns a scale that holds the values and ends at round numbers.
func (e *extent) rounded() Scale {
	s := e.tight()
	if _, ok := e.fixed(); ok || len(s.axis.Categories) > 0 {
		return s
	}
	span := s.high - s.low
	if s.axis.Log && span < 0.99 {
		s.low, s.high = s.low-0.06*span, s.high+0.06*span
		if e.high <= 0 && s.low < 0 {
			s.high = min(s.high, 0) // a probability ends at 1
		}
		return s
	}
	step := 1.0
	if !s.axis.Log {
		if s.low > 0 && s.low < s.high/4 {
			s.low = 0
		}
		step = roundStep((s.high-s.low)/12, s.whole())
	}
	s.low, s.high = step*math.Floor(s.low/step+1e-9), step*math.Ceil(s.high/step-1e-9)
	s.high = max(s.high, s.low+step)
	if s.axis.Log && e.pinned-s.low < 0.02*span {
		s.low -= math.Ceil(0.02 * span) // keep the target and the design off the axis
	}
	return s
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at
// least the given step.
func roundStep(least float64, whole bool) float64 {
	if whole && least <= 1 {
		return 1
	}
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, m := range []float64{1, 2, 5} {
		if m*power >= least*(1-1e-9) {
			return m * power
		}
	}
	return 10 * power
}
