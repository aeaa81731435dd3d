package dimensioning

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

// fdlGrain explores the loss against the granularity, which is not monotone: it
// is U-shaped, with a cusp wherever the granularity divides a common length.
// Granularities are in mean packets, or in slots.
type fdlGrain struct {
	fdlDesign
	seen []fdlPoint // by rising x
}

type fdlPoint struct{ x, logLoss float64 }

// fdlPeakShare is the probability from which a length makes cusps worth a visit.
const fdlPeakShare = 0.05

func (g *fdlGrain) unit() float64 { return g.anyGranularity() }

// tick is the least step between granularities.
func (g *fdlGrain) tick() float64 {
	if g.Slot > 0 {
		return 1
	}
	return 0
}

// snap returns the first granularity from x on that the model accepts.
func (g *fdlGrain) snap(x float64) float64 {
	packet := g.Packet / g.unit()
	x = min(max(x, packet/fdl.MaxRatio), packet*fdl.MaxRatio/2, fdlLongestTime/g.unit())
	if g.Slot > 0 {
		return math.Ceil(x * (1 - 1e-12))
	}
	return x
}

// at returns the logarithm of the loss near x, and remembers it.
func (g *fdlGrain) at(ctx context.Context, x float64) (float64, error) {
	x = g.snap(x)
	i, found := slices.BinarySearchFunc(g.seen, x, func(p fdlPoint, x float64) int { return cmp.Compare(p.x, x) })
	if found {
		return g.seen[i].logLoss, nil
	}
	d := g.fdlDesign
	d.Granularity = x * g.unit()
	logLoss, err := d.logLoss(ctx)
	g.seen = slices.Insert(g.seen, i, fdlPoint{x, logLoss})
	return logLoss, err
}

func (g *fdlGrain) visit(ctx context.Context, xs []float64) error {
	for _, x := range xs {
		if _, err := g.at(ctx, x); err != nil {
			return err
		}
	}
	return nil
}

func (g *fdlGrain) best() fdlPoint {
	return slices.MinFunc(g.seen, func(p, q fdlPoint) int { return cmp.Compare(p.logLoss, q.logLoss) })
}

// cusps lists the coarsest cusps between from and to, up to most for each common length.
func (g *fdlGrain) cusps(from, to float64, most int) []float64 {
	var xs []float64
	for _, peak := range g.Lengths.Peaks(fdlPeakShare) {
		size := peak * g.Packet / g.unit()
		if g.Slot > 0 { // The next packet comes at least a slot later.
			size = g.snap(size) - 1
		}
		first := max(1, math.Ceil(size/to))
		for k := first; k < first+float64(most) && k <= size/from; k++ {
			xs = append(xs, g.snap(size/k))
		}
	}
	return xs
}

// lookClosely visits the cusps from one granularity to another, and enough in
// between to tell them apart.
func (g *fdlGrain) lookClosely(ctx context.Context, from, to float64) error {
	if g.Lengths.IsExponential() {
		return nil
	}
	xs := g.cusps(from, to, 64)
	for x := from; x < to; x *= max(1.03, math.Pow(to/from, 1.0/200)) {
		xs = append(xs, x)
	}
	return g.visit(ctx, xs)
}

// optimum returns the granularity of least loss.
func (g *fdlGrain) optimum(ctx context.Context) (fdlPoint, error) {
	packet := g.Packet / g.unit()
	// Fine granularities cost the most, so the scan runs down and stops once it is well past the dip.
	fine := packet / (10 * max(1, g.Load))
	for x := packet * max(50, 2*g.Lengths.Longest()); ; x /= 1.4 {
		logLoss, err := g.at(ctx, x)
		if err != nil {
			return fdlPoint{}, err
		}
		if best := g.best(); x <= g.snap(0) || x < fine && x < best.x/4 && logLoss > best.logLoss*(1-1e-9) {
			break
		}
	}
	dip := g.best().x
	if err := cmp.Or(g.visit(ctx, g.cusps(dip/4, math.Inf(1), 4)), g.lookClosely(ctx, dip/2, dip*2)); err != nil {
		return fdlPoint{}, err
	}

	// Refine the lowest few dips.
	var dips [][3]fdlPoint
	for i, p := range g.seen {
		left, right := g.seen[max(i-1, 0)], g.seen[min(i+1, len(g.seen)-1)]
		if p.logLoss <= min(left.logLoss, right.logLoss) {
			dips = append(dips, [3]fdlPoint{left, p, right})
		}
	}
	slices.SortStableFunc(dips, func(a, b [3]fdlPoint) int { return cmp.Compare(a[1].logLoss, b[1].logLoss) })
	for _, d := range dips[:min(len(dips), 3)] {
		x, _, err := search.Minimum(d[0].x, d[2].x, 1e-6, func(x float64) (float64, error) { return g.at(ctx, x) })
		if err == nil && g.Slot > 0 {
			err = g.visit(ctx, []float64{x - 2, x - 1, x + 1, x + 2})
		}
		if err != nil {
			return fdlPoint{}, err
		}
	}
	return g.best(), nil
}

