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

// Once its estimate has been accepted, a computation may turn out to need this
// many times the limits.
const (
	workOverrun   = 5
	memoryOverrun = 1.5
)

// searchSolves is about how many solves a search from a good estimate takes.
const searchSolves = 10

// searchRowCost is the fixed cost of censoring one row of one level, in
// multiplications. It is most of the work of a small switch with a deep buffer.
const searchRowCost = 1500

// ErrTooLarge is returned, before the work starts, for a design that both
// methods would need more than [MaxWork] or [MaxMemory] to solve.
var ErrTooLarge = errors.New("past the work limit of the router model")

// errAdmitted ends a rehearsal at the point where the work would start.
var errAdmitted = errors.New("within the work limit")

// admit holds the first plan of a computation to the limit. Later plans follow
// from what the first one found, and refusing them would waste its work.
func (q *queue) admit(p plan) error {
	switch {
	case !(p.work <= q.allowance()):
		return ErrTooLarge
	case q.rehearsal:
		return errAdmitted
	}
	q.admitted = true
	return nil
}

// allowance is the most work that the next plan may take.
func (q *queue) allowance() float64 {
	if q.admitted {
		return workOverrun * q.budget
	}
	return q.budget
}

// room is the most memory that the next plan may take.
func (q *queue) room() float64 {
	if q.admitted {
		return memoryOverrun * MaxMemory
	}
	return MaxMemory
}

// TooLarge reports, without solving, whether [Output.Evaluate] would refuse the depth.
func (o Output) TooLarge(lines int) bool { return newQueue(o).refuses(lines) }

// TooLargeToSearch is [Output.TooLarge] for a search, whose ten or so solves share the limit.
func (o Output) TooLargeToSearch(lines int) bool {
	q := newQueue(o)
	q.budget, q.rowCost = q.budget/searchSolves, searchRowCost
	return q.refuses(lines)
}

func (q *queue) refuses(lines int) bool {
	q.rehearsal = true
	return errors.Is(q.curve(context.Background(), []int{lines}, func(Result) {}), ErrTooLarge)
}

// CheckTarget returns, without solving, the error with which [Output.FewestLines]
// would refuse the target, if any.
func (o Output) CheckTarget(ctx context.Context, target float64) error {
	q := newQueue(o)
	q.rehearsal = true
	if _, err := q.fewestLines(ctx, target); !errors.Is(err, errAdmitted) {
		return err
	}
	return nil
}
