package replay

import (
	"context"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
)

// Answerer answers by playing the design's trace, through the Evaluator of the model's Replay.
type Answerer struct{}

// Check refuses a design that cannot be replayed.
func (Answerer) Check(v model.Values) error { return v.Validate() }

// Evaluate checks v and plays its trace.
func (Answerer) Evaluate(ctx context.Context, j model.Job, v model.Values, want model.Wanted) (model.Evaluation, error) {
	return solving.Formula{}.Evaluate(ctx, j, v, want)
}

// Solve withdraws an outcome that meets a target only because its trace is too short to miss it.
func (Answerer) Solve(ctx context.Context, j model.Job, want model.Wanted) (model.Outcome, error) {
	o, err := solving.Solve(ctx, j, want, solving.Declared)
	if t, tooRare := j.TooRare(o.Evaluation.Counted); err == nil && tooRare && o.Sized() && j.Meets(o.Evaluation) {
		return solving.TraceTooShort(j, o, t), nil
	}
	return o, err
}

// Evaluation returns the results of a replay, whose shares are of so many of a whole, such as "packets".
func Evaluation(count float64, whole string, results map[model.Key]float64) model.Evaluation {
	return model.Evaluation{Results: results, Accuracy: model.Replayed, Counted: model.Counted{Count: count, Whole: whole}}
}
