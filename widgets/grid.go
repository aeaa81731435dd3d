package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
)

// GridCell is one cell of a Grid.
type GridCell struct {
	Text   string
	Aside  string // muted, after the text
	Bold   bool
	Colour fyne.ThemeColorName // of the text, if not the usual
	Tinted bool                // the background is highlighted
	Swatch color.Color         // a dot before the text, if not nil
}

// Grid is a read-only table whose first row and column stay in view. It makes
// widgets only for the cells that are on screen.
type Grid struct {
	widget.Table

	// OnPicked, if set, is told the cell that the user clicks or presses Enter or Space on.
	OnPicked func(row, column int)

	rows    [][]GridCell
	widths  []float32
	focused bool
}

const (
	swatchSize     = 10
	maxColumnWidth = 330
)

// NewGrid returns an empty table.
func NewGrid() *Grid {
	g := &Grid{}
	g.Length = func() (int, int) { return len(g.rows), len(g.widths) }
	g.CreateCell = func() fyne.CanvasObject {
		c := &gridCell{}
		c.ExtendBaseWidget(c)
		return c
	}
	g.UpdateCell = func(id widget.TableCellID, o fyne.CanvasObject) {
		if c := o.(*gridCell); id.Row < len(g.rows) && id.Col < len(g.rows[id.Row]) {
			c.cell = g.rows[id.Row][id.Col]
			c.Refresh()
		}
	}
	g.OnSelected = func(id widget.TableCellID) {
		g.UnselectAll()
		if g.OnPicked != nil {
			g.OnPicked(id.Row, id.Col)
		}
	}
	g.ExtendBaseWidget(g)
	return g
}

// Display shows rows of one length, of which the first is the heading.
func (g *Grid) Display(rows [][]GridCell) {
	var widths []float32
	letters := letterWidths{}
	for i, row := range rows {
		if i == 0 {
			widths = make([]float32, len(row))
		}
		for k, cell := range row {
			widths[k] = min(max(widths[k], cell.width(letters)), maxColumnWidth)
		}
	}
	// Setting a width redraws the table, so hundreds are set while it is empty.
	old := g.widths
	g.rows, g.widths, g.StickyRowCount, g.StickyColumnCount = nil, nil, 0, 0
	for k, width := range widths {
		if k >= len(old) || old[k] != width {
			g.SetColumnWidth(k, width)
		}
	}
	g.rows, g.widths = rows, widths
	g.StickyRowCount, g.StickyColumnCount = min(len(rows), 1), min(len(widths), 1)
	g.Refresh()
}

// DisplaySheet shows a plain sheet.
func (g *Grid) DisplaySheet(sheet dimensioning.Sheet) {
	rows := make([][]GridCell, len(sheet.Rows))
	for i, row := range sheet.Rows {
		for _, cell := range row {
			rows[i] = append(rows[i], GridCell{Text: cell.Text, Bold: i == 0})
		}
	}
	g.Display(rows)
}

// Dim greys the cells, which are no longer current.
func (g *Grid) Dim() {
	for _, row := range g.rows {
		for k := range row {
			row[k].Colour = theme.ColorNameDisabled
		}
	}
	g.Refresh()
}

// Rows returns what is shown.
func (g *Grid) Rows() [][]GridCell { return g.rows }

// FullHeight returns the height at which no row needs scrolling to.
func (g *Grid) FullHeight() float32 { return float32(len(g.rows)) * (cellHeight() + theme.Padding()) }

// WidthWithin returns the width of as many whole columns as fit, and of at least three.
func (g *Grid) WidthWithin(room float32) float32 {
	var sum float32
	for k, width := range g.widths {
		if k >= 3 && sum+width > room {
			break
		}
		sum += width + theme.Padding()
	}
	return sum
}

// CreateRenderer implements fyne.Widget.
func (g *Grid) CreateRenderer() fyne.WidgetRenderer {
	return withRing(g.Table.CreateRenderer(), theme.ColorNamePrimary, &g.focused)
}

// FocusGained implements fyne.Focusable.
func (g *Grid) FocusGained() { g.focused = true; g.Table.FocusGained(); g.Refresh() }

// FocusLost implements fyne.Focusable.
func (g *Grid) FocusLost() { g.focused = false; g.Table.FocusLost() }

// TypedKey implements fyne.Focusable.
func (g *Grid) TypedKey(key *fyne.KeyEvent) {
	if isEnter(key) {
		key = &fyne.KeyEvent{Name: fyne.KeySpace}
	}
	if !passToWindow(g, key) && len(g.rows) > 0 {
		g.Table.TypedKey(key)
	}
}
