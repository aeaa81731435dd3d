package dimensioning

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
)

// maxNameParts is the most inputs that a name mentions, so that it can head a column.
const maxNameParts = 3

// NameDesigns gives each design the shortest name that sets it apart from the others, such as
// "8 wavelengths" or "Replayed". It changes only those whose Name is their AutoName.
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
	names, users := make([]string, len(designs)), map[string]map[*Problem]bool{}
	for p, places := range byModel {
		for k, name := range tellApart(designs, places) {
			names[places[k]] = name
			if users[name] == nil {
				users[name] = map[*Problem]bool{}
			}
			users[name][p] = true
		}
	}
	for _, p := range Problems() {
		firstToAsk := map[string]int{}
		for _, i := range byModel[p] {
			d, name := &designs[i], names[i]
			original, copied := firstToAsk[d.question()]
			if !copied {
				firstToAsk[d.question()] = i
			}
			switch {
			case !d.namedAutomatically():
				continue
			case copied:
				name = designs[original].Name + ", copy"
			case name == "" && len(byModel) == 1:
				name = cmp.Or(p.declared.Example.Name, p.Title)
			case name == "":
				name = p.Title
			case len(users[name]) > 1:
				name = words.Capitalised(name) + " (" + p.Title + ")"
			default:
				name = words.Capitalised(name)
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

// trait is one input across the designs of a model: its value in each, and how a name says that.
// Both are empty for a design that lacks the input.
type trait struct {
	values  []inputValue
	phrases []string
	always  bool // a name that left it out would mislead
}

// tellApart names the designs at some places, which are of one model. A name is empty where nothing differs.
func tellApart(designs []Design, places []int) []string {
	alike := make([]Design, len(places))
	for k, i := range places {
		alike[k] = designs[i]
	}
	traits := traitsOf(alike)
	telling := tellingTraits(traits, len(alike))
	names := make([]string, len(alike))
	for k := range alike {
		var phrases []string
		for _, t := range fewestTraits(traits, telling, k) {
			phrases = append(phrases, traits[t].phrases[k])
		}
		names[k] = strings.Join(phrases, ", ")
	}
	return names
}

// traitsOf lists the inputs of some designs, after the kind of their traffic if any replays a trace.
func traitsOf(designs []Design) (traits []trait) {
	add := func() int {
		traits = append(traits, trait{values: make([]inputValue, len(designs)), phrases: make([]string, len(designs))})
		return len(traits) - 1
	}
	if slices.ContainsFunc(designs, Design.Replays) {
		add()
		traits[0].always = true
		for k, name := range trafficNames(designs) {
			traits[0].values[k], traits[0].phrases[k] = inputValue{text: name}, name
		}
	}
	places := map[model.Key]int{}
	for k, d := range designs {
		for _, in := range d.inputs() {
			if in.param.Key == model.TraceKey {
				continue
			}
			at, known := places[in.param.Key]
			if !known {
				at = add()
				places[in.param.Key] = at
			}
			traits[at].values[k], traits[at].phrases[k] = in.value(), in.shortPhrase()
		}
	}
	return traits
}

// trafficNames calls the traffic of each design "Replayed", or by its file if there are several, or else by its kind.
func trafficNames(designs []Design) []string {
	traces, files := map[string]bool{}, map[string]bool{}
	for _, d := range designs {
		if d.Replays() {
			path := strings.TrimSpace(d.Inputs[traceKey])
			traces[path], files[filepath.Base(path)] = true, true
		}
	}
	names := make([]string, len(designs))
	for k, d := range designs {
		path := strings.TrimSpace(d.Inputs[traceKey])
		switch {
		case !d.Replays():
			names[k] = d.modelledTraffic()
		case len(traces) == 1:
			names[k] = "Replayed"
		case len(files) == len(traces):
			names[k] = "Trace " + filepath.Base(path)
		default:
			names[k] = "Trace " + filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path))
		}
	}
	return names
}

func (d Design) modelledTraffic() string {
	v, err := d.read(Modelling)
	if v.Problem == nil || v.Problem.Replay == nil || v.Problem.Replay.Otherwise == nil || err != nil {
		return "Modelled"
	}
	return v.Problem.Replay.Otherwise(v)
}

// shortPhrase is phrase, but a choice that says what it is about stands alone, as "Internet mix".
func (in input) shortPhrase() string {
	vague := []string{"", "none", "full", "fixed", "exact", "random"}
	if slices.Contains(vague, strings.ToLower(in.cell.Text)) || in.choice == "" {
		return in.phrase()
	}
	return words.InSentence(in.cell.Text, in.problem.ProperNames...)
}

// tellingTraits picks, by their places, a few traits that tell n designs apart. Each is the
// first of those that make the most further distinctions.
func tellingTraits(traits []trait, n int) (picked []int) {
	classes, distinct := make([]int, n), 1 // designs of one class are not yet told apart
	for len(picked) < maxNameParts {
		best, bestClasses := -1, classes
		for t := range traits {
			if split, n := splitClasses(classes, traits[t].values); n > distinct {
				best, bestClasses, distinct = t, split, n
			}
		}
		if best < 0 {
			break
		}
		picked, classes = append(picked, best), bestClasses
	}
	// A design that lacks one of them states the same thing another way, and is named by that.
	for _, chosen := range picked {
		if t := slices.IndexFunc(traits, func(t trait) bool { return standsIn(t.values, traits[chosen].values) }); t >= 0 {
			picked = append(picked, t)
		}
	}
	slices.Sort(picked)
	return slices.Compact(picked)
}

// fewestTraits leaves out the picked traits that a design lacks, or that set it apart from no further design.
func fewestTraits(traits []trait, picked []int, design int) []int {
	alike := func(by []int) (count int) {
		for other := range traits[0].values {
			if !slices.ContainsFunc(by, func(t int) bool { return traits[t].values[other] != traits[t].values[design] }) {
				count++
			}
		}
		return count
	}
	kept := slices.DeleteFunc(slices.Clone(picked), func(t int) bool { return traits[t].phrases[design] == "" })
	for i := len(kept) - 1; i >= 0 && len(kept) > 1; i-- {
		if fewer := slices.Delete(slices.Clone(kept), i, i+1); !traits[kept[i]].always && alike(fewer) == alike(kept) {
			kept = fewer
		}
	}
	return kept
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
