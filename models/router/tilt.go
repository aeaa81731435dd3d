package router

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"
)

// tilt is a law of the traffic under which some slots usually bring enough packets to
// overflow the buffer: X packets in those slots are e^(θX) times as likely as they really
// are, up to a constant. The slots after them follow the true law.
type tilt struct {
	slots    int
	theta    float64
	logBound float64 // Chernoff's bound on the true chance of that many packets

	feeds     []tiltedFeed
	logMoment float64 // log E[e^(θX)]
	logShare  float64 // how often a Sampler picks this tilt
}

// maxTilt is about enough to fill a buffer at a load of 1e-30, and keeps e^(2θ) within a float.
const maxTilt = 100

// tiltRange is how far the log of a bound may lie below the highest before its tilt is of no account.
const tiltRange = 8

// overflows yields the tilts that overflow a buffer within ever more slots, each spacing times the last,
// until no longer overflow can be of account. The capacity per slot must be above what the feeds offer.
func overflows(feeds []feed, capacity float64, positions int, spacing float64) iter.Seq[tilt] {
	return func(yield func(tilt) bool) {
		t, highest := tilt{theta: maxTilt}, math.Inf(-1)
		for slots := 1; ; slots = max(slots+1, int(spacing*float64(slots))) {
			t = newTilt(feeds, slots, capacity*float64(slots)+float64(positions+1), t.theta)
			highest = max(highest, t.logBound)
			// Long and short bursts may each make a peak. None follows a θ at which further slots lower the bound.
			if !yield(t) || t.logBound < highest-tiltRange && longRunGrowth(feeds, t.theta) < t.theta*capacity {
				return
			}
		}
	}
}

// newTilt chooses the θ at which the slots bring so many packets on average, which gives
// the least bound. It starts from a guess, best on the high side: near 0 rounding hides the slope.
func newTilt(feeds []feed, slots int, packets, guess float64) tilt {
	// Any θ near the best serves as well.
	const firstStep, narrowings, minTilt = 0.5, 2, 1e-12
	logBound := func(theta float64) float64 { return logMoment(feeds, theta, slots) - theta*packets }
	t := tilt{slots: slots, theta: guess, logBound: logBound(guess)}
	// The bound is convex in θ. Each round walks downhill, and then to the bottom of a parabola.
	for round, step := 0, firstStep; round < narrowings; round, step = round+1, step/10 {
		low, high := t.theta/(1+step), t.theta*(1+step)
		atLow, atHigh := logBound(low), logBound(high)
		for atLow < t.logBound && low > minTilt {
			high, atHigh, t.theta, t.logBound = t.theta, t.logBound, low, atLow
			low /= 1 + step
			atLow = logBound(low)
		}
		for atHigh < t.logBound && high < maxTilt {
			low, atLow, t.theta, t.logBound = t.theta, t.logBound, high, atHigh
			high *= 1 + step
			atHigh = logBound(high)
		}
		if theta := vertex([3]float64{low, t.theta, high}, [3]float64{atLow, t.logBound, atHigh}); theta > low && theta < min(high, maxTilt) {
			if at := logBound(theta); at < t.logBound {
				t.theta, t.logBound = theta, at
			}
		}
	}
	return t
}

// vertex is the x at which the parabola through three points turns.
func vertex(x, y [3]float64) float64 {
	left, right := (y[1]-y[0])/(x[1]-x[0]), (y[2]-y[1])/(x[2]-x[1])
	return (x[0] + x[1] + (x[2]-x[0])*left/(left-right)) / 2
}

// tiltedFeed is a feed under a tilt.
type tiltedFeed struct {
	first hazards // that share out the wavelengths in the first slot, as if all had been silent
	// stages[r] holds when r tilted slots are left. Far from the end the stages
	// stop changing, except that each adds growth to logAhead.
	stages []stage
	growth float64
}

type stage struct {
	hazards
	logAhead [states]float64 // log E[e^(θX)] over the slots left, from each state
}

// hazards are −log(1 − p) for the chance p of each move. The first holds for the silent
// wavelengths, and the second for those of them that did not take the first.
type hazards [moves]float64

const (
	startSending = iota
	startElsewhere
	endSending
	endElsewhere
	moves
)

// newHazards takes the weight of each next state, from each state.
func newHazards(m stateMatrix) hazards {
	hazard := func(move, stay float64) float64 {
		if move == 0 {
			return 0
		}
		return math.Log1p(move / stay)
	}
	return hazards{
		startSending:   hazard(m[silent][sending], m[silent][silent]+m[silent][elsewhere]),
		startElsewhere: hazard(m[silent][elsewhere], m[silent][silent]),
		endSending:     hazard(m[sending][silent], m[sending][sending]),
		endElsewhere:   hazard(m[elsewhere][silent], m[elsewhere][elsewhere]),
	}
}

// tabulate works out the stages of every feed. It returns how many of the allowed
// stages are left, and gives up once that is negative.
func (t *tilt) tabulate(feeds []feed, allowed int) int {
	// Stages that agree this well err in a path's weight by less than 1e-4 in all.
	var wavelengths int
	for _, f := range feeds {
		wavelengths += f.count
	}
	settled := max(1e-4/float64(wavelengths)/float64(t.slots), 1e-15)

	for _, f := range feeds {
		tilted := tiltedFeed{stages: []stage{{hazards: newHazards(f.step)}}}
		ahead, logScale := [states]float64{1, 1, 1}, 0.0
		for change := 1.0; change > settled && len(tilted.stages) < t.slots; {
			if allowed--; allowed < 0 {
				return allowed
			}
			weights, before := f.step, ahead
			ahead[sending] *= math.Exp(t.theta)
			for s := range weights {
				floats.Mul(weights[s][:], ahead[:])
			}
			for s := range weights {
				ahead[s] = floats.Sum(weights[s][:])
			}
			tilted.growth = math.Log(normalise(ahead[:]) / floats.Sum(before[:]))
			logScale += tilted.growth + math.Log(floats.Sum(before[:]))
			next := stage{hazards: newHazards(weights)}
			change = 0
			for s, x := range ahead {
				next.logAhead[s], change = logScale+math.Log(x), max(change, math.Abs(x/before[s]-1))
			}
			tilted.stages = append(tilted.stages, next)
		}
		first := f.law
		first[sending] *= math.Exp(t.theta)
		floats.Mul(first[:], ahead[:])
		tilted.first = newHazards(stateMatrix{silent: first})
		logScale += float64(t.slots-len(tilted.stages)) * tilted.growth
		t.logMoment += float64(f.count) * (logScale + math.Log(floats.Sum(first[:])))
		t.feeds = append(t.feeds, tilted)
	}
	return allowed
}

// stage returns the stage that holds when so many tilted slots are left, or fewer than none.
func (f *tiltedFeed) stage(left int) *stage { return &f.stages[min(max(left, 0), len(f.stages)-1)] }

// logAhead is log E[e^(θX)] over the slots left, for so many wavelengths in each state.
func (f *tiltedFeed) logAhead(left int, counts [states]int) float64 {
	var sum float64
	beyond := float64(max(left+1-len(f.stages), 0)) * f.growth
	for s, x := range f.stage(left).logAhead {
		sum += float64(counts[s]) * (x + beyond)
	}
	return sum
}
