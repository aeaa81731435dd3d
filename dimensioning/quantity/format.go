package quantity

import (
	"math"
	"strconv"
	"strings"
)

// Format writes a value for reading, to four significant digits: 0.06149,
// 8.569×10⁻¹⁰, 83, 997.2 ns. NaN, a value that does not exist, is a dash.
func Format(v float64, u Unit) string { return FormatDigits(v, u, 4) }

// FormatDigits is Format to the given number of significant digits.
func FormatDigits(v float64, u Unit, digits int) string {
	if math.IsNaN(v) {
		return "–"
	}
	if math.IsInf(v, 0) {
		return "unbounded"
	}
	mantissa, exponent, symbol := split(v, u, digits)
	if exponent != 0 {
		mantissa += "×10" + Superscript(exponent)
	}
	return strings.TrimSpace(mantissa + " " + symbol)
}

// Text writes a value in ASCII for a field, a file or a command line, to at
// most the given number of significant digits. With -1 digits, Parse reads
// back exactly v.
func Text(v float64, u Unit, digits int) string {
	mantissa, exponent, symbol := split(v, u, digits)
	if exponent != 0 {
		mantissa += "e" + strconv.Itoa(exponent)
	}
	return mantissa + strings.Replace(symbol, "µ", "u", 1)
}

// Field is Text as a field in the window holds it: 997.162 ns, 2 µs, 1e-9.
func Field(v float64, u Unit, digits int) string {
	if u == Number || u == Count {
		return Text(v, u, digits)
	}
	return FormatDigits(v, u, digits)
}

// Scale returns the multiple of u in which a value of this size reads best,
// such as 1e-6 and "µs". A number or a count gives 1 and "".
func Scale(v float64, u Unit) (factor float64, symbol string) {
	_, exponent := scientific(v, 12)
	m := multipleFor(exponent, u)
	return math.Pow10(m.exponent), m.symbol
}

var raised = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

// Superscript writes an exponent in raised digits.
func Superscript(n int) string { return raised.Replace(strconv.Itoa(n)) }

func multipleFor(exponent int, u Unit) multiple {
	var best multiple
	for i, m := range multiples[u] {
		if i == 0 || m.exponent <= exponent {
			best = m
		}
	}
	return best
}

// scientific returns the decimal mantissa and exponent of v.
func scientific(v float64, digits int) (string, int) {
	mantissa, written, _ := strings.Cut(strconv.FormatFloat(v, 'e', max(digits-1, -1), 64), "e")
	exponent, _ := strconv.Atoi(written)
	return mantissa, exponent
}

// split writes v as mantissa × 10^exponent of the unit symbol. It moves the
// decimal point in the text, so scaling adds no rounding of its own.
func split(v float64, u Unit, digits int) (mantissa string, exponent int, symbol string) {
	if u == Count && v == math.Trunc(v) && math.Abs(v) < 1e15 {
		return strconv.FormatInt(int64(v), 10), 0, ""
	}
	mantissa, exponent = scientific(v, digits)
	m := multipleFor(exponent, u)
	exponent -= m.exponent
	shift := 0
	if exponent >= -3 && exponent <= 6 {
		shift, exponent = exponent, 0
	}
	return movePoint(mantissa, shift), exponent, m.symbol
}

// movePoint multiplies a mantissa d.ddd by 10^shift and drops trailing zeros.
func movePoint(mantissa string, shift int) string {
	digits, negative := strings.CutPrefix(strings.Replace(mantissa, ".", "", 1), "-")
	digits = strings.Repeat("0", max(-shift, 0)) + digits + strings.Repeat("0", max(shift, 0))
	point := max(shift, 0) + 1
	text := strings.TrimSuffix(strings.TrimRight(digits[:point]+"."+digits[point:], "0"), ".")
	if negative && text != "0" {
		return "-" + text
	}
	return text
}
