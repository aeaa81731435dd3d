package router

import (
	"context"
	"math"
	"slices"
)

// approximation answers for unlike sources whose product chain is too large.
//
// It solves only some depths, the anchors, and states each loss as a width: that of the
// buffer in which a diffusion with the true drift and the true decay θ loses as much.
// The width grows ever more slowly with the depth, and in the end by 1 for each position.
// So both a straight line between two anchors and one of slope 1 past the last err towards more loss.
type approximation struct {
	*queue
	feeds  []feed
	budget budget
	solved map[int]anchor
}

func newApproximation(q *queue, b budget) *approximation {
	a := &approximation{queue: q, budget: b, solved: map[int]anchor{}}
	for _, s := range q.sources {
		a.feeds = append(a.feeds, newFeed(s, 1))
	}
	return a
}

// anchorsAround returns the nearest anchors at or below a depth, and at or above it.
// Each anchor is an eighth deeper than the last, rounded down, or else one line.
func anchorsAround(lines int) (below, above int) {
	for above < lines {
		below, above = above, above+max(above/8, 1)
	}
	if above == lines {
		below = above
	}
	return below, above
}

func (a *approximation) anchor(ctx context.Context, lines int) (solved anchor, err error) {
	solved, known := a.solved[lines]
	if !known {
		if solved, err = a.solveAnchor(ctx, lines); err == nil {
			a.solved[lines] = solved
		}
	}
	return solved, err
}

// sign is −1 under overload, where the free positions behave as a queue does otherwise.
func (a *approximation) sign() int {
	if a.decay < 0 {
		return -1
	}
	return 1
}

// drift is |n − E[A]|.
func (q *queue) drift() float64 { return math.Abs(float64(q.servers) - q.mean) }

// width is the x at which drift/(e^(|θ|x) − 1) is scarce.
func (q *queue) width(scarce float64) float64 {
	if q.decay == 0 {
		return q.variance / 2 / scarce
	}
	return math.Log1p(q.drift()/scarce) / math.Abs(q.decay)
}

// scarceAt is the converse of width.
func (q *queue) scarceAt(width float64) float64 {
	if q.decay == 0 {
		return q.variance / 2 / width
	}
	return q.drift() / math.Expm1(math.Abs(q.decay)*width)
}

// lostAt returns the packets lost per slot at a width.
func (q *queue) lostAt(width float64) float64 {
	return q.scarceAt(width) + max(q.mean-float64(q.servers), 0)
}

const (
	// The last anchor is where the transients have fallen by e^fadedTransients against the geometric
	// tail, or else the tail itself by e^fadedTail, which is 1e-30. It has at least minLastAnchor
	// lines, since short bursts make the first lines uneven.
	fadedTransients, fadedTail, minLastAnchor = 10, 70, 16
)

// tailFrom returns the last anchor, if it is shallower than the given depth.
func (a *approximation) tailFrom(ctx context.Context, lines int) (last anchor, found bool, err error) {
	gap, n := min(a.secondDecay()-max(a.decay, 0), a.downwardDecay()+a.decay), float64(a.servers)
	// The further the loss has fallen below that of a plain diffusion, the weaker the tail starts.
	bufferless := a.width(min(a.excess, a.spare))
	for weakness := 0.0; ; weakness = math.Log(a.scarceAt(bufferless+a.positions(last.lines)) / last.scarce) {
		positions := min((fadedTransients+max(weakness, 0))/gap, fadedTail/math.Abs(a.decay))
		_, next := anchorsAround(int(min(max(positions/n, minLastAnchor), MaxLines)))
		if next <= last.lines || next >= lines {
			return last, next <= last.lines, nil
		}
		if last, err = a.anchor(ctx, next); err != nil || last.scarce == 0 {
			return last, err == nil, err
		}
	}
}

// at returns the tally at a depth.
func (a *approximation) at(ctx context.Context, lines int) (tally, error) {
	low, found, err := a.tailFrom(ctx, lines)
	if err != nil {
		return tally{}, err
	}
	if found {
		return a.extend(low, lines, binning{}), nil
	}
	below, above := anchorsAround(lines)
	high, err := a.anchor(ctx, above)
	if err != nil {
		return tally{}, err
	}
	if low, err = a.anchor(ctx, below); err != nil {
		return tally{}, err
	}
	if below == above || low.scarce == 0 || high.scarce == 0 {
		return a.extend(low, lines, binning{}), nil
	}
	between := func(x, y float64) float64 { return x + (y-x)*float64(lines-below)/float64(above-below) }
	return tally{
		lines: lines, lost: a.lostAt(between(a.width(low.scarce), a.width(high.scarce))),
		waiting: between(a.extend(low, below, binning{}).waiting, a.extend(high, above, binning{}).waiting),
	}, nil
}

// extend deepens an anchor by inserting levels in its middle, where the law of the level is geometric.
func (a *approximation) extend(from anchor, lines int, bins binning) tally {
	added, middle := (lines-from.lines)*a.servers, len(from.law)/2
	t := tally{lines: lines, lost: a.lostAt(a.width(from.scarce) + float64(added)), bins: make([]float64, bins.bins)}
	var total float64
	add := func(level int, p float64, inserted int) { // so many new levels lie below this one
		p *= math.Exp(min(a.decay, 0)*float64(added) - a.decay*float64(inserted))
		total, t.waiting = total+p, t.waiting+p*float64(level)
		if bins.bins > 0 {
			t.bins[bins.bin(level)] += p
		}
	}
	for level, p := range from.law {
		if level <= middle {
			add(level, p, 0)
		} else {
			add(level+added, p, added)
		}
	}
	// Only so many of the new levels, at the likelier end, are within the range of a float.
	reach := int(min(float64(added), maxExponent/math.Abs(a.decay)))
	for i := range reach {
		inserted := i + 1
		if a.sign() < 0 {
			inserted = added - i
		}
		add(middle+inserted, from.law[middle], inserted)
	}
	if t.waiting /= total; bins.bins > 0 {
		normalise(t.bins)
	}
	return t
}

// curve hands over the result at each depth, in rising order.
func (a *approximation) curve(ctx context.Context, depths []int, deliver func(Result)) error {
	for _, lines := range depths {
		r, exact := a.closedForm(lines)
		if !exact {
			t, err := a.at(ctx, lines)
			if err != nil {
				return err
			}
			t.lost = min(t.lost, a.excess) // no margin makes a buffer worse than none
			r = a.result(t)
			r.Approximate = true
		}
		deliver(r)
	}
	return nil
}

// worthSolving returns the depths from low to high that narrow a search near a guess for the least work:
// an anchor that the guess needs and that is not solved yet, or else the guess and the depth before it.
func (a *approximation) worthSolving(guess, low, high int) []int {
	below, above := anchorsAround(guess)
	for _, lines := range []int{below, above} {
		if _, known := a.solved[lines]; !known && lines >= low && lines <= high {
			return []int{lines}
		}
	}
	return slices.Compact([]int{max(guess-1, low), guess})
}

// occupancy returns the probability of each bin of levels.
func (a *approximation) occupancy(ctx context.Context, lines int, bins binning) ([]float64, error) {
	from, found, err := a.tailFrom(ctx, lines)
	if err == nil && !found {
		var likeliest tilt
		if likeliest, _, err = a.likeliestOverflow(ctx, lines); err == nil {
			from, err = a.project(ctx, lines, likeliest)
		}
	}
	if err != nil {
		return nil, err
	}
	return a.extend(from, lines, bins).bins, nil
}
