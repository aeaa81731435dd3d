package meaning

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/words"
)

const maxCells = table.MaxCells

// Grid is a rectangle of numbers with at least one row and one column.
// Percentages are fractions, and cells that carry a unit are in bytes, seconds or bit/s.
type Grid struct {
	Header []string // a name for each column, or nil
	Rows   [][]float64
	Lines  []int    // the row of the source that each of Rows came from, from 1
	Labels []string // of each row: the last of its cells that are words
}

// Table is a small table as it was read from a file.
type Table struct {
	Account
	Rows  [][]float64
	Names []string // of the ports of a traffic matrix, or nil

	// NotRates says why the cells of a traffic matrix cannot be taken for Gb/s, as in "states no unit", or is empty.
	NotRates string

	ofSizes bool
}

func (t *Table) meanRowSum() (mean float64) {
	for _, row := range t.Rows {
		mean += floats.Sum(row) / float64(len(t.Rows))
	}
	return mean
}

// readSmall opens a file of at most table.SmallBytes for read. Even with an error, the Account shows what was found.
func readSmall(ctx context.Context, path string, read func(*Table, *table.File) error) (*Table, error) {
	t := new(Table)
	return t, readFile(ctx, path, nil, &t.Account, func(f *table.File) error {
		if err := f.Limit(table.SmallBytes); err != nil {
			return err
		}
		if isCapture(f) {
			return errCaptureNotMatrix
		}
		return read(t, f)
	})
}

// ReadShares reads a matrix of shares, such as a routing matrix. Rows and columns
// that are labelled "input 2", "input 1" are put in order.
func ReadShares(ctx context.Context, path string, format MatrixFormat) (*Table, error) {
	return readSmall(ctx, path, func(t *Table, f *table.File) error {
		return t.readTable(f, table.Pair, format.Sheet, func(found *table.Table) error { return t.readShares(newSheet(found, &t.Account)) })
	})
}

func (t *Table) readShares(s *sheet) error {
	g, err := s.grid()
	if err != nil {
		return err
	}
	g = g.withoutNumbering()
	shares := s.numeric[max(len(s.numeric)-len(g.Rows[0]), 0):]
	if row, column, _ := g.findTotals(); column >= 0 && len(shares) == len(g.Rows[0]) && (row < 0 || slices.Max(g.Rows[row]) > 1) {
		t.note("The totals in %s were passed over.", g.describe(row, column))
		g, shares = g.without(row, column), shares.without(shares[column])
	}
	g = g.inOrder()
	if len(g.Rows) != len(g.Rows[0]) {
		return fmt.Errorf("it has %s of %s, where a routing matrix is square; give volumes, as a matrix or a list, as demands",
			words.Counted(len(g.Rows), "row", "rows"), words.Counted(len(g.Rows[0]), "number", "numbers"))
	}
	t.Rows = g.Rows
	for _, c := range shares {
		s.use(c, "shares")
	}
	t.Summary = fmt.Sprintf("Read %s of %s: %s as the shares of each output, with a mean row sum of %s.",
		words.Counted(len(g.Rows), "row", "rows"), t.Name, words.Counted(len(g.Rows[0]), "column", "columns"), words.Number(t.meanRowSum()))
	return nil
}

// ParseGrid reads pasted cells, which are a matrix or else sizes and their weights.
// Only a header makes them anything but what they seem, since the user sees the result.
func ParseGrid(text string) (Grid, error) {
	found, err := table.Parse(text)
	if err != nil {
		return Grid{}, err
	}
	s := newSheet(found, &Account{Name: "the pasted table"})
	g, err := s.grid()
	if err != nil {
		return Grid{}, err
	}
	g = g.withoutNumbering().inOrder()
	if len(g.Header) != 2 || len(s.numeric) < 2 {
		return g, nil
	}
	pair := s.numeric[len(s.numeric)-2:]
	sizes, weights := pair.namedPair()
	if sizes == nil {
		return g, nil
	}
	if sizes != pair[0] {
		g = g.withColumns([]int{1, 0})
	}
	if kind := weights.namedWeights(); kind != "" && kind != Shares {
		d := distribution{name: "the pasted table", sizes: sizes, weights: weights, Grid: g}
		g.Rows, _, err = d.steps("")
	}
	return g, err
}

