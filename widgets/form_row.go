package widgets

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
)

// ownTable is the key of the option that stands for a table of the user's.
const ownTable = "\x00table"

// formRow is one field of a Form.
type formRow struct {
	form    *Form
	param   *dimensioning.Param
	content fyne.CanvasObject
	control fyne.Focusable
	show    func(FormField)

	mark    *Check
	outline *canvas.Rectangle
	message string // why it is refused

	whole    *Paragraph // spells out a text that is too long for its entry
	wholeBox fyne.CanvasObject

	text string
}

func newFormRow(f *Form, q *dimensioning.Param) *formRow {
	r := &formRow{form: f, param: q, outline: canvas.NewRectangle(color.Transparent)}
	r.outline.StrokeWidth, r.outline.CornerRadius = 2, theme.InputRadiusSize()
	r.mark = NewCheck("", func(on bool) { f.OnMark(q.Key, on) })
	r.mark.Help = f.help(q.Label+": tick to solve for it, or clear to type it yourself.", &r.content)

	control, width := r.newControl(f.help(FieldName(q)+": "+FieldHelp(q), &r.content))
	control = container.NewStack(control, r.outline)
	if f.inline && width > 0 {
		control = Wide(width, control)
	}
	r.whole = NewParagraph("", Muted)
	r.whole.SizeName = theme.SizeNameCaptionText
	r.wholeBox = container.New(layout.NewCustomPaddedLayout(0, 0, labelIndent, 0), r.whole)
	r.content = Column(nil, f.line(r.mark, q.Label, f.varyMenu(q), control), r.wholeBox)
	return r
}

// suits reports whether the row can go on showing q, which may be a fresh copy of its own.
func (r *formRow) suits(q *dimensioning.Param) bool {
	return r.param == q || r.param.Label == q.Label && r.param.Help == q.Help && r.param.Accepts() == q.Accepts() && slices.Equal(r.param.Choices, q.Choices)
}

// FieldName is the label of a field with the paper's symbol.
func FieldName(q *dimensioning.Param) string {
	if q.Symbol == "" {
		return q.Label
	}
	return q.Label + " (" + q.Symbol + ")"
}

// FieldHelp explains a field and what it takes.
func FieldHelp(q *dimensioning.Param) string {
	help := Sentence(q.Help)
	if q.Shape == dimensioning.Scalar || q.Shape == dimensioning.List {
		help += " It takes " + q.Accepts() + "."
	}
	if q.BareUnit() != "" {
		help += " A bare number keeps the unit on show."
	}
	return help
}

