package dimensioning

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

const maxCurves = 32

// variant is the design of one curve in a family.
type variant struct {
	name         string
	values       model.Values
	inputs       map[string]string
	colour, dash int
}

func (c Chart) familyKeys() []model.Key {
	var keys []model.Key
	for _, f := range c.Curves {
		keys = append(keys, model.NewKey(f.Key))
	}
	return keys
}

// variantsOf combines the families: the first sets the colour, the last the dash.
// Without any there is one variant, the design itself.
func variantsOf(ctx context.Context, j model.Job, families []Family) ([]variant, error) {
	if len(families) > 2 || len(families) == 2 && families[0].Key == families[1].Key {
		return nil, badInput("curves", "takes one parameter or two different ones")
	}
	all := []variant{{values: j.Values, inputs: map[string]string{}}}
	for depth, f := range families {
		q := j.Problem.FindParam(f.Key)
		overFiles := q != nil && q.Shape == Table && j.Values.Applies(q.Key) && strings.TrimSpace(f.Values) != ""
		if !overFiles && !canVary(j.Values, q) {
			return nil, badInput("curves", "%s does not apply to these inputs, or is not a number or a choice", f.Key)
		}
		texts := slices.DeleteFunc(strings.Split(f.Values, ";"), func(s string) bool { return strings.TrimSpace(s) == "" })
		if len(texts) == 0 {
			texts = suggestValues(j.Values, q)
		}
		if len(all)*len(texts) > maxCurves {
			return nil, badInput("curves", "a chart takes at most %d curves", maxCurves)
		}
		var next []variant
		for _, parent := range all {
			for i, text := range texts {
				child, err := parent.with(ctx, q, strings.TrimSpace(text))
				if err != nil {
					return nil, cmp.Or(ctx.Err(), error(badInput("curves", "%v", err)))
				}
				child.dash = i
				if depth == 0 {
					child.colour = i
				}
				next = append(next, child)
			}
		}
		all = next
	}
	return all, nil
}

func (v variant) with(ctx context.Context, q *model.Param, text string) (variant, error) {
	if q.Empty != "" && strings.EqualFold(text, "none") {
		v.values, text = v.values.Without(q.Key), ""
	} else {
		x, err := inputs.ParseAndLoad(ctx, q, text, v.values.Typed)
		if err != nil {
			return v, err
		}
		v.values = v.values.WithValue(q.Key, x)
	}
	name := v.values.Display(q.Key)
	switch {
	case text != "" && q.One != "":
		name = q.Phrase(v.values.Number(q.Key))
	case text != "" && q.Shape == Scalar:
		name = words.InSentence(q.Label) + " " + name
	}
	switch {
	case v.values.Get(q.Key).Path != "":
		v.name = strings.TrimPrefix(v.name+", "+name, ", ")
	case v.name == "":
		v.name = words.Capitalised(name)
	default:
		v.name += ", " + v.values.Problem.InSentence(name)
	}
	v.inputs = maps.Clone(v.inputs)
	v.inputs[q.Key.String()] = text
	return v, nil
}

// canSweep reports whether q can be the x axis.
func canSweep(v model.Values, q *model.Param) bool {
	return q != nil && q.Role == Modelling && q.Shape == Scalar && v.Applies(q.Key)
}

// canVary reports whether q can have a family of curves.
func canVary(v model.Values, q *model.Param) bool {
	return canSweep(v, q) || q != nil && q.Role == Modelling && len(q.Choices) > 1 && !q.Settles && v.Applies(q.Key)
}

// centre returns the value of q around which a chart is laid out.
func centre(v model.Values, q *model.Param) float64 {
	if x := v.Number(q.Key); v.Has(q.Key) && !math.IsNaN(x) {
		return x
	}
	if x, err := inputs.Parse(q, standIn(q, "")); err == nil {
		return x.Number
	}
	return q.Min
}

// suggestValues picks values for a family: every choice, or the design's value and
// one on each side.
func suggestValues(v model.Values, q *model.Param) []string {
	var texts []string
	for _, c := range q.Choices {
		if other := v.WithChoice(q.Key, c.Key); other.Validate() == nil {
			texts = append(texts, c.Key)
		}
	}
	if len(q.Choices) > 0 {
		return texts
	}
	if !v.Has(q.Key) {
		texts = append(texts, "none")
	}
	x := centre(v, q)
	below, above := x/2, x*2
	switch {
	case q.Unit == quantity.Count:
		below, above = math.Floor(below), max(above, 1)
		if below < q.Min || below == x {
			below = 2 * above
		}
	case q.Unit == quantity.Number && x < 1:
		below, above = words.RoundDown(0.8*x, 2), words.RoundUp(1.2*x, 2)
	}
	for _, y := range slices.Compact(slices.Sorted(slices.Values([]float64{below, x, above}))) {
		if y == x || v.With(q.Key, y).Validate() == nil {
			texts = append(texts, q.Text(y, 6))
		}
	}
	return texts
}
