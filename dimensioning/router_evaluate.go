package dimensioning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// routerModel is a design with its outputs grouped by the traffic that they see,
// so that each kind is solved once.
type routerModel struct {
	router.Switch
	values values
	kinds  []router.Output
	kindOf []int // for each output
}

func newRouterModel(v values) routerModel {
	m := routerModel{Switch: routerSwitch(v), values: v}
	m.kinds, m.kindOf = m.Outputs()
	return m
}

// eachKind runs do for every kind of output, on all cores.
func (m routerModel) eachKind(ctx context.Context, do func(ctx context.Context, k int, o router.Output) error) error {
	return m.refusal(inParallel(ctx, len(m.kinds), func(ctx context.Context, k int) error { return do(ctx, k, m.kinds[k]) }))
}

// eachKindIfAll is eachKind, unless check refuses a kind: then no work is spent on
// the others first.
func (m routerModel) eachKindIfAll(ctx context.Context, check func(o router.Output) error, do func(ctx context.Context, k int, o router.Output) error) error {
	if len(m.kinds) > 1 {
		if err := m.eachKind(ctx, func(_ context.Context, _ int, o router.Output) error { return check(o) }); err != nil {
			return err
		}
	}
	return m.eachKind(ctx, do)
}

// refusal says what to reduce when err is the work limit.
func (m routerModel) refusal(err error) error {
	if !errors.Is(err, router.ErrTooLarge) {
		return err
	}
	reduce := []string{"the wavelengths", "the delay lines"}
	if len(m.kinds) > 1 {
		reduce = append(reduce, "the number of outputs that differ")
	}
	return pastLimit("lines", "this design takes more than the work limit of %s multiplications or %s; reduce %s, or keep the load further from 1",
		formatNumber(router.MaxWork), quantity.Format(router.MaxMemory, quantity.Bytes), joinWords(reduce, "or"))
}

func routerEvaluate(ctx context.Context, v values, want wanted) (evaluation, error) {
	m := newRouterModel(v)
	results := make([]router.Result, len(m.kinds))
	check := func(o router.Output) error {
		if routerNeedsQueue(want) && o.TooLarge(v.count("lines")) {
			return router.ErrTooLarge
		}
		return nil
	}
	err := m.eachKindIfAll(ctx, check, func(ctx context.Context, k int, o router.Output) (err error) {
		if results[k].Lines = v.count("lines"); routerNeedsQueue(want) {
			results[k], err = o.Evaluate(ctx, v.count("lines"))
		}
		return err
	})
	if err != nil {
		return evaluation{}, err
	}
	return m.evaluation(results, want), nil
}

// routerNeedsQueue reports whether any wanted result is more than a count of hardware.
func routerNeedsQueue(want wanted) bool {
	return slices.ContainsFunc([]string{"loss", "mean_delay_slots", "mean_delay", "output_load"}, want.has)
}

// routerCurve solves all the depths of a curve together. A point is emitted when
// the last kind of output reaches it.
func routerCurve(ctx context.Context, v values, key string, xs []float64, want wanted, emit func(int, evaluation)) (bool, error) {
	if key != "lines" || !routerNeedsQueue(want) {
		return false, nil
	}
	m := newRouterModel(v)
	depths, results, arrived := make([]int, len(xs)), make([][]router.Result, len(xs)), make([]int, len(xs))
	for i, x := range xs {
		depths[i], results[i] = int(x), make([]router.Result, len(m.kinds))
	}
	var mu sync.Mutex
	var tooLarge error // must not stop the other kinds, whose shallow points are still wanted
	err := m.eachKind(ctx, func(ctx context.Context, k int, o router.Output) error {
		i := 0
		err := o.Curve(ctx, depths, func(r router.Result) {
			mu.Lock()
			defer mu.Unlock()
			results[i][k] = r
			if arrived[i]++; arrived[i] == len(m.kinds) {
				emit(i, m.evaluation(results[i], want))
			}
			i++
		})
		if errors.Is(err, router.ErrTooLarge) {
			mu.Lock()
			defer mu.Unlock()
			tooLarge, err = err, nil
		}
		return err
	})
	return true, cmp.Or(err, m.refusal(tooLarge))
}

