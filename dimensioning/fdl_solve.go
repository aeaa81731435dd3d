package dimensioning

import (
	"context"
	"errors"
	"fmt"
	"math"

	"optidim/dimensioning/internal/search"
	"optidim/models/fdl"
)

func fdlSolveLines(ctx context.Context, j job) (outcome, error) {
	d, err := fdlRead(j.values)
	if err != nil {
		return outcome{}, err
	}
	floor, err := d.Floor(d.method)
	if err != nil {
		return outcome{}, d.refusal(j.values, err)
	}
	target, _ := j.target("loss")
	if floor < target {
		o, err := j.bisect(ctx, monotone{})
		switch {
		case err != nil || j.brief:
		case o.status == BeyondLimit:
			o.details, err = fdlAdvise(ctx, d, target, o.details)
		case o.status == Met && o.at.count("lines") == 0:
			o.headline = "No delay lines are needed for " + j.goal()
		}
		return o, err
	}

	// The design that is shown is the first within a hundredth of the floor.
	near := j
	near.targets = fdlTarget(floor * 1.01)
	o, err := near.bisect(ctx, monotone{})
	o = outcome{status: Unreachable, at: o.at}
	if err != nil || j.brief {
		return o, err
	}
	cause := "Callegati's load is above 1"
	switch load, _ := d.EquivalentLoad(); {
	case d.PaddedLoad() > 1:
		cause = "The load is " + fdlAboveOne(d.PaddedLoad())
	case d.method != fdl.Callegati:
		cause = "The voids raise the load to an equivalent load of " + fdlAboveOne(load)
	}
	o.details, err = fdlAdvise(ctx, d, target, []string{fmt.Sprintf("%s, so more lines cannot bring the loss below %s.", cause, formatNumber(floor))})
	return o, err
}

func fdlTarget(loss float64) []target { return []target{{"loss", loss}} }

// fdlAdvise adds to details what to change when lines alone do not meet the target.
func fdlAdvise(ctx context.Context, d fdlDesign, target float64, details []string) ([]string, error) {
	if fdlOverloaded(d, target) {
		return append(details, "No granularity helps: lower the load below 1, or add wavelengths to carry the same traffic."), nil
	}
	if d.method == fdl.Unquantized {
		return append(details, "Use a coarser granularity or a lower load."), nil
	}
	limit, err := fdlWorkingGranularity(ctx, d, target)
	if err != nil {
		return nil, err
	}
	if limit < d.Granularity {
		advice := "Use a granularity under " + fdlTime(rounded(limit, 4, lower))
		if top, _ := d.MaxStableLoad(); d.method != fdl.Callegati && d.Load > top {
			advice += ", or a load under " + formatNumber(rounded(top, 4, lower))
		}
		details = append(details, advice+".")
	}
	best, met, err := fdlFewestLines(ctx, d, target)
	if met {
		details = append(details, fmt.Sprintf("The fewest lines that meet the target are %d, at a granularity of %s.", best.Lines, best.quoted(ctx, target)))
	}
	return details, err
}

// fdlOverloaded reports whether the output could not carry enough even without voids.
func fdlOverloaded(d fdlDesign, target float64) bool { return 1-1/d.PaddedLoad() >= target }

// fdlWorkingGranularity returns the granularity under which enough lines meet the
// target, or infinity if that is not below the design's. The floor is not
// monotone, so it is approached from the fine side.
func fdlWorkingGranularity(ctx context.Context, d fdlDesign, target float64) (float64, error) {
	g := fdlGrain{fdlDesign: d}
	misses := func(x float64) (float64, error) {
		d.Granularity = x * g.unit()
		floor, err := d.Floor(d.method)
		if _, undefined := errors.AsType[*fdl.Error](err); undefined || floor >= target {
			return math.Inf(1), nil
		}
		return math.Inf(-1), errors.Join(err, ctx.Err())
	}
	// A void is shorter than the granularity, so anything finer than this works.
	good := g.snap(d.Packet / g.unit() * (1/(1-target) - d.PaddedLoad()) / d.Load / 2)
	for last := g.Granularity / g.unit(); good < last; {
		next := min(g.snap(math.Max(good*1.03, good+g.tick())), last)
		if miss, err := misses(next); err != nil || miss > 0 {
			b, err := search.Crossing(search.Range{Lo: good, Hi: next, Guess: next, Whole: d.Slot > 0}, misses)
			return b.Above * g.unit(), err
		}
		good = next
	}
	return math.Inf(1), nil
}

