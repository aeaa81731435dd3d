package dimensioning

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Requirements says what a switch must do and what can be built, exactly as its user typed it. See [PlanSwitch].
type Requirements struct {
	Inputs  map[string]string // by the keys of RequirementParams
	Targets map[string]string // by the keys of RequirementTargets; an empty text is no target
	MaxTime string            // for the whole plan; empty for two minutes
}

// The keys of the requirements that are not passed on to a model as they are.
var (
	planPorts          = model.NewKey("ports")
	planRate           = model.NewKey("rate")
	planThroughput     = model.NewKey("throughput")
	planTiming         = model.NewKey("timing")
	planMaxWavelengths = model.NewKey("max_wavelengths")
	planMaxLines       = model.NewKey("max_lines")
)

// LimitsGroup is the Group of the requirements that bound the search.
const LimitsGroup = "Limits"

// offer is an architecture with the problem that declares it.
type offer struct {
	model.Architecture
	problem *Problem
}

// architectures lists those of the catalogue for one timing.
func architectures(slotted bool) (offers []offer) {
	for _, p := range problems {
		for _, a := range p.declared.Architectures {
			if a.Slotted == slotted {
				offers = append(offers, offer{a, p})
			}
		}
	}
	return offers
}

func isSlotted(v model.Values) bool { return v.Is(planTiming, "slotted") }

// requirementsProblem declares the requirements as a model's inputs are, so that the same code reads them. What the
// traffic is like is declared by the architectures that take it, and so are the results that can have a target.
var requirementsProblem = sync.OnceValue(func() *model.Problem {
	const mostPorts, mostWavelengths, mostLines = 256, 256, 256 // what every architecture takes
	p := &model.Problem{Key: "plan", Title: "Plan", Evaluator: noEvaluator{}, Params: []model.Param{
		{
			Key: planPorts, Label: "Ports", Group: "Switch", Help: "The number of input fibres, and of output fibres.",
			Unit: quantity.Count, Min: 1, Max: mostPorts, Start: "8",
		},
		{
			Key: planRate, Label: "Wavelength rate", Group: "Switch", Help: "The bit rate of one wavelength.",
			Unit: quantity.BitRate, Min: 1, Max: 1e15, Start: "100 Gb/s",
		},
		{
			Key: planTiming, Label: "Timing", Group: "Switch", Shape: Choice, Default: "asynchronous",
			Help:    "Whether packets of any length come at any time, or all last one slot and come in step.",
			Choices: []Option{{Key: "asynchronous", Label: "Asynchronous"}, {Key: "slotted", Label: "Slotted"}},
		},
		{
			Key: planThroughput, Label: "Traffic per fibre", Group: "Traffic", Help: "The traffic that each fibre is offered.",
			Unit: quantity.BitRate, OpenMin: true, Max: 1e20, Start: "400 Gb/s",
		},
	}}
	for _, o := range slices.Concat(architectures(false), architectures(true)) {
		for _, key := range o.Takes {
			if !slices.Contains(model.KeysOf(p.Params), key) {
				p.Params = append(p.Params, passedOn(*o.problem.declared.Param(key)))
			}
		}
		for _, r := range o.problem.declared.Results {
			if r.Target && p.FindResult(r.Key.String()) == nil {
				p.Results = append(p.Results, r)
			}
		}
	}
	p.Params = append(p.Params,
		model.Param{
			Key: planMaxWavelengths, Label: "Most wavelengths", Group: LimitsGroup, Help: "The most wavelengths that a fibre can have.",
			Unit: quantity.Count, Min: 1, Max: mostWavelengths, Default: "64",
		},
		model.Param{
			Key: planMaxLines, Label: "Most delay lines", Group: LimitsGroup, Help: "The most delay lines at one output, or in a shared bank.",
			Unit: quantity.Count, Min: 1, Max: mostLines, Default: "32",
		})
	if err := p.Prepare(); err != nil {
		panic(err)
	}
	return p
})

// passedOn returns a model's parameter as a requirement, which applies where an architecture of the timing takes it.
func passedOn(q model.Param) model.Param {
	when := q.When
	q.Group, q.MayList = "Traffic", false
	q.When = func(v model.Values) bool {
		takes := func(o offer) bool { return slices.Contains(o.Takes, q.Key) }
		return slices.ContainsFunc(architectures(isSlotted(v)), takes) && (when == nil || when(v))
	}
	return q
}

// noEvaluator is that of the requirements, which are only read.
type noEvaluator struct{ model.Evaluator }

// RequirementParams describes the Inputs of Requirements.
func RequirementParams() []*Param { return describeParams(requirementsProblem().Params) }

