package fdl

import (
	"math"

	"optidim/models/internal/root"
	"optidim/models/internal/twostage"
)

// EquivalentLoad returns ρ_eq = 1 + E[D·⌈(B−T)/D⌉]/E[T], equation (4): the load
// plus the voids of a buffer that never empties. Above 1, no number of lines
// brings the loss to 0. It is defined for a valid buffer with equidistant lines.
func (b Buffer) EquivalentLoad() (load float64, ok bool) {
	b, ok = b.Equidistant()
	if !ok {
		return 0, false
	}
	t := b.traffic()
	return b.equivalentLoad(&t, t.time(b.Granularity)), true
}

// MaxStableLoad returns ρ_max, the load at which the equivalent load is 1.
// It is defined where EquivalentLoad is.
func (b Buffer) MaxStableLoad() (load float64, ok bool) {
	b, ok = b.Equidistant()
	if !ok {
		return 0, false
	}
	t := b.traffic()
	d, perLoad := t.time(b.Granularity), t.unit/b.Packet
	return root.Find(func(load float64) float64 {
		at := t.at(load * perLoad)
		return b.equivalentLoad(&at, d) - 1
	}, 0, 1, rootTolerance), true
}

// equivalentLoad averages the voids over the stages of bursty arrivals. A buffer that never
// empties or fills sees each stage as often as all gaps do, whatever the persistence.
func (b Buffer) equivalentLoad(t *traffic, d float64) float64 {
	if !b.isBursty() {
		return t.equivalentLoad(d)
	}
	load, p := t.load(), twostage.At(b.Arrivals, t.rate)
	for s, theta := range p.Rate {
		stage := t.at(theta)
		load += t.rate * p.Probability[s] * stage.void(d)
	}
	return load
}

// equivalentLoad evaluates (4) as ρ + λ·E[void], which unlike (5) does not cancel at small d.
func (t *traffic) equivalentLoad(d float64) float64 {
	return t.load() + t.rate*max(0, t.void(d)-t.void(t.tick))
}

// void returns E[(T − B) mod d] for an exponential T. In slotted time the void is
// what this exceeds its value at one slot by.
func (t *traffic) void(d float64) float64 {
	if d == 0 || t.rate == 0 {
		return 0
	}
	early := d * meanShare(t.gap*d) // E[T mod d]
	if t.IsExponential() {
		return t.overlap*d*meanShare(-t.decay*d) + (1-t.overlap)*early
	}
	var sum float64
	for k, size := range t.sizes {
		// Before the remainder r has passed, T leaves d − r + T; after it, T starts afresh.
		r := math.Mod(size, d)
		before := t.within(r)
		sum += t.shares[k] * (before*(d-r*meanShare(-t.gap*r)) + (1-before)*early)
	}
	return sum
}
