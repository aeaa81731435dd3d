package dimensioning

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// partialEvery is how often a slow sweep shows what it has.
const partialEvery = 150 * time.Millisecond

// sweep evaluates, or solves, a design along one parameter, for each of its variants.
type sweep struct {
	job      model.Job // with an unknown if each point is solved
	chart    Chart
	answer   *Answer // to mark, or nil
	x        *model.Param
	from, to float64
	ys       []model.Key
	curves   []sweptCurve

	// simulated says that some points take a simulation. The formula's curve, if there is one, then stands behind them.
	simulated bool
	formula   []figure.Series

	mu      sync.Mutex
	refused error // why the first refused point has no value
	shown   time.Time
	partial func()
}

type sweptCurve struct {
	variant
	xs     []float64
	points []model.Evaluation // a solved value stands among the results
}

// newSweep plans the sweep of settings c.
func newSweep(ctx context.Context, j model.Job, c Chart, a *Answer) (*sweep, error) {
	c = withDefaultAxes(j, c, a)
	s := &sweep{job: j, chart: c, answer: a, x: j.Problem.FindParam(c.X), ys: splitKeys(c.Y)}
	if !canSweep(j.Values, s.x) {
		return nil, badInput("over", "%s does not apply to these inputs, or is not a number", c.X)
	}
	unknowns := c.unknowns(j.Problem)
	for _, key := range append(c.familyKeys(), unknowns...) {
		if key == s.x.Key || slices.Contains(unknowns, key) && slices.Contains(c.familyKeys(), key) {
			return nil, badInput("curves", "%s cannot be two of: the x axis, the curves, and what is solved for", key)
		}
	}
	if err := checkYs(j, s.ys, unknowns); err != nil {
		return nil, err
	}
	if c.Points != 0 && (c.Points < 2 || c.Points > maxPoints) {
		return nil, badInput("points", "takes a whole number from 2 to %d", maxPoints)
	}
	var err error
	log := c.XScale.log(s.x.Log)
	if s.from, s.to, err = typedSpan(j.Values, s.x, c.From, c.To, log); err != nil {
		return nil, err
	}
	n := cmp.Or(c.Points, defaultPoints)
	if c.Points == 0 && s.x.Unit == quantity.Count && s.to-s.from <= 2*defaultPoints && !log {
		n = max(int(s.to-s.from)+1, 2)
	}
	if len(unknowns) > 0 {
		if s.job, err = j.Solving(unknowns...); err != nil {
			return nil, err
		}
		s.job.Brief = true
		n = cmp.Or(c.Points, min(n, 41))
	}
	variants, err := variantsOf(ctx, j, c.Curves)
	s.simulated = s.simulatesAny(variants)
	if s.simulated {
		n = cmp.Or(c.Points, min(n, simulatedPoints))
	}
	xs := s.x.Spread(s.from, s.to, n, log)
	if x := j.Values.Number(s.x.Key); a != nil && x > s.from && x < s.to {
		xs = slices.Compact(slices.Sorted(slices.Values(append(xs, x))))
	}
	for _, v := range variants {
		s.add(v, xs)
	}
	return s, err
}

func (s *sweep) add(v variant, xs []float64) {
	xs = amendedPoints(v.values, s.x, xs)
	s.curves = append(s.curves, sweptCurve{v, xs, make([]model.Evaluation, len(xs))})
}

func checkYs(j model.Job, ys, unknowns []model.Key) error {
	known := slices.Clone(unknowns)
	for _, r := range j.Problem.Results {
		known = append(known, r.Key)
	}
	for _, y := range ys {
		if !slices.Contains(known, y) {
			return badInput("y", "%s", Misspelt(y.String(), model.Names(known)))
		}
		if j.Problem.Reading(y, 0).Unit != j.Problem.Reading(ys[0], 0).Unit {
			return badInput("y", "%s and %s have different units and cannot share an axis", ys[0], y)
		}
	}
	if len(ys) == 0 {
		return badInput("y", "names no result; use %s", words.Join(model.Names(known), "or"))
	}
	return nil
}

// run computes the sweep and draws it.
func (s *sweep) run(ctx context.Context, partial func(figure.Figure)) (figure.Figure, error) {
	if partial != nil {
		s.partial = func() { partial(s.figure()) }
	}
	if err := s.compute(ctx); err != nil {
		return figure.Figure{}, err
	}
	f := s.figure()
	if !slices.ContainsFunc(f.Series[len(s.formula):], hasData) {
		return f, cmp.Or(s.refused, error(badInput("y", "%s has no value anywhere in this range", s.chart.Y)))
	}
	return f, s.addLandmarks(ctx, &f)
}

