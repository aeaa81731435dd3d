package loop

import "math"

// feed sums up the traffic for one output.
type feed struct {
	mean         float64 // packets per slot
	slotVariance float64 // of the packets in one slot
	variance     float64 // of the packets in many slots, per slot
	stay         float64 // the chance that a packet's source sends the next one here too, because of its burst
	longestBurst float64 // the longest mean burst of any input that sends here, and at least 1
}

// feeds describes the traffic for each output.
func (r Router) feeds() []feed {
	feeds, n := make([]feed, r.Switch.Ports), float64(r.Switch.Wavelengths)
	for j := range feeds {
		f := &feeds[j]
		if j > 0 && r.Switch.Routing == nil {
			*f = feeds[0]
			continue
		}
		f.longestBurst = 1
		for i := range r.Switch.Ports {
			p := r.load(i) * r.share(i, j)
			if p == 0 {
				continue
			}
			f.mean += n * p
			f.slotVariance += n * p * (1 - p)
			f.variance += n * p * r.dispersion(i, j)
			if beta := r.burstiness(i); beta > 0 {
				f.stay += n * p * (1 - 1/beta)
				f.longestBurst = max(f.longestBurst, beta)
			}
		}
		f.stay /= max(f.mean, math.SmallestNonzeroFloat64)
	}
	return feeds
}

// dispersion returns the variance over the mean of what one wavelength of an input sends to an output in a long time.
// With bursts that follows from the renewal-reward theorem, for cycles of a burst and the silence after it.
func (r Router) dispersion(input, output int) float64 {
	load, beta := r.load(input), r.burstiness(input)
	p := load * r.share(input, output)
	if beta == 0 {
		return 1 - p
	}
	silence := beta * (1 - load) / load
	burstSquare, silenceSquare := beta*(2*beta-1), silence*(2*silence-1)
	cycleSquare := burstSquare + 2*beta*silence + silenceSquare
	share := r.share(input, output)
	square := share*burstSquare - 2*p*share*(burstSquare+beta*silence) + p*p*cycleSquare
	return max(square/(share*beta), 0)
}
