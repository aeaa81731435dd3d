package table

import (
	"math"
	"math/bits"
	"strconv"
)

// maxDigits is how many decimal digits always fit in a uint64.
const maxDigits = 19

// plain reads digits with an optional sign, decimal mark, and exponent or
// percent sign, without allocating. It returns the index of the mark, or -1.
func plain(cell string) (v float64, mark int, ok bool) {
	sign := 0
	if cell != "" && cell[0] == '-' {
		sign = 1
	}
	mantissa, end := appendDigits(0, cell, sign)
	digits, places := end-sign, 0
	mark = -1
	if end+1 < len(cell) && (cell[end] == '.' || cell[end] == ',') {
		mark = end
		mantissa, end = appendDigits(mantissa, cell, mark+1)
		places = end - mark - 1
		digits += places
	}
	if rest := cell[end:]; (rest == "%" || rest == " %") && digits > 0 && digits+2 <= maxDigits && sign == 0 {
		return decimal(mantissa, places+2), mark, true
	}
	switch {
	case digits == 0 || end < len(cell) && cell[end] != 'e' && cell[end] != 'E':
		return 0, -1, false
	case end == len(cell) && digits <= maxDigits && sign == 0:
		return decimal(mantissa, places), mark, true
	}
	var buffer [32]byte
	pointed := append(buffer[:0], cell...)
	if mark >= 0 {
		pointed[mark] = '.'
	}
	v, err := strconv.ParseFloat(string(pointed), 64)
	return v, mark, err == nil && (v != 0 || mantissa == 0)
}

// appendDigits continues n with the digits of text from i, and returns where they end.
func appendDigits(n uint64, text string, i int) (uint64, int) {
	for ; i < len(text) && text[i]-'0' < 10; i++ {
		n = n*10 + uint64(text[i]-'0')
	}
	return n, i
}

// decimal returns mantissa / 10^places, correctly rounded, for places up to maxDigits.
func decimal(mantissa uint64, places int) float64 {
	if places == 0 {
		return float64(mantissa)
	}
	power := math.Pow10(places)
	if mantissa < 1<<53 {
		return float64(mantissa) / power // both are exact
	}
	// A quotient of at least 62 bits, made odd when it is inexact, rounds as the true one does.
	divisor := uint64(power)
	up, down := bits.LeadingZeros64(mantissa), bits.LeadingZeros64(divisor)
	mantissa <<= up
	quotient, remainder := bits.Div64(mantissa>>2, mantissa<<62, divisor<<down)
	scale := math.Float64frombits(uint64(1023+down-up-62) << 52) // a power of two
	return float64(int64(quotient|min(remainder, 1))) * scale
}

func threeDigitsAt(text string, i int) bool {
	_, end := appendDigits(0, text, i)
	return end-i == 3
}
