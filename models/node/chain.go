package node

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"optidim/models/internal/gth"
	"optidim/models/internal/twostage"
)

// fibre is one fibre without lines, and its arrivals.
type fibre struct {
	wavelengths int
	stages      int             // of the arrivals: 1 for Poisson, or else 2
	rate        [2]float64      // θ, of the arrivals in each stage
	next        twostage.Matrix // the chance of each stage after an arrival in each
}

func newFibre(n Node) fibre {
	if n.isPoisson() {
		return fibre{n.Wavelengths, 1, [2]float64{n.Erlangs, n.Erlangs}, twostage.Matrix{{1, 0}, {1, 0}}}
	}
	arrivals := twostage.At(n.Arrivals, n.Erlangs)
	return fibre{n.Wavelengths, 2, arrivals.Rate, arrivals.Transition()}
}

// arrivals splits the arrivals of a stage, while so many wavelengths are busy, into those that
// find their own wavelength free, those that find only another, and those that find none.
func (f fibre) arrivals(busy, stage int) (own, other, none float64) {
	if busy == f.wavelengths {
		return 0, 0, f.rate[stage]
	}
	each := f.rate[stage] / float64(f.wavelengths)
	return each * float64(f.wavelengths-busy), each * float64(busy), 0
}

// addArrivals adds a rate of arrivals in a stage to the rates into a group of states, one for each next stage.
func (f fibre) addArrivals(group []float64, stage int, rate float64) {
	for s := range f.stages {
		group[s] += rate * f.next[stage][s]
	}
}

// fullConversion solves a fibre that never lacks a converter. Its state is the busy wavelengths and the stage.
func (n Node) fullConversion() Result {
	f := newFibre(n)
	size := (f.wavelengths + 1) * f.stages
	rates, pi := make([]float64, size*size), make([]float64, size)
	for a := range size {
		busy, stage, row := a/f.stages, a%f.stages, rates[a*size:]
		f.addArrivals(row[min(busy+1, f.wavelengths)*f.stages:], stage, f.rate[stage])
		if busy > 0 {
			row[a-f.stages] = float64(busy)
		}
	}
	gth.Solve(pi, rates)
	var r Result
	for a, p := range pi {
		_, other, none := f.arrivals(a/f.stages, a%f.stages)
		r.Utilization += n.utilization(p * other / n.Erlangs)
		r.NoWavelength += p * none / n.Erlangs
	}
	return r
}

// fibreChain is the exact chain of one fibre with a pool of its own (Akar and Karasan, "Exact calculation
// of blocking probabilities for bufferless optical burst switched links with partial wavelength conversion").
//
// Level j holds the states with j converters busy: the u wavelengths that are busy with
// unconverted packets, from 0 to W − j, and the stage. The levels are censored from 0
// upwards. What lies below a level does not depend on the size of the pool, so one climb
// serves every size: a pool of j is the level j with its way up closed.
type fibreChain struct {
	fibre
	erlangs float64
	level   int

	// rows has a row for each state of the level. It holds the rates to the others, directly
	// or by way of the levels below, and then the columns that are named below.
	rows, spare []float64
	pi          []float64

	// weight is what a packet of this level counts in the columns of packets. Those
	// are scaled down as the climb goes on, since a high level is seldom visited.
	weight float64
}

// The last columns of a row. The packets are those that arrive in the state, and in the
// levels below before the chain returns from there, for each unit of time in the state.
const (
	upColumn        = iota // the rate to the level above
	offeredColumn          // all packets
	fullColumn             // those that find every wavelength busy
	convertedColumn        // those that are converted in the levels below
	extraColumns
)

func newFibreChain(n Node) *fibreChain {
	c := &fibreChain{fibre: newFibre(n), erlangs: n.Erlangs, weight: 1}
	size := c.size()
	c.rows, c.spare, c.pi = make([]float64, size*(size+extraColumns)), make([]float64, size*(size+extraColumns)), make([]float64, size)
	c.addOwnRates()
	return c
}

