package meaning

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/words"
)

var (
	sourceName = regexp.MustCompile(`\b(source|src|from|origin|ingress|input|in)\b`)
	targetName = regexp.MustCompile(`\b(destination|dest|dst|to|target|egress|output|out|sink)\b`)
	volumeName = regexp.MustCompile(`\b(volume|demand|traffic|rate|value|load|bandwidth|throughput|bytes|[kmgt]?(bps|b s|bit s))\b`)
)

// demandColumns are those of a list of demands.
type demandColumns struct{ source, target, volume int }

// listColumns returns the columns of a list of demands, or nil if the table is a matrix.
func (s *sheet) listColumns(volumeColumn string) (*demandColumns, error) {
	var filled []int
	for at, c := range s.Columns {
		isArrow := c.Kind == table.Words && distinctCells(s.Head, at) == 1 && !strings.ContainsFunc(s.Head[0].Cell(at), isAlphanumeric)
		if c.Kind != table.Empty && !isArrow && (at == 0 || !s.Columns[at-1].UnitBeside) {
			filled = append(filled, at)
		}
	}
	if len(filled) < 3 {
		return nil, nil
	}
	if isHeader, sure := s.startsWithHeader(filled); isHeader {
		if !sure {
			s.account.warn("Row %d was taken for a header, since its names come nowhere else. If it is a demand, add a header above it.", s.Head[0].Line)
		}
		s.TakeHeader()
		*s = *newSheet(s.Table, s.account)
	}
	source, target, named := s.namedEnds(filled)
	if !named {
		source, target = filled[0], filled[1]
	}
	rest := s.numeric.where(func(c *column) bool { return c.at != source && c.at != target })
	isList := named && len(rest) > 0 || len(rest) > 1 && s.holdEnds(source, target)
	if volumeColumn != "" && !named && s.Columns[source].Kind != s.Columns[target].Kind {
		return nil, doubt(VolumeColumnKey, "is only for a list of demands, and %s does not start with two columns of ports; leave it out", s.account.Name)
	}
	s.account.IsList = isList || volumeColumn != ""
	if volumeColumn != "" {
		volume, err := s.find(VolumeColumnKey, volumeColumn)
		if err == nil && !slices.Contains(rest, volume) {
			err = doubt(VolumeColumnKey, "column %s of %s holds ports; use %s", volume.label(), s.account.Name, rest.list())
		}
		if err != nil {
			return nil, err
		}
		return &demandColumns{source, target, volume.at}, nil
	}
	if isList {
		volume := only(rest, rest.named(volumeName), rest.where(func(c *column) bool { return !c.is(numberingName) }))
		if volume == nil {
			return nil, doubt(VolumeColumnKey, "is needed to say which column of %s holds the volumes: %s", s.account.Name, rest.list())
		}
		return &demandColumns{source, target, volume.at}, nil
	}
	if len(filled) != 3 || s.Columns[filled[2]].Kind == table.Words {
		return nil, nil
	}
	return s.listOfThree(&demandColumns{source, target, filled[2]})
}

// namedEnds returns the columns that are headed as the sources and the destinations.
func (s *sheet) namedEnds(filled []int) (source, target int, ok bool) {
	var sources, targets []int
	for _, at := range filled {
		switch name := plainWords(s.Columns[at].Name); {
		case sourceName.MatchString(name) && !targetName.MatchString(name):
			sources = append(sources, at)
		case targetName.MatchString(name) && !sourceName.MatchString(name) && !volumeName.MatchString(name):
			targets = append(targets, at)
		}
	}
	if len(sources) == 0 || len(targets) != 1 {
		return 0, 0, false
	}
	return sources[0], targets[0], true
}

// holdEnds tells two columns of ports from two labels of the rows of a matrix, which neither repeat nor are shared.
func (s *sheet) holdEnds(source, target int) bool {
	if s.Columns[source].Kind != table.Words || s.Columns[target].Kind != table.Words {
		return false
	}
	return distinctCells(s.Head, target) < len(s.Head) || slices.ContainsFunc(s.Head, func(r table.Row) bool {
		return r.Cell(source) != r.Cell(target) && s.occurrences(r.Cell(source), target) > 0
	})
}

func (s *sheet) occurrences(name string, columns ...int) (n int) {
	for _, row := range s.Head {
		for _, at := range columns {
			if row.Cell(at) == name {
				n++
			}
		}
	}
	return n
}

