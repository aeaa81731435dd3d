package app

import (
	"context"
	"errors"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning/figure"
	"optidim/widgets"
)

// dimAfter is how long an outdated chart may stand before it fades. Most are
// replaced sooner, and so do not flicker.
const dimAfter = 120 * time.Millisecond

// chartPanel is a chart with its line for errors, and the worker that fills it.
type chartPanel struct {
	window  *window
	view    *widgets.ChartView
	content *fyne.Container
	reset   *widgets.Button
	message *widgets.Paragraph
	worker  *worker

	key     string // spells out all that the chart shown, or being computed, depends on
	current bool   // the chart shown is not stale
}

func newChartPanel(w *window, activity string) *chartPanel {
	p := &chartPanel{window: w, view: widgets.NewChartView(), message: widgets.NewParagraph("", widgets.Muted)}
	p.worker = w.workers.add(activity, p.onFailed)
	p.reset = w.status.button("", theme.ZoomFitIcon(), "Reset the zoom (Ctrl+0, or double-click the chart).", p.view.ResetZoom)
	p.reset.Disable()
	p.view.OnZoom = func(zoomed bool) { widgets.Allow(p.reset, zoomed) }
	p.message.Hide()
	p.content = widgets.Column(p.view, p.message, p.view)
	return p
}

// compute runs a task, unless its key says that it is done or under way.
func (p *chartPanel) compute(key string, run task) {
	if key != p.key {
		p.markStale()
		p.showMessage("", widgets.Muted)
		p.key = key
		p.worker.start(0, run)
	}
}

// markStale stops the work and, after a moment, dims a chart that does not match the design.
func (p *chartPanel) markStale() {
	p.stop()
	if !p.current {
		return
	}
	p.current = false
	time.AfterFunc(dimAfter, func() { p.window.workers.do(func() { p.view.SetDimmed(!p.current) }) })
}

// stop ends the work, so that the next compute starts it again.
func (p *chartPanel) stop() {
	p.worker.stop()
	p.key = ""
}

// show displays a figure, whole or as far as it has got.
func (p *chartPanel) show(f figure.Figure) {
	p.current = true
	p.view.SetFigure(f)
	p.view.SetDimmed(false)
	p.showMessage("", widgets.Muted)
}

// blank shows a message in place of a chart.
func (p *chartPanel) blank(message string) {
	p.stop()
	p.current = false
	p.view.SetFigure(figure.Figure{})
	p.showMessage(message, widgets.Muted)
}

// partial returns the callback by which a task shows a figure that is filling in.
func (p *chartPanel) partial(post func(func())) func(figure.Figure) {
	return func(f figure.Figure) { post(func() { p.show(f) }) }
}

func (p *chartPanel) showMessage(message string, colour fyne.ThemeColorName) {
	if p.message.Text != message {
		p.message.Set(message, colour)
		widgets.Reveal(p.message, message != "")
		p.content.Refresh()
	}
}

func (p *chartPanel) onFailed(err error) {
	if errors.Is(err, context.Canceled) {
		p.showMessage("Cancelled before the chart was whole. F5 computes it again.", theme.ColorNameWarning)
	} else {
		p.showMessage(explain(err, p.window.doc.Problem()), theme.ColorNameError)
	}
	p.current = false
	p.view.SetDimmed(true)
}