func hasData(s figure.Series) bool {
	return slices.ContainsFunc(slices.Concat(s.Y, s.High), func(y float64) bool { return !math.IsNaN(y) })
}

// compute fills in every point, on all cores. A point whose inputs are refused stays empty.
func (s *sweep) compute(ctx context.Context) error {
	if s.simulated {
		return s.simulate(ctx)
	}
	s.shown = time.Now()
	whole := make([]bool, len(s.curves))
	err := parallel.Each(ctx, len(s.curves), func(ctx context.Context, k int) (err error) {
		whole[k], err = s.computeAtOnce(ctx, &s.curves[k])
		return err
	})
	if err != nil {
		return err
	}
	todo := slices.DeleteFunc(s.places(), func(p place) bool { return whole[p.curve] })
	return parallel.Each(ctx, len(todo), func(ctx context.Context, n int) error { return s.computePoint(ctx, s.job, todo[n]) })
}

type place struct{ curve, point int }

// places lists the points so that the curves grow together from the left, where the points tend to be cheap.
func (s *sweep) places() []place {
	var all []place
	for k, c := range s.curves {
		for i := range c.xs {
			all = append(all, place{k, i})
		}
	}
	slices.SortStableFunc(all, func(a, b place) int { return a.point - b.point })
	return all
}

func (s *sweep) computePoint(ctx context.Context, j model.Job, at place) error {
	c := &s.curves[at.curve]
	e, err := s.point(ctx, j, c.values.With(s.x.Key, c.xs[at.point]))
	if err != nil {
		return s.forgive(err)
	}
	s.record(c, at.point, e)
	return nil
}

// computeAtOnce offers a whole curve to the problem's one-pass method.
func (s *sweep) computeAtOnce(ctx context.Context, c *sweptCurve) (bool, error) {
	j := s.job
	j.Values = c.values
	if _, ok := j.Problem.Evaluator.(model.Curver); !ok || j.Unknown != nil {
		return false, nil
	}
	if err := solving.CheckBudgets(j); err != nil {
		return false, model.UnlessRefusal(err) // each point is refused on its own
	}
	var xs []float64
	var places []int
	for i, x := range c.xs {
		if err := c.values.With(s.x.Key, x).Validate(); err == nil {
			xs, places = append(xs, x), append(places, i)
		} else if err := s.forgive(err); err != nil {
			return false, err
		}
	}
	if len(xs) == 0 {
		return true, nil
	}
	done, err := solving.Curve(ctx, j, s.x.Key, xs, s.ys, func(i int, e model.Evaluation) { s.record(c, places[i], e) })
	if err != nil {
		return true, s.forgive(err)
	}
	return done, nil
}

func (s *sweep) point(ctx context.Context, j model.Job, v model.Values) (model.Evaluation, error) {
	if j.Unknown == nil {
		return j.Evaluate(ctx, v, s.ys)
	}
	j.Values, j.Unknown = v, nil
	j, err := j.Solving(s.job.Unknown.Keys...)
	if err != nil {
		return model.Evaluation{}, err
	}
	o, err := j.Solve(ctx, s.ys)
	if err != nil {
		return model.Evaluation{}, err
	}
	if o.Status != Met {
		return model.Evaluation{}, &InputError{Key: "target", Message: "is met nowhere in this range", Unreachable: o.Status == Unreachable}
	}
	e := model.Evaluation{Results: map[model.Key]float64{}, Outputs: o.Evaluation.Outputs, Accuracy: o.Evaluation.Accuracy, Intervals: o.Evaluation.Intervals}
	for _, key := range s.ys {
		if y, ok := o.Evaluation.Results[key]; ok {
			e.Results[key] = y
		}
	}
	for _, key := range j.Unknown.Keys {
		e.Results[key] = o.At.Number(key)
	}
	return e, nil
}

// forgive notes a refusal, which leaves a gap in a curve, and passes on any other error.
func (s *sweep) forgive(err error) error {
	if model.Refusal(err) == nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.refused = cmp.Or(s.refused, err)
	return nil
}

func (s *sweep) record(c *sweptCurve, i int, e model.Evaluation) {
	s.mu.Lock()
	defer s.mu.Unlock()
	c.points[i] = e
	if s.partial != nil && (s.simulated || time.Since(s.shown) > partialEvery) {
		s.partial()
		s.shown = time.Now()
	}
}