// startsWithHeader tells a header such as "src,dst,2024,2025" from a demand, since its names come nowhere else.
func (s *sheet) startsWithHeader(filled []int) (isHeader, sure bool) {
	var named []int
	years := 0
	for _, at := range filled {
		if cell := s.Head[0].Cell(at); year.MatchString(cell) {
			years++
		} else if plainWords(cell) != "" {
			named = append(named, at)
		}
	}
	recurs := func(row table.Row) bool {
		return slices.ContainsFunc(named, func(at int) bool { return s.occurrences(row.Cell(at), named...) > 1 })
	}
	if len(s.Head) < 2 || len(named) < 2 || recurs(s.Head[0]) {
		return false, false
	}
	has := func(name *regexp.Regexp) bool {
		return slices.ContainsFunc(s.Head[0].Cells, func(cell string) bool {
			return cell != "" && strings.EqualFold(name.FindString(strings.ToLower(cell)), cell)
		})
	}
	namesEnds, ofYears := has(sourceName) && has(targetName), years > 0 && years+len(named) == len(filled)
	if _, _, isHeaded := s.namedEnds(filled); isHeaded || s.Columns[named[0]].Name != "" && !namesEnds {
		return false, false
	}
	// Where each row has new ports, a row of years may be a demand like the others.
	return namesEnds || ofYears && recurs(s.Head[1]), namesEnds && ofYears
}

