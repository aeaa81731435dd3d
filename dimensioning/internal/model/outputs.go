package model

import (
	"cmp"
	"context"
	"slices"
)

// BisectOutputs is Bisect for a switch whose outputs differ. It searches on one output, first,
// and then checks them all. Any that misses a target there joins the next search.
func (j Job) BisectOutputs(ctx context.Context, m Monotone, first int) (Outcome, error) {
	watched, targeted := []int{first}, j.Problem.Computed(j.Targeted())
	narrowed := j
	narrowed.Problem = new(*j.Problem)
	narrowed.Problem.Evaluate = func(ctx context.Context, v Values, _ Wanted) (Evaluation, error) {
		return j.Problem.EvaluateOutputs(ctx, v, watched, targeted)
	}
	for {
		o, err := narrowed.Bisect(ctx, m)
		if err != nil {
			return o, err
		}
		if o.Evaluation, err = j.Problem.EvaluateOutputs(ctx, o.At, nil, nil); err != nil {
			return o, err
		}
		worst := j.WorstOutput(o.Evaluation)
		if j.Meets(o.Evaluation) || slices.Contains(watched, worst) {
			return o, nil
		}
		watched, m.Guess = append(watched, worst), o.At.Number(j.Unknown.Keys[0])
	}
}

// WorstOutput returns the first of the outputs that are furthest over the targets, or least under them.
func (j Job) WorstOutput(e Evaluation) (worst int) {
	for i, output := range e.Outputs {
		if cmp.Less(j.Excess(Evaluation{Results: e.Outputs[worst]}), j.Excess(Evaluation{Results: output})) {
			worst = i
		}
	}
	return worst
}
