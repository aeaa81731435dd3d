package trace

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Fit is a design fitted to a trace, with the design that replays the trace through the same hardware.
type Fit struct {
	Model            string
	Fitted, Replayed model.Example // Fitted has no Inputs if no model covers the trace
	Verdict          Verdict

	Refuted bool // there is no fit, since every model that could be checked loses less than the trace
}

// The models are compared at this loss, or where a short trace loses enough packets to tell.
const commonTarget, highestTarget = 1e-3, 0.1

// outcome is how a contest came out.
type outcome struct {
	Fit
	warnings   []note.Note // of the replay
	comparison string
	figure     figure.Figure
}

// sized is a candidate with the lines that meet the target of the comparison, or -1 if none do.
type sized struct {
	candidate
	lines int
}

// run fits the models and sets them beside the trace. The designs take the name.
func (c contest) run(ctx context.Context, name string, statistics Inputs) (outcome, error) {
	target := min(max(commonTarget, words.RoundUp(leastLost/c.packets, 1)), highestTarget)
	f, err := c.fit(ctx, statistics)
	if err != nil {
		return outcome{}, err
	}
	o := outcome{Fit: Fit{
		Model: c.problem.Key, Replayed: c.example(name+" replayed", c.trace.inputs, target), Verdict: f.verdict, Refuted: f.refuted,
	}}
	if f.best != nil {
		o.Fitted = c.example(fmt.Sprintf("%s fitted at load %s", name, rough(c.Load)), f.best.inputs, designTarget)
	}
	var all []sized
	for _, m := range []*candidate{&c.trace, f.plain, f.bursty} {
		if m == nil {
			continue
		}
		lines, err := c.size(ctx, *m, target)
		if err != nil && (m == &c.trace || model.Refusal(err) == nil) {
			return o, err
		}
		all = append(all, sized{*m, lines})
	}
	e, err := c.trace.job.Evaluate(ctx, c.trace.job.Values.With(c.Lines, 0), nil)
	if err != nil {
		return o, err
	}
	o.warnings = slices.DeleteFunc(e.Notes, func(n note.Note) bool { return !n.Warning })
	o.comparison = c.inLines(all[0], all[1:], target)
	o.figure, err = c.draw(ctx, all, target)
	return o, err
}

func (c contest) example(name string, in Inputs, target float64) model.Example {
	return model.Example{
		Name: name, Inputs: in, SolveFor: []model.Key{c.Lines},
		Targets: map[model.Key]string{c.Loss: quantity.Text(target, quantity.Number, -1)},
	}
}

// size returns the lines that a candidate needs for a target, or -1.
func (c contest) size(ctx context.Context, m candidate, target float64) (int, error) {
	j := m.job
	j.Targets = []model.Target{{Key: c.Loss, Value: target}}
	j, err := j.Solving(c.Lines)
	if err != nil {
		return -1, err
	}
	o, err := j.Solve(ctx, model.Wanted{c.Loss})
	if err != nil || !j.Meets(o.Evaluation) {
		return -1, err
	}
	return o.At.Count(c.Lines), nil
}

func (c contest) loss(ctx context.Context, m candidate, lines float64) (float64, error) {
	e, err := m.job.Evaluate(ctx, m.job.Values.With(c.Lines, lines), model.Wanted{c.Loss})
	return e.Results[c.Loss], err
}

func linesText(lines int) string {
	if lines < 0 {
		return "more delay lines than are accepted"
	}
	return words.Counted(lines, "delay line", "delay lines")
}

// inLines says how far the models lie from the trace.
func (c contest) inLines(trace sized, models []sized, target float64) string {
	text := fmt.Sprintf("For a loss of %s in %s, the trace needs %s", words.Number(target), c.Hardware, linesText(trace.lines))
	for _, m := range models {
		text += "; the " + m.name + " gives "
		switch {
		case m.lines < 0:
			text += "no answer"
		case m.lines == trace.lines:
			text += "as many"
		case trace.lines < 0:
			text += fmt.Sprint(m.lines)
		case m.lines < trace.lines:
			text += fmt.Sprintf("%d, which is %d too few", m.lines, trace.lines-m.lines)
		default:
			text += fmt.Sprintf("%d, which is %d more", m.lines, m.lines-trace.lines)
		}
	}
	return text + "."
}

// draw shows the loss against the lines for each candidate, down to what the trace can show.
func (c contest) draw(ctx context.Context, all []sized, target float64) (figure.Figure, error) {
	q := c.problem.Param(c.Lines)
	most := float64(slices.MaxFunc(all, func(a, b sized) int { return cmp.Compare(a.lines, b.lines) }).lines)
	f := figure.Figure{
		Title: "Loss against depth, " + c.problem.InSentence(c.problem.Title), X: q.Axis(false), Y: c.problem.Result(c.Loss).Axis(),
		Caption: words.Capitalised(all[0].job.Values.Caption(c.Lines)) + ".",
		Rules:   []figure.Rule{{Value: target, Label: "Loss " + words.Number(target), Colour: figure.Neutral}},
	}
	f.Y.Floor = min(1/c.packets, target/10)
	for look, m := range all {
		// A steep curve gets its points where it is in view.
		to := min(max(math.Ceil(1.5*most), 8), q.Max)
		if m.lines >= 0 && look > 0 {
			to = min(to, float64(4*m.lines+8))
		}
		xs := q.Spread(0, to, c.points(), false)
		ys, err := c.curve(ctx, m.candidate, xs)
		if err != nil && model.Refusal(err) == nil {
			return f, err
		}
		f.Series = append(f.Series, figure.Series{Name: words.Capitalised(m.name), X: xs, Y: ys, Colour: look, Dash: look})
	}
	return f, nil
}

// curve returns the loss at each number of lines, or NaN from where the model refuses.
func (c contest) curve(ctx context.Context, m candidate, lines []float64) ([]float64, error) {
	losses := slices.Repeat([]float64{math.NaN()}, len(lines))
	done, err := solving.Curve(ctx, m.job, c.Lines, lines, model.Wanted{c.Loss}, func(i int, e model.Evaluation) { losses[i] = e.Results[c.Loss] })
	if done || err != nil {
		return losses, err
	}
	err = parallel.Each(ctx, len(lines), func(ctx context.Context, i int) error {
		loss, err := c.loss(ctx, m, lines[i])
		if err == nil {
			losses[i] = loss
		}
		return err
	})
	return losses, err
}
