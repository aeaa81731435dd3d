package assembly

import (
	"math"
	"math/rand/v2"
)

// Burst is one burst as it leaves the assembler.
type Burst struct {
	// Gap is the time since the previous burst left.
	Gap float64
	// Size is the size with padding, and Payload the size without.
	Size, Payload float64
	// Packets is the number of packets in the burst.
	Packets int
	// TimerClosed is whether the timer closed the burst, not the threshold.
	TimerClosed bool
}

// Generator draws bursts from their exact joint law, at a cost that does not
// depend on the packets in a burst. It is not safe for concurrent use.
//
// Time and Volume follow the report's algorithms 1 and 2. Hybrid replaces the
// rejection loops of algorithm 3, which stall when P_T is near 0 or 1: it draws
// X and Y, and whichever is smaller says where among the other's uniformly
// spread points the burst closed.
type Generator struct {
	design       Design
	interarrival float64
	x, y         poissonTable
	rng          sampler
}

// NewGenerator returns a generator of the bursts of d, driven by src.
func NewGenerator(d Design, src rand.Source) (*Generator, error) {
	if err := d.Validate(); err != nil {
		return nil, err
	}
	g := &Generator{design: d, interarrival: 1 / d.PacketRate, rng: sampler{Rand: rand.New(src)}}
	x, y := d.counts()
	if d.Policy != Volume {
		g.x = newPoissonTable(x)
	}
	if d.Policy != Time {
		g.y = newPoissonTable(y)
	}
	return g, nil
}

// Next draws the next burst. Successive bursts are independent.
func (g *Generator) Next() Burst {
	d, rng := &g.design, &g.rng
	x, y := math.MaxInt, math.MaxInt
	if d.Policy != Volume {
		x = g.x.draw(rng.Uint64())
	}
	if d.Policy != Time {
		y = g.y.draw(rng.Uint64())
	}
	var gap, payload float64
	switch {
	case y > x:
		gap = d.Timer + rng.ExpFloat64()*g.interarrival
		if d.Policy == Time {
			payload = rng.erlang(x+1) * d.PacketSize
		} else {
			payload = rng.orderStatistic(x+1, y) * d.Threshold
		}
	case d.Policy == Volume:
		gap = rng.erlang(y+1) * g.interarrival
		payload = d.Threshold + rng.ExpFloat64()*d.PacketSize
	default:
		gap = rng.ExpFloat64() * g.interarrival
		if y > 0 {
			gap += rng.orderStatistic(y, x) * d.Timer
		}
		payload = d.Threshold + rng.ExpFloat64()*d.PacketSize
	}
	return Burst{Gap: gap, Size: max(payload, d.MinSize), Payload: payload, Packets: min(x, y) + 1, TimerClosed: y > x}
}
