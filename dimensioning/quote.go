package dimensioning

import (
	"context"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

const (
	// A solved value has as many digits as any other figure, and more only where so few would not do.
	fewestDigits, mostDigits = 4, 14

	// optimumSlack is how much of an optimum may be given up for a rounder value.
	optimumSlack = 1.01
)

// quote rounds the solved values of an outcome, once for every place that shows
// them. The rounded design still meets the targets.
func quote(ctx context.Context, j model.Job, o model.Outcome) (model.Values, error) {
	if j.Unknown == nil || !slices.ContainsFunc(j.Unknown.Keys, func(key model.Key) bool { return j.Problem.Param(key).Unit != quantity.Count }) {
		return o.At, nil
	}
	for digits := fewestDigits; digits <= mostDigits; digits++ {
		v := o.At
		for _, key := range j.Unknown.Keys {
			if q := j.Problem.Param(key); q.Unit != quantity.Count {
				v = v.With(key, rounded(q, o.At.Number(key), o.Safe, digits))
			}
		}
		if j.Simulates(v) {
			return v, nil
		}
		err := v.Validate()
		if err == nil && o.Status == Met {
			var kept bool
			if kept, err = keepsOutcome(ctx, j, o, v); err == nil && !kept {
				continue
			}
		}
		if model.Refusal(err) == nil {
			return v, err
		}
	}
	return o.At, nil
}

// rounded returns the number that x reads back as, once it is cut to some digits in a direction.
func rounded(q *model.Param, x float64, safe model.Direction, digits int) float64 {
	read, err := quantity.Parse(q.Text(safe.Round(x, digits), digits), q.Unit)
	if err != nil {
		return x
	}
	return read
}

// keepsOutcome reports whether v meets the targets or, without any, is as good as the optimum.
func keepsOutcome(ctx context.Context, j model.Job, o model.Outcome, v model.Values) (bool, error) {
	if len(j.Targets) == 0 {
		main := j.Problem.Results[0].Key
		j.Targets = []model.Target{{Key: main, Value: optimumSlack * o.Evaluation.Results[main]}}
	}
	e, err := j.Evaluate(ctx, v, j.Targeted())
	return !j.Misses(e), err
}

// SolvedText writes a solved value for a field, rounded so that it still meets the target.
func (a *Answer) SolvedText(key string) string {
	q := a.job.Problem.Param(model.NewKey(key))
	return q.Text(a.quoted.Number(q.Key), -1)
}

// Cell writes one of the answer's readings for a table. The text of a solved value is that of SolvedText.
func (a *Answer) Cell(r Reading) Cell {
	c := readingCell(r)
	if key := model.NewKey(r.Key); a.job.Unknown != nil && slices.Contains(a.job.Unknown.Keys, key) {
		c.Text = quantity.FormatDigits(a.quoted.Number(key), r.Unit, -1)
	}
	return c
}

// asQuoted returns the job of evaluating the design with its solved values as they are shown.
func (a *Answer) asQuoted() model.Job {
	j := a.solved()
	j.Values = a.quoted
	return j
}

// phrase writes some solved values as "83 delay lines, granularity 940.4 ns".
func (a *Answer) phrase(keys []model.Key) string {
	var items []string
	for _, key := range keys {
		items = append(items, shortPhrase(a.job.Problem.Param(key), a.quoted.Number(key)))
	}
	return strings.Join(items, ", ")
}

// shortPhrase writes "83 delay lines" or "load 0.5".
func shortPhrase(q *model.Param, x float64) string {
	if q.Many != "" {
		return q.Phrase(x)
	}
	return words.InSentence(q.Label) + " " + q.Format(x)
}

// markLabel names the answer's point on a chart: by what was solved for or, failing that, by its values on the axes.
func (a *Answer) markLabel(axes ...model.Key) string {
	if a.job.Unknown != nil {
		axes = a.job.Unknown.Keys
	}
	if !a.outcome.Sized() {
		return "Best found: " + a.phrase(axes)
	}
	return words.Capitalised(a.phrase(axes)) + a.doubt()
}

// doubt marks a design that the model says meets its targets, unless that is shown. It starts with a space, or is empty.
func (a *Answer) doubt() string {
	if v := a.Verdict(); len(a.job.Targets) > 0 && (v == VerdictUnconfirmed || v == VerdictRefuted) {
		return " (" + string(v) + ")"
	}
	return ""
}
