package router

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// design is a design with its outputs grouped by the traffic that they see,
// so that each kind is solved once.
type design struct {
	router.Switch
	values model.Values
	kinds  []router.Output
	kindOf []int // for each output
}

func newDesign(v model.Values) design {
	m := design{Switch: readSwitch(v), values: v}
	m.kinds, m.kindOf = m.Outputs()
	if !isAggregated(v) {
		for k, o := range m.kinds {
			m.kinds[k] = o.Unaggregated()
		}
	}
	return m
}

func isAggregated(v model.Values) bool { return v.Is(methodKey, "aggregated") }

// repeatedIf readies the design to be one of the many that a search or a chart solves.
func (m design) repeatedIf(repeated bool) design {
	if repeated {
		m.kinds = slices.Clone(m.kinds)
		for k, o := range m.kinds {
			m.kinds[k] = o.Repeated()
		}
	}
	return m
}

func (m design) firstOutput(kind int) int { return slices.Index(m.kindOf, kind) }

// worstFirst lists the kinds by their estimated loss, from the highest.
func (m design) worstFirst() []int {
	if len(m.kinds) == 1 {
		return []int{0}
	}
	lines := 100 // where they are sought: enough for the decay to decide
	if given := m.values.Number(linesKey); !math.IsNaN(given) {
		lines = int(given)
	}
	order, gains := make([]int, len(m.kinds)), make([]float64, len(m.kinds))
	for k, o := range m.kinds {
		gains[k] = -o.Estimate(lines)
	}
	floats.ArgsortStable(gains, order)
	return order
}

// eachKind runs do for every kind of output, on all cores. The worst go first, as they take longest.
func (m design) eachKind(ctx context.Context, do func(ctx context.Context, k int, o router.Output) error) error {
	order := m.worstFirst()
	return m.refusal(parallel.Each(ctx, len(order), func(ctx context.Context, i int) error { return do(ctx, order[i], m.kinds[order[i]]) }))
}

// eachKindIfAll is eachKind, unless check refuses a kind: then no work is spent on
// the others first.
func (m design) eachKindIfAll(ctx context.Context, check func(o router.Output) error, do func(ctx context.Context, k int, o router.Output) error) error {
	if len(m.kinds) > 1 {
		if err := m.eachKind(ctx, func(_ context.Context, _ int, o router.Output) error { return check(o) }); err != nil {
			return err
		}
	}
	return m.eachKind(ctx, do)
}

// refusal says what to reduce when err is the work limit.
func (m design) refusal(err error) error {
	if !errors.Is(err, router.ErrTooLarge) {
		return err
	}
	reduce := []string{"the wavelengths", "the delay lines"}
	if len(m.kinds) > 1 {
		reduce = append(reduce, "the number of outputs that differ")
	}
	return model.PastLimit(linesKey, "this design takes more than the work limit of %s multiplications or %s; reduce %s, or keep the load further from 1",
		words.Number(router.MaxWork), quantity.Format(router.MaxMemory, quantity.Bytes), words.Join(reduce, "or"))
}

func (formula) Evaluate(ctx context.Context, v model.Values, want model.Wanted) (model.Evaluation, error) {
	return newDesign(v).repeatedIf(want != nil).evaluate(ctx, want)
}

// only returns the design with no traffic at the outputs that are unlike those listed.
func (m design) only(outputs []int) design {
	idle := m.Switch
	idle.Load = []float64{0}
	kinds := slices.Repeat([]router.Output{idle.Output(0)}, len(m.kinds))
	for _, j := range outputs {
		kinds[m.kindOf[j]] = m.kinds[m.kindOf[j]]
	}
	m.kinds = kinds
	return m
}

func (m design) evaluate(ctx context.Context, want model.Wanted) (model.Evaluation, error) {
	v, results := m.values, make([]router.Result, len(m.kinds))
	check := func(o router.Output) error {
		if needsQueue(want) && o.TooLarge(v.Count(linesKey)) {
			return router.ErrTooLarge
		}
		return nil
	}
	err := m.eachKindIfAll(ctx, check, func(ctx context.Context, k int, o router.Output) (err error) {
		results[k].Lines = v.Count(linesKey)
		if needsQueue(want) {
			results[k], err = o.Evaluate(ctx, v.Count(linesKey))
		}
		return err
	})
	if err != nil {
		return model.Evaluation{}, err
	}
	e := m.evaluation(results, want)
	return e, m.addTrueLoss(ctx, &e, want)
}

// needsQueue reports whether any wanted result is more than a count of hardware.
func needsQueue(want model.Wanted) bool {
	return slices.ContainsFunc([]model.Key{lossKey, exactLossKey, meanDelaySlotsKey, meanDelayKey, outputLoadKey, offered.Carried}, want.Has)
}

