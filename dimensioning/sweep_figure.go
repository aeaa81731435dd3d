package dimensioning

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
)

// figure draws what the sweep has so far.
func (s *sweep) figure() figure.Figure {
	varied := append(s.chart.familyKeys(), s.x.Key)
	f := figure.Figure{X: s.x.axis(s.chart.XScale.log(s.x.log)), Y: s.yAxis()}
	f.X.Min, f.X.Max = s.from, s.to
	for _, c := range s.curves {
		f.Series = append(f.Series, s.series(c)...)
	}
	if s.job.unknown != nil {
		f.Caption = s.job.caption(append(varied, s.job.unknown.Keys...)...) + " " + s.job.solvedCaption()
	} else {
		f.Caption = s.job.caption(varied...)
		s.addTargets(&f)
	}
	if s.approximate() {
		f.Caption += approximateCaption
	}
	s.addDesign(&f)
	return f
}

func (j job) solvedCaption() string {
	var names []string
	for _, key := range j.unknown.Keys {
		names = append(names, inSentence(j.problem.Param(key).Label))
	}
	text := "Each point is solved for " + joinWords(names, "and")
	var goals []string
	for _, t := range j.targets {
		j.targets = []target{t}
		goals = append(goals, j.goal())
	}
	if goals != nil {
		text += " to meet " + joinWords(goals, "and")
	}
	return text + "."
}

const approximateCaption = " Includes approximate results."

func (s *sweep) approximate() bool {
	return slices.ContainsFunc(s.curves, func(c sweptCurve) bool {
		return slices.ContainsFunc(c.points, func(e evaluation) bool { return e.accuracy == Approximate })
	})
}

func (s *sweep) yAxis() figure.Axis {
	p := s.job.problem
	var axis figure.Axis
	if r := p.result(s.ys[0]); r != nil {
		axis = r.axis()
	} else {
		axis = p.Param(s.ys[0]).axis(false)
	}
	if len(s.ys) > 1 {
		axis.Key = strings.Join(s.ys, ",")
		axis.Label = p.togetherLabel(s.ys)
	}
	axis.Log = s.chart.YScale.log(axis.Log)
	if r := p.result(s.ys[0]); r != nil && r.probability {
		// Far below the target and the design, the curves would only squash what matters.
		axis.Floor = 1e-16
		for _, y := range s.ys {
			if t, ok := s.job.target(y); ok {
				axis.Floor = min(axis.Floor, t*1e-4)
			}
			if s.answer != nil && s.answer.outcome.evaluation.results[y] > 0 {
				axis.Floor = min(axis.Floor, s.answer.outcome.evaluation.results[y]*1e-2)
			}
		}
	}
	return axis
}

func (p *Problem) togetherLabel(keys []string) string {
	var labels []string
	for _, key := range keys {
		labels = append(labels, inSentence(p.reading(key, 0).Label))
	}
	for _, t := range p.together {
		if slices.Equal(t.keys, keys) {
			return t.label
		}
	}
	return capitalised(joinWords(labels, "and"))
}

// maxOutputCurves is the most outputs that each get a curve; past it, the worst stands for all.
const maxOutputCurves = 8

