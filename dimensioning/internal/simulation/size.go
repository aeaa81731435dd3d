package simulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Solve finds the least hardware or the most traffic whose intervals lie under every
// target. It starts from the formula's answer and steps by the formula's slope until
// the trials give one of their own. Of two unknowns, the second follows the formula.
func (s Solver) Solve(ctx context.Context, j model.Job, want model.Wanted) (model.Outcome, error) {
	z := &sizing{Settings: s.Settings, job: j, param: j.Problem.Param(j.Unknown.Keys[0]), deadline: time.Now().Add(s.MaxTime)}
	if err := z.start(ctx); err != nil {
		return model.Outcome{}, err
	}
	if z.guess.Status == model.Unreachable && !z.borrowed && !j.Values.Departs() {
		return j.ByFormula().Solve(ctx, want) // it has the reason, which no simulation could give
	}
	if len(j.Targets) == 0 {
		return z.optimum(ctx)
	}
	for x, more := z.snap(z.guess.At.Number(z.param.Key)), true; more && !z.outOfTime; x, more = z.next(ctx) {
		if err := z.try(ctx, x); err != nil {
			return model.Outcome{}, err
		}
	}
	if len(z.trials) == 0 {
		return model.Outcome{}, ErrNoTime
	}
	o := z.outcome()
	if advise := j.Unknown.Advise; advise != nil && z.ampleMisses() && !j.Brief {
		j.Simulation = Solver{z.remaining(), s.Always}
		err := advise(ctx, j, &o)
		return o, err
	}
	return o, ctx.Err()
}

