package router

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// historyFor is the number of images of the given size that a mixer remembers:
// a long history pays near a load of 1, as far as about 80 MB allows.
func historyFor(size int) int { return min(max(5_000_000/size, 12), 40) }

// mixer speeds up a fixed-point iteration on a positive vector, after Anderson,
// "Iterative procedures for nonlinear integral equations": the next guess is the
// blend of the latest images whose blended residual is least.
//
// Residuals are relative to each entry, so the smallest entries keep their
// digits. A blend only proposes a guess: the result is always the image of a
// plain sweep that changed nothing.
type mixer struct {
	guess             []float64
	scale             []float64   // the reciprocal of each entry's size
	images, residuals [][]float64 // rings
	products          [][]float64 // of each pair of residuals
	count             int         // the images since the last restart

	system  []float64
	factor  mat.Cholesky
	weights []float64
}

func newMixer(size int) *mixer {
	history := historyFor(size)
	return &mixer{
		guess: make([]float64, size), scale: make([]float64, size),
		images: make([][]float64, history), residuals: make([][]float64, history),
		products: newMatrix(history, history), system: make([]float64, history*history), weights: make([]float64, history),
	}
}

// nextImage returns the place for the image of the guess.
func (m *mixer) nextImage() []float64 {
	i := m.count % len(m.images)
	if m.images[i] == nil {
		m.images[i], m.residuals[i] = make([]float64, len(m.guess)), make([]float64, len(m.guess))
	}
	return m.images[i]
}

// mix returns the largest relative difference between the guess and its image,
// and replaces the guess.
func (m *mixer) mix() float64 {
	latest := m.count % len(m.images)
	image, residual := m.images[latest], m.residuals[latest]
	least := 1e5 * tiny
	if m.count == 0 {
		for i, v := range image {
			m.scale[i] = 1 / (v + least)
		}
	}
	var change float64
	stale := false // whether an entry has outgrown its scale
	for i, v := range image {
		d := v - m.guess[i]
		residual[i] = d * m.scale[i]
		v += least
		if math.Abs(d) > change*v {
			change = math.Abs(d) / v
		}
		if size := v * m.scale[i]; size > 10 || size < 0.1 {
			stale = true
		}
	}
	m.count++
	if change > 1 || stale || !m.blend(latest) {
		m.count = 0
		copy(m.guess, image)
	}
	return change
}

// blend solves for the weights that sum to 1 and make the residual least.
func (m *mixer) blend(latest int) bool {
	k := min(m.count, len(m.images))
	for i, residual := range m.residuals[:k] {
		p := floats.Dot(residual, m.residuals[latest])
		m.products[i][latest], m.products[latest][i] = p, p
	}
	size := func(i int) float64 { return math.Sqrt(m.products[i][i]) + 1e-100 }
	for i := range k {
		for j := range k {
			m.system[i*k+j] = m.products[i][j] / (size(i) * size(j))
		}
		m.system[i*k+i] += 1e-13
		m.weights[i] = 1 / size(i)
	}
	m.factor.Reset()
	weights := mat.NewVecDense(k, m.weights[:k])
	if !m.factor.Factorize(mat.NewSymDense(k, m.system[:k*k])) || m.factor.SolveVecTo(weights, weights) != nil {
		return false
	}
	for i := range k {
		m.weights[i] /= size(i)
	}
	total := floats.Sum(m.weights[:k])
	clear(m.guess)
	for i, image := range m.images[:k] {
		floats.AddScaled(m.guess, m.weights[i]/total, image)
	}
	for i, v := range m.images[latest] {
		if m.guess[i] < v/4 {
			m.guess[i] = v / 4
		}
	}
	return true
}
