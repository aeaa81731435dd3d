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
	scroll *container.Scroll // of the cells, once they are rendered
}

func newMatrixGrid(m *MatrixEditor) *matrixGrid {
	g := &matrixGrid{editor: m}
	g.ExtendBaseWidget(g)
	g.ShowHeaderRow, g.ShowHeaderColumn = true, true
	g.Length, g.UpdateCell, g.UpdateHeader = m.data.size, g.showCell, g.showHeader
	widest := "8.888×10⁻⁸⁸"
	for _, name := range append([]string{m.data.columnName(888)}, m.data.Columns...) {
		if newMatrixText(name).MinSize().Width > newMatrixText(widest).MinSize().Width {
			widest = name
		}
	}
	g.CreateCell = func() fyne.CanvasObject { return newMatrixText(widest) }
	g.CreateHeader = g.CreateCell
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
	return g
}

func (g *matrixGrid) CreateRenderer() fyne.WidgetRenderer {
	r := g.Table.CreateRenderer()
	for _, o := range r.Objects() {
		if scroll, ok := o.(*container.Scroll); ok {
			g.scroll = scroll
		}
	}
	return r
}

// reveal selects a cell and scrolls no further than it takes to show it. The
// table's own scrolling is out by the size of its headings.
func (g *matrixGrid) reveal(id widget.TableCellID) {
	if g.scroll == nil {
		g.Select(id)
		return
	}
	offset := g.scroll.Offset
	g.Select(id)
	rows, columns := g.Length()
	all, view, gap := g.scroll.Content.MinSize(), g.scroll.Size(), g.Theme().Size(theme.SizeNamePadding)
	along := func(offset float32, index, count int, all, view float32) float32 {
		pitch := (all + gap) / float32(count)
		start := float32(index) * pitch
		return max(min(max(offset, start+pitch-gap-view), start, all-view), 0)
	}
	g.ScrollToOffset(fyne.NewPos(along(offset.X, id.Col, columns, all.Width, view.Width), along(offset.Y, id.Row, rows, all.Height, view.Height)))
}

// newMatrixText returns a padded pair of texts, at the left and at the right.
func newMatrixText(widest string) *fyne.Container {
	right := canvas.NewText(widest, nil)
	right.Alignment, right.TextStyle.Bold = fyne.TextAlignTrailing, true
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
	offset := g.scroll.Offset
	g.Table.Tapped(e)
	g.ScrollToOffset(offset)
	g.reveal(g.editor.current)
	if c := fyne.CurrentApp().Driver().CanvasForObject(g); c != nil {
		c.Focus(g.editor.entry)
	}
}

// Disabled keeps the focus away.
func (g *matrixGrid) Disabled() bool { return true }
func (g *matrixGrid) Disable()       {}
func (g *matrixGrid) Enable()        {}
