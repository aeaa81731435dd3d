package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

// helpFor makes a line appear in the status bar while a control has the pointer or the focus.
func (s *statusBar) helpFor(line string) widgets.Help {
	return widgets.Help{Line: line, OnHelp: s.help}
}

// button returns a button that explains itself in the status bar.
func (s *statusBar) button(label string, icon fyne.Resource, help string, action func()) *widgets.Button {
	b := widgets.NewButton(label, icon, action)
	b.Help = s.helpFor(help)
	return b
}

// picker returns a drop-down list that explains itself in the status bar.
func (s *statusBar) picker(help string, picked func(key string)) *widgets.Picker {
	p := widgets.NewPicker(picked)
	p.Help = s.helpFor(help)
	return p
}

// labelled sets a caption before some controls.
func labelled(caption string, controls ...fyne.CanvasObject) *fyne.Container {
	return container.NewHBox(append([]fyne.CanvasObject{widgets.NewCaption(caption)}, controls...)...)
}

// inset gives content a margin at its sides.
func inset(content fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(0, 0, 2*theme.Padding(), 2*theme.Padding()), content)
}

// heightCapped lets content scroll once it would take more than a share of the window's height.
func heightCapped(share float32, c fyne.Canvas, minHeight float32, content fyne.CanvasObject) *fyne.Container {
	return widgets.Capped(minHeight, func() float32 { return share * c.Size().Height }, content)
}

// rangeEntries edits the two ends of an axis.
type rangeEntries struct{ from, to *widgets.Entry }

func newRangeEntries(status *statusBar, panel *chartPanel, edited func(from, to string)) *rangeEntries {
	r := &rangeEntries{}
	report := func(string) {
		panel.view.ResetZoom() // a zoom would hide the new range
		edited(r.from.Value(), r.to.Value())
	}
	r.from, r.to = widgets.NewEntry(report), widgets.NewEntry(report)
	r.from.Help = status.helpFor("Where the axis starts. Leave it empty to follow the design.")
	r.to.Help = status.helpFor("Where the axis ends. Leave it empty to follow the design.")
	return r
}

func (r *rangeEntries) objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{widgets.Wide(80, r.from), widgets.NewCaption("to"), widgets.Wide(80, r.to)}
}

// display shows the typed ends, and hints at those that apply where none is typed.
func (r *rangeEntries) display(q *dimensioning.Param, from, to, usualFrom, usualTo string) {
	r.from.Param, r.to.Param = q, q
	r.from.Display(from)
	r.to.Display(to)
	r.from.Hint(usualFrom)
	r.to.Hint(usualTo)
}
