package fdl

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/lengths"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

func (formula) Evaluate(ctx context.Context, v model.Values, want model.Wanted) (model.Evaluation, error) {
	d, err := read(v)
	if err != nil {
		return model.Evaluation{}, err
	}
	r, err := d.Evaluate(ctx, d.method)
	if err != nil {
		return model.Evaluation{}, d.refusal(v, err)
	}
	e := d.evaluation(v, r)
	if want.Has(exactLossKey) && d.method != fdl.Exact && !d.ideal && d.Wavelengths == 1 {
		exact, err := d.Evaluate(ctx, fdl.Exact)
		if err != nil {
			return model.Evaluation{}, d.refusal(v, err)
		}
		e.Results[exactLossKey] = exact.Loss
	}
	d.addLoads(e.Results, want)
	if !d.ideal && (want.Has(fiberKey) || want.Has(fiberShortestKey) || want.Has(fiberLongestKey)) {
		maps.Copy(e.Results, d.fibreLengths())
	}
	if want == nil {
		e.Notes = d.notes(v, r)
	}
	return e, nil
}

func (d design) evaluation(v model.Values, r fdl.Result) model.Evaluation {
	e := model.Evaluation{Results: map[model.Key]float64{lossKey: r.Loss, meanDelayKey: r.MeanDelay}}
	if !d.IsExact(d.method) && !d.ideal || lengths.AreBursts(v) {
		e.Accuracy = model.Approximate
	}
	return e
}

func (d design) fibreLengths() map[model.Key]float64 {
	return map[model.Key]float64{
		fiberKey:         d.fibreInAll(),
		fiberLongestKey:  quantity.FibreLength(d.MaxDelay()),
		fiberShortestKey: quantity.FibreLength(d.minDelay()),
	}
}

func (d design) minDelay() float64 {
	if len(d.Delays) > 0 {
		return d.Delays[0]
	}
	return min(d.Granularity, d.MaxDelay())
}

func (d design) addLoads(results map[model.Key]float64, want model.Wanted) {
	if d.ideal {
		results[equivalentLoadKey], results[maxLoadKey] = d.Load, 1
		return
	}
	if want.Has(equivalentLoadKey) {
		if load, ok := d.EquivalentLoad(); ok {
			results[equivalentLoadKey] = load
		}
	}
	if want.Has(maxLoadKey) {
		if load, ok := d.MaxStableLoad(); ok {
			results[maxLoadKey] = load
		}
	}
}

// Curve gives the loss against the lines in one pass of the chain.
func (formula) Curve(ctx context.Context, v model.Values, key model.Key, xs []float64, want model.Wanted, emit func(int, model.Evaluation)) (bool, error) {
	d, err := read(v)
	onePass := !slices.ContainsFunc(want, func(key model.Key) bool { return key != lossKey && key != meanDelayKey && key != offered.Carried })
	if err != nil || key != linesKey || want == nil || !onePass || d.method != fdl.Exact {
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

func (d design) notes(v model.Values, r fdl.Result) []note.Note {
	notes := bursty.Notes(v)
	add := func(format string, args ...any) { notes = append(notes, note.Info(format, args...)) }
	if d.method != fdl.Exact && !d.Lengths.IsExponential() {
		notes = append(notes, note.Warn("Barrer's formula assumes exponential lengths, so it may be far off for these. Use the exact method.").
			Setting("Use the exact method", methodKey.String(), "exact"))
	}
	if padded := d.PaddedLoad(); padded > d.Load*(1+1e-9) {
		add("Padding each packet to whole slots raises the load from %s to %s.", words.Number(d.Load), words.Number(padded))
	}
	if v.Applies(maxDelayKey) && !d.ideal && d.MaxDelay() < v.Number(maxDelayKey)*(1-1e-8) {
		add("The granularity does not divide the longest delay, so the buffer has %s, up to %s.", linesText(d.Lines), words.Time(d.MaxDelay()))
	}
	if lengths.AreBursts(v) {
		add("The burst sizes are grouped into a few hundred values and scaled to the packet duration. " +
			"The bursts are taken to arrive at random: simulate with a number of assemblers to see what that costs.")
	}
	if r.Loss == 0 && !math.IsInf(r.LogLoss, -1) {
		add("The loss is about 10%s, too small for a number, and is given as 0.", quantity.Superscript(int(math.Round(r.LogLoss/math.Ln10))))
	}
	return append(notes, d.wavelengthNotes(v, r)...)
}

// Describe adds what a designer would ask next.
func (formula) Describe(ctx context.Context, j model.Job, o *model.Outcome) error {
	d, err := read(o.At)
	if err != nil || d.ideal || !o.Sized() {
		return err
	}
	results := o.Evaluation.Results
	exactly := func(v model.Values) model.Values { return v.WithChoice(methodKey, "exact") }
	if err := solving.BesideExact(ctx, j, o, lossKey, exactLossKey, exactly); err != nil {
		return err
	}
	if load := results[equivalentLoadKey]; load > 1 && d.method != fdl.Unquantized {
		if floor, err := d.Floor(d.method); err == nil && floor > 0 {
			o.Details = append(o.Details, fmt.Sprintf("The equivalent load is %s, so more lines cannot bring the loss below %s.", aboveOne(load), words.Number(floor)))
		}
	}
	if j.Unknown != nil && d.MaxDelay() > d.minDelay() {
		o.Details = append(o.Details, d.fibreSentence())
	}
	return ctx.Err()
}

func (d design) fibreSentence() string {
	all := quantity.Format(d.fibreInAll(), quantity.Metres)
	return fmt.Sprintf("The lines take %s of fibre, from %s to %s each.", all, fibreText(d.minDelay()), fibreText(d.MaxDelay()))
}

func linesText(n int) string { return words.Counted(n, "delay line", "delay lines") }

func fibreText(delay float64) string {
	return quantity.Format(quantity.FibreLength(delay), quantity.Metres)
}

// aboveOne writes a load above 1 so that it does not read as 1.
func aboveOne(load float64) string {
	if load < 1.0005 {
		return "just above 1"
	}
	return words.Number(load)
}

// IsZero holds where every packet lasts one slot, and so is gone before the next.
func (formula) IsZero(v model.Values, _ model.Key, _ int) bool {
	d, err := read(v)
	return err == nil && d.Slot > 0 && d.Packet*max(d.Lengths.Longest(), 1) <= d.Slot*(1+1e-9)
}
