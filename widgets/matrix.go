package widgets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning/quantity"
)

// MatrixOptions describes the table that a MatrixEditor edits.
type MatrixOptions struct {
	Square                bool     // as many columns as rows
	RowLabel, ColumnLabel string   // such as "Input", which heads rows "Input 1", "Input 2", …
	Columns               []string // the headings of a table that is not square
	RowSum                float64  // if positive, each row shows its sum, marked when over 1% from this

	// RowLoads, if set, is the load that the rows share out, one for all or one for each. Each column then shows its own.
	RowLoads []float64

	// Read reads a block of cells copied from a spreadsheet.
	Read func(pasted string) ([][]float64, error)
}

// MatrixEditor edits a table of numbers, as a spreadsheet does: typing replaces
// the chosen cell, the arrows, Tab and Enter choose another, Escape leaves the
// cells, and a pasted block fills them from the chosen one on.
type MatrixEditor struct {
	widget.BaseWidget

	// OnResized, if set, is called when a table has been put in, or its size typed.
	OnResized func()

	data    matrixData
	current widget.TableCellID
	loading bool // the entry is being set by the editor, not typed in

	grid    *matrixGrid
	entry   *matrixEntry
	place   *widget.Label
	count   *Entry
	message *Paragraph
}

// NewMatrixEditor returns an editor of two rows.
func NewMatrixEditor(options MatrixOptions) *MatrixEditor {
	options.RowLabel, options.ColumnLabel = cmp.Or(options.RowLabel, "Row"), cmp.Or(options.ColumnLabel, "Column")
	m := &MatrixEditor{data: matrixData{MatrixOptions: options}}
	m.ExtendBaseWidget(m)
	m.grid, m.entry = newMatrixGrid(m), newMatrixEntry(m)
	m.place, m.count = widget.NewLabel(""), NewEntry(m.onCount)
	m.message = NewParagraph("", Muted)
	m.entry.OnChanged = m.onTyped
	m.SetRows([][]float64{nil, nil})
	return m
}

// CreateRenderer is for Fyne to call.
func (m *MatrixEditor) CreateRenderer() fyne.WidgetRenderer {
	name := "Rows"
	if m.data.Square {
		name = "Size"
	}
	fewer := NewButton("", theme.ContentRemoveIcon(), func() { m.resize(m.data.rows - 1) })
	more := NewButton("", theme.ContentAddIcon(), func() { m.resize(m.data.rows + 1) })
	fewer.Line, more.Line = "Remove the last row.", "Add a row."
	size := container.NewHBox(widget.NewLabel(name), fewer, container.NewGridWrap(fyne.NewSize(68, m.count.MinSize().Height), m.count), more)
	bar := container.NewBorder(nil, nil, m.place, size, m.entry)
	return widget.NewSimpleRenderer(Column(m.grid, bar, m.grid, container.NewPadded(m.message)))
}

// MinSize has room for a few rows and columns.
func (m *MatrixEditor) MinSize() fyne.Size { return m.BaseWidget.MinSize().Max(fyne.NewSize(520, 220)) }

// FullSize returns the size at which no cell needs scrolling to.
func (m *MatrixEditor) FullSize() fyne.Size {
	controls := m.entry.MinSize().Height + cellHeight() + 4*theme.Padding()
	return m.grid.fullSize().AddWidthHeight(0, controls).Max(m.MinSize())
}

// Cells returns what takes the typing for the chosen cell, to give it the focus.
func (m *MatrixEditor) Cells() fyne.Focusable { return m.entry }

// RowCount returns the number of rows, filled in or not.
func (m *MatrixEditor) RowCount() int { return m.data.rows }

// SetRows replaces the table.
func (m *MatrixEditor) SetRows(rows [][]float64) {
	m.data.cells = map[widget.TableCellID]matrixCell{}
	m.data.put(rows, widget.TableCellID{})
	m.data.rows = max(len(rows), 1)
	if m.data.Square {
		m.data.rows = max(m.data.rows, matrixWidth(rows))
	}
	m.current = widget.TableCellID{}
	m.reload()
}

