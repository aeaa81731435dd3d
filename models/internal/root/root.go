// Package root finds the zero of a function of one variable.
package root

import (
	"math"

	"optidim/models/illinois"
)

const (
	// Every bisectEvery steps the bracket is halved, unless those steps did so.
	bisectEvery = 4
	// maxSteps ends the search for a zero at 0, which no relative tolerance
	// reaches, once the bracket has been halved some 200 times.
	maxSteps = 200 * bisectEvery
)

// Find returns the zero of f, which rises through 0 once between lo and hi, to a
// relative tolerance. It errs on the side where f is positive, and takes NaN for
// positive. If f does not change sign, it returns the end beyond which the zero lies.
func Find(f func(float64) float64, lo, hi, tolerance float64) float64 {
	fLo, fHi := f(lo), f(hi)
	switch {
	case fLo >= 0:
		return lo
	case fHi <= 0:
		return hi
	}
	steps, exact := 0, false
	evaluate := func(x float64) (float64, error) {
		fx := f(x)
		steps++
		exact = fx == 0
		if math.IsNaN(fx) {
			return math.Inf(1), nil
		}
		return fx, nil
	}
	width := hi - lo
	next := func(b illinois.Bracket) (float64, bool) {
		span := b.Hi - b.Lo
		x := b.Lo + span*b.FLo/(b.FLo-b.FHi)
		due := (steps+1)%bisectEvery == 0
		if !(x > b.Lo && x < b.Hi) || due && span > width/2 {
			x = (b.Lo + b.Hi) / 2
		}
		if due {
			width = span
		}
		return x, !exact && steps < maxSteps && span > tolerance*max(math.Abs(b.Lo), math.Abs(b.Hi))
	}
	b, _ := illinois.Narrow(evaluate, illinois.Bracket{Lo: lo, Hi: hi, FLo: fLo, FHi: fHi}, next) // evaluate never fails
	if exact {
		return b.Lo
	}
	return b.Hi
}
