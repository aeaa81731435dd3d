package model

import (
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/parallel"
)

// Value is one parsed input. A Number that is not yet known is NaN.
type Value struct {
	Number float64 // of a list, the largest
	List   []float64
	Choice string
	Text   string
	Rows   [][]float64
	Linked *Values

	// Path is the file that a Table or a File names. What it holds is there once the design is loaded.
	Path  string
	Table *meaning.Table // how the Rows were read
	Trace *meaning.Trace
}

// Pending is the value of a key that is being solved for, or whose text was refused.
var Pending = Value{Number: math.NaN()}

// Values holds the parsed inputs of a design. It is never changed in place. A key
// that does not apply or was left out reads as zero, and one that the problem does
// not declare panics, as in [Problem.Param].
type Values struct {
	Problem *Problem
	Role    Role              // parameters of this role apply, besides those of role Modelling
	Typed   map[string]string // the texts that they were parsed from, by name

	byKey    map[Key]Value
	otherWay map[Key]bool // the keys of the ways not in use
}

// NewValues makes the values of a design, which keep byKey. For each of the
// problem's Alternatives, ways gives the place of the one in use.
func NewValues(p *Problem, role Role, byKey map[Key]Value, ways []int) Values {
	v := Values{Problem: p, Role: role, byKey: byKey, otherWay: map[Key]bool{}}
	for i, a := range p.Alternatives {
		v.useWay(a, ways[i])
	}
	return v
}

func (v Values) useWay(a Alternative, chosen int) {
	for i, w := range a.Ways {
		for _, key := range w.Keys {
			v.otherWay[key] = i != chosen
		}
	}
}

// Applies reports whether the key is part of this design, given or not.
func (v Values) Applies(key Key) bool {
	q := v.Problem.Param(key)
	return !v.otherWay[key] && (q.Role == Modelling || q.Role == v.Role) && (q.When == nil || q.When(v))
}

// Ignores reports whether the problem declares a key that has no bearing on this design, in whichever way it is stated.
func (v Values) Ignores(key Key) bool {
	q := v.Problem.FindParam(key.name)
	return q != nil && q.When != nil && !q.When(v)
}

// Has reports whether the key applies and is given, implied or being solved for.
func (v Values) Has(key Key) bool {
	_, ok := v.byKey[key]
	return v.Applies(key) && ok || v.IsImplied(key)
}

// Given reports whether a key applies and has a value that is not merely implied.
func (v Values) Given(key Key) bool {
	_, given := v.byKey[key]
	return given && v.Applies(key)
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
			v.useWay(a, at)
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

// Offers reports whether the design has the Alternative of this label. A replay lacks some.
func (v Values) Offers(label string) bool {
	return slices.ContainsFunc(v.Problem.Alternatives, func(a Alternative) bool { return a.Label == label })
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
func (v Values) Validate() error { return v.ValidateFor(v.Problem.Evaluator) }

// ValidateFor is Validate for an evaluator that stands in for the problem's own.
func (v Values) ValidateFor(by Evaluator) (err error) {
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
		if x.isUnread() {
			return BadInput(q.Key, "%s has not been read", x.Path)
		}
		if given && q.Shape == Scalar && !math.IsNaN(x.Number) && !q.InRange(x.Number) {
			return q.OutOfRange(x.Number)
		}
	}
	if err := v.checkNeeds(); err != nil {
		return err
	}
	return by.Check(v)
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
