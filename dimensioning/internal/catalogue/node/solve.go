package node

import (
	"context"
	"fmt"
	"math"

	"optidim/dimensioning/internal/catalogue/internal/granularity"
	"optidim/dimensioning/internal/catalogue/internal/meandelay"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/models/fdl"
	"optidim/models/node"
)

// solvePool is solveConverters under any targets. Converters shorten the delay only if packets try them first.
func solvePool(ctx context.Context, j model.Job) (model.Outcome, error) {
	if read(j.Values).PreferConversion {
		return meandelay.Alike(solveConverters)(ctx, j)
	}
	return meandelay.Opposed(solveConverters)(ctx, j)
}

func solveConverters(ctx context.Context, j model.Job) (model.Outcome, error) {
	neverShort := formula{}.MostUseful(j.Values, convertersKey)
	o := model.Outcome{Status: model.Unreachable, At: j.Values.With(convertersKey, neverShort)}
	var err error
	o.Evaluation, err = j.Evaluate(ctx, o.At, nil)
	switch {
	case err != nil || !j.Meets(o.Evaluation) && j.Brief:
		return o, err
	case !j.Meets(o.Evaluation):
		err = formula{}.DescribeSaturated(ctx, j, &o)
		return o, err
	}
	if n := read(j.Values); n.Fibers == pools(n) && n.Lines == 0 {
		o, err = climb(ctx, j, n)
	} else {
		busy := o.Evaluation.Results[utilizationKey] * neverShort
		o, err = solving.Bisect(ctx, j, solving.Monotone{Hi: neverShort, Bounded: true, Guess: busy + 4*math.Sqrt(busy)})
	}
	if err == nil && o.At.Number(convertersKey) == 0 {
		o.Headline = "No converters are needed for " + j.Goal()
	}
	return o, err
}

// climb finds the smallest pool of one fibre in one pass of its chain. Full conversion must meet the target.
func climb(ctx context.Context, j model.Job, n node.Node) (model.Outcome, error) {
	target, _ := j.Target(lossKey)
	sizes := make([]int, n.AmpleConverters()+1)
	for i := range sizes {
		sizes[i] = i
	}
	var found int
	var last, before node.Result
	err := n.EvaluatePools(ctx, sizes, func(converters int, r node.Result) bool {
		found, last, before = converters, r, last
		return r.Loss > target
	})
	at := func(converters int, r node.Result) (model.Values, model.Evaluation) {
		v := j.Values.With(convertersKey, float64(converters))
		return v, evaluation(v, read(v), r)
	}
	o := model.Outcome{Status: model.Met, Safe: model.Higher}
	o.At, o.Evaluation = at(found, last)
	if found > 0 {
		o.Cheaper = new(model.Values)
		*o.Cheaper, o.CheaperEvaluation = at(found-1, before)
	}
	return o, err
}

// DescribeSaturated words an outcome in which even full conversion misses the target,
// and finds the wavelengths that would carry the same traffic.
func (formula) DescribeSaturated(ctx context.Context, j model.Job, o *model.Outcome) error {
	n := read(o.At)
	o.Headline = "Even full conversion misses " + j.Goal()
	o.Details = []string{fmt.Sprintf("With a converter for every packet, the fibre itself is too full: %s.", j.Achieved(o.Evaluation))}

	j.Values, j.Brief = o.At.Restated(offered.Erlangs, n.Erlangs).With(convertersKey, node.MaxConverters), true
	wider, err := solveFor(ctx, j, wavelengthsKey)
	if err != nil || wider.Status != model.Met {
		o.Details = append(o.Details, "Add wavelengths or delay lines, or spread the traffic over more fibres.")
		return model.UnlessRefusal(err)
	}
	wavelengths := wider.At.Number(wavelengthsKey)
	o.Instead = []model.Input{{Key: wavelengthsKey, Value: wavelengths}}
	if o.At.Applies(offered.Load) {
		o.Instead = append(o.Instead, model.Input{Key: offered.Load, Value: words.RoundDown(n.Erlangs/wavelengths, 4)})
	}
	advice := fmt.Sprintf("For the same %s erlangs on each fibre, %s would do", words.Number(n.Erlangs), j.Problem.Param(wavelengthsKey).Phrase(wavelengths))
	// The pool is left to a search of its own where that would take more simulations.
	j = j.WithoutSimulation()
	j.Values = j.Values.With(wavelengthsKey, wavelengths)
	pool, err := solveFor(ctx, j, convertersKey)
	if err == nil && pool.Status == model.Met {
		advice += ", with " + j.Problem.Param(convertersKey).Phrase(pool.At.Number(convertersKey))
	}
	o.Details = append(o.Details, advice+".")
	return model.UnlessRefusal(err)
}

