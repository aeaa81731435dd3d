package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// ErrNoNumbers is the refusal of a file without any.
var ErrNoNumbers = errors.New("there is no table of numbers in it")

// findLayout works out from the first rows where the data start and what the
// columns hold. The comment, if there is one, is the last before them and may name the columns.
func findLayout(rows []Row, comment []string, sep separator, rest source) (*Table, error) {
	start := firstRow(rows)
	if start < 0 {
		return nil, noNumbers(rows)
	}
	t := &Table{Head: rows[start:], heading: comment, rest: rest}
	headingRows := 0
	if start > 0 {
		t.heading, headingRows = headingOf(rows[:start])
	}
	body := rowsOfNumbers(t.Head)
	if len(body) == 0 {
		return nil, ErrNoNumbers
	}
	t.findColumns(body, sep)
	if first := body[0].pattern; sep == ',' && start > 0 && len(t.heading) > 1 && slices.Contains(first[min(len(t.heading), len(first)):], number) &&
		first[0] == number && !t.notation.point && !t.notation.comma {
		return nil, fmt.Errorf("row %d has %d cells under a header of %d; if some commas mark decimals, separate the cells with semicolons",
			body[0].Line, len(first), len(t.heading))
	}
	t.nameColumns(body, sep)
	if !t.isNamed() {
		headingRows = 0
	}
	for _, title := range rows[:start-headingRows] {
		t.remark(title.Cells...)
	}
	return t, nil
}

func rowsOfNumbers(rows []Row) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return r.pattern.count(number) == 0 || isTotal(r.Cells) })
}

func noNumbers(rows []Row) error {
	for _, r := range slices.Backward(rows) {
		if i := slices.Index(r.Cells, uncalculated); i >= 0 {
			return fmt.Errorf("row %d, column %d: %w", r.Line, i+1, errUncalculated)
		}
		if i := slices.Index(r.pattern, broken); i >= 0 {
			return fmt.Errorf("row %d: %.40q is not a number, and no other cell is", r.Line, r.Cells[i])
		}
	}
	return ErrNoNumbers
}

// firstRow returns the index of the first row of data, or -1. A damaged row at
// the top counts as data, so that it is reported and not taken for a title.
func firstRow(rows []Row) int {
	var usual pattern
	seen := map[string]int{}
	for _, r := range rows {
		if r.pattern.count(number) > 0 && !isTotal(r.Cells) {
			if seen[string(r.pattern)]++; seen[string(r.pattern)] >= seen[string(usual)] {
				usual = r.pattern
			}
		}
	}
	if usual == nil {
		return -1
	}
	start := slices.IndexFunc(rows, func(r Row) bool { return slices.Equal(r.pattern, usual) })
	for i := start - 1; i >= 0; i-- {
		p := rows[i].pattern
		switch {
		case i == start-1 && lostItsNumber(rows[:start], usual):
			start = i
		case p.count(number) == 0 && p.count(word) >= usual.count(number), numbersColumns(rows[i], usual):
			return start // the header; all above it is title
		case !isTitle(p, usual):
			start = i
		}
	}
	return start
}

// underHeader reports whether the last of some rows lies right under a row of at least so many names.
func underHeader(rows []Row, names int) bool {
	n := len(rows)
	return n > 1 && rows[n-2].Line == rows[n-1].Line-1 && rows[n-2].pattern.count(word) >= names && rows[n-2].pattern.count(number) == 0
}

// lostItsNumber reports whether the last of some rows would be data but that its only
// number is spoilt, as in "Oslo,Rome,n/a". It would otherwise pass for the header.
func lostItsNumber(rows []Row, usual pattern) bool {
	r, at := rows[len(rows)-1], slices.Index(usual, number)
	if usual.count(number) != 1 || r.pattern.count(word) < usual.count(word) {
		return false
	}
	cell := r.Cell(at)
	return missing.MatchString(cell) || errorValue.MatchString(cell) ||
		underHeader(rows, len(usual)) && (cell == "" || r.pattern.at(at) == broken || endsInNumber.MatchString(cell))
}

var (
	endsInNumber = regexp.MustCompile(`[\s.~≈]\d[\d.,]*$`)
	unitCell     = regexp.MustCompile(`^(|[-–—%]|\[.*\]|\(.*\)|[mµμunp]?s|[kKMGT]?(B|bit|bps|b/s|bit/s)|(?i:bytes|bits|sec|seconds))$`)
)

// headingOf returns the names in the last of some rows or, if that only gives units, in the last two.
func headingOf(rows []Row) (names []string, rowsTaken int) {
	last := rows[len(rows)-1]
	cells := last.Cells[:len(last.pattern)]
	if !underHeader(rows, max(len(cells)-1, 2)) || slices.ContainsFunc(cells, func(cell string) bool { return !unitCell.MatchString(cell) }) {
		return cells, 1
	}
	above := rows[len(rows)-2]
	names = slices.Clone(above.Cells[:len(above.pattern)])
	for i := range names {
		if unit := strings.Trim(last.Cell(i), "-–—[]()"); unit != "" {
			names[i] += " (" + unit + ")"
		}
	}
	return names, 2
}

func isTitle(p, usual pattern) bool {
	if p.count(number) == 0 {
		return p.count(word) > 0 || len(p) != len(usual)
	}
	lacksValues := false // as a row of data with a note beside it does not
	for i, k := range usual {
		lacksValues = lacksValues || k == number && p.at(i) != number
	}
	extra := p.count(word) - usual.count(word)
	return p[0] == word && lacksValues && (extra > 1 || extra == 1 && len(p) != len(usual) && p.count(number) < max(usual.count(number), 2))
}

// numbersColumns reports whether r is a header such as ",1,2,3" or "in\out,1,2,3".
func numbersColumns(r Row, usual pattern) bool {
	cells := r.Cells[:len(r.pattern)]
	corner := len(cells) == len(usual) && (r.pattern[0] == empty || r.pattern[0] == word) && r.pattern[0] != usual[0]
	if corner {
		cells = cells[1:]
	} else if len(cells) != len(usual)-1 {
		return false
	}
	if last := len(r.pattern) - 1; corner && len(cells) > 2 && r.pattern[last] == word && usual[last] == number {
		cells = cells[:len(cells)-1] // it may head the totals
	}
	numbers, ok := wholeNumbers(cells)
	return ok && (Counts(numbers) || corner && len(numbers) > 1 && numbers[0] > 1 && rising(numbers))
}

func wholeNumbers(cells []string) ([]float64, bool) {
	numbers := make([]float64, len(cells))
	for i, cell := range cells {
		v, _, ok := plain(cell)
		if !ok || v != math.Trunc(v) {
			return nil, false
		}
		numbers[i] = v
	}
	return numbers, true
}

func rising(values []float64) bool {
	return slices.IsSorted(values) && len(slices.Compact(slices.Clone(values))) == len(values)
}

var total = regexp.MustCompile(`^(?i:(grand |sub|row )?totals?|sum|summe|gesamt|Σ):?$`)

// NamesTotal reports whether a name is one of the few that no port or size has. Any other total is known by its arithmetic.
func NamesTotal(name string) bool {
	return name != "" && name[0] >= 'A' && len(name) <= len("grand totals:") && total.MatchString(name)
}

func isTotal(cells []string) bool {
	i := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	return i >= 0 && NamesTotal(cells[i])
}

// Counts reports whether the values run 0, 1, 2, … or 1, 2, 3, …
func Counts(values []float64) bool {
	for i, v := range values {
		if v != values[0]+float64(i) {
			return false
		}
	}
	return len(values) > 1 && (values[0] == 0 || values[0] == 1)
}
