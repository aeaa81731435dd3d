package simulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
)

// size is the search of an Answerer. It starts from the formula's answer and steps by the formula's
// slope until the trials give one of their own. Of two unknowns, the second follows the formula.
func size(ctx context.Context, j model.Job, want model.Wanted) (model.Outcome, error) {
	z := &sizing{job: j, param: j.Problem.Param(j.Unknown.Keys[0]), deadline: time.Now().Add(j.Effort.MaxTime)}
	if err := z.start(ctx); err != nil {
		return model.Outcome{}, err
	}
	if z.guess.Status == model.Unreachable && !z.byStandIn && !j.Values.Departs() {
		return j.WithoutSimulation().Solve(ctx, want) // it has the reason, which no simulation could give
	}
	if len(j.Targets) == 0 {
		return z.optimum(ctx)
	}
	if pieces := z.piecesSizedApart(); pieces != nil {
		return z.sizePieces(ctx, pieces, want)
	}
	for x, more := z.snap(z.guess.At.Number(z.param.Key)), true; more && !z.outOfTime; x, more = z.next(ctx) {
		z.report(x)
		if err := z.try(ctx, x); err != nil {
			return model.Outcome{}, err
		}
	}
	if len(z.trials) == 0 {
		return model.Outcome{}, ErrNoTime
	}
	o := z.outcome()
	saturator, ok := j.Problem.Evaluator.(model.Saturator)
	if ok && z.isSaturated() && !j.Brief {
		j = z.remaining()
		j.Guess, j.Progress = nil, nil
		err := saturator.DescribeSaturated(ctx, j, &o)
		return o, err
	}
	return o, ctx.Err()
}

// sizing is the search for one unknown.
type sizing struct {
	measurer

	job      model.Job
	param    *model.Param
	safe     model.Direction // the way in which the unknown makes the targets easier to meet
	deadline time.Time

	formula   model.Job     // the same question, for the formulas
	guess     model.Outcome // their answer
	byStandIn bool          // they are those of a [model.Guesser]'s stand-in

	trials    []trial // from the cheapest to the safest
	outOfTime bool
}

// trial is one value of the unknown that has been simulated, or refused.
type trial struct {
	measurement
	x       float64
	at      model.Values
	verdict verdict
	refusal error
}

type verdict int

const (
	tooCheap verdict = iota // a safer value would come nearer to the targets
	meets
	tooFar // a safer value would not
)

// start asks the formulas for a first guess.
func (z *sizing) start(ctx context.Context) (err error) {
	z.formula, z.byStandIn = solving.Estimating(z.job)
	z.formula.Brief = true
	timed, cancel := context.WithTimeout(ctx, z.job.Effort.MaxTime/4)
	defer cancel()
	if z.job.Guess != nil {
		z.guess = *z.job.Guess
	} else {
		z.guess, err = z.formula.Solve(timed, z.job.Targeted())
	}
	if r := model.Refusal(err); r != nil && Takes(r) || errors.Is(err, context.DeadlineExceeded) {
		z.guess, err = model.Outcome{Status: model.BeyondLimit, At: z.job.Values}, ctx.Err()
		for _, key := range z.job.Unknown.Keys {
			z.guess.At = z.guess.At.With(key, z.job.Problem.Param(key).Usual())
		}
	}
	switch o := z.guess; {
	case o.Cheaper != nil:
		z.safe = model.Direction(cmp.Compare(o.At.Number(z.param.Key), o.Cheaper.Number(z.param.Key)))
	case o.Safe != 0:
		z.safe = o.Safe
	case z.job.Unknown.Most:
		z.safe = model.Lower
	default:
		z.safe = model.Higher
	}
	return err
}

// optimum simulates the formula's best choice. An optimum is too flat for a simulation to move it.
func (z *sizing) optimum(ctx context.Context) (model.Outcome, error) {
	at := z.job.Values.With(z.param.Key, z.snap(z.guess.At.Number(z.param.Key)))
	m, err := z.measure(ctx, z.remaining(), at, nil, false)
	detail := fmt.Sprintf("The %s is the best by the formula; the results are simulated.", z.param.Name())
	return model.Outcome{Status: model.Met, At: at, Evaluation: m.Evaluation, Details: []string{detail}}, err
}

