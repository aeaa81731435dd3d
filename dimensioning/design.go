package dimensioning

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Design is one alternative, exactly as its user typed it. It may be invalid.
// Methods that edit it return a copy.
type Design struct {
	Name   string
	Model  string // the key of a Problem
	Colour int    // index into the palette
	Hidden bool   // left out of comparisons

	Inputs   map[string]string // by parameter key
	SolveFor []string          // none, one or two parameter keys
	Targets  map[string]string // by result key; an empty text is no target

	Chart    Chart
	Tradeoff TradeoffSettings
}

// Clone returns a copy that shares nothing with d. Its maps are never nil.
func (d Design) Clone() Design {
	inputs, targets := map[string]string{}, map[string]string{}
	maps.Copy(inputs, d.Inputs)
	maps.Copy(targets, d.Targets)
	d.Inputs, d.Targets = inputs, targets
	d.SolveFor = slices.Clone(d.SolveFor)
	d.Chart.Curves = slices.Clone(d.Chart.Curves)
	return d
}

// SameQuestion reports whether two designs have the same answer, whatever their
// names and charts.
func (d Design) SameQuestion(other Design) bool {
	return d.Model == other.Model && maps.Equal(d.Inputs, other.Inputs) &&
		slices.Equal(d.SolveFor, other.SolveFor) && maps.Equal(d.Targets, other.Targets)
}

// ParseDesign reads a design as the commands take it: "key=value" inputs, the
// unknowns as "KEY[,KEY]" or "", and targets as "[RESULT=]VALUE". Keys may be in
// any letter case. The values are checked only when the design is used.
func ParseDesign(model string, inputs []string, solveFor string, targets []string) (Design, error) {
	p, err := Lookup(model)
	if err != nil {
		return Design{}, err
	}
	d := Design{Name: p.Title, Model: p.Key}.Clone()
	for _, input := range inputs {
		key, text, ok := strings.Cut(input, "=")
		if !ok {
			return d, badInput(input, "write an input as key=value, in quotes if it holds a space or a semicolon")
		}
		if key = plainKey(key); p.Param(key) == nil {
			return d, p.unknownKey(key)
		}
		if _, twice := d.Inputs[key]; twice {
			return d, badInput(key, "is given twice")
		}
		d.Inputs[key] = text
	}
	d.SolveFor = splitKeys(solveFor)
	for _, target := range targets {
		key, text, ok := strings.Cut(target, "=")
		if !ok {
			key, text = p.targetKeys()[0], target
		}
		key = plainKey(key)
		if _, twice := d.Targets[key]; twice {
			return d, badInput(TargetKey(key), "is given twice")
		}
		if strings.TrimSpace(text) == "" {
			return d, badInput(TargetKey(key), "is empty; write a value such as 1e-9")
		}
		d.Targets[key] = text
	}
	return d, nil
}

func plainKey(key string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_")
}

// splitKeys reads a list of keys, split at commas, semicolons or spaces.
func splitKeys(text string) []string {
	keys := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' || r == ' ' })
	for i, key := range keys {
		keys[i] = plainKey(key)
	}
	if len(keys) == 0 {
		return nil
	}
	return keys
}

// Unused lists the keys that are given but do not apply to a computation of this role.
func (d Design) Unused(role Role) []string {
	v, _ := d.read(role)
	if v.problem == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d.Inputs)), v.applies)
}

// Command returns the command line, quoted for a POSIX shell, that reproduces the design.
func (d Design) Command() string {
	words := []string{"optidim", "eval", d.Model}
	words = append(words, d.givenInputs()...)
	if len(d.SolveFor) > 0 {
		words[1] = "solve"
		words = append(words, "--for", strings.Join(d.SolveFor, ","))
	}
	for _, key := range slices.Sorted(maps.Keys(d.Targets)) {
		if text := strings.TrimSpace(d.Targets[key]); text != "" {
			words = append(words, "--target", key+"="+text)
		}
	}
	for i, word := range words {
		if !shellSafe.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

var shellSafe = regexp.MustCompile(`^[\w=,.%+/:-]+$`)

// givenInputs lists "key=value" for each input that the model reads.
func (d Design) givenInputs() []string {
	var words []string
	for _, f := range d.Fields(Modelling) {
		if text := strings.TrimSpace(d.Inputs[f.Param.Key]); text != "" && !f.Solved {
			words = append(words, f.Param.Key+"="+text)
		}
	}
	return words
}

// Embedded returns the design with the rows of each table file in place of its
// name, so that it stands alone. A file that cannot be read keeps its name.
func (d Design) Embedded() Design {
	p, err := Lookup(d.Model)
	if err != nil {
		return d
	}
	d = d.Clone()
	for key, text := range d.Inputs {
		if q := p.Param(key); q != nil && q.Shape == Table && !looksLikeRows(text) {
			if x, err := q.parse(text); err == nil && x.rows != nil {
				d.Inputs[key] = RowsText(x.rows)
			}
		}
	}
	return d
}
