package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Monotone describes the search for one key in which every result is monotone.
// The results improve as the key rises, or as it falls if the Unknown has most.
type Monotone struct {
	Lo, Hi float64 // the range to search; each is the parameter's own when 0
	Guess  float64 // where to start, if not 0
	Step   float64 // the first factor by which a real value steps from a good guess, if not 0

	// Bounded says that the problem itself ends at hi, as a load ends at 1.
	// Otherwise hi is only the solver's limit.
	Bounded bool

	// Opposed lists results that move the other way. Their targets close the
	// feasible range at its other end; if only they have targets, that end is the answer.
	Opposed []Key

	// Set, if not nil, puts a trial value into the design.
	Set func(x float64) Values
}

// Bisect solves j for its one unknown.
func (j Job) Bisect(ctx context.Context, m Monotone) (Outcome, error) {
	q := j.Problem.Param(j.Unknown.Keys[0])
	m = m.completed(j, q)
	usual, opposed := j, j
	usual.Targets = slices.DeleteFunc(slices.Clone(j.Targets), func(t Target) bool { return slices.Contains(m.Opposed, t.Key) })
	opposed.Targets = slices.DeleteFunc(slices.Clone(j.Targets), func(t Target) bool { return !slices.Contains(m.Opposed, t.Key) })
	if len(usual.Targets) == 0 {
		return opposed.bisectOneWay(ctx, q, m, !j.Unknown.Most)
	}
	o, err := usual.bisectOneWay(ctx, q, m, j.Unknown.Most)
	if err != nil || o.Status != Met || len(opposed.Targets) == 0 {
		return o, err
	}
	far, err := opposed.bisectOneWay(ctx, q, m, !j.Unknown.Most)
	if err != nil || far.Status == Unreachable {
		return far, err
	}
	x, other := o.At.Number(q.Key), far.At.Number(q.Key)
	e, err := j.Evaluate(ctx, o.At, j.Targeted())
	if err != nil {
		return o, err
	}
	if !j.Meets(e) {
		near, away := "at least", "at most"
		if j.Unknown.Most {
			near, away = away, near
		}
		return Outcome{Status: Unreachable, At: o.At, Details: []string{fmt.Sprintf(
			"The targets conflict: the %s must be %s %s for %s, but %s %s for %s. Relax one of them.",
			cmp.Or(q.Noun, words.InSentence(q.Label)), near, q.Format(x), usual.Goal(), away, q.Format(other), opposed.Goal())}}, nil
	}
	o.Headline, o.Details = "", nil
	o.Feasible = &Interval{q.Key, min(x, other), max(x, other)}
	o.Details = append(o.Details, fmt.Sprintf("Any %s from %s to %s meets %s.",
		cmp.Or(q.Noun, words.InSentence(q.Label)), q.Format(words.RoundUp(o.Feasible.From, 4)), q.Format(words.RoundDown(o.Feasible.To, 4)), j.Goal()))
	return o, nil
}

// A search steps inside an open bound by a share too small to show, and inside an
// open 0 to a value whose square is still a float.
const insideBound, leastTried = 1e-12, 1e-150

// completed fills in the defaults and steps inside open bounds.
func (m Monotone) completed(j Job, q *Param) Monotone {
	m.Lo, m.Hi = max(m.Lo, q.Min), min(cmp.Or(m.Hi, q.Max), q.Max)
	if !q.InRange(m.Lo) {
		m.Lo = max(m.Lo*(1+insideBound), leastTried)
	}
	if !q.InRange(m.Hi) {
		m.Hi *= 1 - insideBound
	}
	m.Hi = max(m.Hi, m.Lo)
	if m.Guess == 0 && q.Unit != quantity.Count {
		m.Guess, _ = quantity.Parse(cmp.Or(q.Start, q.Default), q.Unit)
	}
	m.Guess = min(max(m.Guess, m.Lo), m.Hi)
	if m.Set == nil {
		m.Set = func(x float64) Values { return j.Values.With(q.Key, x) }
	}
	return m
}

