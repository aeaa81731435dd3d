package dimensioning

import (
	"regexp"
	"strings"

	"optidim/dimensioning/quantity"
)

// evenPrecision writes the computed numbers of a row alike: costs with the same decimals, and others
// with the same significant digits. What was typed or solved for stays as it is quoted everywhere.
func (r Row) evenPrecision() {
	var cells []*Cell
	var values []float64
	for i := range r.Entries {
		if c := &r.Entries[i].Cell; c.IsNumber {
			cells, values = append(cells, c), append(values, c.Value)
		}
	}
	switch r.kind {
	case costRow:
		for i, written := range costCells(values...) {
			*cells[i] = written
		}
	case resultRow, pricedRow, partRow:
		evenDigits(cells)
	default:
	}
}

// mantissa matches the number at the start of a text: the zeros before its first significant digit, and the rest.
var mantissa = regexp.MustCompile(`^(-?[0.]*)([\d.]*)`)

// evenDigits gives back the trailing zeros of the numbers that are written shorter than the others.
func evenDigits(cells []*Cell) {
	digits, most := map[*Cell]int{}, 0
	for _, c := range cells {
		if c.Unit != quantity.Count && c.Value != 0 && c.Text == quantity.Format(c.Value, c.Unit) {
			digits[c] = len(strings.ReplaceAll(mantissa.FindStringSubmatch(c.Text)[2], ".", ""))
			most = max(most, min(digits[c], fewestDigits))
		}
	}
	for c, has := range digits {
		if has == 0 || has >= most {
			continue
		}
		number := mantissa.FindString(c.Text)
		zeros := strings.Repeat("0", most-has)
		if !strings.Contains(number, ".") {
			zeros = "." + zeros
		}
		c.Text = number + zeros + c.Text[len(number):]
	}
}
