package splitting

import (
	"math"
	"math/rand/v2"
)

// restart is the walker of RESTART. It holds at most one state for each level.
type restart struct {
	levels []level
	rng    *rand.Rand

	path      State
	at, floor int // the level of the path, and the one below which it ends
	forks     []fork
	spares    spares
}

// fork is a path that has risen, and waits until its copies have ended.
type fork struct {
	path      State
	at, floor int
	from      int     // the level that it rose from
	passed    int     // the threshold whose copies are being run
	copies    float64 // how many of those are left
}

func (r *restart) stepPlainly(tally []Ratio) { r.at = levelOf(r.levels, r.at, r.path.Step(1, tally)) }

func (r *restart) step(tally []Ratio) stepped {
	weight := r.levels[r.at].weight
	importance := r.path.Step(weight, tally)
	at := levelOf(r.levels, r.at, importance)
	r.moveTo(at)
	return stepped{importance, at, weight}
}

func (r *restart) isOnMainPath() bool { return len(r.forks) == 0 }

func (r *restart) relevel(levels []level) {
	r.levels = levels
	if !r.isOnMainPath() {
		r.path, r.at, r.floor, r.forks = r.forks[0].path, r.forks[0].at, 0, r.forks[:0]
	}
}

// moveTo splits or ends the path, as its new level demands.
func (r *restart) moveTo(at int) {
	from := r.at
	r.at = at
	if at > from {
		r.split(from)
	} else if at < r.floor {
		r.resume()
	}
}

// split sets the path aside, and goes on as the first of its copies.
func (r *restart) split(from int) {
	f := fork{at: r.at, floor: r.floor, from: from, passed: from}
	if !r.takeCopy(&f) {
		return
	}
	f.path = r.spares.copyOf(r.path)
	r.forks, r.floor = append(r.forks, f), f.passed
}

// resume replaces a copy that has ended by the next one, or by the path that they came from.
func (r *restart) resume() {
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
func (r *restart) takeCopy(f *fork) bool {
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
