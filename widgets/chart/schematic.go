package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
)

// schematic draws the boxes in a row, with the delay lines or the pools
// between those before and those after.
func (p *painter) schematic(s figure.Schematic, room Rect) {
	if spare := room.width() - 900; spare > 0 {
		room.Left, room.Right = room.Left+spare/2, room.Right-spare/2
	}
	if len(s.Around) > 0 {
		p.loop(s, room)
		return
	}
	texts := slices.Concat(s.Before, s.After)
	arrow := clamp(room.width()/36, 10, 28)
	reserved := min(p.middleWidth(s), 0.45*room.width())
	widths, style := p.boxWidths(texts, room.width()-reserved-arrow*float64(len(texts)+2))
	middle := Rect{room.Left + arrow, room.Top, room.Right - arrow, room.Bottom}
	for i, width := range widths {
		if i < len(s.Before) {
			middle.Left += width + arrow
		} else {
			middle.Right -= width + arrow
		}
	}

	wire, y := p.wire(), room.centre().y
	connect := func(from, to float64) { p.connect(point{from, y}, point{to, y}) }
	x := room.Left
	boxes := func(from, to int) {
		for i := from; i < to; i++ {
			connect(x, x+arrow)
			p.component(texts[i], style, Rect{x + arrow, room.Top, x + arrow + widths[i], room.Bottom})
			x += arrow + widths[i]
		}
	}
	boxes(0, len(s.Before))
	switch {
	case middle.width() < 30 || len(s.Lines)+len(s.Pools) == 0:
		p.stroke(wire, point{x, y}, point{middle.Right + 1, y})
	case len(s.Lines) > 0:
		p.stroke(wire, point{x, y}, point{middle.Left, y})
		p.delayLines(s.Lines, middle)
	default:
		connect(x, middle.Left)
		p.pools(s.Pools, middle)
	}
	x = middle.Right
	boxes(len(s.Before), len(texts))
	connect(x, x+arrow)
}

func (p *painter) wire() pen { return pen{colour: p.theme.Muted, width: 1.5} }

// connect draws a straight wire with an arrowhead at its end.
func (p *painter) connect(from, to point) {
	const short = 4 // the wire stops inside the head, so that the tip stays sharp
	share := 1 - short/max(from.distance(to), short)
	p.stroke(p.wire(), from, point{from.x + share*(to.x-from.x), from.y + share*(to.y-from.y)})
	p.arrowhead(p.wire().colour, from, to, 7)
}

// middleWidth returns the width that the delay lines or the pools ask for.
func (p *painter) middleWidth(s figure.Schematic) float64 {
	lines := greatest(s.Lines, func(line figure.DelayLine) float64 { return textWidth(line.Label, p.size) + 110 })
	pools := greatest(s.Pools, func(pool figure.Pool) float64 { return textWidth(pool.Label, p.size) + 60 })
	return max(lines, pools)
}

const boxPadding = 6.0

// boxWidths fits boxes into a total width by making their text a little
// smaller, then by wrapping it, and failing that by turning it upwards. It also
// returns how that text is drawn.
func (p *painter) boxWidths(texts []string, total float64) (widths []float64, style lettering) {
	total = max(total-2*boxPadding*float64(len(texts)), 1)
	var words, lines, upright float64
	for _, text := range texts {
		words += widestText(strings.Fields(text), p.size)
		lines += widestText(strings.Split(text, "\n"), p.size)
		upright += leading * p.size * float64(strings.Count(text, "\n")+1)
	}
	style = lettering{colour: p.theme.Text, anchor: atMiddle, upwards: total < 0.85*words}
	shrink := min(clamp(total/max(lines, 1), 0.85, 1), total/max(words, 1))
	unwrap := clamp((total/shrink-words)/max(lines-words, 1), 0, 1)
	if style.upwards {
		shrink = clamp(total/upright, 0.7, 1)
	}
	for _, text := range texts {
		width := leading * p.size * float64(strings.Count(text, "\n")+1)
		if !style.upwards {
			word := widestText(strings.Fields(text), p.size)
			width = word + unwrap*(widestText(strings.Split(text, "\n"), p.size)-word)
		}
		widths = append(widths, shrink*width+2*boxPadding)
	}
	style.size = shrink * p.size
	return widths, style
}

