package chart

import (
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
)

// The text of a slide has one size, the greatest at which all of it fits. Below the
// least readable size, Pages takes another page.
const (
	greatestSlideText = 12.0
	leastSlideText    = 10.5
	slideTextStep     = 0.5
	tiniestSlideText  = 4.0 // for a slide that was not split into pages
	slideTitleText    = 20.0
	slideMargin       = 20.0
)

// The proportions of a slide, in multiples of its text size.
const (
	noteScale      = 1.15
	footnoteScale  = 0.85
	slideGap       = 1.2
	leastCurvesW   = 26.0 // the width and the height of a chart that is worth showing
	leastCurvesH   = 14.0
	leastPanelH    = 12.0
	leastBarsWidth = 28.0 // beside their names
	roomForLegend  = 22.0 // a lower chart leaves its key to the table
)

// The most lines of the texts of a slide.
const titleLines, noteLines, footnoteLines = 2, 6, 10

// slideLayout places the parts of a slide. One that the slide lacks has an empty area.
type slideLayout struct {
	size                  float64 // of the text
	title, note, footnote []string
	table, stacks, curves Rect
	ease                  float64 // the room of the most cramped chart over what it needs; below 1, something does not fit
}

func hasRows(f figure.Figure) bool   { return len(f.Table.Rows) > 0 }
func hasCurves(f figure.Figure) bool { return len(f.Series)+len(f.Panels) > 0 }

// slide draws a figure that has a table.
func (p *painter) slide(f figure.Figure) []Panel {
	l := layOutSlide(f, p.page, tiniestSlideText)
	p.size = l.size
	room := p.page.inset(slideMargin)
	p.paragraph(lettering{colour: p.theme.Text, size: slideTitleText}, point{room.Left, room.Top}, l.title)
	p.paragraph(lettering{colour: p.theme.Text, size: noteScale * p.size}, point{room.Left, room.Top + l.titleHeight()}, l.note)
	p.paragraph(lettering{colour: p.theme.Muted, size: footnoteScale * p.size}, point{room.Left, room.Bottom - l.footnoteHeight()}, l.footnote)
	if hasRows(f) {
		p.table(*f.Table, l.table)
	}
	if f.Stacks != nil && l.stacks.height() > 0 {
		p.stacks(*f.Stacks, l.stacks)
	}
	if !hasCurves(f) || l.curves.height() <= 0 {
		return nil
	}
	if hasRows(f) {
		f = keyedByTable(f, l.curves.height() < roomForLegend*p.size && len(f.Table.Columns) <= len(p.theme.Palette))
	}
	f = keyedByTitles(f)
	return p.panels(f, l.curves)
}

func (l slideLayout) titleHeight() float64 {
	return float64(len(l.title)) * (leading + 0.1) * slideTitleText
}

func (l slideLayout) footnoteHeight() float64 {
	return float64(len(l.footnote)) * leading * footnoteScale * l.size
}

// layOutSlide finds the greatest readable text that leaves the charts at ease, or else the one that cramps
// them least. Only if the slide does not fit then does it go on shrinking the text, down to the least.
func layOutSlide(f figure.Figure, page Rect, least float64) slideLayout {
	const atEase, worthShrinking = 1.5, 1.1
	best := slideLayout{ease: math.Inf(-1)}
	for size := greatestSlideText; ; size -= slideTextStep {
		room := page.inset(slideMargin)
		l := slideLayout{
			size: size, title: wrap(f.Title, slideTitleText, room.width(), titleLines),
			note:     wrap(f.Table.Note, noteScale*size, room.width(), noteLines),
			footnote: wrap(f.Caption, footnoteScale*size, room.width(), footnoteLines),
		}
		room.Top += l.titleHeight() + (float64(len(l.note))*leading*noteScale+slideGap/2)*size
		room.Bottom -= l.footnoteHeight() + slideGap/2*size
		l.arrange(f, room)
		if best.ease < 1 || l.ease > worthShrinking*best.ease {
			best = l
		}
		if best.ease >= atEase || best.ease >= 1 && size <= leastSlideText || size <= least {
			return best
		}
	}
}

