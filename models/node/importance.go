package node

import (
	"math"
	"slices"

	"optidim/models/internal/timeheap"
)

// importance says how near a node with horizons is to a loss by one cause.
type importance func(b *buffered) float64

// newImportance returns a forecast where an outlook describes the pool, and otherwise a rule of thumb.
func newImportance(n Node, favoured Cause) importance {
	const (
		furthest = 256 // the longest delay, in mean packets, for which an outlook is quick
		coarsest = usualTick * mostTicksPerLine
	)
	foreseeable := n.isPoisson() && n.load() < 1 && n.lengths().Longest() <= longestFollowed &&
		(n.Lines == 0 || !n.PreferConversion && n.maxDelay() <= furthest && n.Granularity <= coarsest)
	// With lines, a fibre fills mostly by packets that move to busy wavelengths, which an outlook leaves out.
	if foreseeable && (favoured == NoConverter || favoured == NoWavelength && n.Lines == 0) {
		f := newForecast(n, newOutlook(n, favoured, furthest))
		switch {
		case f != nil && favoured == NoWavelength:
			return f.ofFullestFibre
		case f != nil:
			return f.ofPool
		}
	}
	switch favoured {
	case NoWavelength:
		return (*buffered).fullestFibre
	case NoConverter:
		return newPressure(n).onPool
	}
	return func(*buffered) float64 { return 0 }
}

// forecast is the logarithm of an outlook's bound on a loss, at the likeliest of some times ahead.
type forecast struct {
	byWait    []atTimes // log E[θ^X] of a wavelength, by its wait in ticks
	byRelease []atTimes // log θ at the times at which a converter is still held, by its ticks to go
	perTick   float64
	offset    float64 // what a wait is shifted by, in ticks, so that the longest delay falls on the grid's
}

// atTimes holds a number for each time ahead. They are a struct so that a sum of them stays in registers.
type atTimes struct{ near, far fourTimes }

type fourTimes struct{ a, b, c, d float64 }

const timesAhead = 8

func newAtTimes(x [timesAhead]float64) atTimes {
	return atTimes{fourTimes{x[0], x[1], x[2], x[3]}, fourTimes{x[4], x[5], x[6], x[7]}}
}

func (t fourTimes) plus(u *fourTimes) fourTimes {
	return fourTimes{t.a + u.a, t.b + u.b, t.c + u.c, t.d + u.d}
}

func (t fourTimes) plusMany(count float64, u *fourTimes) fourTimes {
	return fourTimes{t.a + count*u.a, t.b + count*u.b, t.c + count*u.c, t.d + count*u.d}
}

// newForecast returns nil if the outlook sees no rare loss.
func newForecast(n Node, o outlook) *forecast {
	const settled = 0.9 // beyond the time at which the outlook reaches this share, the present says little
	s := shortageOf(n, o.cause, o.mean())
	if !(s.mean > 0 && s.mean < s.count) {
		return nil
	}
	theta, _ := o.tightest(s)
	var byAhead [][]float64
	steady := o.follow(theta, func(excess []float64) { byAhead = append(byAhead, slices.Clone(excess)) })
	if math.IsInf(steady, 1) {
		return nil
	}
	last := slices.IndexFunc(byAhead, func(excess []float64) bool { return math.Log1p(excess[0]) >= settled*steady })
	if last < 0 {
		last = len(byAhead) - 1
	}
	// The times start at 0, and rise by a constant factor from one tick, or else tick by tick.
	var aheads [timesAhead]int
	for k := 1; k < timesAhead; k++ {
		spread := math.Pow(float64(last), float64(k-1)/(timesAhead-2))
		aheads[k] = min(max(int(math.Round(spread)), aheads[k-1]+1), len(byAhead)-1)
	}

	f := &forecast{perTick: 1 / o.tick, offset: float64(o.lines*o.perLine) - n.maxDelay()/o.tick}
	for ticks := range byAhead[0] {
		var waiting, holding [timesAhead]float64
		for k, ahead := range aheads {
			waiting[k] = math.Log1p(byAhead[ahead][ticks])
			if ticks > ahead {
				holding[k] = math.Log(theta)
			}
		}
		f.byWait, f.byRelease = append(f.byWait, newAtTimes(waiting)), append(f.byRelease, newAtTimes(holding))
	}
	return f
}

// sum adds up a table's entries for some times, each by the ticks from an origin to it, rounded up.
func (f *forecast) sum(table []atTimes, times []float64, origin float64, from atTimes) atTimes {
	near, far := from.near, from.far
	perTick, shift, last := f.perTick, 1-origin*f.perTick, len(table)-1
	for _, t := range times {
		entry := &table[clampIndex(int(t*perTick+shift), last)]
		near, far = near.plus(&entry.near), far.plus(&entry.far)
	}
	return atTimes{near, far}
}