// Sentence gives a message a capital and a full stop.
func Sentence(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	if first < utf8.RuneSelf { // a Greek capital would be another symbol
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	if !strings.ContainsAny(text[len(text)-1:], ".?") {
		text += "."
	}
	return text
}

// newControl makes the control for the parameter's shape, and says how wide it is in an
// inline form, or 0 if it knows that itself.
func (r *formRow) newControl(help Help) (fyne.CanvasObject, float32) {
	q, f := r.param, r.form
	switch q.Shape {
	case dimensioning.Choice:
		p := NewPicker(func(key string) { f.OnEdit(q.Key, key) })
		p.Help, r.control = help, p
		r.show = func(field FormField) { p.Display(q.Choices, cmp.Or(field.Text, q.Default)) }
		return p, 0
	case dimensioning.Table:
		return r.newTableControl(help), 0
	case dimensioning.File:
		return r.newFileControl(help), 0
	}
	e := NewEntry(func(text string) { f.OnEdit(q.Key, text) })
	e.Help, e.onDone, r.control = help, r.onTyped, e
	usual := cmp.Or(q.Empty, q.Default)
	r.show = func(field FormField) {
		if e.TextStyle.Bold != field.Solved {
			e.TextStyle.Bold = field.Solved
			e.Refresh()
		}
		if e.Display(field.Text); field.Solved {
			e.Hint("unknown")
		} else {
			e.Hint(cmp.Or(field.Implied, usual))
		}
	}
	if q.Shape != dimensioning.Linked {
		if q.Shape != dimensioning.Text {
			e.Param = q
		}
		return e, max(72, textWidth(usual, false)+6*theme.Padding())
	}
	pick := NewButton("", theme.MenuDropDownIcon(), nil)
	pick.Help = f.help("Copy the values of one of this study's designs.", &r.content)
	pick.OnTapped = func() { r.offerLinks(pick) }
	return container.NewBorder(nil, nil, nil, pick, e), 260
}

// newTableControl offers the named tables, if there are any, and a button to edit the user's own.
func (r *formRow) newTableControl(help Help) fyne.CanvasObject {
	q, f := r.param, r.form
	edit := NewButton("", theme.GridIcon(), func() { f.OnTable(q, r.text) })
	edit.Help, r.control = help, edit
	if len(q.Choices) == 0 {
		r.show = func(field FormField) { edit.SetText(tableSummary(q, field.Text) + "…") }
		return edit
	}
	p := NewPicker(func(key string) {
		if key != ownTable {
			f.OnEdit(q.Key, key)
			return
		}
		r.show(FormField{Text: r.text}) // the list follows only once a table is accepted
		f.OnTable(q, r.text)
	})
	p.Help, r.control = help, p
	control := container.NewBorder(nil, nil, nil, edit, p)
	r.show = func(field FormField) {
		key, own := cmp.Or(field.Text, q.Default), "Own table…"
		named := slices.ContainsFunc(q.Choices, func(c dimensioning.Option) bool { return strings.EqualFold(c.Key, key) })
		if !named {
			key, own = ownTable, tableSummary(q, key)
		}
		p.Display(append(slices.Clone(q.Choices), dimensioning.Option{Key: ownTable, Label: own}), key)
		if edit.Visible() == named {
			Reveal(edit, !named)
			control.Refresh()
		}
	}
	return control
}

func tableSummary(q *dimensioning.Param, text string) string {
	rows, err := q.Rows(text)
	switch {
	case err != nil || len(rows) == 0:
		return "Table"
	case q.Grid.Square:
		return fmt.Sprintf("%d×%d matrix", len(rows), len(rows))
	}
	return "Table of " + quantity.Format(float64(len(rows)), quantity.Count)
}

func (r *formRow) offerLinks(under fyne.CanvasObject) {
	menu := fyne.NewMenu("")
	for _, o := range r.form.Links(r.param) {
		menu.Items = append(menu.Items, fyne.NewMenuItem(o.Label, func() { r.form.OnLink(r.param, o.Key) }))
	}
	if menu.Items == nil {
		menu.Items = []*fyne.MenuItem{{Label: "First add a design of the " + r.param.Model + " model (Ctrl+T)", Disabled: true}}
	}
	PopUnder(menu, under)
}

// PopUnder opens a menu below an object.
func PopUnder(menu *fyne.Menu, o fyne.CanvasObject) {
	c := fyne.CurrentApp().Driver().CanvasForObject(o)
	widget.ShowPopUpMenuAtRelativePosition(guarded(menu), c, fyne.NewPos(0, o.Size().Height), o)
}

// PopAt opens the context menu of an object at a place in the window.
func PopAt(menu *fyne.Menu, o fyne.CanvasObject, at fyne.Position) {
	widget.ShowPopUpMenuAtPosition(guarded(menu), fyne.CurrentApp().Driver().CanvasForObject(o), at)
}

func (r *formRow) display(field FormField) {
	r.text = field.Text
	Reveal(r.mark, field.Solvable)
	r.mark.Display(field.Solved)
	r.show(field)
	r.spellOut()
}

func (r *formRow) onTyped() {
	r.spellOut()
	r.fault(r.message)
	if r.form.placeNote(); r.form.OnTyped != nil {
		r.form.OnTyped()
	}
}

// spellOut shows a text that is too long for its entry. It waits for typing to end, since it moves the rows below.
func (r *formRow) spellOut() {
	const most = 200 // bytes that are spelt out
	e, isEntry := r.control.(*Entry)
	if isEntry && e.typing {
		return
	}
	whole := ""
	if isEntry && !r.form.inline && (len(r.text) > most || textWidth(r.text, false) > controlWidth) {
		whole = shorten(r.text, func(s string) bool { return len(s) <= most })
	}
	r.whole.Set(whole, Muted)
	Reveal(r.wholeBox, whole != "")
}

// refused reports whether the row has a fault to show. A half-typed number has none yet.
func (r *formRow) refused() bool { return r.message != "" && !r.unfinished() }

func (r *formRow) unfinished() bool {
	e, isEntry := r.control.(*Entry)
	return isEntry && e.Unfinished()
}

// fault outlines the row as refused for a reason, or clears that with "".
func (r *formRow) fault(message string) {
	if rest, ok := strings.CutPrefix(message, "Is "); ok {
		message = "This is " + rest
	}
	r.message = message
	var colour color.Color
	if r.refused() {
		colour = theme.Color(theme.ColorNameError)
	}
	if r.outline.StrokeColor != colour {
		r.outline.StrokeColor = colour
		r.outline.Refresh()
	}
}
