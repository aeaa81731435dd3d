package chart

import (
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/figure"
)

// The least room for one of several panels, with its labels.
const minPanelWidth, minPanelHeight = 150.0, 125.0

// panels draws the legend and the axes of a figure, and what lies on them.
func (p *painter) panels(f figure.Figure, room Rect) []Panel {
	parts := partsOf(f)
	columns, rows := gridFor(len(parts), room)
	if hidden := len(parts) - columns*rows; hidden > 0 {
		parts = parts[:columns*rows]
		room = p.countHidden(hidden, room)
	}
	p.curves = int(greatest(parts, func(part figure.Figure) float64 { return float64(len(part.Series)) }))
	room.Top += p.legend(p.legendEntries(parts), room)

	panels := make([]Panel, len(parts))
	for i, part := range parts {
		panels[i] = Panel{Figure: withoutUnderflows(part, f.Y), X: horizontalScale(part)}
	}
	y := verticalScale(f.Y, panels)

	// Each row has a title or a margin above its axes, and their labels below.
	above, below := 0.6*p.size, 1.8*p.size
	if slices.ContainsFunc(parts, func(part figure.Figure) bool { return part.Title != "" }) {
		above = 1.9 * p.size
	}
	mostLines := 1
	roughWidth := (room.width()-5*p.size)/float64(columns) - 2*p.size
	if slices.ContainsFunc(parts, func(part figure.Figure) bool { return textWidth(part.Title, p.size) > roughWidth }) {
		mostLines, above = 2, above+leading*p.size
	}
	if slices.ContainsFunc(parts, func(part figure.Figure) bool { return part.X.Label != "" || part.X.Unit.Symbol() != "" }) {
		below += 1.5 * p.size
	}
	pitch := room.height() / float64(rows)
	turned := 0.0
	for i := range panels {
		more := turnedRoom(panels[i].X, roughWidth, p.size)
		if more > 0 && more < (pitch-above-below)/2 {
			panels[i].X.turned, turned = true, max(turned, more)
		}
	}
	below += turned
	height := pitch - above - below
	if height < 12 {
		return nil
	}
	marks := graduate(y.between(height, 0), p.size, false)
	title := marks.title(f.Y.Label, p.size, room.height())
	titleAt := point{room.Left + 0.5*p.size, room.Top + (room.height()+above-below)/2}
	if title != "" {
		room.Left += 1.6 * p.size
	}
	room.Left += marks.widest(p.size) + 0.6*p.size

	gap := 1.2 * p.size
	width := (room.width() - gap*float64(columns-1)) / float64(columns)
	for i := range panels {
		panel := &panels[i]
		left, top := room.Left+float64(i%columns)*(width+gap), room.Top+float64(i/columns)*pitch+above
		panel.Area = Rect{left, top, left + width - p.size, top + height}
		if panel.Figure.Map != nil {
			panel.Area.Right = p.colourBar(*panel.Figure.Map, Rect{left, top, left + width, top + height})
		}
		if panel.Area.width() < 12 {
			return nil
		}
		panel.X, panel.Y = panel.X.between(left, panel.Area.Right), y.between(top+height, top)
		panel.Figure.Y = f.Y
		p.panel(*panel, i%columns == 0)
		lines := wrap(panel.Figure.Title, p.size, panel.Area.width()+p.size, mostLines)
		corner := point{panel.Area.centre().x, top - (float64(len(lines))*leading+0.3)*p.size}
		p.paragraph(lettering{colour: p.theme.Text, size: p.size, anchor: atMiddle}, corner, lines)
	}
	half := textWidth(title, p.size) / 2
	titleAt.y = max(titleAt.y, room.Top+half)
	p.text(lettering{colour: p.theme.Text, size: p.size, anchor: atMiddle, upwards: true}, titleAt, title)
	return panels
}

// countHidden says at the foot of the room how many things it cannot hold, and returns the rest of it.
func (p *painter) countHidden(hidden int, room Rect) Rect {
	room.Bottom -= leading * p.size
	note := shorten(fmt.Sprintf("and %d more, with no room here", hidden), p.size, room.width())
	p.paragraph(lettering{colour: p.theme.Muted, size: p.size, anchor: atEnd}, point{room.Right, room.Bottom}, []string{note})
	return room
}

// partsOf returns the figure of each panel. The rules of the whole figure
// cross them all, and its X axis serves those that name none.
func partsOf(f figure.Figure) []figure.Figure {
	if len(f.Panels) == 0 {
		f.Title = ""
		return []figure.Figure{f}
	}
	parts := slices.Clone(f.Panels)
	for i := range parts {
		part := &parts[i]
		part.Rules = slices.Concat(f.Rules, part.Rules)
		if x := part.X; x.Key == "" && x.Label == "" && len(x.Categories) == 0 {
			part.X = f.X
			if x.Min < x.Max {
				part.X.Min, part.X.Max = x.Min, x.Max
			}
		}
	}
	return parts
}

// gridFor chooses the grid that gives n panels the best shape. It holds fewer
// than n if there is no room for them all.
func gridFor(n int, room Rect) (columns, rows int) {
	mostColumns := max(int((room.width()-50)/minPanelWidth), 1)
	mostRows := max(int(0.9*room.height()/minPanelHeight), 1)
	columns, rows = mostColumns, mostRows
	best := math.Inf(-1)
	for c := 1; c <= min(n, mostColumns); c++ {
		r := (n + c - 1) / c
		// Tall panels side by side compare better than flat ones in a pile.
		if size := min(1.6*room.width()/float64(c), room.height()/float64(r)); r <= mostRows && size > best {
			columns, rows, best = c, r, size
		}
	}
	return columns, rows
}

// panel draws one pair of axes, from back to front.
func (p *painter) panel(panel Panel, labelY bool) {
	f := panel.Figure
	across, up := graduate(panel.X, p.size, true), graduate(panel.Y, p.size, false)
	p.bands(panel)
	if f.Map != nil {
		p.heatMap(panel)
	} else {
		p.grid(panel, across, up)
	}
	p.bars(panel)
	p.horizontalAxis(panel, across)
	p.verticalAxis(panel, up, labelY)
	rules := p.rules(panel)
	curves := p.series(panel)
	p.ruleLabels(panel, rules, curves)
	for _, candidates := range []bool{true, false} { // a candidate must not hide the design
		for _, m := range f.Marks {
			if candidates == (m.Shape == figure.Ring) && panel.X.shows(m.X) && panel.Y.shows(m.Y) {
				p.mark(m, panel.place(m.X, m.Y))
			}
		}
	}
}

func (panel Panel) place(x, y float64) point { return point{panel.X.Position(x), panel.Y.Position(y)} }
