package widgets

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning/quantity"
)

// matrixGrid shows the cells in view. All typing goes to the one entry of the
// editor, so the grid never takes the focus.
type matrixGrid struct {
	widget.Table
	editor *MatrixEditor
}

func newMatrixGrid(m *MatrixEditor) *matrixGrid {
	g := &matrixGrid{editor: m}
	g.ExtendBaseWidget(g)
	g.ShowHeaderRow, g.ShowHeaderColumn = true, true
	g.Length, g.UpdateCell, g.UpdateHeader = m.data.size, g.showCell, g.showHeader
	g.CreateCell = func() fyne.CanvasObject { return newMatrixText("8.888×10⁻⁸⁸") }
	g.CreateHeader = func() fyne.CanvasObject {
		_, columns := m.data.size()
		return newMatrixText(m.data.columnName(columns - 1))
	}
	g.OnSelected = func(id widget.TableCellID) {
		if id != m.current {
			m.choose(id)
		}
	}
	heading := m.data.rowName(998)
	if m.data.RowSum > 0 {
		heading += "   sum 0.9999 !"
	}
	g.SetColumnWidth(-1, newMatrixText(heading).MinSize().Width)
	for column, name := range m.data.Columns {
		g.SetColumnWidth(column, max(newMatrixText(name).MinSize().Width, 130))
	}
	return g
}

// newMatrixText returns a padded pair of texts, at the left and at the right.
func newMatrixText(widest string) *fyne.Container {
	right := canvas.NewText(widest, nil)
	right.Alignment = fyne.TextAlignTrailing
	return container.New(layout.NewCustomPaddedLayout(3, 3, 6, 6), canvas.NewText("", nil), right)
}

func (g *matrixGrid) write(o fyne.CanvasObject, side int, text string, colour fyne.ThemeColorName, bold bool) {
	t := o.(*fyne.Container).Objects[side].(*canvas.Text)
	t.Text, t.Color, t.TextStyle.Bold = text, theme.ColorForWidget(colour, g), bold
	t.Refresh()
}

func (g *matrixGrid) showCell(id widget.TableCellID, o fyne.CanvasObject) {
	data := &g.editor.data
	c := data.cell(id.Row, id.Col)
	switch text := []rune(strings.TrimSpace(c.text)); {
	case data.fault(id.Row, id.Col) != nil:
		g.write(o, 1, string(text[:min(len(text), 6)])+" ?", theme.ColorNameError, true)
	case len(text) > 9:
		g.write(o, 1, quantity.Format(c.value, quantity.Number), theme.ColorNameForeground, false)
	case c.value == 0:
		g.write(o, 1, string(text), theme.ColorNamePlaceHolder, false)
	default:
		g.write(o, 1, string(text), theme.ColorNameForeground, false)
	}
}

// showHeader puts the sum of a row in its heading, where it stays in view.
func (g *matrixGrid) showHeader(id widget.TableCellID, o fyne.CanvasObject) {
	data := &g.editor.data
	left, right, colour, bold := "", "", theme.ColorNameForeground, true
	switch {
	case id.Row >= 0:
		left = data.rowName(id.Row)
		if data.RowSum > 0 {
			sum, off := data.sum(id.Row)
			right, colour, bold = "sum "+quantity.Format(sum, quantity.Number), theme.ColorNamePlaceHolder, off
			if off {
				right, colour = right+" !", theme.ColorNameError
			}
		}
	case id.Col >= 0:
		right = data.columnName(id.Col)
	}
	g.write(o, 0, left, theme.ColorNameForeground, true)
	g.write(o, 1, right, colour, bold)
}

// Tapped chooses a cell for typing.
func (g *matrixGrid) Tapped(e *fyne.PointEvent) {
	g.Table.Tapped(e)
	if c := fyne.CurrentApp().Driver().CanvasForObject(g); c != nil {
		c.Focus(g.editor.entry)
	}
}

// Disabled keeps the focus away.
func (g *matrixGrid) Disabled() bool { return true }
func (g *matrixGrid) Disable()       {}
func (g *matrixGrid) Enable()        {}
