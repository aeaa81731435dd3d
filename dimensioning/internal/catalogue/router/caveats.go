package router

import (
	"context"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/quantity"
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

// trueLosses returns the depth of each output, with its loss when its sources are not aggregated.
func trueLosses(v model.Values, e model.Evaluation) []router.Result {
	if e.Outputs == nil {
		return []router.Result{{Lines: v.Count(linesKey), Loss: e.Results[lossKey]}}
	}
	results := make([]router.Result, len(e.Outputs))
	for j, output := range e.Outputs {
		loss, beside := output[exactLossKey]
		if !beside {
			loss = output[lossKey]
		}
		results[j] = router.Result{Lines: int(output[linesKey]), Loss: loss, MeanDelay: output[meanDelaySlotsKey]}
	}
	return results
}

// wholeSwitchLosses estimates what each output loses in the whole switch, which needs an idle slot between bursts.
func wholeSwitchLosses(v model.Values, e model.Evaluation) []router.Result {
	s, results := readSwitch(v), trueLosses(v, e)
	if _, overbooked := s.Overbooked(); !overbooked {
		for j, r := range results {
			results[j].Loss = s.WholeSwitchLoss(j, r)
		}
	}
	return results
}

// wholeSwitchNote warns where a real switch loses so much more than the model's independent
// outputs that it misses a target which they meet or, without a target, that it shows.
func wholeSwitchNote(j model.Job, o model.Outcome) []note.Note {
	const noticeable = 1.1
	var independent, whole float64
	for _, r := range trueLosses(o.At, o.Evaluation) {
		independent = max(independent, r.Loss)
	}
	for _, r := range wholeSwitchLosses(o.At, o.Evaluation) {
		whole = max(whole, r.Loss)
	}
	target, targeted := j.Target(lossKey)
	if whole <= noticeable*independent || targeted && (whole <= target || independent > target*(1+1e-9)) {
		return nil
	}
	consequence := ""
	if targeted {
		consequence = " and misses the target"
	}
	return []note.Note{note.Warn("A real switch, whose inputs send to one output at a time, loses about %s times as much%s. "+
		"To allow for that, size by simulation of the whole switch (scope=switch).",
		quantity.FormatDigits(whole/independent, quantity.Number, 2), consequence).Setting("Size the whole switch", scopeKey.String(), "switch").Simulating()}
}
