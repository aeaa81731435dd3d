package model

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/internal/meaning"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/quantity"
)

// Value is one parsed input. A Number that is not yet known is NaN.
type Value struct {
	Number float64 // of a list, the largest
	List   []float64
	Choice string
	Text   string
	Rows   [][]float64
	File   *meaning.Table // how the Rows were read, if from a file
	Linked *Values

	Recording *meaning.Recording // of a File
}

var pending = Value{Number: math.NaN()}

// Values holds the parsed inputs of a design. It is never changed in place. A key
// that does not apply or was left out reads as zero, and one that the problem does
// not declare panics, as in [Problem.Param].
type Values struct {
	Problem *Problem
	Role    Role // parameters of this role apply, besides those of role Modelling

	typed    map[string]string // by name, for the files that are read later
	byKey    map[Key]Value
	otherWay map[Key]bool // the keys of the ways not in use
}

// Applies reports whether the key is part of this design, given or not.
func (v Values) Applies(key Key) bool {
	q := v.Problem.Param(key)
	return !v.otherWay[key] && (q.Role == Modelling || q.Role == v.Role) && (q.When == nil || q.When(v))
}

// Has reports whether the key applies and is given, implied or being solved for.
func (v Values) Has(key Key) bool {
	_, ok := v.byKey[key]
	return v.Applies(key) && ok || v.IsImplied(key)
}

// IsImplied reports whether the key applies and was left out, and the other inputs give it a value.
func (v Values) IsImplied(key Key) bool {
	_, given := v.byKey[key]
	implied := v.Problem.Param(key).Implied
	return !given && implied != nil && v.Applies(key) && !math.IsNaN(implied(v))
}

// Get returns an input in whichever form it has.
func (v Values) Get(key Key) Value {
	if !v.Applies(key) {
		return Value{}
	}
	if v.IsImplied(key) {
		return Value{Number: v.Problem.Param(key).Implied(v)}
	}
	return v.byKey[key]
}

// Number is NaN for a key that is being solved for.
func (v Values) Number(key Key) float64 { return v.Get(key).Number }

// Count is 0 for a key that is being solved for.
func (v Values) Count(key Key) int {
	if x := v.Number(key); !math.IsNaN(x) {
		return int(x)
	}
	return 0
}

// Is reports whether a choice was made. It panics on one that the parameter does not offer.
func (v Values) Is(key Key, choice string) bool {
	return v.Get(key).Choice == v.Problem.Param(key).Option(choice).Key
}

// Chosen returns the place among its Choices of the choice made for a key, or -1.
func (v Values) Chosen(key Key) int { return v.Problem.Param(key).placeOf(v.Get(key).Choice) }

// Choices returns the choices for a key, as this design calls them.
func (v Values) Choices(key Key) []Option {
	q := v.Problem.Param(key)
	choices := slices.Clone(q.Choices)
	for i := 0; i < len(choices) && q.Relabel != nil; i++ {
		choices[i].Label = q.Relabel(v, choices[i])
	}
	return choices
}

// List gives a single number as a list of one.
func (v Values) List(key Key) []float64 {
	x := v.Get(key)
	if x.List == nil && v.Has(key) {
		return []float64{x.Number}
	}
	return x.List
}

// Rows is rectangular and of the shape that the parameter's Grid states.
func (v Values) Rows(key Key) [][]float64 { return v.Get(key).Rows }

// WithValue returns the design with another value for a key.
func (v Values) WithValue(key Key, x Value) Values {
	v.byKey = maps.Clone(v.byKey)
	v.byKey[v.Problem.Param(key).Key] = x
	return v
}

// With is WithValue for a number.
func (v Values) With(key Key, x float64) Values { return v.WithValue(key, Value{Number: x}) }

// WithChoice is WithValue for a choice.
func (v Values) WithChoice(key Key, choice string) Values {
	return v.WithValue(key, Value{Choice: v.Problem.Param(key).Option(choice).Key})
}

// Restated is With for the key of a way that need not be the one in use, and makes it so.
func (v Values) Restated(key Key, x float64) Values {
	hasKey := func(w Way) bool { return slices.Contains(w.Keys, key) }
	v.otherWay = maps.Clone(v.otherWay)
	for _, a := range v.Problem.Alternatives {
		if at := slices.IndexFunc(a.Ways, hasKey); at >= 0 {
			_ = v.chooseWay(a, at, func(Key) bool { return false }) // with no key given, none conflict
		}
	}
	return v.With(key, x)
}

