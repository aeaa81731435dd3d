package dimensioning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/simulation"
	"optidim/dimensioning/internal/words"
)

// Confirmation is what a simulation makes of an approximate answer.
type Confirmation struct {
	Judgement Judgement // of the answer's own design
	Text      string    // one sentence, without a full stop

	// Simulated is the answer by simulation, if it differs enough to be worth taking. Its Design asks for it.
	Simulated *Answer

	measured model.Evaluation // of the answer's own design, or of its piece that is furthest from the targets
}

// Offer labels a button that takes the Simulated answer, as "Use 83 delay lines". It is empty if there is none.
func (c Confirmation) Offer() string {
	if c.Simulated == nil {
		return ""
	}
	return "Use " + c.Simulated.sizeText()
}

// Confirm simulates the answer's design, under the model's own assumptions or as the real system
// that it is judged as, and asks its question again by simulation. See [Answer.With] for the verdict.
func (a *Answer) Confirm(ctx context.Context) (_ Confirmation, err error) {
	defer parallel.Recover(&err)
	d := a.bySimulation()
	c, err := a.judge(ctx, d)
	if refusal := model.Refusal(err); refusal != nil {
		reason, _, _ := strings.Cut(refusal.Message, "; ") // what follows is advice for one who asked for the simulation
		return Confirmation{Judgement: Unsettled, Text: "No simulation can check this, since " + reason}, nil
	}
	settled := c.Judgement == Confirmed && a.real != nil // a real system never needs less than its model
	if err != nil || a.job.Unknown == nil || len(a.job.Targets) == 0 || settled {
		return c, err
	}
	b, err := Solve(ctx, d)
	if err != nil || b.Accuracy != Simulated || b.Status != Met {
		return c, model.UnlessRefusal(err)
	}
	key := a.job.Unknown.Keys[0]
	safer := model.Direction(cmp.Compare(a.quoted.Number(key), b.quoted.Number(key)))
	switch {
	case c.Judgement != Confirmed:
		c.Simulated = b
	case safer != 0 && safer == b.outcome.Safe:
		c.Simulated, c.Text = b, "Confirmed by simulation, with room to spare: "+words.InSentence(b.Headline)
	}
	return c, nil
}

// bySimulation returns the design that asks the answer's question of the simulator.
func (a *Answer) bySimulation() Design {
	d := a.Design.Clone()
	for _, q := range a.job.Problem.Params {
		if q.Role == Simulation && a.job.Values.Role != Simulation { // the answer did not use it
			delete(d.Inputs, q.Key.String())
		}
	}
	if a.real != nil {
		maps.Copy(d.Inputs, byName(a.real.Inputs))
	}
	d.Simulation.Always = true
	return d
}

// judge simulates the answer's own design, piece by piece if it has any. The design d asks for the simulation.
func (a *Answer) judge(ctx context.Context, d Design) (Confirmation, error) {
	j, err := d.job(ctx, Modelling)
	if err != nil {
		return Confirmation{}, err
	}
	sized := a.outcome
	sized.At = a.quoted
	pieces := simulation.Pieces(j, sized)
	if pieces == nil {
		pieces = []model.Piece{{Values: a.withSolution(j.Values)}}
	}
	c := Confirmation{Judgement: Confirmed}
	var missing []int // the outputs that are refuted
	deadline := time.Now().Add(j.Effort.MaxTime)
	for i, piece := range pieces {
		j.Effort.MaxTime = time.Until(deadline)
		e, err := simulation.Judge(ctx, j, piece.Values)
		if errors.Is(err, simulation.ErrNoTime) && i > 0 {
			c.Judgement = worse(c.Judgement, Unsettled)
			break
		}
		if err != nil {
			return Confirmation{}, err
		}
		if i == 0 || j.Excess(e) > j.Excess(c.measured) {
			c.measured = e
		}
		c.Judgement = worse(c.Judgement, judge(j, e))
		if j.Misses(e) {
			missing = append(missing, piece.Outputs...)
		}
	}
	if len(j.Targets) == 0 {
		return a.besideSimulated(c.measured), nil
	}
	c.Text = a.judgedText(c, missing)
	return c, nil
}

// withSolution returns some values with the answer's own for its unknowns.
func (a *Answer) withSolution(v model.Values) model.Values {
	if a.job.Unknown != nil {
		for _, key := range a.job.Unknown.Keys {
			v = v.WithValue(key, a.quoted.Get(key))
		}
	}
	return v
}

func worse(a, b Judgement) Judgement {
	if a == Refuted || b == Confirmed {
		return a
	}
	return b
}

// judgedText says what the simulation showed, and which outputs miss a target.
func (a *Answer) judgedText(c Confirmation, missing []int) string {
	const mostNamed = 8
	how, achieved := "simulation", a.job.Achieved(c.measured)
	if a.real != nil {
		how += " of " + a.real.Name
	}
	switch {
	case c.Judgement == Confirmed:
		return fmt.Sprintf("Confirmed by %s: %s", how, achieved)
	case c.Judgement == Unsettled:
		open, _ := undecided(a.job, c.measured)
		return fmt.Sprintf("Not confirmed: by %s, %s is too close to tell, or took too long", how, open.Achieved(c.measured))
	case a.Misses:
		return fmt.Sprintf("By %s it misses too: %s", how, achieved)
	case missing == nil:
		return fmt.Sprintf("Refuted by %s: %s", how, achieved)
	}
	var names []string
	for _, output := range slices.Sorted(slices.Values(missing))[:min(len(missing), mostNamed)] {
		names = append(names, outputName(a.job.Values, output))
	}
	if len(missing) > mostNamed {
		names = append(names, fmt.Sprintf("%d more", len(missing)-mostNamed))
	}
	return fmt.Sprintf("Refuted by %s: %s %s %s; the worst has %s", how,
		words.Agreeing(len(missing), "output", "outputs"), words.Join(names, "and"), words.Agreeing(len(missing), "misses", "miss"), achieved)
}

// besideSimulated confirms an answer without a target if its main result is the simulated one, within chance.
func (a *Answer) besideSimulated(e model.Evaluation) Confirmation {
	main := a.job.Problem.Results[0]
	c := Confirmation{Judgement: Unsettled, measured: e}
	c.Text = "By simulation the " + words.InSentence(main.Label) + " is " + a.job.Quote(e, main.Key)
	measures := measuresOf(a.job, []model.Key{main.Key}, e, a.outcome.Evaluation)
	if len(measures) > 0 && !measures[0].Bound && measures[0].contains(chanceWidths) {
		c.Judgement = Confirmed
	}
	return c
}
