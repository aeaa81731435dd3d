package trace

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Fit is a design fitted to a trace, with the design that replays the trace through the same hardware.
type Fit struct {
	Model            string
	Fitted, Replayed model.Example // Fitted has no Inputs if no model could be checked

	Refuted bool // the trace needs clearly more lines than the fitted design has
}

// contest sets models that were fitted to a trace against the trace itself, each sizing the same hardware.
type contest struct {
	problem  *model.Problem
	hardware string            // for a sentence
	replayed map[string]string // the inputs of the design that replays the trace
	models   []candidate       // from the simplest to the best
}

// candidate is one description of the traffic.
type candidate struct {
	name   string
	inputs map[string]string

	values model.Values
	lines  int // that meet the target of the comparison, or -1 if none do
}

var linesKey, lossKey = model.NewKey("lines"), model.NewKey("loss")

const (
	// A fitted design is offered for a loss that no trace can show.
	designTarget = 1e-9

	// The comparison is made at this loss, or where a short trace loses enough packets to tell.
	commonTarget, leastLost, highestTarget = 1e-3, 10, 0.1

	// A trace of the very model may lose some times the target by chance, since losses come in clusters.
	chanceFactor = 3

	curvePoints = 40
)

func with(inputs, more map[string]string) map[string]string {
	inputs = maps.Clone(inputs)
	maps.Copy(inputs, more)
	return inputs
}

// verdict is how a contest came out.
type verdict struct {
	Fit
	notes  []string // a refutation comes first
	figure figure.Figure
}

// run holds the contest on a trace of so many packets. The designs take the name.
func (c contest) run(ctx context.Context, name string, packets float64) (verdict, error) {
	target := min(max(commonTarget, words.RoundUp(leastLost/packets, 1)), highestTarget)
	v := verdict{Fit: Fit{Model: c.problem.Key, Replayed: example(name+" replayed", c.replayed, target)}}
	trace, err := c.size(ctx, candidate{name: "trace", inputs: c.replayed}, target)
	if err != nil {
		return v, err
	}
	var models []candidate
	var unchecked []string
	for _, m := range c.models {
		switch m, err = c.size(ctx, m, target); {
		case err == nil:
			models = append(models, m)
		case model.IsNoFormula(err):
			unchecked = append(unchecked, fmt.Sprintf("The %s is left out, since %s.", m.name, model.Refusal(err).Message))
		case model.Refusal(err) != nil:
			unchecked = append(unchecked, fmt.Sprintf("The %s is left out: its %v.", m.name, model.Refusal(err)))
		default:
			return v, err
		}
	}
	if models != nil {
		best := models[len(models)-1]
		v.Fitted = example(name, best.inputs, designTarget)
		refutation, err := c.refutation(ctx, trace, best, target, packets)
		if err != nil {
			return v, err
		}
		if v.Refuted = refutation != ""; v.Refuted {
			v.notes = []string{refutation}
		}
	}
	v.notes = slices.Concat(v.notes, []string{c.inLines(trace, models, target)}, unchecked)
	v.figure, err = c.draw(ctx, append([]candidate{trace}, models...), target, packets)
	return v, err
}

func example(name string, inputs map[string]string, target float64) model.Example {
	e := model.Example{
		Name: name, Inputs: map[model.Key]string{},
		SolveFor: []model.Key{linesKey}, Targets: map[model.Key]string{lossKey: quantity.Text(target, quantity.Number, -1)},
	}
	for key, text := range inputs {
		e.Inputs[model.NewKey(key)] = text
	}
	return e
}

// size returns the candidate with the lines that it needs for a target.
func (c contest) size(ctx context.Context, m candidate, target float64) (_ candidate, err error) {
	if m.values, err = c.problem.Read(m.inputs, []string{linesKey.String()}, model.Modelling); err != nil {
		return m, err
	}
	j, err := model.Job{Problem: m.values.Problem, Values: m.values, Targets: []model.Target{{Key: lossKey, Value: target}}, Brief: true}.Solving(linesKey)
	if err != nil {
		return m, err
	}
	o, err := j.Solve(ctx, model.Wanted{lossKey})
	if m.lines = -1; err == nil && j.Meets(o.Evaluation) {
		m.lines = o.At.Count(linesKey)
	}
	return m, err
}

