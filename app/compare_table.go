package app

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"optidim/app/internal/document"
	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

// compareTable shows the rows of a comparison, and sends edits of its inputs to the document.
// The labels are followed by a column that edits all the designs, and then by one for each.
type compareTable struct {
	window *window
	grid   *widgets.Grid

	comparison dimensioning.Comparison
	ids        []document.ID   // of its columns, which stay right while the table is out of date
	current    bool            // the comparison is of the study as it stands
	unfolded   map[string]bool // by section
}

// foldTitles names the sections that fold.
var foldTitles = map[string]string{"Inputs": "Shared inputs", "Results": "More results", "Hardware": "More hardware"}

func newCompareTable(w *window) *compareTable {
	t := &compareTable{window: w, grid: widgets.NewGrid(), unfolded: map[string]bool{}}
	t.grid.Stretch, t.grid.OnHelp = true, w.status.help
	return t
}

func (t *compareTable) dim() {
	t.current = false
	t.grid.Dim()
}

func (t *compareTable) show(c dimensioning.Comparison) {
	t.comparison, t.current, t.ids = c, true, nil
	for _, column := range c.Columns {
		t.ids = append(t.ids, t.window.doc.IDs()[column.Index])
	}
	t.display()
}

func (t *compareTable) display() {
	if len(t.ids) == 0 {
		t.grid.Display(nil)
		return
	}
	rows, section := [][]widgets.GridCell{t.heading()}, ""
	for i, r := range t.comparison.Rows {
		if r.Input && !slices.ContainsFunc(r.Entries, func(e dimensioning.Entry) bool { return e.Param != nil }) && !r.Differs {
			continue // the model, or what all solve for
		}
		if r.Folded && r.Section != section {
			section = r.Section
			rows = append(rows, t.foldRow(section))
		}
		if !r.Folded || t.unfolded[section] {
			rows = append(rows, t.row(r, i == 0))
		}
	}
	if len(t.ids) == 1 { // there is no "all"
		for i, row := range rows {
			rows[i] = slices.Delete(row, 1, 2)
		}
	}
	if t.grid.Display(rows); !t.current {
		t.grid.Dim()
	}
}

func (t *compareTable) heading() []widgets.GridCell {
	row := []widgets.GridCell{{}, {Text: "All designs", Colour: widgets.Muted, Trailing: true}}
	for i, column := range t.comparison.Columns {
		cell := t.designCell(i)
		cell.Text, cell.Bold, cell.Swatch, cell.Selected = column.Name, true, designColour(column.Colour), t.ids[i] == t.window.doc.ID()
		row = append(row, cell)
	}
	return row
}

func (t *compareTable) foldRow(section string) []widgets.GridCell {
	row := make([]widgets.GridCell, 2+len(t.ids))
	for i := range row {
		row[i].OnPicked = func() {
			t.unfolded[section] = !t.unfolded[section]
			t.display()
			t.window.arrange()
		}
	}
	row[0].Text, row[0].Colour, row[0].Icon = foldTitles[section], theme.ColorNamePrimary, theme.MenuExpandIcon()
	if t.unfolded[section] {
		row[0].Icon = theme.MenuDropDownIcon()
	}
	return row
}

// designCell returns a cell that selects the design of a column, and has its menu.
func (t *compareTable) designCell(column int) widgets.GridCell {
	id := t.ids[column]
	return widgets.GridCell{Trailing: true, OnPicked: func() { t.choose(id) }, Menu: func() *fyne.Menu {
		t.choose(id)
		return t.designMenu()
	}}
}

func (t *compareTable) choose(id document.ID) {
	if at := slices.Index(t.window.doc.IDs(), id); at >= 0 {
		t.window.doc.Select(at)
	}
}

func (t *compareTable) designMenu() *fyne.Menu {
	w := t.window
	return fyne.NewMenu("",
		fyne.NewMenuItem("Open in the form", func() { w.tabs.open("Chart") }),
		fyne.NewMenuItem("Use as the baseline", func() { w.doc.Edit("", func(s *study.Study) { s.Compare.Baseline = s.Selected }) }),
		fyne.NewMenuItem("Verify", w.tabs.compare.verify),
		fyne.NewMenuItem("Vary…", w.varyFocused),
		fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem("Duplicate", w.designs.duplicate),
		fyne.NewMenuItem("Rename…", w.designs.rename),
		fyne.NewMenuItem("Hide", w.designs.toggleHidden),
		fyne.NewMenuItem("Delete", w.designs.delete))
}

