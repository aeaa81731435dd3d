package replay

import (
	"context"
	"math"
	"slices"
)

// Buffer is a fibre delay line buffer. A packet takes the wavelength that frees first,
// and the shortest delay that puts it behind the packets there.
type Buffer struct {
	Wavelengths int
	Step        float64   // between the delays; 0 for any delay up to the longest
	Longest     float64   // delay
	Delays      []float64 // if not nil, they stand in place of the multiples of Step
}

// Tally is what a replay counted. Delay is summed over the packets that were carried.
type Tally struct {
	Offered, Lost, Delay float64
	Played               int // how many packets it took to tell
}

// Loss is the share of packets lost.
func (t Tally) Loss() float64 { return t.Lost / t.Offered }

// MeanDelay is that of a carried packet.
func (t Tally) MeanDelay() float64 { return t.Delay / (t.Offered - t.Lost) }

// Unlimited lets a replay go on whatever it loses.
const Unlimited = math.MaxInt

// Play offers the packets to an empty buffer. It gives up once more than most are lost.
// It also returns the sum of the lengths that were lost.
func (b Buffer) Play(ctx context.Context, p Packets, most int) (t Tally, lostLength float64, err error) {
	const piece = 4096 // packets between two looks at the losses
	r := newRun(b, p)
	for from := 0; from < len(p.Times) && r.lost <= most && ctx.Err() == nil; from += piece {
		r.play(from, min(from+piece, len(p.Times)))
	}
	return r.tally(), r.lostSizes * p.Scale, ctx.Err()
}

// run is a replay under way.
type run struct {
	Buffer
	Packets

	horizons []float64 // when the wavelengths free, rising

	lost, played     int
	lostSizes, delay float64
	peak             float64 // the longest delay so far
}

func newRun(b Buffer, p Packets) *run {
	return &run{Buffer: b, Packets: p, horizons: make([]float64, b.Wavelengths)}
}

func (r *run) tally() Tally { return Tally{float64(len(r.Times)), float64(r.lost), r.delay, r.played} }

// play offers the packets from one place up to another.
func (r *run) play(from, to int) {
	horizons, sizes := r.horizons, r.Sizes[from:to]
	step, perStep, stretch, scale := r.Step, 1/r.Step, r.Stretch, r.Scale
	tie, longest, even := r.tie(), r.Longest, r.Delays == nil && r.Step > 0
	if even {
		longest += step / 2 // clear of the rounding of either product
	}
	free, delays, peak := horizons[0], 0.0, r.peak
	for i, time := range r.Times[from:to] {
		now, delay := time*stretch, 0.0
		if wait := free - now - tie; wait > 0 {
			if even {
				delay = math.Ceil(wait*perStep) * step
			} else {
				delay = r.unevenDelay(wait)
			}
			if delay > longest {
				r.lost++
				r.lostSizes += float64(sizes[i])
				continue
			}
			delays += delay
			if delay > peak {
				peak = delay
			}
		}
		free = now + delay + float64(sizes[i])*scale
		if len(horizons) > 1 {
			free = replaceFirst(horizons, free)
		}
	}
	horizons[0], r.peak = free, peak
	r.delay, r.played = r.delay+delays, r.played+to-from
}

// unevenDelay returns the shortest delay that covers a wait, or more than the longest if none does.
func (r *run) unevenDelay(wait float64) float64 {
	if at, _ := slices.BinarySearch(r.Delays, wait); at < len(r.Delays) {
		return r.Delays[at]
	}
	return wait
}

// replaceFirst takes the first out of some rising times, puts another in, and returns the new first.
func replaceFirst(times []float64, time float64) float64 {
	const few = 32 // up to here a loop beats a search and a copy
	at := 0
	if len(times) <= few {
		for ; at+1 < len(times) && times[at+1] < time; at++ {
			times[at] = times[at+1]
		}
	} else {
		at, _ = slices.BinarySearch(times[1:], time)
		copy(times, times[1:at+1])
	}
	times[at] = time
	return times[0]
}

// Depths replays one trace through buffers that differ only in their number of lines.
//
// It plays the trace once through endlessly many lines, and remembers each block of
// packets. A real buffer that starts a block in the same state, and has the lines that
// the block needs, ends it in the same state too, so the block need not be played again.
type Depths struct {
	buffer   Buffer
	packets  Packets
	length   int // of a block
	blocks   []block
	horizons []float64 // at the start of each block, one after another

	// Lossless is the fewest lines that lose nothing. Any more lose nothing too.
	Lossless float64
}

type block struct{ lines, delay float64 }

// NewDepths prepares for equidistant lines of the buffer's Step.
func NewDepths(ctx context.Context, b Buffer, p Packets) (*Depths, error) {
	// The remembered states then take at most a byte a packet.
	d := &Depths{buffer: b, packets: p, length: max(256, 8*b.Wavelengths)}
	b.Longest = math.Inf(1)
	r := newRun(b, p)
	for from := 0; from < len(p.Times); from += d.length {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.horizons, r.peak, r.delay = append(d.horizons, r.horizons...), 0, 0
		r.play(from, min(from+d.length, len(p.Times)))
		lines := math.Round(r.peak / b.Step)
		d.blocks, d.Lossless = append(d.blocks, block{lines, r.delay}), max(d.Lossless, lines)
	}
	return d, nil
}

// Play is [Buffer.Play] for so many lines.
func (d *Depths) Play(ctx context.Context, lines, most int) (Tally, error) {
	r, w := newRun(d.buffer, d.packets), d.buffer.Wavelengths
	r.Longest = float64(lines) * r.Step
	alike := true
	for k, b := range d.blocks {
		from, endless := k*d.length, d.horizons[k*w:(k+1)*w]
		alike = alike || r.isAs(endless, from)
		if alike && b.lines <= float64(lines) {
			r.delay += b.delay
			continue
		}
		if alike {
			copy(r.horizons, endless)
		}
		r.play(from, min(from+d.length, len(r.Times)))
		alike = false
		if r.lost > most || ctx.Err() != nil {
			break
		}
	}
	return r.tally(), ctx.Err()
}

// isAs reports whether the run has these horizons when a packet comes. Those that have passed are all alike.
func (r *run) isAs(horizons []float64, packet int) bool {
	now := r.Times[packet] * r.Stretch
	return slices.EqualFunc(r.horizons, horizons, func(a, b float64) bool { return a == b || a <= now && b <= now })
}
