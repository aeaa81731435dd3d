// Package replicate runs independent replications of a simulation until their
// confidence interval is narrow enough.
//
// Every replication has its own random stream and all advance by the same number
// of steps between checks, so the outcome does not depend on the number of cores.
package replicate

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"optidim/dimensioning/internal/parallel"
	"optidim/models/splitting"
)

// Count is the number of replications.
const Count = 24

// Ratio is a measured result: Part over Whole, such as lost over offered packets.
type Ratio = splitting.Ratio

// NewTally returns a tally whose spare capacity keeps two cores off one cache line.
func NewTally(results int) []Ratio { return make([]Ratio, results, results+8) }

// Replication advances a simulation by some steps and adds what it saw to the
// tally, which has one Ratio for each result.
type Replication func(steps int, tally []Ratio)

// Plan describes a run.
type Plan struct {
	Start   func(src *rand.PCG) Replication
	Results int     // the length of a tally
	Judged  []int   // the results that must reach the precision
	WarmUp  int     // steps that each replication discards
	Stride  int     // steps between looks at the clock
	Cluster float64 // how much Part one rare episode may be expected to bring

	Seed, Stream uint64
	Precision    float64 // half the interval over the estimate
	MaxTime      time.Duration

	// Enough, if positive, ends the run at the first outcome after this long.
	Enough time.Duration

	// Decided, if set, may end the run at any outcome. Such a run repeats exactly too.
	Decided func(Outcome) bool
}

// A run grows by a tenth between checks, and so overshoots its precision by little.
const growthDivisor = 10

// Outcome is the state of a run.
type Outcome struct {
	Estimates []Estimate
	Precise   bool    // it stopped on precision, and so repeats exactly
	Decided   bool    // it stopped because Plan.Decided said so
	Done      float64 // the share of the run's time that is over, roughly
}

// ErrNoTime says that the time ran out before anything past the warm-up was measured.
var ErrNoTime = errors.New("the time allowed ended within the warm-up")

// Replications are those of one Plan. The zero value has yet to start.
type Replications struct {
	runs    []Replication
	tallies [][]Ratio
	strides int // that each has counted
}

// HaveStarted reports whether Run has been called.
func (r *Replications) HaveStarted() bool { return r.runs != nil }

// Run simulates until the precision or the time is reached, reporting each interim outcome to progress.
// After an outcome that was Precise or Decided it may be asked for more, and then ends as if it had not stopped.
func (r *Replications) Run(ctx context.Context, p Plan, progress func(Outcome)) (Outcome, error) {
	began := time.Now()
	timed, cancel := context.WithTimeout(ctx, p.MaxTime)
	defer cancel()

	var o Outcome
	var err error
	if !r.HaveStarted() {
		err = r.start(timed, p)
	}
	for err == nil && !o.Precise && !o.Decided {
		if err = r.grow(timed, p); err == nil {
			o = p.outcome(r.tallies)
			o.Done = min(max(o.Done, time.Since(began).Seconds()/p.MaxTime.Seconds()), 1)
			o.Decided = p.Decided != nil && p.Decided(o)
			progress(o)
		}
		if p.Enough > 0 && time.Since(began) > p.Enough {
			break
		}
	}
	if ctx.Err() != nil {
		return Outcome{}, ctx.Err()
	}
	if err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return Outcome{}, err
	}
	if o.Estimates == nil {
		return o, ErrNoTime
	}
	return o, nil
}

// start takes every replication through its warm-up.
func (r *Replications) start(ctx context.Context, p Plan) error {
	r.runs, r.tallies = make([]Replication, Count), make([][]Ratio, Count)
	return parallel.Each(ctx, Count, func(ctx context.Context, i int) error {
		r.runs[i] = p.Start(rand.NewPCG(scramble(p.Seed+scramble(p.Stream)), scramble(p.Seed^scramble(uint64(i)+1))))
		r.tallies[i] = NewTally(p.Results)
		defer clear(r.tallies[i])
		return p.advance(ctx, r.runs[i], p.warmUpStrides(), r.tallies[i])
	})
}

// grow takes every replication to the next check. The first comes after as long again as the warm-up.
func (r *Replications) grow(ctx context.Context, p Plan) error {
	strides := max(r.strides/growthDivisor, 1)
	if r.strides == 0 {
		strides = max(p.warmUpStrides(), 1)
	}
	r.strides += strides
	return parallel.Each(ctx, Count, func(ctx context.Context, i int) error { return p.advance(ctx, r.runs[i], strides, r.tallies[i]) })
}

func (p Plan) warmUpStrides() int { return (p.WarmUp + p.Stride - 1) / p.Stride }

func (p Plan) advance(ctx context.Context, run Replication, strides int, tally []Ratio) error {
	for range strides {
		if err := ctx.Err(); err != nil {
			return err
		}
		run(p.Stride, tally)
	}
	return nil
}

func (p Plan) outcome(tallies [][]Ratio) Outcome {
	o := Outcome{Estimates: make([]Estimate, p.Results), Done: 1}
	column := make([]Ratio, Count)
	for k := range o.Estimates {
		for i, tally := range tallies {
			column[i] = tally[k]
		}
		o.Estimates[k] = estimate(column, p.Cluster)
	}
	for _, k := range p.Judged {
		// The width falls as the root of the run's length.
		if e := o.Estimates[k]; e.Rare {
			o.Done = 0
		} else if ratio := p.Precision * e.Value / (e.High - e.Value); ratio < 1 {
			o.Done = min(o.Done, ratio*ratio)
		}
	}
	o.Precise = o.Done == 1
	return o
}

// scramble is the SplitMix64 finaliser, which makes near seeds unrelated.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
