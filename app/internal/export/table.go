package export

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

// Table writes sheets as the extension of path asks: all of them as a workbook
// for .xlsx, or one after another, an empty line apart, for .csv. Sheets
// without rows are left out.
func Table(ctx context.Context, path string, sheets ...dimensioning.Sheet) error {
	sheets = slices.DeleteFunc(slices.Clone(sheets), func(s dimensioning.Sheet) bool { return len(s.Rows) == 0 })
	switch extension(path) {
	case "xlsx":
		return study.WriteFileContext(ctx, path, func(w io.Writer) error { return writeWorkbook(w, sheets) })
	case "csv":
		return study.WriteFileContext(ctx, path, func(w io.Writer) error {
			var parts []string
			for _, s := range sheets {
				parts = append(parts, CSV(s))
			}
			text := strings.Join(parts, "\n")
			if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
				text = "\ufeff" + text // without a byte-order mark, Excel garbles µ and ρ
			}
			_, err := io.WriteString(w, text)
			return err
		})
	}
	return fmt.Errorf("%q must end in .csv or .xlsx", filepath.Base(path))
}

// CSV returns a sheet as comma-separated text.
func CSV(s dimensioning.Sheet) string { return separated(s, ',') }

// TSV returns a sheet as tab-separated text, which pastes into a spreadsheet.
func TSV(s dimensioning.Sheet) string { return separated(s, '\t') }

func separated(s dimensioning.Sheet, separator rune) string {
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma = separator
	for _, row := range withUnits(s.Rows) {
		fields := make([]string, len(row))
		for i, c := range row {
			if isNumber(c) {
				fields[i] = number(c.Value)
			} else {
				fields[i] = escapeFormulas(c.Text)
			}
		}
		_ = w.Write(fields) // a strings.Builder never fails
	}
	w.Flush()
	return text.String()
}

func isNumber(c dimensioning.Cell) bool {
	return c.IsNumber && !math.IsNaN(c.Value) && !math.IsInf(c.Value, 0)
}

// number writes the fewest digits that read back as exactly v.
func number(v float64) string {
	if size := math.Abs(v); size >= 1 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// formula finds where a spreadsheet could start a formula: at the start of a
// cell, or after a semicolon, at which many of them also split.
var formula = regexp.MustCompile(`(^|;)([\s"]*[=+\-@])`)

// escapeFormulas returns text on one line that no spreadsheet will evaluate.
func escapeFormulas(text string) string { return formula.ReplaceAllString(OneLine(text), "$1'$2") }

// OneLine replaces line breaks and other control characters by spaces, so that
// a name from a file can neither split a row nor steer a terminal.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// withUnits returns the rows with the base unit of every number in sight: in
// the heading where a column has one unit, or else in a column after it. A
// sheet with a column headed Unit names them already.
func withUnits(rows [][]dimensioning.Cell) [][]dimensioning.Cell {
	if len(rows) == 0 || slices.ContainsFunc(rows[0], func(c dimensioning.Cell) bool { return c.Text == "Unit" }) {
		return rows
	}
	named := make([][]dimensioning.Cell, len(rows))
	for column, head := range rows[0] {
		symbols := map[string]bool{}
		for i, row := range rows {
			named[i] = append(named[i], row[column])
			if row[column].IsNumber {
				symbols[row[column].Unit.Symbol()] = true
			}
		}
		if len(symbols) > 1 {
			named[0] = append(named[0], dimensioning.Cell{Text: head.Text + " unit"})
			for i := 1; i < len(rows); i++ {
				named[i] = append(named[i], dimensioning.Cell{Text: rows[i][column].Unit.Symbol()})
			}
			continue
		}
		for symbol := range symbols {
			named[0][len(named[0])-1].Text = withUnit(head.Text, symbol)
		}
	}
	return named
}

func withUnit(label, symbol string) string {
	if symbol == "" {
		return label
	}
	return label + " (" + symbol + ")"
}