// listOfThree returns the list, or nil if its three columns are a matrix.
func (s *sheet) listOfThree(list *demandColumns) (*demandColumns, error) {
	switch cs := s.numeric; {
	case s.Columns[list.target].Kind == table.Words:
		return list, nil
	case len(cs) < 3 || !cs[0].isWhole() || !cs[1].isWhole() || len(cs[0].values) != len(cs[1].values) || len(cs[0].values) != len(cs[2].values):
		return nil, nil
	}
	// Three columns of numbers are also a matrix of three ports, perhaps under their numbers, or of two beside theirs.
	from, to, volumes := s.numeric[0].values, s.numeric[1].values, s.numeric[2].values
	switch rows, named := len(from), s.numeric[0].Name != ""; {
	case rows > 4 || rows == 4 && !table.Counts([]float64{from[0], to[0], volumes[0]}):
		return list, nil
	case named || rows == 3 && (max(slices.Max(from), slices.Max(to)) > 6 || from[0]+to[1]+volumes[2] == 0): // three demands join at most six ports
		return nil, nil
	}
	return nil, errors.New("it may be a matrix or a list of demands; add a header such as source,destination,volume, or one that names the outputs")
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

type demand struct {
	source, target string
	volume         float64
}

// demandList is demands with their ports, in the order in which those first come.
type demandList struct {
	demands []demand
	ports   []string
	known   map[string]bool // by portKey
}

func (l *demandList) has(port string) bool { return l.known[portKey(port)] }

func (l *demandList) addPort(name string) {
	if l.known == nil {
		l.known = map[string]bool{}
	}
	if !l.has(name) {
		l.known[portKey(name)], l.ports = true, append(l.ports, name)
	}
}

func (t *Table) readDemandList(s *sheet, at demandColumns, totals string) error {
	var list demandList
	err := s.Each([]int{at.volume}, func(row *table.Row, values []table.Value) error {
		d := demand{row.Cell(at.source), strings.TrimSuffix(row.Cell(at.target), ":"), values[0].Number}
		for _, name := range []string{d.source, d.target} {
			if x, err := strconv.ParseFloat(name, 64); name == "" || err == nil && hasFraction(x) {
				return fmt.Errorf("row %d: %q is not the name or the number of a port; a row needs a source, a destination and a volume", row.Line, name)
			}
			list.addPort(name)
		}
		switch {
		case d.volume < 0:
			return fmt.Errorf("row %d: a volume cannot be negative", row.Line)
		case len(list.ports) > maxPorts || len(list.demands) == maxCells:
			return fmt.Errorf("row %d is past the limit of %d ports or %d rows", row.Line, maxPorts, maxCells)
		}
		list.demands = append(list.demands, d)
		return nil
	})
	if err != nil || list.demands == nil {
		return cmp.Or(err, table.ErrNoNumbers)
	}
	label := func(at int, use string) string {
		t.Columns[at].Use = use
		return fmt.Sprintf("column %s as %s", (&column{Column: s.Columns[at], place: at + 1}).label(), use)
	}
	t.Summary = fmt.Sprintf("Read %s of %s: %s, %s and %s.", words.Counted(len(list.demands), "row", "rows"), t.Name,
		label(at.source, "sources"), label(at.target, "destinations"), label(at.volume, "volumes"))
	list, err = t.listWithoutTotals(list, totals)
	if err != nil {
		return err
	}
	sortNumbered(list.ports)
	t.takeList(list)
	sources, targets := list.ends()
	t.warnOfOneSided(sources, "as a source", targets, "as a destination")
	volumes := s.Columns[at.volume]
	t.scale(t.Rows, cmp.Or(cellUnit(volumes), statedUnit([]string{volumes.Name}, s.remarksBeside(at))))
	return nil
}

// remarksBeside adds to the table's remarks the columns of words that say the same in every row.
func (s *sheet) remarksBeside(list demandColumns) []string {
	remarks := s.Remarks
	for at, c := range s.Columns {
		if c.Kind == table.Words && at != list.source && at != list.target && distinctCells(s.Head, at) == 1 {
			remarks = append(remarks, s.Head[0].Cell(at))
		}
	}
	return remarks
}

// ends returns the ports that are sources and those that are destinations.
func (l *demandList) ends() (sources, targets []string) {
	var from, to demandList
	for _, d := range l.demands {
		from.addPort(d.source)
		to.addPort(d.target)
	}
	return from.ports, to.ports
}

// matrix has a row for each of some sources and a column for each of some targets, which must be all that the demands have.
func (l *demandList) matrix(sources, targets []string) (g Grid, repeats int) {
	g = Grid{Labels: sources, Header: targets}
	for range sources {
		g.Rows = append(g.Rows, make([]float64, len(targets)))
	}
	rows, columns := portPlaces(sources), portPlaces(targets)
	for _, d := range l.demands {
		cell := &g.Rows[rows[portKey(d.source)]][columns[portKey(d.target)]]
		if *cell > 0 {
			repeats++
		}
		*cell += d.volume
	}
	return g, repeats
}

// listWithoutTotals drops the demands to or from a port that stands for a total. A list seldom has any, so only its user can be sure.
func (t *Table) listWithoutTotals(list demandList, asked string) (demandList, error) {
	if asked == NoTotals {
		return list, nil
	}
	g, _ := list.matrix(list.ends())
	row, column, telling := g.findTotals()
	if lastRow, lastColumn := len(g.Rows)-1, len(g.Header)-1; g.endsInGrandTotal() {
		row, column, telling = lastRow, lastColumn, true
	}
	isNamed := column >= 0 && table.NamesTotal(g.Header[column])
	if row < 0 && column < 0 || asked == "" && !telling && !isNamed {
		return list, nil
	}
	if err := t.acceptTotals(g.describe(row, column), isNamed || asked == Totals); err != nil {
		return list, err
	}
	var kept demandList
	for _, d := range list.demands {
		if (row < 0 || portKey(d.source) != portKey(g.Labels[row])) && (column < 0 || portKey(d.target) != portKey(g.Header[column])) {
			kept.addPort(d.source)
			kept.addPort(d.target)
			kept.demands = append(kept.demands, d)
		}
	}
	if kept.demands == nil {
		return kept, errors.New("it holds nothing but totals")
	}
	return kept, nil
}

// endsInGrandTotal reports whether the last row and column hold nothing but the sum of all the other cells, of which there are several.
func (g Grid) endsInGrandTotal() bool {
	cells, lastRow := slices.Concat(g.Rows...), g.Rows[len(g.Rows)-1]
	corner := cells[len(cells)-1]
	return count(lastRow, positive) == 1 && count(g.column(len(lastRow)-1), positive) == 1 && count(cells, positive) > 3 &&
		scalar.EqualWithinRel(2*corner, floats.Sum(cells), 1e-3)
}

// takeList makes the table the square matrix of a list.
func (t *Table) takeList(list demandList) {
	g, repeats := list.matrix(list.ports, list.ports)
	t.Rows, t.Names = g.Rows, list.ports
	if repeats > 0 {
		t.warn("The volumes of %s were added to those of earlier rows with the same source and destination.",
			words.Counted(repeats, "row", "rows"))
	}
}

// sortNumbered puts names that differ only in a number in order, and leaves any others as they are.
func sortNumbered(names []string) {
	numbers := map[string]float64{}
	for _, name := range names {
		m := numbered.FindStringSubmatch(name)
		if m == nil || m[1] != numbered.FindStringSubmatch(names[0])[1] {
			return
		}
		numbers[name], _ = strconv.ParseFloat(m[2], 64)
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Compare(numbers[a], numbers[b]) })
}
