package router

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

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

func highestLoss(results []router.Result) (loss float64) {
	for _, r := range results {
		loss = max(loss, r.Loss)
	}
	return loss
}

// noticeable is the factor on the loss from which a router is judged as a whole switch.
const noticeable = 1.1

// RealSystem is the whole switch, if the bursts make that lose noticeably more than independent outputs, or may do so.
func (formula) RealSystem(ctx context.Context, j model.Job, o model.Outcome) (*model.RealSystem, error) {
	v, e := o.At, o.Evaluation
	if !v.Has(burstinessKey) || v.Is(scopeKey, "switch") || v.Count(linesKey) == 0 { // without lines, one slot does not bear on the next
		return nil, nil
	}
	if e.Outputs == nil && slotted.HasMatrix(v) { // a simulation has seen only one of them
		var err error
		v.Role = model.Modelling
		e, err = formula{}.Evaluate(ctx, v, model.Wanted{lossKey})
		if err != nil {
			return nil, model.UnlessRefusal(err)
		}
	}
	independent, whole := highestLoss(trueLosses(v, e)), highestLoss(wholeSwitchLosses(v, e))
	system := &model.RealSystem{Name: "a real switch", Inputs: map[model.Key]string{scopeKey: "switch"}}
	target, targeted := j.Target(lossKey)
	switch input, overbooked := readSwitch(v).Overbooked(); {
	case overbooked && independent > 0:
		system.Warnings = []note.Note{note.Warn("A real switch may lose more than this model of one output, and cannot be simulated: %s.", tooBusy(v, input))}
	case whole <= noticeable*independent:
		return nil, nil
	case !targeted || whole > target && independent <= target*(1+1e-9):
		consequence := ""
		if targeted {
			consequence = " and misses the target"
		}
		w := note.Warn("A real switch, whose inputs send to one output at a time, loses about %s times as much%s.",
			quantity.FormatDigits(whole/independent, quantity.Number, 2), consequence)
		system.Warnings = []note.Note{w.Setting("Simulate the whole switch", scopeKey.String(), "switch").Simulating()}
	}
	return system, nil
}

// tooBusy says why an input that is [router.Switch.Overbooked] cannot be part of a whole switch.
func tooBusy(v model.Values, input int) string {
	s, name := readSwitch(v), "each input"
	load, beta := s.Load[input%len(s.Load)], s.Burstiness[input%len(s.Burstiness)]
	if len(s.Load) > 1 || len(s.Burstiness) > 1 {
		name = "input " + slotted.PortName(v, input)
	}
	return fmt.Sprintf("the whole switch needs an idle slot between bursts, so at a burstiness of %s the load of %s can be at most %s, not %s",
		words.Number(beta), name, words.Number(words.RoundDown(beta/(beta+1), 4)), words.Number(load))
}

// farInside is the share of the target under which the estimate of an output's loss is trusted without a simulation.
const farInside = 0.01

// Divide makes a piece of each kind of output, at its own depth.
func (formula) Divide(j model.Job, sized model.Outcome) []model.Piece {
	target, targeted := j.Target(lossKey)
	if sized.Evaluation.Outputs == nil || j.Values.Has(outputKey) || !targeted {
		return nil
	}
	v := j.Values
	if j.Unknown != nil {
		v = v.WithValue(j.Unknown.Keys[0], sized.At.Get(j.Unknown.Keys[0]))
	}
	m, expected := newDesign(v), expectedLosses(v, sized.Evaluation)
	enough := farInside * min(target, highestLoss(expected))
	var pieces []model.Piece
	for k := range m.kinds {
		first := m.firstOutput(k)
		if r := expected[first]; r.Loss > enough {
			narrowed := v.With(outputKey, float64(first+1)).With(linesKey, float64(r.Lines))
			pieces = append(pieces, model.Piece{Outputs: m.outputsWhere(func(kind int) bool { return kind == k }), Values: narrowed})
		}
	}
	slices.SortStableFunc(pieces, func(a, b model.Piece) int {
		ra, rb := expected[a.Outputs[0]], expected[b.Outputs[0]]
		return cmp.Or(cmp.Compare(rb.Lines, ra.Lines), cmp.Compare(rb.Loss, ra.Loss))
	})
	return pieces
}

// Join gives each output the depth that its simulation found. One that the time did not
// reach is as deep as the deepest, and one that is far inside the target keeps the formula's depth.
func (formula) Join(j model.Job, sized model.Outcome, pieces []model.Piece, outcomes []model.Outcome) model.Outcome {
	o := slices.MaxFunc(outcomes, func(a, b model.Outcome) int { return cmp.Compare(a.At.Number(linesKey), b.At.Number(linesKey)) })
	o.At = o.At.Without(outputKey)
	outputs := make([]map[model.Key]float64, len(sized.Evaluation.Outputs))
	for i, byFormula := range sized.Evaluation.Outputs {
		outputs[i] = map[model.Key]float64{linesKey: byFormula[linesKey], outputLoadKey: byFormula[outputLoadKey]}
	}
	for n, piece := range pieces {
		for _, i := range piece.Outputs {
			outputs[i][linesKey] = o.At.Number(linesKey)
			if n < len(outcomes) {
				outputs[i][linesKey], outputs[i][lossKey] = outcomes[n].At.Number(linesKey), outcomes[n].Evaluation.Results[lossKey]
			}
		}
	}
	m := newDesign(o.At)
	results := make([]router.Result, len(m.kinds))
	for k := range results {
		results[k].Lines = int(outputs[m.firstOutput(k)][linesKey])
	}
	o.Evaluation.Outputs, o.Evaluation.Results = outputs, maps.Clone(o.Evaluation.Results)
	maps.Copy(o.Evaluation.Results, m.hardware(results))
	m.describeSaving(j, results, &o)
	return o
}

// expectedLosses estimates what each output loses under the assumptions of the design's simulation.
func expectedLosses(v model.Values, e model.Evaluation) []router.Result {
	if v.Is(scopeKey, "switch") {
		return wholeSwitchLosses(v, e)
	}
	return trueLosses(v, e)
}
