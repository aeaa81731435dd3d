package fdl

import (
	"math"
	"sort"
)

// traffic is the offered traffic in a form that serves both time settings.
//
// In slotted time the next packet comes at least a slot later. Taking that slot
// off both the gap T and the length B leaves P(T ≥ t) = (1−p)^t at whole t, which
// is an exponential tail. So one set of formulas holds, with B a slot shorter.
type traffic struct {
	unit float64 // the unit of the times below: the mean packet, or the slot
	tick float64 // what was taken off B and T: 0, or 1 slot
	rate float64 // arrivals per unit: λ, or p
	gap  float64 // P(T ≥ t) = exp(−gap·t): λ, or −log(1−p)
	mean float64 // E[B]

	// Memoryless lengths.
	decay   float64 // P(B ≥ t) = exp(−decay·t): μ, or −log(1−f)
	overlap float64 // P(B > T)

	// Any other lengths.
	Lengths
	tail   []float64 // tail[k] = P(B ≥ sizes[k]), and a final 0
	beyond []float64 // beyond[k] = E[(B − sizes[k])⁺]
}

// maxTailRate stands in for −log(1−p) at p = 1. e^(−600) is below any loss that is reported to six digits.
const maxTailRate = 600

// tailRate returns −log(1−p).
func tailRate(p float64) float64 { return min(-math.Log1p(-min(p, 1)), maxTailRate) }

func (b Buffer) traffic() traffic {
	t := traffic{unit: b.Packet, mean: 1, decay: 1, Lengths: b.Lengths}
	if b.Slot > 0 {
		slots := b.Packet / b.Slot
		if slots < 1+tie {
			slots = 1
		}
		t = traffic{unit: b.Slot, tick: 1, mean: slots - 1, decay: tailRate(1 / slots)}
		for k, size := range b.Lengths.sizes {
			t.add(wholeSlots(size*slots)-1, b.Lengths.shares[k])
		}
	}
	if n := len(t.sizes); n > 0 {
		t.tail, t.beyond = make([]float64, n+1), make([]float64, n)
		t.tail[n-1] = t.shares[n-1]
		for k := n - 2; k >= 0; k-- {
			t.tail[k] = t.tail[k+1] + t.shares[k]
			t.beyond[k] = t.beyond[k+1] + t.tail[k+1]*(t.sizes[k+1]-t.sizes[k])
		}
		t.mean = t.excess(0)
	}
	return t.at(b.Load * t.unit / b.Packet)
}

// at returns the same lengths arriving at another rate.
func (t traffic) at(rate float64) traffic {
	if t.tick == 0 {
		t.rate, t.gap, t.overlap = rate, rate, rate/(rate+1)
		return t
	}
	t.rate, t.gap = min(rate, 1), tailRate(rate)
	t.overlap = t.rate * t.mean / (t.rate*t.mean + 1)
	return t
}

// load returns ρ.
func (t *traffic) load() float64 { return t.rate * (t.mean + t.tick) }

// time converts a delay to the traffic's unit.
func (t *traffic) time(delay float64) float64 {
	if t.tick > 0 {
		return math.Round(delay / t.unit)
	}
	return delay / t.unit
}

// above returns the index of the first size above x.
func (t *traffic) above(x float64) int {
	return sort.Search(len(t.sizes), func(k int) bool { return t.sizes[k] > x })
}

// excess returns E[(B − x)⁺].
func (t *traffic) excess(x float64) float64 {
	if t.IsExponential() {
		return t.mean * math.Exp(-t.decay*x)
	}
	k := t.above(x)
	if k == len(t.sizes) {
		return 0
	}
	return t.beyond[k] + t.tail[k]*(t.sizes[k]-x)
}

// within returns P(T < x), the chance of an arrival within x.
func (t *traffic) within(x float64) float64 { return -math.Expm1(-t.gap * x) }

// climb returns P(T < min(B − x, step)): a packet sent into a line x below a step
// between two delays is still in the way of the next arrival, and that arrival
// comes within the step. whole is t.within(step). It is continuous in x and step,
// so a length that ends exactly on a delay needs no tie-break.
func (t *traffic) climb(x, step, whole float64) float64 {
	var sum float64
	k := t.above(x)
	for ; k < len(t.sizes) && t.sizes[k]-x < step; k++ {
		sum += t.shares[k] * t.within(t.sizes[k]-x)
	}
	return sum + t.tail[k]*whole
}
