package meaning

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sort"

	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

const manyPackets = 1 << 20

// take puts packets in order and makes them the trace, unless their times cannot
// be believed. Unless it was said that they are timestamps, they may be something else.
func (t *Trace) take(p *packets, mayNotBeStamps, slotted bool) error {
	t.Times, t.Sizes, t.bytes = p.times.join(), p.sizes.join(), p.bytes
	if len(t.Times) > manyPackets {
		runtime.GC() // so that what comes next reuses the memory of the pieces
	}
	switch {
	case len(t.Times) < 2:
		return fmt.Errorf("it has %s, and a trace needs at least 2", words.Counted(len(t.Times), "packet", "packets"))
	case p.falls == 0:
	case t.Sizes == nil:
		slices.Sort(t.Times)
	case p.shuffled():
		sort.Sort(byTime{t}) // a stable sort would take minutes
	default:
		sort.Stable(byTime{t})
	}
	if mayNotBeStamps && p.shuffled() {
		if err := p.checkShuffled(t.Times, t.Name, slotted); err != nil {
			return err
		}
	}
	if err := p.checkWild(t.Times); err != nil {
		return err
	}
	first := t.Times[0]
	t.start = instant{p.origin, first, p.unit}
	t.findTick(t.Times, p.unit)
	for i, time := range t.Times {
		t.Times[i] = (time - first) * p.unit
	}
	if t.Span() == 0 {
		return errors.New("all its packets have the same time; export the times with more digits")
	}
	if p.falls > 0 {
		t.note("The timestamps step back in %s, so the packets were put in order.", words.Counted(p.falls, "place", "places"))
	}
	return nil
}

type byTime struct{ *Trace }

func (t byTime) Len() int           { return len(t.Times) }
func (t byTime) Less(i, j int) bool { return t.Times[i] < t.Times[j] }
func (t byTime) Swap(i, j int) {
	t.Times[i], t.Times[j] = t.Times[j], t.Times[i]
	if t.Sizes != nil {
		t.Sizes[i], t.Sizes[j] = t.Sizes[j], t.Sizes[i]
	}
	if t.headers != nil {
		t.headers[i], t.headers[j] = t.headers[j], t.headers[i]
	}
}

// shuffled reports whether the times often rise and often fall.
func (p *packets) shuffled() bool { return min(p.rises, p.falls) > max(p.times.length/10, 1) }

// checkShuffled tells timestamps in no order from gaps and counts. Timestamps
// spread over their whole span, while gaps crowd near zero or near one value.
func (p *packets) checkShuffled(sorted []float64, name string, slotted bool) error {
	const crowded = 0.25 // of the span: half of any gaps lie this near an end, and a quarter of even timestamps
	span := p.latest.time - p.earliest.time
	if slotted && !p.fractions && span < float64(len(sorted)) {
		return doubt(SlotKey, "is only for timestamps, and the numbers in %s rise and fall like arrivals per slot; leave it out, "+
			"or give times=gaps or times=stamps", name)
	}
	least := p.origin + p.earliest.time
	middle := (quantile(sorted, 0.5) - p.earliest.time) / span
	spread := (quantile(sorted, 0.75) - quantile(sorted, 0.25)) / span
	likeGaps := middle < crowded || middle > 1-crowded/2 || spread < crowded/2 || spread > 1-crowded/2 || least > span && least*p.unit < 1
	if likeGaps && least >= 0 && least*p.unit < leastEpoch {
		return doubt(TimesKey, "is needed, since the times in %s rise and fall like gaps between packets; give times=gaps or, "+
			"for shuffled timestamps, times=stamps", name)
	}
	return nil
}

// checkWild refuses a time that lies far outside the span of nearly all the others.
func (p *packets) checkWild(sorted []float64) error {
	const (
		farSpans  = 100 // so far off, a time is wild if that is also longer than a pause
		pause     = 60  // seconds
		wildSpans = 1e4 // so far off, it is wild whatever the unit
	)
	n := len(sorted)
	outer := min(max(n/1000, 2), n/8)
	from, to := sorted[outer], sorted[n-1-outer]
	span := to - from
	if outer == 0 || span == 0 {
		return nil
	}
	// In a file that is otherwise in order, a time that is both far off and out of place is wild too.
	inOrder := p.falls <= outer
	for _, end := range []struct {
		place
		distance  float64
		misplaced bool
	}{
		{p.latest, p.latest.time - to, p.latest.index < n-1-outer},
		{p.earliest, from - p.earliest.time, p.earliest.index > outer},
	} {
		spans := end.distance / span
		if spans > wildSpans || spans > farSpans && end.distance*p.unit > pause || spans > 1 && inOrder && end.misplaced {
			return fmt.Errorf("%s %d: its time lies %s from the others, which span %s; mend or delete it", p.row, end.line,
				quantity.Format(end.distance*p.unit, quantity.Seconds), quantity.Format(span*p.unit, quantity.Seconds))
		}
	}
	return nil
}
