package meaning

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/words"
)

// Whether the sums in a traffic matrix are totals.
const (
	Totals   = "yes"
	NoTotals = "no"
)

// roundedShare is the most by which a total may differ from the sum of its rounded cells, as a share of it.
const roundedShare = 0.12

// mostSpares is how many columns without a row are tried for totals.
const mostSpares = 8

// sums is a column that is the sum of the others in every row.
type sums struct {
	at int // or -1 if there is none

	// telling says that it cannot well be chance, as it is in the traffic of three ports that all send the same.
	telling bool
}

// findSums looks at the last column and the first. A cell may be off by half the step to which it is rounded, and one may be 0, as a blank corner.
func findSums(rows [][]float64, step float64) sums {
	width := len(rows[0])
	for _, at := range []int{width - 1, 0} {
		adding, several, blanks := 0, 0, 0
		for _, row := range rows {
			rest := floats.Sum(row[:at]) + floats.Sum(row[at+1:])
			switch {
			case math.Abs(rest-row[at]) <= max(min(step*float64(width)/2, roundedShare*row[at]), 1e-9*rest):
				adding++
				if count(row, positive) > 2 {
					several++
				}
			case row[at] == 0:
				blanks++
			}
		}
		isZero := !slices.ContainsFunc(rows, func(row []float64) bool { return row[at] > 0 })
		if width > 2 && len(rows) > 1 && !isZero && (adding == len(rows) || adding == len(rows)-1 && blanks == 1 && several > 2) {
			return sums{at, several > 1 && blanks == 0}
		}
	}
	return sums{at: -1}
}

// roundingStep returns the greatest power of ten of which all the cells are multiples, or 0.
func roundingStep(rows [][]float64) float64 {
	const finest, coarsest = -9, 12
	cells := slices.Concat(rows...)
	for power := coarsest; power >= finest; power-- {
		step := math.Pow10(power)
		if !slices.ContainsFunc(cells, func(x float64) bool { return !scalar.EqualWithinRel(x/step, math.Round(x/step), 1e-12) }) {
			return step
		}
	}
	return 0
}

// isProduct reports whether all the rows are in proportion, as under a gravity model. One port may then be the sum of the others.
func isProduct(rows [][]float64) bool {
	whole := 0.0
	for _, row := range rows {
		whole += floats.Sum(row)
	}
	for j := range rows[0] {
		share := floats.Sum(Grid{Rows: rows}.column(j)) / whole
		if slices.ContainsFunc(rows, func(row []float64) bool { return !scalar.EqualWithinRel(row[j], share*floats.Sum(row), roundedShare) }) {
			return false
		}
	}
	return true
}

func (g Grid) transposed() Grid {
	turned := Grid{Header: g.Labels, Labels: g.Header}
	for j := range g.Rows[0] {
		turned.Rows = append(turned.Rows, g.column(j))
	}
	return turned
}

// isSpare reports whether a column has no row to go with it.
func (g Grid) isSpare(at int) bool {
	if !sharePorts(g.Labels, g.Header) {
		return len(g.Rows[0]) > len(g.Rows)
	}
	return !slices.Contains(portKeys(g.Labels), portKey(g.Header[at]))
}

// findTotals returns the row and the column that hold totals, each -1 if none does, and whether that is beyond doubt.
func (g Grid) findTotals() (row, column int, sure bool) {
	turned, step := g.transposed(), roundingStep(g.Rows)
	across, down := findSums(g.Rows, step), findSums(turned.Rows, step)
	switch {
	case across.at >= 0 && down.at >= 0:
		return down.at, across.at, across.telling && down.telling && !isProduct(g.Rows)
	case across.at >= 0 && g.isSpare(across.at):
		return -1, across.at, across.telling
	case down.at >= 0 && turned.isSpare(down.at):
		return down.at, -1, down.telling
	}
	return -1, -1, true
}

// withoutTotals drops a row and a column of totals, which are known by their arithmetic or by a few names.
func (t *Table) withoutTotals(g Grid, asked string) (Grid, error) {
	if asked == NoTotals {
		return g, nil
	}
	if at := slices.IndexFunc(g.Header, table.NamesTotal); at >= 0 && len(g.Header) > 1 {
		g = g.without(-1, at)
	}
	row, column, sure := g.findTotals()
	if row < 0 && column < 0 {
		return g, cmp.Or(g.checkSpares("column"), g.transposed().checkSpares("row"))
	}
	return g.without(row, column), t.acceptTotals(g.describe(row, column), sure || asked == Totals)
}

// checkSpares refuses several columns without a row, if one holds the totals of the ports. The others are then likelier shares or the like than ports.
func (g Grid) checkSpares(what string) error {
	if !sharePorts(g.Labels, g.Header) {
		return nil
	}
	spares := portsOutside(g.Header, g.Labels)
	ports := slices.DeleteFunc(indices(0, len(g.Header)), func(at int) bool { return slices.Contains(spares, g.Header[at]) })
	for _, name := range spares[:min(len(spares), mostSpares)] {
		rows := g.withColumns(append(slices.Clone(ports), slices.Index(g.Header, name))).Rows
		if found := findSums(rows, roundingStep(rows)); found.at == len(ports) && found.telling {
			return doubt(TotalsKey, "the %s %.40q holds totals, and stands beside others that may be no ports either; delete them, or give totals=%s if all are ports",
				what, name, NoTotals)
		}
	}
	return nil
}

// acceptTotals notes that some totals are passed over or, unless they are sure, asks.
func (t *Table) acceptTotals(described string, sure bool) error {
	t.HasSums = true
	if !sure {
		return doubt(TotalsKey, "is needed, since the volumes in %s of %s are the sums of the others; "+
			"give totals=%s to pass them over, or totals=%s if they are a port's", described, t.Name, Totals, NoTotals)
	}
	t.note("The totals in %s were passed over.", described)
	return nil
}

// describe names a row and a column, either of which may be -1.
func (g Grid) describe(row, column int) string {
	var parts []string
	add := func(what string, names []string, at int) {
		switch {
		case at < 0:
		case names != nil && names[at] != "":
			parts = append(parts, fmt.Sprintf("the %s %.40q", what, names[at]))
		case at == 0:
			parts = append(parts, "the first "+what)
		default:
			parts = append(parts, "the last "+what)
		}
	}
	add("row", g.Labels, row)
	add("column", g.Header, column)
	return words.Join(parts, "and")
}

// without drops a row and a column, either of which may be -1.
func (g Grid) without(row, column int) Grid {
	return g.withRows(allBut(len(g.Rows), row)).withColumns(allBut(len(g.Rows[0]), column))
}

func allBut(n, left int) []int {
	return slices.DeleteFunc(indices(0, n), func(i int) bool { return i == left })
}
