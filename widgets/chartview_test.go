package widgets

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
	"optidim/widgets/chart"
)

// chartSample has a loss of 10^-x for design A and 10^(-x/2) for design B.
func chartSample() figure.Figure {
	f := figure.Figure{
		X:      figure.Axis{Key: "lines", Label: "Delay lines", Unit: quantity.Count},
		Y:      figure.Axis{Key: "loss", Label: "Loss", Log: true},
		Series: []figure.Series{{Name: "A"}, {Name: "B", Colour: 1}},
		Marks:  []figure.Mark{{X: 9, Y: 1e-9, Label: "design"}},
	}
	for x := range 13 {
		for i := range f.Series {
			s := &f.Series[i]
			s.X, s.Y = append(s.X, float64(x)), append(s.Y, math.Pow(10, -float64(x)/float64(i+1)))
		}
	}
	return f
}

// chartRig is a chart in a window, with a record of its callbacks.
type chartRig struct {
	*ChartView
	window fyne.Window
	picks  []Pick
	zooms  []bool
}

func newChartRig(t testing.TB, f figure.Figure) *chartRig {
	test.NewTempApp(t)
	r := &chartRig{ChartView: NewChartView()}
	r.OnPick = func(p Pick) { r.picks = append(r.picks, p) }
	r.OnZoom = func(zoomed bool) { r.zooms = append(r.zooms, zoomed) }
	r.window = test.NewTempWindow(t, r.ChartView)
	r.window.SetPadded(false)
	r.window.Resize(fyne.NewSize(600, 400))
	r.SetFigure(f)
	return r
}

func (r *chartRig) at(panel int, x, y float64) fyne.Position {
	p := r.panels()[panel]
	return fyne.NewPos(float32(p.X.Position(x)), float32(p.Y.Position(y)))
}

func (r *chartRig) renderer() *chartRenderer {
	return test.WidgetRenderer(r.ChartView).(*chartRenderer)
}

func (r *chartRig) hover(at fyne.Position) { test.MoveMouse(r.window.Canvas(), at) }

func (r *chartRig) dragOut(from, to fyne.Position) {
	r.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
	r.DragEnd()
}

func (r *chartRig) wheel(at fyne.Position, notches int, direction float32) {
	for range notches {
		r.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: at}, Scrolled: fyne.NewDelta(0, direction*chartNotch)})
	}
}

func (r *chartRig) press(keys ...fyne.KeyName) {
	for _, key := range keys {
		r.TypedKey(&fyne.KeyEvent{Name: key})
	}
}

func (r *chartRig) wantReadout(t *testing.T, want string) {
	t.Helper()
	var lines []string
	for _, line := range r.renderer().readout.lines {
		if line.Text != "" && r.renderer().readout.layer.Visible() {
			lines = append(lines, line.Text)
		}
	}
	if got := strings.Join(lines, " | "); got != want {
		t.Errorf("the readout is %q, want %q", got, want)
	}
}

func TestChartHoverReadsWithoutRedrawing(t *testing.T) {
	r := newChartRig(t, chartSample())
	r.window.Canvas().Capture()
	picture := r.renderer().picture
	r.hover(r.at(0, 8.2, 1.2e-4))
	r.wantReadout(t, "B | Delay lines: 8 | Loss: 1×10⁻⁴")
	r.window.Canvas().Capture()
	if picture == nil || r.renderer().picture != picture {
		t.Error("hovering redrew the chart")
	}
	changed := chartSample()
	changed.Series[1].Y[8] = 2e-4
	r.SetFigure(changed)
	r.wantReadout(t, "B | Delay lines: 8 | Loss: 2×10⁻⁴")
	r.MouseOut()
	r.wantReadout(t, "")
}

func TestChartClickPicksUnlessDoubleOrDimmed(t *testing.T) {
	r := newChartRig(t, chartSample())
	test.TapAt(r, r.at(0, 5.1, 1e-5))
	test.DoubleTap(r)
	test.TapAt(r, fyne.NewPos(2, 2))
	r.SetDimmed(true)
	test.TapAt(r, r.at(0, 3, 1e-3))
	if len(r.picks) != 1 || r.picks[0].X != 5 || r.picks[0].Series.Name != "A" || !r.renderer().dimmer.Visible() {
		t.Errorf("picked %+v, want only A at 5", r.picks)
	}
}

func TestChartPicksCellsAndPanels(t *testing.T) {
	r := newChartRig(t, figure.Figure{X: figure.Axis{Label: "x"}, Y: figure.Axis{Label: "y"}, Map: &figure.Map{
		X: []float64{1, 2, 4}, Y: []float64{10, 20}, Z: [][]float64{{1, 2, 3}, {4, 5, 6}}, Axis: figure.Axis{Label: "z"},
	}})
	r.hover(r.at(0, 3.2, 16))
	r.wantReadout(t, "x: 4 | y: 20 | z: 6")
	r.press(fyne.KeyLeft, fyne.KeyDown, fyne.KeyDown, fyne.KeyReturn)
	r.SetFigure(figure.Figure{Y: chartSample().Y, Panels: []figure.Figure{chartSample(), chartSample()}})
	test.TapAt(r, r.at(1, 6, 1e-3))
	if len(r.picks) != 2 || r.picks[0] != (Pick{X: 2, Y: 10}) || r.picks[1].Panel != 1 || r.picks[1].Series.Name != "B" {
		t.Errorf("picked %+v", r.picks)
	}
}

