package router

import (
	"math"
	"math/rand/v2"
)

// never is a period longer than any simulation.
const never = 1e18

// period is the law of the length of a burst or of a silence, in whole slots
// and at least 1.
type period struct {
	scale float64
	shape float64 // of a Pareto tail; 0 for a geometric one
	mean  float64
}

func geometric(mean float64) period {
	mean = min(max(mean, 1), never)
	return period{scale: -1 / math.Log1p(-1/mean), mean: mean}
}

// pareto is one slot plus a Pareto time, rounded up or down at random so that
// the mean is exact.
func pareto(mean, shape float64) period {
	return period{scale: (mean - 1) * (shape - 1) / shape, shape: shape, mean: mean}
}

func (p *period) draw(rng *rand.Rand) int64 {
	length := rng.ExpFloat64()
	if p.shape == 0 {
		length *= p.scale
	} else {
		length = p.scale*math.Exp(length/p.shape) + rng.Float64()
	}
	return slots(length)
}

// remainder draws what is left of a period that is met at a random slot. For a
// heavy tail that is far longer than a whole period usually is.
func (p *period) remainder(rng *rand.Rand) int64 {
	if p.shape == 0 || rng.Float64()*p.mean < 1 {
		return p.draw(rng)
	}
	share, logLength := rng.Float64(), min(rng.ExpFloat64()/(p.shape-1), 100) // e¹⁰⁰ is past never, yet finite
	return slots(share * (1 + p.scale*math.Exp(logLength)))
}

func slots(length float64) int64 { return 1 + int64(min(length, never)) }
