// Package illinois narrows a bracket round the place where a function turns positive.
//
// It serves the project's own packages, and is exported only because both the
// models and dimensioning need it. Other programs should not depend on it.
package illinois

// Bracket is an interval with Lo < Hi in which a function turns positive.
type Bracket struct {
	Lo, Hi float64
	// FLo <= 0 < FHi start as the function's values at the ends. Narrow then scales them down.
	FLo, FHi float64
}

// Narrow closes in on the crossing of f by false position with the Illinois weights.
// It stops at the first error of f. A value of NaN counts as not positive.
//
// The caller's next returns the point to try, or false once the bracket is tight enough.
// That point lies FLo/(FLo−FHi) of the way from Lo to Hi on the caller's scale, or
// halfway where a value is infinite or the bracket shrinks too slowly.
func Narrow(f func(x float64) (float64, error), b Bracket, next func(Bracket) (x float64, ok bool)) (Bracket, error) {
	var movedLo, movedHi bool // by the latest step
	for {
		x, ok := next(b)
		if !ok {
			return b, nil
		}
		fx, err := f(x)
		if err != nil {
			return b, err
		}
		// An end that stays twice running has its value halved, to draw the next step past the crossing.
		positive := fx > 0
		if positive {
			b.Hi, b.FHi = x, fx
			if movedHi {
				b.FLo /= 2
			}
		} else {
			b.Lo, b.FLo = x, fx
			if movedLo {
				b.FHi /= 2
			}
		}
		movedLo, movedHi = !positive, positive
	}
}
