package splitting

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
)

// System is a simulation whose rare events are to be measured.
type System struct {
	Start   func(src *rand.PCG) State
	Results int // the length of a tally
	WarmUp  int // the steps in which a plain run forgets its start
}

// Plan is the levels that pilot runs found for a System.
type Plan struct {
	system System
	levels []level
	climb  int     // the steps, copies included, for each climb to the top level
	chance float64 // of the rarest event in a step, or 0 if the pilot stopped short of it
}

// The reasons why pilot runs give no Plan.
var (
	ErrCommon     = errors.New("the events are common enough for a plain run")
	ErrTooRare    = errors.New("the events are rarer than splitting follows")
	ErrNotReached = errors.New("the pilot runs did not reach the events")
)

// rarestLevel is about the lowest chance of an event in a step that pilot runs go down to.
const rarestLevel = 1e-32

const (
	levelRatio     = 3  // how much rarer each level is meant to be than the one below
	levelsPerRound = 4  // more would rest on too few paths
	leastSamples   = 16 // above a new threshold

	// A round goes on until the top level has been reached from so many points of
	// the main path, and has had so many steps.
	climbsPerRound, samplesPerRound = 24, 4000

	// Where paths leave the top level at once, as at a light load, its steps are scarce.
	// So many times fewer will do, after so many times as many steps in all.
	scarce = 32

	// A round that finds nothing new is repeated with twice the samples, up to this many.
	mostSamples = 1 << 20

	// maxRoundSteps ends a round that cannot reach the top level, after a few seconds.
	maxRoundSteps = 16 << 20

	common      = 0.01 // the chance of an event in a step from which splitting gains nothing
	plenty      = 0.25 // events for each step of one level, at which the climb ends
	leastEvents = 32   // that show how rare an event is

	// settlingClimbs is how long a replication splits before it counts. Its steps
	// are then a fair sample of main path and copies, wherever the run stops.
	settlingClimbs = 2

	stepsPerCheck = 256 // between looks at the context
)

// Pilot places the thresholds for the events that add to the Part of the judged
// results. It climbs a few levels a round, and its outcome depends on the seed alone.
func Pilot(ctx context.Context, s System, judged []int, seed uint64) (Plan, error) {
	return pilotDownTo(ctx, s, judged, seed, 0)
}

// pilotDownTo is Pilot for events that matter only if their chance in a step is above the floor.
func pilotDownTo(ctx context.Context, s System, judged []int, seed uint64, floor float64) (Plan, error) {
	const stream = 0x70696c6f74 // sets the pilot apart from the replications
	p := pilot{Plan: Plan{system: s, levels: []level{ground}}, judged: judged, floor: floor, passing: []Ratio{{}}}
	p.run = p.Start(rand.NewPCG(seed, stream))
	for tally := make([]Ratio, s.Results); p.run.plain > 0 && ctx.Err() == nil; {
		p.run.Advance(min(p.run.plain, stepsPerCheck), tally)
	}
	return p.climbAll(ctx)
}

func (p *pilot) climbAll(ctx context.Context) (Plan, error) {
	for samples := samplesPerRound; ; {
		r, err := p.fullRound(ctx, samples)
		if err != nil {
			return Plan{}, err
		}
		rarest, seenAll := r.rarest()
		switch {
		case seenAll && rarest >= common:
			return Plan{}, ErrCommon
		case !r.full:
			err = ErrNotReached
		case r.hasPlenty():
			return p.downTo(rarest), nil
		case p.levels[len(p.levels)-1].weight < p.floor && seenAll:
			return p.downTo(rarest), nil
		case p.levels[len(p.levels)-1].weight < p.floor:
			return p.Plan, nil
		case p.levels[len(p.levels)-1].weight < rarestLevel:
			err = ErrTooRare
		case p.addLevels(r.top):
			samples = samplesPerRound
			continue
		case !seenAll && r.steps < maxRoundSteps/2 && 2*samples <= mostSamples:
			samples *= 2
			continue
		default:
			err = ErrNotReached
		}
		if r.climbs >= climbsPerRound && rarest < common {
			return p.downTo(rarest), nil
		}
		return Plan{}, err
	}
}

// fullRound runs a round and learns from it. A round that takes much longer than the
// last has boosts that are far off, so it is cut short and begun again with better ones.
func (p *pilot) fullRound(ctx context.Context, samples int) (round, error) {
	for limit := 3 * max(p.climb*climbsPerRound, samples*len(p.levels), p.system.WarmUp); ; limit *= 2 {
		r, err := p.round(ctx, samples, limit)
		if err != nil {
			return r, err
		}
		p.learn(r)
		if r.full || limit >= maxRoundSteps {
			return r, nil
		}
	}
}

