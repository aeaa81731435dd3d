package dimensioning

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// partialEvery is how often a slow sweep shows what it has.
const partialEvery = 150 * time.Millisecond

// sweep evaluates, or solves, a design along one parameter, for each of its variants.
type sweep struct {
	job      job // with an unknown if each point is solved
	chart    Chart
	answer   *Answer // to mark, or nil
	x        *Param
	from, to float64
	ys       []string
	curves   []sweptCurve

	mu      sync.Mutex
	refused error // why the first refused point has no value
	shown   time.Time
	partial func()
}

type sweptCurve struct {
	variant
	xs     []float64
	points []evaluation // a solved value stands among the results
}

// newSweep plans the sweep of settings c.
func (j job) newSweep(c Chart, a *Answer) (*sweep, error) {
	c = j.withDefaults(c, a)
	s := &sweep{job: j, chart: c, answer: a, x: j.problem.Param(c.X), ys: splitKeys(c.Y)}
	if !j.values.sweeps(s.x) {
		return nil, badInput("over", "%s does not apply to these inputs, or is not a number", c.X)
	}
	unknowns := c.unknowns(j.problem)
	for _, key := range append(c.familyKeys(), unknowns...) {
		if key == c.X || slices.Contains(unknowns, key) && slices.Contains(c.familyKeys(), key) {
			return nil, badInput("curves", "%s cannot be two of: the x axis, the curves, and what is solved for", key)
		}
	}
	if err := j.checkYs(s.ys, unknowns); err != nil {
		return nil, err
	}
	if c.Points != 0 && (c.Points < 2 || c.Points > maxPoints) {
		return nil, badInput("points", "takes a whole number from 2 to %d", maxPoints)
	}
	var err error
	log := c.XScale.log(s.x.log)
	if s.from, s.to, err = j.values.typedSpan(s.x, c.From, c.To, log); err != nil {
		return nil, err
	}
	n := cmp.Or(c.Points, defaultPoints)
	if c.Points == 0 && s.x.Unit == quantity.Count && s.to-s.from <= 2*defaultPoints && !log {
		n = max(int(s.to-s.from)+1, 2)
	}
	if len(unknowns) > 0 {
		if s.job, err = j.solving(unknowns...); err != nil {
			return nil, err
		}
		s.job.brief = true
		n = cmp.Or(c.Points, min(n, 41))
	}
	xs := spread(s.x, s.from, s.to, n, log)
	if x := j.values.number(c.X); a != nil && x > s.from && x < s.to {
		xs = slices.Compact(slices.Sorted(slices.Values(append(xs, x))))
	}
	variants, err := j.variants(c.Curves)
	for _, v := range variants {
		s.add(v, xs)
	}
	return s, err
}

func (s *sweep) add(v variant, xs []float64) {
	xs = v.values.amended(s.x, xs)
	s.curves = append(s.curves, sweptCurve{v, xs, make([]evaluation, len(xs))})
}

