package app

import (
	"context"
	"errors"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/app/internal/document"
	"optidim/dimensioning"
	"optidim/widgets"
)

// adviceDelay leaves the cores to the chart first, and lets a value be typed to its end.
const adviceDelay = 250 * time.Millisecond

// advice offers, as buttons under an answer that is out of reach, the designs that work.
type advice struct {
	doc     *document.Document
	status  *statusBar
	worker  *worker
	content *fyne.Container

	offers  *fyne.Container // a button for each
	advised document.ID
}

func newAdvice(doc *document.Document, workers *workers, status *statusBar) *advice {
	p := &advice{doc: doc, status: status, offers: widgets.Flow()}
	p.worker = workers.add("Advising", func(err error) {
		if !errors.Is(err, context.Canceled) {
			status.warn("No advice: " + err.Error())
		}
	})
	p.content = container.NewPadded(p.offers)
	p.content.Hide()
	return p
}

// stop ends the search, and disables what was offered for an answer that is out of date. That of another design goes at once.
func (p *advice) stop() {
	p.worker.stop()
	if p.advised != p.doc.ID() {
		p.show(nil)
	}
	for _, button := range p.offers.Objects {
		button.(*widgets.Button).Disable()
	}
}

// start looks for remedies to an answer, which may be nil.
func (p *advice) start(a *dimensioning.Answer) {
	p.stop()
	if a == nil || a.Status != dimensioning.Unreachable && a.Status != dimensioning.BeyondLimit {
		p.show(nil)
		return
	}
	p.advised = p.doc.ID()
	p.worker.start(adviceDelay, func(ctx context.Context, post func(func())) (func(), error) {
		var buttons []fyne.CanvasObject // only the UI goroutine touches it
		err := a.Remedies(ctx, func(r dimensioning.Remedy) {
			post(func() {
				buttons = append(buttons, p.button(r, buttons == nil && !r.Impractical))
				p.show(buttons)
			})
		})
		return func() { p.show(buttons) }, err
	})
}

func (p *advice) button(r dimensioning.Remedy, first bool) *widgets.Button {
	b := p.status.button(r.Label, nil, r.Answer.Headline+". Undo goes back.", func() {
		p.doc.EditDesign("", func(d *dimensioning.Design) { *d = asking(*d, r.Answer.Design) })
	})
	if r.Impractical {
		b.Icon, b.Line = theme.WarningIcon(), "That design could hardly be built. "+b.Line
	}
	if first {
		b.Importance, b.Icon = widget.HighImportance, theme.ConfirmIcon()
	}
	return b
}

func (p *advice) show(buttons []fyne.CanvasObject) {
	if len(buttons)+len(p.offers.Objects) > 0 {
		p.offers.Objects = buttons
		widgets.Reveal(p.content, buttons != nil)
		p.content.Refresh()
	}
}
