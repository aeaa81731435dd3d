package dimensioning

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

const (
	mostRemedies = 3

	// drasticFactor is the change past which a remedy is offered only for want of another.
	drasticFactor = 10
)

// Remedy is a change that brings a target within reach.
type Remedy struct {
	Label  string  // such as "Use granularity 940.4 ns (83 delay lines)"
	Answer *Answer // to the same question after the change. It meets the targets of its Design.

	Impractical bool // nobody would build that design; its Warnings say why
}

// change is a design that may turn out to be a Remedy.
type change struct {
	label   string
	design  Design
	drastic bool
}

// Remedies looks for changes that would meet a target which is unreachable or beyond
// the limit, and reports each as it is found: first other hardware, then less traffic,
// then a looser target, and last the Impractical. Every one has been solved as it is offered.
func (a *Answer) Remedies(ctx context.Context, found func(Remedy)) error {
	if a.outcome.Sized() {
		return nil
	}
	wanted := mostRemedies
	if a.Accuracy == Simulated {
		wanted = 1 // each takes several simulations
	}
	offered := 0
	var impractical []Remedy
	offer := func(c change) error {
		b, err := metBy(ctx, c.design)
		if b == nil {
			return err
		}
		r := Remedy{Label: c.label, Answer: b, Impractical: b.impracticalParts() != nil}
		if b.job.Unknown != nil {
			r.Label += " (" + b.phrase(b.job.Unknown.Keys) + ")"
		}
		if r.Impractical {
			impractical = append(impractical, r)
		} else {
			found(r)
			offered++
		}
		return nil
	}
	var lastResorts []change
	for c, err := range a.changes(ctx) {
		if err == nil && c.drastic {
			lastResorts = append(lastResorts, c)
		} else if err == nil {
			err = offer(c)
		}
		if err != nil || offered == wanted {
			return err
		}
	}
	for i := 0; i < len(lastResorts) && offered+len(impractical) == 0; i++ {
		if err := offer(lastResorts[i]); err != nil {
			return err
		}
	}
	for _, r := range impractical[:min(len(impractical), wanted-offered)] {
		found(r)
	}
	return nil
}

// metBy returns the answer to a design if that meets its targets, and otherwise nil.
func metBy(ctx context.Context, d Design) (*Answer, error) {
	b, err := Solve(ctx, d)
	if err != nil || !b.outcome.Sized() || b.Misses {
		return nil, model.UnlessRefusal(err)
	}
	return b, nil
}

// changes takes the model's own advice, then solves for each other unknown with the answer's own
// held, and then loosens the targets. Only the last can help a design that has no unknown.
func (a *Answer) changes(ctx context.Context) iter.Seq2[change, error] {
	return func(yield func(change, error) bool) {
		if a.job.Unknown == nil {
			yield(a.loosened(), nil)
			return
		}
		start, err := a.bestWithinBudgets(ctx)
		if err != nil {
			yield(change{}, err)
			return
		}
		var changed []model.Key
		if instead := a.outcome.Instead; instead != nil {
			changed = []model.Key{instead[0].Key}
			if !yield(a.advised(), nil) {
				return
			}
		}
		for _, u := range a.otherUnknowns() {
			keys := slices.DeleteFunc(slices.Clone(u.Keys), func(key model.Key) bool { return slices.Contains(a.job.Unknown.Keys, key) })
			if !slices.ContainsFunc(keys, func(key model.Key) bool { return !slices.Contains(changed, key) }) {
				continue
			}
			d := start.Clone()
			d.SolveFor = model.Names(u.Keys)
			b, err := metBy(ctx, d)
			if b == nil && err == nil {
				continue
			}
			var c change
			if b != nil {
				c, changed = a.withSolutionOf(b, keys), append(changed, keys...)
			}
			if !yield(c, err) {
				return
			}
		}
		yield(a.loosened(), nil)
	}
}

