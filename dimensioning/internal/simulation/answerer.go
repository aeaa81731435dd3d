package simulation

import (
	"context"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
)

// Answerer answers by simulation.
type Answerer struct{}

// Check refuses a design that cannot be simulated.
func (Answerer) Check(v model.Values) error {
	if err := v.Validate(); !Takes(err) {
		return err
	}
	return nil
}

// Samples is true of every design.
func (Answerer) Samples(model.Values) bool { return true }

// WithoutSampling returns the formulas.
func (Answerer) WithoutSampling() model.Answerer { return solving.Formula{} }

// Evaluate simulates a design until its wanted results are precise: with want nil, those that have a target.
func (Answerer) Evaluate(ctx context.Context, j model.Job, v model.Values, want model.Wanted) (model.Evaluation, error) {
	if want == nil {
		want = j.Targeted()
	}
	m, err := new(measurer).measure(ctx, j, v, want, false)
	return m.Evaluation, err
}

// Solve finds the least hardware or the most traffic whose intervals lie under every target.
func (Answerer) Solve(ctx context.Context, j model.Job, want model.Wanted) (model.Outcome, error) {
	return solving.Solve(ctx, j, want, size)
}

const (
	// clearWidths is how many half-widths of its interval a result must lie from its
	// target for a run to stop early. Two are four standard errors, which allows for
	// looking many times.
	clearWidths = 2

	// clearPrecision is the widest interval that is trusted for that, and still places the next trial well.
	clearPrecision = 0.2

	// farFactor is how many times a whole interval must lie from the target for farPrecision to be enough.
	farFactor, farPrecision = 20, 0.6
)

// isClear reports whether e meets every target, or misses one, beyond doubt.
func isClear(j model.Job, e model.Evaluation) bool {
	met := 0
	for _, t := range j.Targets {
		c, measured := e.Intervals[t.Key]
		value := e.Results[t.Key]
		half := c.High - value
		isFar := !c.Bound && half < farPrecision*value && (farFactor*c.High < t.Value || c.Low > farFactor*t.Value)
		switch {
		case isFar && value > t.Value:
			return true
		case !measured || half > clearPrecision*value && !isFar:
		case !c.Bound && value-clearWidths*half > t.Value:
			return true
		case value+clearWidths*half < t.Value:
			met++
		}
	}
	return met == len(j.Targets)
}

// closerLook is how much finer than the job's precision a design is simulated that is too close to its targets to tell.
const closerLook = 2.5

// Judge simulates a design just until it is clear whether it meets the job's targets. If the
// job's precision does not tell, it looks closer for a third of the time allowed.
func Judge(ctx context.Context, j model.Job, v model.Values) (model.Evaluation, error) {
	var both measurer
	m, err := both.measure(ctx, j, v, j.Targeted(), len(j.Targets) > 0)
	if err != nil || !m.precise || j.Meets(m.Evaluation) || j.Misses(m.Evaluation) {
		return m.Evaluation, err
	}
	j.Effort.Precision /= closerLook
	j.Effort.MaxTime /= 3
	closer, err := both.measure(ctx, j, v, j.Targeted(), true)
	if err != nil || !closer.repeats() {
		return m.Evaluation, model.UnlessRefusal(err)
	}
	return closer.Evaluation, nil
}