// grid reads every column that is meant to hold numbers.
func (s *sheet) grid() (Grid, error) {
	var inUse []int
	for at, c := range s.Columns {
		if c.Kind == table.Stamps {
			return Grid{}, fmt.Errorf("column %d holds dates or times of day, where numbers are needed", at+1)
		}
		if c.Kind == table.Numbers || c.Kind == table.Mixed || c.Kind == table.Ranges {
			inUse = append(inUse, at)
		}
	}
	return s.gridOf(inUse...)
}

func (s *sheet) gridOf(inUse ...int) (g Grid, err error) {
	if len(inUse) == 0 {
		return g, table.ErrNoNumbers
	}
	for _, at := range inUse {
		g.Header = append(g.Header, s.Columns[at].Name)
	}
	if slices.Max(g.Header) == "" {
		g.Header = nil
	}
	if err := s.CheckFilled(inUse); err != nil {
		return g, err
	}
	var labels []int
	for at, c := range s.Columns {
		if c.Kind == table.Words && distinctCells(s.Head, at) > 1 {
			labels = append(labels, at)
		}
	}
	err = s.Each(inUse, func(row *table.Row, values []table.Value) error {
		if (len(g.Rows)+1)*len(values) > maxCells {
			return fmt.Errorf("row %d is past the limit of %d cells", row.Line, maxCells)
		}
		numbers, label := make([]float64, len(values)), ""
		for i, v := range values {
			numbers[i] = v.Number
		}
		for _, at := range labels {
			label = cmp.Or(row.Cell(at), label)
		}
		g.Rows, g.Lines, g.Labels = append(g.Rows, numbers), append(g.Lines, row.Line), append(g.Labels, label)
		return nil
	})
	if err == nil && g.Rows == nil {
		err = table.ErrNoNumbers
	}
	return g, err
}

func (g Grid) column(i int) []float64 {
	values := make([]float64, len(g.Rows))
	for j, row := range g.Rows {
		values[j] = row[i]
	}
	return values
}

// inOrder arranges the rows and the columns as their numbered labels say.
func (g Grid) inOrder() Grid { return g.withRows(orderOf(g.Labels)).withColumns(orderOf(g.Header)) }

// withRows picks rows in an order, or keeps them all if that is nil.
func (g Grid) withRows(order []int) Grid {
	return Grid{g.Header, arranged(g.Rows, order), arranged(g.Lines, order), arranged(g.Labels, order)}
}

// withColumns is withRows for the columns.
func (g Grid) withColumns(order []int) Grid {
	g.Header, g.Rows = arranged(g.Header, order), slices.Clone(g.Rows)
	for i, row := range g.Rows {
		g.Rows[i] = arranged(row, order)
	}
	return g
}

func arranged[T any](items []T, order []int) []T {
	if order == nil || items == nil {
		return items
	}
	out := make([]T, len(order))
	for i, from := range order {
		out[i] = items[from]
	}
	return out
}

// indices returns from, from+1, … up to but without to.
func indices(from, to int) []int {
	all := make([]int, 0, max(to-from, 0))
	for i := from; i < to; i++ {
		all = append(all, i)
	}
	return all
}

var numbered = regexp.MustCompile(`^(\D*)(\d+)$`)

// orderOf returns the order of labels that differ only in a number, if those
// count without a gap, and otherwise nil.
func orderOf(labels []string) []int {
	order, numbers, stem := indices(0, len(labels)), make([]float64, len(labels)), ""
	for i, label := range labels {
		m := numbered.FindStringSubmatch(label)
		if m == nil || i > 0 && m[1] != stem {
			return nil
		}
		stem = m[1]
		numbers[i], _ = strconv.ParseFloat(m[2], 64)
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(numbers[a], numbers[b]) })
	if !table.Counts(arranged(numbers, order)) {
		return nil
	}
	return order
}

// withoutNumbering drops the row and the column that number a square matrix of
// shares. Only the shape of the whole table tells them from data.
func (g Grid) withoutNumbering() Grid {
	for _, top := range []int{0, 1} {
		n := len(g.Rows) - top
		left := len(g.Rows[0]) - n
		if n < 2 || left < 0 || left > 1 || top == 1 && !table.Counts(g.Rows[0][left:]) {
			continue
		}
		body := g.withRows(indices(top, top+n))
		inner := body.withColumns(indices(left, left+n))
		shares := !slices.ContainsFunc(inner.Rows, func(row []float64) bool { return slices.Min(row) < 0 || slices.Max(row) > 1 })
		if (shares || top == 0 && g.Header != nil) && (left == 0 || table.Counts(body.column(0))) {
			return inner
		}
	}
	return g
}
