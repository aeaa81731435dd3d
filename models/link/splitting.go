package link

import (
	"math/rand/v2"

	"optidim/models/splitting"
)

// Splittable hands the simulator over to Optidim's own simulation of rare events, or returns
// nil unless its periods are exponential. The tally is the loss, the carried traffic and the efficiency.
func (s *Simulator) Splittable() splitting.State {
	if s.periods != Exponential {
		return nil
	}
	return &path{link: s.link, rng: s.rng, sending: len(s.ends), rate: s.on / s.off}
}

// path is a link that can be copied. It counts its sources in place of keeping their
// times. What is left of each period is exponential, so every copy draws its own.
type path struct {
	link Link
	rng  *rand.Rand
	rate float64 // of the bursts of an idle source, or of them all under Erlang, per mean burst

	sending int // the bursts on a channel, or waiting for one under Segmentation
	dumping int // the bursts that JET has refused, and that still occupy their sources
}

// Step runs the link up to the next burst, and serves or drops it. The importance is the bursts being sent.
func (p *path) Step(weight float64, tally []splitting.Ratio) float64 {
	c, channels := p.awaitBurst(), p.link.Channels
	switch {
	case p.link.Method == Segmentation:
		p.sending++
		c.Offered = c.Busy + c.Lost
	case p.sending < channels:
		p.sending++
	default:
		c.Lost = 1
		if p.link.Method == JET {
			p.dumping++
		}
	}
	tally[0].Add(weight*c.Lost, weight*c.Offered)
	tally[1].Add(weight*c.Busy, weight*c.Time)
	tally[2].Add(weight*c.Busy, weight*c.Time*float64(channels))
	return float64(p.sending)
}

// awaitBurst ends bursts until another starts. The time between two events counts at its mean.
func (p *path) awaitBurst() Counts {
	c := Counts{Offered: 1}
	for {
		starts := p.rate
		if p.link.Method != Erlang {
			starts *= float64(p.link.Sources - p.sending - p.dumping)
		}
		events, busy := starts+float64(p.sending+p.dumping), min(p.sending, p.link.Channels)
		span := 1 / events
		c.Time += span
		c.Busy += span * float64(busy)
		c.Lost += span * float64(p.sending-busy)
		switch pick := p.rng.Float64() * events; {
		case pick < float64(p.sending):
			p.sending--
		case pick < float64(p.sending+p.dumping):
			p.dumping--
		default:
			return c
		}
	}
}

func (p *path) Copy(spare splitting.State) splitting.State {
	c := splitting.Spare[path](spare)
	*c = *p
	return c
}
