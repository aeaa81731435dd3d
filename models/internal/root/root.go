// Package root finds the zero of a function of one variable.
package root

import "math"

const (
	// Every bisectEvery steps the bracket is halved, unless those steps did so.
	bisectEvery = 4
	// maxSteps ends the search for a zero at 0, which no relative tolerance
	// reaches, once the bracket has been halved some 200 times.
	maxSteps = 200 * bisectEvery
)

// Find returns the zero of f, which rises through 0 once between lo and hi, to a
// relative tolerance. It errs on the side where f is positive. If f does not
// change sign, it returns the end beyond which the zero lies.
//
// It is the Illinois variant of regula falsi, safeguarded by bisection.
func Find(f func(float64) float64, lo, hi, tolerance float64) float64 {
	fLo, fHi := f(lo), f(hi)
	switch {
	case fLo >= 0:
		return lo
	case fHi <= 0:
		return hi
	}
	var last float64 // f at the latest step
	width := hi - lo
	for i := 1; i <= maxSteps && hi-lo > tolerance*max(math.Abs(lo), math.Abs(hi)); i++ {
		x := lo + (hi-lo)*fLo/(fLo-fHi)
		if !(x > lo && x < hi) || i%bisectEvery == 0 && hi-lo > width/2 {
			x = (lo + hi) / 2
		}
		if i%bisectEvery == 0 {
			width = hi - lo
		}
		// An end that stays twice running has its value halved, to draw the next step past the zero.
		fx := f(x)
		switch {
		case fx == 0:
			return x
		case fx < 0:
			if lo, fLo = x, fx; last < 0 {
				fHi /= 2
			}
		default:
			if hi, fHi = x, fx; last > 0 {
				fLo /= 2
			}
		}
		last = fx
	}
	return hi
}
