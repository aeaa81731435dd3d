// Package splittingtest sets a method for rare events against a plain run, in tests.
package splittingtest

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"optidim/models/splitting"
)

// Batch measures a result over one more stretch of a simulation.
type Batch func() splitting.Ratio

// Split returns batches of so many steps of splitting, for the first result of a system.
func Split(t *testing.T, s splitting.System, steps int) Batch {
	t.Helper()
	plan, err := splitting.Pilot(t.Context(), s, []int{0}, 1)
	if err != nil {
		t.Fatal(err)
	}
	run := plan.Start(rand.NewPCG(2, 2))
	run.Advance(plan.WarmUp(), make([]splitting.Ratio, s.Results))
	return func() splitting.Ratio {
		tally := make([]splitting.Ratio, s.Results)
		run.Advance(steps, tally)
		return tally[0]
	}
}

// Agree wants two ways of measuring one result to agree within four standard errors, of at most 8%.
func Agree(t *testing.T, name string, a, b Batch) {
	t.Helper()
	x, errX := measure(a)
	y, errY := measure(b)
	if err := math.Hypot(errX, errY); !(err < 0.08 && math.Abs(math.Log(x/y)) < 4*err) {
		t.Errorf("%s: %.4g ± %.1f%% is not %.4g ± %.1f%%", name, x, 100*errX, y, 100*errY)
	}
}

// measure returns the ratio over some batches, and its relative standard error.
func measure(next Batch) (value, err float64) {
	const batches = 30
	var parts, wholes, residuals [batches]float64
	for i := range batches {
		r := next()
		parts[i], wholes[i] = r.Part, r.Whole
	}
	part, whole := stat.Mean(parts[:], nil), stat.Mean(wholes[:], nil)
	for i := range batches {
		residuals[i] = parts[i]/part - wholes[i]/whole
	}
	return part / whole, stat.StdErr(stat.StdDev(residuals[:], nil), batches)
}
