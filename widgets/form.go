package widgets

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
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

	OnEdit    func(key, text string)
	OnMark    func(key string, unknown bool)
	OnRestate func(a *dimensioning.Alternative, way int)
	OnHelp    func(string)
	OnFocus   func(row fyne.CanvasObject)

	// OnVary, if set, is asked to make alternatives that differ in a field.
	OnVary func(key string)

	// OnTable is asked to edit the rows of a Table parameter.
	OnTable func(q *dimensioning.Param, text string)

	// Links, if set, lists the designs that a Linked parameter can copy, and OnLink copies one.
	Links  func(q *dimensioning.Param) []dimensioning.Option
	OnLink func(q *dimensioning.Param, key string)

	inline   bool
	rows     map[string]*formRow
	ways     map[*dimensioning.Alternative]*wayRow
	headings map[string]fyne.CanvasObject
}

// NewForm returns a form with a row for each field, under the headings of their groups.
func NewForm() *Form { return newForm(Column(nil), false) }

// NewInlineForm returns a form whose fields flow side by side, without headings.
// It has no room for messages: it outlines a refused field, and its owner says why.
func NewInlineForm() *Form { return newForm(Flow(), true) }

func newForm(content *fyne.Container, inline bool) *Form {
	return &Form{
		Content: content, inline: inline,
		rows: map[string]*formRow{}, ways: map[*dimensioning.Alternative]*wayRow{}, headings: map[string]fyne.CanvasObject{},
	}
}

// Display shows these fields. A row that stays keeps its focus and its cursor.
func (f *Form) Display(fields []FormField) {
	var objects []fyne.CanvasObject
	rows, group := map[string]*formRow{}, ""
	for _, field := range fields {
		q := field.Param
		if q.Group != group && !f.inline {
			group = q.Group
			objects = append(objects, f.heading(group))
		}
		if field.Alternative != nil {
			objects = append(objects, f.way(field.Alternative, field.Way))
		}
		row := f.rows[q.Key]
		if row == nil || !row.suits(q) {
			row = newFormRow(f, q)
		}
		row.display(field)
		rows[q.Key], objects = row, append(objects, row.content)
	}
	f.rows = rows
	if !slices.Equal(objects, f.Content.Objects) {
		f.Content.Objects = objects
		f.Content.Refresh()
	}
}

// Fault marks the fields that are refused, and clears the others.
func (f *Form) Fault(faults []*dimensioning.InputError) {
	changed := false
	for key, row := range f.rows {
		message := ""
		if at := slices.IndexFunc(faults, func(e *dimensioning.InputError) bool { return e.Key == key }); at >= 0 {
			message = Sentence(faults[at].Message)
		}
		changed = row.fault(message) || changed
	}
	if changed {
		f.Content.Refresh()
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

// Message returns what is said under a refused field.
func (f *Form) Message(key string) string {
	if row := f.rows[key]; row != nil {
		return row.message.Text
	}
	return ""
}

// help is that of a control in a row, which may be yet to be made.
func (f *Form) help(line string, row *fyne.CanvasObject) Help {
	return Help{Line: line, OnHelp: f.OnHelp, onFocus: func() {
		if f.OnFocus != nil {
			f.OnFocus(*row)
		}
	}}
}

func (f *Form) heading(group string) fyne.CanvasObject {
	if f.headings[group] == nil {
		f.headings[group] = container.New(layout.NewCustomPaddedLayout(theme.Padding(), 0, theme.Padding(), 0), NewHeading(group))
	}
	return f.headings[group]
}

// wayRow picks the way in which an alternative is stated.
type wayRow struct {
	content fyne.CanvasObject
	picker  *Picker
}

func (f *Form) way(a *dimensioning.Alternative, way int) fyne.CanvasObject {
	row := f.ways[a]
	if row == nil {
		row = &wayRow{picker: NewPicker(func(key string) {
			picked, _ := strconv.Atoi(key)
			f.OnRestate(a, picked)
		})}
		row.picker.Help = f.help("The same thing can be given in several ways; the value is carried over where it can be.", &row.content)
		row.content = f.line(nil, a.Label, nil, row.picker)
		f.ways[a] = row
	}
	options := make([]dimensioning.Option, len(a.Ways))
	for i, w := range a.Ways {
		options[i] = dimensioning.Option{Key: strconv.Itoa(i), Label: w.Label}
	}
	row.picker.Display(options, strconv.Itoa(way))
	return row.content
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
	caption.OneLine = true
	text := container.NewStack(caption)
	if menu != nil {
		text.Add(menu)
	}
	if mark == nil {
		return container.New(formLine{}, text, control)
	}
	return container.New(formLine{}, mark, text, control)
}

// The widths of a form's columns.
const (
	markWidth    = 26
	labelWidth   = 118
	controlWidth = 140
)

// formLine lines up the marks, labels and controls of all rows.
type formLine struct{}

func (formLine) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	edges := []float32{0, markWidth, markWidth + labelWidth, size.Width}
	edges = edges[len(edges)-1-len(objects):]
	for i, o := range objects {
		o.Move(fyne.NewPos(edges[i], 0))
		o.Resize(fyne.NewSize(edges[i+1]-edges[i], size.Height))
	}
}

func (formLine) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(markWidth+labelWidth+controlWidth, objects[len(objects)-1].MinSize().Height)
}
