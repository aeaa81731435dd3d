package router

import (
	"context"
	"errors"
)

// MaxWork is the most multiplications that one computation may be expected to
// take, and MaxMemory the most bytes.
const (
	MaxWork   = 5e10
	MaxMemory = 400e6
)

const (
	// Once its estimate has been accepted, a computation may turn out to need this
	// many times the limits.
	workOverrun, memoryOverrun = 5, 1.5
	// searchSolves is about how many solves a search from a good estimate takes.
	searchSolves = 10
	// searchRowCost is the fixed cost of censoring one row of one level, in
	// multiplications. It is most of the work of a small switch with a deep buffer.
	searchRowCost = 1500
)

// ErrTooLarge is returned, before the work starts, for a design that both
// methods would need more than [MaxWork] or [MaxMemory] to solve.
var ErrTooLarge = errors.New("past the work limit of the router model")

// errAdmitted ends a dry run at the point where the work would start.
var errAdmitted = errors.New("within the work limit")

// budget holds one computation to the limits.
type budget struct {
	work     float64 // its share of MaxWork
	rowCost  float64 // what a plan adds for each row that it censors
	dryRun   bool    // stop where the work would start
	admitted bool    // the work has started
}

// admit holds the first plan of a computation to the limit. Later plans follow
// from what the first one found, and refusing them would waste its work.
func (b *budget) admit(work float64) error {
	switch {
	case !(work <= b.maxWork()):
		return ErrTooLarge
	case b.dryRun:
		return errAdmitted
	}
	b.admitted = true
	return nil
}

// maxWork is the most work that the next plan may take.
func (b *budget) maxWork() float64 {
	if b.admitted {
		return workOverrun * b.work
	}
	return b.work
}

// maxMemory is the most memory that the next plan may take.
func (b *budget) maxMemory() float64 {
	if b.admitted {
		return memoryOverrun * MaxMemory
	}
	return MaxMemory
}

// TooLarge reports, without solving, whether [Output.Evaluate] would refuse the depth.
func (o Output) TooLarge(lines int) bool { return o.exceeds(lines, o.workLimit, 0) }

// TooLargeToSearch is [Output.TooLarge] for a search, whose ten or so solves share the limit.
func (o Output) TooLargeToSearch(lines int) bool {
	return o.exceeds(lines, o.workLimit/searchSolves, searchRowCost)
}

func (o Output) exceeds(lines int, work, rowCost float64) bool {
	s := newSolver(o)
	s.budget = budget{work: work, rowCost: rowCost, dryRun: true}
	err := s.exactlyOrNot(func() error { return s.curve(context.Background(), []int{lines}, func(Result) {}) })
	return errors.Is(err, ErrTooLarge)
}

// CheckTarget returns, without solving, the error with which [Output.FewestLines]
// would refuse the target, if any.
func (o Output) CheckTarget(ctx context.Context, target float64) error {
	s := newSolver(o)
	s.budget.dryRun = true
	if _, err := s.fewestLines(ctx, target); !errors.Is(err, errAdmitted) {
		return err
	}
	return nil
}
