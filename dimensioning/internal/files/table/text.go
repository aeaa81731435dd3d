package table

import (
	"errors"
	"io"
	"slices"
	"strings"

	"optidim/dimensioning/internal/note"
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
	names := findHashedNames(sample)
	for i, l := range sample {
		sample[i].text, sample[i].comment = names.cutComment(l.text)
	}
	sep, err := chooseSeparator(sample, comma)
	if err != nil {
		return nil, err
	}
	rows, lastComment := splitSample(sample, sep)
	rest, err := findFields(rows, sep).mendAll(rows, lines.rowsSplitAt(sep, func(cells []string, text string) []string {
		text, _ = names.cutComment(text)
		return sep.splitAll(cells, text)
	}))
	if err != nil {
		return nil, err
	}
	t, err := findLayout(rows, lastComment, sep, rest)
	if err != nil {
		return nil, err
	}
	t.Tallied = !slices.ContainsFunc(sample, func(l line) bool { return !isTally(l.text) })
	for _, l := range sample {
		isHeading := t.isNamed() && slices.Equal(t.heading, sep.splitComment(l.comment))
		if !isHeading {
			t.remark(l.comment)
		}
	}
	if row := commentedRow(sample, sep, t.Head); row > 0 {
		t.Notes = append(t.Notes, note.Warn(`Row %d was passed over as a comment. If its first sign is part of a name, put the name in quotes.`, row))
	}
	return t, nil
}

// splitSample returns the rows that are not blank, and the cells of the last comment above them.
func splitSample(sample []line, sep separator) (rows []Row, lastComment []string) {
	for _, l := range sample {
		rows = appendRow(rows, Row{Line: l.number, Cells: sep.splitAll(nil, l.text)})
		if len(rows) == 0 && l.comment != "" {
			lastComment = sep.splitComment(l.comment)
		}
	}
	return rows, lastComment
}

func isTally(text string) bool {
	const countWidth = 7
	return len(text) > countWidth+1 && isDigit(text[countWidth-1]) && text[countWidth] == ' ' && isDigit(text[countWidth+1]) &&
		len(strings.Fields(text)) == 2
}

// sample returns the first lines that are not empty.
func (r *lineReader) sample() (sample []line, err error) {
	comments := 0
	for size := 0; len(sample)-comments < sampleRows && (size < sampleBytes || len(sample)-comments < minSampleRows); {
		l, err := r.next()
		switch {
		case errors.Is(err, io.EOF):
			return sample, nil
		case err != nil:
			return nil, err
		case strings.TrimSpace(l.text) == "":
		case !isComment(l.text):
			sample, size = append(sample, l), size+len(l.text)
		case comments < sampleRows:
			sample, comments = append(sample, l), comments+1
		case hashedWord.MatchString(l.text) && holds(strings.FieldsFunc(l.text, isBetweenCells), number):
			return append(sample, l), nil // it may be a row, and so may those before it
		case isComment(sample[len(sample)-1].text):
			sample[len(sample)-1] = l // of a long preamble, the line next to the table matters most
		}
	}
	return sample, nil
}

// splitter appends the cells of a line to cells.
type splitter func(cells []string, text string) []string

// rows splits the remaining lines.
func (r *lineReader) rows(split splitter) source {
	return func(row *Row) error {
		l, err := r.next()
		row.Line, row.Cells = l.number, split(row.Cells[:0], l.text)
		return err
	}
}

// rowsSplitAt is rows for a separator. It splits a line of nothing but digits, points and single
// separators as it finds its end, without which a long trace misses its speed target.
func (r *lineReader) rowsSplitAt(sep separator, split splitter) source {
	anyLine := r.rows(split)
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
				r.idle -= idleInRow
				return nil
			}
		}
		return anyLine(row)
	}
}
