package granularity

import (
	"context"
	"fmt"
	"math"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// FewestLines returns the fewest lines that meet the targets at their best
// granularity, or else the most that are accepted.
func (b Buffer) FewestLines(ctx context.Context) (best Buffer, met bool, err error) {
	const usualLines = 16
	tried := map[int]Buffer{}
	most := float64(b.MaxLines)
	if b.Slot > 0 {
		most = min(most, math.Floor(b.Longest()/b.Slot))
	}
	found, err := search.Crossing(search.Range{Hi: most, Guess: min(usualLines, most), Whole: true}, func(lines float64) (float64, error) {
		b.Lines = int(lines)
		at, score, err := b.best(ctx)
		tried[b.Lines] = at
		return b.margin(score), err
	})
	if err != nil {
		return b, false, err
	}
	met = !math.IsNaN(found.Above)
	best = tried[int(most)]
	if met {
		best = tried[int(found.Above)]
	}
	if best.Lines == 0 || math.IsInf(b.Longest(), 1) {
		return best, met, nil
	}
	return best.fewerOnACusp(ctx, met)
}

// fewerOnACusp improves on a buffer whose longest delay is limited. One more line may then
// force the granularity off a cusp and raise the loss, which a bisection can step over.
func (b Buffer) fewerOnACusp(ctx context.Context, met bool) (Buffer, bool, error) {
	free, best := b, b
	free.longest = 0
	for _, x := range free.Cusps(b.longest/float64(b.Lines)/b.Unit(), math.Inf(1), closeCusps) {
		fit := int(min(b.longest/(x*b.Unit()), float64(b.MaxLines)))
		// The lines that fit on the cusp are tried from the most down, after one more that falls just short of it.
		for lines := min(fit+1, best.Lines-1); lines > 0; lines-- {
			b.Lines = lines
			b.Granularity = b.Snap(x) * b.Unit()
			score, err := b.score(ctx)
			if err != nil {
				return best, met, err
			}
			if b.margin(score) > 0 {
				best, met = b, true
			} else if lines <= fit {
				break
			}
		}
	}
	return best, met, nil
}

// SolveWithLines solves a job for the lines and the granularity together.
func (b Buffer) SolveWithLines(ctx context.Context, j model.Job) (model.Outcome, error) {
	best, met, err := b.For(j).FewestLines(ctx)
	o := model.Outcome{Status: model.Met, At: best.In(j.Values)}
	switch {
	case err != nil:
	case !met && (best.MaxDelay() >= best.Longest()/2 || best.Lines < b.MaxLines || best.delay > 0):
		err = best.explainTooShort(ctx, j, &o)
	case !met:
		o.Status = model.BeyondLimit
		o.Details = []string{fmt.Sprintf("The target is still missed with %s, the most that is accepted, at their best granularity. Lower the load or relax the target.", best.linesText())}
	case best.Lines == 0:
		o.Headline = "No delay lines are needed for " + j.Goal()
	case !j.Brief:
		if best.MaxDelay() > best.Longest()*(1-1e-9) && best.Slot == 0 {
			o.Safe = model.Lower
		}
		verb := words.Agreeing(best.Lines, "meets", "meet")
		o.Headline = fmt.Sprintf("%s with a granularity of %s %s %s", best.linesText(), best.Quoted(ctx), verb, j.Goal())
		best.Lines--
		if best.Lines > 0 {
			best, _, err = best.best(ctx)
		}
		o.Cheaper = new(best.In(j.Values))
	}
	return o, err
}

// explainTooShort words the outcome of the most lines that fit within a limit on the line loss or on the mean delay.
func (b Buffer) explainTooShort(ctx context.Context, j model.Job, o *model.Outcome) error {
	score, err := b.score(ctx)
	if err != nil {
		return err
	}
	o.Status, o.Headline = model.Unreachable, "No buffer meets both targets"
	why := fmt.Sprintf("The line loss allows a longest line of %s, and with that even %s lose %s.",
		quantity.Format(quantity.FibreLength(b.Longest()), quantity.Metres), b.linesText(), words.Number(math.Exp(score)))
	if b.delay > 0 {
		o.Evaluation, err = j.Evaluate(ctx, o.At, nil)
		o.Headline = "No buffer meets " + j.Goal()
		why = fmt.Sprintf("Even %s come no nearer than %s.", b.linesText(), j.Achieved(o.Evaluation))
	}
	o.Details = []string{why + " Relax a target, or lower the traffic."}
	if err != nil || b.Lines < b.MaxLines {
		return err
	}
	// Endlessly many lines gain about as much over these as these do over half as many.
	b.Lines, b.Granularity = b.Lines/2, 2*b.Granularity
	halved, err := b.score(ctx)
	if b.margin(2*score-halved) > 0 {
		o.Status, o.Headline = model.BeyondLimit, ""
	}
	return err
}

func (b Buffer) linesText() string { return words.Counted(b.Lines, "delay line", "delay lines") }
