package widgets

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"optidim/widgets/chart"
)

const (
	chartMinDrag  = 8    // a shorter drag is a slip of the hand
	chartZoomStep = 1.25 // for a key or a notch of the wheel
	chartNotch    = 25   // how far Fyne scrolls for one notch
)

// chartDrag is a rectangle being dragged out.
type chartDrag struct{ from, to fyne.Position }

// area returns the rectangle within a panel.
func (d chartDrag) area(within chart.Rect) chart.Rect {
	a, b := chartClamp(d.from, within), chartClamp(d.to, within)
	return chart.Rect{Left: float64(min(a.X, b.X)), Top: float64(min(a.Y, b.Y)), Right: float64(max(a.X, b.X)), Bottom: float64(max(a.Y, b.Y))}
}

// Cursor is a crosshair while there is a value to read.
func (v *ChartView) Cursor() desktop.Cursor {
	if v.spot != nil || v.drag != nil {
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

// MouseIn reads the point nearest to the mouse.
func (v *ChartView) MouseIn(e *desktop.MouseEvent) { v.MouseMoved(e) }

// MouseMoved reads the point nearest to the mouse.
func (v *ChartView) MouseMoved(e *desktop.MouseEvent) {
	v.read(v.panels().Nearest(float64(e.Position.X), float64(e.Position.Y)))
	v.pointer = new(e.Position)
	v.redrawOverlay()
}

// MouseOut hides the readout, unless the keyboard leads it.
func (v *ChartView) MouseOut() {
	if v.pointer != nil {
		v.pointer, v.spot = nil, nil
		v.redrawOverlay()
	}
}

// MouseDown takes the focus, without waiting to see if the click is a double one.
func (v *ChartView) MouseDown(*desktop.MouseEvent) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(v); c != nil {
		c.Focus(v)
	}
}

// MouseUp does nothing.
func (v *ChartView) MouseUp(*desktop.MouseEvent) {}

// Tapped picks the nearest point. Fyne calls it only once it is sure that no
// second click follows, so a double click never picks.
func (v *ChartView) Tapped(e *fyne.PointEvent) {
	if spot, ok := v.panels().Nearest(float64(e.Position.X), float64(e.Position.Y)); ok {
		v.pick(spot)
	}
}

// TappedSecondary opens the Menu.
func (v *ChartView) TappedSecondary(e *fyne.PointEvent) {
	if v.Menu != nil {
		PopAt(v.Menu(), v, e.AbsolutePosition)
	}
}

// DoubleTapped resets the zoom.
func (v *ChartView) DoubleTapped(*fyne.PointEvent) { v.ResetZoom() }

// Dragged draws out the rectangle to zoom to.
func (v *ChartView) Dragged(e *fyne.DragEvent) {
	if v.figure.Stacks != nil { // they do not zoom
		return
	}
	if v.drag == nil {
		v.drag = &chartDrag{from: e.Position.Subtract(e.Dragged)}
	}
	v.drag.to = e.Position
	v.redrawOverlay()
}

// DragEnd zooms to the rectangle.
func (v *ChartView) DragEnd() {
	drag := v.drag
	v.drag, v.pointer, v.spot = nil, nil, nil
	v.redrawOverlay()
	if drag == nil {
		return
	}
	if i := v.panelAt(drag.from); i >= 0 {
		v.zoomTo(i, drag.area(v.panels()[i].Area))
	}
}

// Scrolled zooms round the mouse.
func (v *ChartView) Scrolled(e *fyne.ScrollEvent) {
	if i := v.panelAt(e.Position); i >= 0 && e.Scrolled.DY != 0 {
		notches := min(max(float64(e.Scrolled.DY)/chartNotch, -3), 3)
		v.zoomAbout(i, e.Position, math.Pow(chartZoomStep, notches))
	}
}

// FocusGained shows the focus.
func (v *ChartView) FocusGained() {
	v.focused = true
	v.redrawOverlay()
}

// FocusLost hides the focus, and the readout if the keyboard led it.
func (v *ChartView) FocusLost() {
	v.focused = false
	if v.pointer == nil {
		v.spot = nil
	}
	v.redrawOverlay()
}

// TypedRune zooms round the readout with + and -, and resets with 0.
func (v *ChartView) TypedRune(r rune) {
	switch r {
	case '+', '=':
		v.zoomByKey(chartZoomStep)
	case '-', '_':
		v.zoomByKey(1 / chartZoomStep)
	case '0':
		v.ResetZoom()
	}
}

func (v *ChartView) zoomByKey(factor float64) {
	panels := v.panels()
	if len(panels) == 0 {
		return
	}
	index, about := 0, panels[0].Area
	if v.spot != nil {
		index, about = v.spot.Panel, v.spot.Area
	}
	centre := fyne.NewPos(float32(about.Left+about.Right)/2, float32(about.Top+about.Bottom)/2)
	v.zoomAbout(index, centre, factor)
}

// chartSteps says how far each key moves the readout, rightwards and downwards.
var chartSteps = map[fyne.KeyName][2]int{
	fyne.KeyLeft: {-1, 0}, fyne.KeyRight: {1, 0}, fyne.KeyUp: {0, -1}, fyne.KeyDown: {0, 1},
	fyne.KeyPageUp: {-10, 0}, fyne.KeyPageDown: {10, 0}, fyne.KeyHome: {-1 << 30, 0}, fyne.KeyEnd: {1 << 30, 0},
}

// TypedKey moves the readout, picks with Enter or Space, and resets with
// Escape, which goes to the window if there is no zoom to reset.
func (v *ChartView) TypedKey(e *fyne.KeyEvent) {
	panels := v.panels()
	step, moves := chartSteps[e.Name]
	switch {
	case e.Name == fyne.KeyEscape && v.drag != nil:
		v.drag.from = fyne.NewPos(-100, -100) // on no panel, so the drag comes to nothing
	case e.Name == fyne.KeyEscape && len(v.zoom) > 0:
		v.pointer, v.spot = nil, nil
		v.ResetZoom()
	case passToWindow(v, e):
		v.pointer, v.spot = nil, nil
	case moves && v.spot == nil:
		v.pointer = nil
		v.read(panels.First())
	case moves:
		v.pointer = nil
		v.read(panels.Step(*v.spot, step[0], step[1]), true)
	case v.spot != nil && (isEnter(e) || e.Name == fyne.KeySpace):
		v.pick(*v.spot)
	}
	v.redrawOverlay()
}
