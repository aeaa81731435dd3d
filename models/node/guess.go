package node

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"optidim/models/fdl"
	"optidim/models/internal/erlang"
)

// Guess returns a rough loss for any node, its parts and the mean delay. It serves only to tell a search
// by simulation where to start. With bursty arrivals it may be off by orders of magnitude.
func (n Node) Guess(ctx context.Context) (r Result, err error) {
	if n.Method() != Simulation {
		return n.Evaluate(ctx)
	}
	if err := n.Validate(); err != nil {
		return r, err
	}
	packet := n.Packet
	if n = n.onePool(); n.Lines > 0 {
		r, err = n.guessBuffered(ctx)
	} else {
		smooth := Node{Fibers: n.Fibers, Wavelengths: n.Wavelengths, Erlangs: min(n.load(), 1) * float64(n.Wavelengths), Converters: n.Converters}
		r, err = smooth.Evaluate(ctx)
		r.NoWavelength = n.fullConversion().NoWavelength
	}
	r.Loss = min(r.NoWavelength+r.NoConverter, 1)
	r.MeanDelay *= packet
	return r, err
}

// guessBuffered takes the arrivals for Poisson.
func (n Node) guessBuffered(ctx context.Context) (Result, error) {
	load := n.load()
	all, err := n.buffer(n.Wavelengths, load).Evaluate(ctx, fdl.Exact)
	if err != nil {
		return Result{}, err
	}
	own, err := n.buffer(1, load).Evaluate(ctx, fdl.Exact)
	switch {
	case err != nil || n.Wavelengths == 1:
		return Result{NoWavelength: own.Loss, MeanDelay: own.MeanDelay}, err
	case n.PreferConversion:
		return n.guessConverting(own, all), nil
	}
	return n.guessDelaying(own, all), nil
}

// guessConverting takes the pool for Erlang's. It is given the results of one wavelength alone, and of a fibre with full conversion.
func (n Node) guessConverting(own, all fdl.Result) Result {
	// A packet asks for a converter whenever its wavelength is busy, and those of the same wavelength are likely to.
	// A refusal loses it only if that is booked beyond the longest delay.
	asking := min(n.load(), 1)
	refused := erlang.B(asking*n.Erlangs*float64(n.Fibers)+n.load(), n.Converters)
	return Result{
		NoWavelength: all.Loss, NoConverter: refused * max(asking*math.Exp(-n.maxDelay()), refused*own.Loss),
		MeanDelay: all.MeanDelay + refused*(own.MeanDelay-all.MeanDelay),
	}
}

// guessReach is the longest delay, in mean packets, that the outlook of a guess follows. How
// the overflows cluster hardly depends on more, and their share comes from the exact chain.
const guessReach = 16

// guessDelaying is guessConverting for packets that stay on their wavelength if they can. It rests on an outlook.
func (n Node) guessDelaying(own, all fdl.Result) Result {
	// The packets that overflow start on idle wavelengths, whose busy periods then overflow like any other.
	overflowing := min(own.Loss/(1-own.Loss), 1)
	r := Result{NoWavelength: n.guessFullFibre(own, all), MeanDelay: own.MeanDelay}
	if overflowing == 0 {
		return r
	}

	pool := newOutlook(n, NoConverter, guessReach)
	short := shortageOf(n, NoConverter, overflowing*n.load())
	r.NoConverter = overflowing * erlang.B(short.mean, n.Converters)
	each := pool.mean()
	if short.mean < short.count && each > 0 && each < math.MaxFloat64 {
		short.wavelengths = short.mean / each // so many of the outlook's bring the exact mean
		_, logBound := pool.tightest(short)
		r.NoConverter = max(r.NoConverter, short.count/(float64(n.Fibers)*n.Erlangs)*math.Exp(short.logOdds(min(logBound, 0))))
	}
	r.NoConverter = min(r.NoConverter, own.Loss)
	return r
}

// forfeitWeights are what TestSurveyOfFullFibres fits to the simulations in testdata.
var forfeitWeights = []float64{0.086, -0.019, 0.218, 0.432, -0.085, 0.083, -0.518}

// forfeitTerms returns what the forfeit of guessFullFibre is a weighted sum of. Each is held to the range that was surveyed.
func (n Node) forfeitTerms(own, all fdl.Result) []float64 {
	logWithin := func(x, least, most float64) float64 { return math.Log(min(max(x, least), most)) }
	w, load, gain := float64(n.Wavelengths), n.load(), n.gainOfLines(all)
	width, depth := logWithin(w, 2, 32), logWithin(gain/w, 0.1, 12)
	// What the lines gain on all the wavelengths together, beside what they would if those were independent.
	alone := w * (math.Log(load/(1+load)) - own.LogLoss)
	together := logWithin(gain/max(alone, math.SmallestNonzeroFloat64), 0.1, 2)
	// The load with the usual voids, and the overload if every packet left the longest void.
	equivalent, _ := n.buffer(1, load).EquivalentLoad()
	equivalent = min(equivalent, 1.2)
	overload := min(max(load*(1+n.Granularity)-1, 0), 2)
	return []float64{
		1, width * width, width * equivalent, overload * equivalent, depth * equivalent,
		depth / float64(n.Lines), together * logWithin(load, 0.15, 0.75),
	}
}

// gainOfLines returns the logarithm of the factor by which the lines lower the loss of a fibre with full conversion.
func (n Node) gainOfLines(all fdl.Result) float64 {
	return max(math.Log(erlang.B(n.Erlangs, n.Wavelengths))-all.LogLoss, 0)
}

// guessFullFibre guesses the loss for no wavelength. Packets that stay on a busy wavelength leave more
// voids than those that take the first to free, and so forfeit a share of what the lines gain.
func (n Node) guessFullFibre(own, all fdl.Result) float64 {
	if all.Loss == 0 {
		return 0
	}
	const leastForfeit = -0.1 // below 0, since the formula for full conversion may be too high
	forfeit := floats.Dot(forfeitWeights, n.forfeitTerms(own, all))
	return min(all.Loss*math.Exp(min(max(forfeit, leastForfeit), 1)*n.gainOfLines(all)), own.Loss)
}

func (n Node) maxDelay() float64 { return float64(n.Lines) * n.Granularity }
