package meaning

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/words"
)

// noTraffic is what people write in a matrix for a port's traffic to itself.
var noTraffic = []string{"", "-", "–", "—", "x", "X"}

// fillDiagonal writes 0 for a blank or a dash in a matrix, if those lie on its diagonal and nowhere else.
func (s *sheet) fillDiagonal() {
	for left := range len(s.Columns) - 1 {
		for top := range 2 {
			rows := s.Head[min(top, len(s.Head)):]
			if n := len(rows); n > 0 && totalName.MatchString(rows[n-1].Cell(0)) {
				rows = rows[:n-1]
			}
			rows = rows[:min(len(rows), len(s.Columns)-left)]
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

func (t *Table) readDemandMatrix(s *sheet) error {
	s.fillDiagonal()
	corner := ""
	if at := slices.IndexFunc(s.Columns, func(c table.Column) bool { return c.Kind == table.Words }); at >= 0 {
		corner = s.Columns[at].Name
	}
	g, err := s.grid()
	if err != nil {
		return err
	}
	for _, row := range g.Rows {
		for j := range row {
			c := s.numeric[min(j, len(s.numeric)-1)]
			row[j] *= t.gigabits(c.Column, corner+" "+c.Name)
		}
	}
	if last := len(g.Header) - 1; last > 0 && totalName.MatchString(g.Header[last]) {
		g = g.withColumns(indices(0, last))
	}
	if last := len(g.Rows) - 1; last > 0 && totalName.MatchString(g.Labels[last]) {
		g = g.withRows(indices(0, last))
	}
	if g, err = g.withPortNumbers(); err != nil {
		return err
	}
	for i, row := range g.Rows {
		if slices.Min(row) < 0 {
			return fmt.Errorf("row %d: a volume cannot be negative", g.Lines[i])
		}
	}
	for _, c := range s.numeric {
		if g.Header == nil || slices.Contains(g.Header, c.Name) {
			s.use(c, "volumes")
		}
	}
	t.Summary = fmt.Sprintf("Read %s of %s: each as an input, and %s as its volumes to the outputs.",
		words.Counted(len(g.Rows), "row", "rows"), t.Name, words.Counted(len(g.Rows[0]), "column", "columns"))
	t.noteScale(t.gigabits(s.numeric[len(s.numeric)-1].Column, corner+" "+s.numeric[len(s.numeric)-1].Name))
	return t.matchPorts(g.inOrder())
}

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
	case unlabelled && width == rows+1 && distinct(first) == rows && !slices.ContainsFunc(first, hasFraction) && (g.Header != nil || table.Counts(first)):
		g.Labels = texts(first)
		return g.withColumns(indices(1, width)), nil
	case unlabelled && g.Header == nil && rows == width && table.Counts(first[1:]) && slices.Equal(first[1:], g.Rows[0][1:]) && rows > 3:
		return g, errors.New("its first row and column may be volumes or the numbers of the ports; if they are numbers, leave the corner empty")
	}
	return g, nil
}

// matchPorts makes the matrix square by the names of its ports, so that row i and column i are the same port.
func (t *Table) matchPorts(g Grid) error {
	keys := func(names []string) (all []string) {
		for _, name := range names {
			all = append(all, portKey(name))
		}
		return slices.Sorted(slices.Values(all))
	}
	inputs, outputs := keys(g.Labels), keys(g.Header)
	for _, names := range [][]string{inputs, outputs} {
		for i := 1; i < len(names); i++ {
			if names[i] != "" && names[i] == names[i-1] {
				return fmt.Errorf("the port %q is given twice", names[i])
			}
		}
	}
	named := inputs[0] != "" && outputs != nil && outputs[0] != ""
	shared := named && slices.ContainsFunc(inputs, func(name string) bool { return slices.Contains(outputs, name) })
	if !shared {
		if len(g.Rows) != len(g.Rows[0]) {
			return fmt.Errorf("it has %s of %s; a traffic matrix is square, and a list has a source, a destination and a volume in each row",
				words.Counted(len(g.Rows), "row", "rows"), words.Counted(len(g.Rows[0]), "number", "numbers"))
		}
		t.Rows = g.Rows
		if outputs != nil && outputs[0] != "" {
			t.Names = g.Header
		} else if inputs[0] != "" {
			t.Names = g.Labels
		}
		return nil
	}
	t.Names = slices.Clone(g.Header)
	for _, name := range g.Labels {
		if !slices.Contains(outputs, portKey(name)) {
			t.Names = append(t.Names, name)
		}
	}
	if len(t.Names) > max(len(inputs), len(outputs)) {
		return fmt.Errorf("the row %q has no column; give the rows and the columns the same names", t.Names[len(outputs)])
	}
	place := t.emptyMatrix()
	for i, row := range g.Rows {
		copy(t.Rows[place[portKey(g.Labels[i])]], row)
	}
	return nil
}
