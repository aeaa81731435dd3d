package router

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
	"optidim/models/router"
)

// byOutputs evaluates a switch whose outputs differ for one of the many steps of a search.
type byOutputs struct {
	formula
	watched []int // the outputs to solve, whose results are then the switch's; nil for all
	depths  []int // the delay lines of each output, or nil if all have the design's
}

func (b byOutputs) Evaluate(ctx context.Context, v model.Values, want model.Wanted) (model.Evaluation, error) {
	m := newDesign(v).repeatedIf(true)
	if b.watched != nil {
		m = m.only(b.watched)
	}
	if b.depths == nil {
		return m.evaluate(ctx, want)
	}
	results := make([]router.Result, len(m.kinds))
	err := m.eachKind(ctx, func(ctx context.Context, k int, o router.Output) (err error) {
		results[k], err = o.Evaluate(ctx, b.depthOf(m, k))
		return err
	})
	if err != nil {
		return model.Evaluation{}, err
	}
	e := m.evaluation(results, want)
	for _, r := range results { // the deepest output need not be the worst
		e.Results[lossKey] = max(e.Results[lossKey], r.Loss)
	}
	return e, nil
}

// depthOf returns the fewest lines of the outputs of a kind.
func (b byOutputs) depthOf(m design, kind int) int {
	depth := math.MaxInt
	for output, k := range m.kindOf {
		if k == kind {
			depth = min(depth, b.depths[output])
		}
	}
	return depth
}

// bisect searches on one output, first, and then checks them all. Any that misses a target there joins the next search.
func (b byOutputs) bisect(ctx context.Context, j model.Job, m solving.Monotone, first int) (model.Outcome, error) {
	all, narrowed := b, j
	b.watched = []int{first}
	for {
		narrowed.Answerer = solving.Formula{Evaluator: b}
		o, err := solving.Bisect(ctx, narrowed, m)
		if err != nil {
			return o, err
		}
		o.Evaluation, err = all.Evaluate(ctx, o.At, nil)
		worst := worstOutput(o.Evaluation)
		if err != nil || j.Meets(o.Evaluation) || slices.Contains(b.watched, worst) {
			return o, err
		}
		b.watched, m.Guess = append(b.watched, worst), o.At.Number(j.Unknown.Keys[0])
	}
}

// worstOutput returns the first of the outputs that lose most.
func worstOutput(e model.Evaluation) (worst int) {
	for i, output := range e.Outputs {
		if output[lossKey] > e.Outputs[worst][lossKey] {
			worst = i
		}
	}
	return worst
}

// headroomStep is the first factor by which a search changes the load. A sized design has little to spare.
const headroomStep = 1.02

// RaiseTraffic holds each output at its own depth, and keeps the inputs' loads in proportion.
func (formula) RaiseTraffic(ctx context.Context, j model.Job, sized model.Outcome) (model.Outcome, error) {
	key := j.Unknown.Keys[0]
	highest, loads := sized.At.Number(key), sized.At.List(key)
	var b byOutputs
	for _, output := range sized.Evaluation.Outputs {
		b.depths = append(b.depths, int(output[linesKey]))
	}
	if b.depths != nil && slices.Min(b.depths) == slices.Max(b.depths) {
		b.depths = nil
	}
	switch {
	case b.depths == nil && len(loads) == 1:
		return j.Solve(ctx, j.Targeted())
	case j.Simulates(sized.At):
		return model.Outcome{}, model.PastLimit(key, "a search by simulation gives every input the same load")
	}
	return b.bisect(ctx, j, solving.Monotone{Guess: highest, Bounded: true, Step: headroomStep, Set: func(x float64) model.Values {
		return sized.At.WithValue(key, model.Value{Number: x, List: floats.ScaleTo(make([]float64, len(loads)), x/highest, loads)})
	}}, worstOutput(sized.Evaluation))
}
