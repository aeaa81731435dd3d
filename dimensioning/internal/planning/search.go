package planning

import (
	"context"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
)

// The factors by which an estimate, once corrected, may lie above a target for its design to be tried.
const (
	// caution is for the first design that is to meet the targets, which should not take many trials.
	caution = 0.8

	// optimism is for a design that would be cheaper than the best. Between rows, the error of an estimate changes by less than this.
	optimism = 2.5
)

// Search looks for the cheapest design of a Space, in three steps of rising effort: Estimate, Confirm and Improve.
type Search struct {
	Space

	// Best is the cheapest design that is shown to meet the targets or, until there is one, that is estimated to.
	// If none is, it is the design that comes nearest. It is nil while every design is refused.
	Best *Point

	// Reachable says that Best is shown or estimated to meet the targets.
	Reachable bool

	// Undecided says that a trial could not tell, of a cheaper design or of one that no formula speaks for.
	Undecided bool

	// Refusal is why the largest design was refused, if Best is nil.
	Refusal *model.InputError

	allRows   []row
	points    map[counts]*Point
	known     []*Point // the same, in the order in which they were made
	simulated []*Point
	missed    []counts // of the designs that have missed a target at their best tuned value
}

// Estimate finds the cheapest design by the formulas and their stand-ins alone.
func (s *Search) Estimate(ctx context.Context) error {
	s.allRows, s.points = s.rows(), map[counts]*Point{}
	p, err := s.cheapest(ctx, math.Inf(1), 1)
	if err != nil {
		return err
	}
	s.Best, s.Reachable = p, p != nil
	if p == nil {
		s.Best = s.nearestMiss()
	}
	if s.Best == nil {
		s.Refusal = s.known[len(s.known)-1].refusal
	}
	return nil
}

// Confirm tries designs until one is shown to meet the targets, or the nearest to miss them.
func (s *Search) Confirm(ctx context.Context) error {
	for s.Best != nil && s.Best.Trial.Result == Untried {
		tried := s.Best
		if err := s.try(ctx, tried); err != nil {
			return err
		}
		if tried.Trial.Result != Misses {
			s.Reachable = s.Reachable || tried.Trial.Result == Meets
			s.Undecided = tried.Guessed && tried.Trial.Result == Unproven
			return nil
		}
		for _, factor := range [...]float64{caution, optimism} {
			next, err := s.cheapest(ctx, math.Inf(1), factor)
			if err != nil {
				return err
			}
			if next != nil {
				s.Best, s.Reachable = next, true
				break
			}
		}
		if s.Best == tried {
			s.Best, s.Reachable = s.nearestMiss(), false
		}
	}
	return nil
}

// IsSettled reports whether Confirm has left nothing for Improve to try.
func (s *Search) IsSettled() bool {
	return s.Best == nil || s.Best.Trial.Result != Meets || len(s.simulated) == 0 && s.IsExact()
}

// IsExact reports whether every estimate so far is exact.
func (s *Search) IsExact() bool {
	return !slices.ContainsFunc(s.known, func(p *Point) bool { return p.Estimate.Results != nil && !p.isExact() })
}

// Improve tries every cheaper design that has a chance, given how far the estimates were out, and
// then a lower tuned value. Exact estimates leave nothing to try.
func (s *Search) Improve(ctx context.Context) error {
	if s.IsSettled() {
		return nil
	}
	for {
		rival, err := s.cheapest(ctx, s.Best.Cost, optimism)
		if err != nil {
			return err
		}
		if rival == nil {
			break
		}
		if err := s.challenge(ctx, rival); err != nil {
			return err
		}
	}
	const worthATrial = 0.999 // of the cost
	finer, err := s.trim(ctx, s.corrected(s.Best, caution), s.Best)
	if err != nil || finer.Cost > worthATrial*s.Best.Cost {
		return err
	}
	return s.challenge(ctx, finer)
}

func (s *Search) challenge(ctx context.Context, rival *Point) error {
	err := s.try(ctx, rival)
	if err == nil && rival.Trial.Result == Meets {
		s.Best = rival
	}
	s.Undecided = s.Undecided || rival.Trial.Result == Unproven
	return err
}

func (s *Search) try(ctx context.Context, p *Point) error {
	trial, err := s.Try(ctx, p.Values)
	if err != nil {
		return err
	}
	p.Trial = trial
	if trial.Measured.Intervals != nil && trial.Result != Unproven {
		s.simulated = append(s.simulated, p)
	}
	if trial.Result == Misses {
		s.missed = append(s.missed, p.counts)
	}
	return nil
}

