package fdl

import (
	"context"
	"errors"
	"fmt"
	"math"

	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

func solveLines(ctx context.Context, j model.Job) (model.Outcome, error) {
	d, err := readWithin(j)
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
			o.Details, err = advise(ctx, j.Values, d, target, o.Details)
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
	o.Details, err = advise(ctx, j.Values, d, target, []string{fmt.Sprintf("%s, so more lines cannot bring the loss below %s.", cause, words.Number(floor))})
	return o, err
}

func lossTarget(loss float64) []model.Target { return []model.Target{{Key: lossKey, Value: loss}} }

// advise adds to details what to change when lines alone do not meet the target.
func advise(ctx context.Context, v model.Values, d design, target float64, details []string) ([]string, error) {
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
			advice += ", or " + trafficUnder(v, top)
		}
		details = append(details, advice+".")
	}
	best, met, err := fewestLines(ctx, d, target)
	if met {
		details = append(details, fmt.Sprintf("The fewest lines that meet the target are %d, at a granularity of %s.", best.Lines, best.quoted(ctx, target)))
	}
	return details, err
}

// trafficUnder writes "a load under 0.6" or, given a throughput, "a throughput under 60 Gbit/s".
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
	d.longest = math.Inf(1)
	g := granularityScan{design: d}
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
		next := min(g.snap(math.Max(good*closeStep, good+g.tick())), last)
		if miss, err := misses(next); err != nil || miss > 0 {
			b, err := search.Crossing(search.Range{Lo: good, Hi: next, Guess: next, Whole: d.Slot > 0}, misses)
			return b.Above * g.unit(), err
		}
		good = next
	}
	return math.Inf(1), nil
}

// fewestLines returns the fewest lines that meet the target at their best
// granularity, or else the most that are accepted.
func fewestLines(ctx context.Context, d design, target float64) (best design, met bool, err error) {
	granularity := map[int]float64{0: d.anyGranularity()}
	most := float64(fdl.MaxLines)
	if d.Slot > 0 {
		most = min(most, math.Floor(d.longest/d.Slot))
	}
	b, err := search.Crossing(search.Range{Hi: most, Guess: min(16, most), Whole: true}, func(lines float64) (float64, error) {
		d.Lines = int(lines)
		if d.Lines == 0 {
			d.Granularity = granularity[0]
			logLoss, err := d.logLoss(ctx)
			return margin(logLoss, target), err
		}
		g := granularityScan{design: d}
		p, err := g.optimum(ctx)
		granularity[d.Lines] = p.x * g.unit()
		return margin(p.logLoss, target), err
	})
	met = err == nil && !math.IsNaN(b.Above)
	d.Lines = int(most)
	if met {
		d.Lines = int(b.Above)
	}
	d.Granularity = granularity[d.Lines]
	if err != nil || d.Lines == 0 || math.IsInf(d.longest, 1) {
		return d, met, err
	}
	return fewerOnACusp(ctx, d, met, target)
}

// fewerOnACusp improves on a buffer whose longest delay is limited. One more line may then
// force the granularity off a cusp and raise the loss, which a bisection can step over.
func fewerOnACusp(ctx context.Context, best design, met bool, target float64) (design, bool, error) {
	free := granularityScan{design: best}
	free.longest = math.Inf(1)
	for _, x := range free.cusps(best.longest/float64(best.Lines)/free.unit(), math.Inf(1), closeCusps) {
		cusp := x * free.unit()
		fit := int(min(best.longest/cusp, fdl.MaxLines))
		// The lines that fit on the cusp are tried from the most down, after one more that falls just short of it.
		for d, lines := best, min(fit+1, best.Lines-1); lines > 0; lines-- {
			d.Lines = lines
			d.Granularity = (&granularityScan{design: d}).snap(x) * free.unit()
			logLoss, err := d.logLoss(ctx)
			if err != nil {
				return best, met, err
			}
			if margin(logLoss, target) > 0 {
				best, met = d, true
			} else if lines <= fit {
				break
			}
		}
	}
	return best, met, nil
}

// margin is positive if the loss meets the target. A real-valued search keeps
// a hair inside it, so that the loss still does once it is out of the logarithm.
func margin(logLoss, target float64) float64 { return math.Log(target) - logLoss - 1e-13 }

func solveBoth(ctx context.Context, j model.Job) (model.Outcome, error) {
	d, err := readWithin(j)
	if err != nil {
		return model.Outcome{}, err
	}
	target, _ := j.Target(lossKey)
	at := func(d design) model.Values {
		return j.Values.With(linesKey, float64(d.Lines)).With(granularityKey, d.Granularity)
	}
	if isOverloaded(d, target) {
		least := 1 - 1/d.PaddedLoad()
		d.Lines = 100 // Any buffer misses, so a large one stands for them all.
		g := granularityScan{design: d}
		p, err := g.optimum(ctx)
		d.Granularity = p.x * g.unit()
		return model.Outcome{Status: model.Unreachable, At: at(d), Details: []string{fmt.Sprintf(
			"The load is %s, so no buffer brings the loss below %s. Lower the load below 1, or add wavelengths to carry the same traffic.",
			aboveOne(d.PaddedLoad()), words.Number(least))}}, err
	}
	best, met, err := fewestLines(ctx, d, target)
	o := model.Outcome{Status: model.Met, At: at(best)}
	switch {
	case err != nil:
	case !met && (best.MaxDelay() >= best.longest/2 || best.Lines < fdl.MaxLines):
		err = explainTooShort(ctx, best, target, &o)
	case !met:
		o.Status = model.BeyondLimit
		o.Details = []string{fmt.Sprintf("The target is still missed with %s, the most that is accepted, at their best granularity. Lower the load or relax the target.", linesText(best.Lines))}
	case best.Lines == 0:
		o.Headline = "No delay lines are needed for " + j.Goal()
	case !j.Brief:
		if best.MaxDelay() > best.longest*(1-1e-9) && best.Slot == 0 {
			o.Safe = model.Lower
		}
		verb := words.Agreeing(best.Lines, "meets", "meet")
		o.Headline = fmt.Sprintf("%s with a granularity of %s %s %s", linesText(best.Lines), best.quoted(ctx, target), verb, j.Goal())
		best.Lines--
		if best.Lines > 0 {
			g := granularityScan{design: best}
			var p point
			p, err = g.optimum(ctx)
			best.Granularity = p.x * g.unit()
		}
		o.Cheaper = new(at(best))
	}
	return o, err
}

// explainTooShort words the outcome of the most lines that fit within a limit on the line loss.
func explainTooShort(ctx context.Context, d design, target float64, o *model.Outcome) error {
	logLoss, err := d.logLoss(ctx)
	if err != nil {
		return err
	}
	o.Status, o.Headline = model.Unreachable, "No buffer meets both targets"
	o.Details = []string{fmt.Sprintf("The line loss allows a longest line of %s, and with that even %s lose %s. Relax a target, or lower the traffic.",
		fibreText(d.longest), linesText(d.Lines), words.Number(math.Exp(logLoss)))}
	if d.Lines < fdl.MaxLines {
		return nil
	}
	// Endlessly many lines gain about as much over these as these do over half as many.
	d.Lines, d.Granularity = d.Lines/2, 2*d.Granularity
	halved, err := d.logLoss(ctx)
	if margin(2*logLoss-halved, target) > 0 {
		o.Status, o.Headline = model.BeyondLimit, ""
	}
	return err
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
