package simulation

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// The search steps along a scale on which the logarithm of a loss is nearly straight, and
// which rises towards safety: a count itself, or the logarithm of a real value.

const (
	slopeStep    = 0.01 // of a real value's logarithm, over which the formula's slope is taken
	secantRise   = 0.7  // two trials give a slope once their losses differ by this logarithm, well above their noise
	longestCount = 4    // a count at most doubles in one step, or moves by this
	longestReal  = 0.4  // the longest step in a real value's logarithm
)

func (z *sizing) isCount() bool { return z.param.Unit == quantity.Count }

func (z *sizing) scaled(x float64) float64 {
	if z.isCount() {
		return float64(z.safe) * x
	}
	return float64(z.safe) * math.Log(x)
}

func (z *sizing) unscaled(u float64) float64 {
	if z.isCount() {
		return float64(z.safe) * math.Ceil(u)
	}
	return math.Exp(float64(z.safe) * u)
}

func (z *sizing) snap(x float64) float64 {
	return allowed(z.job.Values, z.param, min(x, z.mostUseful()), z.safe)
}

// allowed returns a value near x that q takes, with no more digits than a sentence quotes.
func allowed(v model.Values, q *model.Param, x float64, towards model.Direction) float64 {
	x = min(max(x, q.Min), q.Max) + 0 // adding 0 turns -0 into 0
	if q.Unit == quantity.Count {
		return x
	}
	x = towards.Round(x, model.QuotedDigits)
	if q.Points == nil {
		return x
	}
	return slices.MinFunc(q.Points(v, []float64{x}), func(a, b float64) int { return cmp.Compare(math.Abs(a-x), math.Abs(b-x)) })
}

// worst returns the target that a trial is furthest from meeting.
func (z *sizing) worst(t trial) model.Target {
	return slices.MaxFunc(z.job.Targets, func(a, b model.Target) int {
		return cmp.Compare(t.Results[a.Key]/a.Value, t.Results[b.Key]/b.Value)
	})
}

// excess is what Job.Excess would be for a trial at full precision.
func (z *sizing) excess(t trial) float64 {
	if t.refusal != nil {
		return math.Inf(1)
	}
	target := z.worst(t)
	return math.Log(t.Results[target.Key] * (1 + z.job.Effort.Precision) / target.Value)
}

// nearEnough reports whether a real value meets the targets by no more than the noise.
func (z *sizing) nearEnough(t *trial) bool {
	return !z.isCount() && t != nil && t.verdict == meets && z.excess(*t) > -2*z.job.Effort.Precision
}

// formulaSlope returns how the logarithm of a trial's worst result changes along the scale, or NaN.
func (z *sizing) formulaSlope(ctx context.Context, t trial) float64 {
	ctx, cancel := context.WithTimeout(ctx, time.Until(z.deadline)/4)
	defer cancel()
	key, u, step := z.worst(t).Key, z.scaled(t.x), slopeStep
	if z.isCount() {
		step = 1
	}
	var logs [2]float64
	for i, x := range [...]float64{t.x, z.unscaled(u + step)} {
		e, err := z.formula.Evaluate(ctx, z.place(ctx, z.formula.Values, x), model.Wanted{key})
		if err != nil {
			return math.NaN()
		}
		logs[i] = math.Log(e.Results[key])
	}
	return (logs[1] - logs[0]) / step
}

// crossing predicts where on the scale the targets are just met, or returns NaN.
func (z *sizing) crossing(ctx context.Context) float64 {
	estimated := slices.DeleteFunc(slices.Clone(z.trials), func(t trial) bool {
		return t.verdict == tooFar || math.IsInf(z.excess(t), 0) || t.Intervals[z.worst(t).Key].Bound
	})
	if len(estimated) == 0 {
		return math.NaN()
	}
	slices.SortStableFunc(estimated, func(a, b trial) int { return cmp.Compare(math.Abs(z.excess(a)), math.Abs(z.excess(b))) })
	nearest := estimated[0]
	var slope float64
	if i := slices.IndexFunc(estimated, func(t trial) bool { return math.Abs(z.excess(t)-z.excess(nearest)) > secantRise }); i > 0 {
		slope = (z.excess(estimated[i]) - z.excess(nearest)) / (z.scaled(estimated[i].x) - z.scaled(nearest.x))
	} else {
		slope = z.formulaSlope(ctx, nearest)
	}
	if !(slope < 0) || math.IsInf(slope, 0) {
		return math.NaN()
	}
	aim := 0.0
	if !z.isCount() {
		aim = -z.job.Effort.Precision // the middle of what is near enough
	}
	return z.scaled(nearest.x) + (aim-z.excess(nearest))/slope
}

// next returns the value to try, which at the end is the answer once more if it is not yet precise.
func (z *sizing) next(ctx context.Context) (x float64, more bool) {
	if z.outOfTime {
		return 0, false
	}
	_, dear := z.bracket()
	if x, open := z.proposal(z.crossing(ctx)); open && !z.nearEnough(dear) {
		return x, true
	}
	if dear == nil || dear.verdict != meets || dear.precise {
		return 0, false
	}
	return dear.x, dear.decided
}

// proposal returns an untried value inside the bracket, as near to u on the scale as one step may go.
// Without a u it halves the bracket, or takes the longest step.
func (z *sizing) proposal(u float64) (x float64, open bool) {
	cheap, dear := z.bracket()
	longest := func(t *trial) float64 {
		if z.isCount() {
			return max(t.x, longestCount)
		}
		return longestReal
	}
	var from, to, blind float64
	switch {
	case cheap == nil:
		to = z.scaled(dear.x)
		from = to - longest(dear)/2
		blind = from
	case dear == nil:
		from = z.scaled(cheap.x)
		to = from + longest(cheap)
		blind = to
	default:
		from, to = z.scaled(cheap.x), z.scaled(dear.x)
		blind = (from + to) / 2
	}
	if z.isCount() {
		from, to = from+min(1, to-from), to-min(1, to-from)
	}
	for _, u := range [...]float64{min(max(u, from), to), blind} {
		if math.IsNaN(u) {
			continue
		}
		x = z.snap(z.unscaled(u))
		if (cheap == nil || z.scaled(x) > z.scaled(cheap.x)) && (dear == nil || z.scaled(x) < z.scaled(dear.x)) {
			return x, true
		}
	}
	return 0, false
}
