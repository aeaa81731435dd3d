package dimensioning

import (
	"context"
	"errors"
	"math"
	"time"

	"optidim/dimensioning/internal/replicate"
)

// run simulates the points in turn. The design itself comes last and gets the
// time that the others leave, unless its loss is hopelessly rare.
func (r *verifier) run(ctx context.Context) (Verification, error) {
	began := time.Now()
	for i := range r.points {
		p, plan := &r.points[i], r.plan
		plan.MaxTime /= 10
		if p.own {
			plan.MaxTime = max(r.plan.MaxTime-time.Since(began), plan.MaxTime)
			if x, ok := p.model.Results[p.sim.Results[0]]; ok && x < 1e-8 && !departs(p.values) {
				plan.Enough = r.plan.MaxTime / 5
			}
		} else {
			plan.Stream = uint64(i + 1)
		}
		err := r.simulate(ctx, p, plan, func(done float64) {
			if r.progress != nil {
				r.progress((float64(i)+done)/float64(len(r.points)), r.verification())
			}
		})
		if errors.Is(err, replicate.ErrNoTime) && p.own {
			return Verification{}, badInput("max-time", "%v; allow more time or simulate a smaller design", err)
		}
		if err != nil && !errors.Is(err, replicate.ErrNoTime) {
			return Verification{}, err
		}
	}
	return r.verification(), nil
}

func (r *verifier) simulate(ctx context.Context, p *simulatedPoint, plan replicate.Plan, progress func(done float64)) error {
	plan.Start, plan.Results = p.sim.Start, len(p.sim.Results)
	plan.WarmUp, plan.Stride, plan.Cluster = p.sim.WarmUp, max(p.sim.Stride, 1), max(p.sim.Cluster, 1)
	for k, key := range p.sim.Results {
		_, targeted := r.job.Target(key)
		x, known := p.model.Results[key]
		// Waiting for a second result that is too rare to see would only use up the time.
		if k == 0 || p.own && targeted && (!known || x >= reachable/10) {
			plan.Judged = append(plan.Judged, k)
		}
	}
	var reported time.Time
	o, err := replicate.Run(ctx, plan, func(o replicate.Outcome) {
		if time.Since(reported) > partialEvery {
			reported = time.Now()
			p.take(o)
			progress(o.Done)
		}
	})
	if err == nil {
		p.take(o)
	}
	return err
}

func (p *simulatedPoint) take(o replicate.Outcome) {
	p.precise, p.observed, p.measures = o.Precise, o.Estimates[0].Whole, nil
	for k, e := range o.Estimates {
		key := p.sim.Results[k]
		m := Measure{Reading: p.values.Problem.Reading(key, e.Value), Low: e.Low, High: e.High, Model: math.NaN()}
		if x, ok := p.model.Results[key]; ok {
			m.Model = x
		}
		r := p.values.Problem.Result(key)
		switch {
		case r != nil && r.Probability:
			if m.High = min(m.High, 1); e.Rare {
				m.Bound, m.Value = true, m.High
			} else if m.Value > 0.5 {
				// Near 1 it is the exceptions that are rare, and the replications may
				// all agree: the rule of three bounds what they have missed.
				m.Low = max(min(m.Low, m.Value-3*max(p.sim.Cluster, 1)/e.Whole), 0)
			}
		case e.Rare && e.Value == 0 && m.Model == 0:
			m.High = 0
		case e.Rare:
			continue // a bound on episodes says nothing of a delay or a size
		}
		p.measures = append(p.measures, m)
	}
}
