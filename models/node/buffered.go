package node

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"optidim/models/fdl"
	"optidim/models/internal/alias"
	"optidim/models/internal/splitmix"
	"optidim/models/internal/timeheap"
	"optidim/models/splitting"
)

// buffered simulates a pool whose fibres have delay lines, or whose lengths are not exponential. Each wavelength
// has a horizon, the time at which its last packet will have left. A packet is delayed until past the horizon,
// and no void is filled.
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
	rng        splitmix.Generator
	gap        float64 // the mean time between two candidates
	tau        float64 // the longest delay
	perStep    float64 // the reciprocal of the granularity
	poisson    bool    // every candidate is a packet
	batch      int     // the candidates in a step
	lengths    lengthTable
	importance importance
}

// rebaseAt is the time at which the clock goes back to 0, to keep its digits.
const rebaseAt = 1 << 20

func newBuffered(s Simulator, src *rand.PCG, favoured Cause) *buffered {
	n := s.pool
	b := &buffered{
		bufferedRules: &bufferedRules{
			stream: newStream(n), units: s.units, node: n, rng: splitmix.Generator(src.Uint64()),
			gap: 1 / n.candidateRate(), tau: n.maxDelay(), perStep: 1 / n.Granularity, poisson: n.isPoisson(),
			batch: n.packetBatch(), lengths: s.lengths, importance: s.importances[favoured](),
		},
		horizons: make([]float64, n.Fibers*n.Wavelengths), stages: make([]uint8, n.Fibers),
	}
	for f := range b.stages {
		b.stages[f] = stage(splitmix.Uniform(src.Uint64()), b.first)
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
	for range b.batch {
		b.now += b.gap * b.rng.Exponential()
		f, rest := bits.Mul64(b.rng.Uint64(), uint64(len(b.stages)))
		own, rest := bits.Mul64(rest, uint64(b.node.Wavelengths))
		if b.poisson || b.letsThrough(int(f), rest) {
			b.offer(b.horizons[int(f)*b.node.Wavelengths:][:b.node.Wavelengths], int(own), &s)
		}
	}
	if b.now > rebaseAt {
		timeheap.Heap(b.horizons).Rebase(b.now)
		b.releases.Rebase(b.now)
		b.now = 0
	}
	s.addTo(tally, weight, b.units)
	return b.importance(b)
}

// letsThrough reports whether a candidate at a fibre is a packet, which may then change the stage.
func (b *buffered) letsThrough(fibre int, random uint64) bool {
	at, x := b.stages[fibre], splitmix.Uniform(random)*b.peak
	if x >= b.rate[at] {
		return false
	}
	b.stages[fibre] = stage(x, b.rate[at]*b.toFirst[at])
	return true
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
		first := earliest(horizons, b.now)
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
	delay := float64(max(int64((horizons[chosen]-b.now)*b.perStep+1), 0)) * b.node.Granularity
	horizons[chosen] = b.now + delay + length
	s.delay += delay
}

// lengthTable draws lengths that are not exponential. For those that are, it is empty.
type lengthTable struct {
	sizes  []float64
	shares alias.Table
}

func newLengthTable(l fdl.Lengths) lengthTable {
	sizes, shares := l.Table()
	return lengthTable{sizes, alias.New(shares)}
}

func (b *buffered) length() float64 {
	if b.lengths.sizes == nil {
		return b.rng.Exponential()
	}
	return b.lengths.sizes[b.lengths.shares.Draw(b.rng.Uint64())]
}

// earliest returns the wavelength that frees first. Any that is free now is as good as that.
func earliest(horizons []float64, now float64) (first int) {
	least := horizons[0]
	for i, h := range horizons {
		if h <= now {
			return i
		}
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

func (b *buffered) Copy(spare splitting.State) splitting.State {
	c := splitting.Spare[buffered](spare)
	c.bufferedRules, c.now = b.bufferedRules, b.now
	c.horizons, c.stages, c.releases = append(c.horizons[:0], b.horizons...), append(c.stages[:0], b.stages...), append(c.releases[:0], b.releases...)
	return c
}
