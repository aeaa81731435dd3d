package dimensioning

import (
	"cmp"
	"context"
	"errors"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replay"
	"optidim/dimensioning/internal/simulation"
	"optidim/dimensioning/internal/solving"
)

// read parses the inputs, and reads no file. The values serve for laying out a form
// even when there are errors; only an unknown model leaves them without a problem.
func (d Design) read(role Role) (model.Values, error) {
	p, err := Lookup(d.Model)
	if err != nil {
		return model.Values{}, err
	}
	return inputs.Read(p.declared, d.Inputs, d.SolveFor, role)
}

// readAsAnswered is read, with the inputs of a simulation too where that is what answers.
func (d Design) readAsAnswered(role Role) (model.Values, error) {
	v, err := d.read(role)
	if role == Modelling && d.simulates(v) {
		return d.read(Simulation)
	}
	return v, err
}

// load is read for a design that is to be answered. It reads the files too.
func (d Design) load(ctx context.Context, role Role) (model.Values, error) {
	p, err := Lookup(d.Model)
	if err != nil {
		return model.Values{}, err
	}
	return inputs.Load(ctx, p.declared, d.Inputs, d.SolveFor, role)
}

// answerer chooses the way of answering for the design.
func (d Design) answerer() model.Answerer {
	switch {
	case d.Replays():
		return replay.Answerer{}
	case d.Simulation.Always:
		return simulation.Answerer{}
	}
	return solving.Formula{Otherwise: simulation.Answerer{}}
}

// simulates reports whether the design, with these values, is answered by simulation.
func (d Design) simulates(v model.Values) bool {
	return v.Problem != nil && model.Job{Answerer: d.answerer()}.Simulates(v)
}

// job loads and checks the design. After a NotModelled error the job is whole.
func (d Design) job(ctx context.Context, role Role) (model.Job, error) {
	j, err := d.loadJob(ctx, role)
	if j.Problem == nil {
		return j, err
	}
	var unknownErr error
	if len(d.SolveFor) > 0 {
		j, unknownErr = j.Solving(keysOf(d.SolveFor...)...)
		if j.Unknown == nil {
			return j, unknownErr // the other faults may only follow from this one
		}
	}
	if err := errors.Join(err, unknownErr); err != nil {
		return j, err
	}
	if err := j.Answerer.Check(j.Values); err != nil {
		return j, err
	}
	return j, solving.CheckBudgets(j)
}

// loadJob loads the design, but neither checks it as a whole nor looks at its unknowns.
func (d Design) loadJob(ctx context.Context, role Role) (model.Job, error) {
	v, err := d.load(ctx, role)
	if role == Modelling && d.simulates(v) {
		v, err = d.load(ctx, Simulation)
	}
	if v.Problem == nil || ctx.Err() != nil {
		return model.Job{}, cmp.Or(ctx.Err(), err)
	}
	targets, targetErr := inputs.Targets(v.Problem, d.Targets)
	effort, effortErr := d.Simulation.read(SimulationParams())
	j := model.Job{Problem: v.Problem, Values: v, Targets: targets, Answerer: d.answerer(), Effort: effort}
	return j, errors.Join(err, targetErr, effortErr)
}
