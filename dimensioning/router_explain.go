package dimensioning

import (
	"context"
	"fmt"
	"slices"

	"optidim/models/router"
)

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
	key := j.values.trafficKey()
	advice := fmt.Sprintf("Lower the %s below %s", inSentence(j.problem.Param(key).Label), formatNumber(rounded(j.values.number(key)/busiest.Load(), 4, lower)))
	if len(j.values.list(key)) > 1 {
		advice = "Lower the loads by more than " + formatPercent(busiest.Floor())
	}
	fault := refusal(routerCheckBursts(m.values))
	if fault != nil { // the floor is the same for any bursts, so show it with some that are possible
		least := rounded(routerLeastBurstiness(m.values), 2, higher)
		if m.values = m.values.with("burstiness", least); least > router.MaxBurstiness {
			m.values = m.values.without("burstiness")
		}
	}
	o, err := m.outOfReach(ctx, j, Unreachable, fmt.Sprintf("At a load of %s, the loss stays above %s. %s, or route traffic to other outputs.",
		formatNumber(busiest.Load()), formatNumber(busiest.Floor()), advice))
	o.headline = fmt.Sprintf("No number of %s meets %s: %s %s overloaded", j.problem.Param(j.unknown.Keys[0]).many, j.goal(),
		inSentence(routerNamed("Output", over)), map[bool]string{true: "is", false: "are"}[len(over) == 1])
	if err != nil {
		return o, err
	}
	o.evaluation.notes = o.evaluation.notes[1:] // the first names the overload again
	if fault != nil {
		o.evaluation.notes = slices.Insert(o.evaluation.notes, 0, fmt.Sprintf("The %s %s. The results take the burstiness as %s.",
			inSentence(j.problem.Param(fault.Key).Label), fault.Message, m.values.display("burstiness")))
	}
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
