package link

import (
	"cmp"
	"math"
	"slices"

	"optidim/models/internal/timeheap"
)

// history is how far back, in mean bursts, the link is followed before a burst that may be lost.
// Overloads are rare, so the link has long forgotten by then that it started empty.
const history = 8

// Crowded returns Optidim's own importance sampling of the loss. Each call of sample gives an
// independent value whose mean is the loss, and the number of bursts that it drew.
// It is nil under Engset, and where the channels are too often all wanted for it to gain.
//
// Except under Engset, the sources pay no heed to the link. So a sample looks from the start
// of one burst, makes it likely that enough other sources are sending to fill the channels,
// draws the past of every source as it is, and plays that through the link. A loss counts by
// how much less likely so many sending sources are than they were made.
func (s *Simulator) Crowded() (sample func() (loss float64, bursts int)) {
	const common = 0.05 // the weight of a loss from which a plain run does as well
	l := s.link
	c := crowd{Simulator: s, mean: float64(l.Channels) + 0.5}
	switch {
	case l.Method == Erlang:
		c.logNone, c.logEach = c.mean-l.Erlangs, math.Log(l.Erlangs/c.mean)
	case l.Method == Engset || l.Channels >= l.Sources:
		return nil
	default:
		c.share = c.mean / float64(l.Sources)
		idle := math.Log(s.off / (1 - c.share))
		c.logNone, c.logEach = float64(l.Sources-1)*idle, math.Log(s.on/c.share)-idle
	}
	if c.logEach >= 0 || c.weight(l.Channels) > common {
		return nil
	}
	return c.sample
}

// crowd draws the past of a link. Time 0 is the start of the burst that is watched.
type crowd struct {
	*Simulator
	mean  float64 // of the sources that are made to be sending at time 0
	share float64 // the chance that each is

	logNone, logEach float64 // the logarithm of the weight: with none sending, and for each that is

	bursts []burst
	taken  timeheap.Heap // the ends of those on a channel
}

type burst struct{ start, end float64 }

func (c *crowd) weight(sending int) float64 { return math.Exp(c.logNone + float64(sending)*c.logEach) }

func (c *crowd) sample() (loss float64, bursts int) {
	sending, draws := c.drawSending()
	switch channels := c.link.Channels; {
	case sending < channels:
		return 0, draws
	case c.link.Method == Segmentation: // The bursts beyond the channels are being dumped.
		return c.weight(sending) * float64(sending+1-channels) / float64(sending+1), draws
	}
	c.drawPast(sending)
	if c.isFull() {
		loss = c.weight(sending)
	}
	return loss, draws + len(c.bursts)
}

// drawSending returns how many other bursts are under way at time 0, and the draws that this took.
func (c *crowd) drawSending() (sending, draws int) {
	if c.link.Method == Erlang {
		for t := c.rng.ExpFloat64(); t < c.mean; t += c.rng.ExpFloat64() {
			sending++
		}
		return sending, sending + 1
	}
	for range c.link.Sources - 1 {
		if c.rng.Float64() < c.share {
			sending++
		}
	}
	return sending, c.link.Sources
}

// drawPast lists the bursts that start before time 0, of which so many end after it.
func (c *crowd) drawPast(sending int) {
	c.bursts = c.bursts[:0]
	for range sending {
		start := -c.on * c.periods.remainder(c.rng)
		c.bursts = append(c.bursts, burst{start, math.Inf(1)})
		if c.link.Method != Erlang {
			c.drawSource(start - c.off*c.periods.draw(c.rng))
		}
	}
	if c.link.Method == Erlang {
		for start := -c.off * c.rng.ExpFloat64(); start > -history*c.on; start -= c.off * c.rng.ExpFloat64() {
			if end := start + c.on*c.periods.draw(c.rng); end < 0 {
				c.bursts = append(c.bursts, burst{start, end})
			}
		}
		return
	}
	c.drawSource(-c.off * c.periods.draw(c.rng)) // that of the watched burst
	for range c.link.Sources - 1 - sending {
		c.drawSource(-c.off * c.periods.remainder(c.rng))
	}
}

// drawSource lists the bursts of a source backwards from the end of its last.
func (c *crowd) drawSource(end float64) {
	for end > -history*c.on {
		start := end - c.on*c.periods.draw(c.rng)
		c.bursts = append(c.bursts, burst{start, end})
		end = start - c.off*c.periods.draw(c.rng)
	}
}

// isFull plays the bursts through the link, and reports whether every channel is busy at time 0.
func (c *crowd) isFull() bool {
	slices.SortFunc(c.bursts, func(a, b burst) int { return cmp.Compare(a.start, b.start) })
	c.taken = c.taken[:0]
	freeUntil := func(t float64) bool {
		for len(c.taken) > 0 && c.taken[0] <= t {
			c.taken.Pop()
		}
		return len(c.taken) < c.link.Channels
	}
	for _, b := range c.bursts {
		if freeUntil(b.start) {
			c.taken.Push(b.end)
		}
	}
	return !freeUntil(0)
}
