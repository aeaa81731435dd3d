package replay

import (
	"context"

	"optidim/models/assembly"
)

// Assemble builds bursts from packets whose lengths are in bytes. The design's own traffic is not read.
// A last burst that neither trigger closes before the trace ends is left out, since its end is not known.
func Assemble(ctx context.Context, d assembly.Design, p Packets) (assembly.Counts, error) {
	var c assembly.Counts
	var packets int64
	var first, offsets, payload float64 // of the open burst; offsets sums the arrivals, counted from the first
	release := func(age float64) {
		c.Bursts, c.Packets, c.Time = c.Bursts+1, c.Packets+packets, first+age
		c.Payload, c.Waiting = c.Payload+payload, c.Waiting+float64(packets)*age-offsets
		if payload < d.MinSize {
			c.Padded, c.Padding = c.Padded+1, c.Padding+d.MinSize-payload
		}
		packets, offsets, payload = 0, 0, 0
	}
	timed, sized, tie := d.Policy != assembly.Volume, d.Policy != assembly.Time, p.tie()
	for i, time := range p.Times {
		if i%checkEvery == 0 && ctx.Err() != nil {
			break
		}
		now := time * p.Stretch
		if timed && packets > 0 && now-first > d.Timer+tie {
			c.TimerClosed++
			release(d.Timer)
		}
		if packets == 0 {
			first = now
		}
		packets, offsets, payload = packets+1, offsets+now-first, payload+float64(p.Sizes[i])*p.Scale
		if sized && payload > d.Threshold {
			release(now - first)
		}
	}
	return c, ctx.Err()
}
