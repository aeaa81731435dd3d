package chart

import (
	"strings"

	"optidim/dimensioning/figure"
)

// The proportions of a table, in multiples of its text size.
const (
	rowMargin     = 0.3 // above and below the text of a row, together
	mostRowMargin = 1.3 // where there is height to spare
	cellMargin    = 0.55
	swatchRoom    = 1.1
	widestHeader  = 12.0 // past this a name takes more lines, if its cells are narrower
)

// cellWidths are the widths at which cells break into lines. A table takes the first that it has room for.
var cellWidths = []float64{24, 16, 12, 10}

const mostCellLines = 8

// tableLayout is a table measured at a text size of 1.
type tableLayout struct {
	widths  []float64 // of the labels, and then of each column
	heights []float64 // of the header, and then of each row
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

// columnWidths returns the width of the labels and of each column, as narrow as it takes to fit the room if any is.
func columnWidths(t figure.Table, room float64) (widths []float64) {
	for _, limit := range cellWidths {
		// A word is never broken, unless it is wider than any cell may be.
		need := func(text string, limit float64) float64 {
			return min(max(min(textWidth(text, 1), limit), widestText(strings.Fields(text), 1)), cellWidths[0])
		}
		widths = []float64{greatest(t.Rows, func(r figure.TableRow) float64 { return need(r.Label, 1.5*limit) })}
		for k, column := range t.Columns {
			cells := greatest(t.Rows, func(r figure.TableRow) float64 { return need(cellOf(r, k).whole(), limit) })
			widths = append(widths, max(cells, need(column.Name, min(limit-swatchRoom, widestHeader))+swatchRoom))
		}
		for k := range widths {
			widths[k] += 2 * cellMargin
		}
		if sum(widths) <= room {
			break
		}
	}
	return widths
}

// measureTable lays a table out across a width, or across the least that it needs if that is more.
func measureTable(t figure.Table, width float64) tableLayout {
	l := tableLayout{widths: columnWidths(t, width)}
	spare := max(width-sum(l.widths), 0)
	for k := range t.Columns {
		l.widths[k+1] += spare / float64(len(t.Columns))
	}
	header := 1
	for k, column := range t.Columns {
		header = max(header, len(l.nameLines(k, column)))
	}
	l.heights = []float64{float64(header)*leading + rowMargin}
	for _, row := range t.Rows {
		lines := max(len(l.lines(0, row.Label)), 1)
		for k := range t.Columns {
			lines = max(lines, len(l.lines(k+1, cellOf(row, k).whole())))
		}
		l.heights = append(l.heights, float64(lines)*leading+rowMargin)
	}
	return l
}

func (l tableLayout) lines(column int, text string) []string {
	return wrap(text, 1, l.widths[column]-2*cellMargin, mostCellLines)
}

func (l tableLayout) nameLines(k int, column figure.TableColumn) []string {
	return wrap(column.Name, 1, l.widths[k+1]-2*cellMargin-swatchRoom, mostCellLines)
}

type tableCell figure.TableCell

func cellOf(row figure.TableRow, column int) tableCell {
	if column < len(row.Cells) {
		return tableCell(row.Cells[column])
	}
	return tableCell{}
}

// whole has the aside first, so that the numbers of a column end at one edge.
func (c tableCell) whole() string { return strings.TrimSpace(c.Aside + "  " + c.Text) }

// table draws a table across an area, with its rows spread a little if that is high.
func (p *painter) table(t figure.Table, area Rect) {
	l := measureTable(t, area.width()/p.size)
	spread := clamp((area.height()/p.size-sum(l.heights))/float64(len(l.heights)), 0, mostRowMargin-rowMargin)
	edges := []float64{area.Left}
	for k, width := range l.widths {
		edges = append(edges, edges[k]+width*p.size)
	}
	area.Right = edges[len(edges)-1]
	headerFoot := area.Top + (l.heights[0]+spread/2)*p.size
	box := Rect{area.Left, area.Top, area.Right, headerFoot}
	for k, row := range t.Rows {
		box.Top, box.Bottom = box.Bottom, box.Bottom+(l.heights[k+1]+spread)*p.size
		p.tableRow(row, l, edges, box)
	}
	for k, column := range t.Columns {
		lines, right := l.nameLines(k, column), edges[k+2]-cellMargin*p.size
		top := area.Top + (l.heights[0]-float64(len(lines))*leading-rowMargin/2)*p.size
		p.paragraph(lettering{colour: p.theme.Text, size: p.size, anchor: atEnd}, point{right, top}, lines)
		if len(lines) > 0 {
			p.keyedName(nil, column.Colour, point{right - textWidth(lines[0], p.size) - swatchRoom*p.size, top})
		}
	}
	p.straight(p.axisColour(), 1, point{area.Left, headerFoot}, point{area.Right, headerFoot})
}

func (p *painter) tableRow(row figure.TableRow, l tableLayout, edges []float64, box Rect) {
	if row.Shaded {
		p.box(mix(p.theme.Background, p.theme.Grid, 0.45), box)
	}
	top := func(lines []string) float64 { return box.centre().y - float64(len(lines))*leading*p.size/2 }
	label := l.lines(0, row.Label)
	p.paragraph(lettering{colour: p.theme.Text, size: p.size}, point{edges[0] + cellMargin*p.size, top(label)}, label)
	for k := range len(edges) - 2 {
		cell, right := cellOf(row, k), edges[k+2]-cellMargin*p.size
		if cell.Tone == figure.Good { // the ground sets it apart in grey too
			p.box(p.theme.Band, Rect{edges[k+1], box.Top, edges[k+2], box.Bottom})
		}
		lines := l.lines(k+1, cell.whole())
		corner, style := point{right, top(lines)}, lettering{colour: p.theme.ink(cell.Tone), size: p.size, anchor: atEnd}
		if cell.Aside != "" && strings.HasPrefix(strings.Join(lines, "\n"), cell.Aside) {
			lines[0] = strings.TrimPrefix(lines[0], cell.Aside)
			aside := lettering{colour: p.theme.Muted, size: p.size, anchor: atEnd}
			p.paragraph(aside, point{right - textWidth(lines[0], p.size), corner.y}, []string{cell.Aside})
			lines[0] = strings.TrimSpace(lines[0])
		}
		p.paragraph(style, corner, lines)
	}
	p.hairline(p.theme.Grid, point{box.Left, box.Bottom}, point{box.Right, box.Bottom})
}
