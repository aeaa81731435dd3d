// Package meandelay declares the mean delay as a result that can have a target, and keeps searches right under one.
package meandelay

import (
	"context"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/quantity"
)

// Key is the key of the result.
var Key = model.NewKey("mean_delay")

// Result declares the mean delay of a model whose main result is its loss. Known, if not nil, refuses a design that has none.
func Result(help string, known func(v model.Values) error) model.Result {
	requires := func(j model.Job) error {
		_, hasLoss := j.Target(j.Problem.Results[0].Key)
		switch {
		case j.Unknown != nil && !hasLoss:
			return model.BadInput(model.TargetOn(Key), "needs a target on the loss beside it, since a buffer that loses more delays less")
		case j.Unknown != nil && j.Values.HasTrace():
			return model.BadInput(model.TargetOn(Key), "cannot be solved for with a trace; solve for the loss alone, and then evaluate that design")
		case known != nil:
			return known(j.Values)
		}
		return nil
	}
	return model.Result{Key: Key, Label: "Mean delay", Help: help, Unit: quantity.Seconds, Target: true, Better: model.Lower, Requires: requires}
}

// Solver is the search of an unknown.
type Solver = func(ctx context.Context, j model.Job) (model.Outcome, error)

// Opposed extends a search that minds only the loss, for an unknown that buys a lower loss with a longer delay.
// The least that meets the loss then has the shortest delay, so if that is too long the targets conflict.
func Opposed(solve Solver) Solver {
	return afterLoss(solve, func(_ context.Context, j model.Job, least model.Outcome) (model.Outcome, error) {
		why := fmt.Sprintf("The targets conflict. It takes %s to meet the loss, and the design then has %s. More would delay longer: relax a target, or add wavelengths.",
			j.Found(least), j.Achieved(least.Evaluation))
		return model.Outcome{Status: model.Unreachable, At: least.At, Evaluation: least.Evaluation, Details: []string{why}}, nil
	})
}

// Alike extends a search that minds only the loss, for an unknown that lowers the loss and the delay together.
// If the delay is still too long where the loss is met, it searches on from there.
func Alike(solve Solver) Solver {
	return afterLoss(solve, func(ctx context.Context, j model.Job, first model.Outcome) (model.Outcome, error) {
		x := first.At.Number(j.Unknown.Keys[0])
		if !j.Unknown.Most {
			return solving.Bisect(ctx, j, solving.Monotone{Lo: x, Guess: x})
		}
		// Every model takes a load this far below one that gives a delay to speak of.
		const furthest = 1e-6
		return solving.Bisect(ctx, j, solving.Monotone{Lo: furthest * x, Hi: x, Guess: x})
	})
}

// afterLoss solves for the loss alone, and leaves to tooLong a design that meets it with too long a delay.
func afterLoss(solve Solver, tooLong func(context.Context, model.Job, model.Outcome) (model.Outcome, error)) Solver {
	return func(ctx context.Context, j model.Job) (model.Outcome, error) {
		lossOnly := j
		lossOnly.Targets = slices.DeleteFunc(slices.Clone(j.Targets), func(t model.Target) bool { return t.Key == Key })
		o, err := solve(ctx, lossOnly)
		if err != nil || len(lossOnly.Targets) == len(j.Targets) || o.Status == model.Unreachable {
			return o, err
		}
		seen := o
		if _, known := o.Evaluation.Results[Key]; !known {
			seen.Evaluation, err = j.Evaluate(ctx, o.At, nil)
		}
		if err != nil {
			return o, model.UnlessRefusal(err)
		}
		if lossOnly.Meets(seen.Evaluation) && !j.Meets(seen.Evaluation) {
			return tooLong(ctx, j, seen)
		}
		o.CheaperEvaluation = model.Evaluation{} // it may lack the delay
		return o, nil
	}
}