func (j job) checkYs(ys, unknowns []string) error {
	known := slices.Clone(unknowns)
	for _, r := range j.problem.Results {
		known = append(known, r.Key)
	}
	for _, y := range ys {
		if !slices.Contains(known, y) {
			return badInput("y", "%s", Misspelt(y, known))
		}
		if j.problem.reading(y, 0).Unit != j.problem.reading(ys[0], 0).Unit {
			return badInput("y", "%s and %s have different units and cannot share an axis", ys[0], y)
		}
	}
	if len(ys) == 0 {
		return badInput("y", "names no result; use %s", joinWords(known, "or"))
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
	if !slices.ContainsFunc(f.Series, hasData) {
		return f, cmp.Or(s.refused, error(badInput("y", "%s has no value anywhere in this range", s.chart.Y)))
	}
	return f, s.addLandmarks(ctx, &f)
}

func hasData(s figure.Series) bool {
	return slices.ContainsFunc(s.Y, func(y float64) bool { return !math.IsNaN(y) })
}

// compute fills in every point, on all cores. A point whose inputs are refused stays empty.
func (s *sweep) compute(ctx context.Context) error {
	s.shown = time.Now()
	whole := make([]bool, len(s.curves))
	err := inParallel(ctx, len(s.curves), func(ctx context.Context, k int) (err error) {
		whole[k], err = s.computeAtOnce(ctx, &s.curves[k])
		return err
	})
	if err != nil {
		return err
	}
	type place struct{ curve, point int }
	var todo []place
	for k, c := range s.curves {
		for i := 0; i < len(c.xs) && !whole[k]; i++ {
			todo = append(todo, place{k, i})
		}
	}
	// The curves grow together from the left, where the points tend to be cheap.
	slices.SortStableFunc(todo, func(a, b place) int { return a.point - b.point })
	return inParallel(ctx, len(todo), func(ctx context.Context, n int) error {
		c, i := &s.curves[todo[n].curve], todo[n].point
		e, err := s.point(ctx, c.values.with(s.x.Key, c.xs[i]))
		if err != nil {
			return s.forgive(err)
		}
		s.record(c, i, e)
		return nil
	})
}

// computeAtOnce offers a whole curve to the problem's one-pass method.
func (s *sweep) computeAtOnce(ctx context.Context, c *sweptCurve) (bool, error) {
	if s.job.unknown != nil || s.job.problem.curve == nil {
		return false, nil
	}
	var xs []float64
	var places []int
	for i, x := range c.xs {
		if err := c.values.with(s.x.Key, x).validate(); err == nil {
			xs, places = append(xs, x), append(places, i)
		} else if err := s.forgive(err); err != nil {
			return false, err
		}
	}
	if len(xs) == 0 {
		return true, nil
	}
	done, err := s.job.problem.curve(ctx, c.values.with(s.x.Key, xs[0]), s.x.Key, xs, s.ys, func(i int, e evaluation) {
		s.record(c, places[i], e)
	})
	if err != nil {
		return true, s.forgive(err)
	}
	return done, nil
}

func (s *sweep) point(ctx context.Context, v values) (evaluation, error) {
	j := s.job
	if j.unknown == nil {
		return j.evaluate(ctx, v, s.ys)
	}
	j.values, j.unknown = v, nil
	j, err := j.solving(s.job.unknown.Keys...)
	if err != nil {
		return evaluation{}, err
	}
	o, err := j.solve(ctx, s.ys)
	if err != nil {
		return evaluation{}, err
	}
	if o.status != Met {
		return evaluation{}, &InputError{Key: "target", Message: "is met nowhere in this range", Unreachable: o.status == Unreachable}
	}
	e := evaluation{results: map[string]float64{}, outputs: o.evaluation.outputs, accuracy: o.evaluation.accuracy}
	for _, key := range s.ys {
		if y, ok := o.evaluation.results[key]; ok {
			e.results[key] = y
		}
	}
	for _, key := range j.unknown.Keys {
		e.results[key] = o.at.number(key)
	}
	return e, nil
}

// forgive notes a refusal, which leaves a gap in a curve, and passes on any other error.
func (s *sweep) forgive(err error) error {
	if refusal(err) == nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.refused = cmp.Or(s.refused, err)
	return nil
}

func (s *sweep) record(c *sweptCurve, i int, e evaluation) {
	s.mu.Lock()
	defer s.mu.Unlock()
	c.points[i] = e
	if s.partial != nil && time.Since(s.shown) > partialEvery {
		s.partial()
		s.shown = time.Now()
	}
}

// inParallel runs do for 0 to n-1 on all cores, until the first error.
func inParallel(ctx context.Context, n int, do func(ctx context.Context, i int) error) error {
	g, inner := errgroup.WithContext(ctx)
	g.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < n && inner.Err() == nil; i++ {
		g.Go(func() error { return do(inner, i) })
	}
	return cmp.Or(g.Wait(), ctx.Err())
}
