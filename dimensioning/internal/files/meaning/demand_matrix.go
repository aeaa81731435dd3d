package meaning

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// noTraffic is what people write in a matrix for a port's traffic to itself.
var noTraffic = []string{"", "-", "–", "—", "x", "X"}

// fillDiagonal writes 0 for a blank or a dash in a matrix, if those lie on its diagonal and nowhere else.
func (s *sheet) fillDiagonal() {
	for left := range len(s.Columns) - 1 {
		for top := range 2 {
			rows := s.Head[min(top, len(s.Head)):]
			rows = rows[:min(len(rows), len(s.Columns)-left)]
			if n := len(rows); n > 2 && !slices.Contains(noTraffic, rows[n-1].Cell(left+n-1)) || n > 0 && table.NamesTotal(rows[n-1].Cell(0)) {
				rows = rows[:n-1] // it may hold totals
			}
			diagonal := len(rows) > 1
			for i, row := range rows {
				diagonal = diagonal && slices.Contains(noTraffic, row.Cell(left+i)) && (i == 0 || !slices.Contains(noTraffic, row.Cell(left+i-1)))
			}
			if diagonal {
				for i := range rows {
					s.SetZero(top+i, left+i)
				}
				*s = *newSheet(s.Table, s.account)
				return
			}
		}
	}
}

func (t *Table) readDemandMatrix(s *sheet, totals string) error {
	s.fillDiagonal()
	g, err := s.grid()
	if err != nil {
		return err
	}
	for i, row := range g.Rows {
		if slices.Min(row) < 0 {
			return fmt.Errorf("row %d: a volume cannot be negative", g.Lines[i])
		}
	}
	g, err = g.withPortNumbers()
	if err != nil {
		return err
	}
	if err := t.scaleColumns(s, g); err != nil {
		return err
	}
	if slices.ContainsFunc(g.Header, isUnit) { // a title such as "Traffic in Mb/s", cut at its spaces
		g.Header = nil
	}
	g, err = t.withoutTotals(g, totals)
	if err != nil {
		return err
	}
	for _, c := range s.numeric {
		if g.Header == nil || slices.Contains(g.Header, c.Name) {
			s.use(c, "volumes")
		}
	}
	t.Summary = fmt.Sprintf("Read %s of %s: each as an input, and %s as its volumes to the outputs.",
		words.Counted(len(g.Rows), "row", "rows"), t.Name, words.Counted(len(g.Rows[0]), "column", "columns"))
	if err := t.matchPorts(g.inOrder()); err != nil {
		return err
	}
	if totals != NoTotals && onlyLastSendsToItself(t.Rows) {
		t.HasSums = true
		t.Notes = append(t.Notes, note.Warn("Only the last port of %s sends to itself, as a row and a column of means or the like would seem to.", t.Name).
			Setting("It is a port", TotalsKey, NoTotals))
	}
	return nil
}

func onlyLastSendsToItself(rows [][]float64) bool {
	const leastPorts = 4 // among fewer it may well be chance
	for i, row := range rows {
		if (row[i] > 0) != (i == len(rows)-1) {
			return false
		}
	}
	return len(rows) >= leastPorts
}

// scaleColumns turns the cells of a matrix into Gb/s. The unit of a column is in its cells or its name, or else in the corner, the title or the other names.
func (t *Table) scaleColumns(s *sheet, g Grid) error {
	var corner []string
	volumes := s.numeric[max(len(s.numeric)-len(g.Rows[0]), 0):]
	for at, c := range s.Columns {
		if !slices.Contains(volumes.places(), at) {
			corner = append(corner, c.Name)
		}
	}
	shared := statedUnit(corner, s.Remarks, slices.DeleteFunc(slices.Concat(g.Labels, g.Header), isShortName))
	var stated, bare *column
	for j, c := range volumes {
		u := cellUnit(c.Column)
		if !isShortName(c.Name) {
			u = cmp.Or(u, statedUnit([]string{c.Name}))
		}
		u = cmp.Or(u, shared)
		cells := make([][]float64, len(g.Rows))
		for i, row := range g.Rows {
			cells[i] = row[j : j+1]
		}
		t.scale(cells, u)
		if u.of == quantity.BitRate {
			stated = c
		} else if u.text == "" && slices.Max(g.column(j)) > 0 {
			bare = c
		}
	}
	if stated != nil && bare != nil {
		return fmt.Errorf("column %s has a unit and column %s has none; state the unit once, in the corner or a title", stated.label(), bare.label())
	}
	return nil
}

