package router

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"optidim/models/internal/root"
)

// The states of an input wavelength, as the observed output sees it.
const (
	silent    = iota
	sending   // a packet to that output
	elsewhere // in a burst to another output, which only the whole switch knows
	states
)

// feed is a group of alike input wavelengths. Each is a reversible Markov chain:
// it follows the same law when time runs backwards.
type feed struct {
	count int
	law   [states]float64 // in the steady state
	step  stateMatrix
}

type stateMatrix [states][states]float64

// feeds returns the wavelengths that can send to the observed output.
func (s Scenario) feeds() []feed {
	var feeds []feed
	for i := range s.Ports {
		busy, share := s.load(i), s.share(i, s.Observed)
		if busy*share <= tiny {
			continue
		}
		if !s.WholeSwitch {
			busy, share = busy*share, 1
		}
		on := newSource(s.servers(), busy, s.burstiness(i))
		f := feed{
			law: [states]float64{1 - busy, busy * share, busy * (1 - share)},
			step: stateMatrix{
				silent:    {on.rest, on.rise * share, on.rise * (1 - share)},
				sending:   {on.fall, on.stay, 0},
				elsewhere: {1, 0, 0},
			},
		}
		if share < 1 {
			f.step[elsewhere] = [states]float64{on.fall, 0, on.stay}
		}
		k := slices.IndexFunc(feeds, func(g feed) bool { return g.law == f.law && g.step == f.step })
		if k < 0 {
			k, feeds = len(feeds), append(feeds, f)
		}
		feeds[k].count += on.count
	}
	return feeds
}

// logMoment is log E[e^(θX)], where X is the packets of one wavelength in some slots.
func (f feed) logMoment(theta float64, slots int) float64 {
	power, law := f.step, f.law
	for s := range power {
		power[s][sending] *= math.Exp(theta)
	}
	var logPower, logLaw float64 // the factors taken out to stay within the range of a float
	for ; slots > 0; slots /= 2 {
		if slots%2 == 1 {
			law = power.after(law)
			logLaw += logPower + math.Log(normalise(law[:]))
		}
		power = stateMatrix{power.after(power[0]), power.after(power[1]), power.after(power[2])}
		sum := floats.Sum(power[silent][:]) + floats.Sum(power[sending][:])
		for s := range power {
			floats.Scale(1/sum, power[s][:])
		}
		logPower = 2*logPower + math.Log(sum)
	}
	return logLaw
}

// after returns the row vector times the matrix.
func (m *stateMatrix) after(row [states]float64) (product [states]float64) {
	for u := range product {
		product[u] = row[silent]*m[silent][u] + row[sending]*m[sending][u] + row[elsewhere]*m[elsewhere][u]
	}
	return product
}

// normalise scales the weights to a sum of 1, and returns the sum that they had.
func normalise(weights []float64) float64 {
	sum := floats.Sum(weights)
	floats.Scale(1/sum, weights)
	return sum
}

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

// maxTilt is enough to fill a buffer at a load of 1e-30, and keeps e^(2θ) within a float.
const maxTilt = 100

// newTilt chooses the θ at which the slots bring so many packets on average. That θ gives the least bound.
func newTilt(feeds []feed, slots int, packets float64) tilt {
	logBound := func(theta float64) float64 {
		sum := -theta * packets
		for _, f := range feeds {
			sum += float64(f.count) * f.logMoment(theta, slots)
		}
		return sum
	}
	// The bound is convex in θ. It is approached from above, since near 0 its slope is lost in rounding.
	const stride, minTilt, tolerance = 4, 1e-12, 1e-3 // any θ near the best serves as well
	theta := float64(maxTilt)
	for theta > minTilt && logBound(theta/stride) < logBound(theta) {
		theta /= stride
	}
	slope := func(theta float64) float64 { return logBound(theta*(1+tolerance)) - logBound(theta/(1+tolerance)) }
	theta = root.Find(slope, theta/stride, min(theta*stride, maxTilt), tolerance)
	return tilt{slots: slots, theta: theta, logBound: logBound(theta)}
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
