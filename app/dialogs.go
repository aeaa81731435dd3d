package app

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/app/internal/settings"
	"optidim/widgets"
)

// dialogs opens the window's dialogs, and knows which are open.
type dialogs struct {
	canvas   fyne.Canvas
	status   *statusBar
	settings *settings.Settings // for the folder in which a file dialog starts
	stack    []*modal           // the topmost last
}

func newDialogs(c fyne.Canvas, status *statusBar, s *settings.Settings) *dialogs {
	return &dialogs{canvas: c, status: status, settings: s}
}

// top returns the dialog that takes the keys, or nil if none is open.
func (d *dialogs) top() *modal {
	if len(d.stack) == 0 {
		return nil
	}
	return d.stack[len(d.stack)-1]
}

// closePopUps closes the menus and drop-down lists that are open above the dialogs, since they may be of a design that has gone.
func (d *dialogs) closePopUps() {
	for _, overlay := range slices.Backward(slices.Clone(d.canvas.Overlays().List())) {
		if top := d.top(); top != nil && overlay == fyne.CanvasObject(top.popUp) {
			return
		}
		overlay.Hide()
		d.canvas.Overlays().Remove(overlay)
	}
}

// modal is a dialog. Unlike Fyne's own, it closes on Escape, starts with the
// focus where the typing goes, and can refuse its input without closing.
type modal struct {
	dialogs *dialogs
	title   string
	body    fyne.CanvasObject
	message *widgets.Paragraph
	popUp   *widget.PopUp
	size    fyne.Size

	// These are optional.
	tools    fyne.CanvasObject  // stands at the left of the buttons
	onClosed func()             // is called however it closes
	onKey    func(fyne.KeyName) // gets the keys that no control takes
}

func (d *dialogs) newModal(title string, body fyne.CanvasObject) *modal {
	m := &modal{dialogs: d, title: title, body: body, message: widgets.NewParagraph("", theme.ColorNameError)}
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
	c := m.dialogs.canvas
	size = size.Min(m.dialogs.room())
	content.Resize(size)
	m.popUp = widget.NewModalPopUp(widgets.WithTips(content), c)
	m.size = size.Max(m.popUp.MinSize())
	m.popUp.Resize(m.size)
	m.popUp.Show()
	m.dialogs.stack = append(m.dialogs.stack, m)
	if focus != nil {
		c.Focus(focus)
	}
}

// room is the most that a dialog takes. The status bar stays in view, since it explains the dialog's fields too.
func (d *dialogs) room() fyne.Size {
	const sideMargin = 12
	return d.canvas.Size().SubtractWidthHeight(2*sideMargin, 2*d.status.content.MinSize().Height)
}

// grow enlarges the open dialog towards a size.
func (m *modal) grow(size fyne.Size) {
	m.size = size.Min(m.dialogs.room()).Max(m.size)
	m.popUp.Resize(m.size)
}

func (m *modal) close() {
	at := slices.Index(m.dialogs.stack, m)
	if at < 0 {
		return
	}
	m.dialogs.stack = slices.Delete(m.dialogs.stack, at, at+1)
	m.popUp.Hide()
	m.dialogs.status.help("")
	if m.onClosed != nil {
		m.onClosed()
	}
}

// refuse says why the input is refused, or withdraws that with "".
func (m *modal) refuse(message string) {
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
func (d *dialogs) ask(title, question string, choices ...choice) {
	m := d.newModal(title, widgets.NewParagraph(question, theme.ColorNameForeground))
	var buttons []fyne.CanvasObject
	for _, c := range choices {
		buttons = append(buttons, widgets.NewButton(c.label, nil, m.closing(c.action)))
	}
	last := buttons[len(buttons)-1].(*widgets.Button)
	last.Importance = widget.HighImportance
	m.onKey = func(key fyne.KeyName) {
		switch key {
		case fyne.KeyLeft:
			d.canvas.FocusPrevious()
		case fyne.KeyRight:
			d.canvas.FocusNext()
		}
	}
	m.show(fyne.NewSize(460, 0), last, buttons...)
}

// report shows an error.
func (d *dialogs) report(title string, err error) {
	d.ask(title, err.Error(), choice{"Close", func() {}})
}
