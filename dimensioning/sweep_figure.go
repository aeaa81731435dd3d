package dimensioning

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
)

// figure draws what the sweep has so far.
func (s *sweep) figure() figure.Figure {
	varied := append(s.chart.familyKeys(), s.x.Key)
	f := figure.Figure{X: s.x.Axis(s.chart.XScale.log(s.x.Log)), Y: s.yAxis()}
	f.X.Min, f.X.Max, f.Series = s.from, s.to, slices.Clone(s.formula)
	for _, c := range s.curves {
		f.Series = append(f.Series, s.series(c)...)
	}
	if s.job.Unknown != nil {
		f.Caption = caption(s.job, append(varied, s.job.Unknown.Keys...)...) + " " + solvedCaption(s.job)
	} else {
		f.Caption = caption(s.job, varied...)
		s.addTargets(&f)
	}
	f.Caption += s.accuracyCaption()
	s.addDesign(&f)
	return f
}

func solvedCaption(j model.Job) string {
	text := "Each point is solved for " + labelsOf(j.Problem, j.Unknown.Keys)
	var goals []string
	for _, t := range j.Targets {
		j.Targets = []model.Target{t}
		goals = append(goals, j.Goal())
	}
	if goals != nil {
		text += " to meet " + words.Join(goals, "and")
	}
	return text + "."
}

// accuracyCaptions end the caption of a chart that is not exact.
var accuracyCaptions = [...]string{
	model.Approximate: " Includes approximate results.",
	model.Simulated:   " Includes simulated results; bars are 95% intervals.",
	model.Replayed:    " Replayed from the trace.",
}

func (s *sweep) accuracyCaption() string {
	var found [len(accuracyCaptions)]string
	for _, c := range s.curves {
		for _, e := range c.points {
			found[e.Accuracy] = accuracyCaptions[e.Accuracy]
		}
	}
	return strings.Join(found[:], "")
}

func (s *sweep) yAxis() figure.Axis {
	p := s.job.Problem
	r, first := p.FindResult(s.ys[0].String()), p.Reading(s.ys[0], 0)
	axis := figure.Axis{Key: joinKeys(s.ys), Label: first.Label, Unit: first.Unit, Log: s.chart.YScale.log(r != nil && r.Log)}
	if len(s.ys) > 1 {
		axis.Label = togetherLabel(p, s.ys)
	}
	if r != nil && r.Probability {
		// Far below the target and the design, the curves would only squash what matters.
		axis.Floor = 1e-16
		for _, y := range s.ys {
			if t, ok := s.job.Target(y); ok {
				axis.Floor = min(axis.Floor, t*1e-4)
			}
			if s.answer != nil && s.answer.outcome.Evaluation.Results[y] > 0 {
				axis.Floor = min(axis.Floor, s.answer.outcome.Evaluation.Results[y]*1e-2)
			}
		}
	}
	return axis
}

func togetherLabel(p *model.Problem, keys []model.Key) string {
	for _, t := range p.Together {
		if slices.Equal(t.Keys, keys) {
			return t.Label
		}
	}
	return words.Capitalised(labelsOf(p, keys))
}

// maxOutputCurves is the most outputs that each get a curve; past it, the worst stands for all.
const maxOutputCurves = 8

// series draws one variant: a line for each result or, where a lone curve has
// them, for each output.
func (s *sweep) series(c sweptCurve) []figure.Series {
	line := func(name string, colour, dash int, numbers func(model.Evaluation) map[model.Key]float64, key model.Key) figure.Series {
		ys := make([]float64, len(c.xs))
		for i, e := range c.points {
			y, ok := numbers(e)[key]
			ys[i] = y
			if !ok || math.IsInf(y, 0) {
				ys[i] = math.NaN()
			}
		}
		return figure.Series{Name: name, X: c.xs, Y: ys, Colour: colour, Dash: dash, Inputs: c.inputs}
	}
	var all []figure.Series
	if n := c.outputsWith(s.ys[0]); n > 1 && n <= maxOutputCurves && !s.simulated && len(s.curves) == 1 && len(s.ys) == 1 {
		for k := range n {
			all = append(all, line("Output "+outputName(c.values, k), k, k, func(e model.Evaluation) map[model.Key]float64 {
				if k < len(e.Outputs) {
					return e.Outputs[k]
				}
				return nil
			}, s.ys[0]))
		}
		return all
	}
	for k, key := range s.ys {
		name, colour, dash := c.name, c.colour, c.dash
		label := s.job.Problem.Reading(key, 0).Label
		switch {
		case len(s.ys) > 1 && name == "":
			name, colour, dash = label, k, k
		case len(s.ys) > 1:
			name, dash = name+": "+words.InSentence(label), k
		case name == "" && s.answer != nil:
			colour = s.answer.Design.Colour
		}
		series := line(name, colour, dash, func(e model.Evaluation) map[model.Key]float64 { return e.Results }, key)
		if s.simulated && s.job.Problem.FindResult(key.String()) != nil {
			series = figure.Series{Name: cmp.Or(name, "Simulation"), Style: figure.Points, Colour: colour, Dash: dash, Inputs: c.inputs}
			for i, e := range c.points {
				addSimulated(&series, c.xs[i], e, key)
			}
		}
		all = append(all, series)
	}
	return all
}

