package planning

import (
	"cmp"
	"context"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/quantity"
)

// estimate evaluates a design at once. A design that is refused has no estimate.
func (s *Search) estimate(ctx context.Context, c counts, v model.Values) (*Point, error) {
	j := s.Job
	j.Values = v
	j, guessed := solving.Estimating(j)
	p := &Point{Values: v, Guessed: guessed, counts: c}
	e, err := j.Evaluate(ctx, j.Values, j.Targeted())
	if err != nil {
		p.refusal = model.Refusal(err)
		return p, model.UnlessRefusal(err)
	}
	p.Estimate, p.Cost = e, s.Cost(v, e)
	return p, nil
}

// excess is [model.Job.Excess] for a design's estimate. It is infinite if there is none.
func (p *Point) excess(j model.Job) float64 {
	if p.Estimate.Results == nil {
		return math.Inf(1)
	}
	return j.Excess(p.Estimate)
}

// point returns the design with these counts, at the best of the tuned value. Where the rows are
// many, that is found only roughly, until the design is about to be tried.
func (s *Search) point(ctx context.Context, c counts) (*Point, error) {
	if p := s.points[c]; p != nil {
		return p, nil
	}
	v := s.values(c)
	if s.Tuned != (model.Key{}) {
		v = v.With(s.Tuned, s.tunedNear(c))
	}
	p, err := s.estimate(ctx, c, v)
	switch {
	case err != nil || s.Tuned == model.Key{}:
	case len(s.Axes) > 2:
		p, err = s.tuneRoughly(ctx, p)
	default:
		p, err = s.tune(ctx, p)
	}
	if err != nil {
		return nil, err
	}
	s.points[c], s.known = p, append(s.known, p)
	return p, nil
}

// tunedNear returns the tuned value of the most alike design that is known, or else the job's own.
func (s *Search) tunedNear(c counts) float64 {
	if len(s.known) == 0 {
		return s.Job.Values.Number(s.Tuned)
	}
	return nearest(s.known, c).Values.Number(s.Tuned)
}

func nearest(points []*Point, c counts) *Point {
	return slices.MinFunc(points, func(a, b *Point) int { return cmp.Compare(a.counts.distance(c), b.counts.distance(c)) })
}

// tuneRoughly steps the tuned value down or up for as long as that brings the design nearer to its targets.
func (s *Search) tuneRoughly(ctx context.Context, p *Point) (*Point, error) {
	const (
		step      = 1.4  // the dip of a loss against the granularity is wide enough for such steps
		leastGain = 0.02 // in the logarithm of the loss
	)
	for _, factor := range [...]float64{1 / step, step} {
		from := p
		for {
			x := model.Higher.Round(p.Values.Number(s.Tuned)*factor, 3)
			next, err := s.estimate(ctx, p.counts, p.Values.With(s.Tuned, x))
			if err != nil {
				return nil, err
			}
			if !(next.excess(s.Job) < p.excess(s.Job)-leastGain) {
				break
			}
			p = next
		}
		if p != from {
			break
		}
	}
	return p, nil
}

// tune gives a design the tuned value with which it meets its targets with the most room.
func (s *Search) tune(ctx context.Context, p *Point) (*Point, error) {
	j, aims := solving.SplitBudgets(s.Job)
	j.Aims = aims.Targets
	best, err := s.solveTuned(ctx, j, p)
	if err != nil {
		return nil, err
	}
	if best == nil || p.excess(s.Job) < best.excess(s.Job)-roundingLoss {
		best = p
	}
	best.tuned = true
	return best, nil
}

// trim returns a design with the least tuned value that meets the targets of j, or p itself if that saves nothing.
func (s *Search) trim(ctx context.Context, j model.Job, p *Point) (*Point, error) {
	if s.Tuned == (model.Key{}) || p.Cost == s.leastCost(p.counts) {
		return p, nil
	}
	finer, err := s.solveTuned(ctx, j, p)
	if err != nil || finer == nil || finer.excess(j) > 0 || finer.Cost >= p.Cost {
		return p, err
	}
	finer.tuned = true
	return finer, nil
}

// roundingLoss is how much of the logarithm of a loss may be given up for a rounder value.
const roundingLoss = 0.01

// solveTuned solves a job for the tuned value of a design, and rounds that as far as it can. It returns nil if there is no answer.
func (s *Search) solveTuned(ctx context.Context, j model.Job, p *Point) (*Point, error) {
	const mostDigits = 12 // a cusp may need them
	j.Values, j.Brief = p.Values, true
	j, _ = solving.Estimating(j)
	j, err := j.Solving(s.Tuned)
	if err != nil {
		return nil, model.UnlessRefusal(err)
	}
	o, err := j.Solve(ctx, s.Job.Targeted())
	if err != nil || o.Status != model.Met {
		return nil, model.UnlessRefusal(err)
	}
	isAsGood := func(rounded *Point) bool {
		if j.Aims == nil {
			return rounded.excess(j) <= 0
		}
		exact := s.Job.Excess(o.Evaluation)
		return rounded.excess(s.Job) <= exact+roundingLoss && (exact > 0 || rounded.excess(s.Job) <= 0)
	}
	q := j.Problem.Param(s.Tuned)
	for digits := model.QuotedDigits; digits <= mostDigits; digits++ {
		for _, direction := range [...]model.Direction{model.Higher, model.Lower} {
			x, _ := quantity.Parse(q.Text(direction.Round(o.At.Number(s.Tuned), digits), digits), q.Unit) // what is formatted parses
			rounded, err := s.estimate(ctx, p.counts, p.Values.With(s.Tuned, x))
			if err != nil || isAsGood(rounded) {
				return rounded, err
			}
		}
	}
	return nil, nil
}
