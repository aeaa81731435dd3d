package dimensioning

import (
	"context"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/planning"
	"optidim/dimensioning/internal/simulation"
	"optidim/dimensioning/quantity"
)

// planPrecision is that of the designs of a plan. It takes a quarter of the time of the usual 5%, and a design that it cannot tell from its target is looked at more closely.
const planPrecision = "10%"

// architectureSearch plans one architecture.
type architectureSearch struct {
	offer
	requirements Requirements
	values       model.Values // of the requirements
	prices       prices

	template Design
	search   planning.Search
	settled  bool

	evaluated *planning.Point // the design that the answer is to
	tried     planning.Result // what was known of it then
	answer    *Answer
	evidence  Evidence
}

// estimate finds the cheapest design by the formulas. Exact ones settle the search.
func (s *architectureSearch) estimate(ctx context.Context) error {
	s.template = s.firstDesign()
	j, err := s.template.loadJob(ctx, Modelling)
	if err != nil {
		return err
	}
	space := planning.Space{Job: j.WithoutSimulation(), Tuned: s.Granularity, Try: s.try}
	space.Cost = func(v model.Values, e model.Evaluation) float64 {
		cost, _ := s.prices.cost(partsOf(j.Problem, v, e)...)
		return cost
	}
	for key, most := range s.limits() {
		space.Axes = append(space.Axes, planning.Axis{Key: key, Most: int(min(most, j.Problem.Param(key).Max))})
	}
	s.search = planning.Search{Space: space}
	if err := s.search.Estimate(ctx); err != nil {
		return err
	}
	if err := s.evaluate(ctx); err != nil || !s.search.IsExact() || s.answer != nil && s.answer.Doubtful() {
		return err
	}
	return s.confirm(ctx) // which then takes no simulation
}

func (s *architectureSearch) confirm(ctx context.Context) error {
	err := s.search.Confirm(ctx)
	s.settled = err == nil && s.search.IsSettled()
	return err
}

func (s *architectureSearch) improve(ctx context.Context) error {
	err := s.search.Improve(ctx)
	s.settled = err == nil
	return err
}

// limits yields each count that is sought, with the most that can be built.
func (s *architectureSearch) limits() iter.Seq2[model.Key, float64] {
	return func(yield func(model.Key, float64) bool) {
		most := []float64{s.values.Number(planMaxWavelengths), s.values.Number(planMaxLines), math.Inf(1)}
		for i, key := range []model.Key{s.Wavelengths, s.Lines, s.Converters} {
			if key != (model.Key{}) && !yield(key, most[i]) {
				return
			}
		}
	}
}

// firstDesign returns the architecture's smallest design for the requirements, with a granularity of one mean packet.
func (s *architectureSearch) firstDesign() Design {
	given := s.requirements.Inputs
	d := Design{Name: s.Title, Model: s.problem.Key, Inputs: byName(s.Inputs), Targets: s.requirements.Targets}.Clone()
	d.Inputs[s.Ports.String()] = given[planPorts.String()]
	for _, key := range append([]model.Key{planRate, planThroughput}, s.Takes...) {
		if text := strings.TrimSpace(given[key.String()]); text != "" && s.values.Applies(key) {
			d.Inputs[key.String()] = text
		}
	}
	for key := range s.limits() {
		d.Inputs[key.String()] = "1"
	}
	if s.Granularity != (model.Key{}) {
		const usualPacketBits = 4000
		d.Inputs[s.Granularity.String()] = quantity.Field(usualPacketBits/s.values.Number(planRate), quantity.Seconds, 3)
	}
	if s.Lines == (model.Key{}) { // it delays nothing, and so meets every target but that on the loss
		maps.DeleteFunc(d.Targets, func(key, _ string) bool { return key != s.values.Problem.Results[0].Key.String() })
	}
	d.Colour = slices.IndexFunc(architectures(s.Slotted), func(o offer) bool { return o.Key == s.Key })
	d.Simulation.Precision = planPrecision
	d = d.Embedded()
	for _, key := range d.Unused(Modelling) {
		delete(d.Inputs, key)
	}
	return d
}

// designAt returns the design with the values that are sought taken from v.
func (s *architectureSearch) designAt(v model.Values) Design {
	d := s.template.Clone()
	for _, key := range s.Sought() {
		d.Inputs[key.String()] = v.Problem.Param(key).Text(v.Number(key), -1)
	}
	return d
}

// try judges a design as the window's check would: by its formula if that settles it, and otherwise by simulation.
func (s *architectureSearch) try(ctx context.Context, v model.Values) (planning.Trial, error) {
	d := s.designAt(v)
	if !d.Simulated() {
		a, err := Solve(ctx, d)
		switch {
		case err != nil:
			return planning.Trial{}, err
		case a.Misses && a.Accuracy == Exact: // a real system fares no better
			return planning.Trial{Result: planning.Misses}, nil
		case !a.Doubtful():
			return planning.Trial{Result: planning.Meets}, nil
		}
		d = a.bySimulation()
	}
	j, err := d.job(ctx, Modelling)
	var e model.Evaluation
	if err == nil {
		e, err = simulation.Judge(ctx, j, j.Values)
	}
	trial := planning.Trial{Result: planning.Misses, Measured: e}
	switch main := j.Problem.Results[0].Key; {
	case err != nil:
		return planning.Trial{Result: planning.Unproven}, model.UnlessRefusal(err)
	case j.Meets(e):
		trial.Result = planning.Meets
	case !j.Misses(e) && e.Intervals[main].Bound: // a larger design would be rarer still
		trial.Result = planning.Unproven
	}
	return trial, nil
}
