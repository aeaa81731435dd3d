package widgets

import (
	"image"
	"image/color"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning/figure"
	"optidim/widgets/chart"
)

const (
	// A figure of more points than this is stretched while the window is being
	// resized, and drawn afresh once its size has settled.
	chartManyPoints = 12000
	chartSettle     = 150 * time.Millisecond
)

// chartRenderer keeps the picture of the figure, and draws the readout, the
// focus and the zoom rectangle over it so that they cost no redrawing.
type chartRenderer struct {
	view    *ChartView
	raster  *canvas.Raster
	dimmer  *canvas.Rectangle
	band    *canvas.Rectangle
	ring    *canvas.Rectangle
	readout *chartReadout

	picture  image.Image
	drawn    chartPicture
	settling *time.Timer
}

// chartPicture is what a picture depends on.
type chartPicture struct {
	version       int
	background    color.NRGBA
	width, height int
}

// CreateRenderer is for Fyne to call.
func (v *ChartView) CreateRenderer() fyne.WidgetRenderer {
	r := &chartRenderer{
		view: v, dimmer: &canvas.Rectangle{}, band: &canvas.Rectangle{StrokeWidth: 1},
		ring: &canvas.Rectangle{StrokeWidth: 1.5, CornerRadius: 4}, readout: newChartReadout(),
	}
	r.raster = canvas.NewRaster(r.paint)
	v.redrawOverlay = r.overlay
	return r
}

func (r *chartRenderer) colour(name fyne.ThemeColorName) color.NRGBA {
	c := r.view.Theme().Color(name, fyne.CurrentApp().Settings().ThemeVariant())
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}

// theme returns the chart colours that suit the background of the window.
func (r *chartRenderer) theme() chart.Theme {
	background, colours := r.colour(theme.ColorNameBackground), chart.Light
	background.A = 0xff
	if color.GrayModel.Convert(background).(color.Gray).Y < 0x80 {
		colours = chart.Dark
	}
	colours.Background = background
	return colours
}

// paint is called at most once a frame, with the size in physical pixels.
func (r *chartRenderer) paint(width, height int) image.Image {
	v, colours := r.view, r.theme()
	if v.blank() || v.Size().Width <= 0 {
		return image.NewNRGBA(image.Rect(0, 0, 1, 1))
	}
	want := chartPicture{v.version, colours.Background, width, height}
	resized := r.picture != nil && r.drawn.version == want.version && r.drawn.background == want.background
	switch {
	case resized && r.drawn == want:
	case resized && chartPoints(v.figure) > chartManyPoints:
		r.Destroy()
		r.settling = time.AfterFunc(chartSettle, func() { fyne.Do(r.settled) })
	default:
		r.picture = chart.Render(v.Figure(), width, height, float64(width)/float64(v.Size().Width), colours).Image
		r.drawn = want
	}
	return r.picture
}

func (r *chartRenderer) settled() {
	r.picture = nil
	r.raster.Refresh()
}

func chartPoints(f figure.Figure) int {
	n := 0
	for _, s := range f.Series {
		n += len(s.X)
	}
	for _, panel := range f.Panels {
		n += chartPoints(panel)
	}
	return n
}

func (r *chartRenderer) overlay() {
	v := r.view
	var panels chart.Layout
	if v.spot != nil || v.pointer != nil || v.drag != nil {
		panels = v.panels()
	}
	colours, accent := r.theme(), r.colour(theme.ColorNamePrimary)
	r.dimmer.FillColor, r.dimmer.Hidden = withAlpha(colours.Background, 0xa0), !v.dimmed
	// The ring is never hidden. Fyne repaints only for an object that it has shown, which the readout may not be yet.
	r.ring.StrokeColor = color.Transparent
	if v.focused {
		r.ring.StrokeColor = accent
	}
	r.band.FillColor, r.band.StrokeColor, r.band.Hidden = withAlpha(accent, 0x28), accent, true
	spot := v.spot
	if v.drag != nil {
		spot = nil
		if i := v.panelAt(v.drag.from); i >= 0 {
			r.showBand(v.drag.area(panels[i].Area), panels[i].Area)
		}
	}
	r.readout.show(panels, spot, v.Size(), colours)
	for _, o := range []fyne.CanvasObject{r.dimmer, r.ring, r.band} {
		o.Refresh()
	}
}

// showBand shows what a drag will zoom to: all of an axis along which it is thin.
func (r *chartRenderer) showBand(area, whole chart.Rect) {
	wide, tall := area.Right-area.Left >= chartMinDrag, area.Bottom-area.Top >= chartMinDrag
	if !wide {
		area.Left, area.Right = whole.Left, whole.Right
	}
	if !tall {
		area.Top, area.Bottom = whole.Top, whole.Bottom
	}
	r.band.Hidden = !wide && !tall
	chartPlace(r.band, area, 0)
}

// chartPlace lays an object over an area and a margin round it.
func chartPlace(o fyne.CanvasObject, area chart.Rect, margin float32) {
	o.Move(fyne.NewPos(float32(area.Left)-margin, float32(area.Top)-margin))
	o.Resize(fyne.NewSize(float32(area.Right-area.Left)+2*margin, float32(area.Bottom-area.Top)+2*margin))
}

func withAlpha(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}

func (r *chartRenderer) Layout(size fyne.Size) {
	r.raster.Resize(size)
	r.dimmer.Resize(size)
	chartPlace(r.ring, chart.Rect{Right: float64(size.Width), Bottom: float64(size.Height)}, -1)
	r.overlay()
}

func (r *chartRenderer) MinSize() fyne.Size { return fyne.NewSize(260, 130) }

func (r *chartRenderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.raster, r.dimmer, r.band, r.ring, r.readout.layer}
}

func (r *chartRenderer) Refresh() {
	r.raster.Refresh()
	r.overlay()
}

func (r *chartRenderer) Destroy() {
	if r.settling != nil {
		r.settling.Stop()
	}
}
