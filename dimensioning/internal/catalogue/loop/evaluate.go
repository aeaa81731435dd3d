package loop

import (
	"context"
	"fmt"
	"maps"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
)

// Evaluate solves a router without lines.
func (formula) Evaluate(ctx context.Context, v model.Values, _ model.Wanted) (model.Evaluation, error) {
	b, err := read(v).WithoutLines(ctx)
	if err != nil {
		return model.Evaluation{}, err
	}
	e := model.Evaluation{Results: given(v), Notes: note.Infos(slotted.Notes(v)...)}
	e.Results[lossKey], e.Results[noLineKey] = b.Loss, b.Loss
	if slotted.HasMatrix(v) && b.Loss > 0 {
		e.Results[worstOutputKey] = float64(floats.MaxIdx(b.ByOutput) + 1)
	}
	if slotted.HasMatrix(v) {
		for _, loss := range b.ByOutput {
			e.Outputs = append(e.Outputs, map[model.Key]float64{lossKey: loss})
		}
	}
	return e, nil
}

// given returns the results that follow from the inputs alone.
func given(v model.Values) map[model.Key]float64 {
	r, results := read(v), counts(v)
	if len(r.Causes()) == 1 {
		results[spentKey] = 0
	}
	if r.Delay(r.Lines) <= 1 { // every packet is at the fabric in every slot
		results[overtakingKey] = 0
	}
	if r.Lines == 0 {
		maps.Copy(results, map[model.Key]float64{meanDelaySlotsKey: 0, meanCirculationsKey: 0})
	}
	if r.Lines == 0 && slotted.Packets.Seconds(v) > 0 {
		results[meanDelayKey] = 0
	}
	return results
}

var derive = slotted.Ways.Derive(lossKey)

// IsZero holds for what only lines bring, and for a loss where no two inputs contend.
func (formula) IsZero(v model.Values, key model.Key, output int) bool {
	return key != lossKey && key != noLineKey || slotted.IsUncontended(v, output)
}

// Describe names the output that loses most.
func (formula) Describe(_ context.Context, _ model.Job, o *model.Outcome) error {
	e := o.Evaluation
	if worst, known := e.Results[worstOutputKey]; known {
		j := int(worst) - 1
		o.Details = append(o.Details, fmt.Sprintf("Output %s suffers most: it loses %s.", slotted.PortName(o.At, j), words.Number(e.Outputs[j][lossKey])))
	}
	return nil
}
