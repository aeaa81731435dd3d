package dimensioning

import (
	"context"
	"errors"
	"slices"
	"time"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/replicate"
	"optidim/dimensioning/quantity"
)

// VerifyOptions says how long and how well to simulate, as typed. An empty text
// takes the Default of its field in VerifyParams.
type VerifyOptions struct {
	Seed, Precision, MaxTime string

	// Curve asks for points along the design's curve too. A design whose loss is
	// too rare to simulate gets them anyway.
	Curve bool
}

// VerifyParams describes the fields Seed, Precision and MaxTime of VerifyOptions.
func VerifyParams() (seed, precision, maxTime *Param) {
	return &Param{Key: "seed", Label: "Seed", Unit: quantity.Count, Max: 1 << 53, Default: "1",
			Help: "A run that stops on precision repeats exactly for its seed."},
		&Param{Key: "precision", Label: "Precision", Min: 1e-4, Max: 0.5, Default: "5%",
			Help: "Stop when the 95% interval is within this share of the estimate."},
		&Param{Key: "max-time", Label: "Time allowed", Unit: quantity.Seconds, Min: 0.01, Max: 86400, Default: "30s",
			Help: "Stop after this long, whatever the precision."}
}

// Verification is what a simulation says of a design.
type Verification struct {
	Verdict string   // one sentence, without a full stop
	Details []string // sentences
	Agrees  bool     // no simulated point contradicts the model

	Measures []Measure // at the design itself
	Figure   figure.Figure

	values model.Values
	points []simulatedPoint
	xKey   model.Key
}

// Measure is one simulated result with its 95% confidence interval.
type Measure struct {
	Reading
	Low, High float64
	Bound     bool    // too rare to estimate: only High is known, and Value is High
	Model     float64 // the analytical value, or NaN where there is none
}

// simulatedPoint is a design that is simulated: the user's own, or one along its curve.
type simulatedPoint struct {
	values   model.Values
	own      bool
	model    model.Evaluation
	sim      model.Simulator
	measures []Measure
	precise  bool
	observed float64
}

// verifier runs the simulations of one call to Verify.
type verifier struct {
	job      model.Job // of the solved design, with the simulation's parameters
	plan     replicate.Plan
	curve    figure.Figure
	points   []simulatedPoint
	progress func(done float64, sofar Verification)
}

// reachable is the rarest result that is simulated along a curve.
const reachable = 2e-5

// Verify solves the design if need be, and simulates it. It reports to progress,
// which may be nil, as the intervals narrow. The design's Chart picks the x axis.
func Verify(ctx context.Context, d Design, options VerifyOptions, progress func(done float64, sofar Verification)) (_ Verification, err error) {
	defer parallel.Recover(&err)
	plan, err := options.plan()
	if err != nil {
		return Verification{}, err
	}
	fixed, solved, err := d.withoutUnknowns(ctx)
	if err != nil {
		return Verification{}, err
	}
	j, err := fixed.job(Simulation)
	if !simulable(err) {
		return Verification{}, err
	}
	r := verifier{job: j, plan: plan, progress: progress}
	own, err := r.prepare(ctx, j.Values)
	if err != nil {
		return Verification{}, err
	}
	own.own = true
	rare := own.model.Results != nil && own.model.Results[own.sim.Results[0]] < reachable/10
	if options.Curve || rare {
		if err := r.planCurve(ctx, d, solved, own); err != nil {
			return Verification{}, err
		}
	}
	r.points = append(r.points, own)
	return r.run(ctx)
}

// simulable reports whether err leaves a design that a simulator can take.
func simulable(err error) bool {
	r := model.Refusal(err)
	return err == nil || r != nil && (r.NotModelled || model.IsPastLimit(err))
}

func (o VerifyOptions) plan() (replicate.Plan, error) {
	seed, precision, maxTime := VerifyParams()
	var errs []error
	read := func(q *Param, text string) float64 {
		x, err := q.Number(text)
		errs = append(errs, err)
		return x
	}
	// As a time limit, "2m" is minutes and not a length of fibre.
	if d, err := time.ParseDuration(o.MaxTime); err == nil {
		o.MaxTime = quantity.Text(d.Seconds(), quantity.Seconds, -1)
	}
	plan := replicate.Plan{
		Seed: uint64(read(seed, o.Seed)), Precision: read(precision, o.Precision),
		MaxTime: time.Duration(read(maxTime, o.MaxTime) * float64(time.Second)),
	}
	return plan, errors.Join(errs...)
}

// prepare gets the model's value, where there is one, and the simulator for a design.
func (r *verifier) prepare(ctx context.Context, v model.Values) (simulatedPoint, error) {
	if v.Problem.Simulate == nil {
		return simulatedPoint{}, badInput("model", "%s has no simulator", v.Problem.Key)
	}
	p := simulatedPoint{values: v}
	err := v.Validate()
	if err == nil {
		modelled := v
		modelled.Role = Modelling
		p.model, err = r.job.Evaluate(ctx, modelled, nil)
	}
	if !simulable(err) {
		return p, err
	}
	if v.Problem.Focus != nil {
		v, p.model = v.Problem.Focus(v, p.model)
	}
	p.sim, err = v.Problem.Simulate(v)
	return p, err
}

// departs reports whether the simulation is asked to leave the model's assumptions.
func departs(v model.Values) bool {
	return slices.ContainsFunc(v.InUse(), func(q *model.Param) bool {
		return q.Role == Simulation && q.Shape == Choice && !v.Is(q.Key, q.Default)
	})
}
