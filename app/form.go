package app

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/app/internal/document"
	"optidim/dimensioning"
	"optidim/widgets"
)

const formWidth = 318

// formPane edits the selected design.
type formPane struct {
	doc     *document.Document
	solver  *solver
	workers *workers
	dialogs *dialogs
	status  *statusBar
	content fyne.CanvasObject

	model  *widgets.Picker
	form   *widgets.Form
	scroll *container.Scroll
	fold   *fold

	shownModel string   // the form of another starts at its top
	refused    []string // the keys of the fields with a fault

	onLoadTable func(q *dimensioning.Param, applied func())
}

func newFormPane(doc *document.Document, solver *solver, workers *workers, dialogs *dialogs, status *statusBar) *formPane {
	p := &formPane{doc: doc, solver: solver, workers: workers, dialogs: dialogs, status: status}
	p.form = p.bind(widgets.NewForm())
	p.model = status.picker("The model of this design. Changing it keeps the traffic and the targets; Undo goes back.", p.onModel)
	help := status.button("", theme.QuestionIcon(), "What this model assumes, and what each field means (F1).", func() { dialogs.showModelHelp(doc.Problem()) })
	p.form.OnEdit, p.form.OnMark, p.form.OnFocus = p.onEdit, p.onMark, p.scrollTo
	p.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, theme.Padding(), 0, 2*theme.Padding()), p.form.Content))
	p.fold = newFold(status, func() {
		p.update()
		p.scroll.Refresh()
	})
	head := container.NewPadded(container.NewBorder(nil, nil, nil, help, p.model))
	p.content = withDivider(widgets.Wide(formWidth, widgets.Column(p.scroll, head, p.scroll, p.fold.button)))
	return p
}

// bind sends the edits of a form, this pane's or another, to the selected design.
func (p *formPane) bind(f *widgets.Form) *widgets.Form {
	f.OnHelp, f.OnEdit, f.OnTable = p.status.help, p.set, p.editTable
	f.Links, f.OnLink, f.OnFile = p.linkable, p.link, p.chooseTrace
	f.OnRestate = func(a *dimensioning.Alternative, way int) {
		p.edit("", func(d dimensioning.Design) dimensioning.Design { return d.Restate(a, way, p.solver.current()) })
	}
	return f
}

// edit changes the design. A field that stops being an unknown keeps its solved
// value. Change is called twice, and must leave its argument as it is.
func (p *formPane) edit(group string, change func(dimensioning.Design) dimensioning.Design) {
	p.doc.EditDesign(group, func(d *dimensioning.Design) {
		unknowns := change(*d).SolveFor
		for _, key := range d.SolveFor {
			if text := p.solvedText(key); text != "" && !slices.Contains(unknowns, key) {
				d.Inputs[key] = text
			}
		}
		*d = change(*d)
	})
}

func (p *formPane) set(key, text string) {
	p.edit("input "+key, func(d dimensioning.Design) dimensioning.Design { return setIfDeclared(d, key, text) })
}

// setIfDeclared is Set for a key or a target of the design's model. Any other is an edit that was meant for
// another design, and would keep the study from being saved.
func setIfDeclared(d dimensioning.Design, key, text string) dimensioning.Design {
	p, err := dimensioning.Lookup(d.Model)
	if err != nil {
		return d
	}
	isTarget := func(r dimensioning.Result) bool { return r.Target && dimensioning.TargetKey(r.Key) == key }
	if p.Param(key) == nil && !slices.ContainsFunc(p.Results, isTarget) {
		return d
	}
	return d.Set(key, text)
}

// solvedText is what the field of an unknown shows: nothing until its answer is there.
func (p *formPane) solvedText(key string) string {
	if a := p.solver.current(); a != nil && a.Status == dimensioning.Met {
		return a.SolvedText(key)
	}
	return ""
}

// linkable lists, by their places in the study, the designs that a Linked parameter can copy.
func (p *formPane) linkable(q *dimensioning.Param) (options []dimensioning.Option) {
	for i, d := range p.doc.Study().Designs {
		if strings.EqualFold(d.Model, q.Model) {
			options = append(options, dimensioning.Option{Key: strconv.Itoa(i), Label: d.Name})
		}
	}
	return options
}

