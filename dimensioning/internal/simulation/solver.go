package simulation

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"sync"
	"time"

	"optidim/dimensioning/internal/model"
)

// Solver answers by simulation for the designs that have no formula or, if Always, for all.
type Solver struct {
	Settings
	Always bool
}

// Takes reports whether the solver answers for a design of which Validate says this.
func (s Solver) Takes(validated error) bool {
	return model.IsNoFormula(validated) || s.Always && Takes(validated)
}

// Evaluate simulates a design until its wanted results are precise: with want nil, those that have a target.
func (s Solver) Evaluate(ctx context.Context, j model.Job, v model.Values, want model.Wanted) (model.Evaluation, error) {
	if want == nil {
		want = j.Targeted()
	}
	m, err := measure(ctx, j, v, s.Settings, want, false)
	return m.Evaluation, err
}

// measurement is a finished simulation.
type measurement struct {
	model.Evaluation
	precise, decided bool
}

// remembered keeps the runs that repeat exactly, since an answer, its chart and its
// comparison ask for the same ones.
var remembered struct {
	sync.Mutex
	byRun map[string]measurement
}

const mostRemembered = 1000

// measure simulates one design. If untilClear, it stops once the design clearly meets or misses the targets.
func measure(ctx context.Context, j model.Job, v model.Values, s Settings, want model.Wanted, untilClear bool) (measurement, error) {
	began := time.Now()
	v.Role = model.Simulation
	inputs, err := json.Marshal(v)
	if err != nil {
		return measurement{}, err
	}
	name := fmt.Sprintf("%s %x %v %v %v %v %v", j.Problem.Key, sha256.Sum256(inputs), j.Targets, want, s.Seed, s.Precision, untilClear)
	remembered.Lock()
	m, ok := remembered.byRun[name]
	remembered.Unlock()
	if ok {
		return m, nil
	}

	p, err := Prepare(ctx, j, v, s.MaxTime/4)
	if err != nil {
		return m, err
	}
	r := Run{Settings: s, Judged: p.Judged(want)}
	r.MaxTime -= time.Since(began)
	if untilClear {
		r.Decided = func(e model.Evaluation) bool { return isClear(j, e) }
	}
	if err := p.Simulate(ctx, r); err != nil {
		return m, err
	}
	if m.Evaluation, err = p.Evaluation(j); err != nil {
		return m, err
	}
	m.Notes, m.precise, m.decided = p.Notes(s.Seed), p.Precise, p.Decided
	if m.precise || m.decided {
		remembered.Lock()
		defer remembered.Unlock()
		if len(remembered.byRun) == 0 || len(remembered.byRun) >= mostRemembered {
			remembered.byRun = map[string]measurement{}
		}
		remembered.byRun[name] = m
	}
	return m, nil
}

const (
	// clearWidths is how many half-widths of its interval a result must lie from its
	// target for a run to stop early. Two are four standard errors, which allows for
	// looking many times.
	clearWidths = 2

	// clearPrecision is the widest interval that is trusted for that, and still places the next trial well.
	clearPrecision = 0.2
)

// isClear reports whether e meets every target, or misses one, beyond doubt.
func isClear(j model.Job, e model.Evaluation) bool {
	met := 0
	for _, t := range j.Targets {
		c, measured := e.Intervals[t.Key]
		value := e.Results[t.Key]
		half := c.High - value
		switch {
		case !measured || half > clearPrecision*value:
		case !c.Bound && value-clearWidths*half > t.Value:
			return true
		case value+clearWidths*half < t.Value:
			met++
		}
	}
	return met == len(j.Targets)
}
