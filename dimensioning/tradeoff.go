package dimensioning

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// mapSize is the most cells along each side of a trade-off map.
const mapSize = 40

// TradeoffSettings holds the settings of a design's trade-off map, as typed. An
// empty one takes its default.
type TradeoffSettings struct {
	X, Y       string // the keys of one of the answer's Tradeoffs
	XFrom, XTo string
	YFrom, YTo string
}

// TradeoffMap shows the loss over two resources.
type TradeoffMap struct {
	Figure   figure.Figure
	Summary  string // a sentence on the frontier and the cheapest design
	Frontier Sheet  // the designs that meet the target and cannot spare either resource
}

// TradeoffChoice is a map that an answer offers: its name, and its settings
// with the default ranges spelt out.
type TradeoffChoice struct {
	Label    string
	Settings TradeoffSettings
}

// ErrNoTradeoff says that a design has no two resources to trade.
var ErrNoTradeoff = errors.New("this design has no two resources to trade against each other")

// Tradeoffs lists the maps that apply to the answer.
func (a *Answer) Tradeoffs() []TradeoffChoice {
	v := a.outcome.at
	var choices []TradeoffChoice
	for _, t := range v.problem.tradeoffs {
		x, y := v.problem.Param(t.X), v.problem.Param(t.Y)
		if !v.sweeps(x) || !v.sweeps(y) || t.when != nil && !t.when(v) {
			continue
		}
		xFrom, xTo := v.span(x, false)
		yFrom, yTo := v.span(y, false)
		choices = append(choices, TradeoffChoice{x.Label + " × " + inSentence(y.Label),
			TradeoffSettings{t.X, t.Y, x.format(xFrom), x.format(xTo), y.format(yFrom), y.format(yTo)}})
	}
	return choices
}

// Tradeoff maps the loss over a pair of resources: the one in the settings if
// it applies, or else the first. While a slow map is computed, partial, if not
// nil, receives what there is.
func (a *Answer) Tradeoff(ctx context.Context, settings TradeoffSettings, costs Costs, partial func(figure.Figure)) (TradeoffMap, error) {
	choices := a.Tradeoffs()
	if len(choices) == 0 {
		return TradeoffMap{}, ErrNoTradeoff
	}
	if !slices.ContainsFunc(choices, func(c TradeoffChoice) bool { return c.Settings.X == settings.X && c.Settings.Y == settings.Y }) {
		settings = TradeoffSettings{X: choices[0].Settings.X, Y: choices[0].Settings.Y}
	}
	prices, err := costs.read()
	if err != nil {
		return TradeoffMap{}, err
	}
	m, err := a.newGrid(settings)
	if err != nil {
		return TradeoffMap{}, err
	}
	if partial != nil {
		m.partial = func() { partial(m.figure()) }
	}
	if err := m.compute(ctx); err != nil {
		return TradeoffMap{}, err
	}
	out := TradeoffMap{Figure: m.figure()}
	return out, m.addFrontier(ctx, &out, prices)
}

// Picked returns the answer's design moved to a point of its trade-off map.
func (a *Answer) Picked(f figure.Figure, x, y float64) Design {
	d := a.Fixed()
	var name []string
	for _, at := range []struct {
		key   string
		value float64
	}{{f.X.Key, x}, {f.Y.Key, y}} {
		if q := a.job.problem.Param(at.key); q != nil {
			d = d.Set(q.Key, q.text(at.value, 12))
			name = append(name, q.short(at.value))
		}
	}
	d.Name = strings.Join(name, ", ")
	return d
}

// grid is a sweep over x with a curve for each value of y.
type grid struct {
	*sweep
	y      *Param
	yValue []float64
}

func (a *Answer) newGrid(t TradeoffSettings) (grid, error) {
	j := a.solved()
	m := grid{sweep: &sweep{job: j, answer: a, x: j.problem.Param(t.X), ys: j.targeted()}, y: j.problem.Param(t.Y)}
	if len(m.ys) == 0 {
		m.ys = []string{j.problem.Results[0].Key}
	}
	xs, err := j.values.side(m.x, t.XFrom, t.XTo)
	if err != nil {
		return m, err
	}
	if m.yValue, err = j.values.side(m.y, t.YFrom, t.YTo); err != nil {
		return m, err
	}
	for _, y := range m.yValue {
		m.curves = append(m.curves, sweptCurve{variant{values: j.values.with(m.y.Key, y)}, xs, make([]evaluation, len(xs))})
	}
	return m, nil
}

// side returns the values of q along one side of a map. Counts are evenly
// spaced, so that all cells have one size.
func (v values) side(q *Param, fromText, toText string) ([]float64, error) {
	from, to, err := v.typedSpan(q, fromText, toText, false)
	if err != nil {
		return nil, err
	}
	xs := spread(q, from, to, mapSize, false)
	if q.Unit == quantity.Count {
		xs = nil
		for x := from; x <= to; x += math.Ceil((to - from + 1) / (1.5 * mapSize)) {
			xs = append(xs, x)
		}
	}
	if xs = v.amended(q, xs); len(xs) == 0 {
		return nil, badInput("to", "the range of %s holds no value that it accepts", q.Key)
	}
	return xs, nil
}

// figure colours each cell by its one targeted result or, with several targets,
// by the worst ratio of a result to its target.
func (m grid) figure() figure.Figure {
	j := m.job
	heat := &figure.Map{X: m.curves[0].xs, Y: m.yValue, Axis: m.yAxis()}
	read := func(e evaluation) float64 { return e.results[m.ys[0]] }
	switch len(j.targets) {
	case 0:
	case 1:
		heat.Contour, heat.Label = j.targets[0].value, "Target "+j.problem.reading(m.ys[0], j.targets[0].value).String()
	default:
		heat.Axis = figure.Axis{Label: "Worst result over its target", Log: true, Floor: 1e-6}
		heat.Contour, heat.Label = 1, "Meets "+j.goal()
		read = func(e evaluation) float64 { return math.Exp(j.excess(e)) }
	}
	for _, c := range m.curves {
		row := make([]float64, len(c.xs))
		for i, e := range c.points {
			if row[i] = math.NaN(); e.results != nil {
				row[i] = read(e)
			}
		}
		heat.Z = append(heat.Z, row)
	}
	f := figure.Figure{X: m.x.axis(false), Y: m.y.axis(false), Map: heat, Caption: j.caption(m.x.Key, m.y.Key)}
	if m.approximate() {
		f.Caption += approximateCaption
	}
	x, y := j.values.number(m.x.Key), j.values.number(m.y.Key)
	if m.answer.sized() && x >= heat.X[0] && x <= slices.Max(heat.X) && y >= heat.Y[0] && y <= slices.Max(heat.Y) {
		f.Marks = append(f.Marks, figure.Mark{X: x, Y: y, Shape: figure.Dot, Label: "This design", Colour: m.answer.Design.Colour})
	}
	return f
}
