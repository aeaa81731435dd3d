package link

import (
	"math"
	"math/rand/v2"
)

// Periods is the distribution of a simulated source's on and off times.
type Periods int

const (
	// Exponential is what the JET chain assumes.
	Exponential Periods = iota
	// Fixed periods all equal their mean.
	Fixed
	// Gaussian periods have a standard deviation of 4% of their mean, as in the paper's figure 3.
	Gaussian
	// Pareto periods have the shape 1.5: a finite mean and an infinite variance.
	Pareto
)

const (
	gaussianDeviation = 0.04
	paretoShape       = 1.5
	paretoScale       = (paretoShape - 1) / paretoShape
)

// draw returns a period of mean 1.
func (p Periods) draw(rng *rand.Rand) float64 {
	switch p {
	case Fixed:
		return 1
	case Gaussian:
		return max(1+gaussianDeviation*rng.NormFloat64(), 0)
	case Pareto:
		return paretoScale * math.Exp(rng.ExpFloat64()/paretoShape)
	}
	return rng.ExpFloat64()
}

// remainder returns what is left of the period in progress at a random instant:
// a uniform part of a period that is picked in proportion to its length.
func (p Periods) remainder(rng *rand.Rand) float64 {
	switch p {
	case Exponential:
		return rng.ExpFloat64()
	case Pareto:
		return rng.Float64() * paretoScale * math.Exp(rng.ExpFloat64()/(paretoShape-1))
	}
	return rng.Float64() * p.draw(rng) // Gaussian lengths vary too little for the pick to matter
}
