package dimensioning

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// headroomKey names the headroom among the Results of an answer. No chart can show it.
const headroomKey = "headroom"

// addHeadroom states the headroom as a bit rate, for a design that has one. A simulated
// answer goes without, since that would take several more simulations.
func (a *Answer) addHeadroom(ctx context.Context) {
	p, v := a.job.Problem, a.outcome.At
	if p.Throughput == nil || p.Throughput(v) == 0 || a.Accuracy == Simulated && !v.Replays() || a.job.Solves(v.TrafficKey()) {
		return
	}
	offered, share := p.Throughput(v), a.headroom(ctx)
	if math.IsNaN(share) || math.IsInf(share, 0) {
		return
	}
	a.Results = append(a.Results, Reading{Key: headroomKey, Label: "Headroom", Unit: quantity.BitRate, Value: share * offered})
	switch spare := share * offered; {
	case spare > 0:
		a.Details = append(a.Details, fmt.Sprintf("There is headroom for %s more traffic.", quantity.Format(words.RoundDown(spare, 3), quantity.BitRate)))
	case spare < 0:
		a.Details = append(a.Details, fmt.Sprintf("The traffic is %s too much.", quantity.Format(words.RoundUp(-spare, 3), quantity.BitRate)))
	}
}

// headroomStep is the first factor by which a search changes the load. A sized design has little to spare.
const headroomStep = 1.02

// headroom is the share by which the load may grow before a target is missed.
// It is negative for a design that already misses one.
func (a *Answer) headroom(ctx context.Context) float64 {
	if at := slices.IndexFunc(a.Results, func(r Reading) bool { return r.Key == headroomKey }); at >= 0 {
		return a.Results[at].Value / a.job.Problem.Throughput(a.outcome.At)
	}
	j := a.solved()
	j.Brief = true
	for _, key := range j.Problem.Traffic {
		now, loads := j.Values.Number(key), j.Values.List(key)
		raising, err := j.Solving(key)
		if !a.outcome.Sized() || !j.Values.Has(key) || err != nil || now <= 0 {
			continue
		}
		scaling := model.Monotone{Guess: now, Bounded: true, Step: headroomStep, Set: func(x float64) model.Values {
			scaled := make([]float64, len(loads))
			for i, load := range loads {
				scaled[i] = load * x / now
			}
			return j.Values.WithValue(key, model.Value{Number: x, List: scaled})
		}}
		var o model.Outcome
		if sized := a.asSizedByOutput(); len(loads) > 1 && j.Simulates(j.Values) {
			break // a search by simulation gives every input the same load
		} else if sized != nil || len(loads) > 1 {
			raising.Problem = cmp.Or(sized, raising.Problem)
			o, err = raising.BisectOutputs(ctx, scaling, j.WorstOutput(a.outcome.Evaluation))
		} else {
			o, err = raising.Solve(ctx, j.Targeted())
		}
		if err != nil || o.Status == Unreachable || o.Safe == model.Higher {
			break // also where more load only helps, as it does against padding
		}
		if o.Status == BeyondLimit && o.At.Number(key) < 0.999*j.Problem.Param(key).Max {
			break // the search ran into the limit on work, and so does not know
		}
		if o.Status == BeyondLimit {
			return math.Inf(1)
		}
		share := o.At.Number(key)/now - 1
		if math.Abs(share) < 1e-6 || share < 0 && !a.Misses { // a search may be more cautious than the answer
			return 0
		}
		if share > 0 && a.Misses { // a replay may miss at one load and meet at the next
			return 0
		}
		return share
	}
	return math.NaN()
}

// asSizedByOutput returns the problem with each output held at the size that was
// solved for it, and the worst output's results. It is nil if all have one size.
func (a *Answer) asSizedByOutput() *model.Problem {
	if a.job.Unknown == nil {
		return nil
	}
	key, outputs := a.job.Unknown.Keys[0], a.outcome.Evaluation.Outputs
	if !slices.ContainsFunc(outputs, func(output map[model.Key]float64) bool { return output[key] != outputs[0][key] }) {
		return nil
	}
	sized := *a.job.Problem
	sized.EvaluateOutputs = func(ctx context.Context, v model.Values, listed []int, _ model.Wanted) (model.Evaluation, error) {
		targeted, bySize := sized.Computed(a.job.Targeted()), map[float64][]int{}
		for i, output := range outputs {
			if listed == nil || slices.Contains(listed, i) {
				bySize[output[key]] = append(bySize[output[key]], i)
			}
		}
		sizes := slices.Collect(maps.Keys(bySize))
		evaluations := make([]model.Evaluation, len(sizes))
		err := parallel.Each(ctx, len(sizes), func(ctx context.Context, k int) (err error) {
			evaluations[k], err = a.job.Problem.EvaluateOutputs(ctx, v.With(key, sizes[k]), bySize[sizes[k]], targeted)
			return err
		})
		worst := model.Evaluation{Results: map[model.Key]float64{}, Outputs: make([]map[model.Key]float64, len(outputs))}
		if err != nil {
			return worst, err
		}
		for k, e := range evaluations {
			worst.Rough = worst.Rough || e.Rough
			for _, i := range bySize[sizes[k]] {
				worst.Outputs[i] = e.Outputs[i]
			}
			for _, result := range targeted {
				worst.Results[result] = max(worst.Results[result], e.Results[result])
			}
		}
		return worst, nil
	}
	return &sized
}
