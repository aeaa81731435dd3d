package meaning

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
)

// findTick works out the resolution of the clock from sorted times in a unit of so many seconds, where the file
// does not state it or states a finer one than it had. Only packets that share a time are evidence of rounding.
func (t *Trace) findTick(times []float64, unit float64) {
	least, shared := math.Inf(1), false
	for i, time := range times[1:] {
		gap := time - times[i]
		if gap > 0 && gap < least {
			least = gap
		}
		shared = shared || gap == 0
	}
	if !shared {
		return
	}
	if t.tick == 0 {
		t.tick = lastDigit(times) * unit
	}
	if least*unit > 1.5*t.tick && stepsBy(times, least) {
		t.tick = least * unit
	}
}

// lastDigit returns the largest power of ten, up to 1, of which all the sorted times are multiples; or 0.
func lastDigit(times []float64) float64 {
	rounding := 4e-16 * max(1, -times[0], times[len(times)-1])
	perUnit := 1.0
	for _, time := range times {
		for math.Abs(time*perUnit-math.Round(time*perUnit)) > rounding*perUnit {
			perUnit *= 10
		}
	}
	if rounding*perUnit > 0.01 { // any time would pass for a multiple
		return 0
	}
	return 1 / perUnit
}

// stepsBy reports whether the times advance as those of a clock with this tick do: often by one tick,
// never by a fraction, and with a varying number of packets in each, unlike batches that come regularly.
func stepsBy(times []float64, tick float64) bool {
	const (
		leastSteps = 100  // of a single tick
		farTicks   = 10   // past so many, the rounding of a tick such as 1/1024 s adds up
		jitter     = 0.05 // of a tick
	)
	steps, varies := 0, false
	run, runBefore := 1, 0
	for i, time := range times[1:] {
		ticks := (time - times[i]) / tick
		switch {
		case ticks == 0:
			run++
			continue
		case ticks < farTicks && math.Abs(ticks-math.Round(ticks)) > jitter:
			return false
		case ticks < 1+jitter:
			steps++
		}
		varies = varies || runBefore > 0 && run != runBefore
		run, runBefore = 1, run
	}
	return steps >= leastSteps && varies
}

// Wire is the link that a trace is played on. Any field may be 0 where it is not known.
type Wire struct {
	Rate float64 // in bits per second, at which the pieces of a merged frame follow each other
	Slot float64 // in which each packet is sent; if not 0, the pieces take one each

	// Packet is how long the mean packet lasts, in the trace's own time.
	Packet float64
}

// Timing is how a wire changes the times of a trace. The zero value changes none.
type Timing struct {
	spread            bool    // over each tick
	perByte, perPiece float64 // the seconds from one piece of a frame to the next
}

// TimingOn returns the timing of the trace's packets on a wire.
func (t *Trace) TimingOn(w Wire) Timing {
	const rounding = 1 + 1e-9
	timing := Timing{spread: w.Slot > 0 && t.tick > w.Slot*rounding || w.Packet > 0 && t.tick > w.Packet*rounding}
	switch {
	case t.trains == nil:
	case w.Slot > 0:
		timing.perPiece = w.Slot
	case w.Rate > 0:
		timing.perByte = 8 / w.Rate
	}
	return timing
}

// ClockNotes warns if the trace's clock is too coarse for a wire.
func (t *Trace) ClockNotes(w Wire) []note.Note {
	if !t.TimingOn(w).spread {
		return nil
	}
	shorter := "the mean packet"
	if w.Slot > 0 {
		shorter = "a slot"
	}
	return []note.Note{note.Warn("The trace's clock ticks every %s, which is longer than %s, so the packets of each tick are spread over it at random. "+
		"Bursts within a tick cannot be seen, and may need a larger buffer. Capture with a finer clock if you can.", words.Time(t.tick), shorter)}
}

// With returns the trace with the times that a timing gives, always the same. The first may then come after 0.
func (t *Trace) With(timing Timing) *Trace {
	if timing == (Timing{}) {
		return t
	}
	timed := *t
	timed.Times, timed.tick, timed.trains = slices.Clone(t.Times), 0, nil
	if timing.spread {
		t.spread(timed.Times)
	}
	for _, train := range t.trains {
		times, step := timed.Times[train.first:][:train.pieces], timing.perPiece+timing.perByte*train.size
		for i := range times {
			times[i] = times[0] + float64(i)*step
		}
	}
	if !slices.IsSorted(timed.Times) {
		timed.Sizes = slices.Clone(t.Sizes)
		sort.Stable(byTime{&timed})
	}
	return &timed
}

// spread gives the frames of each tick uniform times within it, in their order. Of a train it moves only the first piece.
func (t *Trace) spread(times []float64) {
	rng := rand.New(rand.NewPCG(1, 2))
	trains := t.trains
	var frames []int
	var offsets []float64
	for i := 0; i < len(times); {
		start := times[i]
		frames, offsets = frames[:0], offsets[:0]
		for i < len(times) && times[i] == start {
			frames, offsets = append(frames, i), append(offsets, rng.Float64()*t.tick)
			if len(trains) > 0 && trains[0].first == i {
				i += trains[0].pieces - 1
				trains = trains[1:]
			}
			i++
		}
		slices.Sort(offsets)
		for k, at := range frames {
			times[at] += offsets[k]
		}
	}
}
