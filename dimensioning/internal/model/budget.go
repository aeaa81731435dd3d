package model

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

func (j Job) isBudget(t Target) bool { return j.Problem.Result(t.Key).Budget != nil }

// Computed leaves out of the wanted results those that have a Budget, which a model does not compute.
func (p *Problem) Computed(want Wanted) Wanted {
	return slices.DeleteFunc(slices.Clone(want), func(key Key) bool {
		r := p.FindResult(key.name)
		return r != nil && r.Budget != nil
	})
}

// CheckBudgets refuses a target on a result that the design lacks.
func (j Job) CheckBudgets() error {
	_, err := j.withBudgets(j.Values, Evaluation{}, j.Targeted())
	return err
}

// withBudgets returns e with the wanted results that have a Budget, where v has them.
func (j Job) withBudgets(v Values, e Evaluation, want Wanted) (Evaluation, error) {
	for _, r := range j.Problem.Results {
		if r.Budget == nil || !want.Has(r.Key) {
			continue
		}
		x, err := r.Budget(v)
		if _, targeted := j.Target(r.Key); err != nil && targeted {
			return e, err
		}
		if err == nil {
			results := map[Key]float64{r.Key: x}
			maps.Copy(results, e.Results)
			e.Results = results
		}
	}
	return e, nil
}

// solveWithinBudgets solves for the other targets first. That gives the least hardware
// which meets them, so if it is over a budget, every design that meets them is. A solver
// that can trade one kind of hardware for another reads the Budgets, and keeps within them.
func (j Job) solveWithinBudgets(ctx context.Context, want Wanted) (Outcome, error) {
	free, budgets := j, j
	free.Targets = slices.DeleteFunc(slices.Clone(j.Targets), j.isBudget)
	free.Budgets = slices.DeleteFunc(slices.Clone(j.Targets), func(t Target) bool { return !j.isBudget(t) })
	budgets.Targets = free.Budgets
	if err := j.CheckBudgets(); err != nil {
		return Outcome{}, err
	}
	if len(free.Targets) == 0 && !j.Unknown.TargetOptional {
		return j.spend(ctx, want)
	}
	o, err := free.solve(ctx, want)
	if err != nil {
		return o, err
	}
	if o.Evaluation, err = j.withBudgets(o.At, o.Evaluation, nil); err != nil || o.Status != Met {
		return o, err
	}
	if !budgets.Meets(o.Evaluation) {
		var found []string
		for _, key := range j.Unknown.Keys {
			found = append(found, j.Problem.Param(key).Phrase(o.Quoted(key)))
		}
		why := fmt.Sprintf("With %s the design has %s, over the target of %s.", words.Join(found, "and"), budgets.Achieved(o.Evaluation),
			j.Problem.Reading(budgets.Targets[0].Key, budgets.Targets[0].Value))
		switch {
		case !j.Unknown.Spends:
			why += " Solving for this does not change that: make the hardware smaller, or relax the target."
		case len(free.Targets) > 0:
			why = fmt.Sprintf("The targets conflict. %s Nothing smaller meets %s: relax one of them.", why, free.Goal())
		}
		return Outcome{Status: Unreachable, At: o.At, Evaluation: o.Evaluation, Details: []string{why}}, nil
	}
	if o.CheaperEvaluation.Results != nil {
		if o.CheaperEvaluation, err = j.withBudgets(*o.Cheaper, o.CheaperEvaluation, j.Targeted()); err != nil {
			return o, err
		}
	}
	if q := j.spentCount(); q != nil && !j.Brief {
		most, err := budgets.mostWithin(q)
		if least := o.At.Number(q.Key); most > least && most < q.Max {
			o.Feasible = &Interval{q.Key, least, most}
			o.Details = append(o.Details, fmt.Sprintf("Any %s from %s to %s meets %s.", q.Name(), q.Format(least), q.Format(most), j.Goal()))
		}
		return o, err
	}
	return o, nil
}

// spentCount returns the job's unknown if that is one count which Spends, or else nil.
func (j Job) spentCount() *Param {
	if q := j.Problem.Param(j.Unknown.Keys[0]); j.Unknown.Spends && len(j.Unknown.Keys) == 1 && q.Unit == quantity.Count {
		return q
	}
	return nil
}

// spend answers a job that has only budgets with the most hardware that they allow.
func (j Job) spend(ctx context.Context, want Wanted) (Outcome, error) {
	q := j.spentCount()
	if q == nil {
		return Outcome{}, j.needsTarget()
	}
	most, err := j.mostWithin(q)
	if err != nil {
		return Outcome{}, err
	}
	o := Outcome{Status: Met, At: j.Values.With(q.Key, most), Headline: fmt.Sprintf("Up to %s %s %s", q.Phrase(most), words.Agreeing(int(most), "meets", "meet"), j.Goal())}
	if most == q.Max {
		o.Status, o.Headline = BeyondLimit, ""
		o.Details = []string{fmt.Sprintf("The target is still met with %s, the most that is accepted.", q.Phrase(most))}
	}
	o.Evaluation, err = j.Evaluate(ctx, o.At, want)
	return o, err
}

// mostWithin returns the highest count that meets the targets, which are all budgets.
func (j Job) mostWithin(q *Param) (float64, error) {
	b, err := search.Crossing(search.Range{Lo: q.Min, Hi: q.Max, Guess: q.Min, Whole: true}, func(x float64) (float64, error) {
		e, err := j.withBudgets(j.Values.With(q.Key, x), Evaluation{}, j.Targeted())
		return j.Excess(e), err
	})
	if math.IsNaN(b.Below) {
		return q.Min, cmp.Or(err, error(BadInput(TargetOn(j.Targets[0].Key), "is missed even with %s", q.Phrase(q.Min))))
	}
	return b.Below, err
}
