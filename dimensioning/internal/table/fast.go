package table

import (
	"slices"
	"strconv"

	"optidim/dimensioning/quantity"
)

// isPlain reports whether every column holds bare numbers.
func (l *layout) isPlain() bool {
	return !slices.ContainsFunc(l.columns, func(c column) bool { return c.role != values || c.unit != quantity.Number })
}

// takePlainRows takes the rows at hand that hold nothing but digits, the
// table's decimal mark and single separators, as nearly all of a trace do. It
// stops at the first other row, and at the end of the block. Without it a trace
// of timestamps misses its speed target.
func (r *reader) takePlainRows(lines *lineReader, sep separator) error {
	var mark byte // 0 for none
	switch n := r.notation; {
	case n.point && !n.comma:
		mark = '.'
	case n.comma && !n.point && sep != ',':
		mark = ','
	}
	width := len(r.columns)
	if cap(r.row.Values) < width || cap(r.row.text) < width || r.note != nil {
		return nil
	}
	r.row.Values, r.row.text = r.row.Values[:width], r.row.text[:width]
	s, taken := lines.rest, 0
	defer func() { lines.rest = s[taken:] }()
	for {
		end := taken - 1
		for i := range width {
			start := end + 1
			_, end = readDigits(s, start)
			if mark != 0 && end > start && end < len(s) && s[end] == mark {
				_, end = readDigits(s, end+1)
			}
			digits := end > start && end-start <= maxDigits+1 && s[end-1] != mark
			inSight := end+2 < len(s) // as far as the longest line end
			if !digits || !inSight || i < width-1 && s[end] != byte(sep) {
				return nil
			}
			r.row.text[i] = s[start:end]
			if mark == ',' {
				r.row.Values[i], _, _ = plain(s[start:end])
			} else {
				r.row.Values[i], _ = strconv.ParseFloat(s[start:end], 64) // so few digits cannot overflow
			}
		}
		switch s[end] {
		case '\n':
			taken = end + 1
		case '\r':
			taken = end + lineEndLength(s[end:])
		default:
			return nil
		}
		lines.number++
		r.row.Line = lines.number
		if err := r.visit(&r.row); err != nil {
			return err
		}
	}
}
