package app

import (
	"context"
	"errors"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning/figure"
	"optidim/widgets"
)

// dimAfter is how long an outdated chart may stand before it fades. Most are
// replaced sooner, and so do not flicker.
const dimAfter = 120 * time.Millisecond

// chartPanel is a chart with its line for errors, and the worker
// that fills it.
type chartPanel struct {
	window  *window
	view    *widgets.ChartView
	content *fyne.Container
	reset   *widgets.Button
	message *widgets.Paragraph
	worker  *worker

	key     string // names what is shown or being computed
	current bool   // the chart is what key names
}

func newChartPanel(w *window, doing string) *chartPanel {
	p := &chartPanel{window: w, view: widgets.NewChartView(), message: widgets.NewParagraph("", widgets.Muted)}
	p.worker = &worker{window: w, doing: doing, failed: p.onFailed}
	p.reset = w.toolButton("", theme.ZoomFitIcon(), "Reset the zoom (Ctrl+0, or double-click the chart).", p.view.ResetZoom)
	p.reset.Disable()
	p.view.OnZoom = func(zoomed bool) { widgets.Allow(p.reset, zoomed) }
	p.message.Hide()
	p.content = widgets.Column(p.view, p.message, p.view)
	return p
}

// compute runs a task, unless its key says that it is done or under way.
func (p *chartPanel) compute(key string, run task) {
	if key != p.key {
		p.outdate()
		p.key = key
		p.worker.start(0, run)
	}
}

// outdate says that the chart no longer belongs to the design.
func (p *chartPanel) outdate() {
	p.forget()
	if !p.current {
		return
	}
	p.current = false
	time.AfterFunc(dimAfter, func() { p.window.do(func() { p.view.SetDimmed(!p.current) }) })
}

// forget stops the work, so that the next compute starts it again.
func (p *chartPanel) forget() {
	p.worker.stop()
	p.key = ""
}

// show displays a figure, whole or as far as it has got.
func (p *chartPanel) show(f figure.Figure) {
	p.current = true
	p.view.SetFigure(f)
	p.view.SetDimmed(false)
	p.say("", widgets.Muted)
}

// blank shows a message in place of a chart.
func (p *chartPanel) blank(message string) {
	p.forget()
	p.current = false
	p.view.SetFigure(figure.Figure{})
	p.say(message, widgets.Muted)
}

// partial returns the callback by which a task shows a figure that is filling in.
func (p *chartPanel) partial(post func(func())) func(figure.Figure) {
	return func(f figure.Figure) { post(func() { p.show(f) }) }
}

func (p *chartPanel) say(message string, colour fyne.ThemeColorName) {
	if p.message.Text != message {
		p.message.Set(message, colour)
		widgets.Reveal(p.message, message != "")
		p.content.Refresh()
	}
}

func (p *chartPanel) onFailed(err error) {
	if errors.Is(err, context.Canceled) {
		p.say("Cancelled before the chart was whole. F5 computes it again.", theme.ColorNameWarning)
	} else {
		p.say(p.window.explain(err), theme.ColorNameError)
	}
	p.current = false
	p.view.SetDimmed(true)
}

// toolButton returns a button that explains itself in the status bar.
func (w *window) toolButton(label string, icon fyne.Resource, help string, action func()) *widgets.Button {
	b := widgets.NewButton(label, icon, action)
	b.Help = w.help(help)
	return b
}

// help makes a line appear in the status bar for a control.
func (w *window) help(line string) widgets.Help {
	return widgets.Help{Line: line, OnHelp: w.status.help}
}

// labelled sets a caption before some controls.
func labelled(caption string, controls ...fyne.CanvasObject) *fyne.Container {
	return container.NewHBox(append([]fyne.CanvasObject{widgets.NewCaption(caption)}, controls...)...)
}
