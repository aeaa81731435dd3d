package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"optidim/dimensioning/quantity"
)

var errNoNumbers = errors.New("there is no table of numbers in it")

// record is a row of cells that is not empty.
type record struct {
	line    int
	cells   []string
	pattern pattern
}

// column is a place in each row.
type column struct {
	role     role
	unit     quantity.Unit
	mayGroup bool // 1.500 could be a whole number here
}

type role int

const (
	unused role = iota
	labels
	values
)

// layout says where a table's numbers are.
type layout struct {
	first    int // the line of the first row of numbers
	heading  []string
	header   []string // the part of heading over the values
	columns  []column
	notation notation
}

// findLayout works out the layout from the first rows. The comment, if there
// is one, is the last before them and may name the columns.
func findLayout(rows []record, comment []string, sep separator) (layout, error) {
	start := firstRow(rows)
	if start < 0 {
		return layout{}, noNumbers(rows)
	}
	l := layout{first: rows[start].line, heading: comment}
	if start > 0 {
		l.heading = rows[start-1].cells[:len(rows[start-1].pattern)]
	}
	body := slices.DeleteFunc(slices.Clone(rows[start:]), func(r record) bool {
		return r.pattern.count(number) == 0 || isTotal(r.cells)
	})
	if len(body) == 0 {
		return layout{}, errNoNumbers
	}
	l.findColumns(body, sep)
	if err := l.checkWidths(body); err != nil {
		return layout{}, err
	}
	if sep == ',' && start > 0 && len(l.heading) > 1 && len(l.heading) < len(body[0].pattern) &&
		body[0].pattern[0] == number && !l.notation.point && !l.notation.comma {
		return layout{}, fmt.Errorf("row %d has %d cells under a header of %d; if some commas mark decimals, separate the cells with semicolons",
			body[0].line, len(body[0].pattern), len(l.heading))
	}
	l.findHeader(body, sep)
	return l, nil
}

func noNumbers(rows []record) error {
	for _, r := range slices.Backward(rows) {
		if i := slices.Index(r.pattern, broken); i >= 0 {
			return fmt.Errorf("row %d: %.40q is not a number, and no other cell is", r.line, r.cells[i])
		}
	}
	return errNoNumbers
}

// firstRow returns the index of the first row of data, or -1. A damaged row at
// the top counts as data, so that it is reported and not taken for a title.
func firstRow(rows []record) int {
	var usual pattern
	seen := map[string]int{}
	for _, r := range rows {
		if r.pattern.count(number) > 0 && !isTotal(r.cells) {
			if seen[string(r.pattern)]++; seen[string(r.pattern)] >= seen[string(usual)] {
				usual = r.pattern
			}
		}
	}
	if usual == nil {
		return -1
	}
	start := slices.IndexFunc(rows, func(r record) bool { return slices.Equal(r.pattern, usual) })
	for i := start - 1; i >= 0; i-- {
		p := rows[i].pattern
		switch {
		case len(usual) == 1 && i == start-1 && i > 0 && rows[i-1].line == rows[i].line-1 && endsInNumber.MatchString(rows[i].cells[0]):
			start = i // "about 3" under a header
		case p.count(number) == 0 && p.count(word) >= usual.count(number), numbersColumns(rows[i], usual):
			return start // the header; all above it is title
		case !isTitle(p, usual):
			start = i
		}
	}
	return start
}

var endsInNumber = regexp.MustCompile(`[\s.~≈]\d[\d.,]*$`)

func isTitle(p, usual pattern) bool {
	if p.count(number) == 0 {
		return p.count(word) > 0 || len(p) != len(usual)
	}
	lacksValues := false // as a row of data with a note beside it does not
	for i, k := range usual {
		lacksValues = lacksValues || k == number && p.at(i) != number
	}
	extra := p.count(word) - usual.count(word)
	return p[0] == word && lacksValues && (extra > 1 || extra == 1 && len(p) != len(usual))
}

