package fdl

import "math"

// quick is SplitMix64 with Marsaglia and Tsang's ziggurat for the exponential.
// Unlike a rand.Rand it inlines into the simulator's loop, where drawing is most
// of the work.
type quick uint64

// edges holds the widths of 256 layers of equal area under e^{−x}, from the base
// up, and then 0. The base is widened to hold the area of the tail.
var edges = func() (x [257]float64) {
	const tail = 7.69711747013104972
	x[0], x[1] = tail+1, tail
	area := x[0] * math.Exp(-tail)
	for i := 2; i < 256; i++ {
		x[i] = -math.Log(math.Exp(-x[i-1]) + area/x[i-1])
	}
	return x
}()

func (q *quick) next() uint64 {
	*q += 0x9e3779b97f4a7c15
	z := uint64(*q)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// uniform maps the upper 53 bits to [0, 1).
func uniform(bits uint64) float64 { return float64(int64(bits>>11)) / (1 << 53) }

// try turns random bits into an exponential, and reports whether it is sure to
// lie under the density. If it is not, settle gives the value to use.
func try(bits uint64) (x float64, sure bool) {
	layer := bits & 255
	x = uniform(bits) * edges[layer]
	return x, x < edges[layer+1]
}

func (q *quick) settle(bits uint64) float64 {
	for base := 0.0; ; bits = q.next() {
		x, sure := try(bits)
		switch layer := bits & 255; {
		case sure:
			return base + x
		case layer == 0: // The tail is the whole law again, shifted.
			base += edges[1]
		default:
			low, high := math.Exp(-edges[layer]), math.Exp(-edges[layer+1])
			if low+uniform(q.next())*(high-low) < math.Exp(-x) {
				return base + x
			}
		}
	}
}
