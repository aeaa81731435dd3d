package table

import "optidim/dimensioning/quantity"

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
// stops at the first other row, and at the end of the block.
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
			start, places := end+1, 0
			var mantissa uint64
			mantissa, end = appendDigits(0, s, start)
			digits := end - start
			if end < len(s) && s[end] == mark {
				mantissa, end = appendDigits(mantissa, s, end+1)
				if places = end - start - digits - 1; places == 0 {
					return nil
				}
			}
			if digits == 0 || digits+places > maxDigits || end+2 >= len(s) || i < width-1 && s[end] != byte(sep) {
				return nil
			}
			r.row.Values[i], r.row.text[i] = decimal(mantissa, places), s[start:end]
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
