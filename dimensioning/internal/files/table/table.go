// Package table finds the rows and columns of a table as people save and paste
// them. What they mean is for package meaning to decide.
//
// A table is text in any common encoding, or an XLSX workbook, and may be
// gzipped. Titles, comments, empty rows, totals and notes are passed over. Every
// cell of a column in use must be a number or a timestamp, and what could be read
// in two ways is refused with its row and the cause.
package table

import (
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/quantity"
)

// Table is a table whose first rows have been looked at. [Table.Each] reads it, once.
type Table struct {
	Columns []Column
	Head    []Row       // the first rows of data, of which there is at least one
	Notes   []note.Note // on what was left out or assumed

	// Remarks are the title, the comments and the like, which may state a unit. Each adds the notes under the table.
	Remarks []string

	Workbook bool // it is a sheet, and not text
	Listing  bool // it is what a packet analyser prints, with times in seconds

	// Tallied says that the lines are laid out as uniq -c writes them: a count, aligned right, and a value.
	Tallied bool

	heading  []string // the row of names, as written
	notation notation
	rest     source // the rows after Head
}

// SetZero writes 0 in a cell of Head, and makes its column one of numbers.
func (t *Table) SetZero(row, column int) {
	r := &t.Head[row]
	r.Cells = append(r.Cells, make([]string, max(column+1-len(r.Cells), 0))...)
	r.Cells[column] = "0"
	r.pattern, t.Columns[column].Kind = patternOf(r.Cells), Numbers
}

// TakeHeader makes the first row of Head, which must not be the only one, the names of the columns.
func (t *Table) TakeHeader() {
	for i := range t.Columns {
		t.remark(t.Columns[i].Name)
		t.Columns[i].Name = t.Head[0].Cell(i)
	}
	t.heading, t.Head = t.Head[0].Cells, t.Head[1:]
}

func (t *Table) isNamed() bool {
	return slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Name != "" })
}

// So many different remarks are kept, and so much of each.
const maxRemarks, maxRemarkBytes = 200, 1000

func (t *Table) remark(cells ...string) {
	text := strings.TrimSpace(strings.Join(cells, " "))
	text = text[:min(len(text), maxRemarkBytes)]
	if text != "" && len(t.Remarks) < maxRemarks && !slices.Contains(t.Remarks, text) {
		t.Remarks = append(t.Remarks, text)
	}
}

// Kind is what a column holds.
type Kind int

// The kinds of column.
const (
	Empty   Kind = iota
	Words        // labels, addresses and remarks
	Numbers      // more numbers than anything else
	Stamps       // dates with a time, or times of day
	Ranges       // of whole numbers, perhaps among single ones
	Mixed        // a few numbers, or cells that fail to be numbers
)

// Column is a place in each row.
type Column struct {
	Name string // empty without a header
	Kind Kind

	// Unit is that of cells such as "0.95 ms", whose values are in seconds or bytes, or bit/s.
	Unit       quantity.Unit
	UnitBeside bool // the next column holds the unit of each cell

	mayGroup bool // 1.500 could be a whole number here
}

// text returns the cell of a row in this column, which is at that place, with its unit.
func (c *Column) text(row *Row, at int) string {
	if c.UnitBeside {
		return row.Cell(at) + " " + row.Cell(at+1)
	}
	return row.Cell(at)
}

// Row is a row of cells that is not empty.
type Row struct {
	Line  int // the row of the source, from 1
	Cells []string

	pattern pattern // only of the first rows
	hidden  bool    // in a workbook
}

// Cell returns the text in a column, which is empty past the row's end.
func (r *Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// source reads the next row into one whose cells it may reuse, or returns io.EOF.
type source func(*Row) error

// Value is a cell that was read. A percentage is a fraction, and a timestamp is in seconds.
type Value struct {
	Number float64

	digits          string  // as written, unless it is a timestamp
	whole, fraction float64 // of a timestamp
}

// Split returns the value as a whole number and a fraction. Where the cell is
// plain digits they keep all of them, as a float64 cannot for a timestamp such
// as 1700000000.123456789. From 2⁵³ on, the whole part is rounded to a multiple
// of 10⁹ and the fraction holds the rest.
func (v Value) Split() (whole, fraction float64) {
	text := v.digits
	if text == "" {
		return v.whole, v.fraction
	}
	before, mark := readDigits(text, 0)
	after, end := uint64(0), mark
	if mark < len(text) && (text[mark] == '.' || text[mark] == ',') {
		after, end = readDigits(text, mark+1)
	}
	places := max(end-mark-1, 0)
	grouped := v.Number > float64(before)+1 // as 1.500 for 1500
	if end < len(text) || mark > maxDigits || places > maxDigits || grouped {
		return math.Modf(v.Number)
	}
	var rest uint64
	if before >= 1<<53 {
		rest = before % 1e9
	}
	return float64(before - rest), float64(rest) + float64(after)/math.Pow10(places)
}

// Parse finds the table in pasted cells.
func Parse(text string) (*Table, error) {
	if len(text) > SmallBytes {
		return nil, tooLarge(int64(len(text)), SmallBytes)
	}
	return readText(strings.NewReader(text), Pair)
}
