package model

import (
	"fmt"
	"slices"

	"optidim/dimensioning/internal/words"
)

// loadReplay gives p the parameters of a trace, and makes the problem that answers for the designs that name one.
func (p *Problem) loadReplay() error {
	at := slices.IndexFunc(p.Params, func(q Param) bool { return q.Group == "Traffic" })
	added := traceParams()
	p.Params = slices.Insert(slices.Clone(p.Params), max(at, 0), slices.DeleteFunc(slices.Clone(added), p.declares)...)
	r := &Problem{
		Key: p.Key, Title: p.Title, ProperNames: p.ProperNames, Params: slices.Clone(p.Params), Results: p.Results,
		Tradeoffs: p.Tradeoffs, Parts: p.Parts, Layout: p.Layout, params: map[string]*Param{}, replays: true,
	}
	for i := range r.Params {
		r.params[r.Params[i].Key.name] = &r.Params[i]
	}
	kept := p.Replay(r)
	for _, q := range added {
		kept, r.Param(q.Key).When = append(kept, q.Key), nil
	}
	isDropped := func(key Key) bool { return !slices.Contains(kept, key) }
	for i := range r.Params {
		if isDropped(r.Params[i].Key) {
			r.Params[i].When = func(Values) bool { return false }
		}
	}
	r.Alternatives = slices.DeleteFunc(slices.Clone(p.Alternatives), func(a Alternative) bool {
		return slices.ContainsFunc(a.Ways, func(w Way) bool { return slices.ContainsFunc(w.Keys, isDropped) })
	})
	p.replayed = r
	return r.Load()
}

func (p *Problem) declares(q Param) bool {
	return slices.ContainsFunc(p.Params, func(own Param) bool { return own.Key == q.Key })
}

// Replays reports whether the design takes its traffic from a trace.
func (v Values) Replays() bool { return v.Problem != nil && v.Problem.replays }

// Given reports whether a key applies and has a value that is not merely implied.
func (v Values) Given(key Key) bool {
	_, given := v.byKey[key]
	return given && v.Applies(key)
}

// Replayed says what the shares of a replay were counted over, as in 40000 packets.
type Replayed struct {
	Count float64
	Whole string
}

func (r Replayed) String() string { return fmt.Sprintf("%.0f %s", r.Count, r.Whole) }

// TooRare returns a target that a replay is too short to show, being a share of less than one in its count.
func (j Job) TooRare(r Replayed) (Target, bool) {
	for _, t := range j.Targets {
		if r.Count > 0 && j.Problem.Result(t.Key).Probability && t.Value < 1/r.Count {
			return t, true
		}
	}
	return Target{}, false
}

// withinTrace withdraws an outcome that meets a target only because its trace is too short to miss it.
func (j Job) withinTrace(o Outcome) Outcome {
	replayed := o.Evaluation.Replayed
	t, tooRare := j.TooRare(replayed)
	if !tooRare || !o.Sized() || !j.Meets(o.Evaluation) {
		return o
	}
	r := j.Problem.Reading(t.Key, t.Value)
	none := fmt.Sprintf("its %s is 0 with ", words.InSentence(r.Label))
	if j.Unknown == nil {
		none += "this design"
	} else {
		var found []string
		for _, key := range j.Unknown.Keys {
			found = append(found, j.Problem.Param(key).Phrase(o.At.Number(key)))
		}
		none += words.Join(found, "and")
	}
	return Outcome{
		Status: BeyondLimit, At: o.At, Evaluation: o.Evaluation,
		Headline: fmt.Sprintf("A trace of %s cannot show %s of %s; %s", replayed, words.WithArticle(r.Label), r, none),
		Details: []string{fmt.Sprintf("The least that it can show is %s. Relax the target, or use a longer trace or a model of the traffic.",
			words.Number(words.RoundUp(1/replayed.Count, 4)))},
	}
}

// Offers reports whether the design has the Alternative of this label. A replay lacks some.
func (v Values) Offers(label string) bool {
	return slices.ContainsFunc(v.Problem.Alternatives, func(a Alternative) bool { return a.Label == label })
}