func (m candidate) loss(ctx context.Context, lines float64) (float64, error) {
	e, err := model.Job{Problem: m.values.Problem}.Evaluate(ctx, m.values.With(linesKey, lines), model.Wanted{lossKey})
	return e.Results[lossKey], err
}

// refutation says how the trace fares in the buffer that a model sizes, if clearly worse than the model promises.
func (c contest) refutation(ctx context.Context, trace, m candidate, target, packets float64) (string, error) {
	offered, err := c.size(ctx, m, designTarget)
	if err != nil && model.Refusal(err) == nil {
		return "", err
	}
	for _, claim := range []struct {
		lines           int
		loss, tolerated float64
	}{{offered.lines, designTarget, 0}, {m.lines, target, max(chanceFactor*target, leastLost/packets)}} {
		if claim.lines < 0 {
			continue
		}
		loss, err := trace.loss(ctx, float64(claim.lines))
		if err != nil {
			return "", err
		}
		if loss > claim.tolerated {
			return fmt.Sprintf("The trace refutes the %s: with the %s that the fit gives for a loss of %s, the trace loses %s. Size the buffer by replaying the trace.",
				m.name, linesText(claim.lines), words.Number(claim.loss), words.Number(loss)), nil
		}
	}
	return "", nil
}

func linesText(lines int) string {
	if lines < 0 {
		return "more delay lines than are accepted"
	}
	return words.Counted(lines, "delay line", "delay lines")
}

// inLines says how far the models lie from the trace.
func (c contest) inLines(trace candidate, models []candidate, target float64) string {
	text := fmt.Sprintf("For a loss of %s in %s, the trace needs %s", words.Number(target), c.hardware, linesText(trace.lines))
	for _, m := range models {
		switch text += "; the " + m.name + " gives "; {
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

// longTrace is the packets from which a curve gets fewer points, since each replays them all.
const longTrace = 2e6

// draw shows the loss against the lines for each candidate, down to what the trace can show.
func (c contest) draw(ctx context.Context, all []candidate, target, packets float64) (figure.Figure, error) {
	q := c.problem.Param(linesKey)
	most := float64(slices.MaxFunc(all, func(a, b candidate) int { return cmp.Compare(a.lines, b.lines) }).lines)
	f := figure.Figure{
		Title: "Loss against depth, " + c.problem.InSentence(c.problem.Title), X: q.Axis(false), Y: c.problem.Result(lossKey).Axis(),
		Caption: words.Capitalised(all[0].values.Caption(linesKey)) + ".",
		Rules:   []figure.Rule{{Value: target, Label: "Loss " + words.Number(target), Colour: figure.Neutral}},
	}
	f.Y.Floor = min(1/packets, target/10)
	points := curvePoints
	if packets > longTrace {
		points /= 3
	}
	for look, m := range all {
		// A steep curve gets its points where it is in view.
		to := min(max(math.Ceil(1.5*most), 8), q.Max)
		if m.lines >= 0 && look > 0 {
			to = min(to, float64(4*m.lines+8))
		}
		xs := q.Spread(0, to, points, false)
		ys, err := m.curve(ctx, xs)
		if err != nil && model.Refusal(err) == nil {
			return f, err
		}
		f.Series = append(f.Series, figure.Series{Name: words.Capitalised(m.name), X: xs, Y: ys, Colour: look, Dash: look})
	}
	return f, nil
}

// curve returns the loss at each number of lines, or NaN from where the model refuses.
func (m candidate) curve(ctx context.Context, lines []float64) ([]float64, error) {
	losses := slices.Repeat([]float64{math.NaN()}, len(lines))
	if atOnce := m.values.Problem.Curve; atOnce != nil {
		done, err := atOnce(ctx, m.values.With(linesKey, 0), linesKey, lines, model.Wanted{lossKey}, func(i int, e model.Evaluation) { losses[i] = e.Results[lossKey] })
		if done || err != nil {
			return losses, err
		}
	}
	err := parallel.Each(ctx, len(lines), func(ctx context.Context, i int) error {
		loss, err := m.loss(ctx, lines[i])
		if err == nil {
			losses[i] = loss
		}
		return err
	})
	return losses, err
}
