package app

import (
	"context"
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

// modelsOffer is the button under a replayed answer that sets it beside the fitted model and the one without bursts.
type modelsOffer struct {
	window  *window
	worker  *worker
	button  *widgets.Button
	content *fyne.Container

	answer *dimensioning.Answer
}

func newModelsOffer(w *window) *modelsOffer {
	o := &modelsOffer{window: w}
	o.worker = w.workers.add("Fitting", func(err error) {
		o.button.Enable()
		if !errors.Is(err, context.Canceled) {
			w.status.warn("No models: " + explain(err, w.doc.Problem()))
		}
	})
	o.button = w.status.button("Compare with models", nil,
		"Set the replay beside a model that is fitted to the trace, and one without bursts, at the same traffic.", o.compare)
	o.content = container.NewPadded(container.NewHBox(o.button))
	o.content.Hide()
	return o
}

// stop ends a fit, and disables the button while the answer is out of date.
func (o *modelsOffer) stop() {
	o.worker.stop()
	o.button.Disable()
}

// show offers the comparison if an answer, which may be nil, has one.
func (o *modelsOffer) show(a *dimensioning.Answer) {
	o.worker.stop()
	o.answer = a
	o.button.Enable()
	widgets.Reveal(o.content, a != nil && a.HasModels())
}

func (o *modelsOffer) compare() {
	a := o.answer
	o.button.Disable()
	o.worker.start(0, func(ctx context.Context, _ func(func())) (func(), error) {
		designs, sentences, err := a.Models(ctx)
		return func() { o.add(designs, sentences) }, err
	})
}

// add puts the designs into the study. If a fit is among them, its own answer says how far it holds.
func (o *modelsOffer) add(designs []dimensioning.Design, sentences string) {
	w, replayed := o.window, designs[0]
	o.button.Enable()
	if own := w.doc.Design(); own.Name == own.AutoName && own.SameQuestion(replayed) {
		w.doc.EditDesign("", func(d *dimensioning.Design) { d.Name = replayed.Name })
	}
	w.doc.AddAlternatives(designs)
	w.tabs.open("Compare")
	const withFit = 3
	if len(designs) < withFit {
		m := w.dialogs.newModal("No separate fit", widgets.NewParagraph(sentences, theme.ColorNameForeground))
		closer := mainButton("Close", m.close)
		m.show(fyne.NewSize(460, 0), closer, closer)
	}
}
