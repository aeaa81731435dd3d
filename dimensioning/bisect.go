package dimensioning

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/quantity"
)

// monotone describes the search for one key in which every result is monotone.
// The results improve as the key rises, or as it falls if the Unknown has most.
type monotone struct {
	lo, hi float64 // the range to search; each is the parameter's own when 0
	guess  float64 // where to start, if not 0
	step   float64 // the first factor by which a real value steps from a good guess, if not 0

	// bounded says that the problem itself ends at hi, as a load ends at 1.
	// Otherwise hi is only the solver's limit.
	bounded bool

	// opposed lists results that move the other way. Their targets close the
	// feasible range at its other end; if only they have targets, that end is the answer.
	opposed []string

	// set, if not nil, puts a trial value into the design.
	set func(x float64) values
}

// bisect solves j for its one unknown.
func (j job) bisect(ctx context.Context, m monotone) (outcome, error) {
	q := j.problem.Param(j.unknown.Keys[0])
	m = m.completed(j, q)
	usual, opposed := j, j
	usual.targets = slices.DeleteFunc(slices.Clone(j.targets), func(t target) bool { return slices.Contains(m.opposed, t.key) })
	opposed.targets = slices.DeleteFunc(slices.Clone(j.targets), func(t target) bool { return !slices.Contains(m.opposed, t.key) })
	if len(usual.targets) == 0 {
		return opposed.bisectOneWay(ctx, q, m, !j.unknown.most)
	}
	o, err := usual.bisectOneWay(ctx, q, m, j.unknown.most)
	if err != nil || o.status != Met || len(opposed.targets) == 0 {
		return o, err
	}
	far, err := opposed.bisectOneWay(ctx, q, m, !j.unknown.most)
	if err != nil || far.status == Unreachable {
		return far, err
	}
	x, other := o.at.number(q.Key), far.at.number(q.Key)
	e, err := j.evaluate(ctx, o.at, j.targeted())
	if err != nil {
		return o, err
	}
	if !j.meets(e) {
		near, away := "at least", "at most"
		if j.unknown.most {
			near, away = away, near
		}
		return outcome{status: Unreachable, at: o.at, details: []string{fmt.Sprintf(
			"The targets conflict: the %s must be %s %s for %s, but %s %s for %s. Relax one of them.",
			inSentence(q.Label), near, q.format(x), usual.goal(), away, q.format(other), opposed.goal())}}, nil
	}
	o.headline, o.details = "", nil
	o.feasible = &interval{q.Key, min(x, other), max(x, other)}
	o.details = append(o.details, fmt.Sprintf("Any %s from %s to %s meets %s.",
		inSentence(q.Label), q.format(rounded(o.feasible.from, 4, higher)), q.format(rounded(o.feasible.to, 4, lower)), j.goal()))
	return o, nil
}

// completed fills in the defaults and steps inside open bounds.
func (m monotone) completed(j job, q *Param) monotone {
	m.lo, m.hi = max(m.lo, q.Min), min(cmp.Or(m.hi, q.Max), q.Max)
	if !q.inRange(m.lo) {
		m.lo = max(m.lo*(1+1e-12), 1e-150)
	}
	if !q.inRange(m.hi) {
		m.hi *= 1 - 1e-12
	}
	m.hi = max(m.hi, m.lo)
	if m.guess == 0 && q.Unit != quantity.Count {
		m.guess, _ = quantity.Parse(cmp.Or(q.Start, q.Default), q.Unit)
	}
	m.guess = min(max(m.guess, m.lo), m.hi)
	if m.set == nil {
		m.set = func(x float64) values { return j.values.with(q.Key, x) }
	}
	return m
}

// bisectOneWay finds the highest value that meets the targets if most, or else the lowest.
func (j job) bisectOneWay(ctx context.Context, q *Param, m monotone, most bool) (outcome, error) {
	// A value past the work limit counts as lying above the answer, so that the
	// search closes in on the limit when the answer is not below it.
	refusedAt, refusedBy := math.Inf(1), (*InputError)(nil)
	above := func(x float64) (float64, error) {
		e, err := j.evaluate(ctx, m.set(x), j.targeted())
		if r := refusal(err); r != nil && r.limit && x > m.lo {
			if x < refusedAt {
				refusedAt, refusedBy = x, r
			}
			return math.Inf(1), nil
		}
		if most {
			return j.excess(e), err
		}
		return -j.excess(e) + math.SmallestNonzeroFloat64, err
	}
	b, err := search.Crossing(search.Range{Lo: m.lo, Hi: m.hi, Guess: m.guess, Step: m.step, Whole: q.Unit == quantity.Count}, above)
	if err != nil {
		return outcome{}, err
	}
	o := outcome{status: Met, safe: higher}
	good, bad := b.Above, b.Below
	if most {
		o.safe, good, bad = lower, b.Below, b.Above
	}
	switch {
	case b.Above == refusedAt:
		o.status, o.at = BeyondLimit, m.set(b.Below)
		o.details = []string{fmt.Sprintf("The search got as far as %s. Past that, %s.", q.phrase(b.Below), refusedBy.Message)}
	case math.IsNaN(b.Above) && !m.bounded:
		o.status, o.at = BeyondLimit, m.set(m.hi)
		verdict := "is still missed"
		if most {
			verdict = "is still met"
		}
		o.details = []string{fmt.Sprintf("The target %s with %s, the most that is accepted.", verdict, q.phrase(m.hi))}
	case math.IsNaN(good):
		o.status, o.at = Unreachable, m.set(bad)
		if o.evaluation, err = j.evaluate(ctx, o.at, nil); err == nil {
			o.details = []string{fmt.Sprintf("The best is %s, with %s. Relax the target or change another input.", j.achieved(o.evaluation), q.phrase(bad))}
		}
	case math.IsNaN(bad) && (most || q.Unit != quantity.Count):
		o.at = m.set(good)
		o.headline = fmt.Sprintf("Any %s meets %s", inSentence(q.Label), j.goal())
		o.details = []string{fmt.Sprintf("The target sets no bound. The results are for %s, the end of its range.", q.phrase(good))}
	default:
		o.at = m.set(good)
		if q.Unit == quantity.Count && !math.IsNaN(bad) {
			o.cheaper = new(m.set(bad))
		}
	}
	return o, err
}