// arrange tries the table above the charts and beside them, and keeps what cramps them least.
func (l *slideLayout) arrange(f figure.Figure, room Rect) {
	l.ease = math.Inf(-1)
	try := func(table, stacks, curves Rect) {
		other := *l
		other.table, other.stacks, other.curves = table, stacks, curves
		other.ease = other.measureEase(f)
		if other.ease > l.ease {
			*l = other
		}
	}
	gap := slideGap * l.size
	barsWidth, barsHeight := 0.0, 0.0
	if f.Stacks != nil {
		barsWidth, barsHeight = l.stacksNeed(*f.Stacks)
	}
	// share puts the bars beside the curves and above them, in what the table leaves.
	share := func(table, rest Rect) {
		switch {
		case f.Stacks == nil:
			try(table, Rect{}, rest)
		case !hasCurves(f):
			try(table, rest, Rect{})
		default:
			left, right := rest.splitAcross(max(barsWidth, 0.45*rest.width()), 2*gap)
			try(table, left, right)
			upper, lower := rest.splitDown(max(barsHeight, min(1.6*barsHeight, 0.4*rest.height())), gap)
			try(table, upper, lower)
		}
	}
	if !hasRows(f) {
		share(Rect{}, room)
		return
	}
	if f.Stacks == nil && !hasCurves(f) {
		try(room, Rect{}, Rect{})
		return
	}
	tableHeight := func(width float64) float64 { return sum(measureTable(*f.Table, width/l.size).heights) * l.size }
	share(room.splitDown(tableHeight(room.width()), gap))
	const besideShare = 0.6 // the most of the width that a table should take beside a chart
	width := sum(columnWidths(*f.Table, besideShare*room.width()/l.size)) * l.size
	share(room.splitAcross(width, 2*gap))
	if f.Stacks != nil && hasCurves(f) {
		left, right := room.splitAcross(max(width, barsWidth), 2*gap)
		table, stacks := left.splitDown(tableHeight(left.width()), gap)
		try(table, stacks, right)
	}
}

// stacksNeed returns the least room for bars that are named in full.
func (l slideLayout) stacksNeed(s figure.Stacks) (width, height float64) {
	const widestName, legend, pitch = 20, 3.2, 1.5
	names := min(greatest(s.Bars, func(bar figure.Stack) float64 { return textWidth(bar.Name, 1) }), widestName)
	return max(names+leastBarsWidth, names/stackNameShare) * l.size, (legend + pitch*float64(len(s.Bars))) * l.size
}

func (l slideLayout) measureEase(f figure.Figure) float64 {
	ease := math.MaxFloat64
	// The table and the bars need their room, and gain nothing from more.
	need := func(area Rect, width, height float64) {
		if share := min(area.width()/width, area.height()/height); share < 1-1e-9 {
			ease = min(ease, share)
		}
	}
	if hasRows(f) {
		t := measureTable(*f.Table, l.table.width()/l.size)
		need(l.table, sum(t.widths)*l.size, sum(t.heights)*l.size)
	}
	if f.Stacks != nil {
		width, height := l.stacksNeed(*f.Stacks)
		need(l.stacks, width, height)
	}
	if !hasCurves(f) {
		return ease
	}
	width, height := l.curves.width()/l.size, l.curves.height()/l.size
	ease = min(ease, width/leastCurvesW, height/leastCurvesH)
	if n := len(f.Panels); n > 0 {
		const widestTitle, axisRoom = 10, 6 // a wider title takes two lines
		columns, rows := gridFor(n, l.curves)
		title := min(greatest(f.Panels, func(panel figure.Figure) float64 { return textWidth(panel.Title, 1) }), widestTitle)
		ease = min(ease, height/float64(rows)/leastPanelH, (width-axisRoom)/float64(columns)/(title+2*slideGap))
		if columns*rows < n {
			ease = min(ease, float64(columns*rows)/float64(n))
		}
	}
	return ease
}

// keyedByTable shortens a legend, since the table's header gives the colours. A design that has
// several curves needs only their dashes named, and one with a single curve nothing if room is short.
func keyedByTable(f figure.Figure, short bool) figure.Figure {
	f.Series = slices.Clone(f.Series)
	for k := range len(f.Series) {
		for _, column := range f.Table.Columns {
			if result, ok := strings.CutPrefix(f.Series[k].Name, column.Name+": "); ok {
				f.Series[k].Name = ""
				f.Series = append(f.Series, figure.Series{Name: result, Colour: figure.Neutral, Dash: f.Series[k].Dash})
			} else if short && f.Series[k].Name == column.Name {
				f.Series[k].Name = ""
			}
		}
	}
	return f
}

// keyedByTitles takes the names of the panels out of the legend.
func keyedByTitles(f figure.Figure) figure.Figure {
	f.Panels = slices.Clone(f.Panels)
	for i := range f.Panels {
		panel := &f.Panels[i]
		panel.Series = slices.Clone(panel.Series)
		for k, s := range panel.Series {
			panel.Series[k].Name = strings.TrimPrefix(s.Name, panel.Title+": ")
		}
	}
	return f
}