// Curve solves all the depths of a curve together. A point is emitted when
// the last kind of output reaches it.
func (formula) Curve(ctx context.Context, v model.Values, key model.Key, xs []float64, want model.Wanted, emit func(int, model.Evaluation)) (bool, error) {
	if key != linesKey || !needsQueue(want) || isAggregated(v) && want.Has(exactLossKey) {
		return false, nil
	}
	m := newDesign(v)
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
			arrived[i]++
			if arrived[i] == len(m.kinds) {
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

// worstKind returns the kind that needs the most lines or, of several, loses most.
// Where the losses are alike, as when all read 0, it is the one with the longest delay.
func worstKind(results []router.Result) int {
	return slices.Index(results, slices.MaxFunc(results, func(a, b router.Result) int {
		return cmp.Or(cmp.Compare(a.Lines, b.Lines), cmp.Compare(a.Loss, b.Loss), cmp.Compare(a.MeanDelay, b.MeanDelay))
	}))
}

// evaluation gathers the result of each kind of output, which may differ in depth.
func (m design) evaluation(results []router.Result, want model.Wanted) model.Evaluation {
	worst := worstKind(results)
	e := model.Evaluation{Results: m.performance(worst, results[worst])}
	maps.Copy(e.Results, m.hardware(results))
	var carried float64 // per wavelength, summed over the outputs
	for _, k := range m.kindOf {
		carried += m.kinds[k].Load() * (1 - results[k].Loss)
		if m.Routing != nil {
			output := m.performance(k, results[k])
			output[linesKey] = float64(results[k].Lines)
			e.Outputs = append(e.Outputs, output)
		}
	}
	if m.values.Has(offered.Rate) {
		e.Results[offered.Carried] = m.values.Number(offered.Rate) * carried * float64(m.Wavelengths) / float64(m.Ports)
	}
	e.Jumpy = slices.ContainsFunc(results, isApproximate)
	if e.Jumpy || isAggregated(m.values) {
		e.Accuracy = model.Approximate
	}
	if want == nil {
		e.Notes = m.notes(results)
	}
	return e
}

// hardware counts the parts of a switch whose outputs have these depths.
func (m design) hardware(results []router.Result) map[model.Key]float64 {
	counts := map[model.Key]float64{positionsKey: float64(m.Wavelengths * results[worstKind(results)].Lines), convertersKey: float64(m.Converters())}
	for _, k := range m.kindOf {
		counts[gatesKey] += float64(m.Gates(results[k].Lines))
		if slotted.Packets.Seconds(m.values) > 0 {
			counts[fiberKey] += fibreOf(m.values, results[k].Lines)
		}
	}
	return counts
}

func (m design) performance(kind int, r router.Result) map[model.Key]float64 {
	numbers := map[model.Key]float64{lossKey: r.Loss, meanDelaySlotsKey: r.MeanDelay}
	if slotted.Packets.Seconds(m.values) > 0 {
		numbers[meanDelayKey] = r.MeanDelay * slotted.Packets.Seconds(m.values)
	}
	if m.Routing != nil {
		numbers[outputLoadKey] = m.kinds[kind].Load()
	}
	return numbers
}

// fibreOf is the length of one output's delay lines, of 1 to b slots.
func fibreOf(v model.Values, lines int) float64 {
	return quantity.FibreLength(slotted.Packets.Seconds(v)) * float64(lines) * float64(lines+1) / 2
}

// outputsWhere lists the outputs of the kinds that pass a test.
func (m design) outputsWhere(test func(kind int) bool) []int {
	var outputs []int
	for j, k := range m.kindOf {
		if test(k) {
			outputs = append(outputs, j)
		}
	}
	return outputs
}

func (m design) busiest() router.Output {
	return slices.MaxFunc(m.kinds, func(a, b router.Output) int { return cmp.Compare(a.Load(), b.Load()) })
}

func (m design) notes(results []router.Result) []note.Note {
	var notes []note.Note
	busiest := m.busiest()
	if over := m.outputsWhere(func(k int) bool { return m.kinds[k].Floor() > 0 }); over != nil {
		is := words.Agreeing(len(over), "is overloaded, at a load of", "are overloaded, at loads of up to")
		notes = append(notes, note.Warn("%s %s %s: no buffer brings the loss below %s.",
			slotted.OutputsText(m.values, over), is, words.Number(busiest.Load()), words.Number(busiest.Floor())))
	} else if busiest.Load() > 1-1e-9 && busiest.Estimate(1) > 0 {
		notes = append(notes, note.Info("At a load of 1 the loss falls only in proportion to the depth: a tenth of the loss takes ten times the delay lines."))
	}
	if idle := m.outputsWhere(func(k int) bool { return m.kinds[k].Load() == 0 }); idle != nil && m.Routing != nil {
		notes = append(notes, note.Info("No traffic goes to %s.", words.InSentence(slotted.OutputsText(m.values, idle))))
	}
	if rough := m.outputsWhere(func(k int) bool { return results[k].Approximate }); rough != nil {
		where := "Every output has"
		if len(rough) < m.Ports {
			where = slotted.OutputsText(m.values, rough) + words.Agreeing(len(rough), " has", " have")
		}
		notes = append(notes, note.Info("%s too many kinds of source to solve exactly, so the loss is approximate and errs on the high side.", where))
	}
	if isAggregated(m.values) {
		notes = append(notes, note.Warn("Aggregating an output's sources into their number gives too low a loss where they differ, "+
			"in a deep buffer by orders of magnitude.").Setting("Use independent sources", methodKey.String(), "exact"))
	}
	return append(notes, note.Infos(slotted.Notes(m.values)...)...)
}

// IsZero holds where no two inputs contend.
func (formula) IsZero(v model.Values, _ model.Key, output int) bool {
	return slotted.IsUncontended(v, output)
}
