package table

import (
	"strconv"
	"strings"
)

// maxDigits is how many decimal digits always fit in a uint64.
const maxDigits = 19

// plain reads digits with an optional sign, decimal mark, and exponent or
// percent sign. It returns the index of the mark, or -1.
func plain(cell string) (v float64, mark int, ok bool) {
	sign := len(cell) - len(strings.TrimPrefix(cell, "-"))
	_, end := readDigits(cell, sign)
	digits := end - sign
	mark = -1
	if end+1 < len(cell) && (cell[end] == '.' || cell[end] == ',') {
		mark = end
		_, end = readDigits(cell, mark+1)
		digits += end - mark - 1
	}
	exponent := cell[end:]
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
