package table

import (
	"math"
	"strconv"
	"strings"
)

// maxDigits is how many decimal digits always fit in a uint64.
const maxDigits = 19

// exactDigits is how many always fit in a float64, so that one division rounds them
// as strconv would. Without that shortcut a long trace misses its speed target.
const exactDigits = 15

// plain reads digits with an optional sign, decimal mark, and exponent or
// percent sign. It returns the index of the mark, or -1.
func plain(cell string) (v float64, mark int, ok bool) {
	sign := len(cell) - len(strings.TrimPrefix(cell, "-"))
	whole, end := readDigits(cell, sign)
	var part uint64
	digits := end - sign
	mark = -1
	if end+1 < len(cell) && (cell[end] == '.' || cell[end] == ',') {
		mark = end
		part, end = readDigits(cell, mark+1)
		digits += end - mark - 1
	}
	exponent := cell[end:]
	if exponent == "" && sign == 0 && digits > 0 && digits <= exactDigits {
		scale := 1.0
		if mark >= 0 {
			scale = math.Pow10(end - mark - 1)
		}
		return (float64(whole)*scale + float64(part)) / scale, mark, true
	}
	if (exponent == "%" || exponent == " %") && digits+2 <= maxDigits && sign == 0 {
		exponent = "e-2"
	}
	if digits == 0 || exponent != "" && exponent[0] != 'e' && exponent[0] != 'E' {
		return 0, -1, false
	}
	text := cell[:end] + exponent
	if mark >= 0 && cell[mark] == ',' {
		text = text[:mark] + "." + text[mark+1:]
	}
	v, err := strconv.ParseFloat(text, 64)
	underflow := v == 0 && strings.ContainsAny(cell[:end], "123456789")
	return v, mark, err == nil && !underflow
}

// readDigits returns the number that the digits of text from i make, and where they end.
func readDigits(text string, i int) (n uint64, end int) {
	for ; i < len(text) && isDigit(text[i]); i++ {
		n = n*10 + uint64(text[i]-'0')
	}
	return n, i
}

func isDigit(c byte) bool { return c-'0' < 10 }

func threeDigitsAt(text string, i int) bool {
	_, end := readDigits(text, i)
	return end == i+3
}
