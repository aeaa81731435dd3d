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

const idleHint = "Tick \"Solve for\" to find a field, or click its underlined label to vary it. On a chart, click to adopt a point and drag to zoom. F1 explains the model."

// unknownProgress stands for the share done of work that reports none.
const unknownProgress = -1

// statusBar is the line at the foot of the window: help, messages and slow work.
type statusBar struct {
	content fyne.CanvasObject

	line      *widgets.Paragraph
	work      *fyne.Container
	activity  *widgets.Paragraph
	unbounded *widget.ProgressBarInfinite
	progress  *widget.ProgressBar
	cancel    *widgets.Button

	hint string    // what the line says when there is nothing else
	slow []*worker // the newest last
}

func newStatusBar(onCancel func()) *statusBar {
	s := &statusBar{
		line: widgets.NewParagraph(idleHint, widgets.Muted), activity: widgets.NewParagraph("", widgets.Muted),
		unbounded: widget.NewProgressBarInfinite(), progress: widget.NewProgressBar(),
		cancel: widgets.NewButton("Cancel", theme.CancelIcon(), onCancel),
	}
	s.hint = idleHint
	s.line.OneLine, s.activity.OneLine = true, true
	s.unbounded.Hide()
	s.work = container.NewHBox(widgets.Wide(80, s.activity), widgets.Wide(140, container.NewStack(s.unbounded, s.progress)), s.cancel)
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
		s.line.Set(cmp.Or(line, s.hint), widgets.Muted)
	}
}

// clearMessage withdraws what tell or warn said.
func (s *statusBar) clearMessage() {
	if s.line.Colour != widgets.Muted {
		s.line.Set(s.hint, widgets.Muted)
	}
}

// tell reports what was done.
func (s *statusBar) tell(message string) { s.line.Set(message, theme.ColorNameSuccess) }

// warn reports what was not done.
func (s *statusBar) warn(message string) { s.line.Set(message, theme.ColorNameWarning) }

// showWork shows that a worker is taking its time.
func (s *statusBar) showWork(k *worker) {
	s.slow = append(s.slow, k)
	s.display(unknownProgress)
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
		s.display(unknownProgress)
	}
}

// display shows the newest slow work, and the share of it that is done.
func (s *statusBar) display(done float64) {
	working := len(s.slow) > 0
	if working {
		s.activity.Set(s.slow[len(s.slow)-1].activity+"…", widgets.Muted)
		s.progress.SetValue(max(done, 0))
	}
	widgets.Reveal(s.unbounded, working && done < 0)
	widgets.Reveal(s.progress, working && done >= 0)
	if s.work.Visible() != working {
		widgets.Reveal(s.work, working)
		s.content.Refresh()
	}
}
