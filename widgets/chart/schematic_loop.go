package chart

import (
	"slices"

	"optidim/dimensioning/figure"
)

// loop draws the boxes in a row and, under them, the delay lines that lead from the last box of Around back to the first.
func (p *painter) loop(s figure.Schematic, room Rect) {
	const (
		drop       = 30.0 // between the boxes and the lines
		linesWidth = 0.7  // the usual share of the room's width
	)
	row := room
	if len(s.Lines) > 0 {
		row.Bottom = row.Top + min(5*p.size, 0.4*room.height())
	}
	bank := Rect{room.Left + 2, row.Bottom + drop, room.Right - 2, room.Bottom}
	bank.Bottom = min(bank.Bottom, bank.Top+4*p.size*(float64(len(s.Lines))+0.6))
	if len(s.Lines) > 0 { // the whole stands in the middle of the room
		down := (room.Bottom - bank.Bottom) / 2
		row.Top, row.Bottom, bank.Top, bank.Bottom = row.Top+down, row.Bottom+down, bank.Top+down, bank.Bottom+down
	}
	around := p.row(slices.Concat(s.Before, s.Around, s.After), row)[len(s.Before):][:len(s.Around)]
	if len(s.Lines) == 0 || bank.height() < 3*p.size || bank.width() < 60 {
		return
	}
	spare := max(bank.width()-max(linesWidth*bank.width(), p.middleWidth(s)), 0)
	bank.Left, bank.Right = bank.Left+spare/2, bank.Right-spare/2
	p.delayLines(s.Lines, bank)

	first, last := around[0], around[len(around)-1]
	in, out := first.Left+first.width()/4, last.Right-last.width()/4
	elbow, middle := bank.Top-drop/2, bank.centre().y
	p.stroke(p.wire(), point{out, last.Bottom}, point{out, elbow}, point{bank.Right, elbow}, point{bank.Right, middle})
	p.arrowhead(p.wire().colour, point{bank.Right, elbow}, point{bank.Right, bank.Top}, 7)
	p.stroke(p.wire(), point{bank.Left, middle}, point{bank.Left, elbow}, point{in, elbow})
	p.connect(point{in, elbow}, point{in, first.Bottom})
}

// row spreads boxes evenly over the room, with arrows between them and at both ends, and returns them.
func (p *painter) row(texts []string, room Rect) []Rect {
	arrows := float64(len(texts) + 1)
	widths, style := p.boxWidths(texts, room.width()-arrows*clamp(room.width()/36, 10, 28))
	arrow := room.width() / arrows
	for _, width := range widths {
		arrow -= width / arrows
	}
	x, y := room.Left, room.centre().y
	var boxes []Rect
	for i, text := range texts {
		p.connect(point{x, y}, point{x + arrow, y})
		boxes = append(boxes, p.component(text, style, Rect{x + arrow, room.Top, x + arrow + widths[i], room.Bottom}))
		x += arrow + widths[i]
	}
	p.connect(point{x, y}, point{x + arrow, y})
	return boxes
}
