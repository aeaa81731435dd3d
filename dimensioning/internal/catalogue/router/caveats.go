package router

import (
	"context"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/models/router"
)

// addTrueLoss puts beside the thesis's results what each output loses when its sources are not
// aggregated. Where that is past the work limit, the thesis's results stand alone.
func (m design) addTrueLoss(ctx context.Context, e *model.Evaluation, want model.Wanted) error {
	if !isAggregated(m.values) || !want.Has(exactLossKey) {
		return nil
	}
	results := make([]router.Result, len(m.kinds))
	err := m.eachKind(ctx, func(ctx context.Context, k int, o router.Output) (err error) {
		results[k], err = o.Unaggregated().Evaluate(ctx, int(e.Outputs[m.firstOutput(k)][linesKey]))
		return err
	})
	if err != nil {
		return model.UnlessRefusal(err)
	}
	for j, k := range m.kindOf {
		e.Outputs[j][exactLossKey] = results[k].Loss
		e.Results[exactLossKey] = max(e.Results[exactLossKey], results[k].Loss)
	}
	if want == nil && slices.ContainsFunc(results, isApproximate) {
		e.Notes = append(e.Notes, note.Info("The sources are of too many kinds to solve exactly, so the true loss errs on the high side."))
	}
	return nil
}

func isApproximate(r router.Result) bool { return r.Approximate }
