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
	return newSolver(o).fewestLines(ctx, target)
}

// These tune the search. None changes the depth that it finds.
const (
	// The first rounds follow the estimate. Later ones interpolate in the bracket,
	// and every bisectEvery rounds halve it, which bounds their number.
	estimatedRounds, bisectEvery = 2, 3
	// Above trustedLoad the estimate is good to a small factor, so a target that it
	// puts past hopelessLines is refused without a solve. Unlike sources may lose far less.
	trustedLoad, hopelessLines = 0.5, 5 * MaxLines
	// A pass of censoring may go this far past the estimate, which can fall short.
	passReach, passExtraLines = 1.25, 2
	// A pass ends the search, so it is worth this many solves of a pair of depths.
	passWorth = 2
	// A first solve at 1/pilotShare of the estimate costs little, and puts the next
	// estimate within a line or so. It is skipped if it would have under minPilot lines.
	pilotShare, minPilot = 3, 2
)

func (s *solver) fewestLines(ctx context.Context, target float64) (Depth, error) {
	if !(target >= minLoss) {
		return Depth{}, fmt.Errorf("the target loss must be at least %g", minLoss)
	}
	if err := ctx.Err(); err != nil {
		return Depth{}, err
	}
	q := s.queue
	b := bracket{target: target, misses: q.bufferless(), meets: Result{Lines: MaxLines + 1}}
	if b.misses.Loss <= target {
		return Depth{Result: b.misses}, nil
	}
	if q.Floor() >= target || q.alwaysFull() {
		return Depth{}, ErrOverloaded
	}
	if r, ok := q.closedForm(1); ok {
		b.record(r)
	}
	for round := 0; b.meets.Lines > b.misses.Lines+1; round++ {
		estimate := q.estimateLines(b.nearest(), target)
		switch {
		case b.meets.Lines <= MaxLines && round >= estimatedRounds:
			estimate = b.interpolate(round%bisectEvery == 1)
		case b.meets.Lines > MaxLines && estimate > hopelessLines && q.Load() > trustedLoad && !q.unlike():
			return Depth{}, TooDeepError{estimate}
		}
		if err := s.exactlyOrNot(func() error { return s.narrow(ctx, &b, estimate) }); err != nil {
			return Depth{}, err
		}
	}
	if b.meets.Lines > MaxLines {
		return Depth{}, TooDeepError{q.estimateLines(b.misses, target)}
	}
	b.meets.Approximate = b.meets.Approximate || b.misses.Approximate
	return Depth{Result: b.meets, Cheaper: b.misses.Loss}, nil
}

// bracket holds the answer between a depth that misses the target and one that meets it.
type bracket struct {
	target        float64
	misses, meets Result
}

// record narrows the bracket.
func (b *bracket) record(r Result) {
	misses := r.Loss > b.target
	if misses && r.Lines > b.misses.Lines {
		b.misses = r
	} else if !misses && r.Lines < b.meets.Lines {
		b.meets = r
	}
}

// nearest is the end of the bracket whose loss is closer to the target.
func (b *bracket) nearest() Result {
	if b.target/b.meets.Loss < b.misses.Loss/b.target {
		return b.meets
	}
	return b.misses
}

// interpolate takes over from the estimates, which at light load fall too slowly
// to close a bracket.
func (b *bracket) interpolate(halve bool) float64 {
	share := math.Log(b.misses.Loss/b.target) / math.Log(b.misses.Loss/b.meets.Loss)
	if halve || b.meets.Loss == 0 {
		share = 0.5
	}
	return float64(b.misses.Lines) + share*float64(b.meets.Lines-b.misses.Lines)
}

// narrow solves the depths around an estimate: all of them in one pass if that
// is cheap, and otherwise the two on either side of it.
func (s *solver) narrow(ctx context.Context, b *bracket, estimate float64) error {
	low, high := b.misses.Lines+1, b.meets.Lines-1
	clamp := func(lines float64) int {
		if !(lines > float64(low)) {
			return low
		}
		return int(min(math.Ceil(lines), float64(high)))
	}
	guess := clamp(estimate)
	pair := []int{max(guess-1, low), guess}
	if s.approximation != nil {
		return s.curve(ctx, s.approximation.worthSolving(guess, low, high), b.record)
	}
	if s.tail.covers(guess) {
		return s.curve(ctx, pair, b.record)
	}
	if probes := s.tail.probes(guess); probes != nil {
		return s.probe(ctx, probes, probes, b.record)
	}

	all := make([]int, clamp(passReach*estimate+passExtraLines)-low+1)
	for i := range all {
		all[i] = low + i
	}
	cut := newTruncation(s.queue, guess)
	cut.lost = max(min(cut.lost, b.target*s.queue.mean/lossMargin), tiny)
	forAll, forPair := s.plan(all, cut), s.plan(pair, cut)
	switch pilot := guess / pilotShare; {
	case !forAll.bySweeps && forAll.work <= min(passWorth*forPair.work, s.budget.work):
		return s.solve(ctx, all, cut, binning{}, func(t tally) bool {
			b.record(s.queue.result(t))
			return b.misses.Lines == t.lines
		})
	case low == 1 && pilot >= minPilot && forPair.work <= s.budget.work:
		return s.curve(ctx, []int{pilot}, b.record)
	}
	return s.curve(ctx, pair, b.record)
}
