package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// fields is the layout of a table that may come from tshark. Unless it is told otherwise, tshark puts
// commas between the values of a field that a packet has twice, as a tunnelled one has its addresses.
type fields struct {
	holdAddresses []bool // for each column
	ofTshark      bool   // the header says so
	endsInText    bool   // which has commas of its own
}

var (
	addressField = regexp.MustCompile(`(?i)src|dst|addr|host|source|destination`)
	frameField   = regexp.MustCompile(`^(?i:frame)\.\w+$`)
)

// findFields takes the columns from the header or, without one, from a row of the usual length.
func findFields(rows []Row, sep separator) (f fields) {
	first := slices.IndexFunc(rows, func(r Row) bool {
		return r.pattern.count(number) > 0 && slices.ContainsFunc(r.Cells, address.MatchString)
	})
	names := slices.IndexFunc(rows, func(r Row) bool { return slices.ContainsFunc(r.Cells, frameField.MatchString) })
	var header []string
	switch {
	case names >= 0 && (first < 0 || names < first):
		header, f.ofTshark = rows[names].Cells, len(rows[names].Cells) > 1 && sep == ','
		f.endsInText = strings.EqualFold(header[len(header)-1], "_ws.col.info")
	case first < 0:
		return f
	default:
		byLength := slices.SortedFunc(slices.Values(rows[first:]), func(a, b Row) int { return len(a.Cells) - len(b.Cells) })
		header = make([]string, len(byLength[len(byLength)/2].Cells))
	}
	for at, name := range header {
		f.holdAddresses = append(f.holdAddresses, addressField.MatchString(name) ||
			slices.ContainsFunc(rows, func(r Row) bool { return len(r.Cells) == len(header) && address.MatchString(r.Cells[at]) }))
	}
	return f
}

// mend drops the further addresses of a field, and refuses a row of tshark that is still too long.
func (f fields) mend(row *Row) error {
	width := len(f.holdAddresses)
	if len(row.Cells) <= width {
		return nil
	}
	for at := 1; at <= width && len(row.Cells) > width; at++ {
		misplaced := f.holdAddresses[at-1] && (at == width || !f.holdAddresses[at])
		for misplaced && len(row.Cells) > width && address.MatchString(row.Cells[at]) {
			row.Cells = slices.Delete(row.Cells, at, at+1)
		}
	}
	// Before the text, a number too many pushes another number into its place.
	if f.ofTshark && len(row.Cells) > width && (!f.endsInText || kindOf(row.Cells[width-1]) == number) && holds(row.Cells, number) {
		return fmt.Errorf("row %d has %d cells under a header of %d, since a field has several values; export it again with -E occurrence=f",
			row.Line, len(row.Cells), width)
	}
	return nil
}

// mendAll mends the first rows, and returns a source that mends the rest.
func (f fields) mendAll(rows []Row, rest source) (source, error) {
	if f.holdAddresses == nil {
		return rest, nil
	}
	for i := range rows {
		if err := f.mend(&rows[i]); err != nil {
			return nil, err
		}
		rows[i].pattern = patternOf(rows[i].Cells)
	}
	return func(row *Row) error {
		if err := rest(row); err != nil {
			return err
		}
		return f.mend(row)
	}, nil
}
