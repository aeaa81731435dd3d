package widgets

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
)

// FormField is a field of a Form with the text that it holds.
type FormField struct {
	dimensioning.Field
	Text string
}

// Form shows fields that the catalogue declares. It keeps no state of its own:
// it reports edits, and shows what it is then given.
type Form struct {
	// Content is what to place in a window.
	Content *fyne.Container

	// Narrow leaves out the column of the tick boxes, for a form whose fields cannot be solved for.
	Narrow bool

	OnEdit    func(key, text string)
	OnMark    func(key string, unknown bool)
	OnRestate func(a *dimensioning.Alternative, way int)
	OnHelp    func(string)
	OnFocus   func(row fyne.CanvasObject)
	OnTyped   func() // the user left a field that was typed in, or pressed Enter in it

	// OnVary, if set, is asked to make alternatives that differ in a field.
	OnVary func(key string)

	// OnFile is asked to choose the file of a File parameter.
	OnFile func(q *dimensioning.Param)
	// OnTable is asked to edit the rows of a Table parameter.
	OnTable func(q *dimensioning.Param, text string)

	// Links, if set, lists the designs that a Linked parameter can copy, and OnLink copies one.
	Links  func(q *dimensioning.Param) []dimensioning.Option
	OnLink func(q *dimensioning.Param, key string)

	inline   bool
	lines    *fyne.Container
	note     note              // says why the field with the focus is refused. It floats, so that no field moves.
	focused  fyne.CanvasObject // the content of the row with the focus
	rows     map[string]*formRow
	ways     map[*dimensioning.Alternative]*wayRow
	headings map[groupHeading]fyne.CanvasObject
}

// NewForm returns a form with a row for each field, under the headings of their groups.
func NewForm() *Form { return newForm(Column(nil), false) }

// NewInlineForm returns a form whose fields flow side by side, without headings.
// It has no room for messages: it outlines a refused field, and its owner says why.
func NewInlineForm() *Form { return newForm(Flow(), true) }

func newForm(lines *fyne.Container, inline bool) *Form {
	f := &Form{Content: lines, lines: lines, inline: inline, note: newNote()}
	if !inline {
		f.Content = container.New(under{}, lines, f.note.Container)
	}
	return f
}

// Display shows these fields. A row that stays keeps its focus and its cursor.
// While a number is half typed, no row comes or goes.
func (f *Form) Display(fields []FormField) {
	unfinished := false
	for _, field := range fields {
		if row := f.rows[field.Param.Key]; row != nil && row.suits(field.Param) {
			row.display(field)
			unfinished = unfinished || row.unfinished()
		}
	}
	if unfinished {
		return
	}
	// What is not shown is not kept, since it would miss a change of theme.
	var objects []fyne.CanvasObject
	rows, ways, headings := map[string]*formRow{}, map[*dimensioning.Alternative]*wayRow{}, map[groupHeading]fyne.CanvasObject{}
	group := ""
	for _, field := range fields {
		q := field.Param
		if q.Group != group && !f.inline {
			group = q.Group
			h := groupHeading{group, slices.ContainsFunc(fields, func(g FormField) bool { return g.Solvable && g.Param.Group == group })}
			headings[h] = f.heading(h)
			objects = append(objects, headings[h])
		}
		if a := field.Alternative; a != nil {
			ways[a] = f.way(a, field.Way)
			objects = append(objects, ways[a].content)
		}
		row := f.rows[q.Key]
		if row == nil || !row.suits(q) {
			row = newFormRow(f, q)
			row.display(field)
		}
		rows[q.Key], objects = row, append(objects, row.content)
	}
	f.rows, f.ways, f.headings = rows, ways, headings
	if !slices.Equal(objects, f.lines.Objects) {
		f.lines.Objects = objects
		f.Content.Refresh()
		f.placeNote()
	}
}

// Typing reports whether the user is typing in a field, and whether the number there is only half typed.
func (f *Form) Typing() (typing, unfinished bool) {
	for _, row := range f.rows {
		if e, ok := row.control.(*Entry); ok && e.typing {
			return true, e.Unfinished()
		}
	}
	return false, false
}

// Fault outlines the fields that are refused, and clears the others.
func (f *Form) Fault(faults []*dimensioning.InputError) {
	for key, row := range f.rows {
		message := ""
		if at := slices.IndexFunc(faults, func(e *dimensioning.InputError) bool { return e.Key == key }); at >= 0 {
			message = Sentence(faults[at].Message)
		}
		row.fault(message)
	}
	f.placeNote()
}

// placeNote says why the field with the focus is refused, under it or, at the end of the form, over it.
func (f *Form) placeNote() {
	for _, row := range f.rows {
		if row.content != f.focused || !row.refused() || f.inline {
			continue
		}
		f.note.say(row.message, theme.ColorNameError, f.Content.Size().Width-theme.Padding())
		top, height := row.content.Position().Y, f.note.Size().Height
		y := top + row.content.Size().Height
		if y+height > f.Content.Size().Height && top >= height {
			y = top - height
		}
		f.note.Move(fyne.NewPos(theme.Padding(), y))
		canvas.Refresh(f.Content)
		return
	}
	if f.note.Visible() {
		f.note.Hide()
		canvas.Refresh(f.Content)
	}
}

