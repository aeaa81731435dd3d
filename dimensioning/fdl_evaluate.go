package dimensioning

import (
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

func fdlEvaluate(ctx context.Context, v values, want wanted) (evaluation, error) {
	d, err := fdlRead(v)
	if err != nil {
		return evaluation{}, err
	}
	r, err := d.Evaluate(ctx, d.method)
	if err != nil {
		return evaluation{}, d.refusal(v, err)
	}
	e := d.evaluation(v, r)
	if want.has("exact_loss") && d.method != fdl.Exact && !d.ideal && d.Wavelengths == 1 {
		exact, err := d.Evaluate(ctx, fdl.Exact)
		if err != nil {
			return evaluation{}, d.refusal(v, err)
		}
		e.results["exact_loss"] = exact.Loss
	}
	d.addLoads(e.results, want)
	if !d.ideal && (want.has("fiber") || want.has("fiber_shortest") || want.has("fiber_longest")) {
		e.results["fiber"] = quantity.FibreLength(d.TotalDelay())
		e.results["fiber_longest"] = quantity.FibreLength(d.MaxDelay())
		e.results["fiber_shortest"] = quantity.FibreLength(d.minDelay())
	}
	if want == nil {
		e.notes = d.notes(v, r)
	}
	return e, nil
}

func (d fdlDesign) evaluation(v values, r fdl.Result) evaluation {
	e := evaluation{results: map[string]float64{"loss": r.Loss, "mean_delay": r.MeanDelay}}
	if !d.IsExact(d.method) && !d.ideal || v.choice("lengths") == "bursts" {
		e.accuracy = Approximate
	}
	return e
}

func (d fdlDesign) minDelay() float64 {
	if len(d.Delays) > 0 {
		return d.Delays[0]
	}
	return min(d.Granularity, d.MaxDelay())
}

func (d fdlDesign) addLoads(results map[string]float64, want wanted) {
	if d.ideal {
		results["equivalent_load"], results["max_load"] = d.Load, 1
		return
	}
	if want.has("equivalent_load") {
		if load, ok := d.EquivalentLoad(); ok {
			results["equivalent_load"] = load
		}
	}
	if want.has("max_load") {
		if load, ok := d.MaxStableLoad(); ok {
			results["max_load"] = load
		}
	}
}

// fdlCurve gives the loss against the lines in one pass of the chain.
func fdlCurve(ctx context.Context, v values, key string, xs []float64, want wanted, emit func(int, evaluation)) (bool, error) {
	d, err := fdlRead(v)
	onePass := !slices.ContainsFunc(want, func(key string) bool { return key != "loss" && key != "mean_delay" })
	if err != nil || key != "lines" || want == nil || !onePass || d.method != fdl.Exact {
		return false, err
	}
	lines := make([]int, len(xs))
	for i, x := range xs {
		lines[i] = int(x)
	}
	results, err := d.EvaluateLines(ctx, lines)
	for i, r := range results {
		d.Lines = lines[i]
		emit(i, d.evaluation(v, r))
	}
	return true, d.refusal(v, err)
}

func (d fdlDesign) notes(v values, r fdl.Result) []string {
	var notes []string
	add := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	if d.method != fdl.Exact && !d.Lengths.IsExponential() {
		add("Barrer's formula assumes exponential lengths, so it may be far off for these. Use the exact method.")
	}
	if padded := d.PaddedLoad(); padded > d.Load*(1+1e-9) {
		add("Padding each packet to whole slots raises the load from %s to %s.", formatNumber(d.Load), formatNumber(padded))
	}
	if v.applies("max_delay") && !d.ideal && d.MaxDelay() < v.number("max_delay")*(1-1e-8) {
		add("The granularity does not divide the longest delay, so the buffer has %s, up to %s.", fdlLines(d.Lines), fdlTime(d.MaxDelay()))
	}
	if v.choice("lengths") == "bursts" {
		add("The burst sizes are grouped into a few hundred values and scaled to the packet duration. The bursts are taken to arrive as a Poisson process: simulate with a number of assemblers to see what that costs.")
	}
	if r.Loss == 0 && !math.IsInf(r.LogLoss, -1) {
		add("The loss is about 10%s, too small for a number, and is given as 0.", quantity.Superscript(int(math.Round(r.LogLoss/math.Ln10))))
	}
	return append(notes, d.wavelengthNotes(v, r)...)
}

// fdlDescribe adds what a designer would ask next.
func fdlDescribe(ctx context.Context, j job, o *outcome) error {
	d, err := fdlRead(o.at)
	if err != nil || d.ideal || o.status != Met && o.status != Evaluated {
		return err
	}
	results := o.evaluation.results
	if exact, ok := results["exact_loss"]; ok {
		sentence, err := fdlBesideExact(ctx, j, exact)
		if err != nil {
			return err
		}
		o.details = append(o.details, sentence)
	}
	if load := results["equivalent_load"]; load > 1 && d.method != fdl.Unquantized {
		if floor, err := d.Floor(d.method); err == nil && floor > 0 {
			o.details = append(o.details, fmt.Sprintf("The equivalent load is %s, so more lines cannot bring the loss below %s.", fdlAboveOne(load), formatNumber(floor)))
		}
	}
	if j.unknown != nil && d.MaxDelay() > d.minDelay() {
		o.details = append(o.details, fmt.Sprintf("The lines take %s of fibre, from %s to %s each.",
			fdlFibre(d.TotalDelay()), fdlFibre(d.minDelay()), fdlFibre(d.MaxDelay())))
	}
	return ctx.Err()
}

// fdlBesideExact says how an approximate method's answer fares by the exact chain.
func fdlBesideExact(ctx context.Context, j job, exact float64) (string, error) {
	text := "The exact loss of this design is " + formatNumber(exact)
	target, ok := j.target("loss")
	switch {
	case !ok:
		return text + ".", nil
	case exact <= target*(1+1e-9):
		return text + ", which meets the target.", nil
	case j.unknown == nil:
		return text + ", which misses the target.", nil
	}
	j.values, j.brief = j.values.withChoice("method", "exact"), true
	right, err := j.solve(ctx, wanted{"loss"})
	if err != nil || right.status != Met {
		return text + ", which misses the target; the exact method finds no answer.", err
	}
	var found []string
	for _, key := range j.unknown.Keys {
		x := right.at.number(key)
		if q := j.problem.Param(key); q.many == "" && right.safe != 0 {
			x = rounded(x, 4, right.safe)
		}
		found = append(found, j.problem.Param(key).phrase(x))
	}
	return text + ", which misses the target; the exact method gives " + joinWords(found, "and") + ".", nil
}

func fdlLines(n int) string { return counted(n, "delay line", "delay lines") }

func fdlTime(t float64) string { return quantity.Format(t, quantity.Seconds) }

func fdlFibre(delay float64) string {
	return quantity.Format(quantity.FibreLength(delay), quantity.Metres)
}

// fdlAboveOne writes a load above 1 so that it does not read as 1.
func fdlAboveOne(load float64) string {
	if load < 1.0005 {
		return "just above 1"
	}
	return formatNumber(load)
}
