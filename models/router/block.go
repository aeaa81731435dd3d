package router

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
)

// kernels gives gonum's matrix-vector products, which take four rows at a time
// and so run up to twice as fast as a product made of dots.
var kernels gonum.Implementation

// blockHeight balances the cost of a call against the zeros that a block of a
// banded matrix takes in.
const blockHeight = 12

// product multiplies row vectors by a part of a banded matrix.
type product []block

// block holds a few columns of the matrix, transposed, without the rows in
// which they are all 0.
type block struct {
	from, to span // where it reads the vector and writes the result
	data     []float64
}

// newProduct prepares the given columns of m.
func newProduct(m [][]float64, columns span) product {
	var p product
	used := make([]float64, len(m))
	for low := columns.low; low < columns.high; low += blockHeight {
		high := min(low+blockHeight, columns.high)
		for i, row := range m {
			used[i] = float64(nonZero(row[low:high]).size())
		}
		b := block{from: nonZero(used), to: span{low - columns.low, high - columns.low}}
		b.data = make([]float64, 0, b.from.size()*b.to.size())
		for j := low; j < high; j++ {
			for _, row := range m[b.from.low:b.from.high] {
				b.data = append(b.data, row[j])
			}
		}
		p = append(p, b)
	}
	return p
}

// apply sets result to the product of x and the matrix.
func (p product) apply(result, x []float64) {
	for _, b := range p {
		to, width := result[b.to.low:b.to.high], b.from.size()
		if width == 0 {
			clear(to)
			continue
		}
		kernels.Dgemv(blas.NoTrans, len(to), width, 1, b.data, width, x[b.from.low:b.from.high], 1, 0, to, 1)
	}
}

// span is the indices from low up to, but not including, high.
type span struct{ low, high int }

func (s span) size() int { return s.high - s.low }

func nonZero(values []float64) span {
	s := span{0, len(values)}
	for s.low < s.high && values[s.low] == 0 {
		s.low++
	}
	for s.low < s.high && values[s.high-1] == 0 {
		s.high--
	}
	return s
}
