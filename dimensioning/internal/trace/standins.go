package trace

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/replay"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
)

// StandIns are the models of a replayed design's traffic.
type StandIns struct {
	Lines  model.Key
	Buffer Inputs // that the fit was made for

	// Plain and Fitted take the place of the trace, and of the inputs that the replay leaves aside.
	Plain     Inputs
	PlainName string
	Fitted    Inputs // nil if no model covers the trace, or if the plain one does

	Verdict Verdict
}

// Verdict says how far a fit holds, or why there is none.
type Verdict struct {
	Note note.Note

	// Key is the input of the fitted design that the note is about.
	Key model.Key
}

// CanFit reports whether a design replays a trace to which models can be fitted.
func CanFit(v model.Values) bool {
	_, ok := v.Problem.Evaluator.(Fitter)
	return ok && v.Trace() != nil
}

// FitTo fits the models of a problem to the trace of one of its designs, which [CanFit].
func FitTo(ctx context.Context, p *model.Problem, replayed Inputs, v model.Values) (StandIns, error) {
	c, err := newContest(ctx, p, replayed, v)
	if err != nil {
		return StandIns{}, err
	}
	f, err := c.fit(ctx, nil)
	s := StandIns{Lines: c.Lines, Buffer: c.Buffer, Plain: c.standIn, PlainName: c.Plain, Verdict: f.verdict}
	if f.bursty != nil {
		s.Fitted = c.standIn.With(f.values)
	}
	return s, err
}

// contest sets the models of a problem against a trace, each sizing the same delay lines.
type contest struct {
	Models
	problem *model.Problem
	packets float64

	trace   candidate
	standIn Inputs // of the design with the plain model in place of its trace
}

// candidate is one description of the traffic.
type candidate struct {
	name   string
	inputs Inputs
	job    model.Job // answers for it, at any number of lines
}

// newContest takes the inputs of a design that replays a trace, and their values.
func newContest(ctx context.Context, p *model.Problem, replayed Inputs, v model.Values) (c contest, err error) {
	c = contest{Models: v.Problem.Evaluator.(Fitter).Models(v), problem: p, packets: packetsIn(v.Trace())}
	c.standIn = withoutTrace(replayed, v).With(c.Traffic)
	c.trace, err = c.load(ctx, "trace", replayed, replay.Answerer{})
	return c, err
}

// withoutTrace returns the inputs that a replay uses, but for its trace and with the values that it leaves to that.
func withoutTrace(replayed Inputs, v model.Values) Inputs {
	const digits = 6
	ofTrace := append(model.KeysOf(model.TraceFileParams()), model.TraceKey, model.TraceDigest)
	in := maps.Clone(replayed)
	maps.DeleteFunc(in, func(key model.Key, _ string) bool { return !v.Applies(key) || slices.Contains(ofTrace, key) })
	for _, q := range v.InUse() {
		if q.Measured && !v.Given(q.Key) {
			in[q.Key] = q.Text(v.Number(q.Key), digits)
		}
	}
	return in
}

// load readies a design for any number of equidistant lines.
func (c contest) load(ctx context.Context, name string, in Inputs, by model.Answerer) (candidate, error) {
	in = in.without(c.problem, c.Lines).With(c.Buffer)
	v, err := inputs.Load(ctx, c.problem, in.byName(), []string{c.Lines.String()}, model.Modelling)
	if err == nil {
		err = by.Check(v)
	}
	return candidate{name, in, model.Job{Problem: v.Problem, Values: v, Answerer: by, Brief: true}}, err
}

// fitting is how a fit came out.
type fitting struct {
	plain, bursty *candidate // nil if it could not be checked, or was not needed or not found
	values        Inputs     // that set the bursty one apart

	best    *candidate // the one of them that may be offered, or nil
	refuted bool       // there is none, since they lose less than the trace
	verdict Verdict
}

// plainSlack is the share of the trace's lines that the plain model must give, where no bursty one can make up
// for chance. A trace of that very model needs some percent more lines as often as fewer.
const plainSlack = 0.9

