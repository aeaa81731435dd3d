package app

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"optidim/widgets"
)

// compareLayout gives the table the room that it needs, and the charts that follow it the
// rest: under the table if that leaves them high enough, or else beside it if there is room there.
type compareLayout struct{ grid *widgets.Grid }

func (l compareLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const chartShare = 0.42 // of a low window, where the table scrolls
	charts := slices.DeleteFunc(slices.Clone(objects[1:]), func(o fyne.CanvasObject) bool { return !o.Visible() })
	table, gap := size, theme.Padding()
	width, height := wholePixels(l.grid.FullWidth()+theme.ScrollBarSize())+1, wholePixels(l.grid.FullHeight())+1
	switch {
	case len(charts) == 0:
	case size.Height-height < minChartHeight && size.Width-width >= minChartWidth:
		table.Width = width
		each := fyne.NewSize(size.Width-width-gap, wholePixels(size.Height/float32(len(charts))))
		placeCharts(charts, fyne.NewPos(width+gap, 0), each, fyne.NewDelta(0, each.Height))
	default:
		table.Height = min(height, size.Height-min(minChartHeight, wholePixels(chartShare*size.Height)))
		each := fyne.NewSize(wholePixels(size.Width/float32(len(charts))), size.Height-table.Height-gap)
		placeCharts(charts, fyne.NewPos(0, table.Height+gap), each, fyne.NewDelta(each.Width, 0))
	}
	l.grid.Resize(table)
}

// wholePixels rounds down, since a chart between two pixels would blur.
func wholePixels(x float32) float32 { return float32(int(x)) }

func placeCharts(charts []fyne.CanvasObject, at fyne.Position, each fyne.Size, step fyne.Delta) {
	for _, chart := range charts {
		chart.Move(at)
		chart.Resize(each)
		at = at.Add(step)
	}
}

func (compareLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[len(objects)-1].MinSize()
}