func TestChartKeyboard(t *testing.T) {
	r := newChartRig(t, chartSample())
	r.MouseDown(&desktop.MouseEvent{})
	if r.window.Canvas().Focused() != r.ChartView || r.renderer().ring.StrokeColor == color.Transparent {
		t.Fatal("a click must give a visible focus")
	}
	r.press(fyne.KeyRight)
	r.wantReadout(t, "A · design | Delay lines: 9 | Loss: 1×10⁻⁹")
	r.press(fyne.KeyRight, fyne.KeyDown)
	r.wantReadout(t, "B | Delay lines: 10 | Loss: 1×10⁻⁵")
	r.press(fyne.KeyEnd, fyne.KeyRight, fyne.KeyUp, fyne.KeyReturn)
	if len(r.picks) != 1 || r.picks[0].X != 12 || r.picks[0].Series.Name != "A" {
		t.Errorf("picked %+v, want A at 12", r.picks)
	}
	test.Type(r, "++")
	r.wantReadout(t, "A | Delay lines: 12 | Loss: 1×10⁻¹²")
	test.Type(r, "0+")
	r.press(fyne.KeyEscape)
	if !slices.Equal(r.zooms, []bool{true, false, true, false}) {
		t.Errorf("OnZoom got %v", r.zooms)
	}
}

func TestChartZoomLastsWhileTheAxesDo(t *testing.T) {
	r := newChartRig(t, chartSample())
	r.dragOut(r.at(0, 4, 1e-2), r.at(0, 4, 1e-2).AddXY(3, 3))
	if len(r.zooms) != 0 {
		t.Fatal("a slip of the hand zoomed")
	}
	r.dragOut(r.at(0, 8, 1e-6), r.at(0, 4, 1e-2))
	r.SetFigure(chartSample())
	f := r.Figure()
	for i, got := range []float64{f.X.Min, f.X.Max, f.Y.Min, f.Y.Max} {
		if want := []float64{4, 8, 1e-6, 1e-2}[i]; math.Abs(got/want-1) > 1e-4 {
			t.Errorf("zoomed to %g, want %g", got, want)
		}
	}
	other := chartSample()
	other.X.Key = "load"
	r.SetFigure(other)
	if f := r.Figure(); f.X.Max != 0 || !slices.Equal(r.zooms, []bool{true, false}) {
		t.Errorf("another axis kept the zoom: %+v, OnZoom got %v", f.X, r.zooms)
	}
}

func TestChartWheelZoomsInToALimitAndBackOut(t *testing.T) {
	r := newChartRig(t, chartSample())
	at := r.at(0, 6, 1e-6)
	r.wheel(at, 1, 1)
	if moved := r.at(0, 6, 1e-6).Subtract(at); math.Hypot(float64(moved.X), float64(moved.Y)) > 8 {
		t.Errorf("the point under the mouse moved by %v", moved)
	}
	r.wheel(at, 120, 1)
	if f := r.Figure(); f.X.Max-f.X.Min < 1.99 || !(f.Y.Max > f.Y.Min) {
		t.Errorf("zoomed in to %+v, %+v", f.X, f.Y)
	}
	r.wheel(at, 120, -1)
	if !slices.Equal(r.zooms, []bool{true, false}) {
		t.Errorf("OnZoom got %v", r.zooms)
	}
}

// chartDarkTheme is dark whatever the variant of the desktop.
type chartDarkTheme struct{ fyne.Theme }

func (d chartDarkTheme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	if name == theme.ColorNameBackground {
		return chart.Dark.Background
	}
	return d.Theme.Color(name, variant)
}

func TestChartFollowsThemeAndScale(t *testing.T) {
	r := newChartRig(t, chartSample())
	fyne.CurrentApp().Settings().SetTheme(chartDarkTheme{test.Theme()})
	picture := r.renderer().paint(1200, 800).(*image.RGBA)
	dot := r.at(0, 9, 1e-9)
	got := color.NRGBAModel.Convert(picture.At(int(2*dot.X), int(2*dot.Y)))
	if picture.Bounds().Dx() != 1200 || got != chart.Colour(0, true) {
		t.Errorf("%v has %v at the design, want %v", picture.Bounds(), got, chart.Colour(0, true))
	}
}

func TestChartStretchesAHeavyFigureWhileResized(t *testing.T) {
	f := chartSample()
	f.Series[0].X, f.Series[0].Y = make([]float64, chartManyPoints), make([]float64, chartManyPoints)
	r := newChartRig(t, f).renderer()
	first := r.paint(600, 400)
	stretched := r.paint(610, 400)
	r.settling.Stop()
	r.settled()
	if stretched != first || r.paint(610, 400).Bounds().Dx() != 610 {
		t.Error("want the old picture during the resize and a sharp one after it")
	}
}

func TestChartWithNothingToShowIgnoresInput(t *testing.T) {
	for _, f := range []figure.Figure{{}, {Schematic: &figure.Schematic{}}, {X: figure.Axis{Label: "x"}}} {
		r := newChartRig(t, f)
		middle := fyne.NewPos(300, 200)
		r.hover(middle)
		test.TapAt(r, middle)
		r.press(fyne.KeyRight, fyne.KeyReturn)
		test.Type(r, "+-0")
		r.dragOut(middle, middle.AddXY(50, 50))
		r.window.Canvas().Capture()
		if len(r.picks) > 0 {
			t.Errorf("picked %v from %+v", r.picks, f)
		}
	}
}

// Fyne finds out by these interfaces which events a widget takes.
var (
	_ desktop.Cursorable  = (*ChartView)(nil)
	_ desktop.Hoverable   = (*ChartView)(nil)
	_ desktop.Mouseable   = (*ChartView)(nil)
	_ fyne.DoubleTappable = (*ChartView)(nil)
	_ fyne.Draggable      = (*ChartView)(nil)
	_ fyne.Focusable      = (*ChartView)(nil)
	_ fyne.Scrollable     = (*ChartView)(nil)
	_ fyne.Tappable       = (*ChartView)(nil)
)
