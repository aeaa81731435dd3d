package model

import "optidim/dimensioning/internal/words"

// Whole stands for the design as a whole, where a function takes one of its outputs.
const Whole = -1

// underflowText is how an underflow reads. The solvers keep their digits down to this value.
var underflowText = "below " + words.Number(leastTarget)

// Underflows reports whether a result of a design, or of one of its outputs, is 0 only because it is too small to hold.
func (v Values) Underflows(e Evaluation, key Key, output int) bool {
	numbers := e.Results
	if output != Whole {
		numbers = e.Outputs[output]
	}
	r := v.Problem.FindResult(key.name)
	if x, known := numbers[key]; !known || x != 0 || r == nil || !r.Probability && !r.Log || e.Accuracy == Simulated {
		return false
	}
	return v.Problem.TrueZero == nil || !v.Problem.TrueZero(v, key, output)
}