// fit finds the simplest model that loses at least as much as the trace. The statistics are as in a [Subject].
func (c contest) fit(ctx context.Context, statistics Inputs) (fitting, error) {
	plain, err := c.load(ctx, c.Plain+" model", c.standIn, solving.Formula{})
	if err != nil {
		return c.leftOut(fitting{}, plain.name, err)
	}
	f := fitting{plain: &plain}
	e, err := c.gather(ctx)
	if err != nil {
		return f, err
	}
	if e.believed.lines == nil {
		return c.byStatistics(ctx, f, e, statistics)
	}
	near, err := c.closenessOf(ctx, plain, e)
	if err != nil {
		return c.leftOut(fitting{}, plain.name, err)
	}
	margin, err := c.margin(ctx, plain, e)
	if err != nil {
		return f, err
	}
	var found *cover
	var refusal error
	if margin < 0 {
		found, refusal = c.nearestCover(ctx, plain, e)
	}
	if refusal != nil && model.Refusal(refusal) == nil {
		return f, refusal
	}
	if found != nil && refusal == nil {
		f.bursty, f.best, f.values = &found.candidate, &found.candidate, c.valuesOf(found.candidate)
		f.verdict = Verdict{c.holds(f, found.closeness, e), c.Bursty.Strength.Key}
		return f, nil
	}
	rareMargin, err := c.margin(ctx, plain, evidence{rare: e.rare})
	switch {
	case err != nil:
		return f, err
	case margin >= 0 || near.least >= plainSlack && rareMargin >= 0:
		f.best = &plain
		f.verdict = Verdict{c.holds(f, near, e), c.Lines}
		return f, nil
	}
	f.refuted = true
	if refusal != nil {
		return c.leftOut(f, c.Bursty.Name, refusal)
	}
	f.verdict.Note = note.Warn("No values of the %s lose as much as the trace does in %s: its bursts are denser than the model's can be at a load of %s. %s",
		c.Bursty.Name, c.Hardware, words.Number(c.Load), onlyReplay)
	return f, nil
}

const onlyReplay = "Size the buffer by replaying the trace."

// leftOut says why a model cannot be fitted, unless the error is no refusal.
func (c contest) leftOut(f fitting, name string, err error) (fitting, error) {
	refusal := model.Refusal(err)
	if refusal == nil {
		return f, err
	}
	reason := fmt.Sprintf(": its %v", refusal)
	if model.IsNoFormula(err) || model.IsPastLimit(err) {
		reason = ", since " + refusal.Message
	}
	text := fmt.Sprintf("The %s is left out%s. %s", name, reason, onlyReplay)
	if f.refuted {
		text = fmt.Sprintf("The trace loses more than the %s. %s", f.plain.name, text)
	}
	f.verdict.Note = note.Warn("%s", text)
	return f, nil
}

// byStatistics settles for the values that the statistics give, where the trace loses too little to fit any.
func (c contest) byStatistics(ctx context.Context, f fitting, e evidence, statistics Inputs) (fitting, error) {
	tooLittle := fmt.Sprintf("With one delay line in %s the trace loses fewer than %d packets, which is too few for a fit.", c.Hardware, leastLost)
	f.verdict = Verdict{note.Warn("%s Use a longer trace, or a higher load.", tooLittle), c.Lines}
	if statistics == nil {
		return f, nil
	}
	m, err := c.load(ctx, c.Bursty.Name, c.standIn.With(statistics), solving.Formula{})
	var margin float64
	if err == nil {
		margin, err = c.margin(ctx, m, e)
	}
	switch {
	case err != nil && model.Refusal(err) == nil:
		return f, err
	case err == nil && margin >= 0:
		f.bursty, f.best, f.values = &m, &m, statistics
		f.verdict.Note = note.Warn("%s The %s only matches its statistics, and may give too few lines.", tooLittle, m.name)
	}
	return f, nil
}

// valuesOf returns the inputs that a fit has chosen.
func (c contest) valuesOf(m candidate) Inputs {
	values := maps.Clone(m.inputs)
	maps.DeleteFunc(values, func(key model.Key, _ string) bool {
		return key != c.Bursty.Strength.Key && key != c.Bursty.Memory.Key && key != c.Bursty.Variant
	})
	return values
}

// holds says what a fit has, how near the trace it lies, and how far it can be trusted.
func (c contest) holds(f fitting, near closeness, e evidence) note.Note {
	opening := fmt.Sprintf("The trace loses no more than the %s, which is thus its fit.", f.best.name)
	if near.least < 1 {
		opening = fmt.Sprintf("The trace loses about as much as the %s, which is thus its fit.", f.best.name)
	}
	if f.values != nil {
		var values []string
		for _, q := range c.problem.Params {
			if text, ok := f.values[q.Key]; ok {
				values = append(values, phrase(&q, text))
			}
		}
		opening = fmt.Sprintf("The %s is fitted to what the trace loses, with %s.", f.best.name, words.Join(values, "and"))
	}
	losses := "a loss of " + rough(e.reach())
	if highest := rough(min(e.ceiling, slices.Max(e.believed.losses))); highest != rough(e.reach()) {
		losses = "losses from " + highest + " to " + rough(e.reach())
	}
	return note.Info("%s It gives %s at %s. It holds only for a load of %s in %s, "+
		"and at lower losses it is an extrapolation, which cannot know of bursts longer than the trace holds.",
		opening, near.inWords(), losses, words.Number(c.Load), c.Hardware)
}

// phrase writes "a persistence of 0.98" or "the gamma fit".
func phrase(q *model.Param, text string) string {
	if q.Shape == model.Choice {
		return "the " + text + " " + words.InSentence(q.Label)
	}
	return words.WithArticle(q.Label) + " of " + text
}