// component draws a box with its text in the middle of a column, and returns the box.
func (p *painter) component(text string, style lettering, column Rect) Rect {
	inside, pitch := column.inset(boxPadding-0.25), leading*style.size
	lines := wrap(text, style.size, inside.width(), int(inside.height()/pitch))
	height := float64(len(lines)) * pitch
	if style.upwards {
		lines = wrap(text, style.size, inside.height(), int(inside.width()/pitch))
		height = widestText(lines, style.size)
	}
	c, reach := column.centre(), min(max(height/2+10, 28), column.height()/2)
	box := Rect{column.Left, c.y - reach, column.Right, c.y + reach}
	p.fill(p.axisColour(), box.rounded(6))
	p.fill(mix(p.theme.Background, p.theme.Grid, 0.5), box.inset(1).rounded(5))
	for i, line := range lines {
		offset := (float64(i) - float64(len(lines)-1)/2) * pitch
		if style.upwards {
			p.text(style, point{c.x + offset, c.y}, line)
		} else {
			p.text(style, point{c.x, c.y + offset}, line)
		}
	}
	return box
}

// delayLines draws parallel paths, each with its label and a coil that grows
// with its delay. Where they are too many, the middle ones are left out.
func (p *painter) delayLines(lines []figure.DelayLine, room Rect) {
	rows := min(len(lines), min(max(int(room.height()/(2.5*p.size)), 3), 12))
	pitch := min(room.height()/(float64(rows)+0.6), 4*p.size)
	top := room.centre().y - pitch*float64(rows-1)/2
	var longest, labels float64
	gap := -1 // the row that stands for those left out
	shown := lines
	if rows < len(lines) {
		gap = rows - 1 - max(rows/3, 1)
		shown = slices.Concat(lines[:gap], []figure.DelayLine{{}}, lines[len(lines)-(rows-1-gap):])
	}
	for _, line := range shown {
		if line.Delay > longest && line.Delay < largest {
			longest = line.Delay
		}
		labels = max(labels, textWidth(line.Label, p.size))
	}
	radius := min(0.27*pitch, 10)
	space := room.width() - 24 - 3*radius
	size := p.size * clamp(space/max(labels, 1), 0.75, 1)
	labels = min(labels*size/p.size, space)
	coils := Rect{Left: room.Left + 16 + labels + radius, Right: room.Right - 8 - radius}

	fibre := pen{colour: p.theme.colour(0), width: 1.5}
	for row, line := range shown {
		y := top + float64(row)*pitch
		if row == gap {
			note := fmt.Sprintf("⋮  %d more", len(lines)-rows+1)
			p.text(lettering{colour: p.theme.Muted, size: size, anchor: atMiddle}, point{room.centre().x, y - pitch/5}, shorten(note, size, room.width()-8))
			continue
		}
		p.straight(fibre.colour, fibre.width, point{room.Left, y}, point{room.Right, y})
		p.text(lettering{colour: p.theme.Text, size: size}, point{room.Left + 8, y - 0.8*size}, shorten(line.Label, size, labels))
		if line.Delay > 0 && longest > 0 {
			turns := math.Ceil(min(line.Delay/longest, 1) * clamp(coils.width()/6, 1, 16))
			for turn := range int(turns) {
				p.outline(pen{colour: fibre.colour, width: 1.2}, circle(point{coils.Right - 6*float64(turn), y - radius}, radius))
			}
		}
	}
	for _, x := range []float64{room.Left, room.Right} {
		p.straight(p.theme.Muted, 2, point{x, top}, point{x, top + pitch*float64(rows-1)})
	}
}

// pools draws a fibre with a line for each wavelength, or a sample of them,
// in a block for each pool whose height follows its size.
func (p *painter) pools(pools []figure.Pool, room Rect) {
	var total float64
	for _, pool := range pools {
		total += float64(max(pool.Wavelengths, 0))
	}
	heading := 1.9 * p.size
	pools = pools[:min(len(pools), int(room.height()/(heading+10)))]
	fixed := float64(len(pools))*(heading+8) + 10
	pitch := clamp((min(room.height(), 420)-fixed)/max(total, 1), 0, 9)
	half := (fixed + pitch*total) / 2
	fibre := Rect{room.Left, room.centre().y - half, room.Right, room.centre().y + half}
	p.fill(p.axisColour(), fibre.rounded(12))
	p.fill(p.theme.Background, fibre.inset(1).rounded(11))
	y := fibre.Top + 4
	for i, pool := range pools {
		p.text(lettering{colour: p.theme.Text, size: p.size}, point{fibre.Left + 12, y + heading/2}, shorten(pool.Label, p.size, fibre.width()-24))
		y += heading
		height := pitch*float64(max(pool.Wavelengths, 0)) + 4
		drawn := min(pool.Wavelengths, int(height/3.5))
		for k := range drawn {
			middle := y + (float64(k)+0.5)*height/float64(drawn)
			p.straight(p.theme.colour(i), 1.8, point{fibre.Left + 12, middle}, point{fibre.Right - 12, middle})
		}
		y += height + 4
	}
}