// sizing is the search for one unknown.
type sizing struct {
	Settings
	job      model.Job
	param    *model.Param
	safe     model.Direction // the way in which the unknown makes the targets easier to meet
	deadline time.Time

	formula  model.Job     // the same question, for the formulas
	guess    model.Outcome // their answer
	borrowed bool          // they are those of a like design, or rough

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
	z.formula = z.job.ByFormula()
	z.formula.Brief = true
	switch p := z.job.Problem; {
	case z.formula.Values.Validate() == nil:
	case p.Nearest != nil:
		z.formula.Values, z.borrowed = p.Nearest(z.formula.Values), true
	case p.Rough != nil:
		z.formula, z.borrowed = z.formula.Roughly(), true
	}
	timed, cancel := context.WithTimeout(ctx, z.MaxTime/4)
	defer cancel()
	z.guess, err = z.formula.Solve(timed, z.job.Targeted())
	if r := model.Refusal(err); r != nil && Takes(r) || errors.Is(err, context.DeadlineExceeded) {
		z.guess, err = model.Outcome{Status: model.BeyondLimit, At: z.job.Values}, ctx.Err()
		for _, key := range z.job.Unknown.Keys {
			q := z.job.Problem.Param(key)
			x, _ := q.Number(q.Start) // loading has checked it
			z.guess.At = z.guess.At.With(key, x)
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
	m, err := measure(ctx, z.job, at, z.remaining(), nil, false)
	detail := fmt.Sprintf("The %s is the best by the formula; the results are simulated.", z.param.Name())
	return model.Outcome{Status: model.Met, At: at, Evaluation: m.Evaluation, Details: []string{detail}}, err
}

func (z *sizing) remaining() Settings {
	s := z.Settings
	s.MaxTime = time.Until(z.deadline)
	return s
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
	for _, room := range [...]float64{2 * z.Precision, 0} {
		j := z.formula
		j.Values, j.Targets = j.Values.With(z.param.Key, x), nil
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
			if y = o.At.Number(q.Key); o.Status == model.Met {
				break
			}
		}
	}
	return v.With(q.Key, allowed(v, q, y, model.Higher))
}

// try simulates x until its verdict is clear or, if it has been tried, until it is precise.
func (z *sizing) try(ctx context.Context, x float64) error {
	i, again := slices.BinarySearchFunc(z.trials, x, func(t trial, x float64) int { return int(z.safe) * cmp.Compare(t.x, x) })
	t, settings := trial{x: x, at: z.place(ctx, z.job.Values, x)}, z.remaining()
	if again && z.trials[i].Intervals[z.worst(z.trials[i]).Key].Bound {
		settings.MaxTime /= 10 // it meets the targets, and may lose nothing at all
	}
	var err error
	t.measurement, err = measure(ctx, z.job, t.at, settings, z.job.Targeted(), !again)
	if again {
		z.trials[i].decided = false
	}
	unfinished := errors.Is(err, ErrNoTime) || err == nil && !t.precise && !t.decided
	isMet := err == nil && z.job.Meets(t.Evaluation)
	z.outOfTime = time.Now().After(z.deadline) || unfinished && !again && !isMet
	switch {
	case errors.Is(err, ErrNoTime) || unfinished && again && !isMet:
		return ctx.Err()
	case err != nil && (model.Refusal(err) == nil || len(z.trials) == 0):
		return err
	case err != nil: // the range ends here
		if t.refusal = err; i == len(z.trials) || z.trials[i].refusal != nil {
			t.verdict = tooFar
		}
	case isMet:
		t.verdict = meets
	case z.formulaSlope(ctx, t) > 0 && !slices.ContainsFunc(z.trials[i:], func(other trial) bool { return other.x != x && other.verdict == meets }):
		t.verdict = tooFar
	}
	if again {
		z.trials[i] = t
	} else {
		z.trials = slices.Insert(z.trials, i, t)
	}
	return nil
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

// outcome puts the trials into words.
func (z *sizing) outcome() model.Outcome {
	cheap, dear := z.bracket()
	if dear == nil || dear.verdict != meets {
		return z.notMet(cheap, dear)
	}
	o := model.Outcome{Status: model.Met, At: dear.at, Evaluation: dear.Evaluation, Safe: z.safe}
	add := func(format string, args ...any) { o.Details = append(o.Details, fmt.Sprintf(format, args...)) }
	_, open := z.proposal(math.NaN())
	switch {
	case z.outOfTime && open && !z.nearEnough(dear):
		add("The time allowed ran out. It is settled that the design meets %s, with %s.", z.job.Goal(), z.job.Achieved(dear.Evaluation))
		if cheap == nil {
			add("It is not settled whether a cheaper one does; allow more time.")
		} else {
			add("%s It is not settled whether a design in between meets it; allow more time.", z.settled(*cheap))
		}
	case z.param.Unit != quantity.Count || cheap == nil || cheap.refusal != nil:
		add("%s.", words.Capitalised(z.job.Achieved(dear.Evaluation)))
	default:
		o.Cheaper, o.CheaperEvaluation = &cheap.at, cheap.Evaluation
		if !z.job.Misses(cheap.Evaluation) {
			add("With %s the interval includes the target, so a longer run at a finer precision may show that to be enough.", z.param.Phrase(cheap.x))
		}
	}
	if x := z.guess.Quoted(z.param.Key); z.guess.Status == model.Met && !z.borrowed && x != dear.x {
		add("The formula gives %s.", z.param.Phrase(x))
	}
	if keys := z.job.Unknown.Keys; len(keys) > 1 {
		add("The %s is the formula's choice for so many %s.", words.InSentence(z.job.Problem.Param(keys[1]).Label), z.param.Many)
	}
	return o
}

// notMet is the outcome when no trial met the targets.
func (z *sizing) notMet(cheap, dear *trial) model.Outcome {
	best := slices.MinFunc(z.trials, func(a, b trial) int { return cmp.Compare(z.excess(a), z.excess(b)) })
	o := model.Outcome{Status: model.BeyondLimit, At: best.at, Evaluation: best.Evaluation, Details: []string{z.settled(best)}}
	switch {
	case z.outOfTime:
		o.Headline = fmt.Sprintf("The time allowed ran out before the %s for %s was settled", z.param.Name(), z.job.Goal())
		o.Details = append(o.Details, "No design has been shown to meet it. Allow more time, or ask for less precision.")
	case z.ampleMisses():
		o.Status, o.At, o.Evaluation = model.Unreachable, cheap.at, cheap.Evaluation
		o.Details = []string{z.settled(*cheap) + " More would gain nothing."}
	case dear != nil && dear.refusal != nil:
		o.Details = append(o.Details, fmt.Sprintf("The search ended at %s: %v.", z.param.Phrase(dear.x), dear.refusal))
	case dear == nil && cheap.x < z.ample():
		o.Details = append(o.Details, fmt.Sprintf("The search ended at %s, the end of its range.", z.param.Phrase(cheap.x)))
	case dear != nil && z.job.Misses(best.Evaluation):
		o.Status = model.Unreachable
		o.Details = append(o.Details, "That is the best, since a step either way does worse. Relax a target or change another input.")
	default:
		o.Headline = fmt.Sprintf("No %s could be shown to meet %s", z.param.Name(), z.job.Goal())
		o.Details = append(o.Details, "A finer precision may settle it.")
	}
	return o
}

// ample returns the count past which more gains nothing, or infinity.
func (z *sizing) ample() float64 {
	if z.job.Unknown.Ample == nil {
		return math.Inf(1)
	}
	return z.job.Unknown.Ample(z.job.Values)
}

// ampleMisses reports whether the trials show that no count is enough.
func (z *sizing) ampleMisses() bool {
	cheap, dear := z.bracket()
	return !z.outOfTime && dear == nil && cheap.x >= z.ample() && z.job.Misses(cheap.Evaluation)
}

// settled says what a trial that does not meet the targets has shown.
func (z *sizing) settled(t trial) string {
	if t.refusal != nil {
		return fmt.Sprintf("The range ends before %s.", z.param.Phrase(t.x))
	}
	verdict := "is too close to tell, or too rare"
	if z.job.Misses(t.Evaluation) {
		verdict = "misses"
	}
	return fmt.Sprintf("With %s the design %s: %s.", z.param.Phrase(t.x), verdict, z.job.Achieved(t.Evaluation))
}
