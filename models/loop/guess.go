package loop

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Guess is a rough estimate, to steer a search. It is no result to size by.
type Guess struct {
	NoLine, Spent float64 // the loss to each cause
	MeanDelay     float64 // in slots
}

// Loss is the sum of the causes.
func (g Guess) Loss() float64 { return min(g.NoLine+g.Spent, 1) }

// The variance of the places that the other outputs take is these shares of the variance of their traffic with
// graded lines, and of that of their queues with equal ones. TestGuessIsFittedToSimulatedDesigns fits them.
const gradedScatter, equalScatter = 0.11, 0.4

// Guess estimates the performance of a valid router at once.
//
// Without lines an output loses what overflows in a slot. The lines that are spare in a usual slot lower the logarithm of
// that, either as a buffer of its own would, or as the tail of a normal law of the places that the other outputs take.
func (r Router) Guess() Guess {
	if r.Equal {
		return r.guess(equalScatter)
	}
	return r.guess(gradedScatter)
}

func (r Router) guess(scatter float64) Guess {
	feeds, n := r.feeds(), float64(r.Switch.Wavelengths)
	entering := floats.Sum(r.entering(feeds))
	var offered, variance float64
	spread := func(f feed) float64 {
		if r.Equal {
			return 1 / (f.decay(n) * f.decay(n))
		}
		return f.variance * (1 + entering/float64(r.channels())) // packets that come back scatter too
	}
	for _, f := range feeds {
		offered += f.mean
		variance += spread(f)
	}
	var g Guess
	if offered == 0 {
		return g
	}
	spare := max(n*float64(r.Lines)-entering*(1-1/float64(len(feeds))), 0)
	waiting := entering * r.meanDelay(entering/n)
	for _, f := range feeds {
		floor := max(f.mean-n, 0) / offered
		avoidable, decay := overflow(f.mean, n)/offered-floor, f.decay(n)
		var gain float64
		if spare > 0 {
			alone := decay * spare * r.meanDelay(float64(r.Lines))
			others := 2 * scatter * max(variance-spread(f), 0) / (spare * spare)
			gain = 1 / (1/alone + others)
		}
		g.NoLine += floor + avoidable*math.Exp(-gain)
		if r.mayUseUpCirculations() {
			passes := float64(r.Circulations)
			g.Spent += avoidable * math.Exp(-decay*n*passes*r.meanDelay(entering/n+passes/2))
		}
		waiting += min(avoidable*offered/decay, float64(r.Places())/2)
	}
	g.MeanDelay = waiting / offered * float64(r.Lines) / float64(r.Lines+1)
	return g
}

// decay estimates by how much each place lowers the logarithm of the loss of an output with a buffer of its own.
func (f feed) decay(n float64) float64 {
	const slowest, fastest = 1e-6, 100
	if f.variance == 0 {
		return fastest
	}
	return min(max(2*f.mean/f.variance*math.Log(n/f.mean), slowest), fastest)
}
