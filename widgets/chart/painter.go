package chart

import (
	"image"
	"image/color"
	imagedraw "image/draw"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// painter draws on a gonum/plot canvas in the units of the layout: pixels of
// an unscaled screen, from the top left corner.
type painter struct {
	canvas   vg.Canvas
	pixels   *image.RGBA // what the canvas draws on, unless it is a vector format
	keepText bool        // write text as text, not as outlines
	scale    float64     // canvas units per unit of the layout
	page     Rect
	theme    Theme
	size     float64 // of ordinary text
	curves   int     // how many series the fullest panel has
}

func newPainter(canvas vg.Canvas, width, height, scale float64, theme Theme) *painter {
	page := Rect{Right: width / scale, Bottom: height / scale}
	size := 12.0
	if page.Right < 420 || page.Bottom < 260 {
		size = 10.5
	}
	return &painter{canvas: canvas, scale: scale, page: page, theme: theme, size: size}
}

// newRasterPainter paints on a new image, one pixel to a canvas unit.
func newRasterPainter(width, height int, scale float64, theme Theme) *painter {
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(width), vg.Length(height)), vgimg.UseDPI(72), vgimg.UseBackgroundColor(theme.Background))
	p := newPainter(canvas, float64(width), float64(height), scale, theme)
	p.pixels = canvas.Image().(*image.RGBA)
	return p
}

func (p *painter) place(q point) vg.Point {
	return vg.Point{X: vg.Length(q.x * p.scale), Y: vg.Length((p.page.Bottom - q.y) * p.scale)}
}

func (p *painter) path(points []point) vg.Path {
	path := make(vg.Path, 0, len(points)+1)
	path.Move(p.place(points[0]))
	for _, q := range points[1:] {
		path.Line(p.place(q))
	}
	return path
}

// pen says how a line is stroked.
type pen struct {
	colour color.NRGBA
	width  float64
	dash   []float64
}

func (p *painter) stroke(with pen, points ...point) {
	if len(points) < 2 {
		return
	}
	pattern := make([]vg.Length, len(with.dash))
	for i, d := range with.dash {
		pattern[i] = vg.Length(d * p.scale)
	}
	p.canvas.SetColor(with.colour)
	p.canvas.SetLineWidth(vg.Length(with.width * p.scale))
	p.canvas.SetLineDash(pattern, 0)
	p.canvas.Stroke(p.path(points))
}

// outline strokes a closed shape. It goes one corner further to join the ends.
func (p *painter) outline(with pen, points []point) {
	p.stroke(with, append(points, points[0], points[1])...)
}

func (p *painter) fill(colour color.NRGBA, points []point) {
	path := p.path(points)
	path.Close()
	p.canvas.SetColor(colour)
	p.canvas.Fill(path)
}

// box fills a rectangle. In an image it covers whole pixels, at least one each
// way, so that it is sharp.
func (p *painter) box(colour color.NRGBA, r Rect) {
	if p.pixels == nil {
		p.fill(colour, r.corners())
		return
	}
	pixel := func(v float64) int { return int(math.Round(v * p.scale)) }
	left, top := pixel(r.Left), pixel(r.Top)
	area := image.Rect(left, top, max(pixel(r.Right), left+1), max(pixel(r.Bottom), top+1))
	imagedraw.Draw(p.pixels, area, image.NewUniform(colour), image.Point{}, imagedraw.Src)
}

// tile is box for rectangles that touch. In a vector format it overlaps its
// neighbours a little, or viewers would show the seams.
func (p *painter) tile(colour color.NRGBA, r, within Rect) {
	if p.pixels == nil {
		r = r.inset(-0.4)
	}
	r = Rect{max(r.Left, within.Left), max(r.Top, within.Top), min(r.Right, within.Right), min(r.Bottom, within.Bottom)}
	if r.width() > 0 && r.height() > 0 {
		p.box(colour, r)
	}
}

// straight draws a sharp horizontal or vertical line with square ends.
func (p *painter) straight(colour color.NRGBA, width float64, a, b point) {
	if p.pixels != nil {
		width = max(math.Round(width*p.scale), 1) / p.scale
	}
	const nudge = 1e-4 // keeps both edges from rounding opposite ways
	p.box(colour, Rect{min(a.x, b.x) + nudge, min(a.y, b.y) + nudge, max(a.x, b.x) + nudge, max(a.y, b.y) + nudge}.inset(-width/2))
}

func (p *painter) hairline(colour color.NRGBA, a, b point) { p.straight(colour, 0.8, a, b) }

// arrowhead draws a triangle that points from the direction of tail to tip.
func (p *painter) arrowhead(colour color.NRGBA, tail, tip point, length float64) {
	sin, cos := math.Sincos(math.Atan2(tip.y-tail.y, tip.x-tail.x))
	base, half := point{tip.x - length*cos, tip.y - length*sin}, 0.48*length
	p.fill(colour, []point{tip, {base.x - half*sin, base.y + half*cos}, {base.x + half*sin, base.y - half*cos}})
}
