package app

import (
	"fyne.io/fyne/v2"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

func (w *window) costsButton() *widgets.Button {
	return w.status.button("Unit costs…", nil, "Enter your own prices, to cost every design and find the cheapest.", w.editCosts)
}

// editCosts opens the study's prices, which apply as they are typed.
func (w *window) editCosts() {
	form := widgets.NewForm()
	markFaults := func() { form.Fault(dimensioning.Faults(w.doc.Study().Costs.Check())) }
	form.OnHelp = w.status.help
	form.OnEdit = func(key, text string) {
		w.doc.Edit("cost "+key, func(s *study.Study) {
			if s.Costs == nil {
				s.Costs = dimensioning.Costs{}
			}
			s.Costs[key] = text
		})
		markFaults()
	}
	var fields []widgets.FormField
	for _, q := range dimensioning.Prices() {
		fields = append(fields, widgets.FormField{Field: dimensioning.Field{Param: q}, Text: w.doc.Study().Costs[q.Key]})
	}
	form.Display(fields)
	markFaults()
	m := w.dialogs.newModal("Unit costs", widgets.Column(nil,
		widgets.NewParagraph("The price of one of each, in any one currency. What has no price is not counted.", widgets.Muted), form.Content))
	m.show(fyne.NewSize(380, 0), form.Control(fields[0].Param.Key), mainButton("Done", m.close))
}

// editDetails opens the title and the note, which head the report.
func (w *window) editDetails() {
	title := widgets.NewEntry(func(text string) { w.doc.Edit("title", func(s *study.Study) { s.Title = text }) })
	note := widgets.NewEntry(func(text string) { w.doc.Edit("note", func(s *study.Study) { s.Note = text }) })
	note.MultiLine, note.Wrapping = true, fyne.TextWrapWord
	title.Display(w.doc.Study().Title)
	note.Display(w.doc.Study().Note)
	m := w.dialogs.newModal("Title and note", widgets.Column(note, widgets.NewCaption("Title"), title, widgets.NewCaption("Note"), note))
	m.show(fyne.NewSize(460, 280), title, mainButton("Done", m.close))
}
