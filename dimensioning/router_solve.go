package dimensioning

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// routerSolveLines gives each output the fewest lines that meet the target.
func routerSolveLines(ctx context.Context, j job) (outcome, error) {
	target, _ := j.target("loss")
	m := newRouterModel(j.values)
	if m.busiest().Floor() >= target {
		return m.overloaded(ctx, j)
	}
	if err := routerCheckBursts(j.values); err != nil {
		return outcome{}, err
	}
	depths := make([]router.Depth, len(m.kinds))
	check := func(o router.Output) error { return o.CheckTarget(ctx, target) }
	err := m.eachKindIfAll(ctx, check, func(ctx context.Context, k int, o router.Output) (err error) {
		depths[k], err = o.FewestLines(ctx, target)
		return err
	})
	if tooDeep, ok := errors.AsType[router.TooDeepError](err); ok {
		return m.outOfReach(ctx, j, BeyondLimit, fmt.Sprintf("It takes about %s delay lines, and the limit is %d. Lower the load or the burstiness, or relax the target.",
			quantity.FormatDigits(tooDeep.Estimate, quantity.Number, 2), router.MaxLines))
	}
	if r := refusal(err); r != nil {
		return m.outOfReach(ctx, j, BeyondLimit, capitalised(r.Message)+".")
	}
	if errors.Is(err, router.ErrOverloaded) {
		return m.overloaded(ctx, j)
	}
	if err != nil {
		return outcome{}, err
	}

	results := make([]router.Result, len(depths))
	for k, d := range depths {
		results[k] = d.Result
	}
	worst := depths[routerWorst(results)]
	o := outcome{status: Met, at: j.values.with("lines", float64(worst.Lines)), evaluation: m.evaluation(results, nil)}
	if worst.Lines > 0 {
		o.cheaper = new(j.values.with("lines", float64(worst.Lines-1)))
		o.cheaperEvaluation = evaluation{results: map[string]float64{"loss": worst.Cheaper}}
	} else {
		o.headline = "No delay line is needed to meet " + j.goal()
	}
	m.describeSaving(j, results, &o)
	return o, nil
}

// routerSolveWavelengths finds the fewest wavelengths. At a fixed load per
// wavelength they help only through conversion; at a fixed load per fibre they
// also thin the traffic.
func routerSolveWavelengths(ctx context.Context, j job) (outcome, error) {
	shared := j.values.has("fiber_load")
	fewest := max(math.Ceil(j.values.number("fiber_load")), 1)
	for shared && fewest < router.MaxWavelengths && j.values.with("wavelengths", fewest).validate() != nil {
		fewest++
	}
	v := j.values.with("wavelengths", fewest)
	m := newRouterModel(v)
	if target, _ := j.target("loss"); !shared && m.busiest().Floor() >= target {
		return m.overloaded(ctx, j)
	}
	if err := v.validate(); err != nil {
		return outcome{}, err
	}
	if !shared && m.NoConversion {
		e, err := j.evaluate(ctx, v, nil)
		o := outcome{status: Met, at: v, evaluation: e,
			details: []string{"Without conversion each wavelength queues alone, so at this load per wavelength their number makes no difference."}}
		if !j.meets(e) {
			o.status = Unreachable
			o.details = append(o.details, fmt.Sprintf("The loss stays at %s. Use conversion, add delay lines, or state the load per fibre.", formatNumber(e.results["loss"])))
		}
		return o, err
	}
	return routerBisect(ctx, j, monotone{lo: fewest, hi: router.MaxWavelengths})
}

// routerSolveLoad finds the highest load, the same on every input.
func routerSolveLoad(ctx context.Context, j job) (outcome, error) {
	s, highest := routerSwitch(j.values), 1.0
	for i := range s.Ports {
		highest = min(highest, s.HighestLoad(i))
	}
	if j.values.has("fiber_load") {
		highest *= float64(s.Wavelengths)
	}
	return routerBisect(ctx, j, monotone{hi: highest, bounded: true, step: 1.02})
}

// routerSolveBurstiness finds the longest mean burst, the same on every input.
// Ever longer bursts make any buffer useless, so the loss rises to the bufferless one.
func routerSolveBurstiness(ctx context.Context, j job) (outcome, error) {
	least := routerLeastBurstiness(j.values)
	bufferless, err := j.evaluate(ctx, j.values.with("burstiness", least).with("lines", 0), j.targeted())
	if err != nil {
		return outcome{}, err
	}
	return routerBisect(ctx, j, monotone{lo: least, hi: router.MaxBurstiness, bounded: j.meets(bufferless), step: 1.1})
}

// routerBisect starts the search where the model's instant estimate meets the
// target, which keeps it away from designs that are slow to solve.
func routerBisect(ctx context.Context, j job, m monotone) (outcome, error) {
	q := j.problem.Param(j.unknown.Keys[0])
	target, _ := j.target("loss")
	low := max(m.lo, 1e-12)
	b, err := search.Crossing(search.Range{Lo: low, Hi: m.hi, Guess: max(low, min(m.hi, 1)), Whole: q.Unit == quantity.Count}, func(x float64) (float64, error) {
		v := j.values.with(q.Key, x)
		excess := math.Log(newRouterModel(v).busiest().Estimate(v.count("lines")) / target)
		if !j.unknown.most {
			excess = -excess
		}
		return excess, ctx.Err()
	})
	if err != nil {
		return outcome{}, err
	}
	if m.guess = b.Above; math.IsNaN(m.guess) {
		m.guess = b.Below
	}
	near := newRouterModel(j.values.with(q.Key, m.guess))
	if slices.ContainsFunc(near.kinds, func(o router.Output) bool { return o.TooLargeToSearch(near.values.count("lines")) }) {
		return outcome{}, pastLimit(q.Key, "the target takes the search to %s, where its solves together would pass the work limit; "+
			"reduce the delay lines or the wavelengths, or try single values", q.phrase(m.guess))
	}
	return j.bisect(ctx, m)
}
