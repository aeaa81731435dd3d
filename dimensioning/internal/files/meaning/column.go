package meaning

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/words"
)

// column is a column of numbers or timestamps, with what its name and its first rows show.
type column struct {
	table.Column
	at    int    // in the table
	place int    // among the columns of numbers, from 1
	words string // of its name

	values []float64
	steps  []float64 // from each value to the next
}

type columns []*column

// sheet is a table whose columns are being given their uses.
type sheet struct {
	*table.Table
	account *Account
	numeric columns
}

func newSheet(t *table.Table, a *Account) *sheet {
	s := &sheet{Table: t, account: a}
	anyNumbers := slices.ContainsFunc(t.Columns, func(c table.Column) bool { return c.Kind == table.Numbers || c.Kind == table.Stamps })
	a.Columns, a.Rows = make([]Column, len(t.Columns)), nil
	for at, c := range t.Columns {
		a.Columns[at].Name = c.Name
		if c.Kind == table.Numbers || c.Kind == table.Stamps || (c.Kind == table.Mixed || c.Kind == table.Ranges) && !anyNumbers {
			s.numeric = append(s.numeric, s.column(at, len(s.numeric)+1))
			a.Columns[at].Place = len(s.numeric)
		}
	}
	for _, row := range t.Head[:min(len(t.Head), shownRows)] {
		a.Rows = append(a.Rows, row.Cells)
	}
	return s
}

func (s *sheet) column(at, place int) *column {
	c := &column{Column: s.Columns[at], at: at, place: place, words: plainWords(s.Columns[at].Name)}
	var lastWhole, lastFraction float64
	for i, v := range s.Sample(at) {
		whole, fraction := v.Split()
		c.values = append(c.values, v.Number)
		if i > 0 {
			c.steps = append(c.steps, whole-lastWhole+(fraction-lastFraction))
		}
		lastWhole, lastFraction = whole, fraction
	}
	return c
}

// use records what a column was taken for.
func (s *sheet) use(c *column, as string) { s.account.Columns[c.at].Use = as }

// find returns the column that a key names by its name or its place.
func (s *sheet) find(key, text string) (*column, error) {
	for _, c := range s.numeric {
		if strings.EqualFold(c.Name, text) {
			return c, nil
		}
	}
	if n, err := strconv.Atoi(text); err == nil && n >= 1 && n <= len(s.numeric) {
		return s.numeric[n-1], nil
	}
	return nil, doubt(key, "%.40q is not a column of numbers in %s; use %s", text, s.account.Name, s.numeric.list())
}

func (cs columns) where(keep func(*column) bool) columns {
	return slices.DeleteFunc(slices.Clone(cs), func(c *column) bool { return !keep(c) })
}

func (cs columns) named(name *regexp.Regexp) columns {
	return cs.where(func(c *column) bool { return c.is(name) })
}

func (cs columns) without(others ...*column) columns {
	return cs.where(func(c *column) bool { return !slices.Contains(others, c) })
}

// places returns where the columns stand in the table.
func (cs columns) places() (at []int) {
	for _, c := range cs {
		at = append(at, c.at)
	}
	return at
}

// only returns the member of the first of the sets that has just one, or nil.
func only(sets ...columns) *column {
	for _, cs := range sets {
		if len(cs) == 1 {
			return cs[0]
		}
	}
	return nil
}

// list offers the columns in a sentence.
func (cs columns) list() string {
	const mostListed = 12
	var labels []string
	for _, c := range cs {
		labels = append(labels, c.label())
	}
	if len(labels) > mostListed {
		labels = append(labels[:mostListed-1], "a later one")
	}
	return words.Join(labels, "or")
}

// label names a column in a sentence.
func (c *column) label() string {
	if c.Name != "" {
		return fmt.Sprintf("%.40q", c.Name)
	}
	return strconv.Itoa(c.place)
}

func (c *column) is(name *regexp.Regexp) bool { return name.MatchString(c.words) }

func count(values []float64, test func(float64) bool) (n int) {
	for _, x := range values {
		if test(x) {
			n++
		}
	}
	return n
}

func positive(x float64) bool    { return x > 0 }
func negative(x float64) bool    { return x < 0 }
func hasFraction(x float64) bool { return x != math.Trunc(x) }

func (c *column) isWhole() bool { return !slices.ContainsFunc(c.values, hasFraction) }

// alwaysRises is true of a column that numbers or times the rows.
func (c *column) alwaysRises() bool { return count(c.steps, positive) == len(c.steps) }

// numbersRows reports whether the column rises by one in each row.
func (c *column) numbersRows() bool {
	return count(c.steps, func(step float64) bool { return step == 1 }) == len(c.steps)
}

// mostlyRises allows for the few steps back that timestamps from several queues take.
func (c *column) mostlyRises() bool {
	rises := count(c.steps, positive)
	return rises > 0 && count(c.steps, negative) <= rises/10
}

// tick returns the step of a column that times slots, of which a few may be missing, or else 0.
func (c *column) tick() float64 {
	const evenShare, tolerance = 0.7, 0.01
	if len(c.steps) == 0 || !c.alwaysRises() {
		return 0
	}
	tick := quantile(slices.Sorted(slices.Values(c.steps)), 0.5)
	if even := count(c.steps, func(step float64) bool { return math.Abs(step/tick-1) < tolerance }); float64(even) < evenShare*float64(len(c.steps)) {
		return 0
	}
	return tick
}

func quantile(sorted []float64, share float64) float64 {
	return sorted[int(share*float64(len(sorted)-1))]
}
