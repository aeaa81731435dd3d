// Package table reads tables of numbers as people save and paste them. It is
// the one reader of routing matrices, length distributions and traces.
//
// A table is text in any common encoding, or an XLSX workbook. Titles,
// comments, empty rows, totals, row labels and columns of words are passed
// over. Every other cell must be a number, and what could be read in two ways
// is refused with its row and the cause.
package table

import (
	"context"
	"math"
	"strings"

	"optidim/dimensioning/quantity"
)

// The limits of Read and Parse. Scan takes text of any length.
const (
	MaxBytes = 8 << 20
	MaxCells = 250_000
)

// Table is a rectangle of numbers with at least one row and one column.
// Percentages are fractions, and cells that carry a unit are in bytes or seconds.
type Table struct {
	Header []string // a name for each column, or nil
	Rows   [][]float64
	Lines  []int // the row of the source that each of Rows came from, from 1
}

// Read reads the matrix or the distribution in a text file or a workbook.
// Errors name the file.
//
// Rows and columns that are labelled "input 2", "input 1" are put in order. Of
// two columns, that which the header calls a weight or a probability comes
// second, and a cumulative one is turned into its steps.
func Read(path string) (Table, error) {
	var t collector
	if err := scanFile(context.Background(), path, nil, &reader{small: true, visit: t.add}); err != nil {
		return Table{}, err
	}
	return t.table(), nil
}

// Parse reads pasted cells as Read does a file.
func Parse(text string) (Table, error) {
	if len(text) > MaxBytes {
		return Table{}, tooLarge(int64(len(text)), MaxBytes)
	}
	var t collector
	r := reader{small: true, visit: t.add}
	if err := r.readText(&lineReader{source: strings.NewReader(text)}); err != nil {
		return Table{}, err
	}
	return t.table(), nil
}

// Row is one row of numbers. It is valid only during the call it is passed to.
type Row struct {
	Header []string // a name for each value, or nil
	Line   int      // the row of the source, from 1
	Values []float64

	text  []string // of each value
	units []quantity.Unit
	label string // the last of its cells that are words
}

// HasUnit reports whether the cells of column i carry a unit, as "0.95 ms" does.
// Their values are then in seconds or bytes, whatever the header says.
func (r *Row) HasUnit(i int) bool { return r.units[i] != quantity.Number }

// Split returns Values[i] as a whole number and a fraction. Where the cell is
// plain digits they keep all of them, as a float64 cannot for a timestamp such
// as 1700000000.123456789. From 2⁵³ on, the whole part is rounded to a multiple
// of 10⁹ and the fraction holds the rest.
func (r *Row) Split(i int) (whole, fraction float64) {
	v, text := r.Values[i], r.text[i]
	before, mark := readDigits(text, 0)
	after, end := uint64(0), mark
	if mark < len(text) && (text[mark] == '.' || text[mark] == ',') {
		after, end = readDigits(text, mark+1)
	}
	places := max(end-mark-1, 0)
	grouped := v > float64(before)+1 // as 1.500 for 1500
	if end < len(text) || mark > maxDigits || places > maxDigits || grouped {
		return math.Modf(v)
	}
	var rest uint64
	if before >= 1<<53 {
		rest = before % 1e9
	}
	return float64(before - rest), float64(rest) + float64(after)/math.Pow10(places)
}

// Scan calls row for each row of a text file or a workbook, in constant memory
// for text. If progress is not nil, it is told the fraction read now and then.
//
// Scan stops at the first error, which it returns wrapped with the file's name.
func Scan(ctx context.Context, path string, progress func(done float64), row func(*Row) error) error {
	return scanFile(ctx, path, progress, &reader{visit: row})
}
