package solving

import (
	"context"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
)

// Explain gives an outcome the sentences that its solver left to the framework.
func Explain(ctx context.Context, j model.Job, o *model.Outcome) error {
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
	describer, ok := j.Problem.Evaluator.(model.Describer)
	if !ok || o.Evaluation.Accuracy == model.Simulated {
		return nil
	}
	return describer.Describe(ctx, j, o)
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
	if o.Status == model.Evaluated {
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
	case o.Status == model.Unreachable:
		return fmt.Sprintf("No %s meets %s", words.Join(names, "and"), j.Goal())
	case o.Status == model.BeyondLimit:
		return fmt.Sprintf("The %s for %s is beyond the solver's limit", words.Join(names, "and"), j.Goal())
	case len(j.Targets) == 0:
		return "The best choice is " + words.Join(found, "and")
	}
	return words.Capitalised(fmt.Sprintf("%s %s %s", words.Join(found, "and"), verb, j.Goal()))
}

func evaluatedHeadline(j model.Job, e model.Evaluation) string {
	if len(j.Targets) == 0 {
		first := j.Problem.Results[slices.IndexFunc(j.Problem.Results, func(r model.Result) bool {
			_, given := e.Results[r.Key]
			return given
		})]
		return fmt.Sprintf("The %s is %s", words.InSentence(first.Label), j.Quote(e, first.Key))
	}
	verb := "may or may not meet"
	if j.Misses(e) {
		verb = "misses"
	} else if j.Meets(e) {
		verb = "meets"
	}
	switch {
	case len(j.Targets) > 1 && j.Misses(e):
		return "The design misses a target, with " + j.Achieved(e)
	case len(j.Targets) > 1:
		return fmt.Sprintf("The design %s %s, with %s", verb, j.Goal(), j.Achieved(e))
	}
	t := j.Targets[0]
	bound := j.Problem.Reading(t.Key, t.Value)
	return fmt.Sprintf("The %s is %s, which %s the target of %s", words.InSentence(bound.Label), j.Quote(e, t.Key), verb, bound)
}

// BesideExact says how the answer of an approximate method fares by the exact one. The result
// exact is what that gives for the result approximate, and exactly asks a design for that method.
func BesideExact(ctx context.Context, j model.Job, o *model.Outcome, approximate, exact model.Key, exactly func(model.Values) model.Values) error {
	x, known := o.Evaluation.Results[exact]
	if !known {
		return nil
	}
	const rounding = 1 + 1e-9
	text := fmt.Sprintf("The %s of this design is %s", words.InSentence(j.Problem.Result(exact).Label), j.Problem.Reading(exact, x))
	target, targeted := j.Target(approximate)
	misses := targeted && x > target*rounding
	if misses {
		text += ", which misses the target"
	} else if targeted {
		text += ", which meets the target"
	}
	if misses && j.Unknown != nil {
		j.Values, j.Brief = exactly(j.Values), true
		right, err := j.Solve(ctx, model.Wanted{approximate})
		switch {
		case model.UnlessRefusal(err) != nil:
			return err
		case err == nil && right.Status == model.Met:
			text += "; the exact method gives " + j.Found(right)
		default:
			text += "; the exact method finds no answer"
		}
	}
	o.Details = append(o.Details, text+".")
	return nil
}
