package app

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

// planForm asks what a switch must do, and what its parts cost.
type planForm struct {
	requirements dimensioning.Requirements
	costs        dimensioning.Costs

	modal    *modal
	columns  [3]*widgets.Form // the switch and its traffic; the targets and limits; the prices
	examples *widgets.Paragraph
}

// askRequirements opens the form, filled with the study's last plan or else with an example.
func (w *window) askRequirements() {
	s := w.doc.Study()
	f := &planForm{requirements: dimensioning.ExampleRequirements(), costs: maps.Clone(s.Costs), examples: widgets.NewParagraph("", widgets.Muted)}
	intro := "Optidim finds the cheapest design of each architecture, confirms it by simulation, and says which to build."
	if s.Plan != nil {
		f.requirements, intro = s.Plan.Clone(), "Planning again replaces the study's designs. Undo brings them back."
	}
	if len(f.costs) == 0 {
		f.costs = dimensioning.ExampleCosts()
	}
	for i := range f.columns {
		form := widgets.NewForm()
		form.Narrow, form.OnHelp, form.OnEdit, form.OnTable = true, w.status.help, f.set, f.editTable
		form.Links, form.OnLink = w.form.linkable, func(q *dimensioning.Param, key string) {
			w.form.copyLinked(key, func(text string) { f.set(q.Key, text) })
		}
		f.columns[i] = form
	}
	grid := container.NewGridWithColumns(len(f.columns), f.columns[0].Content, f.columns[1].Content, widgets.Column(nil, f.columns[2].Content, inset(f.examples)))
	scroll := container.NewVScroll(grid)
	f.modal = w.dialogs.newModal("Plan a switch", widgets.Column(scroll, widgets.NewParagraph(intro, widgets.Muted), scroll))
	plan := mainButton("Plan", func() {
		if f.refuse() {
			return
		}
		f.modal.close()
		w.planner.start(f.requirements, f.costs)
	})
	f.update()
	f.modal.show(fyne.NewSize(900, 470), plan, f.modal.cancelButton(), plan)
}

// set takes the edit of any field.
func (f *planForm) set(key, text string) {
	switch result, isTarget := strings.CutPrefix(key, dimensioning.TargetKey("")); {
	case isTarget:
		f.requirements.Targets[result] = text
	case key == dimensioning.PlanTimeParam().Key:
		f.requirements.MaxTime = text
	case slices.ContainsFunc(dimensioning.Prices(), func(q *dimensioning.Param) bool { return q.Key == key }):
		f.costs[key] = text
	default:
		f.requirements.Inputs[key] = text
	}
	f.update()
	f.modal.refuse("")
	widgets.Arrange(f.modal.popUp.Content)
}

func (f *planForm) editTable(q *dimensioning.Param, text string) {
	check := func(text string) error {
		r := f.requirements.Clone()
		r.Inputs[q.Key] = text
		return r.Check()
	}
	f.modal.dialogs.editTable(rowsOf(q, text), tableEdit{param: q, check: check, apply: func(text string) { f.set(q.Key, text) }})
}

func (f *planForm) faults() []*dimensioning.InputError {
	return dimensioning.Faults(errors.Join(f.requirements.Check(), f.costs.CheckForPlan()))
}

// refuse says what keeps the plan from starting, and reports whether anything does.
func (f *planForm) refuse() bool {
	faults := f.faults()
	if faults == nil {
		return false
	}
	label := faults[0].Key
	for _, field := range slices.Concat(f.fields()...) {
		if field.Param.Key == label {
			label = field.Param.Label
		}
	}
	f.modal.refuse(label + ": " + faults[0].Message)
	return true
}

// fields lists those of each column.
func (f *planForm) fields() [][]widgets.FormField {
	var traffic, targets, limits, prices []widgets.FormField
	add := func(list *[]widgets.FormField, field dimensioning.Field, text string) {
		*list = append(*list, widgets.FormField{Field: field, Text: text})
	}
	for _, field := range f.requirements.Fields() {
		text, typed := f.requirements.Inputs[field.Param.Key]
		if !typed {
			text = field.Param.Default
		}
		if field.Param.Group == dimensioning.LimitsGroup {
			add(&limits, field, text)
		} else {
			add(&traffic, field, text)
		}
	}
	add(&limits, dimensioning.Field{Param: dimensioning.PlanTimeParam()}, f.requirements.MaxTime)
	for _, r := range dimensioning.RequirementTargets() {
		add(&targets, dimensioning.Field{Param: r.TargetParam()}, f.requirements.Targets[r.Key])
	}
	for _, q := range dimensioning.Prices() {
		q.Group = "Prices"
		add(&prices, dimensioning.Field{Param: q}, f.costs[q.Key])
	}
	return [][]widgets.FormField{traffic, slices.Concat(targets, limits), prices}
}

func (f *planForm) update() {
	faults := f.faults()
	for i, fields := range f.fields() {
		f.columns[i].Display(fields)
		f.columns[i].Fault(faults)
	}
	f.examples.Set(study.ExamplePrices(f.costs), widgets.Muted)
}