// remaining returns the job with the time that is left.
func (z *sizing) remaining() model.Job {
	j := z.job
	j.Effort.MaxTime = time.Until(z.deadline)
	return j
}

// place puts x into a design, and lets the formula choose the second unknown if there is one.
func (z *sizing) place(ctx context.Context, v model.Values, x float64) model.Values {
	v = v.With(z.param.Key, x)
	if len(z.job.Unknown.Keys) == 1 {
		return v
	}
	q := v.Problem.Param(z.job.Unknown.Keys[1])
	y := z.guess.At.Number(q.Key)
	// It leaves room for the interval under each target if it can.
	for _, room := range [...]float64{2 * z.job.Effort.Precision, 0} {
		j := z.formula
		j.Values, j.Targets, j.Aims = j.Values.With(z.param.Key, x), nil, z.job.Targets
		if u := v.Problem.FindUnknown(q.Key.String()); u != nil && !u.TargetOptional {
			for _, t := range z.job.Targets {
				j.Targets = append(j.Targets, model.Target{Key: t.Key, Value: t.Value / (1 + room)})
			}
		}
		j, err := j.Solving(q.Key)
		if err != nil {
			break
		}
		if o, err := j.Solve(ctx, z.job.Targeted()); err == nil {
			y = o.At.Number(q.Key)
			if o.Status == model.Met {
				break
			}
		}
	}
	return v.With(q.Key, allowed(v, q, y, model.Higher))
}

// try simulates x until its verdict is clear or, if it has been tried, until it is precise.
func (z *sizing) try(ctx context.Context, x float64) error {
	i, again := slices.BinarySearchFunc(z.trials, x, func(t trial, x float64) int { return int(z.safe) * cmp.Compare(t.x, x) })
	t, j := trial{x: x, at: z.place(ctx, z.job.Values, x)}, z.remaining()
	if again && z.trials[i].Intervals[z.worst(z.trials[i]).Key].Bound {
		j.Effort.MaxTime /= 10 // it meets the targets, and may lose nothing at all
	}
	var err error
	t.measurement, err = z.measure(ctx, j, t.at, z.job.Targeted(), !again)
	if again {
		z.trials[i].decided = false
	}
	unfinished := errors.Is(err, ErrNoTime) || err == nil && !t.repeats()
	isMet := err == nil && z.job.Meets(t.Evaluation)
	z.outOfTime = time.Now().After(z.deadline) || unfinished && !again && !isMet
	meetsElsewhere := func(other trial) bool { return other.x != x && other.verdict == meets }
	switch {
	case errors.Is(err, ErrNoTime) || unfinished && again && !isMet:
		return ctx.Err()
	case err != nil && (model.Refusal(err) == nil || len(z.trials) == 0):
		return err
	case err != nil: // the range ends here
		t.refusal = err
		if i == len(z.trials) || z.trials[i].refusal != nil {
			t.verdict = tooFar
		}
	case isMet:
		t.verdict = meets
	case z.isPastBest(ctx, t) && !slices.ContainsFunc(z.trials[i:], meetsElsewhere):
		t.verdict = tooFar
	}
	if again {
		z.trials[i] = t
	} else {
		z.trials = slices.Insert(z.trials, i, t)
	}
	return nil
}

// isPastBest reports whether, by the formula, a safer value would do no better on the target that a trial misses most.
// The main result may level off to within rounding while it still falls, so it has to rise.
func (z *sizing) isPastBest(ctx context.Context, t trial) bool {
	slope := z.formulaSlope(ctx, t)
	return slope > 0 || slope == 0 && z.worst(t).Key != z.job.Problem.Results[0].Key
}

// bracket returns the first trial that is not too cheap, and the one before. Either may be nil.
func (z *sizing) bracket() (cheap, dear *trial) {
	i := slices.IndexFunc(z.trials, func(t trial) bool { return t.verdict != tooCheap })
	if i < 0 {
		i = len(z.trials)
	} else {
		dear = &z.trials[i]
	}
	if i > 0 {
		cheap = &z.trials[i-1]
	}
	return cheap, dear
}
