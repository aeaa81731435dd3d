package loop

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"optidim/models/internal/root"
)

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

// overflow returns E[(A − n)⁺] for a Poisson number A of this mean.
func overflow(mean, n float64) float64 {
	if mean == 0 {
		return 0
	}
	// That is E[A; A > n] − n·P(A > n). It steers only, so the digits lost in the difference do no harm.
	return max(mean*mathext.GammaIncReg(n, mean)-n*mathext.GammaIncReg(n+1, mean), 0)
}

// recirculating estimates the packets for an output that enter the lines in a slot, up to a most. It takes those
// that come back to be Poisson's, like the new ones, and finds how many make as many leave as arrive.
func (f feed) recirculating(n, most float64) float64 {
	const few, tolerance = 1e-3, 1e-6
	surplus := func(y float64) float64 { return y - overflow(f.mean+y, n) }
	switch {
	case f.mean >= n || surplus(most) <= 0:
		return most
	case surplus(0) > -few: // next to none come back
		return -surplus(0)
	}
	return root.Find(surplus, few, most, tolerance)
}

// entering estimates the packets for each output that enter the lines in a usual slot.
func (r Router) entering(feeds []feed) []float64 {
	n, room := float64(r.Switch.Wavelengths), float64(r.Switch.Wavelengths*r.Lines)
	packets := make([]float64, len(feeds))
	for j, f := range feeds {
		if j > 0 && f == feeds[j-1] {
			packets[j] = packets[j-1]
		} else {
			packets[j] = f.recirculating(n, room)
		}
	}
	if all := floats.Sum(packets); all > room {
		floats.Scale(room/all, packets)
	}
	return packets
}

// meanDelay returns the mean delay in slots of one pass, when so many lines are in use.
func (r Router) meanDelay(inUse float64) float64 {
	if r.Equal {
		return 1
	}
	return max(min(inUse, float64(r.Lines))+1, 2) / 2
}
