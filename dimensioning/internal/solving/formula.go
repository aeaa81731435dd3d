// Package solving answers a job by a model's formulas, and holds what every way of answering
// shares: budgets, bisection, the completion of results, and the wording of outcomes.
package solving

import (
	"cmp"
	"context"
	"slices"

	"optidim/dimensioning/internal/model"
)

// Formula answers by the problem's Evaluator.
type Formula struct {
	// Evaluator, if set, stands in for the problem's own.
	Evaluator model.Evaluator

	// Otherwise, if set, simulates the designs that have no formula.
	Otherwise model.Answerer
}

func (f Formula) evaluator(v model.Values) model.Evaluator {
	if f.Evaluator != nil {
		return f.Evaluator
	}
	return v.Problem.Evaluator
}

// validate checks v, and reports whether it is left to Otherwise.
func (f Formula) validate(v model.Values) (handedOn bool, err error) {
	err = v.ValidateFor(f.evaluator(v))
	if f.Otherwise != nil && model.IsNoFormula(err) {
		return true, nil
	}
	return false, err
}

// Check refuses a design that neither the formulas nor Otherwise cover.
func (f Formula) Check(v model.Values) error {
	_, err := f.validate(v)
	return err
}

// Samples reports whether v is left to Otherwise.
func (f Formula) Samples(v model.Values) bool {
	handedOn, _ := f.validate(v)
	return handedOn
}

// WithoutSampling returns the formulas alone.
func (f Formula) WithoutSampling() model.Answerer { return Formula{Evaluator: f.Evaluator} }

// Evaluate checks v and computes the wanted results.
func (f Formula) Evaluate(ctx context.Context, j model.Job, v model.Values, want model.Wanted) (model.Evaluation, error) {
	handedOn, err := f.validate(v)
	if handedOn {
		return f.Otherwise.Evaluate(ctx, j, v, want)
	}
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return model.Evaluation{}, err
	}
	e, err := f.evaluator(v).Evaluate(ctx, v, WithoutBudgets(j.Problem, want))
	if err != nil {
		return e, err
	}
	return finish(j, v, e, want)
}

// Solve runs the search that the job's Unknown declares.
func (f Formula) Solve(ctx context.Context, j model.Job, want model.Wanted) (model.Outcome, error) {
	if j.Unknown != nil && f.Samples(j.Values) {
		return f.Otherwise.Solve(ctx, j, want)
	}
	return Solve(ctx, j, want, Declared)
}

// Search finds the unknowns of a job that has passed its check, and has no target on a budget.
type Search func(ctx context.Context, j model.Job, want model.Wanted) (model.Outcome, error)

// Solve is the part of [model.Answerer.Solve] that is the same for all. It leaves
// the search to find, and sees to a job without an unknown and to the budgets.
func Solve(ctx context.Context, j model.Job, want model.Wanted, find Search) (model.Outcome, error) {
	switch {
	case j.Unknown == nil:
		e, err := j.Evaluate(ctx, j.Values, want)
		return model.Outcome{Status: model.Evaluated, At: j.Values, Evaluation: e}, err
	case slices.ContainsFunc(j.Targets, func(t model.Target) bool { return isBudget(j, t) }):
		return solveWithinBudgets(ctx, j, want, find)
	}
	if err := cmp.Or(j.Answerer.Check(j.Values), checkRequirements(j)); err != nil {
		return model.Outcome{Status: model.Evaluated, At: j.Values}, err
	}
	return find(ctx, j, want)
}

// Declared is the Search of the job's Unknown, or else a bisection.
func Declared(ctx context.Context, j model.Job, want model.Wanted) (o model.Outcome, err error) {
	if j.Unknown.Solve != nil {
		o, err = j.Unknown.Solve(ctx, j)
	} else {
		o, err = Bisect(ctx, j, Monotone{})
	}
	switch {
	case err != nil:
	case o.Evaluation.Results == nil:
		o.Evaluation, err = j.Evaluate(ctx, o.At, want)
	default:
		o.Evaluation, err = finish(j, o.At, o.Evaluation, want)
	}
	return o, err
}

// Curve evaluates v at rising values of one key in one pass, if the problem's Evaluator is a
// [model.Curver] that can. Otherwise it returns false at once. The values must have passed their check.
func Curve(ctx context.Context, j model.Job, key model.Key, xs []float64, want model.Wanted, emit func(i int, e model.Evaluation)) (bool, error) {
	curver, ok := j.Problem.Evaluator.(model.Curver)
	if !ok {
		return false, nil
	}
	faults := make([]error, len(xs))
	done, err := curver.Curve(ctx, j.Values.With(key, xs[0]), key, xs, WithoutBudgets(j.Problem, want), func(i int, e model.Evaluation) {
		e, faults[i] = finish(j, j.Values.With(key, xs[i]), e, want)
		if faults[i] == nil {
			emit(i, e)
		}
	})
	return done, cmp.Or(cmp.Or(faults...), err)
}

// Estimating returns the job as it is answered at once: by its formulas or, where they do not
// cover its values, by the stand-in of a [model.Guesser]. It reports whether that is a stand-in.
func Estimating(j model.Job) (_ model.Job, byStandIn bool) {
	j = j.WithoutSimulation()
	guesser, ok := j.Problem.Evaluator.(model.Guesser)
	if !ok || j.Values.Validate() == nil {
		return j, false
	}
	like, evaluator := guesser.StandIn(j.Values)
	j.Values, j.Answerer = like, Formula{Evaluator: evaluator}
	return j, true
}
