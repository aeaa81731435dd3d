package dimensioning

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

const maxPanels = 12

// curveTimeDivisor cuts the time that a simulated curve may take, since the other designs wait for it.
const curveTimeDivisor = 4

// curveRequest is the part of a Chart that a comparison sets.
type curveRequest struct{ x, y, from, to string }

// draw computes a design's curve. A simulated one is passed to partial as it fills in.
func (r curveRequest) draw(ctx context.Context, a *Answer, partial func(figure.Figure)) (figure.Figure, error) {
	if r.y == "" {
		return figure.Figure{}, badInput("y", "the design has no target in this unit")
	}
	j := a.solved()
	j.Effort.MaxTime /= curveTimeDivisor
	if a.Accuracy != Simulated {
		partial = nil
	}
	return drawChart(ctx, j, Chart{X: r.x, Y: r.y, From: r.from, To: r.to}, a, partial)
}

func withAnswers(columns []Column) []Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c Column) bool { return c.Answer == nil })
}

// draw puts the curves that are there on one chart or, when asked or when they have
// no x axis in common, in panels.
func (c *Comparison) draw(settings CompareSettings) {
	columns := withAnswers(statedAlike(c.Columns))
	c.X, c.Y = offerAxes(columns)
	var panels []figure.Figure
	var drawn []Column
	var leftOut []string
	for _, column := range columns {
		if column.plotErr != nil {
			leftOut = append(leftOut, column.Name)
		} else if len(column.plot.Series) > 0 {
			drawn = append(drawn, column)
		}
	}
	unlikeResults := slices.ContainsFunc(drawn, func(column Column) bool { return column.plot.Y.Label != drawn[0].plot.Y.Label })
	for _, column := range drawn {
		panels = append(panels, column.claim(column.plot, unlikeResults))
	}
	if len(leftOut) > 3 {
		leftOut = append(leftOut[:3], fmt.Sprintf("%d more", len(leftOut)-3))
	}
	if leftOut != nil {
		c.Notes = append(c.Notes, "No curve on these axes for "+words.Join(leftOut, "and")+".")
	}
	c.join(panels, settings.Panels || len(columns) > 0 && !offers(c.X, settings.X) && commonX(columns) == "")
	c.Figure.Caption = comparisonCaption(drawn, panels)
}

// comparisonCaption gives the fixed parameters that the designs share, and then
// those of each that differ.
func comparisonCaption(columns []Column, panels []figure.Figure) string {
	if len(columns) == 0 {
		return ""
	}
	first := columns[0].Answer.outcome.At
	mixed := slices.ContainsFunc(columns, func(c Column) bool { return c.Answer.job.Problem.Key != first.Problem.Key })
	var shared, own []model.Key
	for _, q := range first.InUse() {
		if mixed || slices.ContainsFunc(columns, func(c Column) bool { return c.Answer.outcome.At.Display(q.Key) != first.Display(q.Key) }) {
			own = append(own, q.Key)
		} else {
			shared = append(shared, q.Key)
		}
	}
	var sentences []string
	if !mixed {
		sentences = append(sentences, caption(columns[0].Answer.solved(), append(own, model.NewKey(panels[0].X.Key))...))
	}
	for i, c := range columns[:min(len(columns), maxPanels)] {
		if text := c.Answer.outcome.At.Caption(append(slices.Clone(shared), model.NewKey(panels[i].X.Key))...); text != "" {
			sentences = append(sentences, c.Name+": "+text+".")
		}
	}
	return strings.Join(append(sentences, accuracySentences(panels...)...), " ")
}

// accuracySentences gathers what the captions of some figures say of results that are not exact.
func accuracySentences(figures ...figure.Figure) (sentences []string) {
	for _, said := range accuracyCaptions[Approximate:] {
		said = strings.TrimSpace(said)
		if slices.ContainsFunc(figures, func(f figure.Figure) bool { return strings.Contains(f.Caption, said) }) {
			sentences = append(sentences, said)
		}
	}
	return sentences
}

func offerAxes(columns []Column) (xs, ys []Option) {
	add := func(to *[]Option, o Option) {
		if !offers(*to, o.Key) {
			*to = append(*to, o)
		}
	}
	for _, column := range columns {
		j := column.Answer.solved()
		for _, o := range paramOptions(j, canSweep) {
			add(&xs, o)
		}
		for _, t := range j.Problem.Together {
			add(&ys, Option{Key: joinKeys(t.Keys), Label: t.Label})
		}
		for _, r := range column.Answer.Results {
			if j.Problem.FindResult(r.Key) != nil {
				add(&ys, Option{Key: r.Key, Label: r.Label})
			}
		}
	}
	return xs, ys
}

