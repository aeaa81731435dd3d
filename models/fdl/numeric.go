package fdl

import "math"

// meanShare returns 1/x − 1/(eˣ−1), the mean of the density proportional to
// exp(−x·u) on 0 ≤ u ≤ 1. It is 1/2 at x = 0, where the two terms cancel.
func meanShare(x float64) float64 {
	if math.Abs(x) < 0.05 {
		x2 := x * x
		return 0.5 - x*(1.0/12-x2*(1.0/720-x2/30240))
	}
	return 1/x - 1/math.Expm1(x)
}

// logMeanExp returns log((eˣ−1)/x), the logarithm of the mean of exp(x·u) on 0 ≤ u ≤ 1.
func logMeanExp(x float64) float64 {
	if x == 0 {
		return 0
	}
	return max(x, 0) + math.Log(-math.Expm1(-math.Abs(x))/math.Abs(x))
}

// logAdd returns log(eᵃ + eᵇ).
func logAdd(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	if math.IsInf(b, -1) {
		return a
	}
	return a + math.Log1p(math.Exp(b-a))
}

// logShare returns log(x/(1+x)) from log x.
func logShare(logX float64) float64 { return -logAdd(0, -logX) }

// root returns the zero of f between lo and hi, where f(lo) ≤ 0 ≤ f(hi) and f
// changes sign once. It is the Illinois method, with a bisection whenever three
// steps fail to halve the bracket.
func root(f func(float64) float64, lo, hi float64) float64 {
	fLo, fHi := f(lo), f(hi)
	switch {
	case fLo >= 0:
		return lo
	case fHi <= 0:
		return hi
	}
	var side int
	width := hi - lo
	for i := 1; i <= 400 && hi-lo > 1e-13*max(math.Abs(lo), math.Abs(hi)); i++ {
		x := lo + (hi-lo)*fLo/(fLo-fHi)
		if !(x > lo && x < hi) || i%4 == 0 && hi-lo > width/2 {
			x = (lo + hi) / 2
		}
		if i%4 == 0 {
			width = hi - lo
		}
		switch fx := f(x); {
		case fx == 0:
			return x
		case fx < 0:
			if side < 0 {
				fHi /= 2
			}
			lo, fLo, side = x, fx, -1
		default:
			if side > 0 {
				fLo /= 2
			}
			hi, fHi, side = x, fx, 1
		}
	}
	return (lo + hi) / 2
}
