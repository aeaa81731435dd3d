package dimensioning

import (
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
		if len(loads) > 1 {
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