// link solves one of those designs and copies its values into the parameter,
// unless the user has meanwhile changed the design or selected another.
func (p *formPane) link(q *dimensioning.Param, key string) {
	id, serial := p.doc.ID(), p.solver.serial
	p.copyLinked(key, func(text string) {
		if id == p.doc.ID() && serial == p.solver.serial {
			p.set(q.Key, text)
		}
	})
}

// copyLinked solves a design that linkable has listed, and hands over its values as the text of a parameter.
func (p *formPane) copyLinked(key string, take func(text string)) {
	i, _ := strconv.Atoi(key)
	from := p.doc.Study().Designs[i]
	k := p.workers.add("Solving", func(err error) { p.status.warn(from.Name + " cannot be used: " + err.Error()) })
	k.start(0, func(ctx context.Context, _ func(func())) (func(), error) {
		a, err := dimensioning.Solve(ctx, from)
		return func() { take(a.Link()) }, err
	})
}

// formFields pairs the fields of a role with what the design holds.
func formFields(d dimensioning.Design, role dimensioning.Role) []widgets.FormField {
	var fields []widgets.FormField
	for _, f := range d.Fields(role) {
		text, typed := d.Inputs[f.Param.Key]
		if !typed {
			text = f.Param.Default
		}
		fields = append(fields, widgets.FormField{Field: f, Text: text})
	}
	return fields
}

func (p *formPane) update() {
	d := p.doc.Design()
	var models []dimensioning.Option
	for _, problem := range dimensioning.Problems() {
		models = append(models, dimensioning.Option{Key: problem.Key, Label: problem.Title})
	}
	p.model.Display(models, d.Model)

	fields := formFields(d, dimensioning.Modelling)
	for i, f := range fields {
		if f.Solved {
			fields[i].Text = p.solvedText(f.Param.Key)
		}
	}
	var targets []widgets.FormField // they come first, to be in sight in the lowest window
	for _, r := range p.targets() {
		targets = append(targets, widgets.FormField{Field: dimensioning.Field{Param: r.TargetParam()}, Text: d.Targets[r.Key]})
	}
	p.form.Display(p.fold.shown(p.doc.ID(), slices.Concat(targets, fields, simulationFields(d)), p.refused))
	if d.Model != p.shownModel {
		p.shownModel = d.Model
		p.scroll.ScrollToTop()
	}
}

func (p *formPane) targets() []dimensioning.Result {
	problem := p.doc.Problem()
	if problem == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(problem.Results), func(r dimensioning.Result) bool { return !r.Target })
}

// markFaults updates the form, with these fields marked as refused.
func (p *formPane) markFaults(faults []*dimensioning.InputError) {
	p.refused = nil
	for _, fault := range faults {
		p.refused = append(p.refused, fault.Key)
	}
	p.update()
	p.form.Fault(faults)
}

func (p *formPane) onModel(key string) {
	problem, err := dimensioning.Lookup(key)
	if err != nil || problem == p.doc.Problem() {
		return
	}
	p.doc.EditDesign("", func(d *dimensioning.Design) {
		old := *d
		*d = problem.ExampleLike(old, p.solver.current())
		d.Colour, d.Hidden = old.Colour, old.Hidden
		if old.Name != old.AutoName {
			d.Name, d.AutoName = old.Name, ""
		}
	})
}

func (p *formPane) onEdit(key, text string) {
	if s, ok := withSimulationSetting(p.doc.Design().Simulation, key, text); ok {
		p.doc.EditDesign(key, func(d *dimensioning.Design) { d.Simulation = s })
		return
	}
	replayed := p.doc.Design().Replays()
	p.set(key, text)
	if replayed && !p.doc.Design().Replays() {
		p.status.tell("The load and the packet sizes stay as the trace measured them. The arrivals are now those of the model.")
	}
}

// onMark changes the unknowns.
func (p *formPane) onMark(key string, unknown bool) {
	p.edit("", func(d dimensioning.Design) dimensioning.Design {
		if unknown {
			return d.Mark(key)
		}
		return d.Unmark(key)
	})
}

// scrollTo scrolls a row into view when the keyboard reaches it.
func (p *formPane) scrollTo(row fyne.CanvasObject) {
	top, bottom := row.Position().Y, row.Position().Y+row.Size().Height
	if offset := min(max(p.scroll.Offset.Y, bottom-p.scroll.Size().Height), top); offset != p.scroll.Offset.Y {
		p.scroll.ScrollToOffset(fyne.NewPos(0, offset))
	}
}