func isUnit(name string) bool {
	return !isShortName(name) && statedUnit([]string{name}).text == strings.Trim(name, "()[]")
}

// isShortName is true of a port such as "GB" or "MB", whose name is no unit.
func isShortName(name string) bool { return len(name) <= len("GB") }

// withPortNumbers turns a first row or column that numbers the ports into labels.
func (g Grid) withPortNumbers() (Grid, error) {
	texts := func(numbers []float64) (names []string) {
		for _, x := range numbers {
			names = append(names, strconv.FormatFloat(x, 'f', -1, 64))
		}
		return names
	}
	rows, width := len(g.Rows), len(g.Rows[0])
	unlabelled := slices.Max(g.Labels) == ""
	switch first := g.column(0); {
	case g.Header == nil && rows == width+1 && table.Counts(g.Rows[0]):
		g.Header = texts(g.Rows[0])
		return g.withRows(indices(1, rows)), nil
	case unlabelled && table.Counts(first) && (width == rows+1 || width == rows+2 && g.Header != nil && slices.Equal(g.Header[1:rows+1], texts(first))),
		unlabelled && width == rows+1 && g.Header != nil && distinct(first) == rows && !slices.ContainsFunc(first, hasFraction) &&
			findSums(g.Rows, roundingStep(g.Rows)).at < 0:
		g.Labels = texts(first)
		return g.withColumns(indices(1, width)), nil
	case unlabelled && g.Header == nil && rows == width && table.Counts(first[1:]) && slices.Equal(first[1:], g.Rows[0][1:]) && rows > 3:
		return g, errors.New("its first row and column may be volumes or the numbers of the ports; if they are numbers, leave the corner empty")
	}
	return g, nil
}

func (g Grid) errShape() error {
	return fmt.Errorf("it has %s of %s; a traffic matrix is square, and a list has a source, a destination and a volume in each row",
		words.Counted(len(g.Rows), "row", "rows"), words.Counted(len(g.Rows[0]), "number", "numbers"))
}

// matchPorts makes the matrix square by the names of its ports, so that row i and column i are the same port.
func (t *Table) matchPorts(g Grid) error {
	inputs, outputs := slices.Sorted(slices.Values(portKeys(g.Labels))), slices.Sorted(slices.Values(portKeys(g.Header)))
	if len(g.Rows[0]) == 1 && len(g.Rows) > 1 {
		return g.errShape()
	}
	for _, names := range [][]string{inputs, outputs} {
		for i := 1; i < len(names); i++ {
			if names[i] != "" && names[i] == names[i-1] {
				return fmt.Errorf("the port %q is given twice", names[i])
			}
		}
	}
	if !sharePorts(g.Labels, g.Header) {
		if len(g.Rows) != len(g.Rows[0]) {
			return g.errShape()
		}
		t.Rows = g.Rows
		if inputs[0] != "" && outputs != nil && outputs[0] != "" && orderOf(g.Labels) == nil {
			t.warn("The rows and the columns of %s have no name in common, so they were matched in their order.", t.Name)
		}
		if outputs != nil && outputs[0] != "" {
			t.Names = g.Header
		} else if inputs[0] != "" {
			t.Names = g.Labels
		}
		return nil
	}
	t.Names = slices.Concat(g.Header, portsOutside(g.Labels, g.Header))
	if len(t.Names) > maxPorts {
		return fmt.Errorf("its %d ports are past the limit of %d", len(t.Names), maxPorts)
	}
	if len(t.Names) > max(len(inputs), len(outputs)) {
		return fmt.Errorf("the row %q has no column; give the rows and the columns the same names", t.Names[len(outputs)])
	}
	t.warnOfOneSided(g.Labels, "in the rows", g.Header, "in the columns")
	for range t.Names {
		t.Rows = append(t.Rows, make([]float64, len(t.Names)))
	}
	places := portPlaces(t.Names)
	for i, row := range g.Rows {
		copy(t.Rows[places[portKey(g.Labels[i])]], row)
	}
	return nil
}