// Rows returns the table, without the empty rows of one that is not square.
// If a cell is bad, the error names it and the editor moves to it. Row sums are
// shown, not enforced.
func (m *MatrixEditor) Rows() ([][]float64, error) {
	rows, columns := m.data.size()
	var table [][]float64
	for row := range rows {
		if m.data.blank(row) {
			continue
		}
		values := make([]float64, columns)
		for column := range values {
			if err := m.data.fault(row, column); err != nil {
				m.choose(widget.TableCellID{Row: row, Col: column})
				return nil, err
			}
			values[column] = m.data.cell(row, column).value
		}
		table = append(table, values)
	}
	if len(table) == 0 {
		return nil, errors.New("the table is empty; type or paste at least one row")
	}
	return table, nil
}

// Refuse says why the table cannot be used, until it is next edited, and gives
// its cells the focus.
func (m *MatrixEditor) Refuse(reason string) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(m); c != nil {
		c.Focus(m.entry)
	}
	m.say(reason, true)
}

// resize is for the buttons. It does not call OnResized, which would move them from under the pointer.
func (m *MatrixEditor) resize(rows int) {
	m.data.rows = min(max(rows, 1), m.data.limit())
	m.count.Display(strconv.Itoa(m.data.rows))
	m.grid.fit()
	m.choose(m.current)
}

func (m *MatrixEditor) onCount(text string) {
	rows, err := quantity.Parse(text, quantity.Count)
	if err != nil || rows < 1 || rows > float64(m.data.limit()) {
		m.say(fmt.Sprintf("The number of rows must be a whole number from 1 to %d.", m.data.limit()), true)
		return
	}
	m.data.rows = int(rows)
	m.refit()
}

func (m *MatrixEditor) onTyped(text string) {
	if m.loading {
		return
	}
	m.data.cells[m.current] = parseMatrixCell(text)
	m.grid.Refresh()
	m.report()
}

// reload shows the table after a change to more than one cell.
func (m *MatrixEditor) reload() {
	m.count.Display(strconv.Itoa(m.data.rows))
	m.refit()
}

func (m *MatrixEditor) refit() {
	if m.OnResized != nil {
		m.OnResized()
	}
	m.grid.fit()
	m.choose(m.current)
}

// choose moves to the cell, or the nearest there is, and selects its text.
func (m *MatrixEditor) choose(id widget.TableCellID) {
	rows, columns := m.data.size()
	m.current = widget.TableCellID{Row: min(max(id.Row, 0), rows-1), Col: min(max(id.Col, 0), columns-1)}
	m.grid.reveal(m.current)
	m.place.SetText(m.data.cellName(m.current.Row, m.current.Col))
	m.loading = true
	m.entry.SetText(m.data.cell(m.current.Row, m.current.Col).text)
	m.loading = false
	m.entry.selectAll()
	m.report()
}

// report says what is wrong with the chosen cell, or else with the sums.
func (m *MatrixEditor) report() {
	if err := m.data.fault(m.current.Row, m.current.Col); err != nil {
		m.say(err.Error(), true)
		return
	}
	for i := 0; i < m.data.rows && m.data.RowSum > 0; i++ {
		row := (m.current.Row + i) % m.data.rows
		switch sum, off := m.data.sum(row); {
		case off && math.IsNaN(sum):
			m.say(m.data.rowName(row)+" has a cell that is not a number.", true)
			return
		case off:
			m.say(fmt.Sprintf("%s sums to %s; each row must sum to %s.", m.data.rowName(row),
				quantity.Format(sum, quantity.Number), quantity.Format(m.data.RowSum, quantity.Number)), true)
			return
		}
	}
	m.say("Type to replace a cell, or paste a block from a spreadsheet. Escape leaves the cells.", false)
}

func (m *MatrixEditor) say(text string, bad bool) {
	colour, before := Muted, m.message.MinSize()
	if bad {
		colour = theme.ColorNameError
	}
	if m.message.Set(Sentence(text), colour); m.message.MinSize() != before {
		m.Refresh()
	}
}
