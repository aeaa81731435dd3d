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
	depths := make([]router.Depth, len(m.kinds))
	err := m.eachKind(ctx, func(ctx context.Context, k int, o router.Output) (err error) {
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

// describeSaving sets buffers sized output by output against equal ones.
func (m routerModel) describeSaving(j job, results []router.Result, o *outcome) {
	most := results[routerWorst(results)].Lines
	least, total := most, 0
	for _, k := range m.kindOf {
		least, total = min(least, results[k].Lines), total+results[k].Lines
	}
	if least == most {
		return
	}
	deepest := m.outputsWhere(func(k int) bool { return results[k].Lines == most })
	o.headline = fmt.Sprintf("%d to %d delay lines per output meet %s; %s %s the most", least, most, j.goal(),
		inSentence(routerNamed("Output", deepest)), map[bool]string{true: "needs", false: "need"}[len(deepest) == 1])
	equal := most * m.Ports
	o.details = append(o.details, fmt.Sprintf("Sizing each output takes %s in all, against %d with equal buffers: it saves %d (%s) and %d gates.",
		counted(total, "delay line", "delay lines"), equal, equal-total, formatPercent(float64(equal-total)/float64(equal)), m.Gates(equal)-m.Gates(total)))
}

// overloaded explains a target below the floor of an overloaded output.
func (m routerModel) overloaded(ctx context.Context, j job) (outcome, error) {
	target, _ := j.target("loss")
	busiest := m.busiest()
	over := m.outputsWhere(func(k int) bool { return m.kinds[k].Floor() >= min(target, busiest.Floor()) })
	key := routerLoadKey(j.values)
	advice := fmt.Sprintf("Lower the %s below %s", inSentence(j.problem.Param(key).Label), formatNumber(rounded(j.values.number(key)/busiest.Load(), 4, lower)))
	if len(j.values.list(key)) > 1 {
		advice = "Lower the loads by more than " + formatPercent(busiest.Floor())
	}
	o, err := m.outOfReach(ctx, j, Unreachable, fmt.Sprintf("At a load of %s, the loss stays above %s. %s, or route traffic to other outputs.",
		formatNumber(busiest.Load()), formatNumber(busiest.Floor()), advice))
	o.headline = fmt.Sprintf("No number of %s meets %s: %s %s overloaded", j.problem.Param(j.unknown.Keys[0]).many, j.goal(),
		inSentence(routerNamed("Output", over)), map[bool]string{true: "is", false: "are"}[len(over) == 1])
	o.evaluation.notes = slices.DeleteFunc(o.evaluation.notes, func(note string) bool { return note == m.notes()[0] })
	return o, err
}

// outOfReach gives the results of a modest design, since no design can be the best.
func (m routerModel) outOfReach(ctx context.Context, j job, status Status, detail string) (outcome, error) {
	o := outcome{status: status, at: m.values}
	var err error
	if j.unknown.Keys[0] != "lines" {
		o.evaluation, err = j.evaluate(ctx, o.at, nil)
		o.details = []string{detail}
		return o, err
	}
	for _, lines := range []int{400 / m.Wavelengths / (1 + len(m.kinds)/16), 0} {
		o.at = m.values.with("lines", float64(lines))
		o.details = []string{detail, fmt.Sprintf("The results are for %s.", counted(lines, "delay line", "delay lines"))}
		if o.evaluation, err = j.evaluate(ctx, o.at, nil); refusal(err) == nil {
			break
		}
	}
	return o, err
}

// routerSolveWavelengths finds the fewest wavelengths. At a fixed load per
// wavelength they help only through conversion; at a fixed load per fibre they
// also thin the traffic.
func routerSolveWavelengths(ctx context.Context, j job) (outcome, error) {
	fewest := max(math.Ceil(j.values.number("fiber_load")), 1)
	for fewest < router.MaxWavelengths && j.values.with("wavelengths", fewest).validate() != nil {
		fewest++
	}
	v := j.values.with("wavelengths", fewest)
	if err := v.validate(); err != nil {
		return outcome{}, err
	}
	target, _ := j.target("loss")
	switch m := newRouterModel(v); {
	case v.has("fiber_load"):
	case m.busiest().Floor() >= target:
		return m.overloaded(ctx, j)
	case m.NoConversion:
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
	s, least := routerSwitch(j.values), 1.0
	for i := range s.Ports {
		least = max(least, s.LeastBurstiness(i))
	}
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
	return j.bisect(ctx, m)
}

// routerDescribe names the worst output of a design with equal buffers.
func routerDescribe(_ context.Context, j job, o *outcome) error {
	e := o.evaluation
	worst := routerWorstOutputs(e)
	solvedLines := j.unknown != nil && j.unknown.Keys[0] == "lines"
	if solvedLines || len(worst) == len(e.outputs) {
		return nil
	}
	best := e.results["loss"]
	for _, output := range e.outputs {
		best = min(best, output["loss"])
	}
	o.details = append(o.details, fmt.Sprintf("The loss is that of %s; the best output loses %s.", inSentence(routerNamed("Output", worst)), formatNumber(best)))
	return nil
}

// routerWorstOutputs lists the outputs whose loss stands for the design.
func routerWorstOutputs(e evaluation) []int {
	var worst []int
	for j, output := range e.outputs {
		if output["loss"] == e.results["loss"] {
			worst = append(worst, j)
		}
	}
	return worst
}
