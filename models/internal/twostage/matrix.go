package twostage

// Matrix has a row and a column for each stage.
type Matrix [2][2]float64

// Times returns the product m·n.
func (m Matrix) Times(n Matrix) Matrix {
	return Matrix{
		{m[0][0]*n[0][0] + m[0][1]*n[1][0], m[0][0]*n[0][1] + m[0][1]*n[1][1]},
		{m[1][0]*n[0][0] + m[1][1]*n[1][0], m[1][0]*n[0][1] + m[1][1]*n[1][1]},
	}
}

// Apply returns the product of m and a column.
func (m Matrix) Apply(x [2]float64) [2]float64 {
	return [2]float64{m[0][0]*x[0] + m[0][1]*x[1], m[1][0]*x[0] + m[1][1]*x[1]}
}

// Visits returns how often, or for how long, a chain on the two stages is in each before
// it leaves both. From stage s it goes to the other with the chance or rate across[s], and
// leaves with leak[s]. This is GTH elimination, so nothing is subtracted.
func Visits(across, leak [2]float64) Matrix {
	scale := 1 / (leak[0]*leak[1] + leak[0]*across[1] + leak[1]*across[0])
	return Matrix{{(leak[1] + across[1]) * scale, across[0] * scale}, {across[1] * scale, (leak[0] + across[0]) * scale}}
}

// Stationary returns the steady state of a chain that goes from stage s to the other with the chance or rate across[s].
func Stationary(across [2]float64) [2]float64 {
	sum := across[0] + across[1]
	return [2]float64{across[1] / sum, across[0] / sum}
}
