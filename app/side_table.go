package app

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

const (
	tableShare                    = 0.42     // the most that a table takes, so that the chart stays the larger
	minChartWidth, minChartHeight = 380, 220 // below which a chart is hard to read
	roomyChartHeight              = 340      // past which a table under the chart gets the room
	fewRowsHeight                 = 92       // a heading and three rows
)

// sideTable is a sheet that shares its room with a chart. It takes what it
// needs up to a share of that room, and none when it is empty.
type sideTable struct {
	grid   *widgets.Grid
	sheet  dimensioning.Sheet
	holder *fyne.Container
	below  bool
	whole  bool // every column stays in view
	folded bool // it is kept for export, but not shown
}

func newSideTable() *sideTable {
	t := &sideTable{grid: widgets.NewGrid()}
	t.grid.Hide()
	return t
}

// beside puts the table at the right of a chart.
func (t *sideTable) beside(chart fyne.CanvasObject) *fyne.Container {
	t.holder = container.New(t, chart, t.grid)
	return t.holder
}

// besideWhole is beside for a table of which every column must be in view.
func (t *sideTable) besideWhole(chart fyne.CanvasObject) *fyne.Container {
	t.whole = true
	return t.beside(chart)
}

// under puts the table below a chart.
func (t *sideTable) under(chart fyne.CanvasObject) *fyne.Container {
	t.below = true
	return t.beside(chart)
}

func (t *sideTable) show(sheet dimensioning.Sheet) {
	t.sheet = sheet
	t.grid.DisplaySheet(sheet)
	widgets.Reveal(t.grid, len(sheet.Rows) > 0 && !t.folded)
	t.Layout(t.holder.Objects, t.holder.Size())
}

// dim greys a sheet that is no longer current, and withdraws it from export.
func (t *sideTable) dim() {
	if t.sheet.Rows != nil {
		t.sheet = dimensioning.Sheet{}
		t.grid.Dim()
	}
}

func (t *sideTable) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	full := t.grid.FullHeight()
	beside := fyne.NewSize(t.grid.WidthWithin(tableShare*size.Width), min(full+theme.ScrollBarSize(), size.Height))
	chart, table := size, fyne.NewSize(size.Width, min(full, tableShare*size.Height))
	// If the chart would be too narrow beside the table, a few rows go under it instead.
	squeezed := !t.below && size.Width-beside.Width < minChartWidth && size.Height-min(full, fewRowsHeight) >= minChartHeight
	if t.whole {
		beside.Width = t.grid.WidthWithin(math.MaxFloat32)
		squeezed = size.Width-beside.Width < minChartWidth
	}
	if squeezed {
		table.Height = min(table.Height, max(fewRowsHeight, size.Height-roomyChartHeight))
	}
	switch {
	case !t.grid.Visible():
	case t.below || squeezed:
		chart.Height -= table.Height + theme.Padding()
		t.grid.Move(fyne.NewPos(0, size.Height-table.Height))
	default:
		table = beside
		chart.Width -= table.Width + theme.Padding()
		t.grid.Move(fyne.NewPos(size.Width-table.Width, 0))
	}
	t.grid.Resize(table)
	objects[0].Resize(chart)
}

func (t *sideTable) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }
