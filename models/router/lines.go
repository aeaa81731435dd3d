package router

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// ErrOverloaded is returned for a target at or below an output's [Output.Floor].
var ErrOverloaded = errors.New("the output is overloaded")

// TooDeepError reports a target that takes more than [MaxLines].
type TooDeepError struct {
	// Estimate is roughly how many lines it takes.
	Estimate float64
}

func (e TooDeepError) Error() string {
	return fmt.Sprintf("the target takes about %.2g lines, past the limit of %d", e.Estimate, MaxLines)
}

// Depth is the shallowest buffer that meets a target.
type Depth struct {
	Result
	// Cheaper is the loss with one line fewer. It is 0 when no line is needed.
	Cheaper float64
}

// FewestLines returns the shallowest buffer whose loss is at most target. The
// error may be [ErrOverloaded], a [TooDeepError] or [ErrTooLarge].
func (o Output) FewestLines(ctx context.Context, target float64) (Depth, error) {
	return newQueue(o).fewestLines(ctx, target)
}

func (q *queue) fewestLines(ctx context.Context, target float64) (Depth, error) {
	if !(target >= 1e10*tiny) {
		return Depth{}, fmt.Errorf("the target loss must be at least %g", 1e10*tiny)
	}
	if err := ctx.Err(); err != nil {
		return Depth{}, err
	}
	s := depthSearch{target: target, misses: q.bufferless(), meets: Result{Lines: MaxLines + 1}}
	if s.misses.Loss <= target {
		return Depth{Result: s.misses}, nil
	}
	if q.Floor() >= target || q.alwaysFull() {
		return Depth{}, ErrOverloaded
	}
	if r, ok := q.closedForm(1); ok {
		s.record(r)
	}
	for round := 0; s.meets.Lines > s.misses.Lines+1; round++ {
		estimate := q.estimateLines(s.nearest(), target)
		switch {
		case s.meets.Lines <= MaxLines && round > 1:
			estimate = s.interpolate(round%3 == 1)
		case s.meets.Lines > MaxLines && estimate > 5*MaxLines && q.Load() > 0.5:
			return Depth{}, TooDeepError{estimate}
		}
		if err := s.narrow(ctx, q, estimate); err != nil {
			return Depth{}, err
		}
	}
	if s.meets.Lines > MaxLines {
		return Depth{}, TooDeepError{q.estimateLines(s.misses, target)}
	}
	return Depth{Result: s.meets, Cheaper: s.misses.Loss}, nil
}

// depthSearch brackets the answer between a depth that misses the target and
// one that meets it.
type depthSearch struct {
	target        float64
	misses, meets Result
}

// record narrows the bracket.
func (s *depthSearch) record(r Result) {
	misses := r.Loss > s.target
	if misses && r.Lines > s.misses.Lines {
		s.misses = r
	} else if !misses && r.Lines < s.meets.Lines {
		s.meets = r
	}
}

// nearest is the end of the bracket whose loss is closer to the target.
func (s *depthSearch) nearest() Result {
	if s.target/s.meets.Loss < s.misses.Loss/s.target {
		return s.meets
	}
	return s.misses
}

// interpolate takes over from the estimates, which at light load fall too slowly
// to close a bracket. Halving it now and then bounds the number of rounds.
func (s *depthSearch) interpolate(halve bool) float64 {
	share := math.Log(s.misses.Loss/s.target) / math.Log(s.misses.Loss/s.meets.Loss)
	if halve || s.meets.Loss == 0 {
		share = 0.5
	}
	return float64(s.misses.Lines) + share*float64(s.meets.Lines-s.misses.Lines)
}

// narrow solves the depths around an estimate: all of them in one pass if that
// is cheap, and otherwise the two on either side of it.
func (s *depthSearch) narrow(ctx context.Context, q *queue, estimate float64) error {
	low, high := s.misses.Lines+1, s.meets.Lines-1
	clamp := func(lines float64) int {
		if !(lines > float64(low)) {
			return low
		}
		return int(min(math.Ceil(lines), float64(high)))
	}
	guess := clamp(estimate)
	pair := []int{max(guess-1, low), guess}
	assumed := premise{guess, max(min(q.expect(guess).lost, s.target*q.mean/100), tiny)}
	if q.tail != nil && guess >= q.tail.Lines {
		return q.curve(ctx, pair, s.record)
	}
	if probes := q.probes(guess); probes != nil {
		return q.probe(ctx, probes, probes, s.record)
	}

	all := make([]int, clamp(1.25*estimate+2)-low+1)
	for i := range all {
		all[i] = low + i
	}
	onePass, sweeps := q.plan(all, assumed), q.plan(pair, assumed)
	switch {
	case onePass.method == byLevels && onePass.work <= min(2*sweeps.work, q.budget):
		return q.solve(ctx, all, assumed, binning{}, func(t tally) bool {
			s.record(q.result(t))
			return s.misses.Lines == t.lines
		})
	case low == 1 && guess > 5 && sweeps.work <= q.budget:
		// A shallow buffer costs little and puts the next estimate within a line or so.
		return q.curve(ctx, []int{guess / 3}, s.record)
	}
	return q.curve(ctx, pair, s.record)
}
