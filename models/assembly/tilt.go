package assembly

import (
	"math"

	"optidim/models/internal/alias"
	"optidim/models/internal/root"
)

// Tilted returns Optidim's own importance sampling of padding, or nil where padding is
// impossible or not rare. Each call of advance is Advance, and also gives an estimate
// of the padded bursts among those counted. That and the Padding come from a second
// assembler, which closes one burst for each of this one's, and takes its share of the events.
//
// The second gets fewer and smaller packets: the chance of each is scaled by e^(−θ·size),
// with θ such that its mean burst is the minimum size. A burst of its counts by how much
// less likely it is here than there.
func (a *Assembler) Tilted() (advance func(events int) (c Counts, padded float64)) {
	t := tilt{plain: a, short: *a}
	if !t.aim() {
		return nil
	}
	return t.advance
}

type tilt struct {
	plain *Assembler
	short Assembler
	last  Burst // of the plain assembler
	ahead bool  // the short one has yet to match it

	theta float64 // per byte
	scale float64 // E[e^(−θ·size)], by which the rate of packets falls
}

// tiltedSizes returns the mean of e^(−θ·size), the mean size under that weight, and the weights of trimodal sizes.
func (a *Assembler) tiltedSizes(theta float64) (scale, mean float64, weights []float64) {
	if a.sizes == Exponential {
		scale = 1 / (1 + theta*a.packetSize)
		return scale, scale * a.packetSize, nil
	}
	var sum float64
	for i := range trimodalTenths {
		w := math.Exp(-theta * a.trimodalSize(i))
		weights, sum, mean = append(weights, w), sum+w, mean+w*a.trimodalSize(i)
	}
	return sum / float64(len(weights)), mean / sum, weights
}

// aim finds θ and sets up the short assembler. It reports whether padding is possible, and needs a tilt.
func (t *tilt) aim() bool {
	a := t.plain
	// Past the threshold a burst may be padded whatever its packets, and without a timer it never is below.
	if a.minSize > a.threshold || math.IsInf(a.timer, 1) || a.minSize == 0 {
		return false
	}
	shortfall := func(theta float64) float64 {
		scale, mean, _ := a.tiltedSizes(theta)
		return a.minSize - mean*(1+scale*a.timer/a.interarrival)
	}
	if shortfall(0) >= 0 || a.sizes == Trimodal && a.minSize <= a.trimodalSize(0) {
		return false
	}
	steepest := 1 / a.packetSize
	for shortfall(steepest) < 0 {
		steepest *= 2
	}
	const tolerance = 1e-6 // any θ is unbiased
	t.theta = root.Find(shortfall, 0, steepest, tolerance)
	scale, mean, weights := a.tiltedSizes(t.theta)
	t.scale, t.short.interarrival = scale, a.interarrival/scale
	if weights == nil {
		t.short.packetSize = mean
	} else {
		t.short.tenths = alias.New(weights)
	}
	return true
}

func (t *tilt) advance(events int) (c Counts, padded float64) {
	for events > 0 {
		if !t.ahead {
			b, used, closed := t.plain.Run(events)
			events, t.ahead, t.last = events-used, closed, b
			continue
		}
		b, used, closed := t.short.Run(events)
		if events -= used; !closed {
			break
		}
		// The plain burst is counted now, and its own padding is left out.
		t.ahead, t.last.Size = false, t.last.Payload
		c.add(t.last, t.plain.lastWaiting)
		if b.Size > b.Payload { // so the timer closed it
			weight := t.scale * math.Exp(t.theta*b.Payload-(1-t.scale)*t.plain.timer/t.plain.interarrival)
			padded += weight
			c.Padding += weight * (b.Size - b.Payload)
		}
	}
	return c, padded
}