// RequirementTargets describes the results on which Requirements may have Targets. A plan needs one on the first.
func RequirementTargets() []Result {
	var results []Result
	for _, r := range requirementsProblem().Results {
		results = append(results, describeResult(r))
	}
	return results
}

// PlanTimeParam describes the MaxTime of Requirements.
func PlanTimeParam() *Param {
	_, _, maxTime := SimulationParams()
	maxTime.Default, maxTime.Help = "120s", "End the plan after this long, with the best that has been found."
	maxTime.Group, maxTime.Empty = LimitsGroup, maxTime.Default
	return maxTime
}

// ExampleRequirements returns those of a switch that shows a plan at work.
func ExampleRequirements() Requirements {
	return Requirements{
		Inputs:  map[string]string{"ports": "8", "rate": "100 Gb/s", "throughput": "400 Gb/s", "lengths": "trimodal"},
		Targets: map[string]string{"loss": "1e-6"},
	}
}

// ExampleCosts returns prices in relation to that of a gate. They are examples, to be replaced by real ones.
func ExampleCosts() Costs {
	return Costs{"wavelength": "10", "converter": "20", "gate": "1", "delay_line": "5", "fiber_km": "1"}
}

// ParseRequirements reads requirements as the commands take them; see [ParseDesign].
func ParseRequirements(pairs, targets []string) (r Requirements, err error) {
	r.Inputs, err = inputs.Split(requirementsProblem(), pairs)
	if err != nil {
		return r, err
	}
	r.Targets, err = splitTargets(requirementsProblem(), targets)
	return r, err
}

// Clone returns a copy that shares nothing with r. Its maps are never nil.
func (r Requirements) Clone() Requirements {
	d := Design{Inputs: r.Inputs, Targets: r.Targets}.Clone()
	r.Inputs, r.Targets = d.Inputs, d.Targets
	return r
}

// Title names a study of the requirements, as in "A slotted switch of 8 ports, each with 400 Gb/s".
func (r Requirements) Title() string {
	v, _ := inputs.Read(requirementsProblem(), r.Inputs, nil, Modelling)
	kind := "An asynchronous"
	if isSlotted(v) {
		kind = "A slotted"
	}
	return fmt.Sprintf("%s switch of %s, each with %s", kind, words.Counted(v.Count(planPorts), "port", "ports"), v.Display(planThroughput))
}

// Embedded is [Design.Embedded] for requirements.
func (r Requirements) Embedded() Requirements {
	r = r.Clone()
	v, _ := inputs.Load(context.Background(), requirementsProblem(), maps.Clone(r.Inputs), nil, Modelling)
	for _, q := range v.Problem.Params {
		if x := v.Get(q.Key); x.Table != nil {
			r.Inputs[q.Key.String()] = RowsText(x.Rows)
		}
	}
	if !v.HasUnreadFile() {
		maps.DeleteFunc(r.Inputs, func(key, _ string) bool { return v.Problem.FindParam(key) != nil && v.Problem.FindParam(key).Settles })
	}
	return r
}

// Fields lists, in the order of the form, the requirements that apply. It reads no file.
func (r Requirements) Fields() []Field {
	v, _ := inputs.Read(requirementsProblem(), r.Inputs, nil, Modelling)
	var fields []Field
	for i := range v.Problem.Params {
		if q := &v.Problem.Params[i]; v.Applies(q.Key) {
			fields = append(fields, Field{Param: describeParam(q), Implied: impliedText(v, q)})
		}
	}
	return fields
}

// Unused lists the keys that are given but do not apply to the timing.
func (r Requirements) Unused() []string {
	v, _ := inputs.Read(requirementsProblem(), r.Inputs, nil, Modelling)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.Inputs)), func(name string) bool { return applies(v, name) })
}

// Check refuses requirements that cannot be planned for as they stand. It reads their files. See [Faults].
func (r Requirements) Check() error {
	_, _, err := r.load(context.Background())
	return err
}

// load reads the requirements, and the time allowed.
func (r Requirements) load(ctx context.Context) (model.Values, time.Duration, error) {
	p := requirementsProblem()
	v, err := inputs.Load(ctx, p, r.Inputs, nil, Modelling)
	targets, targetErr := inputs.Targets(p, r.Targets)
	if main := p.Results[0].Key; targetErr == nil && (len(targets) == 0 || targets[0].Key != main) {
		targetErr = model.BadInput(model.TargetOn(main), "is needed to plan a switch; write a value such as 1e-9")
	}
	seed, precision, _ := SimulationParams()
	effort, timeErr := SimulationSettings{MaxTime: r.MaxTime}.read(seed, precision, PlanTimeParam())
	return v, effort.MaxTime, errors.Join(err, targetErr, timeErr)
}
