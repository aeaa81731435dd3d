package dimensioning

import (
	"context"
	"fmt"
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

// evaluate answers for the best design so far. One without a formula would take a simulation, and so waits until the search is settled.
func (s *architectureSearch) evaluate(ctx context.Context) error {
	best := s.search.Best
	if best == nil || s.isEvaluated() || best.Guessed && !s.settled {
		return nil
	}
	d, met := s.designAt(best.Values), best.Trial.Result == planning.Meets
	if best.Guessed && !met {
		return s.answerByTrial(ctx)
	}
	var a *Answer
	var err error
	if !best.Guessed {
		a, err = Solve(ctx, d)
	}
	// The study should not depend on a check to meet its targets.
	if best.Guessed || err == nil && met && a.Accuracy == Approximate && a.Misses {
		a, err = s.simulateUntilItHolds(ctx, d)
	}
	if err != nil {
		return model.UnlessRefusal(err)
	}
	var evidence Evidence
	if a.Doubtful() && (best.Trial.Measured.Results != nil || best.Trial.Result == planning.Unproven) {
		c, err := a.Confirm(ctx) // its run is remembered
		if err != nil {
			return err
		}
		evidence.Confirmation = &c
	}
	s.evaluated, s.tried, s.answer, s.evidence = best, best.Trial.Result, a.With(evidence), evidence
	return nil
}

func (s *architectureSearch) isEvaluated() bool {
	return s.search.Best == s.evaluated && s.search.Best.Trial.Result == s.tried
}

// simulateUntilItHolds gives a design that has met its targets the roughest precision which shows that.
func (s *architectureSearch) simulateUntilItHolds(ctx context.Context, d Design) (a *Answer, err error) {
	d.Simulation.Always = !d.Simulated()
	excess := s.search.Job.Excess(s.search.Best.Trial.Measured)
	precisions := [...]float64{0.2, 0.1, 0.04} // the last is as closely as a trial looks
	for i, precision := range precisions {
		if excess+math.Log1p(precision) > 0 && i < len(precisions)-1 {
			continue
		}
		d.Simulation.Precision = fmt.Sprintf("%.0f%%", 100*precision)
		if a, err = Solve(ctx, d); err != nil || a.Verdict().Holds() {
			break
		}
	}
	return a, err
}

// answerByTrial answers for a design without a formula by what its trial has measured, which takes no time.
func (s *architectureSearch) answerByTrial(ctx context.Context) error {
	best := s.search.Best
	if best == nil || s.isEvaluated() || !best.Guessed || best.Trial.Measured.Results == nil {
		return nil
	}
	d := s.designAt(best.Values)
	j, err := d.job(ctx, Modelling)
	if err != nil {
		return err
	}
	recalling := j
	recalling.Answerer = recalled{measured: best.Trial.Measured}
	o, err := recalling.Solve(ctx, nil)
	if err != nil {
		return err
	}
	a, err := answerWith(ctx, d, j, o)
	if err == nil {
		s.evaluated, s.tried, s.answer, s.evidence = best, best.Trial.Result, a, Evidence{}
	}
	return err
}

// recalled answers with a simulation that has been run.
type recalled struct {
	simulation.Answerer
	measured model.Evaluation
}

func (r recalled) Evaluate(context.Context, model.Job, model.Values, model.Wanted) (model.Evaluation, error) {
	return r.measured, nil
}

// planned says how the search stands.
func (s *architectureSearch) planned() Planned {
	found := Planned{Key: s.Key, Title: s.Title, Status: BeyondLimit, Verdict: VerdictUnconfirmed, Settled: s.settled && !s.search.Undecided}
	a := s.answer
	switch {
	case s.search.Best == nil:
		found.Status, found.Verdict, found.Settled = Unreachable, VerdictMissed, true
		found.Reason = fmt.Sprintf("No design within the limits can be built: %v.", s.search.Refusal)
		return found
	case a == nil:
		found.Cost, found.Reason = s.search.Best.Cost, "No simulation could settle a design."
		return found
	}
	found.Design, found.Answer, found.Evidence, found.Verdict = a.Design, a, s.evidence, a.Verdict()
	found.Sizes = a.phrase(s.Sought())
	found.Cost, _ = s.prices.cost(a.parts()...)
	found.CostText = costCell(found.Cost).Text
	switch {
	case !a.Misses:
		found.Status, found.Parts = Met, amounts(a.parts())
		if found.Verdict == VerdictUnconfirmed {
			found.Reason = strings.TrimPrefix(a.Reason()+".", ".")
		}
	case !s.search.Reachable:
		measured := a.outcome.Evaluation
		if c := s.evidence.Confirmation; c != nil && c.measured.Results != nil {
			measured = c.measured
		}
		found.Status = Unreachable
		found.Reason = fmt.Sprintf("The nearest within the limits (%s) has %s.", found.Sizes, a.job.Achieved(measured))
	default:
		found.Reason = "No simulation could settle a design."
	}
	return found
}
