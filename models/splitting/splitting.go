// Package splitting measures rare events by RESTART (Villén-Altamirano and
// Villén-Altamirano, "RESTART: a method for accelerating rare event simulations").
//
// Thresholds on a state's importance divide the states into levels. A path that
// rises past a threshold starts copies of itself, which end when they fall below
// it again. So each level is visited more often than in a plain run by a known
// factor, and what happens there counts that much less. The estimate is unbiased
// for any importance and any thresholds; poor ones only make it slow.
package splitting

import (
	"math"
	"math/rand/v2"
)

// Ratio is a measured result: Part over Whole, such as lost over offered packets.
type Ratio struct{ Part, Whole float64 }

// Add adds to both sums.
func (r *Ratio) Add(part, whole float64) { r.Part += part; r.Whole += whole }

// State is a simulation that can be copied.
//
// Copies part ways only through what they have yet to draw, so a state should draw
// as late as it can. A rare draw, such as a very long packet, is best made in
// several steps that each raise the importance.
type State interface {
	// Step moves on by one event, and adds what it saw, times the weight, to the tally.
	// It returns the importance of the new state, which is higher where a rare
	// event is more likely to follow. Its scale does not matter.
	Step(weight float64, tally []Ratio) (importance float64)

	// Copy returns a state like this one that shares its random generator, and nothing
	// else that changes. It may reuse spare, which is nil or a copy that is done with.
	Copy(spare State) State
}

// Spare returns the spare state of a call to Copy as its own type, or a new one if there is none.
func Spare[T any, P interface {
	*T
	State
}](spare State) P {
	if spare == nil {
		return new(T)
	}
	return spare.(P)
}

// level is the states from one threshold up to the next.
type level struct {
	threshold float64
	boost     float64 // how many times as often it is visited as in a plain run
	weight    float64 // 1/boost
}

// ground is the level below the first threshold.
var ground = level{threshold: math.Inf(-1), boost: 1, weight: 1}

// Run is one replication. It follows one path at a time, depth first, so it can
// stop after any step and holds at most one state for each level.
type Run struct {
	levels []level
	rng    *rand.Rand
	plain  int // the steps that are left before splitting begins

	path      State
	at, floor int // the level of the path, and the one below which it ends
	forks     []fork
	spares    []State
}

// fork is a path that has risen, and waits until its copies have ended.
type fork struct {
	path      State
	at, floor int
	from      int     // the level that it rose from
	passed    int     // the threshold whose copies are being run
	copies    float64 // how many of those are left
}

// Advance takes so many steps, of the main path and of its copies together, and adds what they saw to the tally.
func (r *Run) Advance(steps int, tally []Ratio) {
	for ; steps > 0 && r.plain > 0; steps, r.plain = steps-1, r.plain-1 {
		r.at = r.levelOf(r.path.Step(1, tally))
	}
	for range steps {
		r.moveTo(r.levelOf(r.path.Step(r.levels[r.at].weight, tally)))
	}
}

func (r *Run) levelOf(importance float64) int {
	at := r.at
	for at+1 < len(r.levels) && importance >= r.levels[at+1].threshold {
		at++
	}
	for importance < r.levels[at].threshold {
		at--
	}
	return at
}

// moveTo splits or ends the path, as its new level demands.
func (r *Run) moveTo(at int) {
	from := r.at
	r.at = at
	if at > from {
		r.split(from)
	} else if at < r.floor {
		r.resume()
	}
}

// split sets the path aside, and goes on as the first of its copies.
func (r *Run) split(from int) {
	f := fork{at: r.at, floor: r.floor, from: from, passed: from}
	if !r.takeCopy(&f) {
		return
	}
	if last := len(r.spares) - 1; last >= 0 {
		f.path, r.spares = r.spares[last], r.spares[:last]
	}
	f.path = r.path.Copy(f.path)
	r.forks, r.floor = append(r.forks, f), f.passed
}

// resume replaces a copy that has ended by the next one, or by the path that they came from.
func (r *Run) resume() {
	last := len(r.forks) - 1
	f := &r.forks[last]
	if r.takeCopy(f) {
		r.path, r.at, r.floor = f.path.Copy(r.path), f.at, f.passed
		return
	}
	r.spares = append(r.spares, r.path)
	r.path, r.at, r.floor, r.forks = f.path, f.at, f.floor, r.forks[:last]
}

// takeCopy reports whether a fork has another copy to run. Each threshold that it
// passed gets as many as make up the boost of its level, rounded at random.
func (r *Run) takeCopy(f *fork) bool {
	for f.copies == 0 {
		if f.passed == f.at {
			return false
		}
		f.passed++
		added := r.levels[f.passed].boost - r.levels[f.passed-1].boost
		f.copies = math.Floor(added*r.levels[f.from].weight + r.rng.Float64())
	}
	f.copies--
	return true
}

// dropCopies returns to the main path.
func (r *Run) dropCopies() {
	if len(r.forks) > 0 {
		r.path, r.at, r.floor, r.forks = r.forks[0].path, r.forks[0].at, 0, r.forks[:0]
	}
}