func solveFor(ctx context.Context, j model.Job, key model.Key) (model.Outcome, error) {
	j, err := j.Solving(key)
	if err != nil {
		return model.Outcome{}, err
	}
	return j.Solve(ctx, j.Targeted())
}

func solveWavelengths(ctx context.Context, j model.Job) (model.Outcome, error) {
	if j.Values.Applies(offered.Load) {
		return solveWavelengthsAtLoad(ctx, j)
	}
	// A wavelength carries less than an erlang, so fewer than these cannot meet the target.
	erlangs := traffic.Erlangs(j.Values)
	target, _ := j.Target(lossKey)
	fewest := min(math.Ceil(max(erlangs*(1-target), erlangs/node.MaxLoad)), node.MaxWavelengths)
	return solving.Bisect(ctx, j, solving.Monotone{Lo: fewest, Guess: erlangs + 4*math.Sqrt(erlangs)})
}

// solveWavelengthsAtLoad allows for the traffic growing with the wavelengths. The loss
// then falls while the fibre is what is short, and rises again once the pool is.
func solveWavelengthsAtLoad(ctx context.Context, j model.Job) (model.Outcome, error) {
	const level = 1e-9 // a smaller step in the logarithm of the loss is rounding
	q := j.Problem.Param(wavelengthsKey)
	excess := func(wavelengths float64) (float64, error) {
		e, err := j.Evaluate(ctx, j.Values.With(wavelengthsKey, wavelengths), j.Targeted())
		return j.Excess(e), err
	}
	b, err := search.Crossing(search.Range{Lo: q.Min, Hi: q.Max, Guess: q.Min, Whole: true}, func(wavelengths float64) (float64, error) {
		here, err := excess(wavelengths)
		if err != nil || here <= 0 {
			return 1, err
		}
		// At the end of the range, the last step stands for the next.
		step := math.Copysign(1, q.Max-wavelengths-1)
		beside, err := excess(wavelengths + step)
		return math.Copysign(1, step*(beside-here)+level), err
	})
	if err != nil {
		return model.Outcome{}, err
	}
	if math.IsNaN(b.Above) {
		return solving.Bisect(ctx, j, solving.Monotone{Lo: q.Max}) // it words the end of the range
	}
	o := model.Outcome{Status: model.Met, Safe: model.Higher, At: j.Values.With(wavelengthsKey, b.Above)}
	o.Evaluation, err = j.Evaluate(ctx, o.At, nil)
	switch {
	case !j.Meets(o.Evaluation):
		o.Status = model.Unreachable
		o.Details = []string{fmt.Sprintf("The best is %s, with %s. At a given load, more wavelengths bring more traffic to the same pool. Add converters, or state the traffic in erlangs.",
			j.Achieved(o.Evaluation), q.Phrase(b.Above))}
	case !math.IsNaN(b.Below):
		o.Cheaper = new(j.Values.With(wavelengthsKey, b.Below))
	}
	return o, err
}

func solveLines(ctx context.Context, j model.Job) (model.Outcome, error) {
	return solving.Bisect(ctx, j, solving.Monotone{})
}

func solveGranularity(ctx context.Context, j model.Job) (model.Outcome, error) {
	return tunable(j).Solve(ctx, j)
}

func solveBoth(ctx context.Context, j model.Job) (model.Outcome, error) {
	return tunable(j).SolveWithLines(ctx, j)
}

// tunable returns the design of a job for the searches over its lines and their granularity.
func tunable(j model.Job) granularity.Buffer {
	n := read(j.Values)
	evaluate := func(ctx context.Context, b fdl.Buffer) (fdl.Result, error) {
		e, err := j.Evaluate(ctx, granularity.Buffer{Buffer: b}.In(j.Values), model.Wanted{lossKey, meanDelayKey})
		return fdl.Result{LogLoss: math.Log(e.Results[lossKey]), MeanDelay: e.Results[meanDelayKey]}, err
	}
	return granularity.Buffer{
		Buffer:   fdl.Buffer{Load: n.Erlangs / float64(n.Wavelengths), Packet: n.Packet, Lengths: *n.Lengths, Lines: n.Lines},
		MaxLines: node.MaxLines, MaxRatio: node.MaxGranularity, Evaluate: evaluate,
	}
}

func solveTraffic(ctx context.Context, j model.Job) (model.Outcome, error) {
	const usualLoad = 0.3
	atLoad := func(load float64) float64 { return traffic.Stated(j.Values, load*j.Values.Number(wavelengthsKey)) }
	return solving.Bisect(ctx, j, solving.Monotone{Lo: atLoad(node.MinLoad), Hi: atLoad(node.MaxLoad), Guess: atLoad(usualLoad)})
}
