package model

import (
	"context"
	"time"

	"optidim/dimensioning/internal/parallel"
)

// Answerer is a way of answering: by formula, by simulation or by replay. A job gets one when it is built.
type Answerer interface {
	// Check refuses a design that it cannot answer for.
	Check(v Values) error

	// Evaluate checks v and computes the wanted results.
	Evaluate(ctx context.Context, j Job, v Values, want Wanted) (Evaluation, error)

	// Solve finds the job's unknowns, if it has any, and evaluates the design.
	Solve(ctx context.Context, j Job, want Wanted) (Outcome, error)
}

// Sampler is an Answerer that may simulate. That takes seconds and every core, within the job's Effort.
type Sampler interface {
	// Samples reports whether it would simulate v.
	Samples(v Values) bool

	// WithoutSampling returns the answerer that is left when there is no time to simulate.
	WithoutSampling() Answerer
}

// Effort says how well and how long to simulate.
type Effort struct {
	Seed      uint64
	Precision float64 // half the 95% interval over the estimate
	MaxTime   time.Duration
}

// Solve finds the job's unknowns, if it has any, and evaluates the design.
func (j Job) Solve(ctx context.Context, want Wanted) (_ Outcome, err error) {
	defer parallel.Recover(&err)
	return j.Answerer.Solve(ctx, j, want)
}

// Evaluate checks v and computes the wanted results.
func (j Job) Evaluate(ctx context.Context, v Values, want Wanted) (Evaluation, error) {
	return j.Answerer.Evaluate(ctx, j, v, want)
}

// Simulates reports whether the job would answer for v by simulation.
func (j Job) Simulates(v Values) bool {
	sampler, ok := j.Answerer.(Sampler)
	return ok && sampler.Samples(v)
}

// WithoutSimulation returns the job as it is answered at once. It refuses a design that only a simulation covers.
func (j Job) WithoutSimulation() Job {
	if sampler, ok := j.Answerer.(Sampler); ok {
		j.Answerer, j.Values.Role = sampler.WithoutSampling(), Modelling
	}
	return j
}
