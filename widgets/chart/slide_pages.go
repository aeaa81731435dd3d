package chart

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"optidim/dimensioning/figure"
)

// Pages splits a figure with a table into as many slides as it takes to hold all of it in text
// that can be read. Any other figure is one page. [Write] puts all the pages into a PDF, and squeezes
// them into one for a PNG or an SVG, which are better written from the pages one by one.
func Pages(f figure.Figure, page Page) []figure.Figure {
	if f.Table == nil {
		return []figure.Figure{f}
	}
	perUnit := page.pointsPerUnit() / vg.Millimeter.Points()
	pages := splitSlide(f, Rect{Right: page.Width / perUnit, Bottom: page.Height / perUnit})
	if len(pages) > 1 {
		for i := range pages {
			pages[i].Title = strings.TrimSpace(fmt.Sprintf("%s (%d of %d)", f.Title, i+1, len(pages)))
		}
	}
	return pages
}

// splitSlide halves a slide until each part fits. The conclusion stays with the first.
func splitSlide(f figure.Figure, page Rect) []figure.Figure {
	const leastBody = 150 // on a page that leaves less than this height, more pages would not help
	l := layOutSlide(f, page, leastSlideText)
	if l.ease >= 1 || max(l.table.Bottom, l.stacks.Bottom, l.curves.Bottom) < leastBody {
		return []figure.Figure{f}
	}
	first, second := f, f
	first.Table, second.Table = new(*f.Table), new(*f.Table)
	second.Table.Note = ""
	rows, columns := len(f.Table.Rows), len(f.Table.Columns)
	switch kept := rowsBesideCosts(f, page); {
	case kept > 0:
		first.Table.Rows, second.Table.Rows = f.Table.Rows[:kept], f.Table.Rows[kept:]
		second.Series, second.Panels, second.Stacks = nil, nil, nil
	case rows > 0 && (f.Stacks != nil || hasCurves(f)):
		first.Series, first.Panels, second.Table.Rows = nil, nil, nil
		if hasCurves(f) && layOutSlide(first, page, leastSlideText).ease >= 1 {
			second.Stacks = nil
		} else {
			first.Stacks = nil
		}
	case rows > 0 && columns > 1 && sum(columnWidths(*f.Table, 0))*l.size > l.table.width():
		keepColumns(first.Table, 0, (columns+1)/2)
		keepColumns(second.Table, (columns+1)/2, columns)
	case rows > 1:
		first.Table.Rows, second.Table.Rows = halves(f.Table.Rows)
	case f.Stacks != nil && hasCurves(f):
		first.Series, first.Panels, second.Stacks = nil, nil, nil
	case f.Stacks != nil && len(f.Stacks.Bars) > 1:
		whole := *f.Stacks
		whole.Axis.Max = max(whole.Axis.Max, greatest(whole.Bars, figure.Stack.Sum)) // the pages share a scale
		first.Stacks, second.Stacks = new(whole), new(whole)
		first.Stacks.Bars, second.Stacks.Bars = halves(whole.Bars)
	case len(f.Panels) > 1:
		first.Panels, second.Panels = halves(f.Panels)
	default:
		return []figure.Figure{f}
	}
	return slices.Concat(splitSlide(first, page), splitSlide(second, page))
}

// rowsBesideCosts returns how many of the first rows can stay on one page with the bars and the curves,
// which then makes the case for its conclusion alone. It is 0 if there are no bars, or room for too few rows.
func rowsBesideCosts(f figure.Figure, page Rect) int {
	const fewest, most, ease = 3, 12, 1.1
	rows := f.Table.Rows
	f.Table = new(*f.Table)
	for n := min(len(rows)-fewest, most); n >= fewest && f.Stacks != nil; n-- {
		f.Table.Rows = rows[:n]
		if layOutSlide(f, page, leastSlideText).ease >= ease {
			return n
		}
	}
	return 0
}

func halves[T any](all []T) (first, second []T) {
	middle := (len(all) + 1) / 2
	return all[:middle], all[middle:]
}

func keepColumns(t *figure.Table, from, to int) {
	t.Columns, t.Rows = t.Columns[from:to], slices.Clone(t.Rows)
	for i, row := range t.Rows {
		t.Rows[i].Cells = row.Cells[min(from, len(row.Cells)):min(to, len(row.Cells))]
	}
}
