package reference

import "math/big"

// bits is the precision of all arithmetic here: 154 digits, so that even a
// difference of probabilities keeps dozens of them at 1e-100.
const bits = 512

// number is a real number in extended precision. The functions below never change their arguments.
type number = *big.Float

var zero, one, two = whole(0), whole(1), whole(2)

func blank() number          { return new(big.Float).SetPrec(bits) }
func whole(n int) number     { return blank().SetInt64(int64(n)) }
func add(x, y number) number { return blank().Add(x, y) }
func sub(x, y number) number { return blank().Sub(x, y) }
func mul(x, y number) number { return blank().Mul(x, y) }
func quo(x, y number) number { return blank().Quo(x, y) }
func neg(x number) number    { return blank().Neg(x) }
func sqrt(x number) number   { return blank().Sqrt(x) }
func exp(x number) number    { return matrix{{x}}.exp()[0][0] }

func float(x number) float64 {
	f, _ := x.Float64()
	return f
}

func sum(xs []number) number {
	total := blank()
	for _, x := range xs {
		total.Add(total, x)
	}
	return total
}

// tabulate returns f(0) to f(n−1).
func tabulate[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

// mean returns the mean of f under a law on 0, 1, 2, ….
func mean(law []number, f func(i int) number) number {
	return sum(tabulate(len(law), func(i int) number { return mul(law[i], f(i)) }))
}

// convolve returns the law of the sum of two independent counts.
func convolve(x, y []number) []number {
	law := tabulate(len(x)+len(y)-1, func(int) number { return zero })
	for i := range x {
		for j := range y {
			law[i+j] = add(law[i+j], mul(x[i], y[j]))
		}
	}
	return law
}

// binomial returns the law of the successes in n trials.
func binomial(n int, p number) []number {
	law := []number{one}
	for range n {
		law = convolve(law, []number{sub(one, p), p})
	}
	return law
}

// matrix is a square matrix, by rows.
type matrix [][]number

func newMatrix(n int, entry func(i, j int) number) matrix {
	return tabulate(n, func(i int) []number {
		return tabulate(n, func(j int) number { return entry(i, j) })
	})
}

func indicator(holds bool) number {
	if holds {
		return one
	}
	return zero
}

func identity(n int) matrix {
	return newMatrix(n, func(i, j int) number { return indicator(i == j) })
}

func (m matrix) scaled(x number) matrix {
	return newMatrix(len(m), func(i, j int) number { return mul(x, m[i][j]) })
}

func (m matrix) plus(other matrix) matrix {
	return newMatrix(len(m), func(i, j int) number { return add(m[i][j], other[i][j]) })
}

func (m matrix) times(other matrix) matrix {
	return newMatrix(len(m), func(i, j int) number {
		return mean(m[i], func(k int) number { return other[k][j] })
	})
}

// exp sums Taylor's series for a small fraction of m, and squares its way back.
func (m matrix) exp() matrix {
	const smallBits = 24 // each term of the series gains about this many bits
	halvings := smallBits
	for _, row := range m {
		for _, x := range row {
			halvings = max(halvings, smallBits+x.MantExp(nil))
		}
	}
	small := m.scaled(blank().SetMantExp(one, -halvings))
	total := identity(len(m))
	for k := bits / smallBits; k > 0; k-- {
		total = identity(len(m)).plus(total.times(small).scaled(quo(one, whole(k))))
	}
	for range halvings {
		total = total.times(total)
	}
	return total
}

// inverse is Gauss-Jordan elimination without pivoting, which suits an M-matrix.
func (m matrix) inverse() matrix {
	result := identity(len(m))
	for k := range m {
		step := identity(len(m))
		for i := range m {
			step[i][k] = neg(quo(m[i][k], m[k][k]))
		}
		step[k][k] = quo(one, m[k][k])
		m, result = step.times(m), step.times(result)
	}
	return result
}
