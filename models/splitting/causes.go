package splitting

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
)

// Cause is one of several ways to a rare event. One importance for them all would have to know
// how likely each is, and would starve the one that it underrated. So each has a run of its own.
type Cause struct {
	System     // its importance suits this cause
	Part   int // the result that counts the events of this cause
}

// JointPlan is a Plan for each cause of a total.
type JointPlan struct {
	total  int
	causes []plannedCause
}

type plannedCause struct {
	Plan
	part int
	pace float64 // the length of its main path, beside the others'
}

const (
	// A rarer cause needs less precision, so its pace is its chance over that of
	// the likeliest. It is at least this, in case the pilot runs underrated it.
	slowestPace = 0.125

	// stepsPerTurn keeps the main paths of the causes in step.
	stepsPerTurn = 8
)

// PilotCauses is Pilot for a total that is the sum of the causes' parts. Unless its own part
// is judged, a cause is followed only as far down as it can matter to the total. That is
// quickest with the likeliest cause first.
func PilotCauses(ctx context.Context, causes []Cause, total int, judged []int, seed uint64) (JointPlan, error) {
	joint, failure := JointPlan{total: total}, ErrCommon
	var likeliest float64 // the highest chance of a cause so far
	if !slices.Contains(judged, total) {
		likeliest = 1
	}
	for _, c := range causes {
		floor := likeliest
		if slices.Contains(judged, c.Part) {
			floor = 0
		}
		plan, err := Plan{}, ErrCommon
		if floor < 1 {
			plan, err = pilotDownTo(ctx, c.System, []int{c.Part}, seed, floor)
		}
		switch {
		case errors.Is(err, ErrCommon):
			plan = Plan{system: c.System, levels: []level{ground}, chance: 1}
		case errors.Is(err, ErrTooRare):
			plan, failure = Plan{system: c.System, levels: []level{ground}}, err
		case err != nil: // to go on without this cause might hide most of the total
			return JointPlan{}, err
		}
		joint.causes, likeliest = append(joint.causes, plannedCause{plan, c.Part, 1}), max(likeliest, plan.chance)
	}
	for i := range joint.causes {
		if c := &joint.causes[i]; c.chance < likeliest && !slices.Contains(judged, c.part) {
			c.Plan, c.pace = c.downTo(max(c.chance, slowestPace*likeliest)), max(c.chance/likeliest, slowestPace)
		}
	}
	if !slices.ContainsFunc(joint.causes, func(c plannedCause) bool { return len(c.levels) > 1 }) {
		return JointPlan{}, failure
	}
	return joint, nil
}

// WarmUp returns the steps of a replication to discard.
func (p JointPlan) WarmUp() (steps int) {
	for _, c := range p.causes {
		steps += c.WarmUp()
	}
	return steps
}

// JointRun is one replication of a JointPlan. Its runs take turns, so that their main paths
// cover the same Whole, and their parts can be added.
type JointRun struct {
	total int
	paces float64 // their sum
	runs  []causeRun
	seen  []Ratio // in one turn
}

type causeRun struct {
	*Run
	part    int
	pace    float64
	warmUp  int     // the steps that are left of it
	covered float64 // the Whole of its main path since then, over its pace
}

// Start returns a replication, whose first WarmUp steps are to be discarded.
func (p JointPlan) Start(src *rand.PCG) *JointRun {
	r := &JointRun{total: p.total, seen: make([]Ratio, p.causes[0].system.Results)}
	for _, c := range p.causes {
		r.runs, r.paces = append(r.runs, causeRun{Run: c.Start(src), part: c.part, pace: c.pace, warmUp: c.WarmUp()}), r.paces+c.pace
	}
	return r
}

// Advance takes so many steps of all the runs together. Each adds its own part to the tally
// and to the total, and all add to the results that are neither.
func (r *JointRun) Advance(steps int, tally []Ratio) {
	for i := range r.runs {
		run := &r.runs[i]
		warming := min(steps, run.warmUp)
		run.Advance(warming, r.seen)
		run.warmUp, steps = run.warmUp-warming, steps-warming
	}
	for ; steps > 0; steps -= stepsPerTurn {
		run := r.hindmost()
		clear(r.seen)
		run.Advance(min(steps, stepsPerTurn), r.seen)
		own := r.seen[run.part]
		run.covered += own.Whole / run.pace
		for _, other := range r.runs {
			r.seen[other.part] = Ratio{}
		}
		r.seen[run.part], r.seen[r.total] = own, Ratio{own.Part / run.pace, own.Whole / r.paces}
		for k, x := range r.seen {
			tally[k].Add(x.Part, x.Whole)
		}
	}
}

func (r *JointRun) hindmost() *causeRun {
	run := &r.runs[0]
	for i := range r.runs {
		if r.runs[i].covered < run.covered {
			run = &r.runs[i]
		}
	}
	return run
}
