package dimensioning

import (
	"context"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/words"
)

// Solve finds the design's unknowns, or evaluates it if it has none. A target
// that cannot be met is an Answer, not an error. See [Faults] for bad input.
func Solve(ctx context.Context, d Design) (_ *Answer, err error) {
	defer parallel.Recover(&err)
	if err := d.readTrace(ctx); err != nil {
		return nil, err
	}
	j, err := d.job(Modelling)
	if err != nil {
		return nil, err
	}
	o, err := j.Solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	if err := explain(ctx, j, &o); err != nil {
		return nil, err
	}
	a := newAnswer(d, j, o)
	if a.quoted, err = quote(ctx, j, o); err != nil {
		return nil, err
	}
	if a.addHeadroom(ctx); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return a, nil
}

// explain gives an outcome the sentences that its solver left to the framework.
func explain(ctx context.Context, j model.Job, o *model.Outcome) error {
	if o.Cheaper != nil {
		var err error
		e := o.CheaperEvaluation
		if e.Results == nil {
			e, err = j.Evaluate(ctx, *o.Cheaper, j.Targeted())
		}
		if err != nil && model.Refusal(err) == nil {
			return err
		}
		if err == nil {
			o.CheaperEvaluation = e
			o.Details = slices.Insert(o.Details, 0, fmt.Sprintf("%s; with %s, %s.",
				words.Capitalised(j.Achieved(o.Evaluation)), changedUnknowns(j, o.At, *o.Cheaper), j.Achieved(e)))
		}
	}
	if o.Headline == "" {
		o.Headline = plainHeadline(j, *o)
	}
	if j.Problem.Describe == nil || o.Evaluation.Intervals != nil {
		return nil
	}
	return j.Problem.Describe(ctx, j, o)
}

// changedUnknowns names the unknowns of v that are not as in from.
func changedUnknowns(j model.Job, from, v model.Values) string {
	var items []string
	for _, key := range j.Unknown.Keys {
		if v.Number(key) != from.Number(key) {
			items = append(items, j.Problem.Param(key).Phrase(v.Number(key)))
		}
	}
	return words.Join(items, "and")
}

func plainHeadline(j model.Job, o model.Outcome) string {
	if o.Status == Evaluated {
		return evaluatedHeadline(j, o.Evaluation)
	}
	var names, found []string
	verb := "meet"
	for _, key := range j.Unknown.Keys {
		q, x := j.Problem.Param(key), o.Quoted(key)
		phrase := q.Phrase(x)
		if j.Unknown.Most && q.Many != "" {
			phrase = "up to " + phrase
		} else if o.Safe == model.Lower {
			phrase = words.WithArticle(q.Label) + " of up to " + q.Format(x)
		}
		if len(j.Unknown.Keys) == 1 && (q.Many == "" || q.One != "" && x == 1) {
			verb = "meets"
		}
		names, found = append(names, q.Name()), append(found, phrase)
	}
	switch {
	case o.Status == Unreachable:
		return fmt.Sprintf("No %s meets %s", words.Join(names, "and"), j.Goal())
	case o.Status == BeyondLimit:
		return fmt.Sprintf("The %s for %s is beyond the solver's limit", words.Join(names, "and"), j.Goal())
	case len(j.Targets) == 0:
		return "The best choice is " + words.Join(found, "and")
	}
	return words.Capitalised(fmt.Sprintf("%s %s %s", words.Join(found, "and"), verb, j.Goal()))
}

func evaluatedHeadline(j model.Job, e model.Evaluation) string {
	if len(j.Targets) == 0 {
		r := readings(j.Values, e, model.Whole)[0]
		return fmt.Sprintf("The %s is %s", words.InSentence(r.Label), j.Quote(e, model.NewKey(r.Key)))
	}
	judgement := judge(j, e)
	verb := map[Judgement]string{Confirmed: "meets", Refuted: "misses", Unsettled: "may or may not meet"}[judgement]
	switch {
	case len(j.Targets) > 1 && judgement == Refuted:
		return "The design misses a target, with " + j.Achieved(e)
	case len(j.Targets) > 1:
		return fmt.Sprintf("The design %s %s, with %s", verb, j.Goal(), j.Achieved(e))
	}
	t := j.Targets[0]
	bound := j.Problem.Reading(t.Key, t.Value)
	return fmt.Sprintf("The %s is %s, which %s the target of %s", words.InSentence(bound.Label), j.Quote(e, t.Key), verb, bound)
}
