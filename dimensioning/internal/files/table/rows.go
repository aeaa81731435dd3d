package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Each calls visit for each row of data, with the values of the given columns,
// in constant memory for text. Neither the row nor the values outlast the call.
// It stops at the first error.
func (t *Table) Each(columns []int, visit func(row *Row, values []Value) error) error {
	r := rowReader{Table: t, inUse: columns, values: make([]Value, len(columns)), clocks: make([]clock, len(columns))}
	take := func(row *Row) error {
		isData, err := r.read(row)
		switch {
		case !isData:
			return err
		case row.hidden:
			return fmt.Errorf("row %d is hidden, so it may or may not be meant; show or delete the hidden rows", row.Line)
		}
		return visit(row, r.values)
	}
	for i := range t.Head {
		if err := take(&t.Head[i]); err != nil {
			return err
		}
	}
	var row Row
	for {
		err := t.rest(&row)
		if err == nil {
			err = take(&row)
		}
		if err != nil {
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
	}
}

// Sample returns those values of a column in Head that can be read.
func (t *Table) Sample(column int) (values []Value) {
	var c clock
	for _, row := range t.Head {
		if v, err := t.value(&row, column, &c); err == nil && !isTotal(row.Cells) {
			values = append(values, v)
		}
	}
	return values
}

// Number reads one cell, of a column that need not be in use.
func (t *Table) Number(row *Row, column int) (float64, error) {
	v, err := t.value(row, column, new(clock))
	return v.Number, err
}

func (t *Table) value(row *Row, column int, c *clock) (v Value, err error) {
	cell := row.Cell(column)
	switch {
	case cell == "":
		return v, fmt.Errorf("row %d has no value in column %d, where other rows have one; write 0 for none", row.Line, column+1)
	case cell == uncalculated:
		err = errUncalculated
	case t.Columns[column].Kind != Stamps:
		v.digits = t.Columns[column].text(row, column)
		v.Number, err = t.notation.value(v.digits, &t.Columns[column])
	case column > 0 && isDate(row.Cells[column-1]) && dateLength(cell) == 0:
		v, err = c.read(row.Cells[column-1] + " " + cell)
	default:
		v, err = c.read(cell)
	}
	if err != nil {
		return v, fmt.Errorf("row %d, column %d: %w", row.Line, column+1, err)
	}
	return v, nil
}

// rowReader tells the rows of data from the others, and reads their values.
type rowReader struct {
	*Table
	inUse  []int
	values []Value
	clocks []clock

	last int   // the line of the last row of data
	note error // what is wrong with the text after it, should more data follow
}

func (r *rowReader) read(row *Row) (isData bool, err error) {
	if first := row.Cell(0); (first == "" || !isDigit(first[0])) && (isBlank(row.Cells) || isTotal(row.Cells)) {
		return false, nil
	}
	if err = r.convert(row); err == nil {
		r.last = row.Line
		return r.note == nil, r.note
	}
	p := patternOf(row.Cells)
	switch {
	case slices.Equal(row.Cells[:len(p)], r.heading):
		return false, nil // files joined end to end
	case r.isNote(row.Line, p):
		r.note = cmp.Or(r.note, err)
		r.remark(row.Cells...)
		return false, nil
	}
	return false, err
}

func (r *rowReader) convert(row *Row) (err error) {
	for i, column := range r.inUse {
		if r.values[i], err = r.value(row, column, &r.clocks[i]); err != nil {
			return err
		}
	}
	// A number where other rows have nothing shows that the cells have shifted.
	for i, cell := range row.Cells {
		beyond := i >= len(r.Columns)
		if cell == "" || !beyond && (r.Columns[i].Kind != Empty || r.Columns[i].Name != "") {
			continue
		}
		if k := kindOf(cell); k == number || beyond && k == broken {
			return strayValue(row.Line, i)
		}
	}
	return nil
}

// isNote reports whether a row that is not data may be a note under the table.
func (r *rowReader) isNote(line int, p pattern) bool {
	if r.last == 0 || p[0] != word {
		return false
	}
	apart := line > r.last+1
	if r.Columns[0].Kind == Words {
		return apart && p.count(number)+p.count(broken) == 0
	}
	return apart && (p.count(number) == 0 || p.count(word) > 1) || len(p) == 1 && len(r.Columns) > 1
}

func strayValue(line, column int) error {
	return fmt.Errorf("row %d has a value in column %d, where other rows have none", line, column+1)
}

// CheckFilled names the first row with a value in one of the columns, if most rows have none there.
func (t *Table) CheckFilled(columns []int) error {
	body := rowsOfNumbers(t.Head)
	for _, column := range columns {
		filled := slices.DeleteFunc(slices.Clone(body), func(r Row) bool { return r.Cell(column) == "" })
		if len(filled) > 0 && 2*len(filled) < len(body) {
			return strayValue(filled[0].Line, column)
		}
	}
	return nil
}

// appendRow adds a row, with its pattern, unless it is blank.
func appendRow(rows []Row, r Row) []Row {
	if isBlank(r.Cells) {
		return rows
	}
	r.pattern = patternOf(r.Cells)
	return append(rows, r)
}

// isBlank reports whether a row is empty or a ruled line.
func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool {
		return cell != "" && (len(cell) < 3 || isDigit(cell[0]) || strings.Trim(cell, "-=_:+`") != "")
	})
}
