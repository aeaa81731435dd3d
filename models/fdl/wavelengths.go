package fdl

import (
	"context"
	"math"

	"optidim/models/internal/erlang"
)

// Several wavelengths are approximated by scaling each step of the chain of one
// wavelength at the same load. Two limits guide it.
//
// While voids are short, a wait of v needs all W horizons beyond v, and they get
// there about independently. So s_j becomes e·s_j^W, where e is Erlang B for W−1
// servers. That is exact for one wavelength, without lines, and for exponential
// lengths as D → 0.
//
// Once ρ(1+D) > 1, many wavelengths behave differently. The wait is held at the
// point between two delays where the voids fill the spare capacity, and moves to
// another line only by a large deviation. A Poisson count of mean Wx reaches W
// with probability about exp(−W·I(x)), where I(x) = x − 1 − log x. So the wait
// falls a line at the rate exp(−W·I(ρ(1+D))), and climbs one against the deepest
// point of the independent limit.
//
// The weights between the two limits are fitted to simulation, and so are the
// corrections for lengths that are not exponential. Each …Weight scales the odds
// of one effect, and each …Power is an exponent in those odds.
const (
	heldMassWeight, heldMassPower    = 0.72, 0.83 // of the second limit, in the probability within a line
	heldGrowthWeight                 = 0.025      // of the second limit, in the growth from line to line
	climbPenalty, climbPenaltyWeight = 0.3, 0.009 // the log of the factor that the large-deviation rate omits

	settleWeight          = 12       // of the first lines acting like the far ones
	fadeWeight, fadePower = 0.2, 3.5 // of the length distribution not affecting the growth
	entryFade             = 0.57     // the share of its effect on the entry that the second limit removes
	voidGain              = 3        // the growth added per unit of void that the lengths save on one wavelength
)

// multiWavelength is a buffer of several wavelengths, in mean packets.
type multiWavelength struct {
	w, load float64
	from    outcome // without lines: Erlang B

	one, all step // for exponential lengths, on one wavelength and on all
	settled  step // for the actual lengths, on one wavelength

	settling, growthKept, entryKept, voidGrowth float64 // see scaleStep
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

func (t *traffic) multiWavelength(wavelengths int, d float64) multiWavelength {
	w, load := float64(wavelengths), t.rate
	exponential := traffic{mean: 1, decay: 1}.at(load)
	busy := logAllBusy(load, wavelengths)
	b := multiWavelength{w: w, load: load, one: t.memoryless(d), settled: t.settled(d)}
	b.from.logLost = math.Log(load) + busy

	held := oddsToShare(heldMassWeight * math.Pow(w-1, heldMassPower) * math.Sqrt(d))
	b.all = step{growth: t.multiGrowth(w, d), entry: busy + t.multiMass(w, d, held)}
	b.settling = settleWeight * load * load * load * (w - 1) / (w + 3)
	b.growthKept = 1 - oddsToShare(fadeWeight*(w-1)*math.Pow(load*d, fadePower)/(load*load))
	b.entryKept = 1 - entryFade*held
	voidsSaved := exponential.equivalentLoad(d) - t.equivalentLoad(d)
	b.voidGrowth = voidGain * (w - 1) * voidsSaved * d / ((1 + d/2) * (1 + d/2))
	return b
}

// multiGrowth returns log ζ for exponential lengths on w wavelengths.
func (t *traffic) multiGrowth(w, d float64) float64 {
	load := t.rate
	rate := func(x float64) float64 { return max(x-1, 0) - math.Log(max(x, 1)) }
	deepest := min(d, max(0, -2*math.Log(load)/(1+load)))
	independent := t.memoryless(d).growth
	held := t.memoryless(deepest).growth + rate(load*(1+d)) - rate(load)
	share := oddsToShare(heldGrowthWeight * (w - 1) * math.Sqrt(d) / (load * load))
	return w*(independent+share*(held-independent)) - climbPenalty*oddsToShare(climbPenaltyWeight*(w-1)*load*d*d)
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

// scaleStep turns a step of one wavelength, around the delay v, into that of all.
// It starts from the step for exponential lengths and adds what the actual lengths
// change on one wavelength, with three corrections. The first lines are drawn
// towards the settled ones. A held wait depends less on the lengths. And lengths
// that fit the granularity lose that advantage among other wavelengths.
func (b *multiWavelength) scaleStep(s step, v float64) step {
	early := 1 - oddsToShare(b.settling*math.Sqrt(v))
	s.growth = b.settled.growth + early*(s.growth-b.settled.growth)
	s.entry = b.settled.entry + early*(s.entry-b.settled.entry)
	mass := func(s step) float64 { return s.entry + logMeanExp(-(b.w-1)*s.growth) }
	scaled := step{
		growth: b.all.growth + b.growthKept*(b.w*(s.growth-b.one.growth)+b.voidGrowth),
		entry:  b.all.entry + b.entryKept*(mass(s)-mass(b.one)),
	}
	if b.load > 1 {
		scaled.growth = max(scaled.growth, b.settled.growth)
	}
	if scaled.growth > 0 {
		// The floor is at most the loss without lines, and at least the overload.
		lowest := math.Log(-math.Expm1(-scaled.growth))
		if b.load > 1 {
			scaled.entry = min(scaled.entry, lowest+b.from.logLost-math.Log(b.load-1))
		}
		scaled.entry = max(scaled.entry, lowest)
	}
	return scaled
}

// multiWavelengthLines approximates each of a rising list of numbers of lines in one pass.
// It walks the first lines, until their steps have settled, and repeats that step for the rest.
func (t *traffic) multiWavelengthLines(ctx context.Context, wavelengths int, lines []int, d float64) ([]outcome, error) {
	b := t.multiWavelength(wavelengths, d)
	outcomes := make([]outcome, 0, len(lines))
	scaled, walked := walk{from: b.from}, 0
	// In overload the steps ripple around the floor, but a line never raises the loss.
	least := b.from.logLost
	if !t.IsExponential() {
		var lastTop float64
		var unsettled int
		err := t.convolve(ctx, lines[len(lines)-1], d, func(j int, w *weights, excess []float64) bool {
			logTop, entry := w.top(excess)
			if s := (step{logTop - lastTop, entry}); j > 0 {
				scaled.take(b.scaleStep(s, (float64(j)-0.5)*d), float64(j)*d)
				if math.Abs(s.growth-b.settled.growth) > 1e-9*d {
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
	s := b.scaleStep(b.settled, 0)
	for _, n := range lines[len(outcomes):] {
		o := scaled.repeated(s, float64(n-walked), float64(walked)*d, d)
		outcomes = append(outcomes, outcome{min(least, o.logLost), o.delay})
	}
	return outcomes, nil
}
