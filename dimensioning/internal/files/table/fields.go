package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// fields are the names above what tshark exports between commas. Unless it is told
// otherwise, it also puts commas between the values of a field that a packet has twice.
type fields []string

var (
	fieldName    = regexp.MustCompile(`^_?[a-z][a-z\d_]*(\.\w+)+$`)
	addressField = regexp.MustCompile(`(?i)src|dst|addr|host|source|destination`)
)

// findFields returns the fields that the first line names, or nil.
func findFields(sample []line) fields {
	if len(sample) == 0 {
		return nil
	}
	names := strings.Split(sample[0].text, ",")
	ofFrame := func(name string) bool { return strings.HasPrefix(name, "frame.") }
	if len(names) < 2 || !slices.ContainsFunc(names, ofFrame) || slices.ContainsFunc(names, func(name string) bool { return !fieldName.MatchString(name) }) {
		return nil
	}
	return names
}

// split keeps an empty last cell, so that the cells can be counted.
func (fields) split(cells []string, text string) []string {
	cells = separator(',').split(cells, text)
	if strings.HasSuffix(text, ",") {
		cells = append(cells, "")
	}
	return cells
}

// mend drops the further addresses of a field, and refuses a row that is still too long.
func (f fields) mend(row *Row) error {
	if f == nil || len(row.Cells) <= len(f) {
		return nil
	}
	endsInText := strings.EqualFold(f[len(f)-1], "_ws.col.info") // which has commas of its own
	for at := 1; at < len(f)+1 && len(row.Cells) > len(f); at++ {
		misplaced := !endsInText || at == len(f) || !addressField.MatchString(f[at])
		if misplaced && address.MatchString(row.Cells[at-1]) && address.MatchString(row.Cells[at]) {
			row.Cells = slices.Delete(row.Cells, at, at+1)
			at--
		}
	}
	// Before the text, a number too many pushes another number into its place.
	if len(row.Cells) > len(f) && (!endsInText || kindOf(row.Cells[len(f)-1]) == number) {
		return fmt.Errorf("row %d has %d cells under a header of %d, since a field has several values; export it again with -E occurrence=f",
			row.Line, len(row.Cells), len(f))
	}
	return nil
}

// mending returns a source whose rows are mended.
func (f fields) mending(rows source) source {
	if f == nil {
		return rows
	}
	return func(row *Row) error {
		if err := rows(row); err != nil {
			return err
		}
		return f.mend(row)
	}
}
