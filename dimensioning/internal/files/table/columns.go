package table

import (
	"slices"
	"strings"
	"unicode"

	"optidim/dimensioning/quantity"
)

func (t *Table) findColumns(body []Row, sep separator) {
	width := 0
	for _, r := range body {
		width = max(width, len(r.pattern))
	}
	t.Columns = make([]Column, width)
	for i := range t.Columns {
		c := &t.Columns[i]
		c.Kind = kindOfColumn(body, i)
		if c.Kind != Numbers {
			continue
		}
		c.UnitBeside = holdsUnits(body, i+1)
		for _, r := range body {
			if r.pattern.at(i) != number {
				continue
			}
			cell := c.text(&r, i)
			t.notation.learn(cell)
			c.mayGroup = c.mayGroup || sep == ';' || sep != ',' && !strings.ContainsAny(cell, ".,")
			if _, _, ok := plain(cell); !ok && c.Unit == quantity.Number {
				c.Unit, _ = unitOf(cell)
			}
		}
	}
	// Spaces cut the label "input 1" in two.
	if sep == spaces && width > 2 && t.Columns[0].Kind == Words && len(slices.Compact(cellsAt(body, 0))) == 1 {
		if numbers, _ := wholeNumbers(cellsAt(body, 1)); Counts(numbers) {
			t.Columns[1].Kind = Words
		}
	}
}

// holdsUnits reports whether a column has nothing but units, such as "Mb/s". A lone letter may be a name.
func holdsUnits(body []Row, i int) bool {
	long := false
	for _, r := range body {
		if r.pattern.at(i) != word || !isUnitOf("1", r.Cells[i]) {
			return false
		}
		long = long || len(r.Cells[i]) > 1
	}
	return long
}

func kindOfColumn(body []Row, i int) Kind {
	var numbers, stamps, ranges, words, others int
	damaged := false // a broken number passes for a label only if it has letters
	for _, r := range body {
		_, _, isRange := Range(r.Cell(i))
		switch k := r.pattern.at(i); {
		case isRange:
			ranges++
			others++
		case k == number && isStamp(r.Cells[i]):
			stamps++
		case k == number:
			numbers++
		case k == word:
			words++
		case k == broken:
			others++
			damaged = damaged || !strings.ContainsFunc(r.Cells[i], unicode.IsLetter)
		}
	}
	switch {
	case ranges > 0 && ranges >= words:
		return Ranges
	case stamps > numbers+words+others:
		return Stamps
	case numbers > 0 && numbers >= words+others:
		return Numbers
	case numbers+stamps > 0, damaged, others > 0 && words == 0:
		return Mixed
	case words > 0:
		return Words
	}
	return Empty
}

func cellsAt(rows []Row, i int) []string {
	cells := make([]string, len(rows))
	for j, r := range rows {
		cells[j] = r.Cell(i)
	}
	return cells
}

// nameColumns lines the heading up with the columns. Whole numbers under an
// empty corner are row labels.
func (t *Table) nameColumns(body []Row, sep separator) {
	heading := t.heading
	first := slices.IndexFunc(t.Columns, func(c Column) bool { return c.Kind != Empty })
	labels := cellsAt(body, first)
	if last := len(body) - 1; last > 1 && body[last].pattern.at(first) == word && len(body) == len(t.Columns)-first-1 {
		labels = labels[:last] // the last row of a square table may hold totals
	}
	numbers, whole := wholeNumbers(labels)
	endsInLabels := t.Columns[len(t.Columns)-1].Kind == Words
	if len(heading) > 1 && len(heading) == len(t.Columns)-1 && (t.Columns[first].Kind == Words || Counts(numbers) && !endsInLabels) {
		heading = append([]string{""}, heading...)
	}
	last, others := first, 0
	for i := first + 1; i < len(t.Columns); i++ {
		if k := t.Columns[i].Kind; k == Numbers || k == Stamps || k == Ranges {
			last, others = i, others+1
		}
	}
	if len(heading) <= last || sep == spaces && len(heading) != len(t.Columns) {
		return
	}
	if heading[first] == "" && whole && others > 1 && (Counts(numbers) || rising(numbers) && others == len(body)) {
		t.Columns[first].Kind = Words
	}
	for i, name := range heading {
		if i == len(t.Columns) { // named, but empty in the first rows
			t.Columns = append(t.Columns, Column{})
		}
		t.Columns[i].Name = name
	}
}
