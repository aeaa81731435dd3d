package dimensioning

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

const maxPanels = 12

// curveRequest is the part of a Chart that a comparison sets.
type curveRequest struct{ x, y, from, to string }

// draw puts the designs' curves on one chart or, when asked or when they have
// no x axis in common, in panels.
func (c *Comparison) draw(ctx context.Context, settings CompareSettings) error {
	columns := slices.DeleteFunc(slices.Clone(c.Columns), func(column Column) bool { return column.Answer == nil })
	if len(columns) == 0 {
		return nil
	}
	c.offerAxes(columns)
	requests := c.planCurves(columns, settings)
	curves, errs := make([]figure.Figure, len(columns)), make([]error, len(columns))
	err := parallel.Each(ctx, len(columns), func(ctx context.Context, i int) error {
		curves[i], errs[i] = columns[i].drawn(ctx, requests[i])
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	var panels []figure.Figure
	var drawn []Column
	var leftOut []string
	for i, column := range columns {
		if errs[i] != nil {
			leftOut = append(leftOut, column.Name)
		} else {
			panels, drawn = append(panels, column.claim(curves[i])), append(drawn, column)
		}
	}
	if len(leftOut) > 3 {
		leftOut = append(leftOut[:3], fmt.Sprintf("%d more", len(leftOut)-3))
	}
	if leftOut != nil {
		c.Notes = append(c.Notes, "No curve on these axes for "+words.Join(leftOut, "and")+".")
	}
	c.join(panels, settings.Panels)
	c.Figure.Caption = comparisonCaption(drawn, panels)
	return nil
}

// comparisonCaption gives the fixed parameters that the designs share, and then
// those of each that differ.
func comparisonCaption(columns []Column, panels []figure.Figure) string {
	if len(columns) == 0 {
		return ""
	}
	first := columns[0].Answer.outcome.At
	mixed := slices.ContainsFunc(columns, func(c Column) bool { return c.Answer.job.Problem != first.Problem })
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
	for _, said := range accuracyCaptions[Approximate:] {
		if slices.ContainsFunc(panels, func(f figure.Figure) bool { return strings.Contains(f.Caption, said) }) {
			sentences = append(sentences, strings.TrimSpace(said))
		}
	}
	return strings.Join(sentences, " ")
}

func (c *Comparison) offerAxes(columns []Column) {
	add := func(to *[]Option, o Option) {
		if !offers(*to, o.Key) {
			*to = append(*to, o)
		}
	}
	for _, column := range columns {
		j := column.Answer.solved()
		for _, o := range paramOptions(j, canSweep) {
			add(&c.X, o)
		}
		for _, t := range j.Problem.Together {
			add(&c.Y, Option{Key: joinKeys(t.Keys), Label: t.Label})
		}
		for _, r := range column.Answer.Results {
			add(&c.Y, Option{Key: r.Key, Label: r.Label})
		}
	}
}

// planCurves picks each design's axes. Designs on one x axis get one range,
// which holds all of theirs.
func (c *Comparison) planCurves(columns []Column, settings CompareSettings) []curveRequest {
	own := make([]Chart, len(columns))
	var candidates []string
	if offers(c.X, settings.X) {
		candidates = append(candidates, settings.X)
	}
	for i, column := range columns {
		own[i] = withDefaultAxes(column.Answer.solved(), Chart{}, column.Answer)
	}
	first := columns[0].Answer.job.Problem
	for _, key := range append([]string{own[0].X}, model.Names(first.Traffic)...) {
		if !slices.ContainsFunc(columns, func(column Column) bool { return !column.sweeps(key) }) {
			candidates = append(candidates, key)
		}
	}
	y := own[0].Y
	if offers(c.Y, settings.Y) {
		y = settings.Y
	} else if slices.ContainsFunc(own, func(other Chart) bool { return other.Y != y }) {
		y = first.Results[0].Key.String()
	}

	requests, spans := make([]curveRequest, len(columns)), map[string]model.Interval{}
	for i, column := range columns {
		requests[i] = curveRequest{x: own[i].X, y: y}
		if len(candidates) > 0 && column.sweeps(candidates[0]) {
			requests[i].x = candidates[0]
		}
		v := column.Answer.outcome.At
		q := v.Problem.FindParam(requests[i].x)
		from, to := defaultSpan(v, q, q.Log)
		if s, ok := spans[requests[i].x]; ok {
			from, to = min(from, s.From), max(to, s.To)
		}
		spans[requests[i].x] = model.Interval{From: from, To: to}
	}
	for i, column := range columns {
		q, s := column.Answer.job.Problem.FindParam(requests[i].x), spans[requests[i].x]
		requests[i].from, requests[i].to = quantity.Text(max(s.From, q.Min), q.Unit, -1), quantity.Text(min(s.To, q.Max), q.Unit, -1)
	}
	return requests
}

func (c Column) sweeps(key string) bool {
	v := c.Answer.outcome.At
	return canSweep(v, v.Problem.FindParam(key))
}

// drawn returns the design's curve, from memory if it was the last one asked for.
func (s *sizing) drawn(ctx context.Context, r curveRequest) (figure.Figure, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.chart != r {
		f, err := drawChart(ctx, s.answer.solved(), Chart{X: r.x, Y: r.y, From: r.from, To: r.to}, s.answer, nil)
		if ctx.Err() != nil {
			return f, ctx.Err()
		}
		s.chart, s.curve, s.curveErr = r, f, err
	}
	return s.curve, s.curveErr
}

// claim gives a design's figure its name and colour.
func (c Column) claim(f figure.Figure) figure.Figure {
	f.Title, f.Bands = c.Name, nil
	f.Series = slices.Clone(f.Series)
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
		f.Y.Floor = min(f.Y.Floor, p.Y.Floor)
	}
	if apart {
		if f.Panels = panels[:min(len(panels), maxPanels)]; len(panels) > maxPanels {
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
