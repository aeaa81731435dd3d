package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

// sideTable is a sheet that shares its room with a chart. It takes what it
// needs up to a share of that room, and none when it is empty.
type sideTable struct {
	grid   *widgets.Grid
	sheet  dimensioning.Sheet
	holder *fyne.Container
	below  bool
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

// under puts the table below a chart.
func (t *sideTable) under(chart fyne.CanvasObject) *fyne.Container {
	t.below = true
	return t.beside(chart)
}

func (t *sideTable) show(sheet dimensioning.Sheet) {
	t.sheet = sheet
	t.grid.DisplaySheet(sheet)
	widgets.Reveal(t.grid, len(sheet.Rows) > 0)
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
	const share, leastWidth, leastHeight, fewRows = 0.42, 380, 220, 92
	full := t.grid.FullHeight()
	beside := fyne.NewSize(t.grid.WidthWithin(share*size.Width), min(full+theme.ScrollBarSize(), size.Height))
	chart, table := size, fyne.NewSize(size.Width, min(full, share*size.Height))
	// A chart that would be a sliver beside the table stands over a few rows of it.
	squeezed := !t.below && size.Width-beside.Width < leastWidth && size.Height-min(full, fewRows) >= leastHeight
	if squeezed {
		table.Height = min(table.Height, fewRows)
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
