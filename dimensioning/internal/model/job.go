package model

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Target bounds a result from above.
type Target struct {
	Key   Key
	Value float64
}

// Job is a parsed design: what is known, what is sought and what it must meet.
type Job struct {
	Problem *Problem
	Values  Values
	Unknown *Unknown // nil for a plain evaluation
	Targets []Target // in the order of the results

	// Budgets holds the targets on results that have a Budget, while a solver runs.
	// They are then not among the Targets. See [Job.solveWithinBudgets].
	Budgets []Target

	// Brief is set at the points of a sweep and for headroom, where only the
	// status and the solved values are read. Sentences and ranges may be skipped.
	Brief bool

	// Simulation, if not nil, answers for the designs that it takes. A model's own solver never gets those.
	Simulation SimulatedSolver
}

// Simulates reports whether the job would answer for v by simulation.
func (j Job) Simulates(v Values) bool { return j.Simulation != nil && j.Simulation.Takes(v.Validate()) }

// ByFormula returns the job as the problem's formulas see it.
func (j Job) ByFormula() Job {
	j.Simulation, j.Values.Role = nil, Modelling
	return j
}

// Roughly returns the job with the problem's Rough in place of its formulas.
func (j Job) Roughly() Job {
	rough, check := *j.Problem, j.Problem.Check
	rough.Evaluate = rough.Rough
	rough.Check = func(v Values) error {
		if err := check(v); !IsNoFormula(err) {
			return err
		}
		return nil
	}
	j = j.ByFormula()
	j.Problem, j.Values.Problem = &rough, &rough
	return j
}

// Solving returns the job of finding these keys, all else being as in j.
func (j Job) Solving(keys ...Key) (Job, error) {
	names := Names(keys)
	u := j.Problem.FindUnknown(names...)
	if !u.Offered(j.Values) {
		var offers []string
		for _, other := range j.Problem.Unknowns {
			if other.Offered(j.Values) || u == nil {
				offers = append(offers, strings.Join(Names(other.Keys), ","))
			}
		}
		j.Unknown = nil
		if u == nil {
			return j, BadInput(NewKey("for"), "%s", words.Misspelt(strings.Join(names, ","), offers))
		}
		return j, BadInput(NewKey("for"), "%s cannot be solved for with these inputs; use %s", strings.Join(names, ","), words.Join(offers, "or"))
	}
	j.Unknown = u
	for _, key := range keys {
		j.Values = j.Values.WithValue(key, pending)
	}
	if len(j.Targets) == 0 && !u.TargetOptional {
		return j, j.needsTarget()
	}
	return j, nil
}

func (j Job) needsTarget() error {
	return BadInput(TargetOn(NewKey(j.Problem.TargetNames()[0])), "is needed to solve for %s; write a value such as 1e-9", words.Join(Names(j.Unknown.Keys), "and"))
}

// Solves reports whether key is the job's unknown, or the first of its two.
func (j Job) Solves(key Key) bool { return j.Unknown != nil && j.Unknown.Keys[0] == key }

// Solve runs the job's solver and evaluates what it found.
func (j Job) Solve(ctx context.Context, want Wanted) (o Outcome, err error) {
	defer parallel.Recover(&err)
	if o, err = j.solve(ctx, want); err != nil {
		return o, err
	}
	return j.withinTrace(o), nil
}

func (j Job) solve(ctx context.Context, want Wanted) (o Outcome, err error) {
	if j.Unknown != nil && slices.ContainsFunc(j.Targets, j.isBudget) {
		return j.solveWithinBudgets(ctx, want)
	}
	o, err = Outcome{Status: Evaluated, At: j.Values}, j.Values.Validate()
	switch {
	case j.Unknown != nil && j.Simulation != nil && j.Simulation.Takes(err):
		return j.Simulation.Solve(ctx, j, want)
	case j.Unknown == nil:
		err = nil // Evaluate checks the values again
	case err != nil:
	case j.Unknown.Solve != nil:
		o, err = j.Unknown.Solve(ctx, j)
	default:
		o, err = j.Bisect(ctx, Monotone{})
	}
	if err != nil {
		return o, err
	}
	if o.Evaluation.Results != nil {
		o.Evaluation, err = j.Completed(o.At, o.Evaluation, want)
		return o, err
	}
	o.Evaluation, err = j.Evaluate(ctx, o.At, want)
	return o, err
}

// Evaluate checks v and computes the wanted results.
func (j Job) Evaluate(ctx context.Context, v Values, want Wanted) (Evaluation, error) {
	validated := v.Validate()
	if j.Simulation != nil && j.Simulation.Takes(validated) {
		return j.Simulation.Evaluate(ctx, j, v, want)
	}
	if err := cmp.Or(ctx.Err(), validated); err != nil {
		return Evaluation{}, err
	}
	e, err := j.Problem.Evaluate(ctx, v, j.Problem.Computed(want))
	if err != nil {
		return e, err
	}
	return j.Completed(v, e, want)
}

