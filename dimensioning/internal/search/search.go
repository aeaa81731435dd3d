// Package search finds crossings and minima of functions of one variable.
package search

import (
	"cmp"
	"math"

	"optidim/models/illinois"
)

// Func is a function that may fail, as when its context ends.
type Func func(x float64) (float64, error)

// Range is where to look. 0 <= Lo <= Guess <= Hi.
type Range struct {
	Lo, Hi, Guess float64
	Whole         bool    // only whole numbers are tried
	Step          float64 // the first factor by which a real search steps from Guess; 1.5 if 0
}

// Bracket holds the neighbours between which a rising function turns positive:
// f(Below) <= 0 < f(Above). They are consecutive whole numbers, or agree to ten
// digits. A side that lies outside the range is NaN.
type Bracket struct{ Below, Above float64 }

const (
	tolerance = 1e-10
	tiny      = 1e-150 // a real search takes smaller values for 0
)

type point struct{ x, f float64 }

// Crossing brackets the place where the rising function f turns positive. It
// steps out from the guess and then closes in. f may be infinite.
func Crossing(r Range, f Func) (Bracket, error) {
	below, above := point{x: math.NaN()}, point{x: math.NaN()}
	x := r.Guess
	if r.Whole {
		x = math.Round(x)
	}
	for step := 1.0; ; step *= 2 {
		y, err := f(x)
		if err != nil {
			return Bracket{}, err
		}
		if y > 0 {
			above = point{x, y}
		} else {
			below = point{x, y}
		}
		up := math.IsNaN(above.x)
		if !up && !math.IsNaN(below.x) {
			break
		}
		if up && x >= r.Hi || !up && x <= r.Lo {
			return Bracket{below.x, above.x}, nil
		}
		x = r.stepFrom(x, step, up)
	}
	b, err := illinois.Narrow(f, illinois.Bracket{Lo: below.x, Hi: above.x, FLo: below.f, FHi: above.f}, r.nextPoint())
	return Bracket{b.Lo, b.Hi}, err
}

func (r Range) stepFrom(x, step float64, up bool) float64 {
	switch {
	case r.Whole && up:
		x += step
	case r.Whole:
		x -= step
	case up:
		x = max(x, tiny) * math.Pow(cmp.Or(r.Step, 1.5), step)
	case x <= tiny:
		x = 0
	default:
		x = max(x/math.Pow(cmp.Or(r.Step, 1.5), step), tiny)
	}
	return min(max(x, r.Lo), r.Hi)
}

// nextPoint returns the rule by which one search chooses where to look inside
// its bracket. It halves the bracket whenever three steps have not.
func (r Range) nextPoint() func(illinois.Bracket) (float64, bool) {
	slow, width := 0, math.Inf(1)
	return func(b illinois.Bracket) (float64, bool) {
		if b.Hi-b.Lo <= width/2 {
			slow, width = 0, b.Hi-b.Lo
		}
		slow++
		share := b.FLo / (b.FLo - b.FHi)
		if slow > 3 || math.IsInf(b.FLo, 0) || math.IsInf(b.FHi, 0) {
			share = 0.5
		}
		return r.between(b.Lo, b.Hi, share), !r.tight(b.Lo, b.Hi)
	}
}

func (r Range) tight(a, b float64) bool {
	if r.Whole {
		return b-a <= 1
	}
	return b-a <= tolerance*b || b <= tiny
}

// between returns a point strictly inside (a, b), about that share of the way.
func (r Range) between(a, b, share float64) float64 {
	if r.Whole {
		return min(max(math.Round(a+share*(b-a)), a+1), b-1)
	}
	margin := tolerance / 4
	a = max(a, tiny/2)
	return min(max(a*math.Pow(b/a, share), a*(1+margin)), b*(1-margin))
}

// Minimum finds the least of a function with one dip in [a, b] by golden
// sections, to the relative tolerance given.
func Minimum(a, b, relative float64, f Func) (x, least float64, err error) {
	const share = 0.3819660112501051 // 2 − φ
	x = a + share*(b-a)
	least, err = f(x)
	for err == nil && b-a > relative*math.Abs(x) && b-a > tiny {
		next := x + share*(b-x)
		if x-a > b-x {
			next = x - share*(x-a)
		}
		var y float64
		if y, err = f(next); y < least {
			x, next, least = next, x, y
		}
		if next < x {
			a = next
		} else {
			b = next
		}
	}
	return x, least, err
}
