package simulation

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// report tells the job's Progress what has been shown so far, and what is tried next.
func (z *sizing) report(next float64) {
	if z.job.Progress == nil {
		return
	}
	sofar := "No design has met the target yet."
	if _, dear := z.bracket(); dear != nil && dear.verdict == meets {
		sofar = fmt.Sprintf("The best so far is %s.", z.param.Phrase(dear.x))
	}
	z.job.Progress(fmt.Sprintf("%s Now trying %s.", sofar, z.param.Phrase(next)))
}

// carryOn is the warning of a search that its time cut short. The runs that it finished are
// remembered, so with more time it takes up where it stopped.
var carryOn = note.Note{
	Text: "The time allowed ended before the search did.", Warning: true,
	Edit: &note.Edit{Label: "Carry on", MoreTime: true},
}

// outcome puts the trials into words.
func (z *sizing) outcome() model.Outcome {
	o := z.settled()
	_, dear := z.bracket()
	_, open := z.proposal(math.NaN())
	if z.outOfTime && (o.Status != model.Met || open && !z.nearEnough(dear) || z.leftCheaperInDoubt()) {
		o.Evaluation.Notes = append(slices.Clone(o.Evaluation.Notes), carryOn)
	}
	return o
}

// leftCheaperInDoubt reports whether the trial next below the answer ended before it showed a miss or reached its precision.
func (z *sizing) leftCheaperInDoubt() bool {
	cheap, _ := z.bracket()
	return cheap != nil && cheap.refusal == nil && !cheap.precise && !z.job.Misses(cheap.Evaluation)
}

// settled words what the trials have shown.
func (z *sizing) settled() model.Outcome {
	cheap, dear := z.bracket()
	if dear == nil || dear.verdict != meets {
		return z.notMet(cheap, dear).Outcome(z.job)
	}
	o := solving.Finding{Ending: solving.Found, At: dear.at, Evaluation: dear.Evaluation, Safe: z.safe}.Outcome(z.job)
	add := func(format string, args ...any) { o.Details = append(o.Details, fmt.Sprintf(format, args...)) }
	_, open := z.proposal(math.NaN())
	switch {
	case z.outOfTime && open && !z.nearEnough(dear):
		add("The time allowed ran out. It is settled that the design meets %s, with %s.", z.job.Goal(), z.job.Achieved(dear.Evaluation))
		if cheap == nil {
			add("It is not settled whether a cheaper one does; allow more time.")
		} else {
			add("%s It is not settled whether a design in between meets it; allow more time.", z.shortfall(*cheap))
		}
	case z.param.Unit != quantity.Count || cheap == nil || cheap.refusal != nil:
		add("%s.", words.Capitalised(z.job.Achieved(dear.Evaluation)))
	default:
		o.Cheaper, o.CheaperEvaluation = &cheap.at, cheap.Evaluation
		if !z.job.Misses(cheap.Evaluation) {
			add("With %s the interval includes the target, so a longer run at a finer precision may show that to be enough.", z.param.Phrase(cheap.x))
		}
	}
	if x := z.guess.Quoted(z.param.Key); z.guess.Status == model.Met && !z.byStandIn && x != dear.x {
		add("The formula gives %s.", z.param.Phrase(x))
	}
	if keys := z.job.Unknown.Keys; len(keys) > 1 {
		add("The %s is the formula's choice for so many %s.", words.InSentence(z.job.Problem.Param(keys[1]).Label), z.param.Many)
	}
	return o
}

// notMet says how a search ended in which no trial met the targets.
func (z *sizing) notMet(cheap, dear *trial) solving.Finding {
	best := slices.MinFunc(z.trials, func(a, b trial) int { return cmp.Compare(z.excess(a), z.excess(b)) })
	f := solving.Finding{Ending: solving.Undecided, At: best.at, Evaluation: best.Evaluation, Safe: z.safe}
	switch {
	case z.outOfTime:
		f.Ending = solving.OutOfTime
	case z.isSaturated():
		f.Ending, f.At, f.Evaluation = solving.Saturated, cheap.at, cheap.Evaluation
	case dear != nil && dear.refusal != nil:
		f.Ending, f.Limit = solving.Refused, model.Refusal(dear.refusal)
	case dear == nil && cheap.x < z.mostUseful():
		f.Ending, f.At, f.Evaluation = solving.MissedToRangeEnd, cheap.at, cheap.Evaluation
	case dear != nil && z.job.Misses(best.Evaluation): // a step either way does worse
		f.Ending = solving.NoneMeets
	}
	return f
}

// mostUseful returns the count past which more gains nothing, or infinity.
func (z *sizing) mostUseful() float64 {
	if saturator, ok := z.job.Problem.Evaluator.(model.Saturator); ok {
		return saturator.MostUseful(z.job.Values, z.param.Key)
	}
	return math.Inf(1)
}

// isSaturated reports whether the trials show that no count is enough.
func (z *sizing) isSaturated() bool {
	cheap, dear := z.bracket()
	return !z.outOfTime && dear == nil && cheap.x >= z.mostUseful() && z.job.Misses(cheap.Evaluation)
}

// shortfall says what a trial that does not meet the targets has shown.
func (z *sizing) shortfall(t trial) string {
	if t.refusal != nil {
		return fmt.Sprintf("The range ends before %s.", z.param.Phrase(t.x))
	}
	return solving.Shortfall(z.job, t.at, t.Evaluation)
}
