package fdl

import (
	"context"
	"fmt"
	"math"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

func solveGranularity(ctx context.Context, j model.Job) (model.Outcome, error) {
	d, err := readWithin(j)
	if err != nil {
		return model.Outcome{}, err
	}
	if d.Lines == 0 {
		return model.Outcome{}, model.BadInput(linesKey, "must be at least 1 for the granularity to matter")
	}
	g := granularityScan{design: d}
	best, err := g.optimum(ctx)
	if err != nil {
		return model.Outcome{}, err
	}
	optimum, least := best.x*g.unit(), words.Number(math.Exp(best.logLoss))
	o := model.Outcome{Status: model.Met, At: j.Values.With(granularityKey, optimum)}
	within, quoted := "", optimum
	if j.Budgets != nil {
		within = " within the target on the line loss"
		if best.x == g.snap(math.Inf(1)) && d.Slot == 0 {
			o.Safe, quoted = model.Lower, words.RoundDown(optimum, 4)
		}
	}
	target, bounded := j.Target(lossKey)
	if !bounded {
		o.Headline = fmt.Sprintf("A granularity of %s gives the least loss%s, %s", words.Time(quoted), within, least)
		return o, nil
	}
	atBest := fmt.Sprintf("The least loss%s is %s, at a granularity of %s.", within, least, words.Time(quoted))
	o.Details = []string{atBest}
	if margin(best.logLoss, target) <= 0 {
		o.Status = model.Unreachable
		if !j.Brief {
			o.Headline = fmt.Sprintf("No granularity meets %s with %s%s", j.Goal(), linesText(d.Lines), within)
			d.Granularity = g.snap(0) * g.unit()
			o.Details, err = advise(ctx, j.Values, d, target, o.Details)
		}
		return o, err
	}

	bare := granularityScan{design: d}
	bare.Lines = 0
	if logLoss, err := bare.at(ctx, 0); err != nil || margin(logLoss, target) > 0 {
		o.Headline = "The granularity is free: " + j.Goal() + " is met even without delay lines"
		return o, err
	}
	ranges, err := g.ranges(ctx, target, j.Brief)
	if err != nil {
		return o, err
	}
	o.Safe = 0
	o.At, o.Feasible = j.Values.With(granularityKey, ranges[0].From), &ranges[0]
	// Rounding would leave a whole number of slots, or a range as narrow as a cusp.
	if d.Slot == 0 && (j.Brief || words.RoundUp(ranges[0].From, 4) <= ranges[0].To) {
		o.Safe = model.Higher
	} else if !j.Brief {
		d.Granularity = ranges[0].From
		o.Headline = fmt.Sprintf("A granularity of %s meets %s", d.quoted(ctx, target), j.Goal())
	}
	o.Details = []string{d.rangesSentence(ctx, ranges, target), atBest}
	return o, nil
}

// quoted writes the granularity with as many digits as it takes for the figure,
// if copied, to meet the target. On a cusp, four may be too few.
func (d design) quoted(ctx context.Context, target float64) string {
	const mostDigits = 10
	exact := d.Granularity
	for digits := 4; ; digits++ {
		text := quantity.FormatDigits(exact, quantity.Seconds, digits)
		d.Granularity, _ = quantity.Parse(text, quantity.Seconds) // what is formatted parses
		if logLoss, err := d.logLoss(ctx); digits == mostDigits || err == nil && margin(logLoss, target) > 0 && d.MaxDelay() <= d.longest {
			return text
		}
	}
}

func (d design) rangesSentence(ctx context.Context, ranges []model.Interval, target float64) string {
	const mostListed = 4
	var items []string
	for _, r := range ranges {
		from, to := words.RoundUp(r.From, 4), words.RoundDown(r.To, 4)
		switch {
		case from >= to:
			d.Granularity = r.From
			items = append(items, "of "+d.quoted(ctx, target))
		case d.Slot > 0:
			items = append(items, "from "+words.Time(r.From)+" to "+words.Time(r.To))
		default:
			items = append(items, "from "+words.Time(from)+" to "+words.Time(to))
		}
	}
	if len(items) > mostListed {
		items = append(items[:mostListed-1], fmt.Sprintf("in %d more ranges up to %s", len(items)-mostListed+1, words.Time(ranges[len(ranges)-1].To)))
	}
	return "The target is met by a granularity " + words.Join(items, "or") + "."
}