// Start returns a replication, whose first WarmUp steps are to be discarded.
func (p Plan) Start(src *rand.PCG) *Run {
	return &Run{plain: p.system.WarmUp, walker: newWalker(p.system.Start(src), p.levels, rand.New(src))}
}

// WarmUp returns the steps of a replication to discard.
func (p Plan) WarmUp() int { return p.system.WarmUp + settlingClimbs*p.climb }

// downTo drops the levels that are much rarer than the event, since little of it happens there.
func (p Plan) downTo(chance float64) Plan {
	p.levels = slices.DeleteFunc(p.levels, func(l level) bool { return l.weight < chance/levelRatio })
	p.chance = chance
	return p
}

type pilot struct {
	Plan
	judged  []int
	floor   float64
	run     *Run
	passing []Ratio // by level: the steps at or above it, of those at or above the one below, over all rounds
}

// round is what one pilot run saw.
type round struct {
	steps, climbs int
	full          bool      // it saw enough of the top level
	visits        []float64 // by level: the weight of the steps that ended there
	top           []float64 // the importance after each step that ended in the top level
	events        []events  // by judged result
	weight        float64   // of all steps
}

// events are the steps that added to a result.
type events struct {
	count  int
	weight float64
}

func (p *pilot) round(ctx context.Context, samples, limit int) (round, error) {
	walker, top := p.run.walker, len(p.levels)-1
	walker.relevel(p.levels)
	r := round{visits: make([]float64, len(p.levels)), events: make([]events, len(p.judged))}
	tally := make([]Ratio, p.system.Results)
	climbed := false // since the last step of the main path
	for !r.full && r.steps < limit {
		if r.steps++; r.steps%stepsPerCheck == 1 && ctx.Err() != nil {
			return r, ctx.Err()
		}
		climbed = climbed && !walker.isOnMainPath()
		s := walker.step(tally)
		if s.weight == 0 {
			continue
		}
		for i, k := range p.judged {
			if tally[k].Part != 0 {
				r.events[i].count++
				r.events[i].weight += s.weight
				tally[k].Part = 0
			}
		}
		r.visits[s.level] += s.weight
		r.weight += s.weight
		if s.level == top && len(r.top) < mostSamples {
			r.top = append(r.top, s.importance)
		}
		if s.level == top && !climbed {
			r.climbs, climbed = r.climbs+1, true
		}
		sampled := len(r.top) >= samples || scarce*len(r.top) >= samples && r.steps >= scarce*samples
		r.full = r.climbs >= climbsPerRound && r.steps >= max(p.system.WarmUp, samples) && (sampled || r.hasPlenty())
	}
	return r, nil
}

// rarest returns the chance in a step of the rarest event that was seen often enough, or 1, and whether all were.
func (r *round) rarest() (chance float64, seenAll bool) {
	chance, seenAll = 1, true
	for _, e := range r.events {
		if e.count < leastEvents {
			seenAll = false
		} else {
			chance = min(chance, e.weight/r.weight)
		}
	}
	return chance, seenAll
}

// hasPlenty reports whether every judged event is so frequent, among the steps of all paths, that more levels would gain nothing.
func (r *round) hasPlenty() bool {
	return !slices.ContainsFunc(r.events, func(e events) bool {
		return e.count < leastEvents || float64(e.count*len(r.visits)) < plenty*float64(r.steps)
	})
}

// learn corrects the boosts by what a round saw, so that every level gets about the same work.
func (p *pilot) learn(r round) {
	var above float64
	for i := len(p.levels) - 1; i > 0; i-- {
		above += r.visits[i]
		boost := p.levels[i-1].boost
		p.passing[i].Add(above*boost, (above+r.visits[i-1])*boost)
	}
	p.climb = r.steps / max(r.climbs, 1)
	p.setBoosts()
}

func (p *pilot) setBoosts() {
	for i := 1; i < len(p.levels); i++ {
		l := &p.levels[i]
		l.boost = p.levels[i-1].boost * p.passing[i].Whole / p.passing[i].Part
		l.weight = 1 / l.boost
	}
}

// addLevels divides the top level by the importances seen in it, and reports whether it could.
func (p *pilot) addLevels(seen []float64) bool {
	slices.Sort(seen)
	before := len(p.levels)
	for len(seen) > leastSamples && len(p.levels) < before+levelsPerRound {
		// Equal values stay together. The threshold goes below them, or above if that would leave too little out.
		first, _ := slices.BinarySearch(seen, seen[len(seen)-len(seen)/levelRatio])
		if value := seen[first]; first < len(seen)/levelRatio {
			for first < len(seen) && seen[first] == value {
				first++
			}
		}
		if len(seen)-first < leastSamples {
			break
		}
		p.levels = append(p.levels, level{threshold: seen[first]})
		p.passing = append(p.passing, Ratio{float64(len(seen) - first), float64(len(seen))})
		seen = seen[first:]
	}
	p.setBoosts()
	return len(p.levels) > before
}