// nearestMiss returns, of the designs that are known, the one whose estimate comes nearest to the targets, or nil.
func (s *Search) nearestMiss() (best *Point) {
	for _, p := range s.known {
		p = s.points[p.counts]
		if p.Estimate.Results != nil && (best == nil || p.excess(s.Job) < best.excess(s.Job)) {
			best = p
		}
	}
	return best
}

// cheapest returns the cheapest untried design under a bound whose corrected estimate meets the targets, or nil.
func (s *Search) cheapest(ctx context.Context, bound, optimism float64) (*Point, error) {
	for {
		var best *Point
		under := bound
		for _, r := range s.allRows {
			if r.leastCost >= under {
				break
			}
			p, err := s.cheapestInRow(ctx, r.first, under, optimism)
			if err != nil {
				return nil, err
			}
			if p != nil {
				best, under = p, p.Cost
			}
		}
		if best == nil || best.tuned || s.Tuned == (model.Key{}) {
			return best, nil
		}
		// Tuning it properly may change its estimate and its cost, so the rows are gone through again.
		tuned, err := s.tune(ctx, best)
		if err != nil {
			return nil, err
		}
		s.points[best.counts], s.known = tuned, append(s.known, tuned)
	}
}

// cheapestInRow is cheapest within one row.
func (s *Search) cheapestInRow(ctx context.Context, first counts, bound, optimism float64) (best *Point, err error) {
	if hopeless, err := s.isHopeless(ctx, first, optimism); hopeless || err != nil {
		return nil, err
	}
	most := s.mostUnder(first, bound)
	least, err := s.least(ctx, first, most, optimism)
	// One more line may allow a finer granularity, and so save more fibre than it costs.
	for count := least; err == nil && count <= most; count++ {
		var p *Point
		p, err = s.point(ctx, first.with(s.solved(), count))
		if err != nil {
			break
		}
		j := s.corrected(p, optimism)
		if p.excess(j) > 0 || p.Trial.Result != Untried {
			break
		}
		isExact := p.isExact()
		if isExact {
			p, err = s.trim(ctx, j, p)
		}
		if err == nil && p.Cost < bound {
			best, bound, most = p, p.Cost, s.mostUnder(first, p.Cost)
		}
		if !isExact {
			break
		}
	}
	return best, err
}

// isHopeless reports whether a row of three axes misses the target even with the most on the last two.
// That spares all the rows which differ from it on the second. It holds only for a single target, which more hardware never harms.
func (s *Search) isHopeless(ctx context.Context, first counts, optimism float64) (bool, error) {
	const worthAsking = 4 // on the second axis. Most searches are bounded by a cost before they get so far.
	if len(s.Axes) < 3 || len(s.Job.Targets) > 1 || first[1] < worthAsking {
		return false, nil
	}
	largest := first.with(1, s.Axes[1].Most)
	p, err := s.point(ctx, largest.with(s.solved(), s.mostUnder(largest, math.Inf(1))))
	return err == nil && p.Estimate.Results != nil && p.excess(s.corrected(p, optimism)) > 0, err
}

// least returns the least count in a row, up to most, whose corrected estimate meets the targets and that no
// trial has ruled out. If there is none, it is more than most.
func (s *Search) least(ctx context.Context, first counts, most int, optimism float64) (int, error) {
	from := 1
	for _, c := range s.missed {
		if s.row(c) == first {
			from = max(from, c[s.solved()]+1)
		}
	}
	if from > most {
		return most + 1, nil
	}
	// More lines of a given length lower the loss but add to the delay, so only the loss can be bisected.
	bisected := len(s.Job.Targets)
	if u := s.Job.Problem.FindUnknown(s.Axes[s.solved()].Key.String()); u != nil && u.Spends && s.Tuned == (model.Key{}) {
		bisected = 1
	}
	room := func(count float64) (float64, error) {
		p, err := s.point(ctx, first.with(s.solved(), int(count)))
		if err != nil {
			return 0, err
		}
		if p.refusal != nil && model.IsPastLimit(p.refusal) {
			return math.Inf(1), nil // the answer can only lie below
		}
		j := s.corrected(p, optimism)
		j.Targets = j.Targets[:bisected]
		return -p.excess(j) + math.SmallestNonzeroFloat64, nil
	}
	// Most rows have no design that meets the targets, which their largest shows.
	atMost, err := room(float64(most))
	if err != nil || atMost <= 0 {
		return most + 1, err
	}
	const nearTheBottom = 8 // a longer row has no bound on its cost yet, and its answer is seldom near its end
	guess := most
	if most-from > 4*nearTheBottom {
		guess = from + nearTheBottom
	}
	b, err := search.Crossing(search.Range{Lo: float64(from), Hi: float64(most), Guess: float64(guess), Whole: true}, room)
	if math.IsNaN(b.Above) {
		return most + 1, err
	}
	return int(b.Above), err
}