// Control returns the entry, list or button of a field, or nil if it is not shown.
func (f *Form) Control(key string) fyne.Focusable {
	if row := f.rows[key]; row != nil {
		return row.control
	}
	return nil
}

// Mark returns the tick box that makes a field an unknown, or nil if it is not shown.
func (f *Form) Mark(key string) *Check {
	if row := f.rows[key]; row != nil {
		return row.mark
	}
	return nil
}

// Message returns why a field is refused.
func (f *Form) Message(key string) string {
	if row := f.rows[key]; row != nil && row.refused() {
		return row.message
	}
	return ""
}

// help is that of a control in a row, which may be yet to be made.
func (f *Form) help(line string, row *fyne.CanvasObject) Help {
	return Help{Line: line, OnHelp: f.OnHelp, onFocus: func(gained bool) {
		f.focused = nil
		if gained {
			f.focused = *row
		}
		if f.placeNote(); gained && f.OnFocus != nil {
			f.OnFocus(*row)
		}
	}}
}

// groupHeading heads a group and, if some of its fields can be solved for, their tick boxes.
type groupHeading struct {
	title string
	marks bool
}

func (f *Form) heading(h groupHeading) fyne.CanvasObject {
	if kept := f.headings[h]; kept != nil {
		return kept
	}
	line := container.NewStack(NewHeading(h.title))
	if h.marks {
		caption := NewParagraph("Solve for", Muted)
		caption.SizeName, caption.OneLine, caption.Trailing = theme.SizeNameCaptionText, true, true
		line.Add(caption)
	}
	return container.New(layout.NewCustomPaddedLayout(theme.Padding(), 0, labelIndent, 0), line)
}

// wayRow picks the way in which an alternative is stated.
type wayRow struct {
	content fyne.CanvasObject
	picker  *Picker
}

func (f *Form) way(a *dimensioning.Alternative, way int) *wayRow {
	row := f.ways[a]
	if row == nil {
		row = &wayRow{picker: NewPicker(func(key string) {
			picked, _ := strconv.Atoi(key)
			f.OnRestate(a, picked)
		})}
		row.picker.Help = f.help("The same thing can be given in several ways; the value is carried over where it can be.", &row.content)
		row.content = f.line(nil, a.Label, nil, row.picker)
	}
	options := make([]dimensioning.Option, len(a.Ways))
	for i, w := range a.Ways {
		options[i] = dimensioning.Option{Key: strconv.Itoa(i), Label: w.Label}
	}
	row.picker.Display(options, strconv.Itoa(way))
	return row
}

// varyMenu returns what offers "Vary…" on the label of a field, or nil if the field cannot be varied.
func (f *Form) varyMenu(q *dimensioning.Param) *menuArea {
	ofTheRun := q.Group == "Simulation"
	if f.OnVary == nil || ofTheRun || q.Shape != dimensioning.Scalar && len(q.Choices) < 2 {
		return nil
	}
	return newMenuArea(Help{Line: "Click to vary this field: each of a list of values makes a design to compare (Ctrl+Shift+D).", OnHelp: f.OnHelp},
		fyne.NewMenuItem("Vary…", func() { f.OnVary(q.Key) }))
}

// line lays out a mark, a label with its menu, and a control. The mark and the menu may be nil.
func (f *Form) line(mark *Check, label string, menu *menuArea, control fyne.CanvasObject) fyne.CanvasObject {
	if f.inline {
		return container.NewHBox(NewCaption(label), control)
	}
	caption := NewParagraph(label, theme.ColorNameForeground)
	caption.underlined = menu != nil
	caption.Resize(fyne.NewSize(labelWidth-labelGap, 0)) // a long label takes two lines
	text := container.NewStack(container.New(middle{}, caption))
	if menu != nil {
		text.Add(menu)
	}
	switch {
	case f.Narrow:
		return container.New(formLine{markWidth: labelIndent}, text, control)
	case mark == nil:
		return container.New(formLine{markWidth}, text, control)
	}
	return container.New(formLine{markWidth}, text, control, mark)
}

// The widths of a form's columns.
const (
	labelIndent  = 6
	labelWidth   = 118
	labelGap     = 3
	controlWidth = 140
	markWidth    = 40
)

// formLine lines up the labels, controls and marks of all rows.
type formLine struct{ markWidth float32 }

func (l formLine) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const markIndent = 4 // brings a tick box under the middle of its heading
	edges := []float32{labelIndent, labelIndent + labelWidth, size.Width - l.markWidth, size.Width}
	for i, o := range objects {
		height := objects[1].MinSize().Height
		if i == 0 {
			height = size.Height
		}
		o.Move(fyne.NewPos(edges[i], (size.Height-height)/2))
		o.Resize(fyne.NewSize(edges[i+1]-edges[i], height))
	}
	if len(objects) == 3 {
		objects[2].Move(objects[2].Position().AddXY(markIndent, 0))
	}
}

func (l formLine) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(labelIndent+labelWidth+controlWidth+l.markWidth, max(objects[0].MinSize().Height, objects[1].MinSize().Height))
}
