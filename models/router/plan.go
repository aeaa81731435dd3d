package router

import (
	"math"

	"optidim/models/internal/anderson"
)

// plan is the method for a set of depths, and its expected work in multiplications.
// The work is infinite past the memory limit.
type plan struct {
	bySweeps bool // and otherwise by censoring the levels
	work     float64
	// fallback is the work of censoring the levels, should sweeps not converge.
	fallback float64
}

// These tune the estimates of work. They choose the method and decide what is
// refused, and do not bear on the accuracy of a result.
const (
	callCost   = 25 // the overhead of one call to a vector kernel, in multiplications
	mixingCost = 80 // Anderson mixing of one flow: two passes over a full history
	// Mixing takes about baseSweeps·(1 + 1/√gap) sweeps, as Krylov methods do.
	baseSweeps = 8
	// A depth within a factor of nearDepth of the last starts from its solution. That
	// leaves warmShare of the sweeps, falling by |θ|B/warmFade to minWarmShare in a deep buffer.
	nearDepth, warmShare, warmFade, minWarmShare = 1.25, 0.7, 50, 0.3

	floatBytes = 8
)

// plan picks the method that solves the depths with less work.
func (s *solver) plan(depths []int, cut truncation) plan {
	c := newCosts(cut)
	deepest := depths[len(depths)-1]
	if !c.bursty {
		return plan{work: c.walk(deepest)}
	}
	censoring, sweeping := c.censoring(deepest, s.budget), c.sweeping(depths, s.budget)
	return plan{bySweeps: sweeping < censoring, work: min(censoring, sweeping), fallback: censoring}
}

// costs estimates the work of each method on a chain.
type costs struct {
	*queue
	phases, falling, still float64 // phases leaves out the still ones
	drops, rises           float64 // the levels by which the falling and the rising phases move the queue, in all
}

func newCosts(cut truncation) costs {
	c := costs{queue: cut.queue}
	for a, count := range phaseCounts(cut.queue, cut.highestPhase()) {
		switch move := float64(a - c.servers); {
		case move < 0:
			c.phases, c.falling, c.drops = c.phases+count, c.falling+count, c.drops-count*move
		case move > 0:
			c.phases, c.rises = c.phases+count, c.rises+count*move
		default:
			c.still = count
		}
	}
	return c
}

func (c costs) walk(lines int) float64 {
	n := float64(c.servers)
	return c.positions(lines) * 2 * n * (c.phases - n + callCost)
}

// setup is the work of building the chain.
func (c costs) setup() float64 {
	all := c.phases + c.still
	work := c.phases*c.phases*c.phases/2 + c.still*all*all
	if len(c.sources) > 1 && !c.unlike() { // jointLaw takes about three passes for each source
		work += 3 * float64(c.sourceCount()) * c.phases * c.phases
	}
	return work
}

// chainMemory counts the steps four times: as they are built, in two products, and on to a full or empty buffer.
func (c costs) chainMemory() float64 { return 4 * floatBytes * square(c.phases+c.still) }

func (c costs) censoring(lines int, b budget) float64 {
	rising := c.phases - c.falling
	if c.chainMemory()+floatBytes*(c.drops+c.falling)*(c.rises+c.falling) > b.maxMemory() {
		return math.Inf(1)
	}
	elimination := (c.drops + c.falling) * c.falling * (c.rises + callCost)
	stepping := c.drops * (rising*(c.phases+callCost) + b.rowCost)
	return c.setup() + c.positions(lines)*(elimination+stepping)
}

func (c costs) sweeping(depths []int, b budget) float64 {
	deepest := depths[len(depths)-1]
	starts := floatBytes * c.positions(deepest) * c.falling * float64(min(len(depths), remembered))
	if c.chainMemory() > b.maxMemory() || c.chainMemory()+c.sweepMemory(deepest)+starts > b.maxMemory() {
		return math.Inf(1)
	}
	work := c.setup()
	for i, lines := range depths {
		sweeps := baseSweeps + baseSweeps/math.Sqrt(c.spectralGap(lines))
		if i > 0 && float64(lines) <= nearDepth*float64(depths[i-1]) {
			sweeps *= max(warmShare-math.Abs(c.decay)*c.positions(lines)/warmFade, minWarmShare)
		}
		work += sweeps * c.oneSweep(lines)
	}
	return work
}

func (c costs) oneSweep(lines int) float64 {
	return c.positions(lines) * (c.phases*(c.phases+callCost) + mixingCost*c.falling)
}

// sweepMemory counts every flow twice, and the falling flows once more for the
// start, twice for the mixer, and twice for each image in its history.
func (c costs) sweepMemory(lines int) float64 {
	levels := lines*c.servers + 1
	falling := levels * int(c.falling)
	return floatBytes * (2*float64(levels)*c.phases + float64(falling)*float64(3+2*anderson.History(falling)))
}

// spectralGap estimates the share of the error that one plain sweep removes. A
// sweep spans one rise and fall of the arrivals, taken as a Gaussian process.
// Meanwhile the queue forgets its level, by drift and by diffusion across the buffer.
func (q *queue) spectralGap(lines int) float64 {
	var correlation float64
	for _, s := range q.sources {
		correlation += s.correlation() * float64(s.count) * s.active / q.mean
	}
	cycle := 2 * math.Pi / math.Acos(min(max(correlation, -1), 1-1/MaxBurstiness))
	width := q.positions(lines) + math.Sqrt(q.variance*cycle)
	drift, diffusion := max(-q.growth(q.decay/2), 0), math.Pi*math.Pi*q.variance/(2*width*width)
	return -math.Expm1(-cycle * min(drift+diffusion, 1/q.memory))
}
