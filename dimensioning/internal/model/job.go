package model

import (
	"math"
	"slices"
	"strings"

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
	// They are then not among the Targets.
	Budgets []Target

	// Aims stands in for the Targets of an unknown that is optimised. The best value is then
	// the one that meets them all with the most room, and not the least that meets them.
	Aims []Target

	// Brief is set at the points of a sweep and for headroom, where only the
	// status and the solved values are read. Sentences and ranges may be skipped.
	Brief bool

	Answerer Answerer
	Effort   Effort // of any simulation

	// Guess, if set, is where a search by simulation starts, in place of the formula's answer.
	Guess *Outcome

	// Progress, if set, is told in a sentence how a long search stands.
	Progress func(sofar string)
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
		return j, BadInput(NewKey("for"), "%s cannot be solved for with these inputs; use %s",
			strings.Join(names, ","), words.Join(offers, "or"))
	}
	j.Unknown = u
	for _, key := range keys {
		j.Values = j.Values.WithValue(key, Pending)
	}
	if len(j.Targets) == 0 && !u.TargetOptional {
		return j, j.NeedsTarget()
	}
	return j, nil
}

// NeedsTarget refuses to solve for the job's unknown without a target.
func (j Job) NeedsTarget() error {
	first := NewKey(j.Problem.TargetNames()[0])
	return BadInput(TargetOn(first), "is needed to solve for %s; write a value such as 1e-9", words.Join(Names(j.Unknown.Keys), "and"))
}

// Solves reports whether key is the job's unknown, or the first of its two.
func (j Job) Solves(key Key) bool { return j.Unknown != nil && j.Unknown.Keys[0] == key }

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

// Found writes the solved values of an outcome, as "83 delay lines and a granularity of 940.4 ns".
func (j Job) Found(o Outcome) string {
	var items []string
	for _, key := range j.Unknown.Keys {
		items = append(items, j.Problem.Param(key).Phrase(o.Quoted(key)))
	}
	return words.Join(items, "and")
}

// TooRare returns a target that a replay is too short to show.
func (j Job) TooRare(c Counted) (Target, bool) {
	for _, t := range j.Targets {
		if t.Value < c.LeastShown(j.Problem.Result(t.Key)) {
			return t, true
		}
	}
	return Target{}, false
}