// numbersColumns reports whether r is a header such as ",1,2,3" or "in\out,1,2,3".
func numbersColumns(r record, usual pattern) bool {
	cells := r.cells[:len(r.pattern)]
	corner := len(cells) == len(usual) && (r.pattern[0] == empty || r.pattern[0] == word) && r.pattern[0] != usual[0]
	if corner {
		cells = cells[1:]
	} else if len(cells) != len(usual)-1 {
		return false
	}
	numbers, ok := wholeNumbers(cells)
	return ok && (counts(numbers) || corner && len(numbers) > 1 && numbers[0] > 1 && rising(numbers))
}

func wholeNumbers(cells []string) ([]float64, bool) {
	numbers := make([]float64, len(cells))
	for i, cell := range cells {
		v, _, ok := plain(cell)
		if !ok || v != math.Trunc(v) {
			return nil, false
		}
		numbers[i] = v
	}
	return numbers, true
}

func rising(values []float64) bool {
	return slices.IsSorted(values) && len(slices.Compact(slices.Clone(values))) == len(values)
}

var total = regexp.MustCompile(`^(?i:(grand |sub)?totals?|sum|summe|gesamt|Σ):?$`)

func isTotal(cells []string) bool {
	i := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	return i >= 0 && cells[i][0] >= 'A' && total.MatchString(cells[i])
}

// findColumns gives each column its role. One number makes a column of values.
func (l *layout) findColumns(body []record, sep separator) {
	width := 0
	for _, r := range body {
		width = max(width, len(r.pattern))
	}
	l.columns = make([]column, width)
	for _, r := range body {
		for i, k := range r.pattern {
			c := &l.columns[i]
			if k == word && c.role == unused {
				c.role = labels
			}
			if k != number {
				continue
			}
			c.role = values
			l.notation.learn(r.cells[i])
			c.mayGroup = c.mayGroup || sep == ';' || sep != ',' && !strings.ContainsAny(r.cells[i], ".,")
			if _, _, ok := plain(r.cells[i]); !ok && c.unit == quantity.Number {
				c.unit, _ = unitOf(r.cells[i])
			}
		}
	}
	// A broken number passes for a label only if it has letters and stands among words.
	for _, r := range body {
		for i, k := range r.pattern {
			if k == broken && (l.columns[i].role == unused || !strings.ContainsFunc(r.cells[i], unicode.IsLetter)) {
				l.columns[i].role = values
			}
		}
	}
	// Spaces cut the label "input 1" in two.
	if sep == spaces && width > 2 && l.columns[0].role == labels && len(slices.Compact(cellsAt(body, 0))) == 1 {
		if numbers, _ := wholeNumbers(cellsAt(body, 1)); counts(numbers) {
			l.columns[1].role = labels
		}
	}
}

// checkWidths names the first long row when a few rows are longer than the rest.
func (l *layout) checkWidths(body []record) error {
	for i, c := range l.columns {
		filled, first := 0, 0
		for _, r := range slices.Backward(body) {
			if r.pattern.at(i) != empty {
				filled, first = filled+1, r.line
			}
		}
		if c.role == values && 2*filled < len(body) {
			return strayValue(first, i)
		}
	}
	return nil
}

func cellsAt(rows []record, i int) []string {
	cells := make([]string, len(rows))
	for j, r := range rows {
		if i < len(r.cells) {
			cells[j] = r.cells[i]
		}
	}
	return cells
}

// findHeader lines the heading up with the columns. Whole numbers under an
// empty corner are row labels.
func (l *layout) findHeader(body []record, sep separator) {
	heading := l.heading
	first := slices.IndexFunc(l.columns, func(c column) bool { return c.role != unused })
	numbers, whole := wholeNumbers(cellsAt(body, first))
	if len(heading) > 1 && len(heading) == len(l.columns)-1 && (l.columns[first].role == labels || counts(numbers)) {
		heading = append([]string{""}, heading...)
	}
	last := len(l.columns) - 1
	for l.columns[last].role != values {
		last--
	}
	if len(heading) <= last || sep == spaces && len(heading) != len(l.columns) {
		return
	}
	others := 0
	for _, c := range l.columns[first+1:] {
		if c.role == values {
			others++
		}
	}
	if heading[first] == "" && whole && others > 1 && (counts(numbers) || rising(numbers) && others == len(body)) {
		l.columns[first].role = labels
	}
	for i, c := range l.columns {
		if c.role == values {
			l.header = append(l.header, heading[i])
		}
	}
}
