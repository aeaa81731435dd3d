package app

import (
	"context"
	"sync/atomic"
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

	evidence func() dimensioning.Evidence // on the selected design

	onStarted  func()
	onProgress func(spent time.Duration, sofar string)
	onSolved   func(*dimensioning.Answer)
	onFailed   func(error)

	asked  dimensioning.Design  // the design that is being solved, or last was
	answer *dimensioning.Answer // to asked; nil until it is there
	serial int                  // counts the solves, so that a tab can tell whether its results are stale
}

func newSolver(doc *document.Document, workers *workers) *solver {
	s := &solver{doc: doc}
	s.worker = workers.add("Solving", func(err error) {
		s.answer = nil
		s.onFailed(err)
	})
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
	s.worker.start(solveDelay, func(ctx context.Context, post func(func())) (func(), error) {
		report, stop := s.reportProgress(post)
		defer stop()
		a, err := dimensioning.SolveReporting(ctx, d, report)
		return func() {
			s.answer = a
			s.onSolved(a)
		}, err
	})
}

// reportProgress tells onProgress every second how long a solve has taken, and what it last reported.
func (s *solver) reportProgress(post func(func())) (report func(sofar string), stop func()) {
	var latest atomic.Pointer[string]
	latest.Store(new(""))
	began, ticker, stopped := time.Now(), time.NewTicker(time.Second), make(chan struct{})
	go func() {
		defer ticker.Stop()
		for {
			select {
			case <-stopped:
				return
			case <-ticker.C:
				post(func() { s.onProgress(time.Since(began), *latest.Load()) })
			}
		}
	}()
	return func(sofar string) { latest.Store(&sofar) }, func() { close(stopped) }
}

// current returns the answer with the selected design's name, colour, charts and evidence, or nil if there is none.
func (s *solver) current() *dimensioning.Answer {
	if s.answer == nil {
		return nil
	}
	a := s.answer.With(s.evidence())
	a.Design = s.doc.Design()
	return a
}
