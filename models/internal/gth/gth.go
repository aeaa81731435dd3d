// Package gth finds the stationary distribution of a dense Markov chain by the
// elimination of Grassmann, Taksar and Heyman ("Regenerative analysis and
// steady state distributions for Markov chains").
//
// The elimination never subtracts, so every probability keeps its relative
// accuracy however small it is. LU and eigenvector methods go flat near 1e-15.
package gth

import "gonum.org/v1/gonum/floats"

// rescaleAbove bounds the unnormalised weights, which can span more than the
// range of a float64.
const rescaleAbove = 1e150

// Solve writes to pi the stationary distribution of the chain that moves from
// state i to state j with probability, or at rate, a[i·len(pi) + j]. The diagonal
// is ignored, so a stochastic matrix and a generator are both accepted. It
// overwrites a, and takes O(n³) time, or less for a banded chain.
//
// The chain may be periodic and may have transient states, which get 0. If it
// has several closed classes, the result is the distribution of one of them.
func Solve(pi, a []float64) {
	n := len(pi)
	first := eliminate(pi, a)
	clear(pi[:first])
	pi[first] = 1
	for k := first + 1; k < n; k++ {
		var inflow float64
		for i := first; i < k; i++ {
			inflow += pi[i] * a[i*n+k]
		}
		if outflow := pi[k]; inflow > outflow*rescaleAbove {
			floats.Scale(outflow/inflow, pi[first:k])
			pi[k] = 1
		} else {
			pi[k] = inflow / outflow
		}
		if pi[k] > 1 {
			floats.Scale(1/pi[k], pi[first:k+1])
		}
	}
	floats.Scale(1/floats.Sum(pi), pi)
}

// eliminate censors the states from the last one down and records in outflow
// the weight with which each leaves for those before it. It returns the state
// at which it stopped: the first of a closed class.
func eliminate(outflow, a []float64) int {
	n := len(outflow)
	for k := n - 1; k > 0; k-- {
		from := 0
		for from < k && a[k*n+from] == 0 {
			from++
		}
		if from == k {
			return k
		}
		exits := a[k*n+from : k*n+k]
		outflow[k] = floats.Sum(exits)
		for j := range exits {
			exits[j] /= outflow[k]
		}
		for i := range k {
			if w := a[i*n+k]; w != 0 {
				floats.AddScaled(a[i*n+from:i*n+k], w, exits)
			}
		}
	}
	return 0
}