// series draws one variant: a line for each result or, where a lone curve has
// them, for each output.
func (s *sweep) series(c sweptCurve) []figure.Series {
	line := func(name string, colour, dash int, numbers func(evaluation) map[string]float64, key string) figure.Series {
		ys := make([]float64, len(c.xs))
		for i, e := range c.points {
			y, ok := numbers(e)[key]
			if ys[i] = y; !ok || math.IsInf(y, 0) {
				ys[i] = math.NaN()
			}
		}
		return figure.Series{Name: name, X: c.xs, Y: ys, Colour: colour, Dash: dash, Inputs: c.inputs}
	}
	var all []figure.Series
	if n := c.outputsWith(s.ys[0]); n > 1 && n <= maxOutputCurves && len(s.curves) == 1 && len(s.ys) == 1 {
		for k := range n {
			all = append(all, line(fmt.Sprintf("Output %d", k+1), k, k, func(e evaluation) map[string]float64 {
				if k < len(e.outputs) {
					return e.outputs[k]
				}
				return nil
			}, s.ys[0]))
		}
		return all
	}
	for k, key := range s.ys {
		name, colour, dash := c.name, c.colour, c.dash
		label := s.job.problem.reading(key, 0).Label
		switch {
		case len(s.ys) > 1 && name == "":
			name, colour, dash = label, k, k
		case len(s.ys) > 1:
			name, dash = name+": "+inSentence(label), k
		case name == "" && s.answer != nil:
			colour = s.answer.Design.Colour
		}
		all = append(all, line(name, colour, dash, func(e evaluation) map[string]float64 { return e.results }, key))
	}
	return all
}

func (c sweptCurve) outputsWith(key string) int {
	n := 0
	for _, e := range c.points {
		if len(e.outputs) > 0 {
			if _, ok := e.outputs[0][key]; ok {
				n = max(n, len(e.outputs))
			}
		}
	}
	return n
}

func (s *sweep) addTargets(f *figure.Figure) {
	for k, key := range s.ys {
		if t, ok := s.job.target(key); ok {
			rule := figure.Rule{Value: t, Label: "target " + s.job.problem.reading(key, t).String(), Colour: figure.Neutral}
			if len(s.ys) > 1 && len(s.chart.Curves) == 0 {
				rule.Colour = k
			}
			f.Rules = append(f.Rules, rule)
		}
	}
}

// addDesign marks the answer, and shades the range that meets the target.
func (s *sweep) addDesign(f *figure.Figure) {
	if s.answer == nil || !s.answer.outcome.at.has(s.x.Key) {
		return
	}
	o := s.answer.outcome
	if s.job.unknown != nil && (s.job.unknown != s.answer.job.unknown || o.status != Met) {
		return // the curve is of other designs than this one
	}
	if o.feasible != nil && o.feasible.key == s.x.Key {
		f.Bands = append(f.Bands, figure.Band{From: o.feasible.from, To: o.feasible.to, Label: "Meets " + s.job.targetWord()})
	}
	label := "This design"
	if o.status == Unreachable || o.status == BeyondLimit {
		label = "Best found"
	}
	x, colour := o.at.number(s.x.Key), s.answer.Design.Colour
	if len(f.Series) > 1 {
		colour = figure.Neutral // the design's colour would tie it to one of the curves
	}
	for _, key := range s.ys {
		y, ok := o.evaluation.results[key]
		if !ok && o.at.has(key) {
			y, ok = o.at.number(key), true
		}
		if ok && x >= s.from && x <= s.to {
			f.Marks = append(f.Marks, figure.Mark{X: x, Y: y, Shape: figure.Dot, Label: label, Colour: colour})
		}
	}
}

func (j job) targetWord() string {
	if len(j.targets) == 1 {
		return "the target"
	}
	return j.goal()
}

func (s *sweep) addLandmarks(ctx context.Context, f *figure.Figure) error {
	if s.job.problem.landmarks == nil || s.job.unknown != nil {
		return nil
	}
	for _, c := range s.curves {
		at := slices.IndexFunc(c.points, func(e evaluation) bool { return e.results != nil })
		if at < 0 {
			continue
		}
		colour := s.series(c)[0].Colour
		for _, l := range s.job.problem.landmarks(c.values.with(s.x.Key, c.xs[at]), s.x.Key) {
			if l.x < s.from || l.x > s.to {
				continue
			}
			e, err := s.point(ctx, c.values.with(s.x.Key, l.x))
			if err != nil && refusal(err) == nil {
				return err
			}
			if y, ok := e.results[s.ys[0]]; ok {
				f.Marks = append(f.Marks, figure.Mark{X: l.x, Y: y, Shape: figure.Diamond, Label: l.label, Colour: colour})
			}
		}
	}
	return nil
}
