package splitting

import (
	"math"
	"math/rand/v2"
)

// Tilter is a State that can draw with a bias towards a higher importance, as in importance sampling.
// Its paths climb without waiting for luck, so far fewer of them are needed.
type Tilter interface {
	State

	// StepTilted is Step with each outcome made likelier by about exp(slope × the importance that it brings). It multiplies
	// the weight by the exact ratio of the outcome's true chance to its tilted one, tallies with that, and returns it.
	StepTilted(slope, weight float64, tally []Ratio) (importance, newWeight float64)
}

const (
	// The heft of a path is its weight times the boost where it is, over that of the first level. The window keeps that between these.
	// It is lopsided, because a light path only costs time, while one heavy path can set a whole run back.
	lightest, heaviest = 0.3, 1.6

	// slopeReach is over how many levels on either side a slope is taken, which evens out the errors of the pilot runs.
	slopeReach = 3

	// mostWaiting bounds the states that a window holds. Beyond it a heavy path goes on whole.
	mostWaiting = 64
)

// window is the walker of a Tilter. It keeps weights within a window, as is usual in the transport of particles
// (Booth and Hendricks, "Importance estimation in forward Monte Carlo calculations").
//
// The main path is a plain one, and counts only on the ground level. Whenever it leaves that, a tilted copy takes its place
// until it is back. A copy that weighs too much for its importance splits, and one that weighs too little either ends
// or gains weight, by lot. The better the tilt, the less there is of either.
type window struct {
	levels []level
	slopes []float64 // by level: how fast the logarithm of the boost rises with the importance; 0 at the top
	rng    *rand.Rand

	main     path
	relieved bool // copies have taken the place of the main path, until it is back on the ground
	current  path // its state is nil while the main path runs
	waiting  []siblings
	spares   spares
}

// path is a state with its place among the levels.
type path struct {
	state Tilter
	stepped
}

// siblings are like copies that have yet to run.
type siblings struct {
	path
	count float64
}

func newWindow(main Tilter, levels []level, rng *rand.Rand) *window {
	w := &window{rng: rng, main: path{main, stepped{importance: math.Inf(-1), weight: 1}}}
	w.relevel(levels)
	return w
}

func (w *window) relevel(levels []level) {
	w.levels, w.slopes, w.current, w.waiting = levels, make([]float64, len(levels)), path{}, w.waiting[:0]
	w.main.level, w.relieved = levelOf(levels, 0, w.main.importance), false
	top := len(levels) - 1
	for i := 1; i < top; i++ {
		below, above := levels[max(i-slopeReach, 1)], levels[min(i+1+slopeReach, top)]
		w.slopes[i] = math.Log(above.boost/below.boost) / (above.threshold - below.threshold)
	}
}

func (w *window) isOnMainPath() bool { return w.current.state == nil }

func (w *window) stepPlainly(tally []Ratio) { w.stepMain(1, tally) }

func (w *window) stepMain(weight float64, tally []Ratio) {
	importance := w.main.state.Step(weight, tally)
	w.main.stepped = stepped{importance, levelOf(w.levels, w.main.level, importance), weight}
}

func (w *window) step(tally []Ratio) stepped {
	if w.main.level > 0 && !w.relieved {
		w.current, w.relieved = w.copyOf(w.main), true
		w.current.weight = 1
		w.reweigh()
	}
	switch {
	case !w.isOnMainPath():
		return w.stepCopy(tally)
	case w.relieved:
		w.stepMain(0, tally)
		w.relieved = w.main.level > 0
	default:
		w.stepMain(1, tally)
	}
	return w.main.stepped
}

func (w *window) stepCopy(tally []Ratio) stepped {
	p := &w.current
	p.importance, p.weight = p.state.StepTilted(w.slopes[p.level], p.weight, tally)
	p.level = levelOf(w.levels, p.level, p.importance)
	taken := p.stepped
	w.reweigh()
	return taken
}

// reweigh brings the weight of the current path into the window, or ends the path.
func (w *window) reweigh() {
	p := &w.current
	if p.level == 0 {
		w.takeNext()
		return
	}
	switch heft := p.weight * w.boost(p.stepped) / w.levels[1].boost; {
	case heft > heaviest && len(w.waiting) < mostWaiting:
		count := math.Round(heft)
		p.weight /= count
		w.waiting = append(w.waiting, siblings{w.copyOf(*p), count - 1})
	case heft < lightest && w.rng.Float64() < heft:
		p.weight /= heft
	case heft < lightest:
		w.takeNext()
	}
}

// boost rises evenly from one threshold to the next.
func (w *window) boost(s stepped) float64 {
	here := &w.levels[s.level]
	if s.level == len(w.levels)-1 {
		return here.boost
	}
	next := &w.levels[s.level+1]
	return here.boost + (next.boost-here.boost)*(s.importance-here.threshold)/(next.threshold-here.threshold)
}

// takeNext replaces the current path by the next that waits, or by the main path.
func (w *window) takeNext() {
	w.spares, w.current = append(w.spares, w.current.state), path{}
	if len(w.waiting) == 0 {
		return
	}
	next := &w.waiting[len(w.waiting)-1]
	if next.count--; next.count > 0 {
		w.current = w.copyOf(next.path)
		return
	}
	w.current, w.waiting = next.path, w.waiting[:len(w.waiting)-1]
}

func (w *window) copyOf(p path) path { return path{w.spares.copyOf(p.state).(Tilter), p.stepped} }
