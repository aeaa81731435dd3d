package dimensioning

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"optidim/dimensioning/internal/catalogue"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// Problem describes a model of the catalogue: what it takes, what it gives and what can be asked of it.
type Problem struct {
	Key         string   // the MODEL of the commands
	Title       string   // such as "FDL buffer"
	Summary     string   // one sentence on what it sizes
	Question    string   // what it answers, as its user would ask it
	Assumptions []string // a sentence each
	Source      string   // the paper, by author and title

	Params       []Param // in the order of the form, each group together
	Alternatives []Alternative
	Results      []Result // the first is the main one
	Unknowns     []Unknown
	Views        []View // charts beyond the plain sweep
	Generates    string // what a row of its trace is, such as "bursts"; empty without a generator

	declared *model.Problem
}

// Alternative is one thing that can be stated in several ways, such as traffic
// by load or by erlangs. The way in use is the one whose keys are given, or else
// the first that the other inputs allow. The keys of the other ways do not apply.
type Alternative struct {
	Label string // such as "Stated as"
	Ways  []Way
}

// Way is one way to state an Alternative. No key belongs to two ways.
type Way struct {
	Label string
	Keys  []string

	needs   model.Key
	convert func(v model.Values) map[model.Key]string
}

// Result describes one number that a problem computes.
type Result struct {
	Key, Label, Help string
	Unit             quantity.Unit
	Target           bool // a target may bound it from above; a bare target is on the first such

	probability, budget bool
}

func describeResult(r model.Result) Result {
	return Result{r.Key.String(), r.Label, r.Help, r.Unit, r.Target, r.Probability, r.Budget != nil}
}

// TargetParam describes the field that holds the target on r.
func (r *Result) TargetParam() *Param {
	declared := model.Result{Key: model.NewKey(r.Key), Label: r.Label, Help: r.Help, Unit: r.Unit, Probability: r.probability}
	q := describeParam(declared.TargetParam())
	q.Advanced = r.budget
	return q
}

// Unknown is a key, or a pair of keys, that can be solved for.
type Unknown struct{ Keys []string }

// View is a chart that a problem offers by name.
type View struct{ Key, Title string }

var problems = load(catalogue.Problems...)

// load checks and describes the declarations. A faulty one stops the program, and so every test.
func load(declarations ...*model.Problem) []*Problem {
	var all []*Problem
	for _, d := range declarations {
		if err := errors.Join(d.Prepare(), inputs.CheckStarts(d)); err != nil {
			panic(err)
		}
		p := &Problem{
			Key: d.Key, Title: d.Title, Summary: d.Summary, Question: cmp.Or(d.Question, d.Summary),
			Assumptions: d.Assumptions, Source: d.Source, Generates: d.Generates, declared: d,
		}
		for _, q := range describeParams(d.Params) {
			p.Params = append(p.Params, *q)
		}
		for _, a := range d.Alternatives {
			var ways []Way
			for _, w := range a.Ways {
				ways = append(ways, Way{w.Label, model.Names(w.Keys), w.Needs, w.Convert})
			}
			p.Alternatives = append(p.Alternatives, Alternative{a.Label, ways})
		}
		for _, r := range d.Results {
			p.Results = append(p.Results, describeResult(r))
		}
		for _, u := range d.Unknowns {
			p.Unknowns = append(p.Unknowns, Unknown{model.Names(u.Keys)})
		}
		for _, v := range d.Views {
			p.Views = append(p.Views, View{v.Key, v.Title})
		}
		all = append(all, p)
	}
	return all
}

// Problems lists the catalogue. Callers must not change the entries.
func Problems() []*Problem { return slices.Clone(problems) }

// Lookup finds a problem by its key, in any letter case.
func Lookup(key string) (*Problem, error) {
	keys := make([]string, len(problems))
	for i, p := range problems {
		if strings.EqualFold(p.Key, strings.TrimSpace(key)) {
			return p, nil
		}
		keys[i] = p.Key
	}
	return nil, badInput("model", "%s", Misspelt(key, keys))
}

// Param returns the parameter of that key, or nil.
func (p *Problem) Param(key string) *Param {
	if at := slices.IndexFunc(p.Params, func(q Param) bool { return q.Key == key }); at >= 0 {
		return &p.Params[at]
	}
	return nil
}

// Example returns a design that shows the problem at work.
func (p *Problem) Example() Design {
	d := designOf(p.Key, p.declared.Example)
	d.Name = cmp.Or(d.Name, p.Title)
	d.AutoName = d.Name
	return d.settled()
}

func designOf(problem string, e model.Example) Design {
	return Design{
		Name: e.Name, Model: problem, Inputs: byName(e.Inputs),
		SolveFor: model.Names(e.SolveFor), Targets: byName(e.Targets), Chart: Chart{View: e.View},
	}
}

func byName[T string | float64](byKey map[model.Key]T) map[string]T {
	named := make(map[string]T, len(byKey))
	for key, x := range byKey {
		named[key.String()] = x
	}
	return named
}

// keysOf makes keys of names that a user typed. Whoever takes them checks that they are declared.
func keysOf(names ...string) []model.Key {
	var keys []model.Key
	for _, name := range names {
		keys = append(keys, model.NewKey(name))
	}
	return keys
}
