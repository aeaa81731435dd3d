package dimensioning

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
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

	// Solved holds, by y, the inputs that were solved for in that row, to Set in a design that is Picked from it.
	Solved map[float64]map[string]string

	// Verdict is that of the cheapest design, if there is one. See [Answer.ConfirmCheapest].
	Verdict Verdict

	grid     grid
	frontier []candidate
	prices   prices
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
	v := a.outcome.At
	var choices []TradeoffChoice
	for _, t := range v.Problem.Tradeoffs {
		x, y := v.Problem.Param(t.X), v.Problem.Param(t.Y)
		if !canSweep(v, x) || !canSweep(v, y) || t.When != nil && !t.When(v) {
			continue
		}
		xFrom, xTo := defaultSpan(v, x, false)
		yFrom, yTo := defaultSpan(v, y, false)
		choices = append(choices, TradeoffChoice{x.Label + " × " + words.InSentence(y.Label),
			TradeoffSettings{t.X.String(), t.Y.String(), x.Format(xFrom), x.Format(xTo), y.Format(yFrom), y.Format(yTo)}})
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
	if m.simulatesAny() {
		return m.followFrontier(ctx, prices, partial)
	}
	if err := m.solveRows(ctx); err != nil {
		return TradeoffMap{}, err
	}
	if partial != nil {
		m.partial = func() { partial(m.figure()) }
	}
	if err := m.compute(ctx); err != nil {
		return TradeoffMap{}, err
	}
	out := TradeoffMap{Figure: m.figure(), Solved: m.solvedByRow(), prices: prices}
	err = m.addFrontier(ctx, &out, prices)
	out.Summary += m.unknownsSentence()
	return out, err
}

// Picked returns the answer's design moved to a point of its trade-off map.
func (a *Answer) Picked(f figure.Figure, x, y float64) Design {
	d := a.Fixed()
	var name []string
	for _, at := range []struct {
		key   string
		value float64
	}{{f.X.Key, x}, {f.Y.Key, y}} {
		if q := a.job.Problem.FindParam(at.key); q != nil {
			d = d.Set(at.key, q.Text(at.value, 12))
			name = append(name, shortPhrase(q, at.value))
		}
	}
	d.Name = strings.Join(name, ", ")
	d.AutoName = d.Name
	return d
}

// grid is a sweep over x with a curve for each value of y.
type grid struct {
	*sweep
	y      *model.Param
	yValue []float64
	demand bool        // see model.Tradeoff
	solved []model.Key // the unknowns that each row has values of its own for
}

func (a *Answer) newGrid(t TradeoffSettings) (grid, error) {
	j := a.asQuoted()
	m := grid{sweep: &sweep{job: j, answer: a, x: j.Problem.FindParam(t.X), ys: j.Targeted()}, y: j.Problem.FindParam(t.Y)}
	m.demand = slices.ContainsFunc(j.Problem.Tradeoffs, func(t model.Tradeoff) bool { return t.X == m.x.Key && t.Y == m.y.Key && t.Demand })
	if len(m.ys) == 0 {
		m.ys = []model.Key{j.Problem.Results[0].Key}
	}
	xs, err := mapSide(j.Values, m.x, t.XFrom, t.XTo)
	if err != nil {
		return m, err
	}
	if m.yValue, err = mapSide(j.Values, m.y, t.YFrom, t.YTo); err != nil {
		return m, err
	}
	for _, y := range m.yValue {
		m.curves = append(m.curves, sweptCurve{variant{values: j.Values.With(m.y.Key, y)}, xs, make([]model.Evaluation, len(xs))})
	}
	return m, nil
}

// mapSide returns the values of q along one side of a map. Counts are evenly
// spaced, so that all cells have one size.
func mapSide(v model.Values, q *model.Param, fromText, toText string) ([]float64, error) {
	from, to, err := typedSpan(v, q, fromText, toText, false)
	if err != nil {
		return nil, err
	}
	xs := q.Spread(from, to, mapSize, false)
	// A click enters a cell's value, which should have no more digits than tell it from its neighbours.
	digits := max(fewestDigits, int(math.Log10(mapSize*to/(to-from)))+2)
	for i := 1; i < len(xs)-1 && digits <= mostDigits; i++ {
		xs[i] = rounded(q, xs[i], model.Higher, digits)
	}
	if q.Unit == quantity.Count {
		xs = nil
		for x := from; x <= to; x += math.Ceil((to - from + 1) / (1.5 * mapSize)) {
			xs = append(xs, x)
		}
	}
	xs = amendedPoints(v, q, xs)
	if len(xs) == 0 {
		return nil, badInput("to", "the range of %s holds no value that it accepts", q.Key)
	}
	return xs, nil
}

// figure colours each cell by its one targeted result or, with several targets,
// by the worst ratio of a result to its target.
func (m grid) figure() figure.Figure {
	j := m.job
	heat := &figure.Map{X: m.curves[0].xs, Y: m.yValue, Axis: m.yAxis()}
	read := func(e model.Evaluation) float64 { return e.Results[m.ys[0]] }
	switch len(j.Targets) {
	case 0:
	case 1:
		heat.Contour, heat.Label = j.Targets[0].Value, "Target "+j.Problem.Reading(m.ys[0], j.Targets[0].Value).String()
	default:
		heat.Axis = figure.Axis{Label: "Worst result over its target", Log: true, Floor: 1e-6}
		heat.Contour, heat.Label = 1, "Meets "+j.Goal()
		read = func(e model.Evaluation) float64 { return math.Exp(j.Excess(e)) }
	}
	for _, c := range m.curves {
		row := make([]float64, len(c.xs))
		for i, e := range c.points {
			row[i] = math.NaN()
			if e.Results != nil {
				row[i] = read(e)
			}
		}
		heat.Z = append(heat.Z, row)
	}
	f := figure.Figure{X: m.x.Axis(false), Y: m.y.Axis(false), Map: heat, Caption: caption(j, append([]model.Key{m.x.Key, m.y.Key}, m.solved...)...)}
	f.Caption += m.unknownsSentence() + m.accuracyCaption()
	x, y := j.Values.Number(m.x.Key), j.Values.Number(m.y.Key)
	if m.answer.outcome.Sized() && x >= heat.X[0] && x <= slices.Max(heat.X) && y >= heat.Y[0] && y <= slices.Max(heat.Y) {
		label := words.Capitalised(m.answer.phrase([]model.Key{m.x.Key, m.y.Key})) + m.answer.doubt()
		f.Marks = append(f.Marks, figure.Mark{X: x, Y: y, Shape: figure.Dot, Label: label, Colour: m.answer.Design.Colour})
	}
	return f
}
