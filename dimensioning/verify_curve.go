package dimensioning

import (
	"context"
	"math"
	"slices"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
)

// curvePoints is how many points are simulated along a curve.
const curvePoints = 6

// planCurve draws the analytical curve of the design d, and picks the points
// on it that a simulation can reach. Solved is its answer, if it has unknowns.
func (r *verifier) planCurve(ctx context.Context, d Design, solved *Answer, own simulatedPoint) error {
	j := r.job
	j.Values.Role = Modelling
	y := own.sim.Results[0]
	c := Chart{Y: y.String()}
	if d.Chart.View == "" && canSweep(j.Values, j.Problem.FindParam(d.Chart.X)) {
		c.X, c.From, c.To, c.XScale = d.Chart.X, d.Chart.From, d.Chart.To, d.Chart.XScale
	} else {
		c.X = withDefaultAxes(j, c, solved).X
	}
	s, err := newSweep(j, c, nil)
	if err != nil {
		return err
	}
	if err := s.compute(ctx); err != nil {
		return err
	}
	r.curve = s.figure()
	line := &r.curve.Series[0]
	r.curve.Series = r.curve.Series[:1]
	line.Name, line.Colour, line.Dash = "Model", d.Colour, 0

	var xs []float64
	for i, x := range line.X {
		e := s.curves[0].points[i]
		value, known := e.Results[y]
		line.Y[i] = math.NaN()
		if known {
			line.Y[i] = value
		}
		if x != j.Values.Number(s.x.Key) && (known && value >= reachable || !known && own.model.Results == nil) {
			xs = append(xs, x)
		}
	}
	if x, ok := own.model.Results[y]; ok && x > 0 {
		r.curve.Y.Floor = min(r.curve.Y.Floor, x/100)
	}
	for _, x := range evenly(xs, curvePoints) {
		p, err := r.prepare(ctx, r.job.Values.With(s.x.Key, x))
		if err == nil {
			r.points = append(r.points, p)
		} else if model.Refusal(err) == nil {
			return err
		}
	}
	return nil
}

// evenly picks at most n of xs, from the first to the last.
func evenly(xs []float64, n int) []float64 {
	if len(xs) <= n {
		return xs
	}
	picked := make([]float64, n)
	for i := range picked {
		picked[i] = xs[i*(len(xs)-1)/(n-1)]
	}
	return picked
}

// figure puts the simulated points on the analytical curve.
func (r *verifier) figure() figure.Figure {
	f := r.curve
	xKey := model.NewKey(f.X.Key)
	if f.X.Key == "" {
		return f
	}
	simulated := figure.Series{Name: "Simulation, 95% interval", Style: figure.Points, Colour: f.Series[0].Colour + 1}
	for _, p := range r.points {
		if len(p.measures) == 0 || p.measures[0].Key != f.Y.Key || !p.values.Has(xKey) {
			continue
		}
		m, x := p.measures[0], p.values.Number(xKey)
		if m.Bound {
			m.Value, m.Low = math.NaN(), math.NaN()
		}
		simulated.X, simulated.Y = append(simulated.X, x), append(simulated.Y, m.Value)
		simulated.Low, simulated.High = append(simulated.Low, m.Low), append(simulated.High, m.High)
		if p.own && !math.IsNaN(m.Model) {
			f.Marks = []figure.Mark{{X: x, Y: m.Model, Shape: figure.Dot, Label: "This design", Colour: f.Series[0].Colour}}
		}
		f.X.Min, f.X.Max = min(f.X.Min, x), max(f.X.Max, x)
	}
	f.Series = append(slices.DeleteFunc(slices.Clone(f.Series), func(s figure.Series) bool { return !hasData(s) }), simulated)
	f.Caption = caption(r.job, xKey)
	return f
}
