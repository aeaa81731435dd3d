package router

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"optidim/models/internal/anderson"
)

// anchor is a depth that an approximation has solved. It depends on the queue and the depth alone.
type anchor struct {
	lines int
	// scarce is the packets lost per slot or, under overload, the wavelengths left unused. It errs on the high side.
	scarce float64
	law    []float64 // of the level
}

const (
	// The likeliest length of an overflow is sought among lengths in this ratio.
	overflowSpacing = 1.7
	// Near a load of 1 the tilt vanishes, and the mixes with it. So they are made for a capacity
	// that is at least leastDrift standard deviations of the arrivals from their mean.
	leastDrift = 0.1
	// Dropping rare phases may change the loss by this share, which is taken to be lossBelowBound of Chernoff's bound.
	projectedAccuracy, lossBelowBound = 1e-3, 1e-3

	// maxDoubt is the widest margin that a projection is given, however little it is worth in lines.
	maxDoubt = 0.25

	// Sampling adds so many standard errors, each from minError to maxError of the loss.
	safeErrors, minError, maxError = 4, 0.01, 0.04
	// Its batches last about a millisecond each.
	minBatches, maxBatches = 24, 400
)

// doubt is the most by which the log of a projection's loss is taken to be too low.
// TestTheDoubtCoversTheErrorOfAProjection holds it against the exact chain.
func doubt(rarity float64) float64 { return 0.003 + 0.09*math.Sqrt(rarity) + 0.02*rarity }

// solveAnchor solves a projection and adds a margin for its error. Where
// that margin would cost too many lines, importance sampling settles the loss.
func (a *approximation) solveAnchor(ctx context.Context, lines int) (anchor, error) {
	likeliest, rarity, err := a.likeliestOverflow(ctx, lines)
	if err != nil {
		return anchor{}, err
	}
	solved, err := a.project(ctx, lines, likeliest)
	if err != nil {
		return anchor{}, err
	}
	// The log of the loss may be too high by what one line is worth, or 5% of the lines rounded down.
	margin, allowed := doubt(rarity), likeliest.theta*float64(a.servers)*max(1, float64(lines)/20-1)
	if margin > min(max(allowed, 2*safeErrors*minError), maxDoubt) || solved.scarce <= 0 {
		sampled, err := a.sample(ctx, lines, min(max(allowed/(2*safeErrors), minError), maxError))
		declined := errors.Is(err, ErrNotRare) || errors.Is(err, ErrTooLarge) && margin <= maxDoubt
		if !declined {
			solved.scarce = sampled
			return solved, err
		}
	}
	solved.scarce = max(solved.scarce, 0) * math.Exp(margin)
	return solved, nil
}

// likeliestOverflow returns the tilt with the highest bound, and the highest rarity
// of the mixes that lead to an overflow, each less how much less likely that overflow is.
func (a *approximation) likeliestOverflow(ctx context.Context, lines int) (likeliest tilt, rarity float64, err error) {
	var variance float64
	for _, s := range a.sources {
		variance += float64(s.count) * s.active * (1 - s.active)
	}
	positions, capacity := lines*a.servers, a.mean+max(math.Abs(float64(a.servers)-a.mean), leastDrift*math.Sqrt(variance))
	var tilts []tilt
	for t := range overflows(a.feeds, capacity, positions, overflowSpacing) {
		if err := ctx.Err(); err != nil {
			return t, 0, err
		}
		if tilts = append(tilts, t); len(tilts) == 1 || t.logBound > likeliest.logBound {
			likeliest = t
		}
	}
	// The top of a parabola moves smoothly with the traffic.
	if i := slices.IndexFunc(tilts, func(t tilt) bool { return t.slots == likeliest.slots }); i > 0 && i+1 < len(tilts) {
		var x, y [3]float64
		for k, t := range tilts[i-1 : i+2] {
			x[k], y[k] = math.Log(float64(t.slots)), t.logBound
		}
		slots := math.Round(math.Exp(vertex(x, y)))
		likeliest = newTilt(a.feeds, int(slots), capacity*slots+float64(positions+1), likeliest.theta)
	}
	rarity = a.mix(likeliest.theta, float64(likeliest.slots)).rarity(a.queue)
	for _, t := range tilts {
		if lower := likeliest.logBound - t.logBound; lower < tiltRange && t.slots > likeliest.slots {
			rarity = max(rarity, a.mix(t.theta, float64(t.slots)).rarity(a.queue)-max(lower, 0))
		}
	}
	return likeliest, rarity, nil
}

func (a *approximation) mix(theta, slots float64) mix {
	return overflowMix(a.queue, a.feeds, float64(a.sign())*theta, int(math.Ceil(slots)))
}

