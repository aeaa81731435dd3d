package granularity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
)

// scan explores the loss against the granularity, which is not monotone: it
// is U-shaped, with a cusp wherever the granularity divides a common length.
// Granularities are in mean packets, or in slots.
type scan struct {
	Buffer
	seen []point // by rising x
}

type point struct{ x, score float64 }

// The search scans coarsely for the dip, looks closely around it, and refines the lowest points.
const (
	peakShare   = 0.05 // a length of this probability makes cusps deep enough to visit
	coarsest    = 50   // mean packets; so coarse a buffer is next to useless at any load
	surelyFine  = 0.1  // mean packets, at loads up to 1; the scan goes at least this fine
	scanStep    = 1.4  // the U is wide enough for such steps to land near its bottom
	pastDip     = 4    // once this many times finer than the best, the loss only rises
	coarseCusps = 4    // cusps of each length to try at any granularity, the coarsest being deepest
	closePoints = 200  // bounds the cost of a close look over a wide range
	closeCusps  = 64   // past so many cusps of one length, the curve is as good as smooth
	costlyWork  = 1e5  // lines times the lines that a packet spans; about two milliseconds
	roughly     = 1e-2 // a smooth dip is flat to four digits within this share of its bottom
	refinedDips = 3    // near a tie, the lowest point seen may not lie in the lowest dip
)

// CloseStep is a factor between granularities that tells apart the cusps at B/k and B/(k+1) up to k = 30.
const CloseStep = 1.03

// longestTime is the coarsest granularity that the models accept, in seconds.
const longestTime = 1e6

// Unit returns the time in which a search counts granularities: the slot, or else the mean packet.
func (b Buffer) Unit() float64 { return cmp.Or(b.Slot, b.Packet) }

// Tick is the least step between granularities.
func (b Buffer) Tick() float64 {
	if b.Slot > 0 {
		return 1
	}
	return 0
}

// Snap returns the first granularity from x on that the model accepts, or else the coarsest allowed.
func (b Buffer) Snap(x float64) float64 {
	packet := b.Packet / b.Unit()
	allowed := b.Longest() / float64(b.Lines) / b.Unit()
	if b.Slot > 0 {
		allowed = math.Floor(allowed)
	}
	x = min(max(min(x, allowed), packet/b.MaxRatio), packet*b.MaxRatio/2, longestTime/b.Unit())
	if b.Slot > 0 {
		return math.Ceil(x * (1 - 1e-12))
	}
	return x
}

// at returns the score near x, and remembers it.
func (g *scan) at(ctx context.Context, x float64) (float64, error) {
	x = g.Snap(x)
	i, found := slices.BinarySearchFunc(g.seen, x, func(p point, x float64) int { return cmp.Compare(p.x, x) })
	if found {
		return g.seen[i].score, nil
	}
	b := g.Buffer
	b.Granularity = x * g.Unit()
	score, err := b.score(ctx)
	g.seen = slices.Insert(g.seen, i, point{x, score})
	return score, err
}

func (g *scan) visit(ctx context.Context, xs []float64) error {
	for _, x := range xs {
		if _, err := g.at(ctx, x); err != nil {
			return err
		}
	}
	return nil
}

func (g *scan) lowest() point {
	return slices.MinFunc(g.seen, func(p, q point) int { return cmp.Compare(p.score, q.score) })
}

// Cusps lists the coarsest cusps between from and to, up to most for each common length.
func (b Buffer) Cusps(from, to float64, most int) []float64 {
	var xs []float64
	for _, peak := range b.Lengths.Peaks(peakShare) {
		size := peak * b.Packet / b.Unit()
		if b.Slot > 0 { // The next packet comes at least a slot later.
			size = math.Ceil(size*(1-1e-12)) - 1
		}
		first := max(1, math.Ceil(size/to))
		for k := first; k < first+float64(most) && k <= size/from; k++ {
			xs = append(xs, b.Snap(size/k))
		}
	}
	return xs
}

// lookClosely visits the cusps from one granularity to another, and enough in
// between to tell them apart.
func (g *scan) lookClosely(ctx context.Context, from, to float64) error {
	if g.Lengths.IsExponential() {
		return nil
	}
	xs := g.Cusps(from, to, closeCusps)
	for x := from; x < to; x *= max(CloseStep, math.Pow(to/from, 1.0/closePoints)) {
		xs = append(xs, x)
	}
	return g.visit(ctx, xs)
}

// isCostly reports whether the chain of bursty arrivals is too slow near x for hundreds of
// trials. A packet then spans so many lines that the cusps are shallow, and may be passed over.
func (g *scan) isCostly(x float64) bool {
	return g.Arrivals.SCV() > 1 && float64(g.Lines)*g.Lengths.Longest()/x > costlyWork && g.Lengths.Longest()/x > closeCusps
}

