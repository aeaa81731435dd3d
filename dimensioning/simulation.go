package dimensioning

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// SimulationSettings says when and how a design is answered by simulation, as typed. An
// empty text takes the Default of its field in SimulationParams.
type SimulationSettings struct {
	// Always asks for a simulation even where a formula covers the design. One that has
	// no formula is simulated anyway. Either then takes the inputs of role Simulation.
	Always bool

	Seed, Precision, MaxTime string
}

// VerifyParams describes the fields Seed, Precision and MaxTime of VerifyOptions.
func VerifyParams() (seed, precision, maxTime *Param) {
	return &Param{Key: "seed", Label: "Seed", Unit: quantity.Count, Max: 1 << 53, Default: "1",
			Help: "A run that stops on precision repeats exactly for its seed."},
		&Param{Key: "precision", Label: "Precision", Min: 1e-4, Max: 0.5, Default: "5%",
			Help: "Stop when the 95% interval is within this share of the estimate."},
		&Param{Key: "max-time", Label: "Time allowed", Unit: quantity.Seconds, Min: 0.01, Max: 86400, Default: "30s",
			Help: "Stop after this long, whatever the precision."}
}

// SimulationParams is VerifyParams for SimulationSettings. A search takes several runs, and so more time.
func SimulationParams() (seed, precision, maxTime *Param) {
	seed, precision, maxTime = VerifyParams()
	maxTime.Default = "60s"
	return seed, precision, maxTime
}

func (s SimulationSettings) read(seed, precision, maxTime *Param) (model.Effort, error) {
	var errs []error
	read := func(q *Param, text string) float64 {
		x, err := q.Number(text)
		errs = append(errs, err)
		return x
	}
	// As a time limit, "2m" is minutes and not a length of fibre.
	if d, err := time.ParseDuration(s.MaxTime); err == nil {
		s.MaxTime = quantity.Text(d.Seconds(), quantity.Seconds, -1)
	}
	return model.Effort{
		Seed: uint64(read(seed, s.Seed)), Precision: read(precision, s.Precision),
		MaxTime: time.Duration(read(maxTime, s.MaxTime) * float64(time.Second)),
	}, errors.Join(errs...)
}

// flags writes the settings for a command line.
func (s SimulationSettings) flags() []string {
	var flags []string
	if s.Always {
		flags = []string{"--by", "simulation"}
	}
	for _, flag := range [][]string{{"--seed", s.Seed}, {"--precision", s.Precision}, {"--max-time", s.MaxTime}} {
		if strings.TrimSpace(flag[1]) != "" {
			flags = append(flags, flag...)
		}
	}
	return flags
}

// Simulated reports whether the design is answered by simulation: on request, or for want of a formula.
// One that replays a trace never is.
func (d Design) Simulated() bool {
	sampler, ok := d.answerer().(model.Sampler)
	if !ok {
		return false
	}
	v, _ := d.load(context.Background(), Modelling)
	return v.Problem != nil && sampler.Samples(v)
}

// Confirmation is what a simulation makes of an approximate answer.
type Confirmation struct {
	Judgement Judgement // of the answer's own design
	Text      string    // one sentence, without a full stop

	// Simulated is the answer by simulation, if it differs enough to be worth taking. Its Design asks for it.
	Simulated *Answer
}

// Confirm asks the answer's question again by simulation, under the model's own assumptions.
func (a *Answer) Confirm(ctx context.Context) (Confirmation, error) {
	d := a.Design.Clone()
	d.Simulation.Always = true
	for _, q := range a.job.Problem.Params {
		if q.Role == Simulation {
			delete(d.Inputs, q.Key.String())
		}
	}
	b, err := Solve(ctx, d)
	if err != nil {
		return Confirmation{}, err
	}
	j, e := b.job, b.outcome.Evaluation
	switch {
	case b.Accuracy != Simulated || !b.outcome.Sized():
		return Confirmation{Judgement: Unsettled, Text: "Not confirmed by simulation: " + j.Problem.InSentence(b.Headline)}, nil
	case len(j.Targets) == 0:
		return Confirmation{Text: "By simulation the " + words.InSentence(b.Results[0].Label) + " is " + j.Quote(e, model.NewKey(b.Results[0].Key))}, nil
	case j.Unknown == nil && judge(j, e) == Confirmed && !a.Misses:
		return Confirmation{Judgement: Confirmed, Text: "Confirmed by simulation: " + j.Achieved(e)}, nil
	case j.Unknown == nil:
		return Confirmation{Judgement: judge(j, e), Text: "By simulation " + words.InSentence(b.Headline)}, nil
	}
	key := j.Unknown.Keys[0]
	given, needed := a.outcome.Quoted(key), b.outcome.Quoted(key)
	c := Confirmation{Judgement: Confirmed, Simulated: b}
	switch safer := model.Direction(cmp.Compare(given, needed)); {
	case a.Status != Met:
		c.Judgement, c.Text = Unsettled, "By simulation, "+words.InSentence(b.Headline)
	case safer == 0:
		c.Simulated, c.Text = nil, "Confirmed by simulation: "+j.Achieved(e)
	case safer == b.outcome.Safe:
		c.Text = "Confirmed by simulation, with room to spare: " + words.InSentence(b.Headline)
	default:
		c.Judgement, c.Text = Refuted, "Not confirmed: by simulation it takes "+j.Problem.Param(key).Phrase(needed)
	}
	return c, nil
}
