package planning

import (
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
)

const (
	// Within a row, a corrected estimate is out by less than optimismInRow, or else by less than
	// slopeError of the logarithm of its ratio to the design that was simulated.
	optimismInRow, slopeError = 1.25, 0.35

	// nearlyAll keeps a corrected target on a share below 1.
	nearlyAll = 0.999
)

// corrected returns the job with its targets moved by how far the estimates were out in the simulated designs
// that are most like p. The optimism, a factor, loosens them further. An exact estimate is taken as it is, until a simulation says otherwise.
func (s *Search) corrected(p *Point, optimism float64) model.Job {
	j := s.Job
	j.Targets = slices.Clone(j.Targets)
	if len(s.simulated) == 0 {
		if !p.isExact() {
			j.Targets[0].Value = min(j.Targets[0].Value*optimism, nearlyAll)
		}
		return j
	}
	below, above := s.neighbours(p.counts)
	like := nearest([]*Point{below, above}, p.counts)
	for i, t := range j.Targets {
		logError := like.logError(t.Key)
		if span := above.counts[s.solved()] - below.counts[s.solved()]; span > 0 {
			share := float64(p.counts[s.solved()]-below.counts[s.solved()]) / float64(span)
			logError = (1-share)*below.logError(t.Key) + share*above.logError(t.Key)
		}
		if math.IsNaN(logError) || math.IsInf(logError, 0) {
			continue
		}
		j.Targets[i].Value /= math.Exp(logError)
		if !j.Problem.Result(t.Key).Probability {
			continue
		}
		allowed := optimism
		if apart := math.Abs(math.Log(p.Estimate.Results[t.Key] / like.Estimate.Results[t.Key])); s.row(like.counts) == s.row(p.counts) && apart >= 0 {
			allowed = min(optimism, max(optimismInRow, math.Exp(slopeError*apart)))
		}
		j.Targets[i].Value = min(j.Targets[i].Value*allowed, nearlyAll)
	}
	return j
}

// neighbours returns the simulated designs on either side of one in its row. If there are not two, both are the most alike that there is.
func (s *Search) neighbours(c counts) (below, above *Point) {
	var lower, higher []*Point
	for _, p := range s.simulated {
		switch {
		case s.row(p.counts) != s.row(c):
		case p.counts[s.solved()] <= c[s.solved()]:
			lower = append(lower, p)
		default:
			higher = append(higher, p)
		}
	}
	if lower != nil && higher != nil {
		return nearest(lower, c), nearest(higher, c)
	}
	alike := slices.Concat(lower, higher)
	if len(alike) == 0 {
		alike = s.simulated
	}
	return nearest(alike, c), nearest(alike, c)
}

// logError is the logarithm of a simulated result over its estimate. It is NaN if the trial gave no more than a bound.
func (p *Point) logError(key model.Key) float64 {
	if interval, measured := p.Trial.Measured.Intervals[key]; !measured || interval.Bound {
		return math.NaN()
	}
	return math.Log(p.Trial.Measured.Results[key] / p.Estimate.Results[key])
}
