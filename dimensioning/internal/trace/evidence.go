package trace

import (
	"context"
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/internal/search"
)

const (
	// A fitted design is offered for a loss that no trace can show.
	designTarget = 1e-9

	// A loss is believed where the trace loses so many packets. One that loses little even with
	// a single line is believed down to a tenth of that, but not below leastLost.
	enoughLost, leastLost = 100, 10

	// highestCovered is the loss above which a fit need not cover the trace. No buffer is built
	// to lose more, and without a buffer the length of the bursts hardly changes the loss.
	highestCovered = 0.03

	// leastSpan raises that for a short trace, to so many times the lowest loss that is believed.
	leastSpan = 3

	// rarest is how unlucky the trace may have been. Where it loses too few packets to be
	// believed, perhaps in a single burst, a fit should still lose this share of them.
	rarest = 0.01

	// depthsTried is at how many depths the fit is held against the trace. A trace of
	// longTrace packets gets a third of them, since each replays all its packets.
	depthsTried, longTrace = 30, 2e6
)

// curve is the loss at rising numbers of lines.
type curve struct{ lines, losses []float64 }

func (c *curve) add(lines, loss float64) {
	c.lines, c.losses = append(c.lines, lines), append(c.losses, loss)
}

// linesFor returns the real number of lines at which the loss falls to a value. Between and beyond the points, it falls exponentially.
func (c curve) linesFor(loss float64) float64 {
	at := slices.IndexFunc(c.losses, func(y float64) bool { return y <= loss })
	switch {
	case at == 0:
		return c.lines[0]
	case at < 0:
		at = len(c.losses) - 1
	}
	fall := math.Log(c.losses[at-1] / c.losses[at])
	if !(fall > 0) {
		return math.Inf(1)
	}
	return c.lines[at-1] + (c.lines[at]-c.lines[at-1])*math.Log(c.losses[at-1]/loss)/fall
}

// evidence is what the replay of a trace shows of its loss against the lines.
type evidence struct {
	believed curve   // from one line to the last that loses enough; empty if none does
	ceiling  float64 // the loss above which a fit need not cover it

	rare      curve   // at more lines, up to the last that loses anything
	rareShare float64 // of those losses that a fit must have
}

// reach is the lowest loss that is believed.
func (e evidence) reach() float64 { return slices.Min(e.believed.losses) }

// demands returns the least that a fit must lose.
func (e evidence) demands() (least curve) {
	losses := e.believed.losses
	for i, loss := range losses {
		if loss <= e.ceiling || i+1 < len(losses) && losses[i+1] <= e.ceiling {
			least.add(e.believed.lines[i], min(loss, e.ceiling))
		}
	}
	for i, loss := range e.rare.losses {
		// The second bound keeps the trace from losing anything in the design that is offered.
		least.add(e.rare.lines[i], max(e.rareShare*loss, 2*designTarget))
	}
	return least
}

// gather replays the trace at the depths that tell most.
func (c contest) gather(ctx context.Context) (evidence, error) {
	r := replays{contest: c, losses: map[float64]float64{}}
	e := evidence{rareShare: rarest}
	enough := min(max(r.loss(ctx, 1)*c.packets/10, leastLost), enoughLost)
	deepest := r.lastLosing(ctx, enough, 1)
	r.lastLosing(ctx, 1, max(deepest, 1))
	for _, lines := range slices.Sorted(maps.Keys(r.losses)) {
		if lines > deepest && r.losses[lines] > 0 {
			e.rare.add(lines, r.losses[lines])
		}
	}
	if deepest == 0 || r.err != nil {
		return e, r.err
	}
	e.ceiling = max(highestCovered, leastSpan*r.losses[deepest])
	shallowest := max(r.lastLosing(ctx, e.ceiling*c.packets, 1), 1)
	if r.err != nil {
		return e, r.err
	}
	depths := append(depthsTo(deepest, c.points()), min(shallowest, deepest))
	slices.Sort(depths)
	e.believed.lines = slices.Compact(depths)
	var err error
	e.believed.losses, err = c.curve(ctx, c.trace, e.believed.lines)
	return e, err
}

// replays remembers what a trace loses by the number of lines, and the first error. After that it plays no more.
type replays struct {
	contest contest
	losses  map[float64]float64
	err     error
}

func (r *replays) loss(ctx context.Context, lines float64) float64 {
	if _, known := r.losses[lines]; !known && r.err == nil {
		r.losses[lines], r.err = r.contest.loss(ctx, r.contest.trace, lines)
	}
	return r.losses[lines]
}

// lastLosing returns the most lines, from some number on, that lose so many packets; or 0 if even those do not.
func (r *replays) lastLosing(ctx context.Context, packets, from float64) float64 {
	c := r.contest
	depths := search.Range{Lo: from, Hi: c.problem.Param(c.Lines).Max, Guess: from, Whole: true}
	b, err := search.Crossing(depths, func(lines float64) (float64, error) {
		lost := r.loss(ctx, lines) * c.packets
		return math.Log((packets - 0.5) / lost), r.err
	})
	if err != nil || math.IsNaN(b.Below) {
		return 0
	}
	return b.Below
}

// depthsTo returns up to n whole numbers from 1 to the last, which lie closer together at the start.
func depthsTo(last float64, n int) []float64 {
	depths := make([]float64, n)
	for i := range depths {
		share := float64(i) / float64(n-1)
		depths[i] = math.Round(1 + (last-1)*share*share)
	}
	return slices.Compact(depths)
}

func (c contest) points() int {
	if c.packets > longTrace {
		return depthsTried / 3
	}
	return depthsTried
}
