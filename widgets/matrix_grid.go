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

	cell, heading fyne.Size // the least of a cell, and of a row's heading
	width         float32   // of each column
	columns       int       // that have been given it
}

func newMatrixGrid(m *MatrixEditor) *matrixGrid {
	g := &matrixGrid{editor: m}
	g.ExtendBaseWidget(g)
	g.ShowHeaderRow, g.ShowHeaderColumn = true, true
	g.Length, g.UpdateCell, g.UpdateHeader = m.data.size, g.showCell, g.showHeader
	g.CreateCell = func() fyne.CanvasObject { return newMatrixText("0") }
	g.CreateHeader = func() fyne.CanvasObject {
		load := newMatrixText("0")
		load.Hide() // or every row would be as high as two lines
		return container.New(layout.NewCustomPaddedVBoxLayout(-2*matrixPadding), newMatrixText("0"), load)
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
	g.heading = newMatrixText(heading).MinSize()
	g.SetColumnWidth(-1, g.heading.Width)
	for _, name := range append([]string{m.data.columnName(88), "load 0.888 !"}, m.data.Columns...) {
		g.cell = g.cell.Max(newMatrixText(name).MinSize())
	}
	g.SetRowHeight(-1, g.topHeight())
	return g
}

// topHeight is that of the columns' headings, which may have a line for their loads.
func (g *matrixGrid) topHeight() float32 {
	if g.editor.data.RowLoads != nil {
		return 2*g.cell.Height - 2*matrixPadding
	}
	return g.cell.Height
}

func (g *matrixGrid) fullSize() fyne.Size {
	rows, columns := g.Length()
	return fyne.NewSize(g.heading.Width+float32(columns)*(g.cell.Width+theme.Padding()), g.topHeight()+float32(rows)*(g.cell.Height+theme.Padding()))
}

// Resize shares the new width among the columns.
func (g *matrixGrid) Resize(size fyne.Size) {
	if size != g.Size() {
		g.Table.Resize(size)
		g.fit()
	}
}

// fit widens the columns to fill the room, and redraws.
func (g *matrixGrid) fit() {
	_, columns := g.Length()
	width := max((g.Size().Width-g.heading.Width-theme.Padding())/float32(columns)-theme.Padding(), g.cell.Width)
	if width != g.width || columns > g.columns {
		// Setting a width redraws the table, so they are set while it is empty.
		length := g.Length
		g.Length = func() (int, int) { return 0, 0 }
		for column := range columns {
			g.SetColumnWidth(column, width)
		}
		g.Length, g.width, g.columns = length, width, columns
	}
	g.Refresh()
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

const matrixPadding = 3

// newMatrixText returns a padded pair of texts, at the left and at the right.
func newMatrixText(widest string) *fyne.Container {
	right := canvas.NewText(widest, nil)
	right.Alignment, right.TextStyle.Bold = fyne.TextAlignTrailing, true
	return container.New(layout.NewCustomPaddedLayout(matrixPadding, matrixPadding, 2*matrixPadding, 2*matrixPadding), canvas.NewText("", nil), right)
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

// showHeader puts the sum of a row and the load of a column in their headings, where they stay in view.
func (g *matrixGrid) showHeader(id widget.TableCellID, lines fyne.CanvasObject) {
	data := &g.editor.data
	o, second := lines.(*fyne.Container).Objects[0], lines.(*fyne.Container).Objects[1]
	load, loadColour := "", Muted
	if id.Row < 0 && id.Col >= 0 && data.hasLoads() {
		x := data.load(id.Col)
		load = "load " + quantity.FormatDigits(x, quantity.Number, 3)
		if x > 1+1e-9 {
			load, loadColour = load+" !", theme.ColorNameError
		}
	}
	Reveal(second, load != "")
	g.write(second, 1, load, loadColour, loadColour != Muted)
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
	Arrange(lines)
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
