package dimensioning

import (
	"cmp"
	"context"
	"math"
	"slices"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/simulation"
	"optidim/dimensioning/internal/words"
)

// curvePoints is how many points are simulated along a curve.
const curvePoints = 6

// deepestPoint is the rarest result that is simulated along a curve, unless the design's is rarer.
const deepestPoint = 1e-13

// reaches reports whether the design's simulator can measure a result of this size.
func (r *verifier) reaches(x float64) bool {
	if r.own.Simulator.Rare == nil {
		return x >= simulation.PlainReach
	}
	return x > 0 && x >= min(deepestPoint, r.own.Formula.Results[r.judged[0]])
}

// plotted lists the judged results that can share an axis with the first.
func (r *verifier) plotted() []model.Key {
	p := r.job.Problem
	return slices.DeleteFunc(slices.Clone(r.judged), func(key model.Key) bool { return p.Result(key).Unit != p.Result(r.judged[0]).Unit })
}

// planCurve draws the formula's curve of the design d, and picks the points
// on it that a simulation can reach. Solved is its answer, if it has unknowns.
func (r *verifier) planCurve(ctx context.Context, d Design, solved *Answer) error {
	j := r.job.WithoutSimulation()
	c := Chart{Y: joinKeys(r.plotted())}
	if d.Chart.View == "" && canSweep(j.Values, j.Problem.FindParam(d.Chart.X)) {
		c.X, c.From, c.To, c.XScale = d.Chart.X, d.Chart.From, d.Chart.To, d.Chart.XScale
	} else {
		c.X = withDefaultAxes(j, c, solved).X
	}
	s, err := newSweep(ctx, j, c, nil)
	if err != nil {
		return err
	}
	timed, cancel := context.WithTimeout(ctx, r.timeLeft()/4) // a slow curve is drawn as far as it got
	defer cancel()
	if err := s.compute(timed); ctx.Err() != nil || err != nil && timed.Err() == nil {
		return cmp.Or(ctx.Err(), err)
	}
	curve := s.curves[0]
	for i := range curve.points {
		curve.points[i].Outputs = nil // the worst stands for all
	}
	r.curve = s.figure()
	for k, key := range s.ys {
		line := &r.curve.Series[k]
		line.Name += ": model"
		if len(s.ys) == 1 {
			line.Name, line.Colour = "Model", d.Colour
		}
		if x := r.own.Formula.Results[key]; x > 0 {
			r.curve.Y.Floor = min(r.curve.Y.Floor, x/100)
		}
	}

	var xs []float64
	for i, x := range curve.xs {
		results := curve.points[i].Results
		reached := results != nil && !slices.ContainsFunc(s.ys, func(key model.Key) bool { return !r.reaches(results[key]) })
		if x != j.Values.Number(s.x.Key) && (reached || results == nil && r.own.Formula.Results == nil) {
			xs = append(xs, x)
		}
	}
	for _, x := range evenly(xs, curvePoints) {
		p, err := simulation.Prepare(ctx, r.job, r.job.Values.With(s.x.Key, x), r.timeLeft()/(4*curvePoints))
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

// figure puts the simulated points on the formula's curves.
func (r *verifier) figure() figure.Figure {
	f, xKey := r.curve, model.NewKey(r.curve.X.Key)
	if f.X.Key == "" {
		return f
	}
	f.Series = slices.DeleteFunc(slices.Clone(f.Series), func(s figure.Series) bool { return !hasData(s) })
	for k, key := range r.plotted() {
		line := r.curve.Series[k]
		simulated := figure.Series{Name: "Simulation, 95% interval", Style: figure.Points, Colour: line.Colour + 1}
		if len(r.curve.Series) > 1 {
			simulated.Name, simulated.Colour = r.job.Problem.Result(key).Label+": simulated", line.Colour
		}
		for _, p := range append(slices.Clone(r.points), r.own) {
			if _, measured := p.Measured.Results[key]; !measured || !p.Values.Has(xKey) {
				continue
			}
			x := p.Values.Number(xKey)
			addSimulated(&simulated, x, p.Measured, key)
			if y, known := p.Formula.Results[key]; known && p == r.own {
				f.Marks = append(f.Marks, figure.Mark{X: x, Y: y, Shape: figure.Dot, Label: words.Capitalised(shortPhrase(r.job.Problem.Param(xKey), x)), Colour: line.Colour})
			}
			f.X.Min, f.X.Max = min(f.X.Min, x), max(f.X.Max, x)
		}
		f.Series = append(f.Series, simulated)
	}
	f.Caption = caption(r.job, xKey)
	return f
}

// addSimulated adds a result with its interval to a series. One that e lacks is a gap.
func addSimulated(s *figure.Series, x float64, e model.Evaluation, key model.Key) {
	y, known := e.Results[key]
	low, high := e.Range(key)
	if !known {
		high = math.NaN()
	}
	if !known || e.Intervals[key].Bound {
		y, low = math.NaN(), math.NaN()
	}
	s.X, s.Y, s.Low, s.High = append(s.X, x), append(s.Y, y), append(s.Low, low), append(s.High, high)
}
