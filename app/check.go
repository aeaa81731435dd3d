package app

import (
	"context"
	"errors"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/app/internal/document"
	"optidim/app/internal/settings"
	"optidim/dimensioning"
	"optidim/widgets"
)

// checkDelay is how long typing must pause before an approximate answer is simulated.
const checkDelay = 800 * time.Millisecond

// backgroundCheck simulates an approximate answer, and says in a line under it what came of that.
type backgroundCheck struct {
	doc      *document.Document
	settings *settings.Settings
	worker   *worker
	content  *fyne.Container
	paused   bool // the answer is out of view

	line  *widgets.Paragraph
	take  *widgets.Button
	offer *dimensioning.Answer // what the button takes
}

func newBackgroundCheck(doc *document.Document, settings *settings.Settings, workers *workers, status *statusBar) *backgroundCheck {
	c := &backgroundCheck{doc: doc, settings: settings, line: widgets.NewParagraph("", widgets.Muted)}
	c.worker = workers.add("", c.onFailed)
	c.take = status.button("", theme.ConfirmIcon(), "Size this design by simulation from now on. The choice is saved with it; Undo goes back.", c.onTake)
	c.take.Importance = widget.HighImportance
	c.take.Hide()
	// The line is always as high as its button, so that nothing moves when that appears.
	height := func() float32 { return c.take.MinSize().Height }
	c.line.Bold, c.line.OneLine = true, true
	row := container.NewBorder(nil, nil, nil, c.take,
		container.NewStack(widgets.Capped(height(), height, widgets.Column(nil)), container.NewVBox(layout.NewSpacer(), c.line, layout.NewSpacer())))
	c.content = container.New(layout.NewCustomPaddedLayout(0, 0, theme.Padding(), theme.Padding()), row)
	c.content.Hide()
	return c
}

// stop ends the check of an answer that is out of date. The line keeps its room until the next answer.
func (c *backgroundCheck) stop() {
	c.worker.stop()
	c.show("", widgets.Muted, nil)
}

// start checks an answer, which may be nil, if it is approximate.
func (c *backgroundCheck) start(a *dimensioning.Answer) {
	c.stop()
	wanted := a != nil && !c.paused && a.Accuracy == dimensioning.Approximate && !c.settings.NoBackgroundCheck &&
		(a.Status == dimensioning.Met || a.Status == dimensioning.Evaluated)
	if widgets.Reveal(c.content, wanted); !wanted {
		return
	}
	c.show("Checking by simulation…", widgets.Muted, nil)
	c.worker.start(checkDelay, func(ctx context.Context, _ func(func())) (func(), error) {
		found, err := a.Confirm(ctx)
		return func() { c.show(found.Text+".", judgementColour(found.Judgement), found.Simulated) }, err
	})
}

func (c *backgroundCheck) show(text string, colour fyne.ThemeColorName, offer *dimensioning.Answer) {
	if text == "" && c.line.Text == "" {
		return
	}
	c.line.Set(text, colour)
	c.offer = offer
	if offer != nil {
		c.take.SetText("Use " + offer.Cell(offer.Solution[0]).Text)
	}
	widgets.Reveal(c.take, offer != nil)
	c.content.Refresh()
}

func (c *backgroundCheck) onFailed(err error) {
	if errors.Is(err, context.Canceled) {
		c.show("The check by simulation was cancelled. F5 starts it again.", widgets.Muted, nil)
	} else {
		c.show("Not checked by simulation. "+explain(err, c.doc.Problem()), widgets.Muted, nil)
	}
}

func (c *backgroundCheck) onTake() {
	taken := c.offer.Design.Clone()
	c.doc.EditDesign("", func(d *dimensioning.Design) { d.Inputs, d.Simulation = taken.Inputs, taken.Simulation })
}
