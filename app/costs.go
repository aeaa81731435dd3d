package app

import (
	"fyne.io/fyne/v2"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

func (w *window) costsButton() *widgets.Button {
	return w.toolButton("Unit costs…", nil, "Enter your own prices, to cost every design and find the cheapest.", w.editCosts)
}

// editCosts opens the study's prices, which apply as they are typed.
func (w *window) editCosts() {
	form := widgets.NewForm()
	form.OnHelp = w.status.help
	form.OnEdit = func(key, text string) {
		w.editStudy("cost "+key, func(s *study.Study) {
			if s.Costs == nil {
				s.Costs = dimensioning.Costs{}
			}
			s.Costs[key] = text
		})
		form.Fault(dimensioning.Faults(w.doc.Study().Costs.Check()))
	}
	var fields []widgets.FormField
	for _, q := range dimensioning.Prices() {
		fields = append(fields, widgets.FormField{Field: dimensioning.Field{Param: q}, Text: w.doc.Study().Costs[q.Key]})
	}
	form.Display(fields)
	form.Fault(dimensioning.Faults(w.doc.Study().Costs.Check()))
	m := w.newModal("Unit costs", widgets.Column(nil,
		widgets.NewParagraph("The price of one of each, in any one currency. What has no price is not counted.", widgets.Muted), form.Content))
	m.show(fyne.NewSize(380, 0), form.Control(fields[0].Param.Key), mainButton("Done", m.close))
}
