package table

import (
	"errors"
	"fmt"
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

// reader turns rows of cells into rows of numbers.
type reader struct {
	small bool // a matrix or a distribution, not a trace
	visit func(*Row) error

	layout
	row  Row   // the last one visited
	note error // what is wrong with the text after it, should more numbers follow
}

func (r *reader) readText(lines *lineReader) error {
	var sample []line
	for size := 0; len(sample) < sampleRows && (size < sampleBytes || len(sample) < minSampleRows); {
		l, err := lines.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		// Only the comment next to the table matters.
		if n := len(sample); n > 0 && isComment(l.text) && isComment(sample[n-1].text) {
			sample[n-1] = l
		} else if strings.TrimSpace(l.text) != "" {
			sample = append(sample, l)
			size += len(l.text)
		}
	}
	sep, err := chooseSeparator(sample, r.small)
	if err != nil {
		return err
	}
	var rows []record
	var comment []string
	for _, l := range sample {
		if !isComment(l.text) {
			rows = appendRecord(rows, l.number, sep.split(nil, l.text))
		} else if len(rows) == 0 {
			comment = sep.split(nil, strings.TrimLeft(l.text, "#%/ "))
		}
	}
	if err := r.start(rows, comment, sep, false); err != nil {
		return err
	}
	var cells []string
	for plain := r.isPlain(); ; {
		if plain {
			if err := r.takePlainRows(lines, sep); err != nil {
				return err
			}
		}
		l, err := lines.next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if isComment(l.text) {
			continue
		}
		cells = sep.split(cells[:0], l.text)
		if err := r.take(l.number, cells); err != nil {
			return err
		}
	}
}

func appendRecord(rows []record, line int, cells []string) []record {
	if isBlank(cells) {
		return rows
	}
	return append(rows, record{line, cells, patternOf(cells)})
}

// isBlank reports whether a row is empty or a ruled line.
func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool {
		return cell != "" && (len(cell) < 3 || strings.Trim(cell, "-=_:+`") != "")
	})
}

// start finds the layout in the first rows, and takes them.
func (r *reader) start(rows []record, comment []string, sep separator, stored bool) (err error) {
	if r.layout, err = findLayout(rows, comment, sep); err != nil {
		return err
	}
	r.notation.stored = stored
	for _, c := range r.columns {
		if c.role == values {
			r.row.units = append(r.row.units, c.unit)
		}
	}
	for _, row := range rows {
		if row.line >= r.first {
			if err := r.take(row.line, row.cells); err != nil {
				return err
			}
		}
	}
	return nil
}

// take passes on a row of numbers, or passes over a row that holds no data.
func (r *reader) take(line int, cells []string) error {
	if isTotal(cells) {
		return nil
	}
	err := r.convert(line, cells)
	switch {
	case err == nil && r.note != nil:
		return r.note
	case err == nil:
		r.row.Header, r.row.Line = r.header, line
		return r.visit(&r.row)
	case isBlank(cells):
		return nil
	}
	p := patternOf(cells)
	switch {
	case slices.Equal(cells[:len(p)], r.heading):
		return nil // files joined end to end
	case r.isNote(line, p):
		if r.note == nil {
			r.note = err
		}
		return nil
	}
	return err
}

// isNote reports whether a row that is not data may be a note under the table.
func (r *reader) isNote(line int, p pattern) bool {
	if r.row.Line == 0 || p[0] != word {
		return false
	}
	apart := line > r.row.Line+1
	if r.columns[0].role == labels {
		return apart && p.count(number)+p.count(broken) == 0
	}
	return apart && (p.count(number) == 0 || p.count(word) > 1) || len(p) == 1 && len(r.columns) > 1
}

func (r *reader) convert(line int, cells []string) error {
	r.row.Values, r.row.text, r.row.label = r.row.Values[:0], r.row.text[:0], ""
	for i, c := range r.columns {
		cell := ""
		if i < len(cells) {
			cell = cells[i]
		}
		switch {
		case c.role == values && cell == "":
			return fmt.Errorf("row %d has no value in column %d, where other rows have one; write 0 for none", line, i+1)
		case c.role == values:
			v, err := r.notation.value(cell, c)
			if err != nil {
				return fmt.Errorf("row %d, column %d: %w", line, i+1, err)
			}
			r.row.Values, r.row.text = append(r.row.Values, v), append(r.row.text, cell)
		case c.role == labels && cell != "":
			r.row.label = cell
		case c.role == unused && kindOf(cell) == number:
			return strayValue(line, i)
		}
	}
	for i := len(r.columns); i < len(cells); i++ {
		if k := kindOf(cells[i]); k == number || k == broken {
			return strayValue(line, i)
		}
	}
	return nil
}

func strayValue(line, i int) error {
	return fmt.Errorf("row %d has a value in column %d, where other rows have none", line, i+1)
}
