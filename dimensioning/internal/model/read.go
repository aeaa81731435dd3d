package model

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// leastTarget is the lowest target for which the solvers keep their digits.
const leastTarget = 1e-100

// Read parses the inputs of a design, which are by name as typed. The values serve
// for laying out a form even when there are errors.
func (p *Problem) Read(inputs map[string]string, solveFor []string, role Role) (v Values, err error) {
	defer parallel.Recover(&err)
	if p.replayed != nil && strings.TrimSpace(inputs[TraceKey.name]) != "" {
		p = p.replayed
	}
	v = Values{Problem: p, Role: role, typed: inputs, byKey: map[Key]Value{}, otherWay: map[Key]bool{}}
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(inputs)) {
		if p.FindParam(name) == nil {
			errs = append(errs, p.NoSuchParam(name))
		}
	}
	for _, a := range p.Alternatives {
		errs = append(errs, v.chooseWay(a, a.usualWay(inputs), func(key Key) bool {
			_, typed := inputs[key.name]
			return typed || slices.Contains(solveFor, key.name)
		}))
	}
	faults := map[Key]error{}
	for i := range p.Params {
		q := &p.Params[i]
		switch text := cmp.Or(strings.TrimSpace(inputs[q.Key.name]), q.Default); {
		case slices.Contains(solveFor, q.Key.name):
			v.byKey[q.Key] = pending
		case text != "":
			v.byKey[q.Key], faults[q.Key] = v.Parse(q, text)
		}
	}
	for i := range p.Params {
		q := &p.Params[i]
		if _, given := v.byKey[q.Key]; !given && q.Empty == "" && !v.IsImplied(q.Key) {
			v.byKey[q.Key], faults[q.Key] = pending, q.Missing()
		}
	}
	// A fault counts only where the key applies, which all the values decide together.
	var idle []Key
	for _, q := range p.Params {
		if v.Applies(q.Key) {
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

// usualWay returns the way to take when the keys of none are given.
func (a Alternative) usualWay(inputs map[string]string) int {
	given := func(key Key) bool { return strings.TrimSpace(inputs[key.name]) != "" }
	possible := func(w Way) bool { return w.Needs == Key{} || given(w.Needs) }
	if at := slices.IndexFunc(a.Ways, func(w Way) bool { return possible(w) && given(w.ImpliedBy) }); at >= 0 {
		return at
	}
	return slices.IndexFunc(a.Ways, possible)
}

// chooseWay finds the way whose keys are given, or else takes the usual one, and marks the keys of the others.
func (v Values) chooseWay(a Alternative, usual int, given func(Key) bool) (err error) {
	chosen, chosenBy := usual, Key{}
	for i, w := range a.Ways {
		switch at := slices.IndexFunc(w.Keys, given); {
		case at >= 0 && chosenBy != Key{}:
			err = BadInput(w.Keys[at], "give %s or %s, not both", chosenBy, w.Keys[at])
		case at >= 0:
			chosen, chosenBy = i, w.Keys[at]
		}
	}
	for i, w := range a.Ways {
		for _, key := range w.Keys {
			v.otherWay[key] = i != chosen
		}
	}
	return err
}

// SplitInputs reads "key=value" words into texts by name.
func (p *Problem) SplitInputs(pairs []string) (map[string]string, error) {
	inputs := map[string]string{}
	for _, pair := range pairs {
		name, text, ok := strings.Cut(pair, "=")
		if !ok {
			return inputs, BadInput(NewKey(pair), "write an input as key=value, in quotes if it holds a space or a semicolon")
		}
		if name = PlainName(name); p.FindParam(name) == nil {
			return inputs, p.NoSuchParam(name)
		}
		if _, twice := inputs[name]; twice {
			return inputs, BadInput(NewKey(name), "is given twice")
		}
		inputs[name] = text
	}
	return inputs, nil
}

// NoSuchParam refuses a typed name, and suggests the nearest.
func (p *Problem) NoSuchParam(name string) error {
	names := make([]string, len(p.Params))
	for i, q := range p.Params {
		names[i] = q.Key.name
	}
	return BadInput(NewKey("key"), "%s", words.Misspelt(name, names))
}

// Missing refuses a design that lacks the parameter.
func (q *Param) Missing() error { return BadInput(q.Key, "is needed; it takes %s", q.Accepts()) }

// Number reads the text of a Scalar parameter. An empty text is its Default.
func (q *Param) Number(text string) (float64, error) {
	x, err := q.Parse(cmp.Or(strings.TrimSpace(text), q.Default))
	return x.Number, err
}

// Parse reads the text of one input. With an error the value is pending.
func (q *Param) Parse(text string) (Value, error) { return Values{}.Parse(q, text) }

// Parse is [Param.Parse] within a design, whose other inputs may say how to read a file.
func (v Values) Parse(q *Param, text string) (Value, error) {
	text = strings.TrimSpace(text)
	for _, c := range q.Choices {
		if q.Shape != File && (PlainName(c.Key) == PlainName(text) || strings.EqualFold(c.Label, text)) {
			return Value{Choice: c.Key}, nil
		}
	}
	switch q.Shape {
	case Choice:
		return pending, BadInput(q.Key, "%s", words.Misspelt(text, q.choiceKeys()))
	case Table:
		return q.parseTable(text, v.typed)
	case Text:
		return Value{Text: text}, nil
	case File:
		return parseTrace(text, v.typed)
	case Linked:
		return q.parseLinked(text)
	}
	return q.parseNumbers(text)
}

func (q *Param) parseNumbers(text string) (Value, error) {
	items := []string{text}
	if q.Shape == List || q.MayList {
		items = strings.Split(strings.TrimRight(text, "; "), ";")
	}
	list := make([]float64, len(items))
	for i, item := range items {
		x, err := quantity.Parse(item, q.Unit)
		if err != nil {
			return pending, BadInput(q.Key, "%v", err)
		}
		if !q.InRange(x) {
			return pending, q.OutOfRange(x)
		}
		list[i] = x
	}
	return Value{Number: slices.Max(list), List: list}, nil
}

func (q *Param) parseLinked(text string) (Value, error) {
	// A word without "=" is the unit of the value before it.
	var inputs []string
	for word := range strings.FieldsSeq(text) {
		if last := len(inputs) - 1; last >= 0 && !strings.Contains(word, "=") {
			inputs[last] += " " + word
		} else {
			inputs = append(inputs, word)
		}
	}
	texts, err := q.Of.SplitInputs(inputs)
	var linked Values
	if err == nil {
		linked, err = q.Of.Read(texts, nil, Modelling)
	}
	if linked.Replays() {
		err = BadInput(TraceKey, "cannot be used here, where only the model's own traffic is taken")
	}
	if err == nil {
		err = linked.Validate()
	}
	if err != nil {
		return pending, BadInput(q.Key, "%v", Refusal(err))
	}
	return Value{Linked: &linked}, nil
}

// TargetNames lists the results that can have a target.
func (p *Problem) TargetNames() []string {
	var names []string
	for _, r := range p.Results {
		if r.Target {
			names = append(names, r.Key.name)
		}
	}
	return names
}

// TargetParam describes the field that holds the target on r.
func (r *Result) TargetParam() *Param {
	q := &Param{
		Key: TargetOn(r.Key), Label: r.Label, Help: "The most that is acceptable. " + r.Help, Group: "Target",
		Unit: r.Unit, Max: 1e6, OpenMin: true, Empty: "no target",
	}
	if r.Probability {
		q.Min, q.OpenMin, q.Max, q.OpenMax = leastTarget, false, 1, true
	}
	return q
}

// ReadTargets parses targets that are by name as typed, in the order of the results.
func (p *Problem) ReadTargets(texts map[string]string) ([]Target, error) {
	var targets []Target
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		if !slices.Contains(p.TargetNames(), name) {
			errs = append(errs, BadInput(TargetSetting, "%s", words.Misspelt(name, p.TargetNames())))
		}
	}
	for _, r := range p.Results {
		if text := strings.TrimSpace(texts[r.Key.name]); r.Target && text != "" {
			x, err := r.TargetParam().Number(text)
			targets, errs = append(targets, Target{r.Key, x}), append(errs, err)
		}
	}
	return targets, errors.Join(errs...)
}
