package table

import (
	"errors"
	"io"
	"slices"
	"strings"
)

// The layout is worked out from the rows within these bounds.
const (
	sampleRows    = 1000
	sampleBytes   = 256 << 10
	minSampleRows = 20 // however long they are
)

// readText finds the table in UTF-8 or Windows-1252.
func readText(text io.Reader, comma LoneComma) (*Table, error) {
	lines := &lineReader{source: text}
	sample, err := lines.sample()
	if err != nil {
		return nil, err
	}
	if l := findListing(sample); l != nil {
		return l.table(sample, lines)
	}
	sep, err := chooseSeparator(sample, comma)
	if err != nil {
		return nil, err
	}
	var rows []Row
	var comment []string
	for _, l := range sample {
		if !isComment(l.text) {
			rows = appendRow(rows, Row{Line: l.number, Cells: sep.split(nil, l.text)})
		} else if len(rows) == 0 {
			comment = sep.split(nil, strings.TrimLeft(l.text, "#%/ "))
		}
	}
	t, err := findLayout(rows, comment, sep, lines.rowsSplitAt(sep))
	if err == nil {
		t.Tallied = !slices.ContainsFunc(sample, func(l line) bool { return !isTally(l.text) })
	}
	return t, err
}

func isTally(text string) bool {
	const countWidth = 7
	return len(text) > countWidth+1 && isDigit(text[countWidth-1]) && text[countWidth] == ' ' && isDigit(text[countWidth+1]) &&
		len(strings.Fields(text)) == 2
}

// sample returns the first lines that are not empty.
func (r *lineReader) sample() (sample []line, err error) {
	for size := 0; len(sample) < sampleRows && (size < sampleBytes || len(sample) < minSampleRows); {
		l, err := r.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		// Only the comment next to the table matters.
		if n := len(sample); n > 0 && isComment(l.text) && isComment(sample[n-1].text) {
			sample[n-1] = l
		} else if strings.TrimSpace(l.text) != "" {
			sample = append(sample, l)
			size += len(l.text)
		}
	}
	return sample, nil
}

// rows splits the remaining lines that are not comments.
func (r *lineReader) rows(split func(cells []string, text string) []string) source {
	return func(row *Row) error {
		for {
			l, err := r.next()
			if err != nil {
				return err
			}
			if !isComment(l.text) {
				row.Line, row.Cells = l.number, split(row.Cells[:0], l.text)
				return nil
			}
		}
	}
}

// rowsSplitAt is rows for a separator. It splits a line of nothing but digits, points and single
// separators as it finds its end, without which a long trace misses its speed target.
func (r *lineReader) rowsSplitAt(sep separator) source {
	anyLine := r.rows(sep.split)
	return func(row *Row) error {
		text, cells, start := r.rest, row.Cells[:0], 0
		for end := 0; end+2 < len(text); end++ { // with the whole line end in sight
			c := text[end]
			if isDigit(c) || c == '.' && sep != '.' {
				continue
			}
			lineEnds := c == '\n' || c == '\r'
			if end == start || !lineEnds && c != byte(sep) {
				break
			}
			cells, start = append(cells, text[start:end]), end+1
			if lineEnds {
				r.rest, r.number = text[end+lineEndLength(text[end:]):], r.number+1
				row.Line, row.Cells = r.number, cells
				return nil
			}
		}
		return anyLine(row)
	}
}
