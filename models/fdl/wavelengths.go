package fdl

import (
	"context"
	"math"

	"optidim/models/internal/erlang"
)

// Several wavelengths are approximated by a chain like that of one. It starts from
// Erlang B, and each line multiplies the lost traffic by ζ, the rate at which the wait
// climbs a line over that at which it falls back. Three ways to climb make up ζ.
//
//   - Independent. While voids are short, all W horizons must get further, and do so about
//     independently. So ζ is that of one wavelength to the power W. This is exact at W = 1,
//     and for exponential lengths as D → 0.
//   - Held. Long voids fill the spare capacity, and hold the wait at a point between two
//     delays. It climbs against the deepest point of the independent rate. Once ρ(1+D) > 1 it falls
//     only if a Poisson count of mean Wρ(1+D) stays under W, which has the chance
//     exp(−W·I(ρ(1+D))), where I(x) = x − 1 − log x.
//   - At once. Just before the wait climbs, no wavelength has a void. So it climbs whenever all
//     W are sending, which has the chance of Erlang B. For regular lengths this is the likeliest way.

// blend holds the constants that join those limits. None of them affects an exact case.
type blend struct {
	held        float64 // scales the odds of the held rate against the independent one
	heldRegular float64 // how much steeper the held climb is for fixed lengths

	coarse, coarseOnset float64 // the log of a factor by which coarse lines beat both rates, and the scale of its odds

	misfit, misfitRegular float64 // how much of the voids that the lengths save on one wavelength is lost on several; its log for fixed lengths

	atOncePower, atOnceIrregular float64 // how climbing at once fades with fine lines and few wavelengths, and with irregular lengths

	heldMass, heldMassFade float64 // scales the odds of the held limit within a line; the share of the lengths' effect there that it removes
	settling               float64 // scales the odds of the first lines acting like the far ones
}

// fitted is what TestFit makes of the simulations in testdata.
var fitted = blend{
	held: 0.0116, heldRegular: 0.245, coarse: 1.34, coarseOnset: 0.0318, misfit: 1.4, misfitRegular: 1.04,
	atOncePower: 2.36, atOnceIrregular: 1.72, heldMass: 0.357, heldMassFade: 0.456, settling: 5.97,
}

// multiWavelength is a buffer of several wavelengths, in mean packets.
type multiWavelength struct {
	w, load   float64
	from      outcome // without lines: Erlang B
	settled   step    // far from the first line
	oneGrowth float64 // that of the same step on one wavelength
	settling  float64
}

// oddsToShare maps the odds x to a share.
func oddsToShare(x float64) float64 { return x / (1 + x) }

// logAllBusy returns the logarithm of Erlang B for w−1 servers at ρw erlangs.
func logAllBusy(load float64, w int) float64 {
	a := load * float64(w)
	if b := erlang.B(a, w-1); b > 1e-200 {
		return math.Log(b)
	}
	// So far above the traffic, the truncated Poisson law is the whole law.
	logFactorial, _ := math.Lgamma(float64(w))
	return float64(w-1)*math.Log(a) - a - logFactorial
}

func (t *traffic) multiWavelength(wavelengths int, d float64, f blend) multiWavelength {
	w, load := float64(wavelengths), t.rate
	busy, one := logAllBusy(load, wavelengths), t.settled(d)
	b := multiWavelength{w: w, load: load, oneGrowth: one.growth, settling: f.settling * load * load}
	b.from.logLost = math.Log(load) + busy
	b.settled.growth = t.multiGrowth(b, d, f)

	// The entry is that for exponential lengths, plus what the actual lengths change on one wavelength.
	held := oddsToShare(f.heldMass * (w - 1) * math.Sqrt(d))
	mass := func(s step) float64 { return s.entry + logMeanExp(-(w-1)*s.growth) }
	b.settled.entry = busy + t.multiMass(w, d, held) + (1-f.heldMassFade*held)*(mass(one)-mass(t.memoryless(d)))
	return b
}

