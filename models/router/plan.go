package router

import "math"

// method is a way to solve the chain.
type method int

const (
	cheapest method = iota
	byLevels
	bySweeps
)

// plan is the method for a set of depths, and its expected work in multiplications.
type plan struct {
	method method
	work   float64
	// fallback is the work of censoring the levels, should sweeps not settle.
	fallback float64
}

// plan picks the method that solves the depths with less work.
// The work is infinite past the memory limit.
func (q *queue) plan(depths []int, p premise) plan {
	n, phases := float64(q.servers), float64(q.highestPhase(p))
	rising, positions := phases-n, n*float64(depths[len(depths)-1])
	if !q.bursty {
		return plan{method: byLevels, work: positions * 2 * n * (rising + callCost)}
	}
	setup := phases * phases * phases / 2
	if len(q.sources) > 1 {
		for _, s := range q.sources {
			setup += 3 * float64(s.count) * phases * phases
		}
	}

	rows, columns := n*(n+1)/2, rising*(rising+1)/2
	censoring := plan{method: byLevels, work: setup + positions*((rows+n)*n*(columns+callCost)+rows*(rising*(phases+callCost)+q.rowCost))}
	if 8*(rows+n)*(columns+n) > q.room() {
		censoring.work = math.Inf(1)
	}
	sweeping := plan{method: bySweeps, work: setup, fallback: censoring.work}
	for i, lines := range depths {
		sweeps := 8 + 8/math.Sqrt(q.gap(lines))
		if i > 0 && 4*lines <= 5*depths[i-1] { // a close neighbour gives a good start
			sweeps *= max(0.7-math.Abs(q.decay)*n*float64(lines)/50, 0.3)
		}
		sweeping.work += sweeps * q.sweepWork(lines, phases)
	}
	kept := 8 * positions * n * float64(min(len(depths), remembered))
	if q.sweepMemory(depths[len(depths)-1], phases)+kept > q.room() {
		sweeping.work = math.Inf(1)
	}
	if q.method == byLevels || q.method == cheapest && censoring.work <= sweeping.work {
		return censoring
	}
	return sweeping
}

// callCost is the overhead of one call to a vector kernel, in multiplications.
const callCost = 25

func (q *queue) sweepWork(lines int, phases float64) float64 {
	return float64(lines*q.servers) * (phases*(phases+callCost) + 80*float64(q.servers))
}

func (q *queue) sweepMemory(lines int, phases float64) float64 {
	levels := lines*q.servers + 1
	size := levels * q.servers
	return 8 * (2*float64(levels)*phases + float64(size)*float64(3+2*historyFor(size)))
}

// gap estimates the share of the error that one plain sweep removes, from the
// rate at which the queue forgets its level, by drift and by diffusion across the
// buffer, and from the slots in one rise and fall of a Gaussian process.
func (q *queue) gap(lines int) float64 {
	var correlation float64
	for _, s := range q.sources {
		correlation += s.correlation() * float64(s.count) * s.active / q.mean
	}
	cycle := 2 * math.Pi / math.Acos(min(max(correlation, -1), 1-1/MaxBurstiness))
	width := float64(lines*q.servers) + math.Sqrt(q.variance*cycle)
	forgetting := max(-q.growth(q.decay/2), 0) + math.Pi*math.Pi*q.variance/(2*width*width)
	return -math.Expm1(-cycle * min(forgetting, 1/q.memory))
}
