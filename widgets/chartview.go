package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning/figure"
	"optidim/widgets/chart"
)

// Pick is a point of a chart that the user chose.
type Pick struct {
	X, Y   float64        // Y is NaN for an upper bound
	Series *figure.Series // nil on a heat map, where X and Y are the cell's, and on stacked bars, where Y is the index of the bar
	Panel  int            // 0 for a figure without panels
}

// ChartView shows a figure, sharp at any size, in the light or dark of the theme.
//
// Hovering reads the nearest point and a click picks it. Dragging a rectangle
// or turning the wheel zooms, and a double click resets. With the focus, the
// arrows, Home, End and the page keys move the readout, Enter picks, + and -
// zoom, and 0 or Escape resets.
type ChartView struct {
	widget.BaseWidget

	OnPick func(Pick)
	OnZoom func(zoomed bool) // called when the chart becomes zoomed, or stops being so
	Menu   func() *fyne.Menu // if set, gives what a right click opens

	figure  figure.Figure
	zoom    chartZoom // empty for the whole chart
	version int       // counts the changes to the figure and the zoom
	dimmed  bool
	focused bool

	layout        chart.Layout
	layoutFor     chartState
	spot          *chart.Spot    // what the readout shows
	pointer       *fyne.Position // where the mouse is, while it leads the readout
	drag          *chartDrag
	redrawOverlay func() // redraws what lies over the picture
}

// chartState is what a layout depends on.
type chartState struct {
	version int
	size    fyne.Size
}

// NewChartView returns a view that is blank until it is given a figure.
func NewChartView() *ChartView {
	v := &ChartView{redrawOverlay: func() {}}
	v.ExtendBaseWidget(v)
	return v
}

// SetFigure shows a figure, which must not be changed afterwards. The zoom
// stays as long as the axes show the same quantities.
func (v *ChartView) SetFigure(f figure.Figure) {
	zoom := v.zoom
	if !slices.Equal(chartAxes(f), chartAxes(v.figure)) {
		zoom, v.spot, v.drag = nil, nil, nil
	}
	v.figure = f
	v.setZoom(zoom)
}

// Figure returns the figure as it is zoomed, for export.
func (v *ChartView) Figure() figure.Figure { return v.zoom.apply(v.figure) }

// SetDimmed fades a chart that is out of date. Nothing can be picked from it.
func (v *ChartView) SetDimmed(dimmed bool) {
	v.dimmed = dimmed
	v.redrawOverlay()
}

// ResetZoom shows the whole chart.
func (v *ChartView) ResetZoom() {
	if len(v.zoom) > 0 {
		v.setZoom(nil)
	}
}

func (v *ChartView) setZoom(zoom chartZoom) {
	changed := (len(zoom) > 0) != (len(v.zoom) > 0)
	v.zoom = zoom
	v.version++
	v.Refresh()
	if changed && v.OnZoom != nil {
		v.OnZoom(len(zoom) > 0)
	}
}

// blank reports whether there is nothing to draw, not even an axis.
func (v *ChartView) blank() bool {
	f := v.figure
	return f.Title+f.X.Label+f.Y.Label == "" && len(f.Series)+len(f.Panels)+len(f.Marks) == 0 && f.Map == nil && f.Schematic == nil && f.Stacks == nil
}

// panels returns the current layout, even if it has not been painted yet, and
// keeps the readout on it.
func (v *ChartView) panels() chart.Layout {
	now := chartState{v.version, v.Size()}
	if v.layoutFor == now {
		return v.layout
	}
	v.layout, v.layoutFor = nil, now
	if !v.blank() {
		v.layout = chart.Arrange(v.Figure(), float64(now.size.Width), float64(now.size.Height))
	}
	if v.pointer != nil {
		v.read(v.layout.Nearest(float64(v.pointer.X), float64(v.pointer.Y)))
	} else if v.spot != nil {
		v.read(v.layout.Find(*v.spot))
	}
	return v.layout
}

func (v *ChartView) read(spot chart.Spot, found bool) {
	v.spot = nil
	if found {
		v.spot = &spot
	}
}

func (v *ChartView) pick(spot chart.Spot) {
	defer Recover()
	if v.dimmed || v.OnPick == nil {
		return
	}
	pick := Pick{X: spot.X, Y: spot.Y, Panel: spot.Panel}
	if spot.Series >= 0 {
		pick.Series = &v.panels()[spot.Panel].Figure.Series[spot.Series]
	}
	v.OnPick(pick)
}