// clampIndex limits i to the range from 0 to last. It has no branch, which would often be mispredicted.
func clampIndex(i, last int) int {
	over := i&^(i>>63) - last
	return last + over&(over>>63)
}

func (t atTimes) most() float64 {
	return max(t.near.a, t.near.b, t.near.c, t.near.d, t.far.a, t.far.b, t.far.c, t.far.d)
}

func (f *forecast) ofWaits(horizons []float64, now float64) atTimes {
	return f.sum(f.byWait, horizons, now-f.offset/f.perTick, atTimes{})
}

// ofManyWaits is ofWaits for many more wavelengths than there are waits, which are then quicker to count first.
func (f *forecast) ofManyWaits(horizons []float64, now float64) atTimes {
	var counts [fewWaits]int32
	perTick, shift, last := f.perTick, 1+f.offset-now*f.perTick, len(f.byWait)-1
	for _, t := range horizons {
		counts[uint(clampIndex(int(t*perTick+shift), last))%fewWaits]++
	}
	var near, far fourTimes
	for wait := range f.byWait {
		entry, count := &f.byWait[wait], float64(counts[wait])
		near, far = near.plusMany(count, &entry.near), far.plusMany(count, &entry.far)
	}
	return atTimes{near, far}
}

// fewWaits is the most waits that ofManyWaits counts.
const fewWaits = 128

func (f *forecast) ofPool(b *buffered) float64 {
	var waits atTimes
	if len(f.byWait) <= min(fewWaits, len(b.horizons)/2) {
		waits = f.ofManyWaits(b.horizons, b.now)
	} else {
		waits = f.ofWaits(b.horizons, b.now)
	}
	return f.sum(f.byRelease, b.releases, b.now, waits).most()
}

func (f *forecast) ofFullestFibre(b *buffered) (fullest float64) {
	w := b.node.Wavelengths
	for fibre := range b.stages {
		fullest = max(fullest, f.ofWaits(b.horizons[fibre*w:][:w], b.now).most())
	}
	return fullest
}

// The constants of the rules of thumb.
const (
	// overhang is how far beyond the longest delay a horizon still adds to the importance.
	// One wavelength that is taken for long neither fills the others nor empties the pool.
	overhang = 1

	// holding is how far ahead a converter's release still adds to the importance.
	// A pool fills in about this time, so one that is held for longer is no worse.
	holding = 0.5

	// overflowWorth is what a wavelength that is booked beyond the longest delay counts
	// towards a full pool, for each unit of load. A converter that is held counts 1.
	overflowWorth = 1.5

	// leastFall is how far, as a logarithm, that worth falls at least on the way to an idle wavelength.
	leastFall = 5

	waitClasses = 256
)

// fullestFibre is the importance for a lack of wavelengths: the sum of one fibre's waits, with more for a burst.
func (b *buffered) fullestFibre() (fullest float64) {
	w := b.node.Wavelengths
	for f, at := range b.stages {
		sum := b.surplus[at]
		for _, horizon := range b.horizons[f*w:][:w] {
			sum += timeheap.Clamp(horizon-b.now, b.tau+overhang)
		}
		fullest = max(fullest, sum)
	}
	return fullest
}

// pressure is the importance for a lack of converters: those that are held, and the wavelengths
// that are about to overflow. Where overflow is rare, it is the latter that climb first.
type pressure struct {
	overflow   []float64 // how near a wavelength is to overflowing, by its wait in equal classes
	classWidth float64
}

func newPressure(n Node) pressure {
	reach := n.maxDelay() + overhang
	p := pressure{classWidth: reach / waitClasses}
	// A single queue overflows from a wait x with a chance of about e^(−decay·(τ − x)).
	decay := max(1-n.load()*(1+n.Granularity/2), leastFall/reach)
	for class := range waitClasses + 1 {
		p.overflow = append(p.overflow, overflowWorth*min(n.load(), 1)*math.Exp(-decay*p.classWidth*float64(waitClasses-class)))
	}
	return p
}

func (p pressure) onPool(b *buffered) (sum float64) {
	for _, release := range b.releases {
		sum += timeheap.Clamp(release-b.now, holding)
	}
	sum /= holding
	perWidth := 1 / p.classWidth
	for _, horizon := range b.horizons {
		sum += p.overflow[clampIndex(int((horizon-b.now)*perWidth), waitClasses)]
	}
	return sum
}
