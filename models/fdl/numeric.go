package fdl

import "math"

// rootTolerance is the relative error of a root: a little above the rounding of the sums that define it.
const rootTolerance = 1e-13

// meanShare returns 1/x − 1/(eˣ−1), the mean of the density proportional to
// exp(−x·u) on 0 ≤ u ≤ 1. It is 1/2 at x = 0, where the two terms cancel.
func meanShare(x float64) float64 {
	if math.Abs(x) < 0.05 { // the Taylor series is exact to rounding here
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

// meanRise returns 1 − (1 − e^(−x))/x, the mean of 1 − exp(−x·u) on 0 ≤ u ≤ 1, in a form that does not cancel.
func meanRise(x float64) float64 { return -math.Expm1(-x) * (1 - meanShare(x)) }

// geometricSum returns Σ e^(−θm) over m = 0, …, n−1.
func geometricSum(theta, n float64) float64 {
	return n * math.Exp(logMeanExp(-theta*n)-logMeanExp(-theta))
}
