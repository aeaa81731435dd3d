package chart

import (
	"image/color"
	"math"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

const (
	leading   = 1.35 // the height of a line of text over its size
	capHeight = 0.73 // the height of a digit over the text size
	ellipsis  = "…"
)

// Where along its length a text is anchored.
const (
	atStart  = 0.0
	atMiddle = 0.5
	atEnd    = 1.0
)

// lettering says how text is drawn.
type lettering struct {
	colour  color.NRGBA
	size    float64
	anchor  float64
	upwards bool // turned to read from bottom to top
}

// text draws one line, centred across its height on the given point. Except in
// SVG it fills the outlines of the glyphs, because the PDF canvas garbles all
// text beyond ASCII.
func (p *painter) text(style lettering, where point, s string) {
	s = printable(s)
	if strings.TrimSpace(s) == "" {
		return
	}
	along, across := -style.anchor*textWidth(s, style.size), capHeight*style.size/2
	origin := point{where.x + along, where.y + across}
	if style.upwards {
		origin = point{where.x + across, where.y - along}
	}
	if p.pixels != nil { // a baseline between two pixels would blur
		origin = point{math.Round(origin.x*p.scale) / p.scale, math.Round(origin.y*p.scale) / p.scale}
	}
	p.canvas.SetColor(style.colour)
	if !p.keepText {
		p.canvas.Fill(p.textOutline(style, origin, s))
		return
	}
	p.canvas.Push()
	p.canvas.Translate(p.place(origin))
	if style.upwards {
		p.canvas.Rotate(math.Pi / 2)
	}
	face := font.Face{Font: font.Font{Variant: "Sans", Size: vg.Length(style.size * p.scale)}, Face: typeface()}
	p.canvas.FillString(face, vg.Point{}, s)
	p.canvas.Pop()
}

func (p *painter) textOutline(style lettering, origin point, s string) vg.Path {
	var advance float64
	place := func(q fixed.Point26_6) vg.Point {
		along, across := (advance+float64(q.X)/float64(em))*style.size, float64(q.Y)/float64(em)*style.size
		if style.upwards {
			along, across = across, -along
		}
		return p.place(point{origin.x + along, origin.y + across})
	}
	path := make(vg.Path, 0, 20*len(s))
	for _, r := range s {
		g := glyphOf(r)
		for _, segment := range g.outline {
			switch to := place(segment.Args[0]); segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(to)
			case sfnt.SegmentOpLineTo:
				path.Line(to)
			default: // TrueType curves are quadratic, which PDF lacks
				from, control, end := path[len(path)-1].Pos, to.Scale(2.0/3), place(segment.Args[1])
				path.CubeTo(from.Scale(1.0/3).Add(control), end.Scale(1.0/3).Add(control), end)
			}
		}
		advance += g.advance
	}
	return path
}

// printable replaces what has no shape, and what XML forbids, by spaces.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, s)
}

func textWidth(s string, size float64) float64 {
	var width float64
	for _, r := range s {
		width += glyphOf(r).advance
	}
	return width * size
}

func widestText(texts []string, size float64) float64 {
	return greatest(texts, func(s string) float64 { return textWidth(s, size) })
}

// fitting returns how many bytes of s fit in the width.
func fitting(s string, size, width float64) int {
	for i, r := range s {
		width -= glyphOf(r).advance * size
		if width < -1e-6 {
			return i
		}
	}
	return len(s)
}

// shorten cuts s to the width and marks the cut.
func shorten(s string, size, width float64) string {
	if fitting(s, size, width) == len(s) {
		return s
	}
	return strings.TrimSpace(s[:fitting(s, size, width-textWidth(ellipsis, size))]) + ellipsis
}

// wrap breaks s into at most the given number of lines, at its own line
// breaks and at spaces, and marks the last line if it leaves something out.
func wrap(s string, size, width float64, most int) []string {
	var lines []string
	for s = strings.TrimSpace(s); s != "" && len(lines) < most; s = strings.TrimSpace(s) {
		line, _, _ := strings.Cut(s, "\n")
		end := fitting(line, size, width)
		if end == 0 || len(lines) == most-1 {
			return append(lines, shorten(printable(s), size, width))
		}
		if end < len(line) {
			end = breakBefore(line, end)
		}
		lines, s = append(lines, line[:end]), s[end:]
	}
	return lines
}

// breakBefore chooses where to break a line that overflows at end. A break
// between the items of a list keeps each value with its name and unit.
func breakBefore(line string, end int) int {
	for _, separator := range []string{"; ", ", ", " · "} {
		if i := strings.LastIndex(line[:end+1], separator); i > end*2/3 {
			return i + len(separator) - 1
		}
	}
	if i := strings.LastIndexByte(line[:end+1], ' '); i > 0 {
		return i
	}
	return end
}

// paragraph draws lines downwards from the top at where.
func (p *painter) paragraph(style lettering, where point, lines []string) {
	for i, line := range lines {
		p.text(style, point{where.x, where.y + (float64(i)+0.5)*leading*style.size}, line)
	}
}
