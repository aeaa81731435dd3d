package node

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// An outlook follows one wavelength on a grid in time, as if the others did not affect it. A packet that
// does not fit there takes a converter, and moves to a wavelength that was idle.
//
// Let X count the converters that its packets hold at a time T ahead or, for the other cause of loss, the
// wavelengths that they have booked beyond the longest delay. The outlook computes E[θ^X] for each wait
// that the wavelength may have now. The product of those over the wavelengths gives Chernoff's bound on
// the chance of a loss at T, which is both a guess at the loss and an importance for splitting.
type outlook struct {
	cause   Cause
	load    float64
	tick    float64 // the step of the grid, in mean packets
	perLine int     // the ticks in a granularity
	lines   int
	lengths []tickLength // rising
}

// tickLength is a packet length in ticks, and its probability.
type tickLength struct {
	ticks int
	share float64
}

const (
	// A tick is about this long, and divides the granularity into at most so many.
	usualTick, mostTicksPerLine = 1.0 / 3, 32

	// longestFollowed is the length, in mean packets, to which longer packets are cut.
	longestFollowed = 12

	// An outlook has settled once it grows by less than this share in a mean packet, or after so many ticks.
	settledGrowth, mostTicks = 0.003, 3000
)

// newOutlook returns the outlook of a pool. Of lines that reach beyond a delay, it leaves out the first.
func newOutlook(n Node, cause Cause, reach float64) outlook {
	const fewestLines = 2
	step := max(n.Granularity, usualTick)
	o := outlook{cause: cause, load: n.load(), perLine: min(int(math.Ceil(step/usualTick-1e-9)), mostTicksPerLine)}
	o.tick = step / float64(o.perLine)
	o.lines = min(int(math.Round(n.maxDelay()/step)), max(int(reach/step), fewestLines))

	sizes, shares := n.lengths().Table()
	if sizes == nil {
		const width = 1.0 / 32
		for x := 0.0; x < longestFollowed; x += width {
			sizes, shares = append(sizes, x+width/2), append(shares, -math.Exp(-x)*math.Expm1(-width))
		}
	}
	// Each length is shared between the whole ticks on either side, which keeps its mean.
	byTicks := make([]float64, int(longestFollowed/o.tick)+2)
	for i, size := range sizes {
		whole, fraction := math.Modf(min(size, longestFollowed) / o.tick)
		byTicks[int(whole)] += shares[i] * (1 - fraction)
		byTicks[int(whole)+1] += shares[i] * fraction
	}
	for ticks, share := range byTicks {
		if share > 0 {
			o.lengths = append(o.lengths, tickLength{ticks, share})
		}
	}
	return o
}

// follow computes E[θ^X] − 1 for each wait in ticks, one tick further ahead at a time, and shows each to
// visit if that is not nil. It returns log E[θ^X] in the steady state, which is infinite if θ is too high.
func (o outlook) follow(theta float64, visit func(excess []float64)) float64 {
	fits, longest := o.lines*o.perLine, o.lengths[len(o.lengths)-1].ticks
	excess, next := make([]float64, fits+longest+1), make([]float64, fits+longest+1)
	held := theta // what a converter that is still held counts
	if o.cause == NoWavelength {
		held = 1
		for wait := fits + 1; wait < len(excess); wait++ {
			excess[wait] = theta - 1
		}
	}
	for ahead := range mostTicks {
		if visit != nil {
			visit(excess)
		}
		o.stepWhereItFits(next, excess)
		gain := o.overflowGain(excess, held, ahead)
		for wait := fits + 1; wait < len(excess); wait++ {
			next[wait] = excess[wait-1] + (1+excess[wait-1])*gain
		}
		excess, next = next, excess
		if !(excess[len(excess)-1] < math.MaxFloat64) {
			return math.Inf(1)
		}
		if ahead > longest && excess[0] > 0 && math.Log1p(excess[0]) < math.Log1p(next[0])*(1+settledGrowth*o.tick) {
			break
		}
	}
	return math.Log1p(excess[0])
}

// stepWhereItFits looks a tick further ahead from the waits at which a packet is accepted.
func (o outlook) stepWhereItFits(next, excess []float64) {
	const mostLikely = 0.9 // a tick brings one packet at most
	arrives := min(o.load*o.tick, mostLikely)
	for line := range o.lines + 1 {
		delay := line * o.perLine
		var after float64
		for _, l := range o.lengths {
			after += l.share * excess[delay+l.ticks]
		}
		for wait := max(delay-o.perLine+1, 0); wait <= delay; wait++ {
			next[wait] = (1-arrives)*excess[max(wait-1, 0)] + arrives*after
		}
	}
}

// overflowGain returns the share by which E[θ^X] grows in a tick in which every packet overflows.
func (o outlook) overflowGain(excess []float64, held float64, ahead int) float64 {
	var gain float64
	for _, l := range o.lengths {
		moved := (excess[l.ticks] - excess[0]) / (1 + excess[0])
		if l.ticks > ahead {
			moved += (held - 1) * (1 + moved)
		}
		gain += l.share * moved
	}
	return math.Expm1(o.load * o.tick * gain)
}

// mean returns E[X] in the steady state.
func (o outlook) mean() float64 {
	const small = 1e-4
	return o.follow(1+small, nil) / small
}

// shortage is the event that X, summed over so many wavelengths, reaches a count.
type shortage struct {
	wavelengths, count float64
	mean               float64 // of the sum
}

// shortageOf returns the event behind a cause of loss, if each wavelength adds so much to the mean.
func shortageOf(n Node, cause Cause, each float64) shortage {
	s := shortage{wavelengths: float64(n.Wavelengths), count: float64(n.Wavelengths)}
	if cause == NoConverter {
		s = shortage{wavelengths: float64(n.Fibers * n.Wavelengths), count: float64(n.Converters + 1)}
	}
	s.mean = s.wavelengths * each
	return s
}

// tightest returns the θ that gives the least bound on the chance of a shortage, and the logarithm of that bound.
func (o outlook) tightest(s shortage) (theta, logBound float64) {
	const (
		golden   = 0.3819660112501051 // 2 − φ
		sections = 9                  // they leave a hundredth of the range
	)
	bound := func(logTheta float64) float64 {
		all := s.wavelengths * o.follow(math.Exp(logTheta), nil)
		// Leaving out the chance that X is 0 keeps the bound tight where any overflow is rare.
		return all + math.Log(-math.Expm1(-all-s.mean)) - s.count*logTheta
	}
	// X varies more than a Poisson count, so the best θ is below the best for that. For a pool, it is also
	// below what makes a wavelength that overflows for a fraction of a packet's length bring the whole count.
	low, high := 0.0, max(math.Log(s.count/s.mean), 0)
	if o.cause == NoConverter {
		const briefest = 0.1
		high = min(high, math.Log1p(s.count/o.load/briefest))
	}
	x := golden * high
	logBound = bound(x)
	for range sections {
		other := x + golden*(high-x)
		if x-low > high-x || math.IsInf(logBound, 1) {
			other = x - golden*(x-low)
		}
		y := bound(other)
		if y <= logBound {
			x, other, logBound = other, x, y
		}
		if other < x {
			low = other
		} else {
			high = other
		}
	}
	return math.Exp(x), logBound
}

// logOdds turns Chernoff's bound into the logarithm of P(X = count) / P(X < count). It takes
// the factor that the bound leaves out, and the latter chance, from a Poisson count.
func (s shortage) logOdds(logBound float64) float64 {
	return logBound - math.Log(2*math.Pi*s.count)/2 - math.Log(mathext.GammaIncRegComp(s.count, s.mean))
}
