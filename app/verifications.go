package app

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"optidim/app/internal/document"
	"optidim/dimensioning"
	"optidim/widgets"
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

// start simulates the selected design, in place of its last run. Built is that design as it is to be simulated.
func (all *verifications) start(built dimensioning.Design, options dimensioning.VerifyOptions) {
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
		result, err := dimensioning.Verify(ctx, built, options, func(done float64, sofar dimensioning.Verification) {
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

// finished returns the run of the design at a place in the study, if that is over and not stale.
func (all *verifications) finished(place int) *dimensioning.Verification {
	v := all.byDesign[all.doc.IDs()[place]]
	if v == nil || v.err != nil || v.worker.busy() || !v.asked.SameQuestion(all.doc.Study().Designs[place]) {
		return nil
	}
	return &v.result
}

// busy reports whether any run is going on.
func (all *verifications) busy() bool {
	for _, v := range all.byDesign {
		if v.worker.busy() {
			return true
		}
	}
	return false
}

// judgementColour is green only where it is shown that the targets are met.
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

// verdictColour is muted for a design without one.
func verdictColour(v dimensioning.Verdict) fyne.ThemeColorName {
	if v == "" {
		return widgets.Muted
	}
	return judgementColour(v.Judgement())
}
