package assembly

import (
	"fmt"
	"math/rand/v2"

	"optidim/models/internal/alias"
)

// Sizes is the shape of the packet size distribution. Its mean is always the
// design's PacketSize.
type Sizes int

const (
	// Exponential sizes are those the formulas assume.
	Exponential Sizes = iota
	// Trimodal sizes are the Internet mix of table 5.1: 40, 552 and 1500 bytes
	// with probabilities 0.5, 0.3 and 0.2, scaled from its mean of 485.6 bytes.
	Trimodal
)

const trimodalMean = 485.6

var trimodalTenths = [10]float64{40, 40, 40, 40, 40, 552, 552, 552, 1500, 1500}

// Assembler builds bursts packet by packet. It shares no formula with
// [Design.Evaluate] or [Generator], and so checks both. It starts empty, as
// after every burst, and needs no warm-up. It is not safe for concurrent use.
type Assembler struct {
	sizes                        Sizes
	tenths                       alias.Table // of trimodal sizes, if they are not equally likely
	interarrival, packetSize     float64
	timer, threshold, minSize    float64
	rng                          *rand.Rand
	untilArrival, idle, age      float64 // age counts from the burst's first packet
	packets                      int
	payload, waited, lastWaiting float64 // lastWaiting is waited for the burst last closed
}

// NewAssembler returns an empty assembler of design d, driven by src.
func NewAssembler(d Design, sizes Sizes, src rand.Source) (*Assembler, error) {
	if err := d.Validate(); err != nil {
		return nil, err
	}
	if sizes != Exponential && sizes != Trimodal {
		return nil, fmt.Errorf("assembly: unknown packet sizes %d", sizes)
	}
	a := &Assembler{
		sizes: sizes, interarrival: 1 / d.PacketRate, packetSize: d.PacketSize,
		timer: d.timer(), threshold: d.threshold(), minSize: d.MinSize, rng: rand.New(src),
	}
	a.untilArrival = a.rng.ExpFloat64() * a.interarrival
	return a, nil
}

// Run handles events, each a packet's arrival or the timer's expiry, until a
// burst leaves or limit events have passed. It returns the events it handled,
// and whether b is a burst. The limit lets a caller stop within a long burst.
func (a *Assembler) Run(limit int) (b Burst, events int, closed bool) {
	for events < limit {
		events++
		switch left := a.timer - a.age; {
		case a.packets == 0:
			a.idle = a.untilArrival
		case a.untilArrival > left:
			a.untilArrival -= left
			a.waited += float64(a.packets) * left
			a.age = a.timer
			return a.release(true), events, true
		default:
			a.waited += float64(a.packets) * a.untilArrival
			a.age += a.untilArrival
		}
		a.packets++
		switch {
		case a.sizes == Exponential:
			a.payload += a.rng.ExpFloat64() * a.packetSize
		case a.tenths == nil:
			a.payload += a.trimodalSize(a.rng.IntN(len(trimodalTenths)))
		default:
			a.payload += a.trimodalSize(a.tenths.Draw(a.rng.Uint64()))
		}
		a.untilArrival = a.rng.ExpFloat64() * a.interarrival
		if a.payload > a.threshold {
			return a.release(false), events, true
		}
	}
	return Burst{}, events, false
}

func (a *Assembler) trimodalSize(tenth int) float64 {
	return trimodalTenths[tenth] * (a.packetSize / trimodalMean)
}

func (a *Assembler) release(byTimer bool) Burst {
	b := Burst{Gap: a.idle + a.age, Size: max(a.payload, a.minSize), Payload: a.payload, Packets: a.packets, TimerClosed: byTimer}
	a.lastWaiting = a.waited
	a.packets, a.payload, a.age, a.waited = 0, 0, 0, 0
	return b
}

// Counts are totals over the bursts that left an [Assembler].
type Counts struct {
	Bursts, Padded, TimerClosed, Packets int64
	// Payload and Padding are in bytes.
	Payload, Padding float64
	// Time is the sum of the gaps, and Waiting the sum of the packets' delays.
	Time, Waiting float64
}

// Advance handles the given number of events from where the assembler stopped,
// and returns the totals of the bursts that left meanwhile.
func (a *Assembler) Advance(events int) Counts {
	var c Counts
	for events > 0 {
		b, used, closed := a.Run(events)
		events -= used
		if !closed {
			break
		}
		c.add(b, a.lastWaiting)
	}
	return c
}

func (c *Counts) add(b Burst, waiting float64) {
	c.Bursts++
	if b.Size > b.Payload {
		c.Padded++
	}
	if b.TimerClosed {
		c.TimerClosed++
	}
	c.Packets += int64(b.Packets)
	c.Payload += b.Payload
	c.Padding += b.Size - b.Payload
	c.Time += b.Gap
	c.Waiting += waiting
}
