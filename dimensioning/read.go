package dimensioning

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"optidim/dimensioning/quantity"
)

// leastTarget is the lowest target for which the solvers keep their digits.
const leastTarget = 1e-100

// read parses the inputs. The values serve for laying out a form even when
// there are errors; only an unknown model leaves them without a problem.
func (d Design) read(role Role) (values, error) {
	p, err := Lookup(d.Model)
	if err != nil {
		return values{}, err
	}
	v := values{problem: p, byKey: map[string]value{}, shut: map[string]bool{}, role: role}
	var errs []error
	for _, key := range slices.Sorted(maps.Keys(d.Inputs)) {
		if p.Param(key) == nil {
			errs = append(errs, p.unknownKey(key))
		}
	}
	for _, a := range p.Alternatives {
		errs = append(errs, d.chooseWay(a, v.shut))
	}
	faults := map[string]error{}
	for i := range p.Params {
		q := &p.Params[i]
		text := strings.TrimSpace(d.Inputs[q.Key])
		if text == "" {
			text = q.Default
		}
		switch {
		case slices.Contains(d.SolveFor, q.Key):
			v.byKey[q.Key] = pending
		case text != "":
			v.byKey[q.Key], faults[q.Key] = q.parse(text)
		case q.Empty == "":
			v.byKey[q.Key], faults[q.Key] = pending, q.missing()
		}
	}
	// A fault counts only where the key applies, which all the values decide together.
	var idle []string
	for _, q := range p.Params {
		if v.applies(q.Key) {
			errs = append(errs, faults[q.Key])
		} else if faults[q.Key] != nil {
			idle = append(idle, q.Key)
		}
	}
	for _, key := range idle {
		delete(v.byKey, key)
	}
	return v, errors.Join(errs...)
}

// chooseWay shuts the keys of the ways that the design does not use.
func (d Design) chooseWay(a Alternative, shut map[string]bool) (err error) {
	chosen, chosenBy := 0, ""
	for i, w := range a.Ways {
		at := slices.IndexFunc(w.Keys, func(key string) bool {
			_, typed := d.Inputs[key]
			return typed || slices.Contains(d.SolveFor, key)
		})
		switch {
		case at >= 0 && chosenBy != "":
			err = badInput(w.Keys[at], "give %s or %s, not both", chosenBy, w.Keys[at])
		case at >= 0:
			chosen, chosenBy = i, w.Keys[at]
		}
	}
	for i, w := range a.Ways {
		for _, key := range w.Keys {
			shut[key] = i != chosen
		}
	}
	return err
}

func (p *Problem) unknownKey(key string) error {
	keys := make([]string, len(p.Params))
	for i, q := range p.Params {
		keys[i] = q.Key
	}
	return badInput("key", "%s", Misspelt(key, keys))
}

func (q *Param) missing() error {
	return badInput(q.Key, "is needed; it takes %s", q.Accepts())
}

// Number reads the text of a Scalar parameter. An empty text is its Default.
func (q *Param) Number(text string) (float64, error) {
	x, err := q.parse(cmp.Or(strings.TrimSpace(text), q.Default))
	return x.number, err
}

// parse reads the text of one input. With an error the value is pending.
func (q *Param) parse(text string) (value, error) {
	text = strings.TrimSpace(text)
	keys := make([]string, len(q.Choices))
	for i, c := range q.Choices {
		if plainKey(c.Key) == plainKey(text) || strings.EqualFold(c.Label, text) {
			return value{choice: c.Key}, nil
		}
		keys[i] = c.Key
	}
	switch q.Shape {
	case Choice:
		return pending, badInput(q.Key, "%s", Misspelt(text, keys))
	case Table:
		rows, err := q.parseTable(text, keys)
		if err != nil {
			return pending, err
		}
		return value{rows: rows}, nil
	case Linked:
		return q.parseLinked(text)
	}
	return q.parseNumbers(text)
}

func (q *Param) parseNumbers(text string) (value, error) {
	items := []string{text}
	if q.Shape == List || q.MayList {
		items = strings.Split(strings.TrimRight(text, "; "), ";")
	}
	list := make([]float64, len(items))
	for i, item := range items {
		x, err := quantity.Parse(item, q.Unit)
		if err != nil {
			return pending, badInput(q.Key, "%v", err)
		}
		if !q.inRange(x) {
			return pending, q.outOfRange(x)
		}
		list[i] = x
	}
	return value{number: slices.Max(list), list: list}, nil
}

func (q *Param) parseLinked(text string) (value, error) {
	// A word without "=" is the unit of the value before it.
	var inputs []string
	for word := range strings.FieldsSeq(text) {
		if last := len(inputs) - 1; last >= 0 && !strings.Contains(word, "=") {
			inputs[last] += " " + word
		} else {
			inputs = append(inputs, word)
		}
	}
	d, err := ParseDesign(q.Model, inputs, "", nil)
	var j job
	if err == nil {
		j, err = d.job(Modelling)
	}
	if err != nil {
		return pending, badInput(q.Key, "%v", Faults(err)[0])
	}
	return value{linked: &j.values}, nil
}

func (p *Problem) targetKeys() []string {
	var keys []string
	for _, r := range p.Results {
		if r.Target {
			keys = append(keys, r.Key)
		}
	}
	return keys
}

// TargetParam describes the field that holds the target on r.
func (r *Result) TargetParam() *Param {
	q := &Param{
		Key: TargetKey(r.Key), Label: r.Label, Help: "The most that is acceptable. " + r.Help, Group: "Target",
		Unit: r.Unit, Max: 1e6, openMin: true, Empty: "no target",
	}
	if r.probability {
		q.Min, q.openMin, q.Max, q.openMax = leastTarget, false, 1, true
	}
	return q
}

// readTargets parses the targets, in the order of the results.
func (d Design) readTargets(p *Problem) ([]target, error) {
	var targets []target
	var errs []error
	for _, key := range slices.Sorted(maps.Keys(d.Targets)) {
		if !slices.Contains(p.targetKeys(), key) {
			errs = append(errs, badInput("target", "%s", Misspelt(key, p.targetKeys())))
		}
	}
	for _, key := range p.targetKeys() {
		if text := strings.TrimSpace(d.Targets[key]); text != "" {
			x, err := p.result(key).TargetParam().parse(text)
			targets, errs = append(targets, target{key, x.number}), append(errs, err)
		}
	}
	return targets, errors.Join(errs...)
}
