package dimensioning

import (
	"context"
	"maps"
	"slices"
	"strings"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
)

// Design is one alternative, exactly as its user typed it. It may be invalid.
// Methods that edit it return a copy.
type Design struct {
	Name   string
	Model  string // the key of a Problem
	Colour int    // index into the palette
	Hidden bool   // left out of comparisons

	// AutoName is the name that the program last gave. While Name is the same, [NameDesigns] may change both.
	AutoName string

	Inputs   map[string]string // by parameter key
	SolveFor []string          // none, one or two parameter keys
	Targets  map[string]string // by result key; an empty text is no target

	Simulation SimulationSettings

	Chart    Chart
	Tradeoff TradeoffSettings

	origins map[string]origin // of the tables that were read from files, by key; never changed in place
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
		slices.Equal(d.SolveFor, other.SolveFor) && maps.Equal(d.Targets, other.Targets) && d.Simulation == other.Simulation
}

// ParseDesign reads a design as the commands take it: "key=value" inputs, the
// unknowns as "KEY[,KEY]" or "", and targets as "[RESULT=]VALUE". Keys may be in
// any letter case. The values are checked only when the design is used.
func ParseDesign(problem string, pairs []string, solveFor string, targets []string) (Design, error) {
	p, err := Lookup(problem)
	if err != nil {
		return Design{}, err
	}
	d := Design{Name: p.Title, Model: p.Key}.Clone()
	d.Inputs, err = inputs.Split(p.declared, pairs)
	if err != nil {
		return d, err
	}
	d.SolveFor = model.Names(splitKeys(solveFor))
	d.Targets, err = splitTargets(p.declared, targets)
	return d, err
}

// splitTargets reads targets as "[RESULT=]VALUE" into texts by name.
func splitTargets(p *model.Problem, targets []string) (map[string]string, error) {
	texts := map[string]string{}
	for _, target := range targets {
		key, text, ok := strings.Cut(target, "=")
		if !ok {
			key, text = p.TargetNames()[0], target
		}
		key = model.PlainName(key)
		if _, twice := texts[key]; twice {
			return texts, badInput(TargetKey(key), "is given twice")
		}
		if strings.TrimSpace(text) == "" {
			return texts, badInput(TargetKey(key), "is empty; write a value such as 1e-9")
		}
		texts[key] = text
	}
	return texts, nil
}

// Check refuses a design that cannot be solved as it stands. It reads the design's files. See [Faults].
func (d Design) Check() error {
	_, err := d.job(context.Background(), Modelling)
	return err
}

// splitKeys reads a list of keys, split at commas, semicolons or spaces.
func splitKeys(text string) []model.Key {
	var keys []model.Key
	for name := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' || r == ' ' }) {
		keys = append(keys, model.NewKey(model.PlainName(name)))
	}
	return keys
}

func joinKeys(keys []model.Key) string { return strings.Join(model.Names(keys), ",") }

// Unused lists the keys that are given but do not apply to a computation of this role.
func (d Design) Unused(role Role) []string {
	j, _ := d.loadJob(context.Background(), role)
	if j.Problem == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d.Inputs)), func(name string) bool { return applies(j.Values, name) })
}