// size returns the number of states in the level.
func (c *fibreChain) size() int { return (c.wavelengths - c.level + 1) * c.stages }

func rowOf(rows []float64, size, state int) []float64 {
	return rows[state*(size+extraColumns):][:size+extraColumns]
}

// addOwnRates adds what happens within the level.
func (c *fibreChain) addOwnRates() {
	size := c.size()
	for a := range size {
		u, stage, row := a/c.stages, a%c.stages, rowOf(c.rows, size, a)
		own, other, none := c.arrivals(u+c.level, stage)
		if own > 0 {
			c.addArrivals(row[(u+1)*c.stages:], stage, own)
		}
		c.addArrivals(row[u*c.stages:], stage, none)
		if u > 0 {
			row[a-c.stages] += float64(u)
		}
		extra := row[size:]
		extra[upColumn] = other
		extra[offeredColumn] += c.weight * c.rate[stage]
		extra[fullColumn] += c.weight * none
	}
}

// solve returns the result for a pool that is no smaller than the last one asked for.
func (c *fibreChain) solve(ctx context.Context, converters int) (Result, error) {
	for c.level < converters {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		c.climb()
	}
	size := c.size()
	closed, pi := c.spare[:size*size], c.pi[:size]
	for a := range size {
		row := rowOf(c.rows, size, a)
		copy(closed[a*size:], row[:size])
		c.addArrivals(closed[a*size+a-a%c.stages:], a%c.stages, row[size+upColumn]) // a lost packet ends its gap too
	}
	gth.Solve(pi, closed)
	var mean [extraColumns]float64
	for a, p := range pi {
		floats.AddScaled(mean[:], p, rowOf(c.rows, size, a)[size:])
	}
	offered := mean[offeredColumn]
	return Result{
		NoWavelength: mean[fullColumn] / offered, NoConverter: c.weight * mean[upColumn] / offered,
		Utilization: mean[convertedColumn] / offered * c.erlangs / float64(max(converters, 1)),
	}, nil
}

// climb censors the level, and makes the next one the lowest.
func (c *fibreChain) climb() {
	below, belowSize := c.rows, c.size()
	up := c.pi[:belowSize]
	for a := range up {
		extra := rowOf(below, belowSize, a)[belowSize:]
		up[a] = extra[upColumn]
		extra[convertedColumn] += c.weight * up[a]
	}
	invert(below, belowSize)
	scale := 1 / rowOf(below, belowSize, 0)[belowSize+offeredColumn]

	c.rows, c.spare, c.level, c.weight = c.spare, c.rows, c.level+1, c.weight*scale
	size, down := c.size(), float64(c.level)
	for a := range size {
		// A converted packet ends, the chain spends some time in each state below, and it comes up from one of them.
		row, time := rowOf(c.rows, size, a), rowOf(below, belowSize, a)
		floats.ScaleTo(row[size:], down*scale, time[belowSize:])
		row = floats.MulTo(row[:size], time[:size], up[:size])
		floats.Scale(down, row)
		for b := 0; b < size && c.stages == 2; b += 2 {
			row[b], row[b+1] = row[b]*c.next[0][0]+row[b+1]*c.next[1][0], row[b]*c.next[0][1]+row[b+1]*c.next[1][1]
		}
	}
	c.addOwnRates()
}

// invert replaces the rates of a level by the mean time that the chain spends in each state, from
// each, before it goes up. The columns of packets become totals over that time. This is
// Gauss-Jordan elimination whose pivots are sums of rates, as in GTH, so nothing is subtracted.
func invert(rows []float64, size int) {
	for k := size - 1; k >= 0; k-- {
		pivot := rowOf(rows, size, k)
		pivot[k] = 1
		floats.Scale(1/(floats.Sum(pivot[:k])+pivot[size+upColumn]), pivot)
		for a := range size {
			if row := rowOf(rows, size, a); a != k && row[k] != 0 {
				rate := row[k]
				row[k] = 0
				floats.AddScaled(row, rate, pivot)
			}
		}
	}
}
