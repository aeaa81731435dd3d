package model

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"optidim/dimensioning/quantity"
)

// Display writes a value for reading. A long list or table is only summed up.
func (v Values) Display(key Key) string {
	const mostListed = 6
	q, x := v.Problem.Param(key), v.Get(key)
	switch {
	case !v.Has(key), q.Measured && !v.Given(key):
		return q.Empty
	case x.Path != "":
		return filepath.Base(x.Path)
	case x.Choice != "":
		return v.Choices(key)[v.Chosen(key)].Label
	case x.Text != "":
		return x.Text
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
	if x := v.Get(key); x.Path != "" || x.Text != "" {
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
