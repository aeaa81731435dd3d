package dimensioning

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
)

// target bounds a result from above.
type target struct {
	key   string
	value float64
}

// job is a parsed design: what is known, what is sought and what it must meet.
type job struct {
	problem *Problem
	values  values
	unknown *Unknown // nil for a plain evaluation
	targets []target // in the order of the results

	// brief is set at the points of a sweep and for headroom, where only the
	// status and the solved values are read. Sentences and ranges may be skipped.
	brief bool
}

// job parses and checks the design. After a NotModelled error the job is whole.
func (d Design) job(role Role) (job, error) {
	v, err := d.read(role)
	if v.problem == nil {
		return job{}, err
	}
	targets, targetErr := d.readTargets(v.problem)
	j := job{problem: v.problem, values: v, targets: targets}
	var unknownErr error
	if len(d.SolveFor) > 0 {
		if j, unknownErr = j.solving(d.SolveFor...); unknownErr != nil && j.unknown == nil {
			return j, unknownErr // the other faults may only follow from this one
		}
	}
	if err := errors.Join(err, targetErr, unknownErr); err != nil {
		return j, err
	}
	return j, j.values.validate()
}

// Check refuses a design that cannot be solved as it stands. See [Faults].
func (d Design) Check() error {
	_, err := d.job(Modelling)
	return err
}

// solving returns the job of finding these keys, all else being as in j.
func (j job) solving(keys ...string) (job, error) {
	u := j.problem.unknown(keys)
	if !u.offered(j.values) {
		var offers []string
		for _, other := range j.problem.Unknowns {
			if other.offered(j.values) || u == nil {
				offers = append(offers, strings.Join(other.Keys, ","))
			}
		}
		j.unknown = nil
		if u == nil {
			return j, badInput("for", "%s", Misspelt(strings.Join(keys, ","), offers))
		}
		return j, badInput("for", "%s cannot be solved for with these inputs; use %s", strings.Join(keys, ","), joinWords(offers, "or"))
	}
	j.unknown = u
	for _, key := range keys {
		j.values = j.values.withValue(key, pending)
	}
	if len(j.targets) == 0 && !u.targetOptional {
		return j, badInput(TargetKey(j.problem.targetKeys()[0]), "is needed to solve for %s; write a value such as 1e-9", joinWords(keys, "and"))
	}
	return j, nil
}

// target returns the bound on a result, if there is one.
func (j job) target(key string) (float64, bool) {
	for _, t := range j.targets {
		if t.key == key {
			return t.value, true
		}
	}
	return 0, false
}

// targeted lists the results that have a target.
func (j job) targeted() wanted {
	keys := make(wanted, len(j.targets))
	for i, t := range j.targets {
		keys[i] = t.key
	}
	return keys
}

// evaluate checks v and computes the wanted results.
func (j job) evaluate(ctx context.Context, v values, want wanted) (evaluation, error) {
	if err := ctx.Err(); err != nil {
		return evaluation{}, err
	}
	if err := v.validate(); err != nil {
		return evaluation{}, err
	}
	return j.problem.evaluate(ctx, v, want)
}

// excess is the logarithm of the worst ratio of a result to its target. The
// targets are met when it is not above 0.
func (j job) excess(e evaluation) float64 {
	worst := math.Inf(-1)
	for _, t := range j.targets {
		worst = max(worst, math.Log(e.results[t.key]/t.value))
	}
	return worst
}

func (j job) meets(e evaluation) bool { return j.excess(e) <= 0 }

// goal writes "a loss of 1×10⁻⁹" for one target and "both targets" for two.
func (j job) goal() string {
	switch len(j.targets) {
	case 1:
		r := j.problem.reading(j.targets[0].key, j.targets[0].value)
		return withArticle(r.Label) + " of " + r.String()
	case 2:
		return "both targets"
	}
	return "all the targets"
}

// achieved writes the targeted results of e, as "loss 8.569×10⁻¹⁰".
func (j job) achieved(e evaluation) string {
	items := make([]string, len(j.targets))
	for i, t := range j.targets {
		r := j.problem.reading(t.key, e.results[t.key])
		items[i] = fmt.Sprintf("%s %s", inSentence(r.Label), r)
	}
	return joinWords(items, "and")
}
