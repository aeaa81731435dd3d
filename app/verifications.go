package app

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"optidim/app/internal/document"
	"optidim/dimensioning"
)

// verifications keeps, for each design, the simulation that the user last started.
type verifications struct {
	doc     *document.Document
	workers *workers
	status  *statusBar

	onChanged func()
	byDesign  map[document.ID]*verification
}

// verification is one run of Verify, whether it is going on, over or failed.
type verification struct {
	asked  dimensioning.Design
	worker *worker
	result dimensioning.Verification // as far as the run has got
	err    error
}

func newVerifications(doc *document.Document, workers *workers, status *statusBar) *verifications {
	return &verifications{doc: doc, workers: workers, status: status, byDesign: map[document.ID]*verification{}}
}

// selected returns the selected design's run, or nil, and whether the design has been edited since.
func (all *verifications) selected() (v *verification, stale bool) {
	v = all.byDesign[all.doc.ID()]
	return v, v != nil && !v.asked.SameQuestion(all.doc.Design())
}

// start simulates the selected design, in place of its last run.
func (all *verifications) start(options dimensioning.VerifyOptions) {
	if last, _ := all.selected(); last != nil {
		last.worker.stop()
	}
	v := &verification{asked: all.doc.Design()}
	v.worker = all.workers.add("Verifying", func(err error) {
		v.err = err
		all.onChanged()
	})
	all.byDesign[all.doc.ID()] = v
	v.worker.start(0, func(ctx context.Context, post func(func())) (func(), error) {
		take := func(result dimensioning.Verification) {
			v.result = result
			all.onChanged()
		}
		result, err := dimensioning.Verify(ctx, v.asked, options, func(done float64, sofar dimensioning.Verification) {
			post(func() {
				all.status.showProgress(v.worker, done)
				take(sofar)
			})
		})
		return func() { take(result) }, err
	})
	all.onChanged()
}

// update stops the runs of designs that have been edited or deleted. Finished runs
// stay, since an undo may make them current again.
func (all *verifications) update() {
	for id, v := range all.byDesign {
		at := slices.Index(all.doc.IDs(), id)
		if v.worker.busy() && (at < 0 || !v.asked.SameQuestion(all.doc.Study().Designs[at])) {
			v.worker.stop()
			v.err = context.Canceled
		}
	}
}

// current returns the finished runs that are not stale, by the place of their design in the study.
func (all *verifications) current() map[int]dimensioning.Verification {
	results := map[int]dimensioning.Verification{}
	for i, id := range all.doc.IDs() {
		if v := all.byDesign[id]; v != nil && v.err == nil && !v.worker.busy() && v.asked.SameQuestion(all.doc.Study().Designs[i]) {
			results[i] = v.result
		}
	}
	return results
}

// judgementColour is green only where a simulation has shown that the targets are met.
func judgementColour(j dimensioning.Judgement) fyne.ThemeColorName {
	switch j {
	case dimensioning.Confirmed:
		return theme.ColorNameSuccess
	case dimensioning.Refuted:
		return theme.ColorNameError
	case dimensioning.Unsettled:
		return theme.ColorNameWarning
	}
	return theme.ColorNameForeground
}
