package table

import (
	"strconv"
	"strings"
)

// maxDigits is how many decimal digits always fit in a uint64.
const maxDigits = 19

// plain reads digits with an optional sign, decimal mark, and exponent or
// percent sign, without allocating. It returns the index of the mark, or -1.
func plain(cell string) (v float64, mark int, ok bool) {
	sign := len(cell) - len(strings.TrimPrefix(cell, "-"))
	end := skipDigits(cell, sign)
	digits := end - sign
	mark = -1
	if end+1 < len(cell) && (cell[end] == '.' || cell[end] == ',') {
		mark, end = end, skipDigits(cell, end+1)
		digits += end - mark - 1
	}
	exponent := cell[end:]
	if (exponent == "%" || exponent == " %") && digits+2 <= maxDigits && sign == 0 {
		exponent = "e-2"
	}
	if digits == 0 || exponent != "" && exponent[0] != 'e' && exponent[0] != 'E' {
		return 0, -1, false
	}
	var buffer [32]byte
	pointed := append(append(buffer[:0], cell[:end]...), exponent...)
	if mark >= 0 {
		pointed[mark] = '.'
	}
	v, err := strconv.ParseFloat(string(pointed), 64)
	underflow := v == 0 && strings.ContainsAny(cell[:end], "123456789")
	return v, mark, err == nil && !underflow
}

func isDigit(c byte) bool { return c-'0' < 10 }

// skipDigits returns where the digits of text from i end.
func skipDigits(text string, i int) int {
	for i < len(text) && isDigit(text[i]) {
		i++
	}
	return i
}

// readDigits returns the number that the digits of text from i make, and where they end.
func readDigits(text string, i int) (n uint64, end int) {
	for ; i < len(text) && isDigit(text[i]); i++ {
		n = n*10 + uint64(text[i]-'0')
	}
	return n, i
}

func threeDigitsAt(text string, i int) bool { return skipDigits(text, i) == i+3 }
