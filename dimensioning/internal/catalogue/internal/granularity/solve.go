package granularity

import (
	"context"
	"fmt"
	"math"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
)

// Solve solves a job for the granularity: the finest that meets its targets or, without any, the best.
func (b Buffer) Solve(ctx context.Context, j model.Job) (model.Outcome, error) {
	if b.Lines == 0 {
		return model.Outcome{}, model.BadInput(Lines, "must be at least 1 for the granularity to matter")
	}
	b = b.For(j)
	g := scan{Buffer: b}
	best, err := g.optimum(ctx)
	if err != nil {
		return model.Outcome{}, err
	}
	optimum, least := best.x*b.Unit(), words.Number(math.Exp(best.score))
	o := model.Outcome{Status: model.Met, At: j.Values.With(Key, optimum)}
	within, quoted := "", optimum
	if j.Budgets != nil {
		within = " within the target on the line loss"
		if best.x == b.Snap(math.Inf(1)) && b.Slot == 0 {
			o.Safe, quoted = model.Lower, words.RoundDown(optimum, 4)
		}
	}
	if len(j.Targets) == 0 {
		o.Headline = fmt.Sprintf("A granularity of %s gives the least loss%s, %s", words.Time(quoted), within, least)
		return o, nil
	}
	atBest := fmt.Sprintf("The least loss%s is %s, at a granularity of %s.", within, least, words.Time(quoted))
	if b.delay > 0 {
		e, err := j.Evaluate(ctx, o.At, j.Targeted())
		if err != nil {
			return o, err
		}
		atBest = fmt.Sprintf("The best balance%s is %s, at a granularity of %s.", within, j.Achieved(e), words.Time(quoted))
	}
	o.Details = []string{atBest}
	if b.margin(best.score) <= 0 {
		o.Status = model.Unreachable
		o.Headline = fmt.Sprintf("No granularity meets %s with %s%s", j.Goal(), b.linesText(), within)
		return o, nil
	}

	bare := b
	bare.Lines = 0
	_, free, err := bare.Best(ctx)
	if err != nil || free && b.delay == 0 {
		o.Headline = "The granularity is free: " + j.Goal() + " is met even without delay lines"
		return o, err
	}
	if free {
		o.Details = append(o.Details, "The targets are met even without delay lines.")
		return o, nil
	}
	ranges, err := g.ranges(ctx, j.Brief)
	if err != nil {
		return o, err
	}
	o.Safe = 0
	o.At, o.Feasible = j.Values.With(Key, ranges[0].From), &ranges[0]
	// Rounding would leave a whole number of slots, or a range as narrow as a cusp.
	if b.Slot == 0 && (j.Brief || words.RoundUp(ranges[0].From, 4) <= ranges[0].To) {
		o.Safe = model.Higher
	} else if !j.Brief {
		b.Granularity = ranges[0].From
		o.Headline = fmt.Sprintf("A granularity of %s meets %s", b.Quoted(ctx), j.Goal())
	}
	o.Details = []string{b.rangesSentence(ctx, ranges), atBest}
	return o, nil
}

func (b Buffer) rangesSentence(ctx context.Context, ranges []model.Interval) string {
	const mostListed = 4
	var items []string
	for _, r := range ranges {
		from, to := words.RoundUp(r.From, 4), words.RoundDown(r.To, 4)
		switch {
		case from >= to:
			b.Granularity = r.From
			items = append(items, "of "+b.Quoted(ctx))
		case b.Slot > 0:
			items = append(items, "from "+words.Time(r.From)+" to "+words.Time(r.To))
		default:
			items = append(items, "from "+words.Time(from)+" to "+words.Time(to))
		}
	}
	if len(items) > mostListed {
		items = append(items[:mostListed-1], fmt.Sprintf("in %d more ranges up to %s", len(items)-mostListed+1, words.Time(ranges[len(ranges)-1].To)))
	}
	subject := "The target is"
	if b.delay > 0 {
		subject = "The targets are"
	}
	return subject + " met by a granularity " + words.Join(items, "or") + "."
}
