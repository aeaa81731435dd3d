// Package chart draws figures on the canvases of gonum/plot: as an image for
// the window, and as PNG, SVG or PDF for a paper. It needs no display, and its
// functions may be called from any goroutine.
//
// A program that wants a picture file needs only [Write], with a [Format] and a [Page].
// [Pages] splits a slide that is too full for one picture.
// [Colour] gives the colour of a series, for a key beside the picture.
//
// The other names serve only the window: [Render], [Drawing], [Theme], [Light] and [Dark]
// draw on its screen, and [Arrange], [Layout], [Panel], [Rect], [Scale] and [Spot] let it
// zoom and read values.
package chart

import (
	"image"

	"gonum.org/v1/plot/vg"

	"optidim/dimensioning/figure"
)

// Drawing is a figure drawn for the screen. Its positions are pixels of the
// image divided by the scale it was drawn at.
type Drawing struct {
	Image  *image.RGBA
	Panels Layout // none for a schematic, or where there is no room for axes
}

// Layout is where the axes of a figure lie.
type Layout []Panel

// Panel is one pair of axes in a drawing.
type Panel struct {
	Figure figure.Figure // what it shows
	Area   Rect          // within the axes
	X, Y   Scale

	segments []Spot // of stacked bars
}

// Render draws a figure, without its caption, on an image of the given size in
// pixels. Scale is the number of pixels to one of an unscaled screen. Any
// figure can be drawn at any size: what has no room is left out.
func Render(f figure.Figure, width, height int, scale float64, theme Theme) *Drawing {
	if !(scale >= 0.1 && scale <= 100) {
		scale = 1
	}
	p := newRasterPainter(min(max(width, 1), maxSide), min(max(height, 1), maxSide), scale, theme)
	f.Caption = ""
	return &Drawing{Image: p.pixels, Panels: p.figure(f)}
}

// Arrange returns the layout that Render gives at scale 1, without drawing.
func Arrange(f figure.Figure, width, height float64) Layout {
	f.Caption = ""
	return newPainter(vg.MultiCanvas(), width, height, 1, Light).figure(f)
}

// figure lays out the title, the caption and what lies between them.
func (p *painter) figure(f figure.Figure) []Panel {
	room := p.page.inset(0.7 * p.size)
	if room.width() < 40 || room.height() < 30 {
		return nil
	}
	if f.Table != nil {
		return p.slide(f)
	}
	heading := lettering{colour: p.theme.Text, size: 1.15 * p.size, anchor: atMiddle}
	if lines := wrap(f.Title, heading.size, room.width(), 1+min(int(room.height()/250), 1)); len(lines) > 0 {
		p.paragraph(heading, point{room.centre().x, room.Top}, lines)
		room.Top += (float64(len(lines))*leading + 0.3) * heading.size
	}
	small := lettering{colour: p.theme.Muted, size: 0.9 * p.size}
	if lines := wrap(f.Caption, small.size, room.width(), int(0.4*room.height()/(leading*small.size))); len(lines) > 0 {
		room.Bottom -= float64(len(lines)) * leading * small.size
		p.paragraph(small, point{room.Left, room.Bottom}, lines)
		room.Bottom -= 0.6 * p.size
	}
	if f.Schematic != nil && len(f.Panels) == 0 {
		p.schematic(*f.Schematic, room)
		return nil
	}
	if f.Stacks != nil && len(f.Panels) == 0 {
		return p.stacks(*f.Stacks, room)
	}
	return p.panels(f, room)
}
