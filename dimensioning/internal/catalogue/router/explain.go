package router

import (
	"context"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/models/router"
)

// describeSaving sets buffers sized output by output against equal ones.
func (m design) describeSaving(j model.Job, results []router.Result, o *model.Outcome) {
	most := results[worstKind(results)].Lines
	least, total := most, 0
	for _, k := range m.kindOf {
		least, total = min(least, results[k].Lines), total+results[k].Lines
	}
	if least == most {
		return
	}
	deepest := m.outputsWhere(func(k int) bool { return results[k].Lines == most })
	o.Headline = fmt.Sprintf("%d to %d delay lines per output meet %s; %s %s the most", least, most, j.Goal(),
		words.InSentence(slotted.OutputsText(m.values, deepest)), words.Agreeing(len(deepest), "needs", "need"))
	equal := most * m.Ports
	o.Details = append(o.Details, fmt.Sprintf("Sizing each output takes %s in all, against %d with equal buffers: it saves %d (%s) and %d gates.",
		words.Counted(total, "delay line", "delay lines"), equal, equal-total, words.Percent(float64(equal-total)/float64(equal)), m.Gates(equal)-m.Gates(total)))
}

// overloaded explains a target below the floor of an overloaded output.
func (m design) overloaded(ctx context.Context, j model.Job) (model.Outcome, error) {
	target, _ := j.Target(lossKey)
	busiest := m.busiest()
	over := m.outputsWhere(func(k int) bool { return m.kinds[k].Floor() >= min(target, busiest.Floor()) })
	key := j.Values.TrafficKey()
	advice := fmt.Sprintf("Lower the %s below %s", words.InSentence(j.Problem.Param(key).Label), j.Problem.Param(key).Format(words.RoundDown(j.Values.Number(key)/busiest.Load(), 4)))
	if len(j.Values.List(key)) > 1 {
		advice = "Lower the loads by more than " + words.Percent(busiest.Floor())
	}
	fault := model.Refusal(checkBursts(m.values))
	if fault != nil { // the floor is the same for any bursts, so show it with some that are possible
		least := words.RoundUp(leastBurstiness(m.values), 2)
		m.values = m.values.With(burstinessKey, least)
		if least > router.MaxBurstiness {
			m.values = m.values.Without(burstinessKey)
		}
	}
	o, err := m.outOfReach(ctx, j, model.Unreachable, fmt.Sprintf("At a load of %s, the loss stays above %s. %s, or route traffic to other outputs.",
		words.Number(busiest.Load()), words.Number(busiest.Floor()), advice))
	o.Headline = fmt.Sprintf("No number of %s meets %s: %s %s overloaded", j.Problem.Param(j.Unknown.Keys[0]).Many, j.Goal(),
		words.InSentence(slotted.OutputsText(m.values, over)), words.Agreeing(len(over), "is", "are"))
	if err != nil {
		return o, err
	}
	o.Evaluation.Notes = o.Evaluation.Notes[1:] // the first names the overload again
	if fault != nil {
		o.Evaluation.Notes = slices.Insert(o.Evaluation.Notes, 0, note.Warn("The %s %s. The results take the burstiness as %s.",
			words.InSentence(j.Problem.FindParam(fault.Key).Label), fault.Message, m.values.Display(burstinessKey)))
	}
	return o, err
}

// outOfReach gives the results of a modest design, since no design can be the best.
func (m design) outOfReach(ctx context.Context, j model.Job, status model.Status, detail string) (model.Outcome, error) {
	o := model.Outcome{Status: status, At: m.values}
	var err error
	if !j.Solves(linesKey) {
		o.Evaluation, err = j.Evaluate(ctx, o.At, nil)
		o.Details = []string{detail}
		return o, err
	}
	// Some hundred positions solve in an instant; with many kinds of output, fewer do.
	modest := 400 / m.Wavelengths / (1 + len(m.kinds)/16)
	for _, lines := range []int{modest, 0} {
		o.At = m.values.With(linesKey, float64(lines))
		o.Details = []string{detail, fmt.Sprintf("The results are for %s.", words.Counted(lines, "delay line", "delay lines"))}
		o.Evaluation, err = j.Evaluate(ctx, o.At, nil)
		if model.Refusal(err) == nil {
			break
		}
	}
	return o, err
}

// Describe adds what the model's loss leaves out, and names the worst output.
func (formula) Describe(ctx context.Context, j model.Job, o *model.Outcome) error {
	describeWorst(j, o)
	if !o.Sized() {
		return nil
	}
	return solving.BesideExact(ctx, j, o, lossKey, exactLossKey, func(v model.Values) model.Values { return v.WithChoice(methodKey, "exact") })
}

// describeWorst names the worst output of a design with equal buffers.
func describeWorst(j model.Job, o *model.Outcome) {
	e := o.Evaluation
	worst := worstOutputs(e)
	if j.Solves(linesKey) || len(worst) == len(e.Outputs) {
		return
	}
	best := e.Results[lossKey]
	for _, output := range e.Outputs {
		best = min(best, output[lossKey])
	}
	o.Details = append(o.Details, fmt.Sprintf("The loss is that of %s; the best output loses %s.", words.InSentence(slotted.OutputsText(j.Values, worst)), words.Number(best)))
}

// worstOutputs lists the outputs whose loss stands for the design.
func worstOutputs(e model.Evaluation) []int {
	var worst []int
	for j, output := range e.Outputs {
		if output[lossKey] == e.Results[lossKey] {
			worst = append(worst, j)
		}
	}
	return worst
}