// row makes the cells of a row. That of the verdicts also says which designs are being verified.
func (t *compareTable) row(r dimensioning.Row, verdicts bool) []widgets.GridCell {
	tinted := r.Input && r.Differs
	row := []widgets.GridCell{{Text: r.Label, Tinted: tinted}, {Tinted: tinted, Trailing: true}}
	var editable []document.ID
	var first dimensioning.Entry
	for i, e := range r.Entries {
		cell := t.designCell(i)
		cell.Text, cell.Aside, cell.Bold, cell.Tinted, cell.Colour = e.Text, e.Difference, e.Best, tinted, judgementColour(e.Judgement)
		if verdicts {
			cell.Aside = t.activity(t.ids[i])
		}
		if e.Best && e.Judgement != dimensioning.Refuted {
			cell.Colour = theme.ColorNameSuccess
		}
		if e.Param != nil {
			editable = append(editable, t.ids[i])
			if len(editable) == 1 {
				first = e
			}
			t.makeEditable(&cell, r.Label, e, t.ids[i:i+1])
			if e.Text == "" || !r.Differs && len(t.ids) > 1 && e.Judgement != dimensioning.Refuted {
				cell.Colour = widgets.Muted
			}
		}
		row = append(row, cell)
	}
	if editable != nil {
		row[1].Text = first.Text
		if r.Differs || slices.ContainsFunc(r.Entries, func(e dimensioning.Entry) bool { return e.Param != nil && e.Text != first.Text }) {
			row[1].Text, row[1].Colour, first.Typed = "set all…", widgets.Muted, ""
		}
		t.makeEditable(&row[1], r.Label, first, editable)
		row[0].Menu, row[0].Underlined = row[1].Menu, true
		row[0].OnPicked = func() { t.grid.PopUp(row[0].Menu()) }
	}
	return row
}

// activity says what simulation of a design is under way, if any.
func (t *compareTable) activity(id document.ID) string {
	if v := t.window.verifications.byDesign[id]; v != nil && v.worker.busy() {
		return "verifying…"
	}
	if t.window.checks.isOpen(id) && t.window.checks.byDesign[id].solved {
		return "checking…"
	}
	return ""
}

// makeEditable lets a cell edit an input of some designs: by typing, or from a menu of its choices.
func (t *compareTable) makeEditable(cell *widgets.GridCell, label string, e dimensioning.Entry, ids []document.ID) {
	q := e.Param
	cell.Text, cell.Boxed = cmp.Or(cell.Text, q.Empty), true
	inForm := fyne.NewMenuItem("Edit in the form", func() {
		t.chooseAmong(ids)
		t.window.tabs.open("Chart")
	})
	cell.Menu = func() *fyne.Menu {
		vary := fyne.NewMenuItem("Vary…", func() {
			t.chooseAmong(ids)
			t.window.vary(q.Key)
		})
		vary.Disabled = q.Shape != dimensioning.Scalar && len(q.Choices) < 2
		return fyne.NewMenu("", vary, inForm)
	}
	if q.Shape != dimensioning.Choice && q.Shape != dimensioning.Table {
		cell.Field = &widgets.GridField{ID: fmt.Sprint(label, ids), Param: q, Text: e.Typed, Apply: func(text string) bool { return t.set(ids, label, q, text) }}
		return
	}
	cell.OnPicked = func() {
		menu := fyne.NewMenu("")
		for _, c := range q.Choices {
			item := fyne.NewMenuItem(c.Label, func() { t.set(ids, label, q, c.Key) })
			item.Checked = strings.EqualFold(c.Key, e.Typed)
			menu.Items = append(menu.Items, item)
		}
		if q.Shape == dimensioning.Table {
			menu.Items = append(menu.Items, inForm)
		}
		t.grid.PopUp(menu)
	}
}

// chooseAmong selects the first of some designs, unless one of them is selected.
func (t *compareTable) chooseAmong(ids []document.ID) {
	if !slices.Contains(ids, t.window.doc.ID()) {
		t.choose(ids[0])
	}
}

// set gives an input of some designs a text, as one step of the history. It refuses a
// text that the field never takes. One that only clashes with other inputs is marked in the table.
func (t *compareTable) set(ids []document.ID, label string, q *dimensioning.Param, text string) bool {
	if faults := dimensioning.Faults(q.Check(text)); faults != nil {
		t.window.status.warn(widgets.Sentence(label + ": " + faults[0].Message))
		return false
	}
	t.window.doc.EditDesigns(ids, func(d dimensioning.Design) dimensioning.Design { return setIfDeclared(d, q.Key, text) })
	return true
}
