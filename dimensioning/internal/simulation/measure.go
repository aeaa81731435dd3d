package simulation

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"optidim/dimensioning/internal/memo"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/replicate"
)

// measurement is a finished simulation.
type measurement struct {
	model.Evaluation
	precise, decided bool
}

// repeats reports whether the same seed gives the same again, which it does unless time ended the run.
func (m measurement) repeats() bool { return m.precise || m.decided }

// measurements keeps the runs that repeat exactly, since an answer, its chart and its
// comparison ask for the same ones.
var measurements = memo.Cache[string, measurement]{
	Capacity: 1000,
	Keeps:    func(m measurement, err error) bool { return err == nil && m.repeats() },
}

// measurer simulates one design after another. It keeps the last run that did not miss
// its targets, and goes on from there if it is asked for that design more precisely.
type measurer struct {
	kept *ongoing
}

// ongoing is a run that can be taken further.
type ongoing struct {
	name         string // of all that decides its course, but not of when it stops
	point        *Point
	replications replicate.Replications
}

// measure simulates one design with the job's Effort. If untilClear, it stops once the design clearly meets or misses the targets.
func (mr *measurer) measure(ctx context.Context, j model.Job, v model.Values, want model.Wanted, untilClear bool) (measurement, error) {
	deadline := time.Now().Add(j.Effort.MaxTime)
	v.Role = model.Simulation
	inputs, err := json.Marshal(v)
	if err != nil {
		return measurement{}, err
	}
	name := fmt.Sprintf("%s %x %v %v %v", j.Problem.Key, sha256.Sum256(inputs), j.Targets, want, j.Effort.Seed)
	// Another caller may be running the same, with more time allowed than this one can wait.
	waiting, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	m, err := measurements.Get(waiting, fmt.Sprintf("%s %v %v", name, j.Effort.Precision, untilClear), func() (measurement, error) {
		run, err := mr.take(ctx, j, v, name)
		if err != nil {
			return measurement{}, err
		}
		m, err := run.goOn(ctx, j, want, untilClear, deadline)
		if err == nil && m.repeats() && !j.Misses(m.Evaluation) {
			mr.kept = run
		}
		return m, err
	})
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		err = ErrNoTime
	}
	return m, err
}

// take returns the run that was kept if it has this name, and else a new one.
func (mr *measurer) take(ctx context.Context, j model.Job, v model.Values, name string) (*ongoing, error) {
	if run := mr.kept; run != nil && run.name == name {
		mr.kept = nil
		return run, nil
	}
	p, err := Prepare(ctx, j, v, j.Effort.MaxTime/4)
	return &ongoing{name: name, point: p}, err
}

func (o *ongoing) goOn(ctx context.Context, j model.Job, want model.Wanted, untilClear bool, deadline time.Time) (measurement, error) {
	p := o.point
	r := Run{Effort: j.Effort, Judged: p.Judged(want)}
	r.MaxTime = time.Until(deadline)
	if untilClear {
		r.Decided = func(e model.Evaluation) bool { return isClear(j, e) }
	}
	if err := p.simulateOn(ctx, r, &o.replications); err != nil {
		return measurement{}, err
	}
	e, err := p.Evaluation(j)
	e.Notes = note.Infos(p.Notes(r.Seed)...)
	return measurement{e, p.Precise, p.Decided}, err
}
