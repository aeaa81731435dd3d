// Package simulation runs a problem's simulator on a design, choosing a method for
// rare events where one is needed, and sizes a design by such runs.
package simulation

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/quantity"
)

const (
	// plainDownTo is the rarest share that a plain run measures within a second or so.
	plainDownTo = 1e-3

	// PlainReach is the rarest share that is worth trying without a method for rare events.
	PlainReach = 2e-5

	// hopeless is a share that no plain run will see, so that its bound is all there is to wait for.
	hopeless = 1e-8

	reportEvery = 150 * time.Millisecond
)

// Point is one design under simulation.
type Point struct {
	Values    model.Values
	Formula   model.Evaluation // of the part that is simulated; empty where there is none
	Simulator model.Simulator

	Measured model.Evaluation // the simulated results so far
	Observed float64          // how much of the simulator's Whole the main runs saw
	Precise  bool             // the run stopped on precision
	Decided  bool             // it stopped because Run.Decided said so
}

// Takes reports whether a design of which Validate says this can be simulated.
func Takes(validated error) bool {
	r := model.Refusal(validated)
	return validated == nil || r != nil && (r.NotModelled || model.IsPastLimit(r))
}

// Prepare gets the simulator for a design, and the formula's results if they come within the time given.
func Prepare(ctx context.Context, j model.Job, v model.Values, formulaTime time.Duration) (*Point, error) {
	if v.Problem.Simulate == nil {
		return nil, model.BadInput(model.NewKey("model"), "%s has no simulator", v.Problem.Key)
	}
	v.Role, j.Values = model.Simulation, v
	p := &Point{Values: v}
	err := v.Validate()
	if err == nil {
		timed, cancel := context.WithTimeout(ctx, formulaTime)
		defer cancel()
		j = j.WithoutSimulation()
		p.Formula, err = j.Evaluate(timed, j.Values, nil)
		if errors.Is(err, context.DeadlineExceeded) {
			err = ctx.Err()
		}
	}
	if !Takes(err) {
		return nil, err
	}
	if focuser, ok := v.Problem.Evaluator.(model.Focuser); ok {
		v, p.Formula = focuser.Focus(v, p.Formula)
	}
	p.Simulator, err = v.Problem.Simulate(v)
	return p, err
}

// Judged returns those of the keys that the simulator measures or, if there are none, its main result.
func (p *Point) Judged(keys []model.Key) []model.Key {
	judged := slices.DeleteFunc(slices.Clone(keys), func(key model.Key) bool { return !slices.Contains(p.Simulator.Results, key) })
	if len(judged) == 0 {
		return p.Simulator.Results[:1]
	}
	return judged
}

// Run describes one simulation of a Point.
type Run struct {
	model.Effort
	Stream uint64      // sets the points of a curve apart
	Judged []model.Key // the results that must reach the precision

	// Decided, if set, may end the run before that.
	Decided func(model.Evaluation) bool

	// Progress, if set, is told now and then what share of the run is over. The point is then up to date.
	Progress func(done float64)
}

// ErrNoTime says that the time ran out before anything was measured.
var ErrNoTime = model.BadInput(model.NewKey("max-time"),
	"the time allowed ended within the warm-up; allow more time or simulate a smaller design")

// Simulate runs the point until it is precise or decided, or the time is up.
func (p *Point) Simulate(ctx context.Context, r Run) error {
	return p.simulateOn(ctx, r, new(replicate.Replications))
}

// simulateOn is Simulate with replications that may have run for this point before.
func (p *Point) simulateOn(ctx context.Context, r Run, replications *replicate.Replications) error {
	began := time.Now()
	if !replications.HaveStarted() {
		if err := p.favourRareEvents(ctx, r); err != nil {
			return err
		}
	}
	s := p.Simulator
	plan := replicate.Plan{
		Start: s.Start, Results: len(s.Results), WarmUp: s.WarmUp, Stride: max(s.Stride, 1), Cluster: max(s.Cluster, 1),
		Seed: r.Seed, Stream: r.Stream, Precision: r.Precision, MaxTime: r.MaxTime - time.Since(began),
	}
	for _, key := range r.Judged {
		// Waiting for a result that will not be seen would only use up the time.
		if x, known := p.Formula.Results[key]; !known || p.Values.Departs() || x > 0 && (s.Method != "" || x >= hopeless) {
			plan.Judged = append(plan.Judged, slices.Index(s.Results, key))
		}
	}
	if plan.Judged == nil {
		plan.Judged, plan.Enough = []int{slices.Index(s.Results, r.Judged[0])}, min(r.MaxTime/5, 5*time.Second)
	}
	if r.Decided != nil {
		plan.Decided = func(o replicate.Outcome) bool { return r.Decided(p.evaluation(o)) }
	}
	var reported time.Time
	o, err := replications.Run(ctx, plan, func(o replicate.Outcome) {
		if r.Progress != nil && time.Since(reported) > reportEvery {
			reported = time.Now()
			p.take(o)
			r.Progress(o.Done)
		}
	})
	if errors.Is(err, replicate.ErrNoTime) {
		return ErrNoTime
	}
	if err == nil {
		p.take(o)
	}
	return err
}

