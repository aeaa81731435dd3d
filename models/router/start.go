package router

import (
	"math"
)

// remembered is the number of solved depths that a start is made from.
const remembered = 8

// maxExponent keeps e^x, and sums of such terms, within the range of a float.
const maxExponent = 600

// warmStarts keeps the latest depths that sweeps solved, to start others from.
type warmStarts struct {
	decay  float64 // θ
	solved []profile
}

// profile holds the falling flows of one depth: a row for each level.
type profile [][]float64

func (p profile) top() int { return len(p) - 1 }

func (w *warmStarts) remember(f *flows) {
	p := newMatrix(len(f.landed), f.falling)
	for level, row := range p {
		copy(row, f.landed[level])
	}
	w.solved = append(w.solved[max(len(w.solved)+1-remembered, 0):], p)
}

// guess returns a start for the falling flows of a buffer with the given top level.
// A poor guess costs sweeps, never digits.
func (w *warmStarts) guess(c *chain, top int) profile {
	guess := w.stretch(c, top)
	splice(guess, w.solved, c.servers)
	return guess
}

// stretch lengthens or shortens the middle of the last depth solved, where the
// flows are geometric in the level. Without such a depth it is geometric throughout.
func (w *warmStarts) stretch(c *chain, top int) profile {
	var old profile
	if len(w.solved) > 0 {
		old = w.solved[len(w.solved)-1]
	}
	n, middle := c.servers, min(top, old.top())/2
	guess := newMatrix(top+1, c.falling)
	for level, row := range guess {
		shape, from := c.fallingLaw, 0
		if middle >= n {
			if from = level; level > middle {
				from = max(middle, level-top+old.top())
			}
			shape = old[from]
		}
		exponent := -w.decay * float64(level-from)
		if w.decay < 0 { // keep the full level, which has the most weight, near 1
			exponent += w.decay * float64(top)
			if middle >= n {
				exponent -= w.decay * float64(old.top())
			}
		}
		scale := math.Exp(min(exponent, maxExponent))
		for a, drop := range c.drops {
			if level+drop <= top { // the others would come from above the top
				row[a] = scale * shape[a]
			}
		}
		flush(row, tiny)
	}
	return guess
}
