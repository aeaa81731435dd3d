package app

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/widgets"
)

// modal is a dialog. Unlike Fyne's own, it closes on Escape, starts with the
// focus where the typing goes, and can refuse its input without closing.
type modal struct {
	window  *window
	title   string
	body    fyne.CanvasObject
	message *widgets.Paragraph
	popUp   *widget.PopUp

	// tools, if set, stands at the left of the buttons.
	tools fyne.CanvasObject

	// onClosed, if set, is called however it closes.
	onClosed func()

	// onKey, if set, gets the keys that no control takes.
	onKey func(fyne.KeyName)
}

func (w *window) newModal(title string, body fyne.CanvasObject) *modal {
	m := &modal{window: w, title: title, body: body, message: widgets.NewParagraph("", theme.ColorNameError)}
	m.message.Hide()
	return m
}

// show opens the dialog at a size that the window may cut down. With no height
// it takes what it needs.
func (m *modal) show(size fyne.Size, focus fyne.Focusable, buttons ...fyne.CanvasObject) {
	title := widgets.NewParagraph(m.title, theme.ColorNameForeground)
	title.Bold, title.OneLine, title.SizeName = true, true, theme.SizeNameSubHeadingText
	foot := container.NewHBox(append([]fyne.CanvasObject{layout.NewSpacer()}, buttons...)...)
	if m.tools != nil {
		foot.Objects = slices.Insert(foot.Objects, 0, m.tools)
	}
	gap := 3 * theme.Padding()
	content := container.New(layout.NewCustomPaddedLayout(gap, gap, gap, gap), widgets.Column(m.body,
		container.New(layout.NewCustomPaddedLayout(0, gap, 0, 0), title), m.body, m.message,
		container.New(layout.NewCustomPaddedLayout(gap, 0, 0, 0), foot)))
	c := m.window.Canvas()
	// The status bar stays in view, since it explains the dialog's fields too.
	size = size.Min(c.Size().SubtractWidthHeight(24, 2*m.window.status.content.MinSize().Height))
	content.Resize(size)
	m.popUp = widget.NewModalPopUp(content, c)
	m.popUp.Resize(size.Max(m.popUp.MinSize()))
	m.popUp.Show()
	m.window.modals = append(m.window.modals, m)
	if focus != nil {
		c.Focus(focus)
	}
}

func (m *modal) close() {
	at := slices.Index(m.window.modals, m)
	if at < 0 {
		return
	}
	m.window.modals = slices.Delete(m.window.modals, at, at+1)
	m.popUp.Hide()
	m.window.status.help("")
	if m.onClosed != nil {
		m.onClosed()
	}
}

// complain says why the input is refused, or withdraws that with "".
func (m *modal) complain(message string) {
	m.message.Set(widgets.Sentence(message), theme.ColorNameError)
	widgets.Reveal(m.message, message != "")
	m.popUp.Refresh()
}

func (m *modal) cancelButton() *widgets.Button { return widgets.NewButton("Cancel", nil, m.close) }

// closing returns an action that first closes the dialog.
func (m *modal) closing(action func()) func() {
	return func() {
		m.close()
		action()
	}
}

func mainButton(label string, action func()) *widgets.Button {
	b := widgets.NewButton(label, nil, action)
	b.Importance = widget.HighImportance
	return b
}

// choice is one answer to a question.
type choice struct {
	label  string
	action func()
}

// ask puts a question. Escape dismisses it; the last choice is the usual one.
func (w *window) ask(title, question string, choices ...choice) {
	m := w.newModal(title, widgets.NewParagraph(question, theme.ColorNameForeground))
	var buttons []fyne.CanvasObject
	var last *widgets.Button
	for _, c := range choices {
		if last = widgets.NewButton(c.label, nil, m.close); c.action != nil {
			last.OnTapped = m.closing(c.action)
		}
		buttons = append(buttons, last)
	}
	last.Importance = widget.HighImportance
	m.onKey = func(key fyne.KeyName) {
		switch key {
		case fyne.KeyLeft:
			w.Canvas().FocusPrevious()
		case fyne.KeyRight:
			w.Canvas().FocusNext()
		}
	}
	m.show(fyne.NewSize(460, 0), last, buttons...)
}

// report shows an error.
func (w *window) report(title string, err error) {
	w.ask(title, err.Error(), choice{label: "Close"})
}
