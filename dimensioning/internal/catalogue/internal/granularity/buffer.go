// Package granularity finds the best step between delays, alone or with the fewest lines, for every model that has one.
package granularity

import (
	"context"
	"math"

	"optidim/dimensioning/internal/catalogue/internal/meandelay"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

// The keys of the parameters.
var (
	Key   = model.NewKey("granularity")
	Lines = model.NewKey("lines")
)

// Buffer is a design whose equidistant lines are being chosen.
type Buffer struct {
	fdl.Buffer // the lines under trial, and the traffic of one wavelength

	MaxLines int     // the most that the model accepts
	MaxRatio float64 // the model's bound, both ways, on the ratio of the granularity to the mean packet

	// Evaluate gives the logarithm of the loss, which is infinite where the model has no value, and the mean delay.
	Evaluate func(ctx context.Context, b fdl.Buffer) (fdl.Result, error)

	longest     float64 // the longest delay allowed, or 0 for any
	loss, delay float64 // the targets, or 0
}

// For returns the buffer with the targets or the aims of a job, and its budget of line loss.
func (b Buffer) For(j model.Job) Buffer {
	if len(j.Targets) == 0 {
		j.Targets = j.Aims
	}
	b.longest = optics.LongestAllowed(j)
	b.loss, _ = j.Target(j.Problem.Results[0].Key)
	b.delay, _ = j.Target(meandelay.Key)
	return b
}

// Longest returns the longest delay that a search may give the buffer.
func (b Buffer) Longest() float64 {
	if b.longest == 0 {
		return math.Inf(1)
	}
	return b.longest
}

// score is what the searches minimise: the logarithm of the loss or, if the mean delay is
// further from its target, that of a loss which is as far from its own.
func (b Buffer) score(ctx context.Context) (float64, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	r, err := b.Evaluate(ctx, b.Buffer)
	if b.delay == 0 {
		return r.LogLoss, err
	}
	return max(r.LogLoss, math.Log(b.loss*r.MeanDelay/b.delay)), err
}

// margin is positive if a score meets the targets. A real-valued search keeps
// a hair inside them, so that the results still do once they are out of the logarithm.
func (b Buffer) margin(score float64) float64 { return math.Log(b.loss) - score - 1e-13 }

// Best returns the buffer at its best granularity, and whether that meets the targets.
func (b Buffer) Best(ctx context.Context) (best Buffer, met bool, err error) {
	best, score, err := b.best(ctx)
	return best, b.margin(score) > 0, err
}

func (b Buffer) best(ctx context.Context) (best Buffer, score float64, err error) {
	if b.Lines == 0 {
		b.Granularity = b.Unit()
		score, err = b.score(ctx)
		return b, score, err
	}
	g := scan{Buffer: b}
	p, err := g.optimum(ctx)
	b.Granularity = p.x * b.Unit()
	return b, p.score, err
}

// In puts the lines and the granularity into a design.
func (b Buffer) In(v model.Values) model.Values {
	return v.With(Lines, float64(b.Lines)).With(Key, b.Granularity)
}

// Quoted writes the granularity with as many digits as it takes for the figure,
// if copied, to meet the targets. On a cusp, four may be too few.
func (b Buffer) Quoted(ctx context.Context) string {
	const mostDigits = 10
	exact := b.Granularity
	for digits := 4; ; digits++ {
		text := quantity.FormatDigits(exact, quantity.Seconds, digits)
		b.Granularity, _ = quantity.Parse(text, quantity.Seconds) // what is formatted parses
		score, err := b.score(ctx)
		if digits == mostDigits || err == nil && b.margin(score) > 0 && b.MaxDelay() <= b.Longest() {
			return text
		}
	}
}
