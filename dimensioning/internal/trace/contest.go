package trace

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/replay"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Fit is a design fitted to a trace, with the design that replays the trace through the same hardware.
type Fit struct {
	Model            string
	Fitted, Replayed model.Example // Fitted has no Inputs if no model could be checked

	Refuted bool // the trace needs clearly more lines than the fitted design has
}

// contest is a Contest of one problem, whose Replayed inputs name the trace.
type contest struct {
	Contest
	problem *model.Problem
}

// candidate is a Candidate that is being tried.
type candidate struct {
	Candidate
	job   model.Job // answers for it
	lines int       // that meet the target of the comparison, or -1 if none do
}

func newCandidate(c Candidate, by model.Answerer) candidate {
	return candidate{Candidate: c, job: model.Job{Answerer: by, Brief: true}}
}

const (
	// A fitted design is offered for a loss that no trace can show.
	designTarget = 1e-9

	// The comparison is made at this loss, or where a short trace loses enough packets to tell.
	commonTarget, leastLost, highestTarget = 1e-3, 10, 0.1

	// A trace of the very model may lose some times the target by chance, since losses come in clusters.
	chanceFactor = 3

	curvePoints = 40
)

// verdict is how a contest came out.
type verdict struct {
	Fit
	notes  []string // a refutation comes first
	figure figure.Figure
}

// run holds the contest on a trace of so many packets. The designs take the name.
func (c contest) run(ctx context.Context, name string, packets float64) (verdict, error) {
	target := min(max(commonTarget, words.RoundUp(leastLost/packets, 1)), highestTarget)
	v := verdict{Fit: Fit{Model: c.problem.Key, Replayed: c.example(name+" replayed", c.Replayed, target)}}
	trace, err := c.size(ctx, newCandidate(Candidate{"trace", c.Replayed}, replay.Answerer{}), target)
	if err != nil {
		return v, err
	}
	var models []candidate
	var unchecked []string
	for _, fitted := range c.Models {
		m, err := c.size(ctx, newCandidate(fitted, solving.Formula{}), target)
		switch {
		case err == nil:
			models = append(models, m)
		case model.IsNoFormula(err):
			unchecked = append(unchecked, fmt.Sprintf("The %s is left out, since %s.", m.Name, model.Refusal(err).Message))
		case model.Refusal(err) != nil:
			unchecked = append(unchecked, fmt.Sprintf("The %s is left out: its %v.", m.Name, model.Refusal(err)))
		default:
			return v, err
		}
	}
	if models != nil {
		best := models[len(models)-1]
		v.Fitted = c.example(name, best.Inputs, designTarget)
		refutation, err := c.refutation(ctx, trace, best, target, packets)
		if err != nil {
			return v, err
		}
		v.Refuted = refutation != ""
		if v.Refuted {
			v.notes = []string{refutation}
		}
	}
	v.notes = slices.Concat(v.notes, []string{c.inLines(trace, models, target)}, unchecked)
	v.figure, err = c.draw(ctx, append([]candidate{trace}, models...), target, packets)
	return v, err
}

func (c contest) example(name string, in Inputs, target float64) model.Example {
	return model.Example{
		Name: name, Inputs: in, SolveFor: []model.Key{c.Lines},
		Targets: map[model.Key]string{c.Loss: quantity.Text(target, quantity.Number, -1)},
	}
}

// size returns the candidate with the lines that it needs for a target.
func (c contest) size(ctx context.Context, m candidate, target float64) (candidate, error) {
	v, err := inputs.Load(ctx, c.problem, m.Inputs.byName(), []string{c.Lines.String()}, model.Modelling)
	if err != nil {
		return m, err
	}
	m.job.Problem, m.job.Values, m.lines = v.Problem, v, -1
	j := m.job
	j.Targets = []model.Target{{Key: c.Loss, Value: target}}
	j, err = j.Solving(c.Lines)
	if err != nil {
		return m, err
	}
	o, err := j.Solve(ctx, model.Wanted{c.Loss})
	if err == nil && j.Meets(o.Evaluation) {
		m.lines = o.At.Count(c.Lines)
	}
	return m, err
}

func (c contest) loss(ctx context.Context, m candidate, lines float64) (float64, error) {
	e, err := m.job.Evaluate(ctx, m.job.Values.With(c.Lines, lines), model.Wanted{c.Loss})
	return e.Results[c.Loss], err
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
		loss, err := c.loss(ctx, trace, float64(claim.lines))
		if err != nil {
			return "", err
		}
		if loss > claim.tolerated {
			return fmt.Sprintf("The trace refutes the %s: with the %s that the fit gives for a loss of %s, the trace loses %s. "+
				"Size the buffer by replaying the trace.",
				m.Name, linesText(claim.lines), words.Number(claim.loss), words.Number(loss)), nil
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
	text := fmt.Sprintf("For a loss of %s in %s, the trace needs %s", words.Number(target), c.Hardware, linesText(trace.lines))
	for _, m := range models {
		text += "; the " + m.Name + " gives "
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

// longTrace is the packets from which a curve gets fewer points, since each replays them all.
const longTrace = 2e6

// draw shows the loss against the lines for each candidate, down to what the trace can show.
func (c contest) draw(ctx context.Context, all []candidate, target, packets float64) (figure.Figure, error) {
	q := c.problem.Param(c.Lines)
	most := float64(slices.MaxFunc(all, func(a, b candidate) int { return cmp.Compare(a.lines, b.lines) }).lines)
	f := figure.Figure{
		Title: "Loss against depth, " + c.problem.InSentence(c.problem.Title), X: q.Axis(false), Y: c.problem.Result(c.Loss).Axis(),
		Caption: words.Capitalised(all[0].job.Values.Caption(c.Lines)) + ".",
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
		ys, err := c.curve(ctx, m, xs)
		if err != nil && model.Refusal(err) == nil {
			return f, err
		}
		f.Series = append(f.Series, figure.Series{Name: words.Capitalised(m.Name), X: xs, Y: ys, Colour: look, Dash: look})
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
