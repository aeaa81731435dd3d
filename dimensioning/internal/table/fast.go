package table

import (
	"strconv"

	"optidim/dimensioning/quantity"
)

// isPlain reports whether every column holds bare numbers.
func (l *layout) isPlain() bool {
	for _, c := range l.columns {
		if c.role != values || c.unit != quantity.Number {
			return false
		}
	}
	return true
}

// takePlainRows takes the rows at hand that hold nothing but digits, the
// table's decimal mark and single separators, as nearly all of a trace do. It
// stops at the first other row, and at the end of the block. Without it a trace
// of timestamps takes twice as long, and misses its target.
func (r *reader) takePlainRows(lines *lineReader, sep separator) error {
	var mark byte = '0' // none, since digits never end at one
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
			end = skipDigits(s, start)
			if end > start && end+1 < len(s) && s[end] == mark && isDigit(s[end+1]) {
				end = skipDigits(s, end+1)
			}
			inSight := end+2 < len(s) // as far as the longest line end
			if end == start || end-start > maxDigits+1 || !inSight || i < width-1 && s[end] != byte(sep) {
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
