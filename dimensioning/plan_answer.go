package dimensioning

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/planning"
	"optidim/dimensioning/internal/simulation"
)

// evaluate answers for the best design so far. One without a formula would take a simulation, and so waits until the search is settled.
func (s *architectureSearch) evaluate(ctx context.Context) error {
	best := s.search.Best
	if best == nil || s.isEvaluated() || best.Guessed && !s.settled {
		return nil
	}
	d, met := s.designAt(best.Values), best.Trial.Result == planning.Meets
	if best.Guessed && !met {
		return s.answerByTrial(ctx)
	}
	var a *Answer
	var err error
	if !best.Guessed {
		a, err = Solve(ctx, d)
	}
	// The study should not depend on a check to meet its targets.
	if best.Guessed || err == nil && met && a.Accuracy == Approximate && a.Misses {
		a, err = s.simulateUntilItHolds(ctx, d)
	}
	if best.Guessed && (err == nil && !a.Verdict().Holds() || model.Refusal(err) != nil) { // it ran out of time
		return s.answerByTrial(ctx)
	}
	if err != nil {
		return model.UnlessRefusal(err)
	}
	var evidence Evidence
	if a.Doubtful() && (best.Trial.Measured.Results != nil || best.Trial.Result == planning.Unproven) {
		c, err := a.Confirm(ctx) // its run is remembered
		if err != nil {
			return err
		}
		evidence.Confirmation = &c
	}
	s.evaluated, s.tried, s.answer, s.evidence = best, best.Trial.Result, a.With(evidence), evidence
	return nil
}

// windUp answers for the best design of a search that may have been cut short, as far as a moment allows.
func (s *architectureSearch) windUp(ctx context.Context) error {
	const moment = time.Second
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), moment)
	defer cancel()
	if s.search.Best == nil || s.isEvaluated() {
		return nil
	}
	if s.evaluated != nil && s.evaluated.Trial.Result == planning.Misses {
		s.evaluated, s.answer = nil, nil
	}
	answer := s.evaluate
	if s.search.Best.Guessed {
		answer = s.answerByTrial
	}
	if err := answer(ctx); ctx.Err() == nil {
		return err
	}
	return nil
}

func (s *architectureSearch) isEvaluated() bool {
	return s.search.Best == s.evaluated && s.search.Best.Trial.Result == s.tried
}

// simulateUntilItHolds gives a design that has met its targets the roughest precision which shows that.
func (s *architectureSearch) simulateUntilItHolds(ctx context.Context, d Design) (a *Answer, err error) {
	d.Simulation.Always = !d.Simulated()
	excess := s.search.Job.Excess(s.search.Best.Trial.Measured)
	precisions := [...]float64{0.2, 0.1, 0.04} // the last is as closely as a trial looks
	for i, precision := range precisions {
		if excess+math.Log1p(precision) > 0 && i < len(precisions)-1 {
			continue
		}
		d.Simulation.Precision = fmt.Sprintf("%.0f%%", 100*precision)
		if a, err = Solve(ctx, d); err != nil || a.Verdict().Holds() {
			break
		}
	}
	return a, err
}

// answerByTrial answers for a design without a formula by what its trial has measured, which takes no time.
func (s *architectureSearch) answerByTrial(ctx context.Context) error {
	best := s.search.Best
	if best == nil || s.isEvaluated() || !best.Guessed || best.Trial.Measured.Results == nil {
		return nil
	}
	d := s.designAt(best.Values)
	j, err := d.job(ctx, Modelling)
	if err != nil {
		return err
	}
	recalling := j
	recalling.Answerer = recalled{measured: best.Trial.Measured}
	o, err := recalling.Solve(ctx, nil)
	if err != nil {
		return err
	}
	a, err := answerWith(ctx, d, j, o)
	if err == nil {
		s.evaluated, s.tried, s.answer, s.evidence = best, best.Trial.Result, a, Evidence{}
	}
	return err
}

// recalled answers with a simulation that has been run.
type recalled struct {
	simulation.Answerer
	measured model.Evaluation
}

func (r recalled) Evaluate(context.Context, model.Job, model.Values, model.Wanted) (model.Evaluation, error) {
	return r.measured, nil
}

// planned says how the search stands.
func (s *architectureSearch) planned() Planned {
	found := Planned{Key: s.Key, Title: s.Title, Status: BeyondLimit, Verdict: VerdictUnconfirmed, Settled: s.settled && !s.search.Undecided}
	a := s.answer
	switch {
	case s.search.Best == nil:
		found.Status, found.Verdict, found.Settled = Unreachable, VerdictMissed, true
		found.Reason = fmt.Sprintf("No design within the limits can be built: %v.", s.search.Refusal)
		return found
	case a == nil:
		found.Cost, found.Reason = s.search.Best.Cost, "No simulation could settle a design."
		return found
	}
	found.Design, found.Answer, found.Evidence, found.Verdict = a.Design, a, s.evidence, a.Verdict()
	found.Sizes = a.phrase(s.Sought())
	found.Cost, _ = s.prices.cost(a.parts()...)
	found.CostText = costCell(found.Cost).Text
	switch {
	case !a.Misses:
		found.Status, found.Parts = Met, amounts(a.parts())
		if found.Verdict == VerdictUnconfirmed {
			found.Reason = strings.TrimPrefix(a.Reason()+".", ".")
		}
	case !s.search.Reachable && !s.search.Undecided:
		measured := a.outcome.Evaluation
		if c := s.evidence.Confirmation; c != nil && c.measured.Results != nil {
			measured = c.measured
		}
		found.Status = Unreachable
		found.Reason = fmt.Sprintf("The nearest within the limits (%s) has %s.", found.Sizes, a.job.Achieved(measured))
	default:
		found.Reason = "No simulation could settle a design."
	}
	return found
}
