package router

import (
	"math"

	"optidim/models/internal/root"
)

// mix weighs the ways in which some number of sources can be active: a state of the sources
// weighs the product of a factor for each. It has an entry for each kind of source.
type mix []struct{ idle, active float64 }

// evenMix weighs all states alike, and so stands for the usual traffic.
func evenMix(sources []source) mix {
	m := make(mix, len(sources))
	for i := range m {
		m[i].idle, m[i].active = 1, 1
	}
	return m
}

// overflowMix weighs a state by E[e^(θX)], where X is the packets of the next slots. So it
// favours the sources that are active while an overflow has that many slots to go.
func overflowMix(q *queue, feeds []feed, theta float64, slots int) mix {
	factor := math.Exp(min(max(theta, -maxTilt), maxTilt))
	odds := make([]float64, len(feeds)) // by how much a source weighs more when active
	for i := range feeds {
		// The sources are reversible, so the slots before a state tell as much as those after it.
		law, _ := feeds[i].weigh(factor, slots+1)
		odds[i] = law[sending] / law[silent] / factor * feeds[i].law[silent] / feeds[i].law[sending]
	}
	// A factor common to all sources changes nothing among the states with one number active.
	// It is chosen so that those with about n active stay within the range of a float.
	const widestShift, tolerance = 150, 0.01
	common := math.Exp(root.Find(func(shift float64) float64 {
		active, common := -float64(q.servers), math.Exp(shift)
		for i, s := range q.sources {
			active += float64(s.count) / (1 + (1-s.active)/(s.active*square(odds[i]*common)))
		}
		return active
	}, -widestShift, widestShift, tolerance))
	m := make(mix, len(feeds))
	for i, s := range q.sources {
		m[i].idle = 1 / math.Hypot(math.Sqrt(1-s.active), math.Sqrt(s.active)*odds[i]*common)
		m[i].active = m[i].idle * odds[i] * common
	}
	return m
}

func square(x float64) float64 { return x * x }

// overlap returns E[f·g; A = a], the inner product of two mixes, for each a up to top.
func overlap(sources []source, f, g mix, top int) []float64 {
	law := make([]float64, top+1)
	law[0] = 1
	for i, s := range sources {
		off, on := (1-s.active)*f[i].idle*g[i].idle, s.active*f[i].active*g[i].active
		for range s.count {
			var below float64
			for a, here := range law {
				law[a], below = off*here+on*below, here
			}
		}
		flush(law, tiny)
	}
	return law
}

// rarity says how unusual the states are that a mix favours, among those with n sources active.
// It is 0 for the even mix, and −log P for a mix that picks states of probability P.
func (m mix) rarity(q *queue) float64 {
	n := q.servers
	logOverlap := func(other mix) float64 { return math.Log(max(overlap(q.sources, m, other, n)[n], tiny)) }
	return max(logOverlap(m)+math.Log(q.marginal[n])-2*logOverlap(evenMix(q.sources)), 0)
}
