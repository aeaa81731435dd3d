package dimensioning

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"optidim/dimensioning/internal/words"
)

// maxNameParts is the most inputs that a name mentions, so that it can head a column.
const maxNameParts = 3

// NameDesigns names each design by what sets it apart from the others, as in
// "8 wavelengths". It changes only those whose Name is their AutoName.
func NameDesigns(designs []Design) {
	if !slices.ContainsFunc(designs, Design.namedAutomatically) {
		return
	}
	byModel, taken := map[*Problem][]int{}, map[string]bool{}
	for i, d := range designs {
		p, err := Lookup(d.Model)
		if err == nil {
			byModel[p] = append(byModel[p], i)
		}
		if err != nil || !d.namedAutomatically() {
			taken[d.Name] = true
		}
	}
	for _, p := range Problems() {
		places := byModel[p]
		inputs := make([][]input, len(places))
		for k, i := range places {
			inputs[k] = designs[i].inputs()
		}
		keys, firstToAsk := tellingKeys(inputs), map[string]int{}
		for k, i := range places {
			d := &designs[i]
			original, copied := firstToAsk[d.question()]
			if !copied {
				firstToAsk[d.question()] = i
			}
			if !d.namedAutomatically() {
				continue
			}
			name := nameOf(p, inputs[k], keys, len(byModel) > 1)
			if copied {
				name = designs[original].Name + ", copy"
			}
			d.Name = name
			for n := 2; taken[d.Name]; n++ {
				d.Name = fmt.Sprintf("%s (%d)", name, n)
			}
			d.AutoName, taken[d.Name] = d.Name, true
		}
	}
}

func (d Design) namedAutomatically() bool { return d.Name != "" && d.Name == d.AutoName }

// nameOf lists a design's values of some keys, after its model if the study has several.
func nameOf(p *Problem, inputs []input, keys []string, mixed bool) string {
	var parts []string
	if mixed {
		parts = append(parts, p.Title)
	}
	for _, in := range inputs {
		if slices.Contains(keys, in.param.Key.String()) {
			parts = append(parts, in.phrase())
		}
	}
	return cmp.Or(words.Capitalised(strings.Join(parts, ", ")), p.declared.Example.Name, p.Title)
}

// tellingKeys picks a few keys whose values tell the designs of one model apart. Each
// is the one that makes the most further distinctions.
func tellingKeys(designs [][]input) []string {
	var candidates []string
	values := map[string][]inputValue{} // by key, and then by design
	for i, inputs := range designs {
		for _, in := range inputs {
			key := in.param.Key.String()
			if values[key] == nil {
				candidates, values[key] = append(candidates, key), make([]inputValue, len(designs))
			}
			values[key][i] = in.value()
		}
	}
	var keys []string
	classes, distinct := make([]int, len(designs)), 1 // designs of one class are not yet told apart
	for len(keys) < maxNameParts {
		best, bestClasses := "", classes
		for _, key := range candidates {
			if split, n := splitClasses(classes, values[key]); n > distinct {
				best, bestClasses, distinct = key, split, n
			}
		}
		if best == "" {
			break
		}
		keys, classes = append(keys, best), bestClasses
	}
	// A design that lacks one of the keys states the same thing another way, and is named by that.
	for _, key := range candidates {
		if slices.ContainsFunc(keys, func(chosen string) bool { return standsIn(values[key], values[chosen]) }) {
			keys = append(keys, key)
		}
	}
	return keys
}

// splitClasses parts the designs of each class by a value, and counts the classes that result.
func splitClasses(classes []int, values []inputValue) (split []int, n int) {
	type member struct {
		class int
		value inputValue
	}
	numbers := map[member]int{}
	for i, class := range classes {
		m := member{class, values[i]}
		if _, known := numbers[m]; !known {
			numbers[m] = len(numbers)
		}
		split = append(split, numbers[m])
	}
	return split, len(numbers)
}

// standsIn reports whether exactly those designs have the one value that lack the other.
func standsIn(one, other []inputValue) bool {
	var none inputValue
	return slices.Contains(other, none) && slices.EqualFunc(one, other, func(a, b inputValue) bool { return (a == none) != (b == none) })
}
