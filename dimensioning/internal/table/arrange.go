package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

// collector gathers a small table.
type collector struct {
	Table
	labels []string // of each row
}

func (c *collector) add(r *Row) error {
	if (len(c.Rows)+1)*len(r.Values) > MaxCells {
		return fmt.Errorf("row %d is past the limit of %d cells", r.Line, MaxCells)
	}
	c.Header = r.Header
	c.Rows = append(c.Rows, slices.Clone(r.Values))
	c.Lines = append(c.Lines, r.Line)
	c.labels = append(c.labels, r.label)
	return nil
}

// table arranges the rows and columns as their labels say.
func (c *collector) table() Table {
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
	if !counts(arranged(numbers, order)) {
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
func (t Table) withoutNumbering() Table {
	for _, top := range []int{0, 1} {
		n := len(t.Rows) - top
		left := len(t.Rows[0]) - n
		if n < 2 || left < 0 || left > 1 || top == 1 && !counts(t.Rows[0][left:]) {
			continue
		}
		inner := Table{Lines: t.Lines[top:]}
		var labels []float64
		shares := true
		for _, row := range t.Rows[top:] {
			labels = append(labels, row[0])
			inner.Rows = append(inner.Rows, row[left:])
			shares = shares && slices.Min(row[left:]) >= 0 && slices.Max(row[left:]) <= 1
		}
		if !shares || left == 1 && !counts(labels) {
			continue
		}
		if t.Header != nil {
			inner.Header = t.Header[left:]
		}
		return inner
	}
	return t
}

// counts reports whether the values run 0, 1, 2, … or 1, 2, 3, …
func counts(values []float64) bool {
	for i, v := range values {
		if v != values[0]+float64(i) {
			return false
		}
	}
	return len(values) > 1 && (values[0] == 0 || values[0] == 1)
}
