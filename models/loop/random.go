package loop

import "math/bits"

// generator is SplitMix64 (Steele, Lea and Flood, "Fast splittable pseudorandom number generators").
// A draw need not wait for the one before, which makes it quicker than PCG.
type generator struct {
	count uint64
}

// newGenerator returns one that shares no cache line with that of another core.
func newGenerator(seed uint64) *generator {
	const perTwoLines = 16
	return &(&[perTwoLines]generator{{count: seed}})[0]
}

// next returns 64 random bits.
func (g *generator) next() uint64 {
	g.count += 0x9e3779b97f4a7c15
	x := g.count
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// below draws one of the numbers from 0 to n − 1.
func (g *generator) below(n int) int {
	pick, _ := bits.Mul64(g.next(), uint64(n))
	return int(pick)
}

// uniform draws a number from 0 up to 1.
func (g *generator) uniform() float64 { return float64(int64(g.next()>>11)) / (1 << 53) }
