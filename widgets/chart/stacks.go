package chart

import (
	"math"
	"slices"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// The proportions of stacked bars, in multiples of the text size.
const (
	leastStackPitch = 1.3
	mostStackPitch  = 3.4
	stackAxisRoom   = 3.3
)

const (
	stackNameShare   = 0.45 // the most of the width that the names take, on one line
	wrappedNameShare = 0.3  // and on several
	leastBarShare    = 0.4  // the least of the rest that the bars keep from their labels
	faintness        = 0.68 // how far a bar that is no candidate fades into the background
)

// stacks draws the legend and the bars, and their axis if that leaves them room.
func (p *painter) stacks(s figure.Stacks, room Rect) []Panel {
	room.Top += p.legend(p.partEntries(s), room)
	needed := leastStackPitch * p.size * float64(len(s.Bars))
	if needed > room.height() {
		shown := max(int((room.height()-leading*p.size)/(leastStackPitch*p.size)), 0)
		room = p.countHidden(len(s.Bars)-shown, room)
		s.Bars = s.Bars[:shown]
	}
	if len(s.Bars) == 0 {
		return nil
	}
	withAxis := room.height()-stackAxisRoom*p.size >= 1.3*needed
	if withAxis {
		room.Bottom -= stackAxisRoom * p.size
	}
	pitch := min(room.height()/float64(len(s.Bars)), mostStackPitch*p.size)
	room.Bottom = room.Top + pitch*float64(len(s.Bars))

	names, width := p.stackNames(s, room.width(), pitch)
	panel := Panel{Figure: figure.Figure{Stacks: &s}, Area: room}
	panel.Area.Left += width + (swatchRoom+cellMargin)*p.size
	panel.X = p.stackScale(s, panel.Area)
	if panel.X.to-panel.X.from < 12 {
		return nil
	}
	if withAxis {
		axis, ticks := panel, graduate(panel.X, p.size, true)
		axis.Area.Right = panel.X.to
		p.horizontalAxis(axis, ticks)
	}
	for row, bar := range s.Bars {
		y := room.Top + (float64(row)+0.5)*pitch
		p.keyedName(names[row], bar.Colour, point{room.Left, y - float64(len(names[row]))*leading*p.size/2})
		panel.segments = append(panel.segments, p.stack(panel, row, y, min(0.36*pitch, p.size))...)
	}
	p.hairline(p.axisColour(), point{panel.Area.Left, room.Top}, point{panel.Area.Left, room.Bottom})
	return []Panel{panel}
}

func (p *painter) partEntries(s figure.Stacks) []entry {
	var entries []entry
	for _, part := range s.Parts {
		entries = append(entries, entry{label: part.Name, width: pointSymbol, symbol: func(c point) {
			p.box(p.theme.shade(part.Shade), Rect{c.x - 5, c.y - 5, c.x + 5, c.y + 5})
		}})
	}
	return entries
}

// stackNames breaks the names into as many lines as a bar has room for, and returns the width of the widest.
func (p *painter) stackNames(s figure.Stacks, room, pitch float64) (names [][]string, width float64) {
	most, share := max(int(pitch/(leading*p.size)), 1), stackNameShare
	if most > 1 && greatest(s.Bars, func(bar figure.Stack) float64 { return textWidth(bar.Name, p.size) }) < 1.5*wrappedNameShare*room {
		share = wrappedNameShare // two lines hold every name
	}
	for _, bar := range s.Bars {
		lines := wrap(bar.Name, p.size, share*room, most)
		names, width = append(names, lines), max(width, widestText(lines, p.size))
	}
	return names, width
}

// keyedName draws the lines of a design's name downwards from a corner, after a dot of its colour.
func (p *painter) keyedName(lines []string, colour int, corner point) {
	p.fill(p.theme.colour(colour), circle(point{corner.x + 0.4*p.size, corner.y + leading*p.size/2}, 0.38*p.size))
	p.paragraph(lettering{colour: p.theme.Text, size: p.size}, point{corner.x + swatchRoom*p.size, corner.y}, lines)
}

// drawable returns an amount as a length: 0 for one that cannot be drawn.
func drawable(amount float64) float64 {
	if amount > 0 && amount < largest {
		return amount
	}
	return 0
}

func stackLabel(bar figure.Stack) string { return bar.Total + "  " + bar.Remark }

// stackScale makes the bars as long as they can be with their labels after them.
func (p *painter) stackScale(s figure.Stacks, area Rect) Scale {
	length := func(bar figure.Stack) (sum float64) {
		for k := range s.Parts {
			sum += drawable(at(bar.Amounts, k))
		}
		return sum
	}
	scale := Scale{axis: figure.Axis{Label: s.Axis.Label, Unit: s.Axis.Unit}, high: max(greatest(s.Bars, length), drawable(s.Axis.Max))}
	if !distinct(0, scale.high) {
		scale.high = 1
	}
	width := area.width()
	if s.Axis.Max > 0 { // the scale must not depend on which bars there are
		return scale.between(area.Left, area.Left+width/2)
	}
	for _, bar := range s.Bars {
		label := textWidth(stackLabel(bar), p.size) + cellMargin*p.size
		if share := length(bar) / scale.high; share > 0 {
			width = min(width, (area.width()-label)/share)
		}
	}
	return scale.between(area.Left, area.Left+max(width, leastBarShare*area.width()))
}

// stack draws one bar and its label round the height y, and returns its segments.
func (p *painter) stack(panel Panel, row int, y, half float64) (segments []Spot) {
	s := panel.Figure.Stacks
	bar, sum := s.Bars[row], 0.0
	for k, part := range s.Parts {
		amount := drawable(at(bar.Amounts, k))
		if amount == 0 {
			continue
		}
		area := Rect{panel.X.clamped(sum), y - half, panel.X.clamped(sum + amount), y + half}
		sum += amount
		colour := p.theme.shade(part.Shade)
		if bar.Tone == figure.Bad {
			colour = mix(colour, p.theme.Background, faintness)
		}
		p.box(colour, area)
		segments = append(segments, Spot{Series: -1, X: amount, Y: float64(row), Area: area, index: k, row: row})
	}
	left := panel.X.clamped(sum) + cellMargin*p.size
	label := shorten(stackLabel(bar), p.size, panel.Area.Right-left)
	p.text(lettering{colour: p.theme.ink(bar.Tone), size: p.size}, point{left, y}, label)
	return segments
}

// stepInStacks moves by segments along a bar, or to the like part of another bar.
func (panel Panel) stepInStacks(from Spot, right, down int) (Spot, bool) {
	var best Spot
	least := math.MaxInt
	for _, s := range panel.segments {
		rows, parts := s.row-from.row, s.index-from.index
		// A bar in the direction that was asked for comes before any other.
		distance := abs(rows-down)*len(panel.Figure.Stacks.Parts) + abs(parts)
		if down != 0 && rows*down <= 0 {
			distance += math.MaxInt32
		}
		if distance < least {
			best, least = s, distance
		}
	}
	if least == math.MaxInt {
		return from, false
	}
	bar := slices.DeleteFunc(slices.Clone(panel.segments), func(s Spot) bool { return s.row != best.row })
	return bar[min(max(slices.Index(bar, best)+right, 0), len(bar)-1)], true
}

func abs(n int) int { return max(n, -n) }

func readSegment(s figure.Stacks, spot Spot) (name string, values []string) {
	bar := s.Bars[spot.row]
	share := quantity.FormatDigits(100*spot.X/bar.Sum(), quantity.Number, 3)
	part := s.Parts[spot.index].Name + ": " + valueText(s.Axis, spot.X) + " (" + share + "%)"
	return joinNames([]string{bar.Name, bar.Remark}), []string{part, "Total: " + bar.Total}
}
