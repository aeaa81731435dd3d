// Package anderson speeds up a fixed-point iteration on a positive vector, after
// Anderson, "Iterative procedures for nonlinear integral equations": the next
// guess is the blend of the latest images whose blended residual is least.
package anderson

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// A long history pays on a slow iteration, as far as about 80 MB allows.
	minHistory, maxHistory, historyEntries = 12, 40, 5_000_000

	negligible = 1e-285 // an entry that is too near underflow to have a relative error
	maxDrift   = 10.0   // the factor by which an entry may move before its scale is taken afresh
	maxShrink  = 4      // a blend may divide an entry by no more, which keeps it positive
	ridge      = 1e-13  // keeps the normal equations definite when residuals are nearly parallel
)

// History is the number of images of the given size that a Mixer remembers,
// each with its residual.
func History(size int) int { return min(max(historyEntries/size, minHistory), maxHistory) }

// Mixer holds the state of one iteration. The caller fills Guess once, and then
// in each round writes the image of Guess to NextImage and calls Mix.
//
// Residuals are relative to each entry, so the smallest entries keep their digits.
type Mixer struct {
	Guess []float64

	// Sizes, if set, lets the entries have either sign. The caller writes there the
	// size of each entry of the image, which then takes the entry's place as its scale.
	Sizes []float64

	scale             []float64                       // the reciprocal of each entry's size
	images, residuals [][]float64                     // rings
	products          [maxHistory][maxHistory]float64 // of each pair of residuals
	count             int                             // the images since the last restart

	// Work space for blend.
	system  [maxHistory * maxHistory]float64
	weights [maxHistory]float64
	factor  mat.Cholesky
}

// New returns a Mixer for vectors of the given size.
func New(size int) *Mixer {
	return &Mixer{
		Guess: make([]float64, size), scale: make([]float64, size),
		images: make([][]float64, History(size)), residuals: make([][]float64, History(size)),
	}
}

// NextImage returns the place for the image of the guess.
func (m *Mixer) NextImage() []float64 {
	i := m.count % len(m.images)
	if m.images[i] == nil {
		m.images[i], m.residuals[i] = make([]float64, len(m.Guess)), make([]float64, len(m.Guess))
	}
	return m.images[i]
}

// Mix returns the largest relative difference between the guess and its image,
// and replaces the guess. Far from the fixed point it restarts from the image.
func (m *Mixer) Mix() float64 {
	latest := m.count % len(m.images)
	image, residual := m.images[latest], m.residuals[latest]
	sizes := image
	if m.Sizes != nil {
		sizes = m.Sizes
	}
	if m.count == 0 {
		for i, v := range sizes {
			m.scale[i] = 1 / (v + negligible)
		}
	}
	var change float64
	drifted := false
	for i, v := range image {
		d := v - m.Guess[i]
		residual[i] = d * m.scale[i]
		v = sizes[i] + negligible
		if math.Abs(d) > change*v {
			change = math.Abs(d) / v
		}
		if size := v * m.scale[i]; size > maxDrift || size < 1/maxDrift {
			drifted = true
		}
	}
	m.count++
	if change > 1 || drifted || !m.blend(latest) {
		m.count = 0
		copy(m.Guess, image)
	}
	return change
}

// blend solves for the weights that sum to 1 and make the residual least.
func (m *Mixer) blend(latest int) bool {
	k := min(m.count, len(m.images))
	for i, residual := range m.residuals[:k] {
		p := floats.Dot(residual, m.residuals[latest])
		m.products[i][latest], m.products[latest][i] = p, p
	}
	norm := func(i int) float64 { return math.Sqrt(m.products[i][i]) + 1e-100 } // never 0, as it divides
	for i := range k {
		for j := range k {
			m.system[i*k+j] = m.products[i][j] / (norm(i) * norm(j))
		}
		m.system[i*k+i] += ridge
		m.weights[i] = 1 / norm(i)
	}
	m.factor.Reset()
	weights := mat.NewVecDense(k, m.weights[:k])
	if !m.factor.Factorize(mat.NewSymDense(k, m.system[:k*k])) || m.factor.SolveVecTo(weights, weights) != nil {
		return false
	}
	for i := range k {
		m.weights[i] /= norm(i)
	}
	total := floats.Sum(m.weights[:k])
	clear(m.Guess)
	for i, image := range m.images[:k] {
		floats.AddScaled(m.Guess, m.weights[i]/total, image)
	}
	for i, v := range m.images[latest] {
		if m.Sizes == nil && m.Guess[i] < v/maxShrink {
			m.Guess[i] = v / maxShrink
		}
	}
	return true
}
