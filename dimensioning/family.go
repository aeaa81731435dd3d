package dimensioning

import (
	"maps"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/quantity"
)

const maxCurves = 32

// variant is the design of one curve in a family.
type variant struct {
	name         string
	values       values
	inputs       map[string]string
	colour, dash int
}

func (c Chart) familyKeys() []string {
	keys := make([]string, len(c.Curves))
	for i, f := range c.Curves {
		keys[i] = f.Key
	}
	return keys
}

// variants combines the families: the first sets the colour, the last the dash.
// Without any there is one variant, the design itself.
func (j job) variants(families []Family) ([]variant, error) {
	if len(families) > 2 || len(families) == 2 && families[0].Key == families[1].Key {
		return nil, badInput("curves", "takes one parameter or two different ones")
	}
	all := []variant{{values: j.values, inputs: map[string]string{}}}
	for depth, f := range families {
		q := j.problem.Param(f.Key)
		if !j.values.varies(q) {
			return nil, badInput("curves", "%s does not apply to these inputs, or is not a number or a choice", f.Key)
		}
		texts := slices.DeleteFunc(strings.Split(f.Values, ";"), func(s string) bool { return strings.TrimSpace(s) == "" })
		if len(texts) == 0 {
			texts = j.values.suggest(q)
		}
		if len(all)*len(texts) > maxCurves {
			return nil, badInput("curves", "a chart takes at most %d curves", maxCurves)
		}
		var next []variant
		for _, parent := range all {
			for i, text := range texts {
				child, err := parent.with(q, strings.TrimSpace(text))
				if err != nil {
					return nil, badInput("curves", "%v", err)
				}
				if child.dash = i; depth == 0 {
					child.colour = i
				}
				next = append(next, child)
			}
		}
		all = next
	}
	return all, nil
}

func (v variant) with(q *Param, text string) (variant, error) {
	if q.Empty != "" && strings.EqualFold(text, "none") {
		v.values, text = v.values.without(q.Key), ""
	} else {
		x, err := q.parse(text)
		if err != nil {
			return v, err
		}
		v.values = v.values.withValue(q.Key, x)
	}
	name := v.values.display(q.Key)
	switch {
	case text != "" && q.many != "":
		name = q.phrase(v.values.number(q.Key))
	case text != "" && q.Shape == Scalar:
		name = inSentence(q.Label) + " " + name
	}
	if v.name == "" {
		v.name = capitalised(name)
	} else {
		v.name += ", " + inSentence(name)
	}
	v.inputs = maps.Clone(v.inputs)
	v.inputs[q.Key] = text
	return v, nil
}

// sweeps reports whether q can be the x axis.
func (v values) sweeps(q *Param) bool {
	return q != nil && q.Role == Modelling && q.Shape == Scalar && v.applies(q.Key)
}

// varies reports whether q can have a family of curves.
func (v values) varies(q *Param) bool {
	return v.sweeps(q) || q != nil && q.Role == Modelling && len(q.Choices) > 1 && v.applies(q.Key)
}

// centre returns the value of q around which a chart is laid out.
func (v values) centre(q *Param) float64 {
	if x := v.number(q.Key); v.has(q.Key) && !math.IsNaN(x) {
		return x
	}
	if x, err := q.parse(q.standIn("")); err == nil {
		return x.number
	}
	return q.Min
}

// suggest picks values for a family: every choice, or the design's value and
// one on each side.
func (v values) suggest(q *Param) []string {
	var texts []string
	for _, c := range q.Choices {
		if other := v.withChoice(q.Key, c.Key); other.validate() == nil {
			texts = append(texts, c.Key)
		}
	}
	if len(q.Choices) > 0 {
		return texts
	}
	if !v.has(q.Key) {
		texts = append(texts, "none")
	}
	x := v.centre(q)
	below, above := x/2, x*2
	switch {
	case q.Unit == quantity.Count:
		below, above = math.Floor(below), max(above, 1)
		if below < q.Min || below == x {
			below = 2 * above
		}
	case q.Unit == quantity.Number && x < 1:
		below, above = rounded(0.8*x, 2, lower), rounded(1.2*x, 2, higher)
	}
	for _, y := range slices.Compact(slices.Sorted(slices.Values([]float64{below, x, above}))) {
		if y == x || v.with(q.Key, y).validate() == nil {
			texts = append(texts, q.text(y, 6))
		}
	}
	return texts
}
