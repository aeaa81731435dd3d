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

	"optidim/dimensioning"
	"optidim/widgets"
)

const formWidth = 318

// formPane edits the selected design.
type formPane struct {
	window  *window
	content fyne.CanvasObject

	model  *widgets.Picker
	form   *widgets.Form
	scroll *container.Scroll
}

func newFormPane(w *window) *formPane {
	p := &formPane{window: w, form: w.wired(widgets.NewForm())}
	p.model = widgets.NewPicker(p.onModel)
	p.model.Help = w.help("The model of this design. Changing it starts from that model's example; Undo goes back.")
	help := w.toolButton("", theme.QuestionIcon(), "What this model assumes, and what each field means (F1).", w.showModelHelp)
	p.form.OnEdit, p.form.OnMark, p.form.OnFocus = p.onEdit, p.onMark, p.reveal
	p.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, theme.Padding(), 0, 2*theme.Padding()), p.form.Content))
	p.content = widgets.Wide(formWidth, widgets.Column(p.scroll, container.NewPadded(container.NewBorder(nil, nil, nil, help, p.model)), p.scroll))
	return p
}

// wired makes a form edit the inputs of the selected design.
func (w *window) wired(f *widgets.Form) *widgets.Form {
	f.OnHelp, f.OnEdit, f.OnTable = w.status.help, w.setInput, w.editTable
	f.OnRestate = func(a *dimensioning.Alternative, way int) {
		w.editQuestion("", func(d dimensioning.Design) dimensioning.Design { return d.Restate(a, way, w.current()) })
	}
	f.Links = func(q *dimensioning.Param) []dimensioning.Option {
		var options []dimensioning.Option
		for i, d := range w.doc.Study().Designs {
			if strings.EqualFold(d.Model, q.Model) {
				options = append(options, dimensioning.Option{Key: strconv.Itoa(i), Label: d.Name})
			}
		}
		return options
	}
	f.OnLink = func(q *dimensioning.Param, key string) {
		i, _ := strconv.Atoi(key)
		w.link(q, w.doc.Study().Designs[i])
	}
	return f
}

// editQuestion is edit for a change that may end an unknown, which then keeps
// its solved value. The change must leave its argument as it is.
func (w *window) editQuestion(run string, change func(dimensioning.Design) dimensioning.Design) {
	w.edit(run, func(d dimensioning.Design) dimensioning.Design {
		unknowns := change(d).SolveFor
		for _, key := range d.SolveFor {
			if text := w.form.solvedText(key); text != "" && !slices.Contains(unknowns, key) {
				d.Inputs[key] = text
			}
		}
		return change(d)
	})
}

func (w *window) setInput(key, text string) {
	w.editQuestion("input "+key, func(d dimensioning.Design) dimensioning.Design { return d.Set(key, text) })
}

// link copies the solved values of another design into a parameter of the selected one.
func (w *window) link(q *dimensioning.Param, from dimensioning.Design) {
	serial := w.serial
	k := &worker{window: w, doing: "Solving", failed: func(err error) { w.status.warn(from.Name + " cannot be used: " + err.Error()) }}
	k.start(0, func(ctx context.Context, _ func(func())) (func(), error) {
		a, err := dimensioning.Solve(ctx, from)
		return func() {
			if serial == w.serial {
				w.setInput(q.Key, a.Link())
			}
		}, err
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
	d := p.window.doc.Design()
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
	for _, r := range p.targets() {
		fields = append(fields, widgets.FormField{Field: dimensioning.Field{Param: r.TargetParam()}, Text: d.Targets[r.Key]})
	}
	p.form.Display(fields)
}

func (p *formPane) targets() []dimensioning.Result {
	problem := p.window.problem()
	if problem == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(problem.Results), func(r dimensioning.Result) bool { return !r.Target })
}

// solvedText is what the field of an unknown shows: nothing until its answer is there.
func (p *formPane) solvedText(key string) string {
	if a := p.window.current(); a != nil && a.Status == dimensioning.Met {
		return a.SolvedText(key)
	}
	return ""
}

func (p *formPane) fault(faults []*dimensioning.InputError) {
	p.form.Fault(faults)
	p.scroll.Refresh()
}

func (p *formPane) onModel(key string) {
	problem, err := dimensioning.Lookup(key)
	was := p.window.problem()
	if err != nil || problem == was {
		return
	}
	p.window.edit("", func(old dimensioning.Design) dimensioning.Design {
		d := problem.Example()
		d.Colour, d.Hidden = old.Colour, old.Hidden
		if was == nil || old.Name != was.Example().Name {
			d.Name = old.Name
		}
		return d
	})
	p.scroll.ScrollToTop()
}

func (p *formPane) onEdit(key, text string) {
	for _, r := range p.targets() {
		if key == dimensioning.TargetKey(r.Key) {
			p.window.edit(key, func(d dimensioning.Design) dimensioning.Design {
				d.Targets[r.Key] = text
				return d
			})
			return
		}
	}
	p.window.setInput(key, text)
}

// onMark changes the unknowns.
func (p *formPane) onMark(key string, unknown bool) {
	p.window.editQuestion("", func(d dimensioning.Design) dimensioning.Design {
		if unknown {
			return d.Mark(key)
		}
		return d.Unmark(key)
	})
}

// reveal scrolls a row into view when the keyboard reaches it.
func (p *formPane) reveal(row fyne.CanvasObject) {
	top, bottom := row.Position().Y, row.Position().Y+row.Size().Height
	if offset := min(max(p.scroll.Offset.Y, bottom-p.scroll.Size().Height), top); offset != p.scroll.Offset.Y {
		p.scroll.ScrollToOffset(fyne.NewPos(0, offset))
	}
}
