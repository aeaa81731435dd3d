package solving

import (
	"cmp"
	"fmt"
	"maps"

	"optidim/dimensioning/internal/model"
)

// AddDerived adds to an evaluation of v the results that follow from its own, and those that have a Budget.
func AddDerived(j model.Job, v model.Values, e model.Evaluation, want model.Wanted) (model.Evaluation, error) {
	if j.Problem.Derive != nil && e.Results != nil {
		e.Results = maps.Clone(e.Results)
		j.Problem.Derive(v, e.Results)
	}
	return addBudgets(j, v, e, want)
}

// finish makes what an Evaluator gave ready to be read: it adds the derived results, lists the underflows and checks the keys.
func finish(j model.Job, v model.Values, e model.Evaluation, want model.Wanted) (model.Evaluation, error) {
	e, err := AddDerived(j, v, e, want)
	e.Underflows = nil
	for _, r := range j.Problem.Results {
		if v.Underflows(e, r.Key, model.Whole) {
			e.Underflows = append(e.Underflows, r.Key)
		}
	}
	return e, cmp.Or(err, checkKeys(j, e, want))
}

// checkKeys refuses an evaluation that has an undeclared result, or lacks a wanted
// one that has a target. Either is a fault in the model.
func checkKeys(j model.Job, e model.Evaluation, want model.Wanted) error {
	for key := range e.Results {
		if j.Problem.FindResult(key.String()) == nil {
			return fmt.Errorf("internal error: %s has no result %q", j.Problem.Key, key)
		}
	}
	for _, t := range j.Targets {
		if _, given := e.Results[t.Key]; want.Has(t.Key) && !given {
			return fmt.Errorf("internal error: %s gave no %s, which has a target", j.Problem.Key, t.Key)
		}
	}
	return nil
}
