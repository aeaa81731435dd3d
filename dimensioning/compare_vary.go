package dimensioning

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// Variation is a field or a target of which a design can have alternatives.
type Variation struct {
	Option           // its key, as [Design.Set] takes it, and its label
	Suggested string // some values for [Design.Vary]
}

// Variations lists what can be varied in the design, in the order of the form.
func (d Design) Variations() []Variation {
	v, _ := d.readAsAnswered(Modelling)
	var all []Variation
	for _, in := range d.inputs() {
		if q := in.param; q.Shape == Scalar || len(q.Choices) > 1 {
			all = append(all, Variation{Option{Key: q.Key.String(), Label: in.label}, strings.Join(in.suggestions(v), "; ")})
		}
	}
	return all
}

func (in input) suggestions(v model.Values) []string {
	q := in.param
	switch {
	case !in.target && !in.refused:
		texts := suggestValues(v, q)
		for i, text := range texts {
			if x, err := inputs.Parse(q, text); err == nil && q.Shape == Scalar && in.cell.IsNumber && x.Number == in.cell.Value {
				texts[i] = in.typed
			}
		}
		return texts
	case !in.cell.IsNumber:
		return nil
	}
	step := 2.0
	if q.Unit == quantity.Number && in.cell.Value < 1e-3 {
		step = 1000 // rare losses are quoted as 1e-6, 1e-9 and 1e-12
	}
	var texts []string
	for _, x := range []float64{in.cell.Value * step, in.cell.Value, in.cell.Value / step} {
		if q.InRange(x) {
			texts = append(texts, q.Text(x, 6))
		}
	}
	return texts
}

// Vary returns a design for each of a list of values of one of the Variations. The value
// that d has already gives d itself, and "none" leaves an optional input out. The others
// are there for [NameDesigns] to name.
func (d Design) Vary(key, values string) ([]Design, error) {
	inputs := d.inputs()
	at := slices.IndexFunc(inputs, func(in input) bool { return in.param.Key.String() == key })
	if at < 0 {
		return nil, badInput(key, "does not apply to this design")
	}
	texts, err := splitValues(inputs[at].param, values)
	switch {
	case err != nil:
		return nil, err
	case len(texts) == 0:
		return nil, badInput(key, `needs a list of values, split at ";"`)
	case len(texts) > maxCurves:
		return nil, badInput(key, "takes at most %d values at a time", maxCurves)
	}
	var designs []Design
	var seen []inputValue
	for _, text := range texts {
		other := d.Set(key, text)
		other.AutoName = other.Name
		theirs := other.inputs()
		value := theirs[slices.IndexFunc(theirs, func(in input) bool { return in.param.Key.String() == key })].value()
		if value == inputs[at].value() {
			other = d
		}
		if !slices.Contains(seen, value) {
			designs, seen = append(designs, other), append(seen, value)
		}
	}
	return designs, nil
}

// thousands finds a comma that may group digits, and so cannot be taken to part two values.
var thousands = regexp.MustCompile(`\d,\d{3}\b`)

// splitValues reads a list as people write it: split at semicolons, commas or spaces.
// A comma may be a decimal one and a space may precede a unit, so those come last.
func splitValues(q *model.Param, list string) ([]string, error) {
	separators := []string{";"}
	switch {
	case strings.Contains(list, ";"):
	case strings.Contains(list, ", "):
		separators = []string{", "}
	case thousands.MatchString(list):
	default:
		separators = append(separators, " ", ",")
	}
	var first error
	for _, separator := range separators {
		texts, err := readValues(q, strings.Split(list, separator))
		if err == nil {
			return texts, nil
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

// readValues checks the items of a list. A bare number takes the next unit in the list, as in
// "100; 200 ns", or else the usual one.
func readValues(q *model.Param, items []string) ([]string, error) {
	var texts []string
	unit := describeParam(q).BareUnit()
	for _, item := range slices.Backward(items) {
		item = strings.TrimSpace(item)
		switch {
		case item == "":
			continue
		case q.Empty != "" && strings.EqualFold(item, "none"):
			texts = append(texts, "")
			continue
		case unit != "" && strings.TrimLeft(item, "0123456789.,") == "":
			item += " " + unit
		case unit != "":
			unit = strings.TrimSpace(strings.TrimLeft(item, "0123456789.,e+-"))
		}
		if _, err := inputs.Parse(q, item); err != nil {
			return nil, err
		}
		texts = append(texts, item)
	}
	slices.Reverse(texts)
	return texts, nil
}