// optimum returns the granularity of least loss.
func (g *scan) optimum(ctx context.Context) (point, error) {
	packet := g.Packet / g.Unit()
	// Fine granularities cost the most, so the scan runs down and stops once it is well past the dip.
	fine := packet * surelyFine / max(1, g.Load)
	if allowed := g.Snap(math.Inf(1)); allowed < fine && g.Slot == 0 {
		// So fine a step has no cusps to speak of. If the loss is still falling there, the limit is the best.
		if err := g.visit(ctx, []float64{allowed, allowed / CloseStep}); err != nil {
			return point{}, err
		}
		if g.lowest().x == allowed {
			return g.lowest(), nil
		}
	}
	for x := min(packet*max(coarsest, 2*g.Lengths.Longest()), g.Snap(math.Inf(1))); ; x /= scanStep {
		score, err := g.at(ctx, x)
		if err != nil {
			return point{}, err
		}
		best := g.lowest()
		rising := x < best.x/pastDip && score > best.score*(1-1e-9)
		if x <= g.Snap(0) || x < fine && rising {
			break
		}
	}
	dip := g.lowest().x
	if g.isCostly(dip) {
		_, _, err := search.Minimum(dip/scanStep, dip*scanStep, roughly, func(x float64) (float64, error) { return g.at(ctx, x) })
		return g.lowest(), err
	}
	if err := cmp.Or(g.visit(ctx, g.Cusps(dip/pastDip, math.Inf(1), coarseCusps)), g.lookClosely(ctx, dip/2, dip*2)); err != nil {
		return point{}, err
	}

	// Refine the lowest few dips.
	var dips [][3]point
	for i, p := range g.seen {
		left, right := g.seen[max(i-1, 0)], g.seen[min(i+1, len(g.seen)-1)]
		if p.score <= min(left.score, right.score) {
			dips = append(dips, [3]point{left, p, right})
		}
	}
	slices.SortStableFunc(dips, func(a, b [3]point) int { return cmp.Compare(a[1].score, b[1].score) })
	for _, d := range dips[:min(len(dips), refinedDips)] {
		x, _, err := search.Minimum(d[0].x, d[2].x, 1e-6, func(x float64) (float64, error) { return g.at(ctx, x) })
		if err == nil && g.Slot > 0 {
			err = g.visit(ctx, []float64{x - 2, x - 1, x + 1, x + 2})
		}
		if err != nil {
			return point{}, err
		}
	}
	return g.lowest(), nil
}

// ranges returns the ranges of granularity, in seconds, that meet the targets which
// the optimum meets and a buffer without lines does not. If firstOnly, only the
// start of the first is sought.
func (g *scan) ranges(ctx context.Context, firstOnly bool) ([]model.Interval, error) {
	meets := func(p point) bool { return g.margin(p.score) > 0 }
	// edge closes in on the change of verdict between lo and hi, and returns the side that meets.
	edge := func(lo, hi, guess, sign float64) (float64, error) {
		b, err := search.Crossing(search.Range{Lo: lo, Hi: hi, Guess: guess, Whole: g.Slot > 0}, func(x float64) (float64, error) {
			score, err := g.at(ctx, x)
			return sign * g.margin(score), err
		})
		switch {
		case sign > 0:
			return b.Above, err
		case math.IsNaN(b.Below):
			return lo, err
		}
		return b.Below, err
	}
	outermost := func() (from, to float64) {
		met := slices.DeleteFunc(slices.Clone(g.seen), func(p point) bool { return !meets(p) })
		return met[0].x, met[len(met)-1].x
	}
	from, to := outermost()
	if err := cmp.Or(g.lookClosely(ctx, from/2, from), g.lookClosely(ctx, from, to*2)); err != nil {
		return nil, err
	}

	var all []model.Interval
	seen := slices.Concat([]point{{g.Snap(0), 0}}, g.seen, []point{{g.Snap(math.Inf(1)), 0}})
	for i := 1; i < len(seen)-1; i++ {
		p := seen[i]
		if meets(p) && !meets(seen[i-1]) {
			x, err := edge(seen[i-1].x, p.x, p.x, 1)
			all = append(all, model.Interval{Key: Key, From: x * g.Unit(), To: x * g.Unit()})
			if err != nil || firstOnly {
				return all, err
			}
		}
		if meets(p) && !meets(seen[i+1]) {
			x, err := edge(p.x, seen[i+1].x, p.x, -1)
			all[len(all)-1].To = x * g.Unit()
			if err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}
