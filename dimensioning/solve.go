package dimensioning

import (
	"context"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/solving"
)

// Solve finds the design's unknowns, or evaluates it if it has none. A target
// that cannot be met is an Answer, not an error. See [Faults] for bad input.
func Solve(ctx context.Context, d Design) (*Answer, error) { return SolveReporting(ctx, d, nil) }

// SolveReporting is Solve, and tells progress, which may be nil, in a sentence how a search by simulation stands.
func SolveReporting(ctx context.Context, d Design, progress func(sofar string)) (_ *Answer, err error) {
	defer parallel.Recover(&err)
	j, err := d.job(ctx, Modelling)
	if err != nil {
		return nil, err
	}
	searching := j
	searching.Progress = progress
	o, err := searching.Solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	return answerWith(ctx, d, j, o)
}

// answerWith makes the answer to a design of its job's outcome.
func answerWith(ctx context.Context, d Design, j model.Job, o model.Outcome) (_ *Answer, err error) {
	if err := solving.Explain(ctx, j, &o); err != nil {
		return nil, err
	}
	a := newAnswer(d, j, o)
	a.quoted, err = quote(ctx, j, o)
	if err != nil {
		return nil, err
	}
	if err := a.findRealSystem(ctx); err != nil {
		return nil, err
	}
	a.addHeadroom(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return a, nil
}

// findRealSystem asks the model whether the design is to be judged as something that it idealises.
func (a *Answer) findRealSystem(ctx context.Context) (err error) {
	idealiser, ok := a.job.Problem.Evaluator.(model.Idealiser)
	if !ok || !a.outcome.Sized() {
		return nil
	}
	a.real, err = idealiser.RealSystem(ctx, a.job, a.outcome)
	if a.real != nil {
		a.addNotes(a.real.Warnings)
	}
	return err
}
