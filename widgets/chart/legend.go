package chart

import (
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/figure"
)

// entry is one item of a legend.
type entry struct {
	label  string
	width  float64       // of the symbol
	symbol func(c point) // draws it round a centre
	least  float64       // the width of its column, if it stands in one
}

const (
	lineSymbol  = 26.0
	pointSymbol = 14.0
	symbolGap   = 5.0
	entryGap    = 16.0
)

// legendEntries lists what is named in the panels, each thing once.
func (p *painter) legendEntries(parts []figure.Figure) []entry {
	type identity struct {
		kind, label  string
		colour, dash int
	}
	var entries []entry
	seen := map[identity]bool{}
	add := func(id identity, width float64, symbol func(point)) {
		if id.label != "" && !seen[id] {
			seen[id] = true
			entries = append(entries, entry{label: id.label, width: width, symbol: symbol})
		}
	}
	for _, f := range parts {
		for _, s := range f.Series {
			width := pointSymbol
			if s.Style == figure.Line {
				width = lineSymbol
			}
			if s.Name != f.Title || len(f.Series) > 1 {
				add(identity{fmt.Sprint(s.Style), s.Name, s.Colour, s.Dash}, width, func(c point) { p.seriesSymbol(s, c) })
			}
		}
	}
	for _, f := range parts {
		if f.Map != nil && f.Map.Contour > 0 {
			add(identity{kind: "contour", label: f.Map.Label}, lineSymbol, func(c point) {
				p.contour([][2]point{{{c.x - lineSymbol/2 + 2, c.y}, {c.x + lineSymbol/2 - 2, c.y}}})
			})
		}
		for _, m := range f.Marks {
			add(identity{kind: "mark", label: m.Label}, pointSymbol, func(c point) { p.mark(sharedMark(m, parts), c) })
		}
		for _, b := range f.Bands {
			add(identity{kind: "band", label: b.Label}, pointSymbol, func(c point) {
				swatch := Rect{c.x - 7, c.y - 5, c.x + 7, c.y + 5}
				p.box(mix(p.theme.Band, p.theme.Muted, 0.35), swatch)
				p.box(p.theme.Band, swatch.inset(1))
			})
		}
	}
	return entries
}

// sharedMark makes m neutral if marks of other colours share its label.
func sharedMark(m figure.Mark, parts []figure.Figure) figure.Mark {
	for _, f := range parts {
		if slices.ContainsFunc(f.Marks, func(o figure.Mark) bool { return o.Label == m.Label && o.Colour != m.Colour }) {
			m.Colour = figure.Neutral
		}
	}
	return m
}

func (p *painter) seriesSymbol(s figure.Series, c point) {
	colour := p.theme.colour(s.Colour)
	switch {
	case s.Style == figure.Bars:
		p.box(colour, Rect{c.x - 5, c.y - 5, c.x + 5, c.y + 5})
	case s.Style == figure.Stems:
		p.stem(colour, c.x, c.y+7, c.y-7)
	case s.Style == figure.Line:
		p.stroke(p.curvePen(s), point{c.x - lineSymbol/2, c.y}, point{c.x + lineSymbol/2, c.y})
	case len(s.High) > 0 && !slices.ContainsFunc(s.Y, func(y float64) bool { return !math.IsNaN(y) }):
		p.upperBound(colour, point{c.x, c.y - 6}, 13)
	default:
		p.marker(colour, s.Dash, c)
	}
}

// legend draws the entries in rows at the top of the room, above all data,
// and returns the height they take: at most a quarter of it.
func (p *painter) legend(entries []entry, room Rect) float64 {
	pitch := 1.55 * p.size
	most := min(max(int(room.height()/4/pitch), 1), 6)
	rows := p.legendRows(entries, room.width(), most)
	if len(rows) > 1 { // columns read better, as long as they cost nothing
		if columns := p.legendRows(p.inColumns(entries), room.width(), most); len(columns) == len(rows) && unnamed(columns) == unnamed(rows) {
			rows = columns
		}
	}
	widest := greatest(rows, p.rowWidth)
	for i, row := range rows {
		x, y := room.centre().x-widest/2, room.Top+(float64(i)+0.45)*pitch
		for _, e := range row {
			style := lettering{colour: p.theme.Muted, size: p.size}
			if e.symbol != nil {
				e.symbol(point{x + e.width/2, y})
				style.colour = p.theme.Text
			}
			p.text(style, point{x + e.width + symbolGap, y}, e.label)
			x += p.rowWidth([]entry{e}) + entryGap
		}
	}
	return float64(len(rows)) * pitch
}

// inColumns makes the entries as wide as the widest.
func (p *painter) inColumns(entries []entry) []entry {
	widest := greatest(entries, func(e entry) float64 { return p.rowWidth([]entry{e}) })
	entries = slices.Clone(entries)
	for i := range entries {
		entries[i].least = min(widest, p.page.width()/2)
	}
	return entries
}

// unnamed returns the last entry of a legend if it stands for those left over.
func unnamed(rows [][]entry) string {
	row := rows[len(rows)-1]
	if last := row[len(row)-1]; last.symbol == nil {
		return last.label
	}
	return ""
}

// legendRows breaks the entries into rows, and counts those left over in a
// last entry.
func (p *painter) legendRows(entries []entry, width float64, most int) [][]entry {
	var rows [][]entry
	for i, e := range entries {
		e.label = shorten(e.label, p.size, min(width-e.width-symbolGap, 40*p.size))
		last := len(rows) - 1
		switch {
		case last >= 0 && p.rowWidth(append(rows[last], e)) <= width:
			rows[last] = append(rows[last], e)
		case len(rows) < most:
			rows = append(rows, []entry{e})
		default:
			for left := len(entries) - i; ; left++ {
				row := append(slices.Clip(rows[last]), entry{label: fmt.Sprintf("and %d more", left)})
				if p.rowWidth(row) <= width || len(row) == 1 {
					rows[last] = row
					return rows
				}
				rows[last] = rows[last][:len(rows[last])-1]
			}
		}
	}
	return rows
}

func (p *painter) rowWidth(row []entry) float64 {
	width := -entryGap
	for _, e := range row {
		width += max(e.width+symbolGap+textWidth(e.label, p.size), e.least) + entryGap
	}
	return width
}
