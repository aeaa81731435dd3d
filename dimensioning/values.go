package dimensioning

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"optidim/dimensioning/quantity"
)

// value is one parsed input. A number that is not yet known is NaN.
type value struct {
	number float64 // of a list, the largest
	list   []float64
	choice string
	rows   [][]float64
	linked *values
}

var pending = value{number: math.NaN()}

// values holds the parsed inputs of a design. It is never changed in place.
// A key that does not apply or was left out reads as zero.
type values struct {
	problem *Problem
	byKey   map[string]value
	shut    map[string]bool // the keys of the ways not in use
	role    Role
}

// applies reports whether the key is part of this design, given or not.
func (v values) applies(key string) bool {
	q := v.problem.Param(key)
	return q != nil && !v.shut[key] && (q.Role == Modelling || q.Role == v.role) && (q.when == nil || q.when(v))
}

// has reports whether the key applies and is given or being solved for.
func (v values) has(key string) bool {
	_, ok := v.byKey[key]
	return ok && v.applies(key)
}

func (v values) get(key string) value {
	if !v.applies(key) {
		return value{}
	}
	return v.byKey[key]
}

// number is NaN for a key that is being solved for.
func (v values) number(key string) float64 { return v.get(key).number }

// count is 0 for a key that is being solved for.
func (v values) count(key string) int {
	if x := v.number(key); !math.IsNaN(x) {
		return int(x)
	}
	return 0
}

// choice is "" for a Table that holds rows.
func (v values) choice(key string) string { return v.get(key).choice }

// list gives a single number as a list of one.
func (v values) list(key string) []float64 {
	x := v.get(key)
	if x.list == nil && v.has(key) {
		return []float64{x.number}
	}
	return x.list
}

// rows is rectangular and of the shape that the parameter's Grid states.
func (v values) rows(key string) [][]float64 { return v.get(key).rows }

// linked returns the checked values of the other problem's design.
func (v values) linked(key string) (values, bool) {
	if other := v.get(key).linked; other != nil {
		return *other, true
	}
	return values{}, false
}

func (v values) withValue(key string, x value) values {
	v.byKey = maps.Clone(v.byKey)
	v.byKey[key] = x
	return v
}

func (v values) with(key string, x float64) values { return v.withValue(key, value{number: x}) }

func (v values) withChoice(key, choice string) values { return v.withValue(key, value{choice: choice}) }

func (v values) without(key string) values {
	v.byKey = maps.Clone(v.byKey)
	delete(v.byKey, key)
	return v
}

// trafficKey returns the key that states the load in this design. The problem must have some.
func (v values) trafficKey() string {
	return v.problem.traffic[slices.IndexFunc(v.problem.traffic, v.applies)]
}

// inUse lists the parameters that apply and have a value.
func (v values) inUse() []*Param {
	var used []*Param
	for i := range v.problem.Params {
		if q := &v.problem.Params[i]; v.has(q.Key) {
			used = append(used, q)
		}
	}
	return used
}

// validate checks values that a sweep or a search has changed.
func (v values) validate() error {
	for i := range v.problem.Params {
		q := &v.problem.Params[i]
		if !v.applies(q.Key) {
			continue
		}
		x, given := v.byKey[q.Key]
		if !given && q.Empty == "" {
			return q.missing()
		}
		if given && q.Shape == Scalar && !math.IsNaN(x.number) && !q.inRange(x.number) {
			return q.outOfRange(x.number)
		}
	}
	if v.problem.check == nil {
		return nil
	}
	return v.problem.check(v)
}

// display writes a value for reading. A long list or table is only summed up.
func (v values) display(key string) string {
	q, x := v.problem.Param(key), v.get(key)
	switch {
	case !v.has(key):
		return q.Empty
	case x.choice != "":
		return q.Choices[slices.IndexFunc(q.Choices, func(c Option) bool { return c.Key == x.choice })].Label
	case x.rows != nil:
		return strconv.Itoa(len(x.rows)) + "×" + strconv.Itoa(len(x.rows[0])) + " table"
	case x.linked != nil:
		return x.linked.caption()
	case len(x.list) > 6:
		return strconv.Itoa(len(x.list)) + " values up to " + q.format(x.number)
	}
	var items []string
	for _, item := range v.list(key) {
		items = append(items, quantity.FormatDigits(item, q.Unit, 6))
	}
	return strings.Join(items, "; ")
}

// caption lists the values in use, but for the given keys.
func (v values) caption(except ...string) string {
	var items []string
	for _, q := range v.inUse() {
		if !slices.Contains(except, q.Key) {
			items = append(items, inSentence(q.Label)+" "+inSentence(v.display(q.Key)))
		}
	}
	return strings.Join(items, ", ")
}