// bestWithinBudgets returns the best design that was found or, if that is over a budget, the largest that is not.
func (a *Answer) bestWithinBudgets(ctx context.Context) (Design, error) {
	j, _ := solving.SplitBudgets(a.job)
	d := a.Design.Clone()
	if j.Meets(a.outcome.Evaluation) {
		return a.bestWithUsualHardware(), nil
	}
	maps.DeleteFunc(d.Targets, func(key, _ string) bool { return !slices.Contains(model.Names(j.Targeted()), key) })
	within, err := metBy(ctx, d)
	if within == nil {
		return a.Fixed(), err
	}
	d = within.Fixed()
	d.Targets = a.Design.Targets
	return d, nil
}

// bestWithUsualHardware returns the best design that was found, with at least the usual amount of the hardware
// that was sought. Under overload more is of no use, and so the best design has next to none.
func (a *Answer) bestWithUsualHardware() Design {
	d := a.Fixed()
	for _, key := range a.job.Unknown.Keys {
		q := a.job.Problem.Param(key)
		if q.Start != "" && a.job.Unknown.Spends && q.Unit == quantity.Count && q.Usual() > a.quoted.Number(key) {
			d.Inputs[key.String()] = q.Start
		}
	}
	return d
}

// otherUnknowns lists what the design can be solved for. Those that widen its own question come first, and the traffic last.
func (a *Answer) otherUnknowns() []model.Unknown {
	rank := func(u model.Unknown) int {
		switch {
		case slices.Contains(u.Keys, a.job.Unknown.Keys[0]):
			return 0
		case slices.Contains(a.job.Problem.TrafficKeys(), u.Keys[0]):
			return 2
		}
		return 1
	}
	others := slices.DeleteFunc(slices.Clone(a.job.Problem.Unknowns), func(u model.Unknown) bool {
		// An answer by formula does not wait for a search by simulation.
		return !u.Offered(a.quoted) || a.Accuracy != Simulated && a.job.Simulates(a.quoted.With(u.Keys[0], math.NaN()))
	})
	slices.SortStableFunc(others, func(u, w model.Unknown) int { return cmp.Compare(rank(u), rank(w)) })
	return others
}

// advised returns the answer's design with the inputs that its solver gave instead.
func (a *Answer) advised() change {
	c := change{design: a.Design}
	var items []string
	for _, input := range a.outcome.Instead {
		q := a.job.Problem.Param(input.Key)
		c.design, items = c.design.Set(q.Key.String(), q.Text(input.Value, 12)), append(items, shortPhrase(q, input.Value))
	}
	c.label = "Use " + words.Join(items, "and")
	return c
}

// withSolutionOf returns the answer's design with the values that b solved some keys for.
func (a *Answer) withSolutionOf(b *Answer, keys []model.Key) change {
	c := change{label: "Use " + b.phrase(keys), design: a.Design}
	widens := len(keys) < len(b.job.Unknown.Keys) // and so is the best design, however far from the typed one
	for _, key := range keys {
		c.design = c.design.Set(key.String(), b.SolvedText(key.String()))
		c.drastic = c.drastic || !widens && isDrastic(a.quoted.Number(key), b.quoted.Number(key))
	}
	return c
}

// loosened returns the answer's design with each missed target set to what the best design is shown to achieve.
func (a *Answer) loosened() change {
	const digits = 2
	c, j := change{design: a.Design.Clone()}, a.job
	var items []string
	for _, t := range j.Targets {
		_, achieved := a.outcome.Evaluation.Range(t.Key)
		achieved = max(achieved, a.outcome.Evaluation.Counted.LeastShown(j.Problem.Result(t.Key)))
		if achieved > t.Value {
			r := j.Problem.Reading(t.Key, words.RoundUp(achieved, digits))
			c.design.Targets[r.Key] = quantity.Field(r.Value, r.Unit, digits)
			c.drastic = c.drastic || isDrastic(t.Value, r.Value)
			items = append(items, words.InSentence(r.Label)+" "+r.String())
		}
	}
	c.label = "Accept " + strings.Join(items, ", ")
	return c
}

func isDrastic(from, to float64) bool { return math.Abs(math.Log(to/from)) > math.Log(drasticFactor) }
