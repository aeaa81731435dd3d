package app

import (
	"context"
	"time"

	"optidim/app/internal/document"
	"optidim/dimensioning"
)

// solveDelay lets a burst of edits pass before solving starts.
const solveDelay = 15 * time.Millisecond

// solver keeps the answer to the selected design up to date.
type solver struct {
	doc    *document.Document
	worker *worker

	onStarted func()
	onSolved  func(*dimensioning.Answer)
	onFailed  func(error)

	asked  dimensioning.Design  // the design that is being solved, or last was
	answer *dimensioning.Answer // to asked; nil until it is there
	serial int                  // counts the solves, so that a tab can tell whether its results are stale
}

func newSolver(doc *document.Document, workers *workers) *solver {
	s := &solver{doc: doc}
	s.worker = workers.add("Solving", func(err error) { s.onFailed(err) })
	return s
}

// update solves the selected design, unless it asks the same as the last one.
func (s *solver) update() {
	if s.serial == 0 || !s.doc.Design().SameQuestion(s.asked) {
		s.solve()
	}
}

func (s *solver) solve() {
	d := s.doc.Design()
	s.asked, s.answer = d, nil
	s.serial++
	s.onStarted()
	s.worker.start(solveDelay, func(ctx context.Context, _ func(func())) (func(), error) {
		a, err := dimensioning.Solve(ctx, d)
		return func() {
			s.answer = a
			s.onSolved(a)
		}, err
	})
}

// current returns the answer with the selected design's name, colour and charts, or nil if there is none.
func (s *solver) current() *dimensioning.Answer {
	if s.answer == nil {
		return nil
	}
	a := *s.answer
	a.Design = s.doc.Design()
	return &a
}
