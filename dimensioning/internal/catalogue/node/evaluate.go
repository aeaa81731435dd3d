package node

import (
	"context"
	"fmt"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/lengths"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/node"
)

func (formula) Evaluate(ctx context.Context, v model.Values, _ model.Wanted) (model.Evaluation, error) {
	n := read(v)
	r, err := n.Evaluate(ctx)
	return evaluation(v, n, r), err
}

// StandIn keeps the design, since none with a formula is much alike.
func (formula) StandIn(v model.Values) (model.Values, model.Evaluator) { return v, guess{} }

// guess estimates the loss of any node, well enough to steer a search.
type guess struct{}

func (guess) Check(v model.Values) error {
	if err := (formula{}).Check(v); !model.IsNoFormula(err) {
		return err
	}
	return nil
}

func (guess) Evaluate(ctx context.Context, v model.Values, _ model.Wanted) (model.Evaluation, error) {
	r, err := read(v).Guess(ctx)
	return model.Evaluation{Results: map[model.Key]float64{lossKey: r.Loss, meanDelayKey: r.MeanDelay}}, err
}

// Curve gives every size of pool in one pass.
func (formula) Curve(ctx context.Context, v model.Values, key model.Key, xs []float64, _ model.Wanted, emit func(int, model.Evaluation)) (bool, error) {
	if key != convertersKey {
		return false, nil
	}
	n, sizes := read(v), make([]int, len(xs))
	for i, x := range xs {
		sizes[i] = int(x)
	}
	return true, n.EvaluatePools(ctx, sizes, func(i int, r node.Result) bool {
		sized := n
		sized.Converters = sizes[i]
		emit(i, evaluation(v, sized, r))
		return true
	})
}

func evaluation(v model.Values, n node.Node, r node.Result) model.Evaluation {
	e := model.Evaluation{Results: givenResults(n), Notes: bursty.Notes(v)}
	e.Results[lossKey], e.Results[noWavelengthKey], e.Results[noConverterKey] = r.Loss, r.NoWavelength, r.NoConverter
	if n.Converters > 0 {
		e.Results[utilizationKey] = r.Utilization
	}
	e.Results[meanDelayKey] = r.MeanDelay
	if n.Method() == node.Approximate || n.Lines > 0 && lengths.AreBursts(v) {
		e.Accuracy = model.Approximate
	}
	if n.Method() == node.Approximate && n.Fibers > pools(n) {
		e.Notes = append(e.Notes, note.Info("The formula takes the fibres to be independent but for the size of their pool. "+
			"It tends to understate the loss a little."))
	}
	if n.Method() == node.Approximate && !n.Lengths.IsExponential() {
		e.Notes = append(e.Notes, note.Warn("The formula is that for exponential lengths. Simulation found up to 1.2 times its loss for the Internet mix, "+
			"and up to 1.7 times for fixed lengths. Verify the design by simulation.").Simulating())
	}
	return e
}

// IsZero holds for a pool that is never short, and for one that a single wavelength leaves idle.
func (formula) IsZero(v model.Values, key model.Key, _ int) bool {
	n := read(v)
	return key == utilizationKey || key == noConverterKey && (n.Wavelengths == 1 || n.Converters >= n.AmpleConverters())
}

// givenResults returns the results that follow from the inputs alone.
func givenResults(n node.Node) map[model.Key]float64 {
	total := float64(pools(n) * n.Converters)
	results := map[model.Key]float64{totalConvertersKey: total, savingKey: max(1-total/float64(n.Fibers*n.Wavelengths), 0)}
	if n.Lines > 0 {
		results[fiberKey] = quantity.FibreLength(totalDelay(n))
		results[fiberLongestKey] = quantity.FibreLength(float64(n.Lines) * n.Granularity)
	}
	return results
}

// maxComparedWavelengths keeps the exact solve of a pool at each fibre, which nobody asked for, to a tenth of a second.
const maxComparedWavelengths = 128

// Describe says what the pools save, and what the other way of sharing would take.
func (formula) Describe(ctx context.Context, j model.Job, o *model.Outcome) error {
	n := read(o.At)
	total, channels := pools(n)*n.Converters, n.Fibers*n.Wavelengths
	if !o.Sized() || total == 0 {
		return nil
	}
	if total < channels {
		subject := "That saves"
		if pools(n) > 1 {
			subject = fmt.Sprintf("A pool at each of the %d fibres makes %d in all. That saves", n.Fibers, total)
		} else if !j.Solves(convertersKey) {
			subject = "The pool saves"
		}
		o.Details = append(o.Details, fmt.Sprintf("%s %s of the %d converters of full conversion.", subject, words.Percent(o.Evaluation.Results[savingKey]), channels))
	}
	if !j.Solves(convertersKey) || n.Fibers == 1 || !n.PerFiber && n.Wavelengths > maxComparedWavelengths {
		return nil
	}
	sharing, phrase := "fiber", "A pool at each fibre would take %d in all."
	if n.PerFiber {
		sharing, phrase = "node", "One pool for the whole node would take about %d."
	}
	j = j.WithoutSimulation()
	j.Values, j.Brief = j.Values.WithChoice(sharingKey, sharing), true
	other, err := j.Solve(ctx, nil)
	if err == nil && other.Status == model.Met {
		o.Details = append(o.Details, fmt.Sprintf(phrase, int(other.Evaluation.Results[totalConvertersKey])))
	}
	return model.UnlessRefusal(err)
}
