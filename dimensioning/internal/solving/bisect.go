package solving

import (
	"cmp"
	"context"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/quantity"
)

// Monotone describes the search for one key in which every result is monotone.
// The results improve as the key rises, or as it falls if the Unknown has Most.
type Monotone struct {
	Lo, Hi float64 // the range to search; each is the parameter's own when 0
	Guess  float64 // where to start, if not 0
	Step   float64 // the first factor by which a real value steps from a good guess, if not 0

	// Bounded says that the problem itself ends at Hi, as a load ends at 1.
	// Otherwise Hi is only the solver's limit.
	Bounded bool

	// Opposed lists results that move the other way. Their targets close the
	// feasible range at its other end; if only they have targets, that end is the answer.
	Opposed []model.Key

	// Set, if not nil, puts a trial value into the design.
	Set func(x float64) model.Values
}

// Bisect solves j for its one unknown.
func Bisect(ctx context.Context, j model.Job, m Monotone) (model.Outcome, error) {
	q := j.Problem.Param(j.Unknown.Keys[0])
	m = m.withDefaults(j, q)
	opposed, usual := splitTargets(j, func(t model.Target) bool { return slices.Contains(m.Opposed, t.Key) })
	if len(usual.Targets) == 0 {
		return bisectOneWay(ctx, opposed, m, !j.Unknown.Most)
	}
	o, err := bisectOneWay(ctx, usual, m, j.Unknown.Most)
	if err != nil || o.Status != model.Met || len(opposed.Targets) == 0 {
		return o, err
	}
	far, err := bisectOneWay(ctx, opposed, m, !j.Unknown.Most)
	if err != nil || far.Status == model.Unreachable {
		return far, err
	}
	e, err := j.Evaluate(ctx, o.At, j.Targeted())
	if err != nil {
		return o, err
	}
	if !j.Meets(e) {
		return inConflict(usual, opposed, o.At, far.At), nil
	}
	x, other := o.At.Number(q.Key), far.At.Number(q.Key)
	o.Feasible = &model.Interval{Key: q.Key, From: min(x, other), To: max(x, other)}
	o.Headline, o.Details = "", []string{feasibleSentence(j, *o.Feasible)}
	return o, nil
}

// A search steps inside an open bound by a share too small to show, and inside an
// open 0 to a value whose square is still a float.
const insideBound, leastTried = 1e-12, 1e-150

// withDefaults fills in the defaults and steps inside open bounds.
func (m Monotone) withDefaults(j model.Job, q *model.Param) Monotone {
	m.Lo, m.Hi = max(m.Lo, q.Min), min(cmp.Or(m.Hi, q.Max), q.Max)
	if !q.InRange(m.Lo) {
		m.Lo = max(m.Lo*(1+insideBound), leastTried)
	}
	if !q.InRange(m.Hi) {
		m.Hi *= 1 - insideBound
	}
	m.Hi = max(m.Hi, m.Lo)
	if m.Guess == 0 && q.Unit != quantity.Count {
		m.Guess = q.Usual()
	}
	m.Guess = min(max(m.Guess, m.Lo), m.Hi)
	if m.Set == nil {
		m.Set = func(x float64) model.Values { return j.Values.With(q.Key, x) }
	}
	return m
}

// trials evaluates the values that a search tries. Once an evaluation is jumpy, further digits mean nothing. So
// it then rounds them as an answer is quoted, which ends the search early and makes the quoted value one that was tried.
type trials struct {
	Monotone
	job   model.Job
	most  bool
	jumpy map[float64]model.Evaluation // by the rounded value; nil while all are smooth
}

func (t *trials) rounded(x float64) float64 {
	switch {
	case t.jumpy == nil || math.IsNaN(x):
		return x
	case t.most:
		return max(model.Lower.Round(x, model.QuotedDigits), t.Lo)
	}
	return min(model.Higher.Round(x, model.QuotedDigits), t.Hi)
}

func (t *trials) evaluate(ctx context.Context, x float64) (model.Evaluation, error) {
	x = t.rounded(x)
	if e, tried := t.jumpy[x]; tried {
		return e, nil
	}
	e, err := t.job.Evaluate(ctx, t.Set(x), t.job.Targeted())
	if err != nil || t.jumpy == nil && !e.Jumpy {
		return e, err
	}
	if t.jumpy == nil {
		t.jumpy = map[float64]model.Evaluation{}
	}
	t.jumpy[x] = e
	return t.evaluate(ctx, x)
}

// bisectOneWay finds the highest value that meets the targets if most, or else the lowest.
func bisectOneWay(ctx context.Context, j model.Job, m Monotone, most bool) (model.Outcome, error) {
	// A value past the work limit counts as lying above the answer, so that the
	// search closes in on the limit when the answer is not below it.
	refusedAt, refusedBy := math.Inf(1), (*model.InputError)(nil)
	trials := trials{job: j, Monotone: m, most: most}
	above := func(x float64) (float64, error) {
		e, err := trials.evaluate(ctx, x)
		if model.IsPastLimit(err) && x > m.Lo {
			if x < refusedAt {
				refusedAt, refusedBy = x, model.Refusal(err)
			}
			return math.Inf(1), nil
		}
		if most {
			return j.Excess(e), err
		}
		return -j.Excess(e) + math.SmallestNonzeroFloat64, err
	}
	whole := j.Problem.Param(j.Unknown.Keys[0]).Unit == quantity.Count
	b, err := search.Crossing(search.Range{Lo: m.Lo, Hi: m.Hi, Guess: m.Guess, Step: m.Step, Whole: whole}, above)
	if err != nil {
		return model.Outcome{}, err
	}
	f := Finding{Safe: model.Higher}
	good, bad := b.Above, b.Below
	if most {
		f.Safe, good, bad = model.Lower, b.Below, b.Above
	}
	good = trials.rounded(good)
	switch {
	case b.Above == refusedAt:
		f.Ending, f.At, f.Limit = Refused, m.Set(b.Below), refusedBy
	case math.IsNaN(b.Above) && !m.Bounded && most:
		f.Ending, f.At = MetToRangeEnd, m.Set(m.Hi)
	case math.IsNaN(b.Above) && !m.Bounded:
		f.Ending, f.At = MissedToRangeEnd, m.Set(m.Hi)
	case math.IsNaN(good):
		f.Ending, f.At = NoneMeets, m.Set(bad)
		f.Evaluation, err = j.Evaluate(ctx, f.At, nil)
	case math.IsNaN(bad) && (most || !whole):
		f.Ending, f.At = AllMeet, m.Set(good)
	default:
		f.Ending, f.At = Found, m.Set(good)
		if whole && !math.IsNaN(bad) {
			f.Cheaper = new(m.Set(bad))
		}
	}
	return f.Outcome(j), err
}