func (c sweptCurve) outputsWith(key model.Key) int {
	n := 0
	for _, e := range c.points {
		if len(e.Outputs) > 0 {
			if _, ok := e.Outputs[0][key]; ok {
				n = max(n, len(e.Outputs))
			}
		}
	}
	return n
}

func (s *sweep) addTargets(f *figure.Figure) {
	for k, key := range s.ys {
		if t, ok := s.job.Target(key); ok {
			rule := figure.Rule{Value: t, Label: "target " + s.job.Problem.Reading(key, t).String(), Colour: figure.Neutral}
			if len(s.ys) > 1 && len(s.chart.Curves) == 0 {
				rule.Colour = k
			}
			f.Rules = append(f.Rules, rule)
		}
	}
}

// addDesign marks the answer, and shades the range that meets the target.
func (s *sweep) addDesign(f *figure.Figure) {
	if s.answer == nil || !s.answer.outcome.At.Has(s.x.Key) {
		return
	}
	o := s.answer.outcome
	if s.job.Unknown != nil && (s.job.Unknown != s.answer.job.Unknown || o.Status != Met) {
		return // the curve is of other designs than this one
	}
	if o.Feasible != nil && o.Feasible.Key == s.x.Key {
		f.Bands = append(f.Bands, figure.Band{From: o.Feasible.From, To: o.Feasible.To, Label: "Meets " + targetWord(s.job)})
	}
	label := s.answer.markLabel(s.x.Key)
	x, colour := o.At.Number(s.x.Key), s.answer.Design.Colour
	if len(f.Series)-len(s.formula) > 1 {
		colour = figure.Neutral // the design's colour would tie it to one of the curves
	}
	for _, key := range s.ys {
		y, ok := o.Evaluation.Results[key]
		if !ok && o.At.Has(key) {
			y, ok = o.At.Number(key), true
		}
		if ok && x >= s.from && x <= s.to {
			f.Marks = append(f.Marks, figure.Mark{X: x, Y: y, Shape: figure.Dot, Label: label, Colour: colour})
		}
	}
}

func targetWord(j model.Job) string {
	if len(j.Targets) == 1 {
		return "the target"
	}
	return j.Goal()
}

func (s *sweep) addLandmarks(ctx context.Context, f *figure.Figure) error {
	landmarker, ok := s.job.Problem.Evaluator.(model.Landmarker)
	if !ok || s.job.Unknown != nil || s.simulated {
		return nil
	}
	for _, c := range s.curves {
		at := slices.IndexFunc(c.points, func(e model.Evaluation) bool { return e.Results != nil })
		if at < 0 {
			continue
		}
		colour := s.series(c)[0].Colour
		for _, l := range landmarker.Landmarks(c.values.With(s.x.Key, c.xs[at]), s.x.Key) {
			if l.X < s.from || l.X > s.to {
				continue
			}
			e, err := s.point(ctx, s.job, c.values.With(s.x.Key, l.X))
			if err != nil && model.Refusal(err) == nil {
				return err
			}
			if y, ok := e.Results[s.ys[0]]; ok {
				f.Marks = append(f.Marks, figure.Mark{X: l.X, Y: y, Shape: figure.Diamond, Label: l.Label, Colour: colour})
			}
		}
	}
	return nil
}

// labelsOf writes some parameters or results as "delay lines and granularity".
func labelsOf(p *model.Problem, keys []model.Key) string {
	var labels []string
	for _, key := range keys {
		labels = append(labels, words.InSentence(p.Reading(key, 0).Label))
	}
	return words.Join(labels, "and")
}
