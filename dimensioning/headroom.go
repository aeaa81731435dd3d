package dimensioning

import (
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// headroomKey names the headroom among the Results of an answer. No chart can show it.
const headroomKey = "headroom"

// addHeadroom states the headroom as a bit rate, for a design that has one. A simulated
// answer goes without, since that would take several more simulations.
func (a *Answer) addHeadroom(ctx context.Context) {
	v := a.outcome.At
	offered := v.Offered().Throughput
	if offered == 0 || a.outcome.Evaluation.Accuracy == model.Simulated || a.solvesTraffic() {
		return
	}
	share := a.headroom(ctx)
	if math.IsNaN(share) || math.IsInf(share, 0) {
		return
	}
	label := "Headroom"
	if a.Doubtful() {
		label += " by formula"
	}
	a.Results = append(a.Results, Reading{Key: headroomKey, Label: label, Unit: quantity.BitRate, Value: share * offered})
	var sentence string
	switch spare := share * offered; {
	case spare > 0:
		sentence = fmt.Sprintf("there is headroom for %s more traffic", quantity.Format(words.RoundDown(spare, 3), quantity.BitRate))
	case spare < 0:
		sentence = fmt.Sprintf("the traffic is %s too much", quantity.Format(words.RoundUp(-spare, 3), quantity.BitRate))
	default:
		return
	}
	if a.Doubtful() {
		sentence = "by the formula " + sentence + ", which no simulation has checked"
	}
	a.Details = append(slices.Clip(a.Details), words.Capitalised(sentence)+".")
}

// headroom is the share by which the load may grow before a target is missed. It is negative
// for a design that already misses one, infinite if the targets set no bound, and NaN if it is not known.
func (a *Answer) headroom(ctx context.Context) float64 {
	if at := slices.IndexFunc(a.Results, func(r Reading) bool { return r.Key == headroomKey }); at >= 0 {
		return a.Results[at].Value / a.outcome.At.Offered().Throughput
	}
	if !a.outcome.Sized() || a.job.Problem.Traffic == nil {
		return math.NaN()
	}
	q := a.job.Problem.Param(a.outcome.At.TrafficKey())
	now := a.outcome.At.Number(q.Key)
	if !(now > 0) {
		return math.NaN()
	}
	o, err := a.raiseTraffic(ctx, q.Key)
	switch {
	case err != nil || o.Status == Unreachable || o.Safe == model.Higher: // the last where more load only helps
		return math.NaN()
	case o.Status == BeyondLimit && o.At.Number(q.Key) < 0.999*q.Max: // the search ran into the limit on work
		return math.NaN()
	case o.Status == BeyondLimit:
		return math.Inf(1)
	}
	// A search may be more cautious than the answer, and a replay may miss at one load and meet at the next.
	share := o.At.Number(q.Key)/now - 1
	if math.Abs(share) < 1e-6 || (share < 0) != a.Misses {
		return 0
	}
	return share
}

// raiseTraffic finds the most traffic with which the answer's design meets its targets.
func (a *Answer) raiseTraffic(ctx context.Context, key model.Key) (model.Outcome, error) {
	j, err := a.solved().Solving(key)
	if err != nil {
		return model.Outcome{}, err
	}
	j.Brief = true
	if raiser, ok := j.Problem.Evaluator.(model.TrafficRaiser); ok {
		return raiser.RaiseTraffic(ctx, j, a.outcome)
	}
	return j.Solve(ctx, j.Targeted())
}
