package solving

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/quantity"
)

func isBudget(j model.Job, t model.Target) bool { return j.Problem.Result(t.Key).Budget != nil }

// SplitBudgets returns the job with only its targets on results that have a Budget, and with only the others.
func SplitBudgets(j model.Job) (budgets, others model.Job) {
	return splitTargets(j, func(t model.Target) bool { return isBudget(j, t) })
}

// splitTargets returns the job with only the targets that pass a test, and with only the others.
func splitTargets(j model.Job, test func(model.Target) bool) (passed, others model.Job) {
	passed, others = j, j
	passed.Targets = slices.DeleteFunc(slices.Clone(j.Targets), func(t model.Target) bool { return !test(t) })
	others.Targets = slices.DeleteFunc(slices.Clone(j.Targets), test)
	return passed, others
}

// WithoutBudgets leaves out of the wanted results those that have a Budget, which an Evaluator does not compute.
func WithoutBudgets(p *model.Problem, want model.Wanted) model.Wanted {
	return slices.DeleteFunc(slices.Clone(want), func(key model.Key) bool {
		r := p.FindResult(key.String())
		return r != nil && r.Budget != nil
	})
}

// CheckBudgets refuses a target on a result that the design lacks.
func CheckBudgets(j model.Job) error {
	_, err := addBudgets(j, j.Values, model.Evaluation{}, j.Targeted())
	return cmp.Or(err, checkRequirements(j))
}

// checkRequirements refuses a target whose result requires what the job lacks.
func checkRequirements(j model.Job) (err error) {
	for _, t := range j.Targets {
		requires := j.Problem.Result(t.Key).Requires
		if requires != nil {
			err = cmp.Or(err, requires(j))
		}
	}
	return err
}

// addBudgets returns e with the wanted results that have a Budget, where v has them.
func addBudgets(j model.Job, v model.Values, e model.Evaluation, want model.Wanted) (model.Evaluation, error) {
	for _, r := range j.Problem.Results {
		if r.Budget == nil || !want.Has(r.Key) {
			continue
		}
		x, err := r.Budget(v)
		if _, targeted := j.Target(r.Key); err != nil && targeted {
			return e, err
		}
		if err == nil {
			results := map[model.Key]float64{r.Key: x}
			maps.Copy(results, e.Results)
			e.Results = results
		}
	}
	return e, nil
}

// solveWithinBudgets solves for the other targets first. That gives the least hardware
// which meets them, so if it is over a budget, every design that meets them is. A solver
// that can trade one kind of hardware for another reads the Budgets, and keeps within them.
func solveWithinBudgets(ctx context.Context, j model.Job, want model.Wanted, find Search) (model.Outcome, error) {
	budgets, free := SplitBudgets(j)
	free.Budgets = budgets.Targets
	if err := CheckBudgets(j); err != nil {
		return model.Outcome{}, err
	}
	if len(free.Targets) == 0 && !j.Unknown.TargetOptional {
		return spend(ctx, j, want)
	}
	o, err := Solve(ctx, free, want, find)
	if err != nil {
		return o, err
	}
	o.Evaluation, err = addBudgets(j, o.At, o.Evaluation, nil)
	if err != nil || o.Status != model.Met {
		return o, err
	}
	if !budgets.Meets(o.Evaluation) {
		return overBudget(budgets, free, o), nil
	}
	if o.CheaperEvaluation.Results != nil {
		o.CheaperEvaluation, err = addBudgets(j, *o.Cheaper, o.CheaperEvaluation, j.Targeted())
	}
	q := spentCount(j)
	if err != nil || q == nil || j.Brief {
		return o, err
	}
	most, err := mostWithin(budgets, q)
	least := o.At.Number(q.Key)
	if most > least && most < q.Max {
		o.Feasible = &model.Interval{Key: q.Key, From: least, To: most}
		o.Details = append(o.Details, feasibleSentence(j, *o.Feasible))
	}
	return o, err
}

// spentCount returns the job's unknown if that is one count which Spends, or else nil.
func spentCount(j model.Job) *model.Param {
	q := j.Problem.Param(j.Unknown.Keys[0])
	if j.Unknown.Spends && len(j.Unknown.Keys) == 1 && q.Unit == quantity.Count {
		return q
	}
	return nil
}

// spend answers a job that has only budgets with the most hardware that they allow.
func spend(ctx context.Context, j model.Job, want model.Wanted) (model.Outcome, error) {
	q := spentCount(j)
	if q == nil {
		return model.Outcome{}, j.NeedsTarget()
	}
	most, err := mostWithin(j, q)
	if err != nil {
		return model.Outcome{}, err
	}
	f := Finding{Ending: BudgetSpent, At: j.Values.With(q.Key, most)}
	if most == q.Max {
		f.Ending = MetToRangeEnd
	}
	f.Evaluation, err = j.Evaluate(ctx, f.At, want)
	return f.Outcome(j), err
}

// mostWithin returns the highest count that meets the targets, which are all budgets.
func mostWithin(j model.Job, q *model.Param) (float64, error) {
	b, err := search.Crossing(search.Range{Lo: q.Min, Hi: q.Max, Guess: q.Min, Whole: true}, func(x float64) (float64, error) {
		e, err := addBudgets(j, j.Values.With(q.Key, x), model.Evaluation{}, j.Targeted())
		return j.Excess(e), err
	})
	if err == nil && math.IsNaN(b.Below) {
		return q.Min, model.BadInput(model.TargetOn(j.Targets[0].Key), "is missed even with %s", q.Phrase(q.Min))
	}
	return b.Below, err
}
