package widgets

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning/quantity"
)

// The most rows that can be edited.
const matrixMaxSquare, matrixMaxRows = 512, 100_000

// matrixCell is a number as it was typed.
type matrixCell struct {
	text  string
	value float64
	err   error
}

var errMatrixEmpty = errors.New("is empty; type a number")

func matrixCellOf(v float64) matrixCell {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return matrixCell{err: errMatrixEmpty}
	}
	return matrixCell{text: quantity.Text(v, quantity.Number, -1), value: v}
}

func parseMatrixCell(text string) matrixCell {
	if strings.TrimSpace(text) == "" {
		return matrixCell{text: text, err: errMatrixEmpty}
	}
	value, err := quantity.Parse(text, quantity.Number)
	return matrixCell{text, value, err}
}

// matrixData is the table behind the editor. Cells beyond its size are kept,
// so making it smaller by mistake loses nothing.
type matrixData struct {
	MatrixOptions
	rows  int
	cells map[widget.TableCellID]matrixCell
}

func (d *matrixData) size() (rows, columns int) {
	if d.Square {
		return d.rows, d.rows
	}
	return d.rows, max(len(d.Columns), 1)
}

func (d *matrixData) limit() int {
	if d.Square {
		return matrixMaxSquare
	}
	return matrixMaxRows
}

// cell returns a cell. One never set is 0 in a matrix and empty in a list.
func (d *matrixData) cell(row, column int) matrixCell {
	if c, ok := d.cells[widget.TableCellID{Row: row, Col: column}]; ok {
		return c
	}
	if d.Square {
		return matrixCell{text: "0"}
	}
	return matrixCell{err: errMatrixEmpty}
}

func (d *matrixData) rowName(row int) string {
	return strings.TrimSpace(d.RowLabel + " " + strconv.Itoa(row+1))
}

func (d *matrixData) columnName(column int) string {
	if !d.Square && column < len(d.Columns) {
		return d.Columns[column]
	}
	return strings.TrimSpace(d.ColumnLabel + " " + strconv.Itoa(column+1))
}

func (d *matrixData) cellName(row, column int) string {
	return d.rowName(row) + ", " + d.columnName(column)
}

// blank reports whether a row of a list is empty, and so left out.
func (d *matrixData) blank(row int) bool {
	_, columns := d.size()
	for column := range columns {
		if !errors.Is(d.cell(row, column).err, errMatrixEmpty) {
			return false
		}
	}
	return !d.Square
}

// fault says what is wrong with a cell, if anything.
func (d *matrixData) fault(row, column int) error {
	if err := d.cell(row, column).err; err != nil && !d.blank(row) {
		return fmt.Errorf("%s: %w", d.cellName(row, column), err)
	}
	return nil
}

// sum returns the sum of a row, NaN if it has a bad cell, and whether that is
// over 1% from what it should be.
func (d *matrixData) sum(row int) (sum float64, off bool) {
	_, columns := d.size()
	for column := range columns {
		c := d.cell(row, column)
		if c.err != nil {
			return math.NaN(), !d.blank(row)
		}
		sum += c.value
	}
	return sum, math.Abs(sum-d.RowSum) > (0.01+1e-12)*d.RowSum
}

// hasLoads reports whether there is a load for every row.
func (d *matrixData) hasLoads() bool { return len(d.RowLoads) == 1 || len(d.RowLoads) == d.rows }

// load returns what the rows send to a column. A bad cell counts as 0.
func (d *matrixData) load(column int) (load float64) {
	for row := range d.rows {
		load += d.RowLoads[row%len(d.RowLoads)] * d.cell(row, column).value
	}
	return load
}

// put writes a block with its first cell at the given one.
func (d *matrixData) put(block [][]float64, at widget.TableCellID) {
	for i, row := range block {
		for j, v := range row {
			d.cells[widget.TableCellID{Row: at.Row + i, Col: at.Col + j}] = matrixCellOf(v)
		}
	}
}

func matrixWidth(block [][]float64) int {
	width := 0
	for _, row := range block {
		width = max(width, len(row))
	}
	return width
}