// trials evaluates the values that a search tries. Once an evaluation is rough, further digits mean nothing. So
// it then rounds them as an answer is quoted, which ends the search early and makes the quoted value one that was tried.
type trials struct {
	Monotone
	job   Job
	most  bool
	rough map[float64]Evaluation // by the rounded value; nil while all are smooth
}

func (t *trials) rounded(x float64) float64 {
	switch {
	case t.rough == nil || math.IsNaN(x):
		return x
	case t.most:
		return max(Lower.Round(x, quotedDigits), t.Lo)
	}
	return min(Higher.Round(x, quotedDigits), t.Hi)
}

func (t *trials) evaluate(ctx context.Context, x float64) (Evaluation, error) {
	x = t.rounded(x)
	if e, tried := t.rough[x]; tried {
		return e, nil
	}
	e, err := t.job.Evaluate(ctx, t.Set(x), t.job.Targeted())
	if err != nil || t.rough == nil && !e.Rough {
		return e, err
	}
	if t.rough == nil {
		t.rough = map[float64]Evaluation{}
	}
	t.rough[x] = e
	return t.evaluate(ctx, x)
}

// bisectOneWay finds the highest value that meets the targets if most, or else the lowest.
func (j Job) bisectOneWay(ctx context.Context, q *Param, m Monotone, most bool) (Outcome, error) {
	// A value past the work limit counts as lying above the answer, so that the
	// search closes in on the limit when the answer is not below it.
	refusedAt, refusedBy := math.Inf(1), (*InputError)(nil)
	trials := trials{job: j, Monotone: m, most: most}
	above := func(x float64) (float64, error) {
		e, err := trials.evaluate(ctx, x)
		if IsPastLimit(err) && x > m.Lo {
			if x < refusedAt {
				refusedAt, refusedBy = x, Refusal(err)
			}
			return math.Inf(1), nil
		}
		if most {
			return j.Excess(e), err
		}
		return -j.Excess(e) + math.SmallestNonzeroFloat64, err
	}
	b, err := search.Crossing(search.Range{Lo: m.Lo, Hi: m.Hi, Guess: m.Guess, Step: m.Step, Whole: q.Unit == quantity.Count}, above)
	if err != nil {
		return Outcome{}, err
	}
	o := Outcome{Status: Met, Safe: Higher}
	good, bad := b.Above, b.Below
	if most {
		o.Safe, good, bad = Lower, b.Below, b.Above
	}
	good = trials.rounded(good)
	switch {
	case b.Above == refusedAt:
		o.Status, o.At = BeyondLimit, m.Set(b.Below)
		o.Details = []string{fmt.Sprintf("The search got as far as %s. Past that, %s.", q.Phrase(b.Below), refusedBy.Message)}
	case math.IsNaN(b.Above) && !m.Bounded:
		o.Status, o.At = BeyondLimit, m.Set(m.Hi)
		verdict := "is still missed"
		if most {
			verdict = "is still met"
		}
		o.Details = []string{fmt.Sprintf("The target %s with %s, the most that is accepted.", verdict, q.Phrase(m.Hi))}
	case math.IsNaN(good):
		o.Status, o.At = Unreachable, m.Set(bad)
		if o.Evaluation, err = j.Evaluate(ctx, o.At, nil); err == nil {
			o.Details = []string{fmt.Sprintf("The best is %s, with %s. Relax the target or change another input.", j.Achieved(o.Evaluation), q.Phrase(bad))}
		}
	case math.IsNaN(bad) && (most || q.Unit != quantity.Count):
		o.At = m.Set(good)
		o.Headline = fmt.Sprintf("Any %s meets %s", cmp.Or(q.Noun, words.InSentence(q.Label)), j.Goal())
		o.Details = []string{fmt.Sprintf("The target sets no bound. The results are for %s, the end of its range.", q.Phrase(good))}
	default:
		o.At = m.Set(good)
		if q.Unit == quantity.Count && !math.IsNaN(bad) {
			o.Cheaper = new(m.Set(bad))
		}
	}
	return o, err
}
