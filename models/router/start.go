package router

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// remembered is the number of solved depths that a start is made from.
const remembered = 8

// profile holds the falling flows of one depth: a row for each level.
type profile [][]float64

func (p profile) top() int { return len(p) - 1 }

// remember keeps a solved depth to start others from.
func (q *queue) remember(f *flows) {
	p := newMatrix(len(f.landed), f.falling)
	for level, row := range p {
		copy(row, f.landed[level])
	}
	q.solved = append(q.solved[max(len(q.solved)+1-remembered, 0):], p)
}

// start guesses the falling flows of a buffer with the given top level. A poor
// guess costs sweeps, never digits.
func (q *queue) start(top int) profile {
	guess := q.stretch(top)
	q.splice(guess)
	return guess
}

// stretch uses that the flows are geometric in the level far from both ends: the
// last depth solved, if any, needs only its middle stretched or shortened.
func (q *queue) stretch(top int) profile {
	var old profile
	if len(q.solved) > 0 {
		old = q.solved[len(q.solved)-1]
	}
	n, middle := q.servers, min(top, old.top())/2
	guess := newMatrix(top+1, n)
	for level, row := range guess {
		shape, from := q.marginal, 0
		if middle >= n {
			if from = level; level > middle {
				from = max(middle, level-top+old.top())
			}
			shape = old[from]
		}
		exponent := -q.decay * float64(level-from)
		if q.decay < 0 { // keep the full level, which has the most weight, near 1
			exponent += q.decay * float64(top)
			if middle >= n {
				exponent -= q.decay * float64(old.top())
			}
		}
		first := n - min(top-level, n) // the phases before it would come from above the top
		floats.ScaleTo(row[first:], math.Exp(min(exponent, 600)), shape[first:n])
		flush(row, tiny)
	}
	return guess
}
