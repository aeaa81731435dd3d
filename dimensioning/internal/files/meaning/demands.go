package meaning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// maxPorts keeps the matrix of a list of demands within maxCells.
const maxPorts = 500

var (
	errCaptureNotMatrix = errors.New("this is a capture, where a matrix is needed")

	sourceName = regexp.MustCompile(`\b(source|src|from|origin|ingress|input|in)\b`)
	targetName = regexp.MustCompile(`\b(destination|dest|dst|to|target|egress|output|out|sink)\b`)
	volumeName = regexp.MustCompile(`\b(volume|demand|traffic|rate|value|load|bandwidth|throughput|bytes|[kmgt]?(bps|b s|bit s))\b`)
	totalName  = regexp.MustCompile(`^(?i:(grand |row )?totals?|sum|all)$`)

	rateInName   = regexp.MustCompile(`\b([kKMGTmgt]?)(bps|b/s|bit/s|bits/s|Bps|B/s)\b`)
	amountInName = regexp.MustCompile(`\b([kKMGT]i?B|(?i:[kmgt]?bytes|octets|packets|pps))\b`)
)

// ReadDemands reads the traffic from each input to each output as a square matrix. The file
// holds that, or rows of a source, a destination and a volume. Cells that are stated as rates come in Gb/s.
func ReadDemands(ctx context.Context, path string) (*Table, error) {
	return readSmall(ctx, path, func(t *Table, s *sheet) error {
		list, err := s.demandList()
		if list != nil {
			err = t.readDemandList(s, *list)
		} else if err == nil {
			err = t.readDemandMatrix(s)
		}
		if err != nil {
			return err
		}
		t.Summary += fmt.Sprintf(" That is %s, with a mean of %s from each input.", words.Counted(len(t.Rows), "port", "ports"), words.Number(t.meanRowSum()))
		if isNumbering(t.Names) {
			t.Names = nil
		}
		return nil
	})
}

var plainPort = regexp.MustCompile(`^(?i:(in|out)(put)?|port|to)?[ _]?`)

// isNumbering reports whether the names say no more than 1, 2, 3, …
func isNumbering(names []string) bool {
	for i, name := range names {
		if plainPort.ReplaceAllString(name, "") != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}

// gigabits returns what a value of a column is in Gb/s, if its cells or a heading state a rate, and else 1.
func (t *Table) gigabits(c table.Column, heading string) float64 {
	heading = strings.ReplaceAll(heading, "_", " ")
	m := rateInName.FindStringSubmatch(heading)
	switch {
	case c.Unit == quantity.BitRate:
		return 1e-9
	case c.Unit == quantity.Number && m != nil:
		scale := map[string]float64{"": 1e-9, "k": 1e-6, "m": 1e-3, "g": 1, "t": 1e3}[strings.ToLower(m[1])]
		if m[2][0] == 'B' {
			scale *= 8
		}
		return scale
	}
	t.Amounts = t.Amounts || c.Unit != quantity.Number || amountInName.MatchString(heading)
	return 1
}

// demandColumns are those of a list of demands.
type demandColumns struct{ source, target, volume int }

// demandList returns the columns of a list of demands, or nil if the table is a matrix.
func (s *sheet) demandList() (*demandColumns, error) {
	var filled, sources, targets []int
	for at, c := range s.Columns {
		if c.Kind == table.Empty || c.Kind == table.Words && distinctCells(s.Head, at) == 1 && !strings.ContainsFunc(s.Head[0].Cell(at), isAlphanumeric) {
			continue // nothing, or an arrow between the ports
		}
		filled = append(filled, at)
		switch name := plainWords(c.Name); {
		case sourceName.MatchString(name) && !targetName.MatchString(name):
			sources = append(sources, at)
		case targetName.MatchString(name) && !sourceName.MatchString(name) && !volumeName.MatchString(name):
			targets = append(targets, at)
		}
	}
	if len(sources) > 0 && len(targets) == 1 {
		rest := s.numeric.where(func(c *column) bool { return c.at != sources[0] && c.at != targets[0] })
		if volume := only(rest, rest.named(volumeName)); volume != nil {
			return &demandColumns{sources[0], targets[0], volume.at}, nil
		}
	}
	if len(filled) != 3 || s.Columns[filled[2]].Kind == table.Words {
		return nil, nil
	}
	list := &demandColumns{filled[0], filled[1], filled[2]}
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

func isAlphanumeric(r rune) bool { return plainWords(string(r)) != "" || r >= '0' && r <= '9' }

func distinctCells(rows []table.Row, at int) int {
	seen := map[string]bool{}
	for _, row := range rows {
		seen[row.Cell(at)] = true
	}
	return len(seen)
}

// portKey is the same for names that differ only in letter case, in how Unicode spells them or in a final stop.
func portKey(name string) string {
	return strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ".")
}

func (t *Table) readDemandList(s *sheet, at demandColumns) error {
	type demand struct {
		source, target string
		volume         float64
	}
	var demands []demand
	known := map[string]bool{}
	scale := t.gigabits(s.Columns[at.volume], s.Columns[at.volume].Name)
	err := s.Each([]int{at.volume}, func(row *table.Row, values []table.Value) error {
		d := demand{row.Cell(at.source), strings.TrimSuffix(row.Cell(at.target), ":"), values[0].Number * scale}
		for _, name := range []string{d.source, d.target} {
			if x, err := strconv.ParseFloat(name, 64); name == "" || err == nil && hasFraction(x) {
				return fmt.Errorf("row %d: %q is not the name or the number of a port; a row needs a source, a destination and a volume", row.Line, name)
			}
			if !known[portKey(name)] {
				known[portKey(name)], t.Names = true, append(t.Names, name)
			}
		}
		switch {
		case d.volume < 0:
			return fmt.Errorf("row %d: a volume cannot be negative", row.Line)
		case len(t.Names) > maxPorts || len(demands) == maxCells:
			return fmt.Errorf("row %d is past the limit of %d ports or %d rows", row.Line, maxPorts, maxCells)
		}
		demands = append(demands, d)
		return nil
	})
	if err != nil || demands == nil {
		return cmp.Or(err, table.ErrNoNumbers)
	}
	sortNumbered(t.Names)
	place := t.emptyMatrix()
	repeats := 0
	for _, d := range demands {
		cell := &t.Rows[place[portKey(d.source)]][place[portKey(d.target)]]
		if *cell > 0 {
			repeats++
		}
		*cell += d.volume
	}
	if repeats > 0 {
		t.note("The volumes of %s were added to those of earlier rows with the same source and destination.", words.Counted(repeats, "row", "rows"))
	}
	label := func(at int, use string) string {
		t.Columns[at].Use = use
		return fmt.Sprintf("column %s as %s", (&column{Column: s.Columns[at], place: at + 1}).label(), use)
	}
	t.Summary = fmt.Sprintf("Read %s of %s: %s, %s and %s.", words.Counted(len(demands), "row", "rows"), t.Name,
		label(at.source, "sources"), label(at.target, "destinations"), label(at.volume, "volumes"))
	t.noteScale(scale)
	return nil
}

func (t *Table) noteScale(scale float64) {
	if scale != 1 {
		t.note("Its rates were turned into Gb/s.")
	}
}

// emptyMatrix makes Rows a matrix of zeros for the Names, and returns the place of each by its portKey.
func (t *Table) emptyMatrix() map[string]int {
	place := map[string]int{}
	t.Rows = nil
	for i, name := range t.Names {
		place[portKey(name)], t.Rows = i, append(t.Rows, make([]float64, len(t.Names)))
	}
	return place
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
