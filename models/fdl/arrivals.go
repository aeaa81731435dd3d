package fdl

import (
	"container/heap"
	"math"
	"math/rand/v2"

	"optidim/models/internal/alias"
	"optidim/models/internal/splitmix"
	"optidim/models/internal/twostage"
)

// Source is a stream of packets, such as the bursts of one assembler. Each call
// returns the gap before the next packet and its length, each divided by its own
// mean. The simulator scales them to the buffer's load and packet duration.
type Source func() (gap, length float64)

// arrivals draws packets. Times are in mean packets, or in slots.
type arrivals struct {
	rng     *splitmix.Generator
	general *rand.Rand // draws from rng, for what is not on the hot path
	slotted bool
	gap     float64 // the scale of the exponential behind a gap
	length  float64 // the same for a length, or the mean packet for sources

	bursty bool // the gaps come from stages instead
	stages twostage.Stream

	sizes  []float64   // nil for exponential lengths
	shares alias.Table // of the sizes

	streams float64 // slotted: the Bernoulli streams, which are tried in turn within a slot
	stream  float64 // the one that brought the last packet

	sources sourceHeap
	now     float64 // when the last packet of a source arrived
}

func newArrivals(b Buffer, sources []Source, rng *splitmix.Generator) arrivals {
	w, packet := float64(b.Wavelengths), 1.0
	a := arrivals{rng: rng, general: rand.New(rng), slotted: b.Slot > 0, gap: 1 / (b.Load * w), length: 1, streams: w}
	if a.slotted {
		packet = b.Packet / b.Slot
		// The whole part of an exponential is geometric.
		a.gap, a.length = -1/math.Log1p(-min(1, b.Load/packet)), -1/math.Log1p(-min(1, 1/packet))
	}
	if a.bursty = b.isBursty() && len(sources) == 0; a.bursty {
		a.stages = twostage.NewStream(twostage.At(b.Arrivals, b.Load*w), a.general)
	}
	switch {
	case len(sources) > 0:
		a.gap, a.length = float64(len(sources))*packet/(b.Load*w), packet
		for _, source := range sources {
			// Assemblers with a timer are nearly periodic, so they must start out of step.
			gap, length := source()
			a.sources = append(a.sources, pending{source, a.general.Float64() * gap * a.gap, length})
		}
		heap.Init(&a.sources)
	case !b.Lengths.IsExponential():
		a.shares = alias.New(b.Lengths.shares)
		for _, size := range b.Lengths.sizes {
			a.sizes = append(a.sizes, a.pad(size*packet))
		}
	}
	return a
}

func (a *arrivals) pad(length float64) float64 {
	if a.slotted {
		return wholeSlots(length)
	}
	return length
}

// next returns the time since the last packet, and the length of the new one.
func (a *arrivals) next() (gap, length float64) {
	if a.sources != nil {
		return a.nextOfSources()
	}
	gap = a.nextGap()
	switch {
	case len(a.sizes) == 1:
		return gap, a.sizes[0]
	case a.sizes != nil:
		return gap, a.sizes[a.shares.Draw(a.rng.Uint64())]
	}
	return gap, a.exponentialLength(a.rng.Exponential())
}

func (a *arrivals) nextGap() float64 {
	if a.bursty {
		return a.stages.Next(a.general)
	}
	gap := a.rng.Exponential() * a.gap
	if a.slotted {
		a.stream += math.Floor(gap) + 1
		gap = math.Floor(a.stream / a.streams)
		a.stream -= gap * a.streams
	}
	return gap
}

// memoryless reports whether the lengths are exponential, or geometric in slotted time.
func (a *arrivals) memoryless() bool { return a.sizes == nil && a.sources == nil }

// exponentialLength turns an exponential of mean 1 into a memoryless length.
func (a *arrivals) exponentialLength(x float64) float64 {
	if a.slotted {
		return math.Floor(x*a.length) + 1
	}
	return x
}

func (a *arrivals) nextOfSources() (gap, length float64) {
	first := &a.sources[0]
	at, length := first.at, a.pad(first.length*a.length)
	if a.slotted {
		at = math.Ceil(at)
	}
	gap, a.now = at-a.now, at

	nextGap, nextLength := first.source()
	first.at, first.length = first.at+nextGap*a.gap, nextLength
	heap.Fix(&a.sources, 0)
	if a.now > rebaseAt {
		for i := range a.sources {
			a.sources[i].at -= a.now
		}
		a.now = 0
	}
	return gap, length
}

// pending is the next packet of a source.
type pending struct {
	source     Source
	at, length float64
}

// sourceHeap is a min-heap by time of arrival. Its size is fixed, so Push and Pop are never called.
type sourceHeap []pending

func (h sourceHeap) Len() int           { return len(h) }
func (h sourceHeap) Less(i, j int) bool { return h[i].at < h[j].at }
func (h sourceHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h sourceHeap) Push(any)           {}
func (h sourceHeap) Pop() any           { return nil }