// ranges returns the ranges of granularity, in seconds, that meet a target which
// the optimum meets and a buffer without lines does not. If firstOnly, only the
// start of the first is sought.
func (g *fdlGrain) ranges(ctx context.Context, target float64, firstOnly bool) ([]interval, error) {
	meets := func(p fdlPoint) bool { return fdlMargin(p.logLoss, target) > 0 }
	// edge closes in on the change of verdict between lo and hi, and returns the side that meets.
	edge := func(lo, hi, guess, sign float64) (float64, error) {
		b, err := search.Crossing(search.Range{Lo: lo, Hi: hi, Guess: guess, Whole: g.Slot > 0}, func(x float64) (float64, error) {
			logLoss, err := g.at(ctx, x)
			return sign * fdlMargin(logLoss, target), err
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
		met := slices.DeleteFunc(slices.Clone(g.seen), func(p fdlPoint) bool { return !meets(p) })
		return met[0].x, met[len(met)-1].x
	}
	from, to := outermost()
	if err := cmp.Or(g.lookClosely(ctx, from/2, from), g.lookClosely(ctx, from, to*2)); err != nil {
		return nil, err
	}

	var all []interval
	seen := slices.Concat([]fdlPoint{{g.snap(0), 0}}, g.seen, []fdlPoint{{g.snap(math.Inf(1)), 0}})
	for i := 1; i < len(seen)-1; i++ {
		p := seen[i]
		if meets(p) && !meets(seen[i-1]) {
			x, err := edge(seen[i-1].x, p.x, p.x, 1)
			if all = append(all, interval{"granularity", x * g.unit(), x * g.unit()}); err != nil || firstOnly {
				return all, err
			}
		}
		if meets(p) && !meets(seen[i+1]) {
			x, err := edge(p.x, seen[i+1].x, p.x, -1)
			if all[len(all)-1].to = x * g.unit(); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

func fdlSolveGranularity(ctx context.Context, j job) (outcome, error) {
	d, err := fdlRead(j.values)
	if err != nil {
		return outcome{}, err
	}
	if d.Lines == 0 {
		return outcome{}, badInput("lines", "must be at least 1 for the granularity to matter")
	}
	g := fdlGrain{fdlDesign: d}
	best, err := g.optimum(ctx)
	if err != nil {
		return outcome{}, err
	}
	optimum, least := best.x*g.unit(), formatNumber(math.Exp(best.logLoss))
	o := outcome{status: Met, at: j.values.with("granularity", optimum)}
	target, bounded := j.target("loss")
	if !bounded {
		o.headline = fmt.Sprintf("A granularity of %s gives the least loss, %s", fdlTime(optimum), least)
		return o, nil
	}
	atBest := fmt.Sprintf("The least loss is %s, at a granularity of %s.", least, fdlTime(optimum))
	o.details = []string{atBest}
	if fdlMargin(best.logLoss, target) <= 0 {
		o.status = Unreachable
		if !j.brief {
			o.headline = fmt.Sprintf("No granularity meets %s with %s", j.goal(), fdlLines(d.Lines))
			d.Granularity = g.snap(0) * g.unit()
			o.details, err = fdlAdvise(ctx, d, target, o.details)
		}
		return o, err
	}

	bare := fdlGrain{fdlDesign: d}
	bare.Lines = 0
	if logLoss, err := bare.at(ctx, 0); err != nil || fdlMargin(logLoss, target) > 0 {
		o.headline = "The granularity is free: " + j.goal() + " is met even without delay lines"
		return o, err
	}
	ranges, err := g.ranges(ctx, target, j.brief)
	if err != nil {
		return o, err
	}
	o.at, o.feasible = j.values.with("granularity", ranges[0].from), &ranges[0]
	// Rounding would leave a whole number of slots, or a range as narrow as a cusp.
	if d.Slot == 0 && (j.brief || rounded(ranges[0].from, 4, higher) <= ranges[0].to) {
		o.safe = higher
	} else if !j.brief {
		d.Granularity = ranges[0].from
		o.headline = fmt.Sprintf("A granularity of %s meets %s", d.quoted(ctx, target), j.goal())
	}
	o.details = []string{d.rangesSentence(ctx, ranges, target), atBest}
	return o, nil
}

// quoted writes the granularity with as many digits as it takes for the figure,
// if copied, to meet the target. On a cusp, four may be too few.
func (d fdlDesign) quoted(ctx context.Context, target float64) string {
	const mostDigits = 10
	exact := d.Granularity
	for digits := 4; ; digits++ {
		text := quantity.FormatDigits(exact, quantity.Seconds, digits)
		d.Granularity, _ = quantity.Parse(text, quantity.Seconds) // what is formatted parses
		if logLoss, err := d.logLoss(ctx); digits == mostDigits || err == nil && fdlMargin(logLoss, target) > 0 {
			return text
		}
	}
}

func (d fdlDesign) rangesSentence(ctx context.Context, ranges []interval, target float64) string {
	const mostListed = 4
	var items []string
	for _, r := range ranges {
		from, to := rounded(r.from, 4, higher), rounded(r.to, 4, lower)
		switch {
		case from >= to:
			d.Granularity = r.from
			items = append(items, "of "+d.quoted(ctx, target))
		case d.Slot > 0:
			items = append(items, "from "+fdlTime(r.from)+" to "+fdlTime(r.to))
		default:
			items = append(items, "from "+fdlTime(from)+" to "+fdlTime(to))
		}
	}
	if len(items) > mostListed {
		items = append(items[:mostListed-1], fmt.Sprintf("in %d more ranges up to %s", len(items)-mostListed+1, fdlTime(ranges[len(ranges)-1].to)))
	}
	return "The target is met by a granularity " + joinWords(items, "or") + "."
}
