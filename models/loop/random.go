package loop

import "math/bits"

// generator is SplitMix64 (Steele, Lea and Flood, "Fast splittable pseudorandom number generators").
// A draw need not wait for the one before, which makes it quicker than PCG.
type generator struct {
	count uint64
	_     [120]byte // keeps the generators of two cores off one cache line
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

// coins is a word of coins that are tossed together, each with a chance of its own.
// Entry d holds binary digit d of every chance, from the highest.
type coins [wordSize]uint64

// set gives a coin its chance, in units of 2⁻⁶⁴.
func (c *coins) set(coin int, chance uint64) {
	for d := range c {
		c[d] |= (chance >> (wordSize - 1 - d) & 1) << coin
	}
}

// toss returns those of the given coins that come up. Each compares its chance with a random
// number, which is drawn only as far as the first digit that differs. That takes about seven draws in all.
func (c *coins) toss(g *generator, open uint64) (up uint64) {
	for d := 0; open != 0 && d < len(c); d++ {
		differs := open & g.next()
		up |= differs & c[d]
		open &^= differs
	}
	return up
}