// multiGrowth returns log ζ.
func (t *traffic) multiGrowth(b multiWavelength, d float64, f blend) float64 {
	w, load, regular := b.w, b.load, t.regularity()
	rate := func(x float64) float64 { return max(x-1, 0) - math.Log(max(x, 1)) }
	stuck := w * (rate(load*(1+d)) - rate(load)) // −log of the chance to fall

	exponential := traffic{mean: 1, decay: 1}.at(load)
	voidsSaved := exponential.equivalentLoad(d) - t.equivalentLoad(d)
	independent := w*b.oneGrowth + f.misfit*math.Exp(f.misfitRegular*regular)*(w-1)*voidsSaved*d/((1+d/2)*(1+d/2))

	deepest := min(d, max(0, -2*math.Log(load)/(1+load)))
	held := w*t.memoryless(deepest).growth*(1+min(regular, f.heldRegular*regular)) + stuck

	share := oddsToShare(f.held * (w - 1) * d * math.Sqrt(d/load))
	gradual := independent + share*(held-independent) - f.coarse*oddsToShare(f.coarseOnset*(w-1)*load*load*d*d*d)
	atOnce := logShare(b.from.logLost) + stuck + f.atOncePower*math.Log(min(d, 1)*(1-1/w)) - f.atOnceIrregular*(1-regular)
	return logAdd(gradual, atOnce)
}

// regularity returns (1 − c²)/(1 + c²), where c² is the variance of a length over its
// squared mean. It is 1 for fixed lengths and 0 for exponential ones.
func (l Lengths) regularity() float64 {
	if l.IsExponential() {
		return 0
	}
	var square float64
	for k, size := range l.sizes {
		square += l.shares[k] * size * size
	}
	return 2/square - 1
}

// multiMass returns the logarithm of λ times the integral of the wait's density
// over one line, against the density at the line's end. held weighs the two limits.
func (t *traffic) multiMass(w, d, held float64) float64 {
	const panels = 16
	load := t.rate
	logMass, last := math.Inf(-1), 0.0
	for i := 1.0; i <= panels; i++ {
		v := d * i / panels
		next := w * ((1-held)*t.memoryless(v).growth + held*(load*v+math.Log1p(-v/(1+d))))
		logMass, last = logAdd(logMass, last+logMeanExp(next-last)), next
	}
	return math.Log(load*w*d/panels) + logMass - last
}

// stepAt returns the step around the delay v, where the growth of one wavelength is ahead of
// its settled value by so much. Every wavelength adds that at first, and fewer further out.
func (b *multiWavelength) stepAt(ahead, v float64) step {
	s := b.settled
	s.growth += ahead * (b.w - (b.w-1)*oddsToShare(b.settling*math.Sqrt(v)))
	if b.load > 1 {
		s.growth = max(s.growth, b.oneGrowth)
	}
	if s.growth > 0 {
		// The floor is at most the loss without lines, and at least the overload.
		lowest := math.Log(-math.Expm1(-s.growth))
		if b.load > 1 {
			s.entry = min(s.entry, lowest+b.from.logLost-math.Log(b.load-1))
		}
		s.entry = max(s.entry, lowest)
	}
	return s
}

// multiWavelengthLines approximates each of a rising list of numbers of lines in one pass.
// It walks the first lines, until their steps have settled, and repeats that step for the rest.
func (t *traffic) multiWavelengthLines(ctx context.Context, wavelengths int, lines []int, d float64, f blend) ([]outcome, error) {
	b := t.multiWavelength(wavelengths, d, f)
	outcomes := make([]outcome, 0, len(lines))
	scaled, walked := walk{from: b.from}, 0
	// In overload the steps ripple around the floor, but a line never raises the loss.
	least := b.from.logLost
	if !t.IsExponential() {
		var lastTop float64
		var unsettled int
		err := t.convolve(ctx, lines[len(lines)-1], d, func(j int, w *weights, excess []float64) bool {
			logTop, _ := w.top(excess)
			if ahead := logTop - lastTop - b.oneGrowth; j > 0 {
				scaled.take(b.stepAt(ahead, (float64(j)-0.5)*d), float64(j)*d)
				if math.Abs(ahead) > 1e-9*d {
					unsettled = j
				}
			}
			walked, lastTop, least = j, logTop, min(least, scaled.outcome().logLost)
			for len(outcomes) < len(lines) && lines[len(outcomes)] == j {
				outcomes = append(outcomes, outcome{least, scaled.delay})
			}
			return j-unsettled <= len(excess)
		})
		if err != nil {
			return nil, err
		}
	}
	s := b.stepAt(0, 0)
	for _, n := range lines[len(outcomes):] {
		o := scaled.repeated(s, float64(n-walked), float64(walked)*d, d)
		outcomes = append(outcomes, outcome{min(least, o.logLost), o.delay})
	}
	return outcomes, nil
}