// planCurves picks the axes of each column that has an answer. In panels each design has the range
// that suits it. On one chart they share a range that holds them all.
func planCurves(all []Column, settings CompareSettings) []curveRequest {
	requests, columns := make([]curveRequest, len(all)), withAnswers(all)
	if len(columns) == 0 {
		return requests
	}
	xs, ys := offerAxes(columns)
	x := settings.X
	if !offers(xs, x) {
		x = commonX(columns)
	}
	apart := settings.Panels || slices.ContainsFunc(columns, func(c Column) bool { return !c.sweeps(x) })
	unit := columns[0].Answer.leadingResults()[0].Unit
	spans, whole := make([]model.Interval, len(all)), model.Interval{From: math.Inf(1), To: math.Inf(-1)}
	for i, c := range all {
		if c.Answer == nil {
			continue
		}
		requests[i] = curveRequest{x: x, y: settings.Y}
		if !c.sweeps(x) {
			requests[i].x = c.ownX()
		}
		if !offers(ys, settings.Y) {
			requests[i].y = c.ownY(unit)
		}
		q := c.Answer.job.Problem.FindParam(requests[i].x)
		spans[i].From, spans[i].To = defaultSpan(c.Answer.outcome.At, q, q.Log)
		if ofSeveralModels(columns) && slices.Contains(c.Answer.job.Problem.TrafficKeys(), q.Key) && !apart {
			spans[i] = c.aroundItsTraffic(q.Key)
		}
		whole.From, whole.To = min(whole.From, spans[i].From), max(whole.To, spans[i].To)
	}
	for i, c := range all {
		if c.Answer == nil {
			continue
		}
		// A simulated curve has few points, which are wasted where the loss is out of reach.
		q, s := c.Answer.job.Problem.FindParam(requests[i].x), spans[i]
		if !apart && !c.simulated {
			s = whole
		}
		requests[i].from, requests[i].to = quantity.Text(max(s.From, q.Min), q.Unit, -1), quantity.Text(min(s.To, q.Max), q.Unit, -1)
	}
	return requests
}

func ofSeveralModels(columns []Column) bool {
	return slices.ContainsFunc(columns, func(c Column) bool { return c.Answer.job.Problem.Key != columns[0].Answer.job.Problem.Key })
}

// aroundItsTraffic is the span over which architectures are compared. A simulated one is not drawn where its loss is rarer still.
func (c Column) aroundItsTraffic(key model.Key) model.Interval {
	const less, more = 0.5, 1.5
	traffic := c.Answer.outcome.At.Number(key)
	if c.simulated {
		return model.Interval{From: traffic, To: more * traffic}
	}
	return model.Interval{From: less * traffic, To: more * traffic}
}

// commonX returns a parameter that all the designs can be drawn over, or "". For different models that
// can only be the traffic of whole switches, since a key such as wavelengths counts other things in each.
func commonX(columns []Column) string {
	first := columns[0].Answer
	keys := model.Names(first.job.Problem.TrafficKeys())
	if !ofSeveralModels(columns) {
		keys = slices.Insert(keys, 0, columns[0].ownX())
	}
	for _, key := range keys {
		if !slices.ContainsFunc(columns, func(c Column) bool { return !c.sharesScaleWith(columns[0]) || !c.sweeps(key) }) {
			return key
		}
	}
	return ""
}

func (c Column) ownX() string { return withDefaultAxes(c.Answer.solved(), Chart{}, c.Answer).X }

// ownY lists the design's leading results that can stand on an axis of this unit.
func (c Column) ownY(unit quantity.Unit) string {
	var keys []model.Key
	for _, r := range c.Answer.leadingResults() {
		if r.Unit == unit {
			keys = append(keys, r.Key)
		}
	}
	return joinKeys(keys)
}

func (c Column) sweeps(key string) bool {
	v := c.Answer.outcome.At
	return canSweep(v, v.Problem.FindParam(key))
}

// claim gives a design's figure its name and colour. Where the designs show different results,
// each curve says which is its own.
func (c Column) claim(f figure.Figure, nameResult bool) figure.Figure {
	f.Title, f.Bands = c.Name, nil
	// A simulated design is its points, joined. The formula behind them would pass for the design too.
	f.Series = slices.DeleteFunc(slices.Clone(f.Series), func(s figure.Series) bool { return s.Colour == figure.Neutral })
	for i := range f.Series {
		f.Series[i].Style = figure.Line
	}
	if len(f.Series) == 1 {
		f.Series[0].Name = ""
	}
	if nameResult && len(f.Series) == 1 {
		f.Series[0].Name = f.Y.Label
	}
	variant{name: c.Name, values: c.Answer.outcome.At}.claim(f.Series, c.Colour)
	f.Marks = slices.DeleteFunc(slices.Clone(f.Marks), func(m figure.Mark) bool { return m.Shape != figure.Dot })
	for i := range f.Marks {
		f.Marks[i].Colour, f.Marks[i].Label = c.Colour, ""
	}
	f.Rules = slices.Clone(f.Rules)
	for i := range f.Rules {
		f.Rules[i].Colour = figure.Neutral
	}
	return f
}

func (c *Comparison) join(panels []figure.Figure, apart bool) {
	if len(panels) == 0 {
		return
	}
	f := &c.Figure
	f.X, f.Y = panels[0].X, panels[0].Y
	for _, p := range panels {
		apart = apart || p.X.Key != f.X.Key
		f.Y.Log, f.Y.Floor = f.Y.Log || p.Y.Log, min(cmp.Or(f.Y.Floor, p.Y.Floor), cmp.Or(p.Y.Floor, f.Y.Floor))
		if p.Y.Label != panels[0].Y.Label {
			f.Y.Label = "Results with targets"
		}
	}
	if apart {
		f.Panels = panels[:min(len(panels), maxPanels)]
		if len(panels) > maxPanels {
			c.Notes = append(c.Notes, fmt.Sprintf("Only the first %d designs have a panel; hide some to see others.", maxPanels))
		}
		return
	}
	for _, p := range panels {
		f.X = widest(f.X, p.X)
		f.Series, f.Marks = append(f.Series, p.Series...), append(f.Marks, p.Marks...)
		f.Rules = append(f.Rules, p.Rules...)
	}
	slices.SortStableFunc(f.Rules, func(a, b figure.Rule) int { return cmp.Compare(a.Value, b.Value) })
	f.Rules = slices.Compact(f.Rules)
}
