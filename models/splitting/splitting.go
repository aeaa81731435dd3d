// Package splitting measures rare events by RESTART (Villén-Altamirano and
// Villén-Altamirano, "RESTART: a method for accelerating rare event simulations").
//
// Thresholds on a state's importance divide the states into levels. A path that
// rises past a threshold starts copies of itself, which end when they fall below
// it again. So each level is visited more often than in a plain run by a known
// factor, and what happens there counts that much less. The estimate is unbiased
// for any importance and any thresholds; poor ones only make it slow.
//
// A [Tilter] is also pushed up the levels, and is split by a weight window instead.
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

// levelOf returns the level of an importance, looking from one that is near.
func levelOf(levels []level, near int, importance float64) int {
	for near+1 < len(levels) && importance >= levels[near+1].threshold {
		near++
	}
	for importance < levels[near].threshold {
		near--
	}
	return near
}

// Run is one replication.
type Run struct {
	plain  int // the steps that are left before splitting begins
	walker walker
}

// walker follows a main path and its copies one at a time, depth first, so it can stop after any step and holds few states.
type walker interface {
	// stepPlainly moves the main path on without splitting it.
	stepPlainly(tally []Ratio)
	// step moves the current path on, and then splits or ends it as its importance demands.
	step(tally []Ratio) stepped
	isOnMainPath() bool
	// relevel drops the copies, and goes on with the main path under other levels.
	relevel(levels []level)
}

// stepped describes a step.
type stepped struct {
	importance float64 // at its end
	level      int     // of that importance
	weight     float64 // with which it counts, which is 0 if others count in its place
}

func newWalker(path State, levels []level, rng *rand.Rand) walker {
	if tilter, ok := path.(Tilter); ok {
		return newWindow(tilter, levels, rng)
	}
	return &restart{levels: levels, rng: rng, path: path}
}

// Advance takes so many steps, of the main path and of its copies together, and adds what they saw to the tally.
func (r *Run) Advance(steps int, tally []Ratio) {
	for ; steps > 0 && r.plain > 0; steps, r.plain = steps-1, r.plain-1 {
		r.walker.stepPlainly(tally)
	}
	for range steps {
		r.walker.step(tally)
	}
}

// spares holds copies that are done with.
type spares []State

// copyOf copies a state, into a spare one if there is any.
func (s *spares) copyOf(original State) State {
	var spare State
	if last := len(*s) - 1; last >= 0 {
		spare, *s = (*s)[last], (*s)[:last]
	}
	return original.Copy(spare)
}