// favourRareEvents switches to the simulator's method for rare events, unless the formula
// says that none is needed. Pilot runs that take half of the time are given up for a plain run.
func (p *Point) favourRareEvents(ctx context.Context, r Run) error {
	mayBeRare := func(key model.Key) bool {
		x, known := p.Formula.Results[key]
		return !known || p.Values.Departs() || x > 0 && x < plainDownTo && p.Values.Problem.Result(key).Log
	}
	if p.Simulator.Rare == nil || !slices.ContainsFunc(r.Judged, mayBeRare) {
		return nil
	}
	timed, cancel := context.WithTimeout(ctx, r.MaxTime/2)
	defer cancel()
	rare, err := p.Simulator.Rare(timed, r.Judged, r.Seed+r.Stream)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		p.Simulator.WhyNotRare = "The pilot runs for so rare an event need more time, so this is a plain run."
		return ctx.Err()
	case err == nil:
		p.Simulator = rare
	}
	return err
}

func (p *Point) take(o replicate.Outcome) {
	p.Measured, p.Observed, p.Precise, p.Decided = p.evaluation(o), o.Estimates[0].Whole, o.Precise, o.Decided
}

func (p *Point) evaluation(o replicate.Outcome) model.Evaluation {
	measured := model.Evaluation{Accuracy: model.Simulated, Results: map[model.Key]float64{}, Intervals: map[model.Key]model.Confidence{}}
	for k, e := range o.Estimates {
		key := p.Simulator.Results[k]
		value, c := e.Value, model.Confidence{Low: e.Low, High: e.High}
		formula, known := p.Formula.Results[key]
		switch {
		case e.Rare && p.Values.Problem.Result(key).Part:
			continue // its bound could lie far above the whole
		case p.Values.Problem.Result(key).Probability:
			c.High = min(c.High, 1)
			if e.Rare {
				c.Bound, value = true, c.High
			} else if value > 0.5 {
				// Near 1 it is the exceptions that are rare, and the replications may
				// all agree: the rule of three bounds what they have missed.
				c.Low = max(min(c.Low, value-3*max(p.Simulator.Cluster, 1)/e.Whole), 0)
			}
		case e.Rare && value == 0 && known && formula == 0:
			c.High = 0
		case e.Rare:
			continue // a bound on episodes says nothing of a delay or a size
		}
		measured.Results[key], measured.Intervals[key] = value, c
	}
	return measured
}

// Evaluation returns what was measured, with the results that the design fixes and its
// simulator therefore leaves out. It fails if that lacks one that has a target.
func (p *Point) Evaluation(j model.Job) (model.Evaluation, error) {
	e := p.Measured
	e.Results = maps.Clone(e.Results)
	maps.Copy(e.Results, p.Simulator.Given)
	e, err := solving.AddDerived(j, p.Values, e, nil)
	if err != nil {
		return e, err
	}
	for _, key := range j.Targeted() {
		if _, measured := e.Results[key]; measured {
			continue
		}
		x, known := p.Formula.Results[key]
		if !known || slices.Contains(p.Simulator.Results, key) {
			return e, model.BadInput(model.TargetOn(key), "the simulation saw too little to measure this; allow more time, or leave the target out")
		}
		e.Results[key] = x
	}
	return e, nil
}

// Notes says how the point was simulated, and under which assumptions.
func (p *Point) Notes(seed uint64) []string {
	s := p.Simulator
	method, stop := "", "the time allowed ended first, so another run may differ"
	if s.Method != "" {
		method = ", and reached the rare events by " + s.Method
	}
	if p.Precise {
		stop = "the precision was reached"
	} else if p.Decided {
		stop = "it stopped once the outcome was clear"
	}
	notes := []string{fmt.Sprintf("Simulated %s %s in %d replications with seed %d%s; %s.",
		roughly(p.Observed), s.Whole, replicate.Count, seed, method, stop)}
	if s.WhyNotRare != "" && !p.Precise {
		notes = append(notes, s.WhyNotRare)
	}
	return append(notes, s.Notes...)
}

// roughly writes a large number to two digits, as "7.3 million".
func roughly(n float64) string {
	suffix := ""
	if n >= 1e9 {
		n, suffix = n/1e9, " billion"
	} else if n >= 1e6 {
		n, suffix = n/1e6, " million"
	}
	return quantity.FormatDigits(n, quantity.Number, 2) + suffix
}
