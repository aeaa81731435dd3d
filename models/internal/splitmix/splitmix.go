// Package splitmix draws the random numbers of the simulators whose speed they limit.
package splitmix

import "math"

// Generator is SplitMix64, with Marsaglia and Tsang's ziggurat for the exponential.
// A rand.Rand reaches its source through an interface, which made drawing a third
// of a simulation's work and missed the speed targets for rare losses.
type Generator uint64

// Uint64 returns the next random bits.
func (g *Generator) Uint64() uint64 {
	*g += 0x9e3779b97f4a7c15
	z := uint64(*g)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// layerWidths holds the widths of 256 layers of equal area under e^{−x}, from the base
// up, and then 0. The base is widened to hold the area of the tail.
var layerWidths = func() (x [257]float64) {
	const tail = 7.69711747013104972 // where it must start for the last layer to end at 0
	x[0], x[1] = tail+1, tail
	area := x[0] * math.Exp(-tail)
	for i := 2; i < 256; i++ {
		x[i] = -math.Log(math.Exp(-x[i-1]) + area/x[i-1])
	}
	return x
}()

// Uniform maps the upper 53 bits to [0, 1).
func Uniform(bits uint64) float64 { return float64(int64(bits>>11)) / (1 << 53) }

// Exponential draws an exponential of mean 1: a point of a random layer, which
// nearly always lies under the layer above and so under the density.
func (g *Generator) Exponential() float64 {
	bits := g.Uint64()
	layer := bits & 255
	x := Uniform(bits) * layerWidths[layer]
	if x < layerWidths[layer+1] {
		return x
	}
	return g.exponentialAtEdge(layer, x)
}

// exponentialAtEdge accepts a point at the edge of its layer, or draws again.
func (g *Generator) exponentialAtEdge(layer uint64, x float64) float64 {
	if layer == 0 { // The tail is the whole law again, shifted.
		return layerWidths[1] + g.Exponential()
	}
	low, high := math.Exp(-layerWidths[layer]), math.Exp(-layerWidths[layer+1])
	if low+Uniform(g.Uint64())*(high-low) < math.Exp(-x) {
		return x
	}
	return g.Exponential()
}
