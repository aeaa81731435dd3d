package app

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/widgets"
)

const idleHint = "Tick a field to solve for it. On a chart, click a point to adopt it, drag to zoom and double-click to reset. F1 explains the model."

// statusBar is the line at the foot of the window: help, news, and slow work.
type statusBar struct {
	content fyne.CanvasObject

	line     *widgets.Paragraph
	work     *fyne.Container
	doing    *widgets.Paragraph
	endless  *widget.ProgressBarInfinite
	progress *widget.ProgressBar
	cancel   *widgets.Button

	slow []*worker
}

func newStatusBar(onCancel func()) *statusBar {
	s := &statusBar{
		line: widgets.NewParagraph(idleHint, widgets.Muted), doing: widgets.NewParagraph("", widgets.Muted),
		endless: widget.NewProgressBarInfinite(), progress: widget.NewProgressBar(),
		cancel: widgets.NewButton("Cancel", theme.CancelIcon(), onCancel),
	}
	s.line.OneLine, s.doing.OneLine = true, true
	s.endless.Hide()
	s.work = container.NewHBox(widgets.Wide(80, s.doing), widgets.Wide(140, container.NewStack(s.endless, s.progress)), s.cancel)
	s.work.Hide()
	// The bar is always as high as its button, so that nothing moves when that appears.
	height := func() float32 { return s.cancel.MinSize().Height }
	s.content = container.NewBorder(widget.NewSeparator(), nil, nil, s.work,
		container.NewStack(widgets.Capped(height(), height, widgets.Column(nil)), inset(s.line)))
	return s
}

// help shows a line about a control, or the usual hint for "".
func (s *statusBar) help(line string) {
	if line != "" || s.line.Colour == widgets.Muted {
		s.line.Set(cmp.Or(line, idleHint), widgets.Muted)
	}
}

// forget withdraws the news, which a change has overtaken.
func (s *statusBar) forget() {
	if s.line.Colour != widgets.Muted {
		s.line.Set(idleHint, widgets.Muted)
	}
}

// tell reports what was done.
func (s *statusBar) tell(news string) { s.line.Set(news, theme.ColorNameSuccess) }

// warn reports what was not done.
func (s *statusBar) warn(news string) { s.line.Set(news, theme.ColorNameWarning) }

// showWork shows that a worker is taking its time.
func (s *statusBar) showWork(k *worker) {
	if !slices.Contains(s.slow, k) {
		s.slow = append(s.slow, k)
		s.display(-1)
	}
}

// showProgress says what share of a slow worker's work is done.
func (s *statusBar) showProgress(k *worker, done float64) {
	if len(s.slow) > 0 && s.slow[len(s.slow)-1] == k {
		s.display(done)
	}
}

func (s *statusBar) hideWork(k *worker) {
	if at := slices.Index(s.slow, k); at >= 0 {
		s.slow = slices.Delete(s.slow, at, at+1)
		s.display(-1)
	}
}

// display shows the newest slow work, of which an unknown share is done if that is negative.
func (s *statusBar) display(done float64) {
	working := len(s.slow) > 0
	if working {
		s.doing.Set(s.slow[len(s.slow)-1].doing+"…", widgets.Muted)
		s.progress.SetValue(max(done, 0))
	}
	widgets.Reveal(s.endless, working && done < 0)
	widgets.Reveal(s.progress, working && done >= 0)
	if s.work.Visible() != working {
		widgets.Reveal(s.work, working)
		s.content.Refresh()
	}
}