// Without returns the design with an optional key left out.
func (v Values) Without(key Key) Values {
	v = v.WithValue(key, Value{})
	delete(v.byKey, key)
	return v
}

// TrafficKey returns the key that states the load in this design. The problem must have some.
func (v Values) TrafficKey() Key {
	return v.Problem.Traffic[slices.IndexFunc(v.Problem.Traffic, v.Applies)]
}

// InUse lists the parameters that apply and have a value.
func (v Values) InUse() []*Param {
	var used []*Param
	for i := range v.Problem.Params {
		if q := &v.Problem.Params[i]; v.Has(q.Key) && q.Key != TraceDigest {
			used = append(used, q)
		}
	}
	return used
}

// Validate checks values that a sweep or a search has changed.
func (v Values) Validate() (err error) {
	defer parallel.Recover(&err)
	for i := range v.Problem.Params {
		q := &v.Problem.Params[i]
		if !v.Applies(q.Key) {
			continue
		}
		x, given := v.byKey[q.Key]
		if !given && q.Empty == "" && !v.IsImplied(q.Key) {
			return q.Missing()
		}
		if given && q.Shape == Scalar && !math.IsNaN(x.Number) && !q.InRange(x.Number) {
			return q.OutOfRange(x.Number)
		}
	}
	if err := cmp.Or(v.checkNeeds(), v.ReadTrace(context.Background())); err != nil {
		return err
	}
	if v.Problem.Check == nil {
		return nil
	}
	return v.Problem.Check(v)
}

// checkNeeds refuses a way in use that lacks the key it needs.
func (v Values) checkNeeds() error {
	for _, a := range v.Problem.Alternatives {
		for _, w := range a.Ways {
			if w.Needs != (Key{}) && v.Applies(w.Keys[0]) && !v.Has(w.Needs) {
				return BadInput(w.Needs, "is needed with %s; it takes %s", w.Keys[0], v.Problem.Param(w.Needs).Accepts())
			}
		}
	}
	return nil
}

// Display writes a value for reading. A long list or table is only summed up.
func (v Values) Display(key Key) string {
	const mostListed = 6
	q, x := v.Problem.Param(key), v.Get(key)
	switch {
	case !v.Has(key), v.Replays() && !v.Given(key):
		return q.Empty
	case x.Recording != nil:
		return x.Recording.Name
	case x.Choice != "":
		return v.Choices(key)[v.Chosen(key)].Label
	case x.Text != "":
		return x.Text
	case x.File != nil:
		return x.File.Name
	case x.Rows != nil:
		return fmt.Sprintf("%d×%d table", len(x.Rows), len(x.Rows[0]))
	case x.Linked != nil:
		return x.Linked.Caption()
	case len(x.List) > mostListed:
		return fmt.Sprintf("%d values up to %s", len(x.List), q.Format(x.Number))
	}
	var items []string
	for _, item := range v.List(key) {
		items = append(items, quantity.FormatDigits(item, q.Unit, 6))
	}
	return strings.Join(items, "; ")
}

// Caption lists the values in use, but for the given keys.
func (v Values) Caption(except ...Key) string {
	var items []string
	for _, q := range v.InUse() {
		if !slices.Contains(except, q.Key) {
			items = append(items, v.Problem.InSentence(q.Label)+" "+v.InSentence(q.Key))
		}
	}
	return strings.Join(items, ", ")
}

// InSentence is Display for the middle of a sentence. A name keeps its capitals.
func (v Values) InSentence(key Key) string {
	if x := v.Get(key); x.File != nil || x.Text != "" {
		return v.Display(key)
	}
	return v.Problem.InSentence(v.Display(key))
}

// MarshalJSON writes the known values that are in use, by key.
func (v Values) MarshalJSON() ([]byte, error) {
	known := map[string]Value{}
	for _, q := range v.InUse() {
		x := v.Get(q.Key)
		if q.Shape == Scalar && len(x.List) == 1 {
			x.List = nil
		}
		if !math.IsNaN(x.Number) {
			known[q.Key.name] = x
		}
	}
	return json.Marshal(known)
}

// MarshalJSON writes whichever form the value has.
func (x Value) MarshalJSON() ([]byte, error) {
	switch {
	case x.Choice != "":
		return json.Marshal(x.Choice)
	case x.Text != "":
		return json.Marshal(x.Text)
	case x.Rows != nil:
		return json.Marshal(x.Rows)
	case x.Linked != nil:
		return json.Marshal(x.Linked)
	case x.List != nil:
		return json.Marshal(x.List)
	}
	return json.Marshal(x.Number)
}
