package dimensioning

import (
	"context"
	"math"
	"slices"
	"time"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
)

// simulatedPoints is how many points a simulated curve has, unless the user says.
const simulatedPoints = 8

// curvePrecision is that of the points on a curve, which take a quarter of a design's
// time. At the usual precision their intervals would hide behind their markers.
func curvePrecision(ofDesign float64) float64 { return min(2*ofDesign, 0.5) }

// simulatesAny reports whether a sample of the curves' points takes a simulation.
func (s *sweep) simulatesAny(variants []variant) bool {
	return slices.ContainsFunc(variants, func(v variant) bool {
		xs := amendedPoints(v.values, s.x, s.x.Spread(s.from, s.to, simulatedPoints, false))
		return slices.ContainsFunc(xs, func(x float64) bool { return s.job.Simulates(v.values.With(s.x.Key, x)) })
	})
}

// simulate fills in the points one by one, since each takes all the cores. Together they keep to the time allowed.
func (s *sweep) simulate(ctx context.Context) error {
	if err := s.drawFormula(ctx); err != nil {
		return err
	}
	todo := s.places()
	budget := newTimeBudget(s.job, len(todo))
	if s.job.Unknown == nil && s.answer != nil {
		budget.job.Effort.Precision = curvePrecision(s.job.Effort.Precision)
	}
	for _, at := range todo {
		c, j := &s.curves[at.curve], budget.next()
		if s.isAnswer(c.xs[at.point]) {
			s.record(c, at.point, s.answer.outcome.Evaluation)
		} else if err := s.computePoint(ctx, j, at); err != nil {
			return err
		}
	}
	return nil
}

// isAnswer reports whether the answer has simulated the point at x already.
func (s *sweep) isAnswer(x float64) bool {
	return s.answer != nil && s.job.Unknown == nil && len(s.chart.Curves) == 0 && s.answer.outcome.At.Number(s.x.Key) == x
}

// drawFormula computes the line behind a lone simulated curve, where a formula gives one.
func (s *sweep) drawFormula(ctx context.Context) error {
	if len(s.curves) > 1 || len(s.ys) > 1 || s.job.Unknown != nil {
		return nil
	}
	c := s.chart
	c.Points = 0
	other, err := newSweep(ctx, s.job.WithoutSimulation(), c, nil)
	if err == nil {
		err = other.compute(ctx)
	}
	if err != nil {
		return err
	}
	if lines := other.series(other.curves[0]); len(lines) == 1 && makesACurve(lines[0], s.yAxis()) {
		lines[0].Name, lines[0].Colour, lines[0].Dash = "Formula", figure.Neutral, 1
		s.formula = lines
	}
	return nil
}

// makesACurve reports whether a series has two neighbouring points that an axis shows. A formula
// may cover only one point of a sweep, such as that without delay lines.
func makesACurve(s figure.Series, y figure.Axis) bool {
	shown := func(i int) bool { return !math.IsNaN(s.Y[i]) && (!y.Log || s.Y[i] >= y.Floor) }
	for i := 1; i < len(s.Y); i++ {
		if shown(i-1) && shown(i) {
			return true
		}
	}
	return false
}

// timeBudget shares the time that a design allows among the points of a chart.
type timeBudget struct {
	job      model.Job
	deadline time.Time
	left     int // points
}

func newTimeBudget(j model.Job, points int) *timeBudget {
	return &timeBudget{j, time.Now().Add(j.Effort.MaxTime), points}
}

// next returns the job for a point. It may take twice its share, since most take far less.
func (b *timeBudget) next() model.Job {
	b.job.Effort.MaxTime = 2 * time.Until(b.deadline) / time.Duration(max(b.left, 2))
	b.left--
	return b.job
}
