package meaning

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"optidim/dimensioning/internal/table"
)

// maxCells is the limit on a matrix, a distribution or pasted cells.
const maxCells = 250_000

// Grid is a rectangle of numbers with at least one row and one column.
// Percentages are fractions, and cells that carry a unit are in bytes or seconds.
type Grid struct {
	Header []string // a name for each column, or nil
	Rows   [][]float64
	Lines  []int // the row of the source that each of Rows came from, from 1
}

// ReadGrid reads the matrix or the distribution in a file.
func ReadGrid(path string) (g Grid, err error) {
	err = readFile(context.Background(), path, nil, new(Account), func(f *table.File) error {
		if err := f.Limit(table.SmallBytes); err != nil {
			return err
		}
		t, err := f.Table(table.Pair)
		if err == nil {
			g, err = collect(t)
		}
		return err
	})
	return g, err
}

// ParseGrid reads pasted cells.
func ParseGrid(text string) (Grid, error) {
	t, err := table.Parse(text)
	if err != nil {
		return Grid{}, err
	}
	return collect(t)
}

// collector gathers a small table.
type collector struct {
	Grid
	labels []string // of each row
}

func collect(t *table.Table) (Grid, error) {
	var c collector
	var inUse []int
	for at, column := range t.Columns {
		if column.Kind == table.Stamps {
			return Grid{}, fmt.Errorf("column %d holds timestamps", at+1)
		}
		if column.Kind == table.Numbers || column.Kind == table.Mixed {
			inUse, c.Header = append(inUse, at), append(c.Header, column.Name)
		}
	}
	if slices.Max(c.Header) == "" {
		c.Header = nil
	}
	if err := t.CheckFilled(inUse); err != nil {
		return Grid{}, err
	}
	err := t.Each(inUse, func(row table.Row, values []table.Value) error {
		if (len(c.Rows)+1)*len(values) > maxCells {
			return fmt.Errorf("row %d is past the limit of %d cells", row.Line, maxCells)
		}
		numbers, label := make([]float64, len(values)), ""
		for i, v := range values {
			numbers[i] = v.Number
		}
		for at, column := range t.Columns {
			if column.Kind == table.Words {
				label = cmp.Or(row.Cell(at), label)
			}
		}
		c.Rows, c.Lines, c.labels = append(c.Rows, numbers), append(c.Lines, row.Line), append(c.labels, label)
		return nil
	})
	if err != nil {
		return Grid{}, err
	}
	return c.table(), nil
}

// table arranges the rows and columns as their labels say.
func (c *collector) table() Grid {
	t := c.withoutNumbering()
	rows := orderOf(c.labels[len(c.labels)-len(t.Rows):])
	t.Rows, t.Lines = arranged(t.Rows, rows), arranged(t.Lines, rows)

	columns := orderOf(t.Header)
	distribution := len(t.Header) == 2 && weightRank(t.Header[0]) != weightRank(t.Header[1])
	if distribution && weightRank(t.Header[0]) > weightRank(t.Header[1]) {
		columns = []int{1, 0}
	}
	t.Header = arranged(t.Header, columns)
	for i, row := range t.Rows {
		t.Rows[i] = arranged(row, columns)
	}
	if distribution && cumulative.MatchString(t.Header[1]) {
		for i := len(t.Rows) - 1; i > 0; i-- {
			t.Rows[i][1] -= t.Rows[i-1][1]
		}
	}
	return t
}

// weightRank is 1 for the name of a column of weights, -1 for sizes, and else 0.
func weightRank(name string) int {
	switch {
	case weights.MatchString(name):
		return 1
	case sizes.MatchString(name):
		return -1
	}
	return 0
}

var (
	sizes      = regexp.MustCompile(`(?i)size|length|bytes|duration`)
	weights    = regexp.MustCompile(`(?i)^(p|n|%|packets|bursts)$|prob|weight|share|count|freq|fraction|percent|proportion|pmf|pdf|\be?cdf|cumul`)
	cumulative = regexp.MustCompile(`(?i)\be?cdf|cumul|\bcum\b`)
	numbered   = regexp.MustCompile(`^(\D*)(\d+)$`)
)

// orderOf returns the order of labels that differ only in a number, if those
// count without a gap, and otherwise nil.
func orderOf(labels []string) []int {
	order, numbers, stem := make([]int, len(labels)), make([]float64, len(labels)), ""
	for i, label := range labels {
		m := numbered.FindStringSubmatch(label)
		if m == nil || i > 0 && m[1] != stem {
			return nil
		}
		order[i], stem = i, m[1]
		numbers[i], _ = strconv.ParseFloat(m[2], 64)
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(numbers[a], numbers[b]) })
	if !table.Counts(arranged(numbers, order)) {
		return nil
	}
	return order
}

func arranged[T any](items []T, order []int) []T {
	if order == nil {
		return items
	}
	out := make([]T, len(order))
	for i, from := range order {
		out[i] = items[from]
	}
	return out
}

// withoutNumbering drops the row and the column that number a square matrix of
// shares. Only the shape of the whole table tells them from data.
func (t Grid) withoutNumbering() Grid {
	for _, top := range []int{0, 1} {
		n := len(t.Rows) - top
		left := len(t.Rows[0]) - n
		if n < 2 || left < 0 || left > 1 || top == 1 && !table.Counts(t.Rows[0][left:]) {
			continue
		}
		inner := Grid{Lines: t.Lines[top:]}
		var labels []float64
		shares := true
		for _, row := range t.Rows[top:] {
			labels = append(labels, row[0])
			inner.Rows = append(inner.Rows, row[left:])
			shares = shares && slices.Min(row[left:]) >= 0 && slices.Max(row[left:]) <= 1
		}
		if !shares || left == 1 && !table.Counts(labels) {
			continue
		}
		if t.Header != nil {
			inner.Header = t.Header[left:]
		}
		return inner
	}
	return t
}
