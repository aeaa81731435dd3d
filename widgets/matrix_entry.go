package widgets

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// matrixEntry holds the text of the chosen cell.
type matrixEntry struct {
	widget.Entry
	editor *MatrixEditor
	shift  bool
}

func newMatrixEntry(m *MatrixEditor) *matrixEntry {
	e := &matrixEntry{editor: m}
	e.ExtendBaseWidget(e)
	return e
}

// selectAll first ends the old selection, which would outlive a change to an
// empty text and swallow the first digit typed.
func (e *matrixEntry) selectAll() {
	if e.shift {
		e.Entry.KeyUp(&fyne.KeyEvent{Name: desktop.KeyShiftLeft})
	}
	e.Entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEnd})
	e.Entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// FocusGained selects the text, so that typing replaces it.
func (e *matrixEntry) FocusGained() {
	e.shift = false
	e.Entry.FocusGained()
	e.selectAll()
}

func (e *matrixEntry) KeyDown(key *fyne.KeyEvent) {
	e.shift = e.shift || key.Name == desktop.KeyShiftLeft || key.Name == desktop.KeyShiftRight
	e.Entry.KeyDown(key)
}

func (e *matrixEntry) KeyUp(key *fyne.KeyEvent) {
	e.shift = e.shift && key.Name != desktop.KeyShiftLeft && key.Name != desktop.KeyShiftRight
	e.Entry.KeyUp(key)
}

// next returns the cell after the chosen one in reading order, or the one
// before it with Shift, and whether there is one.
func (e *matrixEntry) next() (widget.TableCellID, bool) {
	rows, columns := e.editor.data.size()
	n := e.editor.current.Row*columns + e.editor.current.Col + 1
	if e.shift {
		n -= 2
	}
	return widget.TableCellID{Row: n / columns, Col: n % columns}, n >= 0 && n < rows*columns
}

// AcceptsTab lets Tab leave the table at its ends.
func (e *matrixEntry) AcceptsTab() bool {
	_, ok := e.next()
	return ok
}

// matrixRowSteps says how many rows down each key moves.
var matrixRowSteps = map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -10, fyne.KeyPageDown: 10}

// TypedKey moves between cells. Left and right move within a text being edited
// until they reach its end.
func (e *matrixEntry) TypedKey(key *fyne.KeyEvent) {
	m := e.editor
	move := func(down, right int) {
		m.choose(widget.TableCellID{Row: m.current.Row + down, Col: m.current.Col + right})
	}
	whole := e.SelectedText() == e.Text
	switch name := key.Name; {
	case matrixRowSteps[name] != 0:
		move(matrixRowSteps[name], 0)
	case name == fyne.KeyLeft && !e.shift && (whole || e.CursorColumn == 0):
		move(0, -1)
	case name == fyne.KeyRight && !e.shift && (whole || e.CursorColumn == len([]rune(e.Text))):
		move(0, 1)
	case name == fyne.KeyTab || isEnter(key):
		id, ok := e.next()
		if !ok && !e.shift && !m.data.Square && !m.data.blank(m.current.Row) {
			m.resize(m.data.rows + 1) // a list grows as it is typed
			id, ok = e.next()
		}
		if ok {
			m.choose(id)
		}
	case name == fyne.KeyEscape:
		if c := fyne.CurrentApp().Driver().CanvasForObject(e); c != nil {
			c.FocusNext()
		}
	default:
		e.Entry.TypedKey(key)
	}
}

// TypedShortcut spreads a pasted block over the cells.
func (e *matrixEntry) TypedShortcut(shortcut fyne.Shortcut) {
	paste, ok := shortcut.(*fyne.ShortcutPaste)
	if !ok {
		e.Entry.TypedShortcut(shortcut)
		return
	}
	text := paste.Clipboard.Content()
	if cell := strings.TrimSpace(text); !strings.ContainsAny(cell, "\t\r\n;") && (parseMatrixCell(cell).err == nil || !strings.ContainsAny(cell, ", ")) {
		e.Entry.TypedShortcut(shortcut)
		return
	}
	e.editor.paste(text, &e.editor.current)
}
