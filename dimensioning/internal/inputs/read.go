// Package inputs turns the texts and the files of a design into its values.
//
// [Read] parses, and is quick enough for a form. [Load] also reads the files that
// the design names, and is the only step that does.
package inputs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/words"
)

// Read parses the texts of a design, which are by name as typed. Of its files it takes only what has
// been loaded already. The values serve for laying out a form even when there are errors.
func Read(p *model.Problem, typed map[string]string, solveFor []string, role model.Role) (model.Values, error) {
	return read(p, typed, solveFor, role, recall)
}

// Load is Read for a design that is to be answered: it reads the files too, until the context ends.
func Load(ctx context.Context, p *model.Problem, typed map[string]string, solveFor []string, role model.Role) (model.Values, error) {
	v, err := read(p, typed, solveFor, role, func(q *model.Param, x model.Value, typed map[string]string) (model.Value, error) {
		return loadFile(ctx, q, x, typed)
	})
	return v, cmp.Or(ctx.Err(), err)
}

// filler adds to the value of q what its file holds.
type filler func(q *model.Param, x model.Value, typed map[string]string) (model.Value, error)

func read(p *model.Problem, typed map[string]string, solveFor []string, role model.Role, fill filler) (v model.Values, err error) {
	defer parallel.Recover(&err)
	p = p.For(typed)
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(typed)) {
		if p.FindParam(name) == nil {
			errs = append(errs, p.NoSuchParam(name))
		}
	}
	ways := make([]int, len(p.Alternatives))
	for i, a := range p.Alternatives {
		ways[i], err = wayInUse(a, typed, solveFor)
		errs = append(errs, err)
	}
	byKey, faults := map[model.Key]model.Value{}, map[model.Key]error{}
	v = model.NewValues(p, role, byKey, ways)
	v.Typed = typed
	for i := range p.Params {
		q := &p.Params[i]
		text := cmp.Or(strings.TrimSpace(typed[q.Key.String()]), q.Default)
		switch {
		case slices.Contains(solveFor, q.Key.String()):
			byKey[q.Key] = model.Pending
		case text != "":
			byKey[q.Key], faults[q.Key] = Parse(q, text)
		}
	}
	// A trace stands before the tables, and what it holds may decide whether one of them applies.
	for i := range p.Params {
		q := &p.Params[i]
		if byKey[q.Key].Path != "" && faults[q.Key] == nil && v.Applies(q.Key) {
			byKey[q.Key], faults[q.Key] = fill(q, byKey[q.Key], typed)
		}
	}
	for i := range p.Params {
		q := &p.Params[i]
		if _, given := byKey[q.Key]; !given && q.Empty == "" && !v.IsImplied(q.Key) {
			byKey[q.Key], faults[q.Key] = model.Pending, q.Missing()
		}
	}
	// A fault counts only where the key applies, which all the values decide together.
	var idle []model.Key
	for _, q := range p.Params {
		if v.Applies(q.Key) {
			errs = append(errs, faults[q.Key])
		} else if faults[q.Key] != nil {
			idle = append(idle, q.Key)
		}
	}
	for _, key := range idle {
		delete(byKey, key)
	}
	return v, errors.Join(errs...)
}

// wayInUse returns the place of the way whose keys are given, or else of the usual one.
func wayInUse(a model.Alternative, typed map[string]string, solveFor []string) (way int, err error) {
	isGiven := func(key model.Key) bool {
		_, given := typed[key.String()]
		return given || slices.Contains(solveFor, key.String())
	}
	way = usualWay(a, typed)
	var chosenBy model.Key
	for i, w := range a.Ways {
		at := slices.IndexFunc(w.Keys, isGiven)
		switch {
		case at >= 0 && chosenBy != model.Key{}:
			err = model.BadInput(w.Keys[at], "give %s or %s, not both", chosenBy, w.Keys[at])
		case at >= 0:
			way, chosenBy = i, w.Keys[at]
		}
	}
	return way, err
}

// usualWay returns the way to take when the keys of none are given.
func usualWay(a model.Alternative, typed map[string]string) int {
	hasText := func(key model.Key) bool { return strings.TrimSpace(typed[key.String()]) != "" }
	possible := func(w model.Way) bool { return w.Needs == model.Key{} || hasText(w.Needs) }
	implied := slices.IndexFunc(a.Ways, func(w model.Way) bool { return possible(w) && hasText(w.ImpliedBy) })
	if implied >= 0 {
		return implied
	}
	return slices.IndexFunc(a.Ways, possible)
}

// Split reads "key=value" words into texts by name.
func Split(p *model.Problem, pairs []string) (map[string]string, error) {
	typed := map[string]string{}
	for _, pair := range pairs {
		name, text, ok := strings.Cut(pair, "=")
		if !ok {
			return typed, model.BadInput(model.NewKey(pair), "write an input as key=value, in quotes if it holds a space or a semicolon")
		}
		name = model.PlainName(name)
		if p.FindParam(name) == nil {
			return typed, p.NoSuchParam(name)
		}
		if _, twice := typed[name]; twice {
			return typed, model.BadInput(model.NewKey(name), "is given twice")
		}
		typed[name] = text
	}
	return typed, nil
}

// Targets parses targets that are by name as typed, in the order of the results.
func Targets(p *model.Problem, typed map[string]string) ([]model.Target, error) {
	var targets []model.Target
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(typed)) {
		if !slices.Contains(p.TargetNames(), name) {
			errs = append(errs, model.BadInput(model.TargetSetting, "%s", words.Misspelt(name, p.TargetNames())))
		}
	}
	for _, r := range p.Results {
		text := strings.TrimSpace(typed[r.Key.String()])
		if r.Target && text != "" {
			x, err := Number(r.TargetParam(), text)
			targets = append(targets, model.Target{Key: r.Key, Value: x})
			errs = append(errs, err)
		}
	}
	return targets, errors.Join(errs...)
}

// CheckStarts refuses a declaration in which a parameter does not take the text that it starts from.
func CheckStarts(p *model.Problem) error {
	for i := range p.Params {
		q := &p.Params[i]
		if _, err := Parse(q, cmp.Or(q.Default, q.Start)); err != nil {
			return fmt.Errorf("model %s: has no value to start from for %w", p.Key, err)
		}
	}
	return nil
}
