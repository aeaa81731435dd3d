// Package assembly models the burst assembler at the edge of an optical
// burst-switched network: the bursts it makes, exactly and by simulation.
//
// Packets arrive as a Poisson process of rate λ and have exponential sizes of
// mean 1/μ. Everything follows from two independent Poisson counts: X, of mean
// λ·T, the packets that follow the first before the timer T expires, and Y, of
// mean μ·L, the packets that fit below the size L. The timer closes a burst
// when Y > X, and a burst holds 1 + min(X, Y) packets.
//
// Sizes are in bytes and times in seconds. Equation numbers are those of
// A. Rostami, "Modeling of Burst Assembly Process in Optical Burst-Switched
// Networks".
package assembly

import (
	"fmt"
	"math"
)

// Policy is the rule that closes a burst.
type Policy int

const (
	// Time closes a burst a fixed time after its first packet.
	Time Policy = iota
	// Volume closes a burst with the packet that takes it past a threshold.
	Volume
	// Hybrid closes a burst on whichever of the two comes first.
	Hybrid
)

// MaxPackets is the most packets that a timer, a threshold or a minimum size
// may span on average.
const MaxPackets = 1e9

// Design is one assembly buffer and the traffic that feeds it.
type Design struct {
	Policy Policy
	// PacketRate is λ, in packets a second. It must be positive.
	PacketRate float64
	// PacketSize is the mean 1/μ. It must be positive.
	PacketSize float64
	// Timer is T_Th. It must be positive, except that Volume ignores it.
	Timer float64
	// Threshold is L_Th. It must be positive, except that Time ignores it.
	Threshold float64
	// MinSize is L_min, to which shorter bursts are padded; 0 for no padding.
	// It may exceed Threshold.
	MinSize float64
}

// Validate reports the first field that is out of range. The other methods
// of Design that return no error require a valid design.
func (d Design) Validate() error {
	if d.Policy < Time || d.Policy > Hybrid {
		return fmt.Errorf("assembly: unknown policy %d", d.Policy)
	}
	for _, f := range []struct {
		name           string
		used           bool
		value, packets float64
	}{
		{"packet rate", true, d.PacketRate, 0},
		{"packet size", true, d.PacketSize, 0},
		{"timer", d.Policy != Volume, d.Timer, d.Timer * d.PacketRate},
		{"threshold", d.Policy != Time, d.Threshold, d.Threshold / d.PacketSize},
		{"minimum size", d.MinSize != 0, d.MinSize, d.MinSize / d.PacketSize},
	} {
		switch {
		case !f.used:
		case !(f.value >= 1e-100 && f.value <= 1e100):
			return fmt.Errorf("assembly: the %s must be between 1e-100 and 1e100, not %g", f.name, f.value)
		case f.packets > MaxPackets:
			return fmt.Errorf("assembly: the %s spans %.3g packets; the limit is %g", f.name, f.packets, float64(MaxPackets))
		}
	}
	return nil
}

// timer is T_Th, infinite when there is none.
func (d Design) timer() float64 {
	if d.Policy == Volume {
		return math.Inf(1)
	}
	return d.Timer
}

// threshold is L_Th, infinite when there is none.
func (d Design) threshold() float64 {
	if d.Policy == Time {
		return math.Inf(1)
	}
	return d.Threshold
}

// counts returns the means of X and Y, λ·T_Th and μ·L_Th. One may be infinite.
func (d Design) counts() (x, y float64) {
	return d.PacketRate * d.timer(), d.threshold() / d.PacketSize
}

// Results are the long-run averages of an assembler.
type Results struct {
	// Padded is the share of bursts shorter than MinSize, (3.4) and (3.18).
	Padded float64
	// TimerClosed is the share of bursts closed by the timer, P_T of (3.13).
	TimerClosed float64
	// PacketsPerBurst is the mean number of packets in a burst.
	PacketsPerBurst float64
	// MeanSize is the mean size of a burst, padding included.
	MeanSize float64
	// MeanGap is the mean time from one burst's departure to the next.
	MeanGap float64
	// Overhead is the padding per byte of payload.
	Overhead float64
	// MeanDelay is how long a packet waits for its burst to close, on average
	// over packets.
	MeanDelay float64
}

// Evaluate computes the exact results, each to full relative accuracy, in time
// that grows as the square root of the packets in a burst.
//
// With M = min(X, Y), a burst holds E[M] + 1 packets, and by Wald's identity
// its payload and gap are that many mean sizes and mean inter-arrival times.
// The buffer holds k packets for a mean time P(M ≥ k)/λ, so the packets of a
// burst wait E[M(M+1)]/2λ in all.
func (d Design) Evaluate() (Results, error) {
	if err := d.Validate(); err != nil {
		return Results{}, err
	}
	x, y := d.counts()
	atThreshold := compare(y, x)
	mean, triangular := minMoments(x, y)
	packets := 1 + mean

	// The padding is counted in mean packet sizes.
	var padded, padding float64
	if d.MinSize < d.threshold() {
		atMinimum := compare(d.MinSize/d.PacketSize, x)
		padded, padding = atMinimum.above, atMinimum.excess
	} else {
		// Every timer-closed burst is short, and so are the others unless
		// their last packet overshoots the threshold far enough.
		short := (d.MinSize - d.Threshold) / d.PacketSize
		padded = atThreshold.above - atThreshold.notAbove*math.Expm1(-short)
		padding = atThreshold.excess + atThreshold.above*short + atThreshold.notAbove*expShortfall(short)
	}
	return Results{
		Padded:          min(padded, 1),
		TimerClosed:     atThreshold.above,
		PacketsPerBurst: packets,
		MeanSize:        (packets + padding) * d.PacketSize,
		MeanGap:         packets / d.PacketRate,
		Overhead:        padding / packets,
		MeanDelay:       triangular / packets / d.PacketRate,
	}, nil
}

// expShortfall is E[(s − V)⁺] = s − 1 + e^(−s) for a unit exponential V.
func expShortfall(s float64) float64 {
	if s < 1e-3 { // the closed form cancels, and the Taylor series is exact to rounding
		return s * s / 2 * (1 - s/3*(1-s/4*(1-s/5)))
	}
	return s + math.Expm1(-s)
}
