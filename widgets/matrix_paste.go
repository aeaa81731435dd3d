package widgets

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Paste replaces the table by the cells on the clipboard. If it cannot, the
// table stays as it is and the editor says why.
func (m *MatrixEditor) Paste() {
	m.paste(fyne.CurrentApp().Clipboard().Content(), nil)
}

// paste puts a block at a cell, and grows the table to hold it. With no cell,
// or with a whole table at the first, it replaces the table.
func (m *MatrixEditor) paste(text string, at *widget.TableCellID) {
	if text == "" || m.data.Read == nil {
		m.say("Nothing to paste: copy a block of cells first.", true)
		return
	}
	block, err := m.data.Read(text)
	if err != nil {
		m.say("Not pasted: "+err.Error(), true)
		return
	}
	_, columns := m.data.size()
	height, width := len(block), matrixWidth(block)
	whole := m.data.Square && width == height || !m.data.Square && width == columns
	var first widget.TableCellID
	if at != nil {
		first = *at
	}
	rows := first.Row + height
	if m.data.Square {
		rows = max(rows, first.Col+width)
	}
	switch {
	case rows > m.data.limit():
		m.say(fmt.Sprintf("Not pasted: the table holds at most %d rows.", m.data.limit()), true)
	case whole && height > 0 && first == widget.TableCellID{}:
		m.SetRows(block)
	case at == nil && m.data.Square:
		m.say(fmt.Sprintf("Not pasted: the block is %d × %d, and the table must be square.", height, width), true)
	case at == nil || !m.data.Square && first.Col+width > columns:
		m.say(fmt.Sprintf("Not pasted: the block is %d wide, and must fill %d columns.", width, columns-first.Col), true)
	default:
		m.data.put(block, first)
		m.data.rows = max(m.data.rows, rows)
		m.reload()
	}
}
