package assembly

import "math/rand/v2"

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
	rng          *rand.Rand
}

// NewGenerator returns a generator of the bursts of d, driven by src.
func NewGenerator(d Design, src rand.Source) (*Generator, error) {
	if err := d.Validate(); err != nil {
		return nil, err
	}
	g := &Generator{design: d, interarrival: 1 / d.PacketRate, rng: rand.New(src)}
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
	d, rng := &g.design, g.rng
	switch d.Policy {
	case Time:
		x := g.x.draw(rng)
		return g.byTimer(x+1, erlang(rng, x+1)*d.PacketSize)
	case Volume:
		y := g.y.draw(rng)
		return g.byThreshold(y+1, erlang(rng, y+1)*g.interarrival)
	}
	x, y := g.x.draw(rng), g.y.draw(rng)
	if y > x {
		return g.byTimer(x+1, orderStatistic(rng, x+1, y)*d.Threshold)
	}
	gap := rng.ExpFloat64() * g.interarrival
	if y > 0 {
		gap += orderStatistic(rng, y, x) * d.Timer
	}
	return g.byThreshold(y+1, gap)
}

func (g *Generator) byTimer(packets int, payload float64) Burst {
	gap := g.design.Timer + g.rng.ExpFloat64()*g.interarrival
	return Burst{Gap: gap, Size: max(payload, g.design.MinSize), Payload: payload, Packets: packets, TimerClosed: true}
}

func (g *Generator) byThreshold(packets int, gap float64) Burst {
	payload := g.design.Threshold + g.rng.ExpFloat64()*g.design.PacketSize
	return Burst{Gap: gap, Size: max(payload, g.design.MinSize), Payload: payload, Packets: packets}
}
