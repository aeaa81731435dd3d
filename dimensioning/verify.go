package dimensioning

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/simulation"
)

// VerifyOptions says how long and how well to simulate, as typed. An empty text
// takes the Default of its field in VerifyParams.
type VerifyOptions struct {
	Seed, Precision, MaxTime string

	// Curve asks for points along the design's curve too. A design whose loss is
	// too rare to simulate gets them anyway.
	Curve bool
}

// Verification is what a simulation says of a design.
type Verification struct {
	Verdict   string   // one sentence, without a full stop, on the targets if there are any
	Details   []string // sentences
	Judgement Judgement
	Agrees    bool // no simulated point contradicts the model

	Measures []Measure // at the design itself, those with a target first
	Figure   figure.Figure

	own    simulation.Point
	points []simulation.Point // along the curve
	xKey   model.Key
}

// Judgement says what a simulation shows of a design's targets. The values stand in JSON.
type Judgement string

// The judgements.
const (
	Untargeted Judgement = ""          // the design has no target
	Confirmed  Judgement = "confirmed" // every interval lies under its target
	Refuted    Judgement = "refuted"   // an interval lies above its target
	Unsettled  Judgement = "unsettled" // an interval includes its target
)

func judge(j model.Job, e model.Evaluation) Judgement {
	unmeasured := func(t model.Target) bool {
		_, measured := e.Results[t.Key]
		return !measured
	}
	switch {
	case len(j.Targets) == 0:
		return Untargeted
	case j.Misses(e):
		return Refuted
	case j.Meets(e) && !slices.ContainsFunc(j.Targets, unmeasured):
		return Confirmed
	}
	return Unsettled
}

// Measure is one simulated result with its 95% confidence interval.
type Measure struct {
	Reading
	Low, High float64
	Bound     bool    // too rare to estimate: only High is known, and Value is High
	Model     float64 // the analytical value, or NaN where there is none
}

// measuresOf lists the simulated results of e, those with a target first.
func measuresOf(j model.Job, order []model.Key, e, formula model.Evaluation) []Measure {
	var measures []Measure
	for _, key := range slices.Concat(j.Targeted(), order) {
		c, simulated := e.Intervals[key]
		if !simulated || slices.ContainsFunc(measures, func(m Measure) bool { return m.Key == key.String() }) {
			continue
		}
		m := Measure{Reading: j.Problem.Reading(key, e.Results[key]), Low: c.Low, High: c.High, Bound: c.Bound, Model: math.NaN()}
		if x, known := formula.Results[key]; known {
			m.Model = x
		}
		measures = append(measures, m)
	}
	return measures
}

// verifier runs the simulations of one call to Verify.
type verifier struct {
	job      model.Job // of the solved design, with the simulation's parameters
	settings model.Effort
	began    time.Time
	progress func(done float64, sofar Verification)

	own    *simulation.Point
	judged []model.Key // the results that have a target, or else the main one
	curve  figure.Figure
	points []*simulation.Point // along it
}

// ownShare is the most of the time that the design takes from the points along its curve.
const ownShare = 0.7

// Verify solves the design if need be, and simulates it until every result that has a
// target is precise. It reports to progress, which may be nil, as the intervals narrow,
// with the share of its time that is over. The design's Chart picks the x axis.
func Verify(ctx context.Context, d Design, options VerifyOptions, progress func(done float64, sofar Verification)) (_ Verification, err error) {
	defer parallel.Recover(&err)
	if d.Replays() {
		return Verification{}, badInput(traceKey, "is replayed packet by packet, so a simulation has nothing to add; evaluate the design, or leave the trace out to simulate a model of the traffic")
	}
	r := verifier{progress: progress, began: time.Now()}
	if r.settings, err = (SimulationSettings{Seed: options.Seed, Precision: options.Precision, MaxTime: options.MaxTime}).read(VerifyParams()); err != nil {
		return Verification{}, err
	}
	d.Simulation.MaxTime = cmp.Or(d.Simulation.MaxTime, options.MaxTime)
	fixed, solved, err := r.size(ctx, d)
	if err != nil {
		return Verification{}, err
	}
	r.job, err = fixed.job(ctx, Simulation)
	if !simulation.Takes(err) {
		return Verification{}, err
	}
	if r.own, err = simulation.Prepare(ctx, r.job, r.job.Values, r.settings.MaxTime/4); err != nil {
		return Verification{}, err
	}
	r.judged = r.own.Judged(r.job.Targeted())
	if x, known := r.own.Formula.Results[r.judged[0]]; options.Curve || known && !r.reaches(x) {
		if err := r.planCurve(ctx, d, solved); err != nil {
			return Verification{}, err
		}
	}
	if err := r.run(ctx); err != nil {
		return Verification{}, err
	}
	return r.verification(), nil
}

// size solves for the design's unknowns, if it has any. A formula must do so within
// the time allowed, and sizing by simulation has a time of its own.
func (r *verifier) size(ctx context.Context, d Design) (Design, *Answer, error) {
	if v, _ := d.load(ctx, Modelling); d.simulates(v) {
		defer func() { r.began = time.Now() }()
		return d.withoutUnknowns(ctx)
	}
	timed, cancel := context.WithTimeout(ctx, r.timeLeft())
	defer cancel()
	fixed, solved, err := d.withoutUnknowns(timed)
	if err != nil && timed.Err() != nil && ctx.Err() == nil {
		err = badInput("max-time", "the time allowed ended before the design was solved; allow more time")
	}
	return fixed, solved, err
}

func (r *verifier) timeLeft() time.Duration { return r.settings.MaxTime - time.Since(r.began) }

// run simulates the design, and then the points along its curve in the time that is left.
func (r *verifier) run(ctx context.Context) error {
	run := simulation.Run{Effort: r.settings, Judged: r.judged}
	run.MaxTime = r.timeLeft()
	if len(r.points) > 0 {
		run.MaxTime = time.Duration(ownShare * float64(run.MaxTime))
	}
	coarse := curvePrecision(r.settings.Precision)
	// The length of a run goes with the inverse square of its precision.
	finer := r.settings.Precision / coarse
	run.Progress = r.reporter(float64(len(r.points)) * finer * finer)
	if err := r.own.Simulate(ctx, run); err != nil {
		return err
	}
	for i, p := range r.points {
		left := len(r.points) - i
		run.Stream, run.Precision, run.MaxTime = uint64(i+1), coarse, r.timeLeft()/time.Duration(left)
		run.Progress = r.reporter(float64(left - 1))
		if err := p.Simulate(ctx, run); err != nil && !errors.Is(err, simulation.ErrNoTime) {
			return err
		}
	}
	return nil
}

// reporter returns the Progress of a run that starts now, and that so many runs of its length follow.
func (r *verifier) reporter(following float64) func(done float64) {
	if r.progress == nil {
		return nil
	}
	began := time.Now()
	return func(done float64) {
		left := max(r.timeLeft().Seconds(), 0)
		if done > 0 {
			left = min(left, time.Since(began).Seconds()/done*(1-done+following))
		}
		spent := time.Since(r.began).Seconds()
		r.progress(spent/(spent+left), r.verification())
	}
}
