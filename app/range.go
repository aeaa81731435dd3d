package app

import (
	"fyne.io/fyne/v2"

	"optidim/dimensioning"
	"optidim/widgets"
)

// rangeEntries edits the two ends of an axis.
type rangeEntries struct{ from, to *widgets.Entry }

func newRangeEntries(w *window, edited func(from, to string)) *rangeEntries {
	r := &rangeEntries{}
	report := func(string) {
		w.tabs.resetZoom() // which would hide the new range
		edited(r.from.Value(), r.to.Value())
	}
	r.from, r.to = widgets.NewEntry(report), widgets.NewEntry(report)
	r.from.Help = w.help("Where the axis starts. Leave it empty to follow the design.")
	r.to.Help = w.help("Where the axis ends. Leave it empty to follow the design.")
	return r
}

func (r *rangeEntries) objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{widgets.Wide(80, r.from), widgets.NewCaption("to"), widgets.Wide(80, r.to)}
}

func (r *rangeEntries) setParam(q *dimensioning.Param) { r.from.Param, r.to.Param = q, q }

// display shows the typed ends, and hints at those that apply where none is typed.
func (r *rangeEntries) display(q *dimensioning.Param, from, to, usualFrom, usualTo string) {
	r.setParam(q)
	r.from.Display(from)
	r.to.Display(to)
	r.from.Hint(usualFrom)
	r.to.Hint(usualTo)
}