// fdlFewestLines returns the fewest lines that meet the target at their best
// granularity, or else the most that are accepted.
func fdlFewestLines(ctx context.Context, d fdlDesign, target float64) (best fdlDesign, met bool, err error) {
	granularity := map[int]float64{0: d.anyGranularity()}
	b, err := search.Crossing(search.Range{Hi: fdl.MaxLines, Guess: 16, Whole: true}, func(lines float64) (float64, error) {
		d.Lines = int(lines)
		if d.Lines == 0 {
			d.Granularity = granularity[0]
			logLoss, err := d.logLoss(ctx)
			return fdlMargin(logLoss, target), err
		}
		g := fdlGrain{fdlDesign: d}
		p, err := g.optimum(ctx)
		granularity[d.Lines] = p.x * g.unit()
		return fdlMargin(p.logLoss, target), err
	})
	met = err == nil && !math.IsNaN(b.Above)
	if d.Lines = fdl.MaxLines; met {
		d.Lines = int(b.Above)
	}
	d.Granularity = granularity[d.Lines]
	return d, met, err
}

// fdlMargin is positive if the loss meets the target. A real-valued search keeps
// a hair inside it, so that the loss still does once it is out of the logarithm.
func fdlMargin(logLoss, target float64) float64 { return math.Log(target) - logLoss - 1e-13 }

func fdlSolveBoth(ctx context.Context, j job) (outcome, error) {
	d, err := fdlRead(j.values)
	if err != nil {
		return outcome{}, err
	}
	target, _ := j.target("loss")
	at := func(d fdlDesign) values {
		return j.values.with("lines", float64(d.Lines)).with("granularity", d.Granularity)
	}
	if fdlOverloaded(d, target) {
		least := 1 - 1/d.PaddedLoad()
		d.Lines = 100 // Any buffer misses, so a large one stands for them all.
		g := fdlGrain{fdlDesign: d}
		p, err := g.optimum(ctx)
		d.Granularity = p.x * g.unit()
		return outcome{status: Unreachable, at: at(d), details: []string{fmt.Sprintf(
			"The load is %s, so no buffer brings the loss below %s. Lower the load below 1, or add wavelengths to carry the same traffic.",
			fdlAboveOne(d.PaddedLoad()), formatNumber(least))}}, err
	}
	best, met, err := fdlFewestLines(ctx, d, target)
	o := outcome{status: Met, at: at(best)}
	switch {
	case err != nil:
	case !met:
		o.status = BeyondLimit
		o.details = []string{fmt.Sprintf("The target is still missed with %s, the most that is accepted, at their best granularity. Lower the load or relax the target.", fdlLines(best.Lines))}
	case best.Lines == 0:
		o.headline = "No delay lines are needed for " + j.goal()
	case !j.brief:
		verb := "meet"
		if best.Lines == 1 {
			verb = "meets"
		}
		o.headline = fmt.Sprintf("%s with a granularity of %s %s %s", fdlLines(best.Lines), best.quoted(ctx, target), verb, j.goal())
		if best.Lines--; best.Lines > 0 {
			g := fdlGrain{fdlDesign: best}
			var p fdlPoint
			p, err = g.optimum(ctx)
			best.Granularity = p.x * g.unit()
		}
		o.cheaper = new(at(best))
	}
	return o, err
}

// fdlSolveTraffic finds the highest load, or the most erlangs.
func fdlSolveTraffic(ctx context.Context, j job) (outcome, error) {
	d, err := fdlRead(j.values)
	if err != nil {
		return outcome{}, err
	}
	scale := 1.0
	if j.values.applies("erlangs") {
		scale = float64(d.Wavelengths)
	}
	m := monotone{lo: fdl.MinLoad * scale * (1 + 1e-12), guess: 0.5 * scale}
	if d.method == fdl.Callegati {
		m.guess = min(m.guess, d.Packet/d.minDelay())
	}
	if d.Slot > 0 && d.Packet/d.Slot < fdl.MaxLoad {
		m.hi, m.bounded = d.Packet/d.Slot, true
	}
	o, err := j.bisect(ctx, m)
	if o.status == Unreachable { // The loss vanishes with the load, so only the range is short.
		o.status = BeyondLimit
		o.details = []string{fmt.Sprintf("The target is still missed at a load of %s, the least that is accepted. Add delay lines or wavelengths.", formatNumber(fdl.MinLoad))}
	}
	return o, err
}
