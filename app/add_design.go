package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

// offerModels offers a new design of each model, by the question that it answers.
func (p *designList) offerModels() {
	problems := dimensioning.Problems()
	create := func() fyne.CanvasObject {
		question, model := widgets.NewParagraph("", theme.ColorNameForeground), widgets.NewParagraph("", widgets.Muted)
		question.Bold, question.OneLine, model.OneLine = true, true, true
		gap := 2 * theme.Padding()
		return container.New(layout.NewCustomPaddedLayout(gap, gap, gap, gap), widgets.Column(nil, question, model))
	}
	list := widgets.NewList(func() int { return len(problems) }, create, func(i int, o fyne.CanvasObject) {
		lines := o.(*fyne.Container).Objects[0].(*fyne.Container).Objects
		lines[0].(*widgets.Paragraph).Set(problems[i].Question, theme.ColorNameForeground)
		lines[1].(*widgets.Paragraph).Set(problems[i].Title+". "+problems[i].Summary, widgets.Muted)
	})
	m := p.dialogs.newModal("What do you want to know?", list)
	list.OnSelected = func(i int) {
		m.close()
		p.doc.Add(problems[i].ExampleLike(p.doc.Design(), p.solver.current()))
	}
	const titleAndButtons = 112
	rows := float32(len(problems)) * (create().MinSize().Height + theme.Padding())
	m.show(fyne.NewSize(800, rows+titleAndButtons), list, m.cancelButton())
}
