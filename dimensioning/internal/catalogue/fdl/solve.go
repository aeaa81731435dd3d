package fdl

import (
	"context"
	"errors"
	"fmt"
	"math"

	"optidim/dimensioning/internal/catalogue/internal/granularity"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

func solveLines(ctx context.Context, j model.Job) (model.Outcome, error) {
	d, err := read(j.Values)
	if err != nil {
		return model.Outcome{}, err
	}
	floor, err := d.Floor(d.method)
	if err != nil {
		return model.Outcome{}, d.refusal(j.Values, err)
	}
	target, _ := j.Target(lossKey)
	if floor < target {
		o, err := solving.Bisect(ctx, j, solving.Monotone{})
		switch {
		case err != nil || j.Brief:
		case o.Status == model.BeyondLimit:
			o.Details, err = advise(ctx, j, d, o.Details)
		case o.Status == model.Met && o.At.Count(linesKey) == 0:
			o.Headline = "No delay lines are needed for " + j.Goal()
		}
		return o, err
	}

	// The design that is shown is the first within a hundredth of the floor.
	near := j
	near.Targets = lossTarget(floor * 1.01)
	o, err := solving.Bisect(ctx, near, solving.Monotone{})
	o = model.Outcome{Status: model.Unreachable, At: o.At}
	if err != nil || j.Brief {
		return o, err
	}
	cause := "Callegati's load is above 1"
	switch load, _ := d.EquivalentLoad(); {
	case d.PaddedLoad() > 1:
		cause = "The load is " + aboveOne(d.PaddedLoad())
	case d.method != fdl.Callegati:
		cause = "The voids raise the load to an equivalent load of " + aboveOne(load)
	}
	o.Details, err = advise(ctx, j, d, []string{fmt.Sprintf("%s, so more lines cannot bring the loss below %s.", cause, words.Number(floor))})
	return o, err
}

func lossTarget(loss float64) []model.Target { return []model.Target{{Key: lossKey, Value: loss}} }

// advise adds to details what to change when lines alone do not meet the target.
func advise(ctx context.Context, j model.Job, d design, details []string) ([]string, error) {
	target, _ := j.Target(lossKey)
	if isOverloaded(d, target) {
		return append(details, "No granularity helps: lower the load below 1, or add wavelengths to carry the same traffic."), nil
	}
	if d.method == fdl.Unquantized {
		return append(details, "Use a coarser granularity or a lower load."), nil
	}
	limit, err := workingGranularity(ctx, d, target)
	if err != nil {
		return nil, err
	}
	if limit < d.Granularity {
		advice := "Use a granularity under " + words.Time(words.RoundDown(limit, 4))
		if top, _ := d.MaxStableLoad(); d.method != fdl.Callegati && d.Load > top {
			advice += ", or " + trafficUnder(j.Values, top)
		}
		details = append(details, advice+".")
	}
	best, met, err := d.tunable().For(j).FewestLines(ctx)
	if met {
		details = append(details, fmt.Sprintf("The fewest lines that meet the target are %d, at a granularity of %s.", best.Lines, best.Quoted(ctx)))
	}
	return details, err
}

// trafficUnder writes "a load under 0.6" or, given a throughput, "a throughput under 60 Gb/s".
func trafficUnder(v model.Values, load float64) string {
	if !v.Applies(offered.Throughput) {
		return "a load under " + words.Number(words.RoundDown(load, 4))
	}
	most := traffic.Stated(v, load*v.Number(wavelengthsKey))
	return "a throughput under " + quantity.Format(words.RoundDown(most, 4), quantity.BitRate)
}

// isOverloaded reports whether the output could not carry enough even without voids.
func isOverloaded(d design, target float64) bool { return 1-1/d.PaddedLoad() >= target }

// workingGranularity returns the granularity under which enough lines meet the
// target, or infinity if that is not below the design's. The floor is not
// monotone, so it is approached from the fine side.
func workingGranularity(ctx context.Context, d design, target float64) (float64, error) {
	g := d.tunable()
	misses := func(x float64) (float64, error) {
		d.Granularity = x * g.Unit()
		floor, err := d.Floor(d.method)
		if _, undefined := errors.AsType[*fdl.Error](err); undefined || floor >= target {
			return math.Inf(1), nil
		}
		return math.Inf(-1), errors.Join(err, ctx.Err())
	}
	// A void is shorter than the granularity, so anything finer than this works.
	good := g.Snap(d.Packet / g.Unit() * (1/(1-target) - d.PaddedLoad()) / d.Load / 2)
	for last := g.Granularity / g.Unit(); good < last; {
		next := min(g.Snap(math.Max(good*granularity.CloseStep, good+g.Tick())), last)
		if miss, err := misses(next); err != nil || miss > 0 {
			b, err := search.Crossing(search.Range{Lo: good, Hi: next, Guess: next, Whole: d.Slot > 0}, misses)
			return b.Above * g.Unit(), err
		}
		good = next
	}
	return math.Inf(1), nil
}

func solveGranularity(ctx context.Context, j model.Job) (model.Outcome, error) {
	d, err := read(j.Values)
	if err != nil {
		return model.Outcome{}, err
	}
	g := d.tunable()
	o, err := g.Solve(ctx, j)
	if err == nil && o.Status == model.Unreachable && !j.Brief {
		d.Granularity = g.Snap(0) * g.Unit()
		o.Details, err = advise(ctx, j, d, o.Details)
	}
	return o, err
}

func solveBoth(ctx context.Context, j model.Job) (model.Outcome, error) {
	d, err := read(j.Values)
	if err != nil {
		return model.Outcome{}, err
	}
	target, _ := j.Target(lossKey)
	if !isOverloaded(d, target) {
		return d.tunable().SolveWithLines(ctx, j)
	}
	d.Lines = 100 // Any buffer misses, so a large one stands for them all.
	best, _, err := d.tunable().For(j).Best(ctx)
	return model.Outcome{Status: model.Unreachable, At: best.In(j.Values), Details: []string{fmt.Sprintf(
		"The load is %s, so no buffer brings the loss below %s. Lower the load below 1, or add wavelengths to carry the same traffic.",
		aboveOne(d.PaddedLoad()), words.Number(1-1/d.PaddedLoad()))}}, err
}

// solveTraffic finds the most traffic.
func solveTraffic(ctx context.Context, j model.Job) (model.Outcome, error) {
	d, err := read(j.Values)
	if err != nil {
		return model.Outcome{}, err
	}
	scale := traffic.Stated(j.Values, float64(d.Wavelengths)) // stands for a load of 1
	m := solving.Monotone{Lo: fdl.MinLoad * scale * (1 + 1e-12), Hi: fdl.MaxLoad * scale, Guess: 0.5 * scale}
	if j.Solves(offered.Throughput) {
		m.Hi *= 1 - 1e-12 // so that rounding does not take the load past its limit
	}
	if d.method == fdl.Callegati {
		m.Guess = min(m.Guess, scale*d.Packet/d.minDelay())
	}
	if d.Slot > 0 && d.Packet/d.Slot < fdl.MaxLoad {
		m.Hi, m.Bounded = scale*d.Packet/d.Slot, true
	}
	o, err := solving.Bisect(ctx, j, m)
	if o.Status == model.Unreachable { // The loss vanishes with the load, so only the range is short.
		o.Status = model.BeyondLimit
		o.Details = []string{fmt.Sprintf("The target is still missed at a load of %s, the least that is accepted. Add delay lines or wavelengths.", words.Number(fdl.MinLoad))}
	}
	return o, err
}
