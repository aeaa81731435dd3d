package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"optidim/dimensioning/quantity"
)

// kind is what a cell holds.
type kind byte

const (
	empty  kind = '_'
	word   kind = 'w'
	number kind = 'n' // or a timestamp or a range
	broken kind = '?' // meant as a number, but not one
)

// pattern is the kinds of a row's cells, less the empty ones at its end.
type pattern []kind

func patternOf(cells []string) pattern {
	p := make(pattern, len(cells))
	for i, cell := range cells {
		p[i] = kindOf(cell)
	}
	for len(p) > 0 && p[len(p)-1] == empty {
		p = p[:len(p)-1]
	}
	return p
}

func holds(cells []string, k kind) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return kindOf(cell) == k })
}

func (p pattern) count(k kind) int { return strings.Count(string(p), string(k)) }

func (p pattern) at(i int) kind {
	if i < len(p) {
		return p[i]
	}
	return empty
}

var (
	errorValue  = regexp.MustCompile(`^#(N/A|NV|[A-Z/0]+[!?]|#+$)`)
	missing     = regexp.MustCompile(`^(?i:[+-]?(nan|inf|infinity|∞)|n/?a|null|none)$`)
	numberStart = regexp.MustCompile(`^[-+−–(\[{<>~=$€£ ]*[.,]?\p{Nd}`)
	// address is one of IPv4, IPv6 or Ethernet.
	address = regexp.MustCompile(`^(?:(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)\.){3}(?:[1-9]\d*|0)(?:$|[,:/.])|[[:xdigit:]]*(?::[[:xdigit:]]*){3,}$|[[:xdigit:]:]*::)`)
	// oneGroup is a number whose only mark may set off thousands or decimals.
	oneGroup = regexp.MustCompile(`^([-+−]?[1-9]\d{0,2})([.,])(\d{3})([^\d.,eE].*)?$`)
	// decimals captures a mark that can only be the decimal one.
	decimals = regexp.MustCompile(`^[-+−]?(?:\d*|[\d' \x{a0}\x{202f}]+\d{3})([.,])\d+(?:[^\d.,].*)?$|^[-+−]?[\d.]+(,)\d+$|^[-+−]?[\d,]+(\.)\d+$`)
)

func kindOf(cell string) kind {
	if cell == "" {
		return empty
	}
	if _, _, ok := plain(cell); ok {
		return number
	}
	if isStamp(cell) {
		return number
	}
	if address.MatchString(cell) {
		return word
	}
	if _, _, ok := Range(cell); ok {
		return number
	}
	if !numberStart.MatchString(cell) {
		if missing.MatchString(cell) || errorValue.MatchString(cell) {
			return broken
		}
		return word
	}
	if _, ok := unitOf(cell); ok {
		return number
	}
	if len(strings.Fields(cell)) > 2 && strings.ContainsFunc(cell, unicode.IsLetter) {
		return word // a remark such as "443 > 50122 [ACK]"
	}
	return broken
}

var rangeCell = regexp.MustCompile(`^\[? *(0|[1-9]\d{0,14}) *(?:-|–|—|\.\.|to) *([1-9]\d{0,14}) *(?:B|bytes)?\]?:?$`)

// Range reads a cell such as "40-79" or "[ 64- 127]:".
func Range(cell string) (from, to float64, ok bool) {
	m := rangeCell.FindStringSubmatch(cell)
	if m == nil {
		return 0, 0, false
	}
	from, _, _ = plain(m[1])
	to, _, _ = plain(m[2])
	return from, to, from <= to
}

// longestValue is the length in bytes past which only plain digits are a number.
const longestValue = 40

// unitOf returns the dimension in which a cell is a value.
func unitOf(cell string) (quantity.Unit, bool) {
	// Most cells that come here are whole lines, cut at the wrong separator.
	if len(cell) > longestValue || strings.HasSuffix(cell, ",") || strings.ContainsAny(cell, "\t\";:|=") {
		return 0, false
	}
	if m := oneGroup.FindStringSubmatch(cell); m != nil {
		cell = m[1] + m[3] + m[4]
	}
	for _, u := range []quantity.Unit{quantity.Number, quantity.Bytes, quantity.Seconds, quantity.BitRate} {
		if _, err := quantity.Parse(cell, u); err == nil {
			return u, true
		}
	}
	return 0, false
}

// isUnitOf reports whether symbol belongs to the number before it, as in "50 %".
func isUnitOf(digits, symbol string) bool {
	if symbol == "" || symbol[0] >= '+' && symbol[0] <= '9' {
		return false
	}
	_, _, ok := plain(digits)
	return ok && kindOf(digits+" "+symbol) == number
}

// notation is what a table has shown of the way it writes numbers.
type notation struct {
	point, comma bool // the decimal marks seen in cells that allow one reading
}

// learn notes the decimal mark of a cell that is a number.
func (n *notation) learn(cell string) {
	unseen := !n.point && strings.Contains(cell, ".") || !n.comma && strings.Contains(cell, ",")
	if !unseen || oneGroup.MatchString(cell) {
		return
	}
	if m := decimals.FindStringSubmatch(cell); m != nil {
		mark := m[1] + m[2] + m[3]
		n.point, n.comma = n.point || mark == ".", n.comma || mark == ","
	}
}

// value reads a cell of a column.
func (n *notation) value(cell string, c *Column) (float64, error) {
	if v, mark, ok := plain(cell); ok && c.Unit == quantity.Number {
		switch {
		case mark < 0:
			return v, nil
		case cell[0] == '0' || !threeDigitsAt(cell, mark+1): // not a group of thousands
			n.point, n.comma = n.point || cell[mark] == '.', n.comma || cell[mark] == ','
			return v, nil
		case cell[mark] == '.' && n.point && !n.comma,
			cell[mark] == ',' && n.comma && !n.point:
			return v, nil
		}
	}
	if m := oneGroup.FindStringSubmatch(cell); m != nil {
		grouped, decimal := m[1]+m[3]+m[4], m[1]+"."+m[3]+m[4]
		switch {
		case n.point != n.comma && n.point != (m[2] == "."):
			cell = grouped
		case n.point != n.comma, m[2] == "." && !n.comma && !c.mayGroup:
			cell = decimal
		default:
			return 0, fmt.Errorf("%q is ambiguous, since %q may mark thousands or decimals; write %s or %s",
				cell, m[2], grouped, m[1]+m[2]+m[3]+"0"+m[4])
		}
	}
	if len(cell) > longestValue && kindOf(cell) != number { // too long to quote whole
		return 0, fmt.Errorf("%.30q… is not a number", cell)
	}
	if cell == "0" { // in any unit
		return 0, nil
	}
	return quantity.Parse(cell, c.Unit)
}
