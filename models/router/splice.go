package router

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	maxCorrection = 10          // a blend that moves a flow by a larger factor is worse than none
	ridge         = 3e-14       // regularises the weights, since the pieces are nearly alike
	minSeamFlow   = 1e20 * tiny // a smaller flow may have lost digits to underflow
)

// piece is a solved depth, moved down by shift levels.
type piece struct {
	profile
	shift int
}

func (p piece) at(level int) []float64 { return p.profile[level+p.shift] }

// splice improves a guess from the depths solved so far.
//
// The balance equations are linear, and the same on every inner level. So any
// blend of solved depths that are lined up at the bottom satisfies them in the
// lower half of the buffer, and any blend lined up at the top in the upper half.
// What remains is to make the two blends meet. Each solved depth lets them cancel
// further transients, so deep in a curve the guess is already the solution.
func splice(guess profile, solved []profile, n int) {
	top := guess.top()
	seam := [2]int{(top - n) / 2, (top + n + 1) / 2}
	var lower, upper []piece
	for _, p := range solved {
		if p.top() >= seam[1]+n {
			lower, upper = append(lower, piece{p, 0}), append(upper, piece{p, p.top() - top})
		}
	}
	if len(lower) < 2 {
		return
	}
	weights := seamWeights(lower, upper, guess, seam)
	if weights == nil {
		return
	}
	blend, pieces := make([]float64, len(guess[0])), lower
	for level, row := range guess {
		if level == top/2+1 {
			pieces, weights = upper, weights[len(lower):]
		}
		clear(blend)
		for j, p := range pieces {
			floats.AddScaled(blend, weights[j], p.at(level))
		}
		for a, v := range blend {
			if v > row[a]/maxCorrection && v < row[a]*maxCorrection {
				row[a] = v
			}
		}
	}
}

// seamWeights returns the weights of the lower and then the upper pieces that make the
// two blends agree best on the levels of the seam, or nil if it finds none.
//
// It is a least-squares problem with a row for each flow of the seam, relative to
// the guess; a row that keeps the lower blend as large as the guess; and a ridge
// row for each weight.
func seamWeights(lower, upper []piece, guess profile, seam [2]int) []float64 {
	pieces, n := slices.Concat(lower, upper), len(guess[0])
	system := mat.NewDense(2*n+1+len(pieces), len(pieces), nil)
	column, sizes := make([]float64, 2*n+1+len(pieces)), make([]float64, len(pieces))
	for j, p := range pieces {
		clear(column)
		for i, level := range seam {
			for a, v := range p.at(level) {
				if guess[level][a] > minSeamFlow {
					column[i*n+a] = v / guess[level][a]
				}
			}
		}
		if sizes[j] = floats.Sum(column) / float64(2*n); !(sizes[j] > tiny && sizes[j] < 1/tiny) {
			return nil
		}
		if j < len(lower) {
			floats.Scale(1/sizes[j], column)
			column[2*n] = 1
		} else {
			floats.Scale(-1/sizes[j], column)
		}
		column[2*n+1+j] = ridge * float64(n)
		system.SetCol(j, column)
	}
	clear(column)
	column[2*n] = 1
	weights := make([]float64, len(pieces))
	if mat.NewVecDense(len(weights), weights).SolveVec(system, mat.NewVecDense(len(column), column)) != nil {
		return nil
	}
	floats.Div(weights, sizes)
	return weights
}