// mixes returns those on which to project, for overflows like that of a tilt.
func (a *approximation) mixes(t tilt) []mix {
	// Where an overflow outlasts every burst, only its last stretch differs from its start.
	halfway := min(float64(t.slots)/2, 1.5*a.memory)
	mixes := []mix{evenMix(a.sources), a.mix(t.theta, float64(t.slots)), a.mix(t.theta, halfway/3)}
	const similar = 1.5 // sources whose memories differ by less need no more
	if !slices.ContainsFunc(a.sources, func(s source) bool { return similar*s.memory() < a.memory }) {
		return mixes
	}
	// The last two are a sudden rush, and a lull in which only the short bursts are active.
	return append(mixes, a.mix(t.theta, halfway), a.mix(4*t.theta, halfway/8), a.mix(-2*t.theta, halfway))
}

// project solves one depth by a projection, without a margin.
func (a *approximation) project(ctx context.Context, lines int, likeliest tilt) (anchor, error) {
	mixes := a.mixes(likeliest)
	active := a.activeSpan(math.Exp(likeliest.logBound) * lossBelowBound)
	setup, sweep, sweeps := a.projectionCosts(lines, len(mixes), active)
	if err := a.budget.admit(setup + sweep*sweeps); err != nil {
		return anchor{}, err
	}
	p, err := newProjection(ctx, a.queue, mixes, active, a.sign())
	if err != nil {
		return anchor{}, err
	}
	solved := anchor{lines: lines}
	solved.scarce, solved.law, err = p.solve(ctx, lines*a.servers, a.spectralGap(lines), int(sweepOverrun*sweeps))
	if a.sign() < 0 {
		slices.Reverse(solved.law)
	}
	return solved, err
}

// activeSpan returns the numbers of active sources that matter to so small a loss per slot, as in highestPhase.
func (a *approximation) activeSpan(lost float64) span {
	// Under overload a rare number of either kind leads to an empty buffer no sooner than a usual one does.
	const leastKept = 1e-9
	least := max(projectedAccuracy*min(lost, a.excess)/a.memory, minLoss)
	if a.sign() < 0 {
		least = leastKept * a.spare
	}
	kept := span{0, len(a.marginal)}
	for kept.low < a.servers-1 && a.marginal[kept.low] < leastKept*min(a.spare, 1) {
		kept.low++
	}
	for kept.high > a.servers+2 && a.marginal[kept.high-1] < least {
		kept.high--
	}
	return kept
}

// projectionCosts estimates the multiplications of building a projection and of one
// sweep, and the number of sweeps. The first is infinite past the memory limit.
func (a *approximation) projectionCosts(lines, mixes int, active span) (setup, sweep, sweeps float64) {
	phases, falling := float64(mixes*active.size()), mixes*(a.servers-active.low)
	if a.sign() < 0 {
		falling = int(phases) - falling
	}
	unknowns := lines * a.servers * falling
	if floatBytes*(2*phases*phases+a.positions(lines)*phases+float64(unknowns*(3+2*anderson.History(unknowns)))) > MaxMemory {
		setup = math.Inf(1)
	}
	setup += float64(mixes*(mixes+1)/2) * (3*float64(a.sourceCount())*square(float64(active.high)) + phases*phases)
	sweep = a.positions(lines) * (phases*(phases+callCost) + mixingCost*float64(falling))
	// A few digits take half the sweeps that ten do.
	return setup, sweep, (baseSweeps + baseSweeps/math.Sqrt(a.spectralGap(lines))) / 2
}

// sample measures the packets lost per slot to a relative standard error, and adds safeErrors of them.
// Its seed is fixed, so it always gives the same.
func (a *approximation) sample(ctx context.Context, lines int, precision float64) (float64, error) {
	sampler, err := newSampler(ctx, a.feeds, a.servers, lines)
	if err != nil {
		return 0, err
	}
	src, unit := rand.NewPCG(0x726f75746572, uint64(lines)), 0.0
	var losses []float64 // in a unit that keeps their squares within the range of a float
	for ctx.Err() == nil {
		loss := sampler.Sample(src, sampler.pace)
		unit = cmp.Or(unit, loss)
		if losses = append(losses, loss/max(unit, tiny)); len(losses) < minBatches {
			continue
		}
		mean, deviation := stat.MeanStdDev(losses, nil)
		if standardError := deviation / math.Sqrt(float64(len(losses))); standardError < precision*mean || len(losses) == maxBatches {
			// If no path has lost anything, Chernoff's bound is all that is known.
			return cmp.Or((mean+safeErrors*standardError)*unit*a.mean, math.Exp(sampler.logBound)), nil
		}
	}
	return 0, ctx.Err()
}
