// Package erlang computes Erlang's loss formula.
package erlang

import "math"

// B returns the share of a Poisson stream of a erlangs that n channels with no
// waiting room lose, whatever the distribution of the holding times:
//
//	B(a, n) = (aⁿ/n!) / Σ_{k=0..n} aᵏ/k!
//
// It needs a ≥ 0. With no channels B is 1, and below the range of a float64 it
// is 0. The cost is O(√a), whatever n.
func B(erlangs float64, channels int) float64 {
	return 1 / (1 + Odds(erlangs, channels))
}

// Odds returns (1 − B)/B = Σ_{k=1..n} n(n−1)…(n−k+1)/aᵏ, or +Inf if that
// overflows. It gives 1 − B without a subtraction. The terms fall faster than
// geometrically once n − k is below a, so the sum stops where they no longer count.
func Odds(a float64, n int) float64 {
	sum, term := 0.0, 1.0
	for k := n; k > 0; k-- {
		term *= float64(k) / a
		sum += term
		if term <= 1e-20*sum || sum > math.MaxFloat64 {
			break
		}
	}
	return sum
}
