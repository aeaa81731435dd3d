package dimensioning

import (
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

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
func ParseDesign(problem string, inputs []string, solveFor string, targets []string) (Design, error) {
	p, err := Lookup(problem)
	if err != nil {
		return Design{}, err
	}
	d := Design{Name: p.Title, Model: p.Key}.Clone()
	if d.Inputs, err = p.declared.SplitInputs(inputs); err != nil {
		return d, err
	}
	d.SolveFor = model.Names(splitKeys(solveFor))
	for _, target := range targets {
		key, text, ok := strings.Cut(target, "=")
		if !ok {
			key, text = p.declared.TargetNames()[0], target
		}
		key = model.PlainName(key)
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

// read parses the inputs. The values serve for laying out a form even when
// there are errors; only an unknown model leaves them without a problem.
func (d Design) read(role Role) (model.Values, error) {
	p, err := Lookup(d.Model)
	if err != nil {
		return model.Values{}, err
	}
	return p.declared.Read(d.Inputs, d.SolveFor, role)
}

// job parses and checks the design. After a NotModelled error the job is whole.
func (d Design) job(role Role) (model.Job, error) {
	j, err := d.readJob(role)
	if j.Problem == nil {
		return j, err
	}
	var unknownErr error
	if len(d.SolveFor) > 0 {
		if j, unknownErr = j.Solving(keysOf(d.SolveFor...)...); unknownErr != nil && j.Unknown == nil {
			return j, unknownErr // the other faults may only follow from this one
		}
	}
	if err := errors.Join(err, unknownErr); err != nil {
		return j, err
	}
	if err = j.Values.Validate(); err == nil || j.Simulation.Takes(err) {
		return j, j.CheckBudgets()
	}
	return j, err
}

// readJob parses the design, but neither checks it as a whole nor looks at its unknowns.
func (d Design) readJob(role Role) (model.Job, error) {
	v, err := d.read(d.roleFor(role))
	if v.Problem == nil {
		return model.Job{}, err
	}
	targets, targetErr := v.Problem.ReadTargets(d.Targets)
	solver, solverErr := d.solver()
	return model.Job{Problem: v.Problem, Values: v, Targets: targets, Simulation: solver}, errors.Join(err, targetErr, solverErr)
}

// Check refuses a design that cannot be solved as it stands. See [Faults].
func (d Design) Check() error {
	_, err := d.job(Modelling)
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
	v, _ := d.read(d.roleFor(role))
	if v.Problem == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d.Inputs)), func(name string) bool { return applies(v, name) })
}

// Command returns the command line, quoted for a POSIX shell, that reproduces the design.
func (d Design) Command() string { return ShellCommand(d.Arguments()) }

// Arguments returns the arguments of that command, unquoted.
func (d Design) Arguments() []string {
	args := []string{"eval", d.Model}
	args = append(args, d.givenInputs(Modelling)...)
	if d.Simulated() {
		args = slices.Concat(args, d.givenInputs(Simulation), d.Simulation.flags())
	}
	if len(d.SolveFor) > 0 {
		args[0] = "solve"
		args = append(args, "--for", strings.Join(d.SolveFor, ","))
	}
	for _, key := range slices.Sorted(maps.Keys(d.Targets)) {
		if text := strings.TrimSpace(d.Targets[key]); text != "" {
			args = append(args, "--target", key+"="+text)
		}
	}
	return args
}

// ShellCommand writes a call of the program with these arguments, quoted for a POSIX shell.
func ShellCommand(args []string) string {
	args = append([]string{"optidim"}, args...)
	for i, word := range args {
		if !shellSafe.MatchString(word) {
			args[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(args, " ")
}

var shellSafe = regexp.MustCompile(`^[\w=,.%+/:-]+$`)

// givenInputs lists "key=value" for each input of a role.
func (d Design) givenInputs(role Role) []string {
	var args []string
	for _, f := range d.Fields(role) {
		text, typed := d.Inputs[f.Param.Key]
		if text = strings.TrimSpace(text); typed && text == "" && f.Alternative != nil {
			text = f.Param.Default // an empty field still chooses its way
		}
		if text != "" && !f.Solved {
			args = append(args, f.Param.Key+"="+text)
		}
	}
	return args
}
