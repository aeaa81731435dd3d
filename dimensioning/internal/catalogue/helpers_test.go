package catalogue_test

import (
	"encoding/json"
	"errors"
	"math"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
)

func byKey(readings []dimensioning.Reading) map[string]float64 {
	numbers := map[string]float64{}
	for _, r := range readings {
		numbers[r.Key] = r.Value
	}
	return numbers
}

func problem(t testing.TB, key string) *dimensioning.Problem {
	p, err := dimensioning.Lookup(key)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// document is the part of an answer's JSON that its fields do not show.
type document struct {
	Inputs  map[string]any
	Best    map[string]float64
	Cheaper map[string]float64
	Range   map[string][2]float64
}

func documented(t testing.TB, a *dimensioning.Answer) (doc document) {
	text, err := json.Marshal(a)
	if err := errors.Join(err, json.Unmarshal(text, &doc)); err != nil {
		t.Fatal(err)
	}
	return doc
}

// valueOf returns a number of the design that was found, given or solved, or NaN.
func valueOf(t testing.TB, a *dimensioning.Answer, key string) float64 {
	doc := documented(t, a)
	for _, numbers := range []map[string]float64{byKey(a.Solution), doc.Best} {
		if x, ok := numbers[key]; ok {
			return x
		}
	}
	if x, ok := doc.Inputs[key].(float64); ok {
		return x
	}
	return math.NaN()
}

// meetsWith reports whether the answer's design, with other values for its unknowns, is accepted and meets the targets.
func meetsWith(t testing.TB, a *dimensioning.Answer, values map[string]float64) bool {
	d := a.Design
	for key, x := range values {
		d = d.Set(key, quantity.Text(x, problem(t, d.Model).Param(key).Unit, -1))
	}
	other, err := dimensioning.Solve(t.Context(), d)
	return err == nil && !other.Misses
}

func costOf(t testing.TB, a *dimensioning.Answer, costs dimensioning.Costs) float64 {
	bill, err := a.Bill(costs)
	if err != nil {
		t.Fatal(err)
	}
	total := bill.Rows[len(bill.Rows)-1]
	return total[len(total)-1].Value
}

// trials returns how many random cases to try: a tenth under -short.
func trials(usual int) int {
	if testing.Short() {
		return usual / 10
	}
	return usual
}
