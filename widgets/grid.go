package widgets

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
)

// GridCell is one cell of a Grid.
type GridCell struct {
	Text   string
	Aside  string // muted, beside the text
	Bold   bool
	Colour fyne.ThemeColorName // of the text, if not the usual
	Tinted bool                // the background is highlighted
	Swatch color.Color         // a dot before the text, if not nil
	Icon   fyne.Resource       // stands there instead, if not nil

	Selected bool // the background shows a selection
	Boxed    bool // it looks like a field

	Trailing   bool // it is aligned at the right, with its Aside first
	Underlined bool // it looks as if it can be clicked

	// Picking a cell opens its Field or else calls OnPicked, and the right button opens its Menu. Each may be nil.
	Field    *GridField
	OnPicked func()
	Menu     func() *fyne.Menu
}

// Grid is a table whose first row and column stay in view. It makes
// widgets only for the cells that are on screen.
type Grid struct {
	widget.Table

	// OnPicked, if set, is told the cell that the user clicks or presses Enter or Space on.
	OnPicked func(row, column int)

	OnHelp  func(string) // if set, is told about the field that is being edited
	Stretch bool         // the columns widen to fill the room

	rows            [][]GridCell
	natural, widths []float32 // of the columns: what they need, and what they have
	tall, wide      bool      // there are rows, or columns, to scroll to
	focused         bool

	editor     *cellEditor                      // nil unless a cell is being edited
	cells      map[widget.TableCellID]*gridCell // the widget that last showed each cell
	picked     widget.TableCellID
	onSelected func() // stands in for pick during a click
}

const (
	swatchSize     = 10
	maxColumnWidth = 330
)

// NewGrid returns an empty table.
func NewGrid() *Grid {
	g := &Grid{cells: map[widget.TableCellID]*gridCell{}}
	g.Length = func() (int, int) { return len(g.rows), len(g.widths) }
	g.CreateCell = func() fyne.CanvasObject {
		c := &gridCell{}
		c.ExtendBaseWidget(c)
		return c
	}
	g.UpdateCell = func(id widget.TableCellID, o fyne.CanvasObject) {
		if c := o.(*gridCell); id.Row < len(g.rows) && id.Col < len(g.rows[id.Row]) {
			c.cell, c.editor, g.cells[id] = g.rows[id.Row][id.Col], nil, c
			if field := c.cell.Field; field != nil && g.editor != nil && field.ID == g.editor.field.ID {
				c.editor = g.editor.box
			}
			c.Refresh()
		}
	}
	g.OnSelected = func(id widget.TableCellID) {
		g.UnselectAll()
		g.picked = id
		if g.onSelected != nil {
			g.onSelected()
		} else {
			g.pick()
		}
	}
	g.ExtendBaseWidget(g)
	return g
}

func (g *Grid) pick() {
	defer Recover()
	switch cell := g.rows[g.picked.Row][g.picked.Col]; {
	case cell.Field != nil:
		g.edit(cell.Field)
	case cell.OnPicked != nil:
		cell.OnPicked()
	case g.OnPicked != nil:
		g.OnPicked(g.picked.Row, g.picked.Col)
	}
}

// locate finds the cell under a click, and reports whether there is one. Nothing is done with it
// until the table has taken the focus, which it would otherwise take from an editor.
func (g *Grid) locate(e *fyne.PointEvent) (found bool) {
	g.onSelected = func() { found = true }
	g.Table.Tapped(e)
	g.onSelected = nil
	return found
}

// Tapped implements fyne.Tappable.
func (g *Grid) Tapped(e *fyne.PointEvent) {
	if g.locate(e) {
		g.pick()
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (g *Grid) TappedSecondary(e *fyne.PointEvent) {
	if g.locate(e) && g.rows[g.picked.Row][g.picked.Col].Menu != nil {
		g.PopUp(g.rows[g.picked.Row][g.picked.Col].Menu())
	}
}

// PopUp opens a menu under the cell that was last picked.
func (g *Grid) PopUp(menu *fyne.Menu) {
	if cell := g.cells[g.picked]; cell != nil {
		c, at := fyne.CurrentApp().Driver().CanvasForObject(g), fyne.CurrentApp().Driver().AbsolutePositionForObject(cell)
		widget.ShowPopUpMenuAtPosition(guarded(menu), c, at.AddXY(0, cell.Size().Height))
	}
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
	g.natural = widths
	g.fill(rows, g.stretched())
}

// maxStretch is the most that a column is widened, so that the eye can still follow a row.
const maxStretch = 110

// stretched shares the spare room among the columns.
func (g *Grid) stretched() []float32 {
	widths := slices.Clone(g.natural)
	if spare := g.Size().Width - g.FullWidth() - theme.ScrollBarSize(); g.Stretch && spare > 0 {
		for k := range widths {
			widths[k] += min(float32(int(spare)/len(widths)), maxStretch)
		}
	}
	return widths
}

// Resize implements fyne.CanvasObject.
func (g *Grid) Resize(size fyne.Size) {
	g.Table.Resize(size)
	if widths := g.stretched(); !slices.Equal(widths, g.widths) {
		g.fill(g.rows, widths)
	}
	g.scrollBack()
}

func (g *Grid) fill(rows [][]GridCell, widths []float32) {
	clear(g.cells)
	var changed []int
	for k, width := range widths {
		if k >= len(g.widths) || g.widths[k] != width {
			changed = append(changed, k)
		}
	}
	// Setting a width redraws the table, so many are set while it is empty. That loses its place.
	const fewColumns = 12
	if len(changed) > fewColumns {
		g.ScrollToOffset(fyne.Position{})
		g.rows, g.widths, g.StickyRowCount, g.StickyColumnCount = nil, nil, 0, 0
	}
	for _, k := range changed {
		g.SetColumnWidth(k, widths[k])
	}
	g.rows, g.widths = rows, widths
	g.StickyRowCount, g.StickyColumnCount = min(len(rows), 1), min(len(widths), 1)
	g.Refresh()
	g.scrollBack()
}

// scrollBack returns to the start along a side on which everything fits. Fyne's table would
// go on leaving out the cells that had been scrolled past.
func (g *Grid) scrollBack() {
	tall, wide := g.FullHeight()-theme.Padding() > g.Size().Height, g.FullWidth()-theme.Padding() > g.Size().Width
	if g.tall && !tall {
		g.ScrollToTop()
	}
	if g.wide && !wide {
		g.ScrollToLeading()
	}
	g.tall, g.wide = tall, wide
}

// DisplaySheet shows a plain sheet.
func (g *Grid) DisplaySheet(sheet dimensioning.Sheet) {
	rows := make([][]GridCell, len(sheet.Rows))
	numeric := map[int]bool{} // by column
	for _, row := range sheet.Rows {
		for k, cell := range row {
			numeric[k] = numeric[k] || cell.IsNumber
		}
	}
	for i, row := range sheet.Rows {
		for k, cell := range row {
			rows[i] = append(rows[i], GridCell{Text: cell.Text, Bold: i == 0, Trailing: numeric[k]})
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

// FullWidth returns the width at which no column needs scrolling to.
func (g *Grid) FullWidth() (sum float32) {
	for _, width := range g.natural {
		sum += width + theme.Padding()
	}
	return sum
}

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
