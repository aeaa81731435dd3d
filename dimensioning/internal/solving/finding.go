package solving

import (
	"cmp"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Ending is how a search for one key came out.
type Ending int

// The endings.
const (
	Found            Ending = iota // At is the answer
	AllMeet                        // the targets set no bound, and At is the end of the range
	BudgetSpent                    // At is the most hardware within the budgets
	NoneMeets                      // At is the best, and misses
	Saturated                      // At misses, and more would gain nothing
	MissedToRangeEnd               // the answer lies past what is accepted
	MetToRangeEnd                  // so does the most that meets the targets
	Refused                        // the search got as far as At, and then met its Limit
	OutOfTime                      // no design was shown to meet the targets in the time allowed
	Undecided                      // the best design is too close to its targets to tell
)

// Finding is what a search found, before it is put into words.
type Finding struct {
	Ending Ending

	At         model.Values
	Evaluation model.Evaluation // of At; NoneMeets needs it, and the others may leave it empty
	Safe       model.Direction

	Cheaper           *model.Values
	CheaperEvaluation model.Evaluation

	Limit *model.InputError
}

// Outcome words the finding for the first unknown of a job.
func (f Finding) Outcome(j model.Job) model.Outcome {
	o := model.Outcome{At: f.At, Evaluation: f.Evaluation, Safe: f.Safe, Cheaper: f.Cheaper, CheaperEvaluation: f.CheaperEvaluation}
	q := j.Problem.Param(j.Unknown.Keys[0])
	at := q.Phrase(f.At.Number(q.Key))
	utmost := "most"
	if f.Safe == model.Lower {
		utmost = "least"
	}
	say := func(status model.Status, format string, args ...any) {
		o.Status, o.Details = status, []string{fmt.Sprintf(format, args...)}
	}
	switch f.Ending {
	case Found:
		o.Status = model.Met
	case AllMeet:
		o.Headline = fmt.Sprintf("Any %s meets %s", nounOf(q), j.Goal())
		say(model.Met, "The target sets no bound. The results are for %s, the end of its range.", at)
	case BudgetSpent:
		o.Status = model.Met
		o.Headline = fmt.Sprintf("Up to %s %s %s", at, words.Agreeing(f.At.Count(q.Key), "meets", "meet"), j.Goal())
	case NoneMeets:
		say(model.Unreachable, "The best is %s, with %s. Relax the target or change another input.", j.Achieved(f.Evaluation), at)
	case Saturated:
		say(model.Unreachable, "%s More would gain nothing.", Shortfall(j, f.At, f.Evaluation))
	case MissedToRangeEnd:
		say(model.BeyondLimit, "The target is still missed with %s, the %s that is accepted.", at, utmost)
	case MetToRangeEnd:
		say(model.BeyondLimit, "The target is still met with %s, the most that is accepted.", at)
	case Refused:
		say(model.BeyondLimit, "The search got as far as %s. Past that, %s.", at, f.Limit.Message)
	case OutOfTime:
		o.Headline = fmt.Sprintf("The time allowed ran out before the %s for %s was settled", q.Name(), j.Goal())
		say(model.BeyondLimit, "No design has been shown to meet it. Allow more time, or ask for less precision.")
	case Undecided:
		o.Headline = fmt.Sprintf("No %s could be shown to meet %s", q.Name(), j.Goal())
		say(model.BeyondLimit, "A finer precision may settle it.")
	}
	if o.Status == model.BeyondLimit && f.Evaluation.Intervals != nil && !j.Meets(f.Evaluation) {
		o.Details = slices.Insert(o.Details, 0, Shortfall(j, f.At, f.Evaluation))
	}
	return o
}

func nounOf(q *model.Param) string { return cmp.Or(q.Noun, words.InSentence(q.Label)) }

// Shortfall says what was seen of a design that is not shown to meet the job's targets.
func Shortfall(j model.Job, v model.Values, e model.Evaluation) string {
	q, verdict := j.Problem.Param(j.Unknown.Keys[0]), "is too close to tell, or too rare"
	if j.Misses(e) {
		verdict = "misses"
	}
	return fmt.Sprintf("With %s the design %s: %s.", q.Phrase(v.Number(q.Key)), verdict, j.Achieved(e))
}

// feasibleSentence gives the range of a key that meets the targets, rounded inwards.
func feasibleSentence(j model.Job, r model.Interval) string {
	q := j.Problem.Param(r.Key)
	if q.Unit != quantity.Count {
		r.From, r.To = words.RoundUp(r.From, model.QuotedDigits), words.RoundDown(r.To, model.QuotedDigits)
	}
	return fmt.Sprintf("Any %s from %s to %s meets %s.", q.Name(), q.Format(r.From), q.Format(r.To), j.Goal())
}

// inConflict is the outcome when the usual targets end at near, and the opposed ones at far, before that.
func inConflict(usual, opposed model.Job, near, far model.Values) model.Outcome {
	q := usual.Problem.Param(usual.Unknown.Keys[0])
	nearBound, farBound := "at least", "at most"
	if usual.Unknown.Most {
		nearBound, farBound = farBound, nearBound
	}
	why := fmt.Sprintf("The targets conflict: the %s must be %s %s for %s, but %s %s for %s. Relax one of them.", nounOf(q),
		nearBound, q.Format(near.Number(q.Key)), usual.Goal(), farBound, q.Format(far.Number(q.Key)), opposed.Goal())
	return model.Outcome{Status: model.Unreachable, At: near, Details: []string{why}}
}

// overBudget is the outcome when the least design that meets the free targets misses a budget.
func overBudget(budgets, free model.Job, least model.Outcome) model.Outcome {
	first := budgets.Targets[0]
	why := fmt.Sprintf("With %s the design has %s, over the target of %s.",
		budgets.Found(least), budgets.Achieved(least.Evaluation), budgets.Problem.Reading(first.Key, first.Value))
	switch {
	case !budgets.Unknown.Spends:
		why += " Solving for this does not change that: make the hardware smaller, or relax the target."
	case len(free.Targets) > 0:
		why = fmt.Sprintf("The targets conflict. %s Nothing smaller meets %s: relax one of them.", why, free.Goal())
	}
	return model.Outcome{Status: model.Unreachable, At: least.At, Evaluation: least.Evaluation, Details: []string{why}}
}

// TraceTooShort is the outcome in place of one whose replay meets a target that it is too short to show.
func TraceTooShort(j model.Job, o model.Outcome, t model.Target) model.Outcome {
	counted, target := o.Evaluation.Counted, j.Problem.Reading(t.Key, t.Value)
	design := "this design"
	if j.Unknown != nil {
		design = j.Found(o)
	}
	return model.Outcome{
		Status: model.BeyondLimit, At: o.At, Evaluation: o.Evaluation,
		Headline: fmt.Sprintf("A trace of %s cannot show %s of %s; its %s is 0 with %s",
			counted, words.WithArticle(target.Label), target, words.InSentence(target.Label), design),
		Details: []string{fmt.Sprintf("The least that it can show is %s. Relax the target, or use a longer trace or a model of the traffic.",
			words.Number(words.RoundUp(1/counted.Count, model.QuotedDigits)))},
	}
}
