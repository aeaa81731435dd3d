package router

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// solveLines gives each output the fewest lines that meet the target.
func solveLines(ctx context.Context, j model.Job) (model.Outcome, error) {
	target, _ := j.Target(lossKey)
	m := newDesign(j.Values).repeatedIf(j.Brief)
	if m.busiest().Floor() >= target {
		return m.overloaded(ctx, j)
	}
	if err := checkBursts(j.Values); err != nil {
		return model.Outcome{}, err
	}
	depths := make([]router.Depth, len(m.kinds))
	check := func(o router.Output) error { return o.CheckTarget(ctx, target) }
	err := m.eachKindIfAll(ctx, check, func(ctx context.Context, k int, o router.Output) (err error) {
		depths[k], err = o.FewestLines(ctx, target)
		return err
	})
	if tooDeep, ok := errors.AsType[router.TooDeepError](err); ok {
		return m.outOfReach(ctx, j, model.BeyondLimit, fmt.Sprintf("It takes about %s delay lines, and the limit is %d. Lower the load or the burstiness, or relax the target.",
			quantity.FormatDigits(tooDeep.Estimate, quantity.Number, 2), router.MaxLines))
	}
	if r := model.Refusal(err); r != nil {
		return m.outOfReach(ctx, j, model.BeyondLimit, words.Capitalised(r.Message)+".")
	}
	if errors.Is(err, router.ErrOverloaded) {
		return m.overloaded(ctx, j)
	}
	if err != nil {
		return model.Outcome{}, err
	}

	results := make([]router.Result, len(depths))
	for k, d := range depths {
		results[k] = d.Result
	}
	worst := depths[worstKind(results)]
	o := model.Outcome{Status: model.Met, At: j.Values.With(linesKey, float64(worst.Lines)), Evaluation: m.evaluation(results, nil)}
	if worst.Lines > 0 {
		o.Cheaper = new(j.Values.With(linesKey, float64(worst.Lines-1)))
		o.CheaperEvaluation = model.Evaluation{Results: map[model.Key]float64{lossKey: worst.Cheaper}}
	} else {
		o.Headline = "No delay line is needed to meet " + j.Goal()
	}
	m.describeSaving(j, results, &o)
	return o, m.addTrueLoss(ctx, &o.Evaluation, nil)
}

// solveWavelengths finds the fewest wavelengths. At a fixed load per
// wavelength they help only through conversion; at a fixed load per fibre they
// also thin the traffic.
func solveWavelengths(ctx context.Context, j model.Job) (model.Outcome, error) {
	shared := slotted.PerFibre(j.Values)
	fewest := slotted.FewestWavelengths(j.Values)
	for shared && fewest < router.MaxWavelengths && j.Values.With(wavelengthsKey, fewest).Validate() != nil {
		fewest++
	}
	v := j.Values.With(wavelengthsKey, fewest)
	m := newDesign(v)
	if target, _ := j.Target(lossKey); !shared && m.busiest().Floor() >= target {
		return m.overloaded(ctx, j)
	}
	if err := v.Validate(); err != nil {
		return model.Outcome{}, err
	}
	if !shared && m.NoConversion {
		e, err := j.Evaluate(ctx, v, nil)
		o := model.Outcome{Status: model.Met, At: v, Evaluation: e,
			Details: []string{"Without conversion each wavelength queues alone, so at this load per wavelength their number makes no difference."}}
		if !j.Meets(e) {
			o.Status = model.Unreachable
			o.Details = append(o.Details, fmt.Sprintf("The loss stays at %s. Use conversion, add delay lines, or state the load per fibre.", words.Number(e.Results[lossKey])))
		}
		return o, err
	}
	return bisectFromEstimate(ctx, j, solving.Monotone{Lo: fewest, Hi: router.MaxWavelengths})
}

// solveLoad finds the highest load, the same on every input or else scaling all the demands.
func solveLoad(ctx context.Context, j model.Job) (model.Outcome, error) {
	s, highest := readSwitch(j.Values), 1.0
	shares := slotted.InputShares(j.Values)
	for i := range s.Ports {
		highest = min(highest, s.HighestLoad(i)/shares[i%len(shares)])
	}
	if slotted.PerFibre(j.Values) {
		highest = slotted.Ways.Stated(j.Values, highest*float64(s.Wavelengths))
	}
	return bisectFromEstimate(ctx, j, solving.Monotone{Hi: highest, Bounded: true, Step: 1.02})
}

// solveBurstiness finds the longest mean burst, the same on every input.
// Ever longer bursts make any buffer useless, so the loss rises to the bufferless one.
func solveBurstiness(ctx context.Context, j model.Job) (model.Outcome, error) {
	least := leastBurstiness(j.Values)
	bufferless, err := j.Evaluate(ctx, j.Values.With(burstinessKey, least).With(linesKey, 0), j.Targeted())
	if err != nil {
		return model.Outcome{}, err
	}
	return bisectFromEstimate(ctx, j, solving.Monotone{Lo: least, Hi: router.MaxBurstiness, Bounded: j.Meets(bufferless), Step: 1.1})
}

// bisectFromEstimate starts the search where the model's instant estimate meets the
// target, which keeps it away from designs that are slow to solve.
func bisectFromEstimate(ctx context.Context, j model.Job, m solving.Monotone) (model.Outcome, error) {
	q := j.Problem.Param(j.Unknown.Keys[0])
	target, _ := j.Target(lossKey)
	low, start := max(m.Lo, 1e-12), 1.0
	if q.Unit == quantity.BitRate {
		start = slotted.Ways.Stated(j.Values, 1)
	}
	b, err := search.Crossing(search.Range{Lo: low, Hi: m.Hi, Guess: max(low, min(m.Hi, start)), Whole: q.Unit == quantity.Count}, func(x float64) (float64, error) {
		v := j.Values.With(q.Key, x)
		m := newDesign(v)
		excess := math.Log(m.kinds[m.worstFirst()[0]].Estimate(v.Count(linesKey)) / target)
		if !j.Unknown.Most {
			excess = -excess
		}
		return excess, ctx.Err()
	})
	if err != nil {
		return model.Outcome{}, err
	}
	m.Guess = b.Above
	if math.IsNaN(m.Guess) {
		m.Guess = b.Below
	}
	near := newDesign(j.Values.With(q.Key, m.Guess))
	if slices.ContainsFunc(near.kinds, func(o router.Output) bool { return o.TooLargeToSearch(near.values.Count(linesKey)) }) {
		return model.Outcome{}, model.PastLimit(q.Key, "the target takes the search to %s, where its solves together would pass the work limit; "+
			"reduce the delay lines or the wavelengths, or try single values", q.Phrase(m.Guess))
	}
	if near.Routing != nil {
		return byOutputs{}.bisect(ctx, j, m, near.firstOutput(near.worstFirst()[0]))
	}
	return solving.Bisect(ctx, j, m)
}
