package widgets

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
	"optidim/widgets/chart"
)

// chartAxis tells one axis from another. Panels with equal axes zoom together.
type chartAxis struct {
	vertical bool
	key      string
	log      bool
}

func chartAxisOf(a figure.Axis, vertical bool) chartAxis {
	return chartAxis{vertical, cmp.Or(a.Key, a.Label), a.Log}
}

// chartAxes lists the distinct axes of a figure.
func chartAxes(f figure.Figure) []chartAxis {
	axes := []chartAxis{chartAxisOf(f.Y, true), chartAxisOf(f.X, false)}
	for _, panel := range f.Panels {
		if a := chartAxisOf(panel.X, false); !slices.Contains(axes, a) {
			axes = append(axes, a)
		}
	}
	return axes
}

// chartRange is the part of an axis that is shown.
type chartRange struct{ low, high float64 }

// chartZoom holds the axes that are zoomed.
type chartZoom map[chartAxis]chartRange

// apply returns the figure with its axes set to the zoom.
func (z chartZoom) apply(f figure.Figure) figure.Figure {
	set := func(a *figure.Axis, vertical bool) {
		if r, ok := z[chartAxisOf(*a, vertical)]; ok {
			a.Min, a.Max = r.low, r.high
		}
	}
	set(&f.X, false)
	set(&f.Y, true)
	f.Panels = slices.Clone(f.Panels)
	for i := range f.Panels {
		set(&f.Panels[i].X, false)
	}
	return f
}

// zoomTo shows the part of a panel that lies in a rectangle, which may reach
// beyond it, but never more than the whole chart. An axis along which the
// rectangle is thin stays as it is.
func (v *ChartView) zoomTo(index int, r chart.Rect) {
	panel := v.panels()[index]
	whole := chart.Arrange(v.figure, float64(v.Size().Width), float64(v.Size().Height))
	if index >= len(whole) || v.figure.Stacks != nil {
		return
	}
	zoom := chartZoom{}
	maps.Copy(zoom, v.zoom)
	if r.Right-r.Left >= chartMinDrag {
		zoom.set(panel.Figure.X, false, chartRange{panel.X.Value(r.Left), panel.X.Value(r.Right)}, whole[index].X)
	}
	if r.Bottom-r.Top >= chartMinDrag {
		zoom.set(panel.Figure.Y, true, chartRange{panel.Y.Value(r.Bottom), panel.Y.Value(r.Top)}, whole[index].Y)
	}
	if !maps.Equal(zoom, v.zoom) {
		v.setZoom(zoom)
	}
}

func (z chartZoom) set(a figure.Axis, vertical bool, r chartRange, whole chart.Scale) {
	low, high := whole.Range()
	r = chartRange{max(r.low, low), min(r.high, high)}
	if a.Unit == quantity.Count || len(a.Categories) > 0 { // keep two whole numbers in view
		if middle := (r.low + r.high) / 2; r.high-r.low < 2 {
			r = chartRange{max(middle-1, low), min(middle+1, high)}
		}
	}
	near := func(a, b float64) bool { return math.Abs(whole.Position(a)-whole.Position(b)) < 1 }
	switch {
	case r.low >= r.high || near(r.low, low) && near(r.high, high):
		delete(z, chartAxisOf(a, vertical))
	case r.high-r.low > 1e-6*math.Abs(r.high) && math.Abs(whole.Position(r.high)-whole.Position(r.low)) > 1e-4:
		z[chartAxisOf(a, vertical)] = r
	}
}

// zoomAbout magnifies a panel round a position; a factor under 1 zooms out.
func (v *ChartView) zoomAbout(index int, at fyne.Position, factor float64) {
	panel := v.panels()[index]
	ends := func(s chart.Scale, centre float64) (float64, float64) {
		low, high := s.Range()
		from, to := s.Position(low), s.Position(high)
		share := (centre - from) / (to - from)
		switch {
		case factor < 1: // from near one end, still widen towards it
			share = min(max(share, 0.2), 0.8)
		case share < 0.01 || share > 0.99: // keep the point at the end in view
			share = min(max(math.Round(share), 0), 1)
		}
		centre = from + share*(to-from)
		return centre + (from-centre)/factor, centre + (to-centre)/factor
	}
	var r chart.Rect
	r.Left, r.Right = ends(panel.X, float64(at.X))
	r.Bottom, r.Top = ends(panel.Y, float64(at.Y))
	v.zoomTo(index, r)
}

// panelAt returns the index of the panel at a position, or just beside it, or -1.
func (v *ChartView) panelAt(at fyne.Position) int {
	return slices.IndexFunc(v.panels(), func(panel chart.Panel) bool {
		inside := chartClamp(at, panel.Area)
		return math.Hypot(float64(inside.X-at.X), float64(inside.Y-at.Y)) <= chartMinDrag
	})
}

func chartClamp(at fyne.Position, r chart.Rect) fyne.Position {
	return fyne.NewPos(min(max(at.X, float32(r.Left)), float32(r.Right)), min(max(at.Y, float32(r.Top)), float32(r.Bottom)))
}
