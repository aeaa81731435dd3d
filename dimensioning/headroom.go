package dimensioning

import (
	"cmp"
	"context"
	"math"
)

// headroom is the share by which the load may grow before a target is missed.
// It is negative for a design that already misses one.
func (a *Answer) headroom(ctx context.Context) float64 {
	j := a.solved()
	j.brief = true
	for _, key := range j.problem.traffic {
		now, loads := j.values.number(key), j.values.list(key)
		raising, err := j.solving(key)
		if !a.sized() || !j.values.has(key) || err != nil || now <= 0 {
			continue
		}
		var o outcome
		if sized := a.asSizedByOutput(); sized != nil || len(loads) > 1 {
			raising.problem = cmp.Or(sized, raising.problem)
			o, err = raising.bisect(ctx, monotone{guess: now, bounded: true, set: func(x float64) values {
				scaled := make([]float64, len(loads))
				for i, load := range loads {
					scaled[i] = load * x / now
				}
				return j.values.withValue(key, value{number: x, list: scaled})
			}})
		} else {
			o, err = raising.solve(ctx, j.targeted())
		}
		if err != nil || o.status == Unreachable || o.safe == higher {
			break // also where more load only helps, as it does against padding
		}
		if o.status == BeyondLimit && o.at.number(key) < 0.999*j.problem.Param(key).Max {
			break // the search ran into the limit on work, and so does not know
		}
		if o.status == BeyondLimit {
			return math.Inf(1)
		}
		share := o.at.number(key)/now - 1
		if math.Abs(share) < 1e-6 {
			return 0
		}
		return share
	}
	return math.NaN()
}

// asSizedByOutput returns the problem with each output held at the size that was
// solved for it, and the worst output's results. It is nil if all have one size.
func (a *Answer) asSizedByOutput() *Problem {
	if a.job.unknown == nil {
		return nil
	}
	key, outputsOf := a.job.unknown.Keys[0], map[float64][]int{}
	for i, output := range a.outcome.evaluation.outputs {
		if size, ok := output[key]; ok {
			outputsOf[size] = append(outputsOf[size], i)
		}
	}
	if len(outputsOf) < 2 {
		return nil
	}
	sized := *a.job.problem
	sized.evaluate = func(ctx context.Context, v values, want wanted) (evaluation, error) {
		worst := evaluation{results: map[string]float64{}}
		for size, outputs := range outputsOf {
			e, err := a.job.evaluate(ctx, v.with(key, size), want)
			if err != nil {
				return worst, err
			}
			for _, i := range outputs {
				for result, x := range e.outputs[i] {
					worst.results[result] = max(worst.results[result], x)
				}
			}
		}
		return worst, nil
	}
	return &sized
}