// routerWorst returns the kind that needs the most lines or, of several, loses most.
// Where the losses are alike, as when all read 0, it is the one with the longest delay.
func routerWorst(results []router.Result) int {
	return slices.Index(results, slices.MaxFunc(results, func(a, b router.Result) int {
		return cmp.Or(cmp.Compare(a.Lines, b.Lines), cmp.Compare(a.Loss, b.Loss), cmp.Compare(a.MeanDelay, b.MeanDelay))
	}))
}

// evaluation gathers the result of each kind of output, which may differ in depth.
func (m routerModel) evaluation(results []router.Result, want wanted) evaluation {
	worst := routerWorst(results)
	e := evaluation{results: m.performance(worst, results[worst])}
	e.results["positions"] = float64(m.Wavelengths * results[worst].Lines)
	e.results["converters"] = float64(m.Converters())
	for _, k := range m.kindOf {
		lines := results[k].Lines
		e.results["gates"] += float64(m.Gates(lines))
		if m.values.has("slot") {
			e.results["fiber"] += routerFibre(m.values, lines)
		}
		if m.Routing != nil {
			output := m.performance(k, results[k])
			output["lines"] = float64(lines)
			e.outputs = append(e.outputs, output)
		}
	}
	if m.Routing != nil && m.Burstiness != nil {
		e.accuracy = Approximate
	}
	if want == nil {
		e.notes = m.notes()
	}
	return e
}

func (m routerModel) performance(kind int, r router.Result) map[string]float64 {
	numbers := map[string]float64{"loss": r.Loss, "mean_delay_slots": r.MeanDelay}
	if m.values.has("slot") {
		numbers["mean_delay"] = r.MeanDelay * m.values.number("slot")
	}
	if m.Routing != nil {
		numbers["output_load"] = m.kinds[kind].Load()
	}
	return numbers
}

// routerFibre is the length of one output's delay lines, of 1 to b slots.
func routerFibre(v values, lines int) float64 {
	return quantity.FibreLength(v.number("slot")) * float64(lines) * float64(lines+1) / 2
}

// outputsWhere lists the outputs of the kinds that pass a test.
func (m routerModel) outputsWhere(test func(kind int) bool) []int {
	var outputs []int
	for j, k := range m.kindOf {
		if test(k) {
			outputs = append(outputs, j)
		}
	}
	return outputs
}

func (m routerModel) busiest() router.Output {
	return slices.MaxFunc(m.kinds, func(a, b router.Output) int { return cmp.Compare(a.Load(), b.Load()) })
}

func (m routerModel) notes() []string {
	var notes []string
	busiest := m.busiest()
	if over := m.outputsWhere(func(k int) bool { return m.kinds[k].Floor() > 0 }); over != nil {
		is := "is overloaded, at a load of"
		if len(over) > 1 {
			is = "are overloaded, at loads of up to"
		}
		notes = append(notes, fmt.Sprintf("%s %s %s: no buffer brings the loss below %s.",
			routerNamed("Output", over), is, formatNumber(busiest.Load()), formatNumber(busiest.Floor())))
	} else if busiest.Load() > 1-1e-9 && busiest.Estimate(1) > 0 {
		notes = append(notes, "At a load of 1 the loss falls only in proportion to the depth: a tenth of the loss takes ten times the delay lines.")
	}
	if idle := m.outputsWhere(func(k int) bool { return m.kinds[k].Load() == 0 }); idle != nil && m.Routing != nil {
		notes = append(notes, fmt.Sprintf("No traffic goes to %s.", inSentence(routerNamed("Output", idle))))
	}
	if m.Routing != nil && m.Burstiness != nil && slices.ContainsFunc(m.kinds, func(o router.Output) bool { return o.Estimate(0) > 0 }) {
		notes = append(notes, "Aggregating each output's sources is an approximation, and optimistic on small switches: "+
			"a real 3×3 switch can lose 20 to 40% more. Simulate the whole switch to see by how much.")
	}
	if m.Burstiness != nil && slices.Min(m.Burstiness) < slices.Max(m.Burstiness) {
		notes = append(notes, "The inputs differ in burstiness, which aggregation averages: with a deep buffer the loss can be too low by orders of magnitude. "+
			"Verify it by simulation, or to be safe give every input a burstiness of "+formatNumber(slices.Max(m.Burstiness))+".")
	}
	return append(notes, routerNormalisedNote(m.values.rows("routing"))...)
}
