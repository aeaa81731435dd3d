package node

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"optidim/models/internal/alias"
	"optidim/models/internal/timeheap"
	"optidim/models/splitting"
)

// buffered simulates a pool whose fibres have delay lines. Each wavelength has a horizon, the
// time at which its last packet will have left. A packet is delayed until past the horizon, and no void is filled.
type buffered struct {
	*bufferedRules
	now      float64
	horizons []float64     // fibre by fibre
	stages   []uint8       // of each fibre
	releases timeheap.Heap // when the converters come free; some may have already
}

// bufferedRules is what the copies share.
type bufferedRules struct {
	stream
	units      units
	node       Node
	src        *rand.PCG
	rng        *rand.Rand // of src
	gap        float64    // the mean time between two candidates
	tau        float64    // the longest delay
	favoured   Cause
	batch      int       // the candidates in a step
	overflow   []float64 // how near a wavelength is to overflowing, by its wait in equal classes
	classWidth float64
	sizes      []float64 // nil for exponential lengths
	shares     alias.Table
}

const (
	// rebaseAt is the time at which the clock goes back to 0, to keep its digits.
	rebaseAt = 1 << 20

	// overhang is how far beyond the longest delay a horizon still adds to the importance.
	// One wavelength that is taken for long neither fills the others nor empties the pool.
	overhang = 1

	// holding is how far ahead a converter's release still adds to the importance.
	// A pool fills in about this time, so one that is held for longer is no worse.
	holding = 0.5

	// overflowWorth is what a wavelength that is booked beyond the longest delay counts
	// towards a full pool, for each unit of load. A converter that is held counts 1.
	overflowWorth = 1.5

	// leastFall is how far, as a logarithm, that worth falls at least on the way to an idle wavelength.
	leastFall = 5

	waitClasses = 256
)

func newBuffered(s Simulator, src *rand.PCG, favoured Cause) *buffered {
	n := s.pool
	b := &buffered{
		bufferedRules: &bufferedRules{
			stream: newStream(n), units: s.units, node: n, src: src, rng: rand.New(src), gap: 1 / n.candidateRate(), tau: n.maxDelay(),
			favoured: favoured, batch: n.packetBatch(), classWidth: (n.maxDelay() + overhang) / waitClasses,
		},
		horizons: make([]float64, n.Fibers*n.Wavelengths), stages: make([]uint8, n.Fibers),
	}
	if sizes, shares := n.lengths().Table(); sizes != nil {
		b.sizes, b.shares = sizes, alias.New(shares)
	}
	for f := range b.stages {
		b.stages[f] = stage(uniform(src.Uint64()), b.first)
	}
	// A single queue overflows from a wait x with a chance of about e^(−decay·(τ − x)).
	decay := max(1-n.load()*(1+n.Granularity/2), leastFall/(b.tau+overhang))
	for class := range waitClasses + 1 {
		b.overflow = append(b.overflow, overflowWorth*min(n.load(), 1)*math.Exp(-decay*b.classWidth*float64(waitClasses-class)))
	}
	return b
}

// packetBatch returns the candidates in a step: those of a fraction of a packet's
// length, which is shorter where a larger fibre or pool changes faster.
func (n Node) packetBatch() int {
	const longest, most = 0.25, 4096
	time := min(longest, 1/math.Sqrt(float64(max(n.Wavelengths, min(n.Converters, n.Fibers*n.Wavelengths)))))
	return min(1+int(time*n.candidateRate()), most)
}

func (b *buffered) Step(weight float64, tally []splitting.Ratio) float64 {
	var s seen
	w := b.node.Wavelengths
	for range b.batch {
		b.now += b.gap * b.rng.ExpFloat64()
		f, rest := bits.Mul64(b.src.Uint64(), uint64(len(b.stages)))
		own, rest := bits.Mul64(rest, uint64(w))
		at := b.stages[f]
		if x := uniform(rest) * b.peak; x < b.rate[at] {
			b.stages[f] = stage(x, b.rate[at]*b.toFirst[at])
			b.offer(b.horizons[int(f)*w:][:w], int(own), &s)
		}
	}
	if b.now > rebaseAt {
		timeheap.Heap(b.horizons).Rebase(b.now)
		b.releases.Rebase(b.now)
		b.now = 0
	}
	s.addTo(tally, weight, b.units)
	switch b.favoured {
	case NoWavelength:
		return b.fullestFibre()
	case NoConverter:
		return b.pressureOnPool()
	}
	return 0
}

// offer brings a packet to one of a fibre's wavelengths.
func (b *buffered) offer(horizons []float64, own int, s *seen) {
	s.offered++
	length, latest := b.length(), b.now+b.tau
	chosen, content := own, latest
	if b.node.PreferConversion {
		content = b.now
	}
	if horizons[own] > content {
		first := earliest(horizons)
		switch {
		case horizons[first] > latest:
			s.noWavelength++
			return
		case horizons[first] < horizons[own] && b.takeConverter(length):
			chosen = first
			s.converted++
		case horizons[own] > latest:
			s.noConverter++
			return
		}
	}
	// Rounding up in integers needs no branch. In continuous time there are no ties.
	delay := float64(max(int64((horizons[chosen]-b.now)/b.node.Granularity+1), 0)) * b.node.Granularity
	horizons[chosen] = b.now + delay + length
	s.delay += delay
}

func (b *buffered) length() float64 {
	if b.sizes == nil {
		return b.rng.ExpFloat64()
	}
	return b.sizes[b.shares.Draw(b.src.Uint64())]
}

func earliest(horizons []float64) (first int) {
	least := horizons[0]
	for i, h := range horizons {
		if h < least {
			first, least = i, h
		}
	}
	return first
}

// takeConverter holds a converter from now for a length, if one is free.
func (b *buffered) takeConverter(length float64) bool {
	switch {
	case len(b.releases) > 0 && b.releases[0] <= b.now:
		b.releases.Replace(b.now + length)
	case len(b.releases) < b.node.Converters:
		b.releases.Push(b.now + length)
	default:
		return false
	}
	return true
}

// fullestFibre is the importance for a lack of wavelengths: the sum of one fibre's waits, with more for a burst.
func (b *buffered) fullestFibre() (fullest float64) {
	w := b.node.Wavelengths
	for f, at := range b.stages {
		sum := b.surplus[at]
		for _, horizon := range b.horizons[f*w:][:w] {
			sum += timeheap.Clamp(horizon-b.now, b.tau+overhang)
		}
		fullest = max(fullest, sum)
	}
	return fullest
}

// pressureOnPool is the importance for a lack of converters: those that are held, and the
// wavelengths that are about to overflow. Where overflow is rare, it is the latter that climb first.
func (b *buffered) pressureOnPool() (sum float64) {
	for _, release := range b.releases {
		sum += timeheap.Clamp(release-b.now, holding)
	}
	sum /= holding
	perWidth := 1 / b.classWidth
	for _, horizon := range b.horizons {
		sum += b.overflow[min(max(int((horizon-b.now)*perWidth), 0), waitClasses)]
	}
	return sum
}

func (b *buffered) Copy(spare splitting.State) splitting.State {
	c := splitting.Spare[buffered](spare)
	c.bufferedRules, c.now = b.bufferedRules, b.now
	c.horizons, c.stages, c.releases = append(c.horizons[:0], b.horizons...), append(c.stages[:0], b.stages...), append(c.releases[:0], b.releases...)
	return c
}
