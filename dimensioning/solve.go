package dimensioning

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// Solve finds the design's unknowns, or evaluates it if it has none. A target
// that cannot be met is an Answer, not an error. See [Faults] for bad input.
func Solve(ctx context.Context, d Design) (*Answer, error) {
	j, err := d.job(Modelling)
	if err != nil {
		return nil, err
	}
	o, err := j.solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	if err := j.explain(ctx, &o); err != nil {
		return nil, err
	}
	return newAnswer(d, j, o), nil
}

// solve runs the job's solver and evaluates what it found.
func (j job) solve(ctx context.Context, want wanted) (outcome, error) {
	o := outcome{status: Evaluated, at: j.values}
	err := j.values.validate()
	switch {
	case err != nil || j.unknown == nil:
	case j.unknown.solve != nil:
		o, err = j.unknown.solve(ctx, j)
	default:
		o, err = j.bisect(ctx, monotone{})
	}
	if err == nil && o.evaluation.results == nil {
		o.evaluation, err = j.evaluate(ctx, o.at, want)
	}
	return o, err
}

// explain gives an outcome the sentences that its solver left to the frame.
func (j job) explain(ctx context.Context, o *outcome) error {
	if o.cheaper != nil {
		var err error
		e := o.cheaperEvaluation
		if e.results == nil {
			e, err = j.evaluate(ctx, *o.cheaper, j.targeted())
		}
		if err != nil && refusal(err) == nil {
			return err
		}
		if err == nil {
			o.cheaperEvaluation = e
			o.details = slices.Insert(o.details, 0, fmt.Sprintf("%s; with %s, %s.",
				capitalised(j.achieved(o.evaluation)), j.difference(o.at, *o.cheaper), j.achieved(e)))
		}
	}
	if o.headline == "" {
		o.headline = j.plainHeadline(*o)
	}
	if j.problem.describe == nil {
		return nil
	}
	return j.problem.describe(ctx, j, o)
}

// difference names the unknowns of v that are not as in from.
func (j job) difference(from, v values) string {
	var items []string
	for _, key := range j.unknown.Keys {
		if v.number(key) != from.number(key) {
			items = append(items, j.problem.Param(key).phrase(v.number(key)))
		}
	}
	return joinWords(items, "and")
}

func (j job) plainHeadline(o outcome) string {
	if o.status == Evaluated {
		return j.evaluatedHeadline(o.evaluation)
	}
	var names, found []string
	verb := "meet"
	for _, key := range j.unknown.Keys {
		q, x := j.problem.Param(key), o.at.number(key)
		name := inSentence(q.Label)
		if q.many != "" {
			name = "number of " + q.many
		} else if o.safe != 0 {
			x = rounded(x, 4, o.safe)
		}
		phrase := q.phrase(x)
		if j.unknown.most && q.many != "" {
			phrase = "up to " + phrase
		} else if o.safe == lower {
			phrase = withArticle(q.Label) + " of up to " + q.format(x)
		}
		if len(j.unknown.Keys) == 1 && (q.many == "" || x == 1) {
			verb = "meets"
		}
		names, found = append(names, name), append(found, phrase)
	}
	switch {
	case o.status == Unreachable:
		return fmt.Sprintf("No %s meets %s", joinWords(names, "and"), j.goal())
	case o.status == BeyondLimit:
		return fmt.Sprintf("The %s for %s is beyond the solver's limit", joinWords(names, "and"), j.goal())
	case len(j.targets) == 0:
		return "The best choice is " + joinWords(found, "and")
	}
	return capitalised(fmt.Sprintf("%s %s %s", joinWords(found, "and"), verb, j.goal()))
}

func (j job) evaluatedHeadline(e evaluation) string {
	if len(j.targets) == 0 {
		r := j.problem.readings(e.results)[0]
		return fmt.Sprintf("The %s is %s", inSentence(r.Label), r)
	}
	verb := "meets"
	if !j.meets(e) {
		verb = "misses"
	}
	if len(j.targets) > 1 {
		if j.meets(e) {
			return fmt.Sprintf("The design meets %s, with %s", j.goal(), j.achieved(e))
		}
		return "The design misses a target, with " + j.achieved(e)
	}
	t := j.targets[0]
	r := j.problem.reading(t.key, e.results[t.key])
	return fmt.Sprintf("The %s is %s, which %s the target of %s", inSentence(r.Label), r, verb, j.problem.reading(t.key, t.value))
}

// wordErlangs words a solved traffic with its unit.
func wordErlangs(j job, o *outcome) {
	if j.unknown == nil || j.unknown.Keys[0] != "erlangs" {
		return
	}
	q, x := j.problem.Param("erlangs"), o.at.number("erlangs")
	// A search that found no bound has worded its own.
	if o.status == Met && o.headline == j.plainHeadline(*o) {
		o.headline = fmt.Sprintf("Up to %s erlangs meet %s", formatNumber(rounded(x, 4, lower)), j.goal())
	}
	plain := strings.NewReplacer(q.phrase(x), q.format(x)+" erlangs", inSentence(q.Label), "traffic")
	o.headline = plain.Replace(o.headline)
	for i, detail := range o.details {
		o.details[i] = plain.Replace(detail)
	}
}
