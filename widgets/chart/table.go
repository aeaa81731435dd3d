package chart

import (
	"slices"
	"strings"

	"optidim/dimensioning/figure"
)

// The proportions of a table, in multiples of its text size.
const (
	rowPitch     = 1.85
	cellMargin   = 0.55
	swatchRoom   = 1.1
	asideScale   = 0.88
	widestHeader = 11.0 // past this a name takes two lines
)

// The most of a page that a table may take, beside a chart or above it.
const besideShare, aboveShare = 0.62, 0.52

// table draws a table as large as it can be, beside the chart or above it, and
// returns the room that is left for the chart. Without a chart, it takes the page.
func (p *painter) table(f figure.Figure, room Rect) Rect {
	t, panels := *f.Table, len(f.Panels)
	crowded := panels > 2 // the chart wants the width
	room.Top += 0.5 * p.size
	if lines := wrap(t.Note, 1.1*p.size, room.width(), 2); len(lines) > 0 {
		p.paragraph(lettering{colour: p.theme.Text, size: 1.1 * p.size, anchor: atMiddle}, point{room.centre().x, room.Top}, lines)
		room.Top += (float64(len(lines))*leading + 0.9) * 1.1 * p.size
	}
	widths, header := measureTable(t)
	width, height := 0.0, header+rowPitch*float64(len(t.Rows))
	for _, w := range widths {
		width += w
	}
	fit := func(across, down float64) float64 {
		return min(across*room.width()/width, down*room.height()/height, 1.25*p.size)
	}
	area, size := room, fit(1, 1)
	switch beside, above := fit(besideShare, 1), fit(1, aboveShare); {
	case len(f.Series)+panels == 0:
		room = Rect{}
	case beside >= min(0.9*above, p.size) && (!crowded || above < 0.8*p.size):
		size, area.Right = beside, room.Left+beside*width
		room.Left = area.Right + 1.5*p.size
	default:
		size = min(above, 1.1*p.size)
		area.Bottom = room.Top + size*height
		room.Top = area.Bottom + p.size
	}
	edges := []float64{area.Left}
	for _, w := range widths {
		edges = append(edges, edges[len(edges)-1]+w*area.width()/width)
	}
	// The rows spread a little, to stand as high as the chart beside them.
	pitch := min((area.height()-header*size)/float64(max(len(t.Rows), 1)), 1.8*rowPitch*size)
	top := area.Top + header*size
	for k, row := range t.Rows {
		p.tableRow(row, edges, Rect{area.Left, top + float64(k)*pitch, area.Right, top + float64(k+1)*pitch}, size)
	}
	p.tableHeader(t.Columns, edges, top, size)
	return room
}

// keyedByTable shortens a legend that has several curves for each design. The table's
// header gives the colours, so the legend needs only the dashes.
func keyedByTable(f figure.Figure) figure.Figure {
	f.Series = slices.Clone(f.Series)
	for k := range len(f.Series) {
		for _, column := range f.Table.Columns {
			if result, ok := strings.CutPrefix(f.Series[k].Name, column.Name+": "); ok {
				f.Series[k].Name = ""
				f.Series = append(f.Series, figure.Series{Name: result, Colour: figure.Neutral, Dash: f.Series[k].Dash})
			}
		}
	}
	return f
}

// measureTable returns the width of the labels and of each column, and the height of the header, at a text size of 1.
func measureTable(t figure.Table) (widths []float64, header float64) {
	widths, header = []float64{greatest(t.Rows, func(r figure.TableRow) float64 { return textWidth(r.Label, 1) })}, rowPitch
	for k, column := range t.Columns {
		name := textWidth(column.Name, 1)
		width := max(min(name, widestHeader)+swatchRoom, greatest(t.Rows, func(r figure.TableRow) float64 {
			return min(textWidth(r.Cells[k].Text+" ", 1)+textWidth(r.Cells[k].Aside, asideScale), 2*widestHeader)
		}))
		widths = append(widths, width)
		if name+swatchRoom > width {
			header = rowPitch + leading
		}
	}
	for k := range widths {
		widths[k] += 2 * cellMargin
	}
	return widths, header
}

func (p *painter) tableHeader(columns []figure.TableColumn, edges []float64, bottom, size float64) {
	for k, column := range columns {
		left := edges[k+1] + (cellMargin+swatchRoom)*size
		lines := wrap(column.Name, size, edges[k+2]-left, 2)
		top := bottom - (float64(len(lines))*leading+(rowPitch-leading)/2)*size
		p.fill(p.theme.colour(column.Colour), circle(point{left - 0.7*size, top + leading*size/2}, 0.38*size))
		p.paragraph(lettering{colour: p.theme.Text, size: size}, point{left, top}, lines)
	}
	p.straight(p.axisColour(), 1, point{edges[0], bottom}, point{edges[len(edges)-1], bottom})
}

func (p *painter) tableRow(row figure.TableRow, edges []float64, box Rect, size float64) {
	if row.Shaded {
		p.box(mix(p.theme.Background, p.theme.doubtful, 0.11), box)
	}
	y := box.centre().y
	p.text(lettering{colour: p.theme.Text, size: size}, point{edges[0] + cellMargin*size, y}, row.Label)
	for k, cell := range row.Cells {
		if cell.Tone == figure.Good { // the ground sets it apart in grey too
			p.box(p.theme.Band, Rect{edges[k+1], box.Top, edges[k+2], box.Bottom})
		}
		left := edges[k+1] + cellMargin*size
		text := shorten(cell.Text, size, edges[k+2]-left)
		p.text(lettering{colour: p.theme.ink(cell.Tone), size: size}, point{left, y}, text)
		p.text(lettering{colour: p.theme.Muted, size: asideScale * size}, point{left + textWidth(text+" ", size), y}, cell.Aside)
	}
	p.hairline(p.theme.Grid, point{box.Left, box.Bottom}, point{box.Right, box.Bottom})
}
