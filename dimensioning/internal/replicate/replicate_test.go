package replicate

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"
	"time"
)

// episodes is a two-state chain that starts in its lossy state, which it enters
// with probability enter and leaves with 0.2. It loses enter/(enter + 0.2).
func episodes(enter float64, seed uint64) Plan {
	return Plan{
		Results: 1, Judged: []int{0}, WarmUp: 100, Stride: 100, Cluster: 5, Seed: seed, Precision: 0.1, MaxTime: time.Minute,
		Start: func(src *rand.PCG) Replication {
			r, lossy := rand.New(src), true
			return func(steps int, tally []Ratio) {
				for range steps {
					tally[0].Whole++
					if lossy {
						tally[0].Part++
						lossy = r.Float64() >= 0.2
					} else {
						lossy = r.Float64() < enter
					}
				}
			}
		},
	}
}

func quiet(Outcome) {}

func TestIntervalCoversTheTruthAbout95TimesIn100(t *testing.T) {
	const runs, truth = 600, 0.01 / 0.21
	covered := 0.0
	for seed := range uint64(runs) {
		o, err := new(Replications).Run(t.Context(), episodes(0.01, seed), quiet)
		if err != nil || !o.Precise {
			t.Fatalf("seed %d: %+v, %v", seed, o, err)
		}
		if e := o.Estimates[0]; e.Low <= truth && truth <= e.High {
			covered++
		}
	}
	if share := covered / runs; share < 0.92 || share > 0.98 {
		t.Errorf("the interval covers the truth in %.3f of the runs", share)
	}
}

func TestASeedRepeatsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one, _ := new(Replications).Run(t.Context(), episodes(0.001, 7), quiet)
	runtime.GOMAXPROCS(5)
	five, _ := new(Replications).Run(t.Context(), episodes(0.001, 7), quiet)
	other, _ := new(Replications).Run(t.Context(), episodes(0.001, 8), quiet)
	if !reflect.DeepEqual(one, five) || reflect.DeepEqual(one, other) {
		t.Errorf("one core %+v, five cores %+v, another seed %+v", one, five, other)
	}
}

func TestNothingSeenGivesABoundOnEpisodes(t *testing.T) {
	runs := make([]Ratio, Count)
	for i := range runs {
		runs[i].Whole = 1e6 / Count
	}
	// The rule of three, for episodes of five losses.
	if e := estimate(runs, 5); !e.Rare || e.High < 14.9e-6 || e.High > 15.1e-6 {
		t.Errorf("%+v, want a bound of 15 in a million", e)
	}
}

func TestCancellingEndsTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := new(Replications).Run(ctx, episodes(0, 1), func(Outcome) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestEnoughTimeStillOutlastsTheWarmUp(t *testing.T) {
	p := episodes(0, 1)
	p.Enough = time.Nanosecond
	if o, err := new(Replications).Run(t.Context(), p, quiet); err != nil || o.Precise || !o.Estimates[0].Rare {
		t.Errorf("%+v, %v", o, err)
	}
}

func TestARunThatGoesOnEndsAsIfItHadNotStopped(t *testing.T) {
	whole := episodes(0.001, 7)
	want, _ := new(Replications).Run(t.Context(), whole, quiet)
	rough, early := whole, whole
	rough.Precision, early.Decided = 0.3, func(o Outcome) bool { return o.Done > 0.2 }
	for _, first := range []Plan{rough, early} {
		var r Replications
		part, _ := r.Run(t.Context(), first, quiet)
		got, err := r.Run(t.Context(), whole, quiet)
		if err != nil || !reflect.DeepEqual(got, want) || part.Estimates[0].Whole >= want.Estimates[0].Whole {
			t.Errorf("after %+v it gives %+v, %v; want %+v", part, got, err, want)
		}
	}
}
