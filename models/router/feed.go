package router

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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

// newFeed describes sources that send a share of their bursts to the observed output.
func newFeed(s source, share float64) feed {
	f := feed{
		count: s.count,
		law:   [states]float64{1 - s.active, s.active * share, s.active * (1 - share)},
		step: stateMatrix{
			silent:    {s.rest, s.rise * share, s.rise * (1 - share)},
			sending:   {s.fall, s.stay, 0},
			elsewhere: {1, 0, 0},
		},
	}
	if share < 1 {
		f.step[elsewhere] = [states]float64{s.fall, 0, s.stay}
	}
	return f
}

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
		f := newFeed(newSource(s.servers(), busy, s.burstiness(i)), share)
		if k := slices.IndexFunc(feeds, func(g feed) bool { return g.law == f.law && g.step == f.step }); k >= 0 {
			feeds[k].count += f.count
		} else {
			feeds = append(feeds, f)
		}
	}
	return feeds
}

// offered is the packets that the feeds send in a slot, on average.
func offered(feeds []feed) (packets float64) {
	for _, f := range feeds {
		packets += float64(f.count) * f.law[sending]
	}
	return packets
}

// logMoment is log E[e^(θX)], where X is the packets that the feeds send in some slots.
func logMoment(feeds []feed, theta float64, slots int) (sum float64) {
	factor := math.Exp(theta)
	for i := range feeds {
		law, twos := feeds[i].weigh(factor, slots)
		sum += float64(feeds[i].count) * (math.Log(floats.Sum(law[:])) + twos*math.Ln2)
	}
	return sum
}

// longRunGrowth is what a slot adds to logMoment once the start is forgotten.
func longRunGrowth(feeds []feed, theta float64) float64 {
	const slots = 1 << 45
	return logMoment(feeds, theta, slots) / slots
}

// weigh returns the law of a wavelength's state in the last of some slots, with each history
// weighed by a factor for every packet in it. The weights are to be multiplied by 2^twos.
func (f *feed) weigh(factor float64, slots int) (law [states]float64, twos float64) {
	power, powerTwos := f.step, 0.0
	for s := range power {
		power[s][sending] *= factor
	}
	for law = f.law; slots > 0; slots /= 2 {
		if slots%2 == 1 {
			law[0], law[1], law[2] = power.after(&law, 1)
			scale, exponent := scaleOf(law[silent] + law[sending])
			law[0], law[1], law[2], twos = law[0]*scale, law[1]*scale, law[2]*scale, twos+powerTwos+exponent
		}
		old := power
		scale, exponent := scaleOf(old[silent][silent] + old[silent][sending] + old[sending][sending])
		for s := range power {
			power[s][0], power[s][1], power[s][2] = old.after(&old[s], scale*scale)
		}
		powerTwos = 2 * (powerTwos + exponent)
	}
	return law, twos
}

// scaleOf returns the factor that brings a positive x to about 1, which is 2^(−exponent).
func scaleOf(x float64) (scale, exponent float64) {
	fraction, twos := math.Frexp(x)
	return fraction / x, float64(twos)
}

// after returns a row vector times the matrix, scaled.
func (m *stateMatrix) after(row *[states]float64, scale float64) (a, b, c float64) {
	x, y, z := row[0]*scale, row[1]*scale, row[2]*scale
	return x*m[0][0] + y*m[1][0] + z*m[2][0], x*m[0][1] + y*m[1][1] + z*m[2][1], x*m[0][2] + y*m[1][2] + z*m[2][2]
}