// Completed is Extended, and also lists the underflows and checks the keys of the results.
func (j Job) Completed(v Values, e Evaluation, want Wanted) (Evaluation, error) {
	e, err := j.Extended(v, e, want)
	e.Underflows = nil
	for _, r := range j.Problem.Results {
		if v.Underflows(e, r.Key, Whole) {
			e.Underflows = append(e.Underflows, r.Key)
		}
	}
	return e, cmp.Or(err, j.checkKeys(e, want))
}

// Extended adds to an evaluation of v the derived results, and those that have a Budget.
func (j Job) Extended(v Values, e Evaluation, want Wanted) (Evaluation, error) {
	if j.Problem.Derive != nil && e.Results != nil {
		e.Results = maps.Clone(e.Results)
		j.Problem.Derive(v, e.Results)
	}
	return j.withBudgets(v, e, want)
}

// checkKeys refuses an evaluation that has an undeclared result, or lacks a wanted
// one that has a target. Either is a fault in the model.
func (j Job) checkKeys(e Evaluation, want Wanted) error {
	for key := range e.Results {
		if j.Problem.FindResult(key.name) == nil {
			return fmt.Errorf("internal error: %s has no result %q", j.Problem.Key, key)
		}
	}
	for _, t := range j.Targets {
		if _, given := e.Results[t.Key]; want.Has(t.Key) && !given {
			return fmt.Errorf("internal error: %s gave no %s, which has a target", j.Problem.Key, t.Key)
		}
	}
	return nil
}

// Target returns the bound on a result, if there is one.
func (j Job) Target(key Key) (float64, bool) {
	if at := slices.Index(j.Targeted(), j.Problem.Result(key).Key); at >= 0 {
		return j.Targets[at].Value, true
	}
	return 0, false
}

// Targeted lists the results that have a target.
func (j Job) Targeted() Wanted {
	keys := make(Wanted, len(j.Targets))
	for i, t := range j.Targets {
		keys[i] = t.Key
	}
	return keys
}

// Excess is the logarithm of the worst ratio of a result to its target. The
// targets are met when it is not above 0. A simulated result counts as the top of its interval.
func (j Job) Excess(e Evaluation) float64 {
	worst := math.Inf(-1)
	for _, t := range j.Targets {
		_, high := e.Range(t.Key)
		worst = max(worst, math.Log(high/t.Value))
	}
	return worst
}

// Meets reports whether e meets every target.
func (j Job) Meets(e Evaluation) bool { return j.Excess(e) <= 0 }

// Misses reports whether e misses a target. A simulation may neither meet nor miss.
func (j Job) Misses(e Evaluation) bool {
	return slices.ContainsFunc(j.Targets, func(t Target) bool {
		low, _ := e.Range(t.Key)
		return !(low <= t.Value)
	})
}

// Goal writes "a loss of 1×10⁻⁹" for one target and "both targets" for two.
func (j Job) Goal() string {
	switch len(j.Targets) {
	case 1:
		r := j.Problem.Reading(j.Targets[0].Key, j.Targets[0].Value)
		return words.WithArticle(r.Label) + " of " + r.String()
	case 2:
		return "both targets"
	}
	return "all the targets"
}

// Achieved writes the targeted results of e, as "loss 8.569×10⁻¹⁰".
func (j Job) Achieved(e Evaluation) string {
	items := make([]string, len(j.Targets))
	for i, t := range j.Targets {
		items[i] = words.InSentence(j.Problem.Result(t.Key).Label) + " " + j.Quote(e, t.Key)
	}
	return words.Join(items, "and")
}

// Quote writes a result as "8.569×10⁻¹⁰" or, if it is simulated, as "8.6×10⁻¹⁰ ± 4.7%".
func (j Job) Quote(e Evaluation, key Key) string {
	r := j.Problem.Reading(key, e.Results[key])
	r.Underflow = slices.Contains(e.Underflows, key)
	c, simulated := e.Intervals[key]
	switch {
	case !simulated || c.High == c.Low:
		return r.String()
	case c.Bound:
		return "below " + quantity.FormatDigits(words.RoundUp(c.High, 2), r.Unit, 2)
	}
	spread := max(c.High-r.Value, r.Value-c.Low) / r.Value
	return quantity.FormatDigits(r.Value, r.Unit, 3) + " ± " + quantity.FormatDigits(100*spread, quantity.Number, 2) + "%"
}
