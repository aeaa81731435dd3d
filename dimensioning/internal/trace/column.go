package trace

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
)

// The words that name a column of timestamps and one of arrivals.
var (
	timeWords  = []string{"time", "times", "timestamp", "timestamps", "ts", "t", "epoch"}
	countWords = []string{"arrivals", "packets", "pkts", "count", "counts"}
)

// secondsIn returns the seconds in a unit named in lower case, or 0.
func secondsIn(name string) float64 {
	switch name {
	case "s", "sec", "secs", "second", "seconds":
		return 1
	case "ms", "msec", "millisecond", "milliseconds":
		return 1e-3
	case "us", "µs", "μs", "usec", "microsecond", "microseconds":
		return 1e-6
	case "ns", "nsec", "nanosecond", "nanoseconds":
		return 1e-9
	case "ps", "picosecond", "picoseconds":
		return 1e-12
	}
	return 0
}

// nameWords splits a column's name, such as "Time (ms)" or "time_ms", into lower-case words.
func nameWords(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
}

// fileHead is the first rows of a file, from which its column is chosen.
type fileHead struct {
	header []string // may be nil
	rows   [][]float64
	lines  []int
}

const headRows = 200

func (h *fileHead) width() int { return len(h.rows[0]) }

// label names a column in a sentence.
func (h *fileHead) label(column int) string {
	if h.header != nil && h.header[column] != "" {
		return fmt.Sprintf("%.40q", h.header[column])
	}
	return strconv.Itoa(column + 1)
}

func (h *fileHead) words(column int) []string {
	if h.header == nil {
		return nil
	}
	return nameWords(h.header[column])
}

// steps returns the least and the greatest change from row to row in a column.
func (h *fileHead) steps(column int) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for i := 1; i < len(h.rows); i++ {
		step := h.rows[i][column] - h.rows[i-1][column]
		least, most = min(least, step), max(most, step)
	}
	return least, most
}

// rises reports whether a column numbers or times the rows.
func (h *fileHead) rises(column int) bool {
	least, _ := h.steps(column)
	return least > 0
}

func (h *fileHead) where(keep func(column int) bool) (columns []int) {
	for column := range h.width() {
		if keep(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// choose finds the column that was asked for or, failing that, the only one
// that both behaves and, where that is not enough, is named as it should.
func (h *fileHead) choose(s settings) (int, error) {
	var labels []string
	for column := range h.width() {
		labels = append(labels, h.label(column))
	}
	if len(labels) > 12 {
		labels = append(labels[:11], "a later one")
	}
	if s.column != "" {
		if at := slices.IndexFunc(h.header, func(name string) bool { return strings.EqualFold(name, s.column) }); at >= 0 {
			return at, nil
		}
		if n, err := strconv.Atoi(s.column); err == nil && n >= 1 && n <= h.width() {
			return n - 1, nil
		}
		return 0, model.BadInput(columnKey, "%.40q is not a column of numbers in the file; use %s", s.column, words.Join(labels, "or"))
	}
	if h.width() == 1 {
		return 0, nil
	}
	what, names := "arrivals in each slot", countWords
	behaves := func(column int) bool { return !h.rises(column) }
	if s.slot > 0 {
		what, names = "timestamps", timeWords
		behaves = func(column int) bool {
			least, most := h.steps(column)
			return least >= 0 && most > 0 && (least != 1 || most != 1)
		}
	}
	named := func(column int) bool {
		return slices.ContainsFunc(h.words(column), func(word string) bool { return slices.Contains(names, word) })
	}
	both := func(column int) bool { return named(column) && behaves(column) }
	for _, test := range []func(int) bool{both, named, behaves} {
		if columns := h.where(test); len(columns) == 1 {
			return columns[0], nil
		}
	}
	return 0, model.BadInput(columnKey, "is needed to say which holds the %s: %s", what, words.Join(labels, "or"))
}

// timeUnit returns the unit that a column's name ends in, or 0.
func (h *fileHead) timeUnit(column int) float64 {
	if names := h.words(column); len(names) > 0 {
		return secondsIn(names[len(names)-1])
	}
	return 0
}
