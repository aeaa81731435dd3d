package quantity

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// maxText is the length in bytes past which a text is not a value.
const maxText = 200

// ErrNoUnit marks a time, size, rate or length that was typed as a bare number.
var ErrNoUnit = errors.New("needs a unit")

// Parse reads one finite value in the base unit of u.
//
// It takes a decimal point or comma, digits in groups, percentages, fractions
// such as 1/3, and powers written 1e-9, 10^-9 or 1×10⁻⁹. A time, size, rate or
// length needs its unit unless it is zero. What could be read in two ways is
// refused with the cause.
func Parse(text string, u Unit) (float64, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return 0, fmt.Errorf("is empty; write a value such as %s", u.examples())
	}
	if len(text) > maxText {
		return 0, fmt.Errorf("is too long for a value such as %s", u.examples())
	}
	v, err := parse(normalise(text), u)
	switch {
	case err != nil:
		return 0, fmt.Errorf("%q %w", text, err)
	case math.IsInf(v, 0) || math.IsNaN(v):
		return 0, fmt.Errorf("%q is too large", text)
	case u == Count && v != math.Trunc(v):
		return 0, fmt.Errorf("%q is not a whole number", text)
	case v == 0:
		return 0, nil // never a negative zero
	}
	return v, nil
}

var (
	superscripts = regexp.MustCompile(`[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	plainSigns   = strings.NewReplacer(
		"⁺", "+", "⁻", "-", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9",
		"−", "-", "–", "-", "**", "^", "×", "*", "·", "*", "⋅", "*", "µ", "u", "μ", "u", "’", "'")

	barePower = regexp.MustCompile(`^\+?10 ?\^`)
	// numeral captures the sign, the digits, an exponent in either spelling and the unit.
	numeral  = regexp.MustCompile(`^([+-]?) ?([0-9.,](?:[0-9.,' ]*[0-9.,])?)(?:[eE]([+-]?\d{1,4})| ?[*xX] ?10 ?\^ ?[({]?([+-]?\d{1,4})[)}]?)? ?(.*)$`)
	fraction = regexp.MustCompile(`^(\d+) ?/ ?(\d*[1-9]\d*)$`)
)

// normalise spells signs, spaces and powers in one ASCII way.
func normalise(text string) string {
	text = strings.Join(strings.FieldsFunc(text, unicode.IsSpace), " ")
	text = plainSigns.Replace(superscripts.ReplaceAllString(text, "^$0"))
	if barePower.MatchString(text) {
		return "1*" + strings.TrimPrefix(text, "+")
	}
	return text
}

func parse(text string, u Unit) (float64, error) {
	if m := fraction.FindStringSubmatch(text); m != nil && u == Number {
		return decimal(m[1], 0) / decimal(m[2], 0), nil
	}
	m := numeral.FindStringSubmatch(text)
	if m == nil {
		return 0, notANumber(u)
	}
	written := m[3] + m[4]
	digits, err := plainDigits(m[2], u, written != "")
	if err != nil {
		return 0, err
	}
	digits = m[1] + digits
	if m[5] == "" && decimal(digits, 0) == 0 {
		return 0, nil
	}
	unit, err := lookUp(m[5], u)
	if err != nil {
		return 0, err
	}
	exponent, _ := strconv.Atoi(written) // 0 when none is written
	v := decimal(digits, exponent+unit.exponent) * unit.factor
	if v == 0 && decimal(digits, 0) != 0 {
		return 0, errors.New("is too small")
	}
	return v, nil
}

// decimal returns digits × 10^exponent, correctly rounded, so that 500ns and
// 0.5us are the same float. Past the range of a float it is infinite.
func decimal(digits string, exponent int) float64 {
	v, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(exponent), 64)
	return v
}

func notANumber(u Unit) error {
	return fmt.Errorf("is not a number; write a value such as %s", u.examples())
}

var (
	ungrouped = regexp.MustCompile(`^(\d+[.,]?\d*|[.,]\d+)$`)
	oneGroup  = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	groupings = map[string]*regexp.Regexp{
		",": regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`),
		".": regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`),
		" ": regexp.MustCompile(`^[1-9]\d{0,2}( \d{3})+([.,]\d+)?$`),
		"'": regexp.MustCompile(`^[1-9]\d{0,2}('\d{3})+([.,]\d+)?$`),
	}
)

// plainDigits drops group separators and makes the decimal mark a point.
func plainDigits(s string, u Unit, hasExponent bool) (string, error) {
	if oneGroup.MatchString(s) && !hasExponent && (u == Count || strings.Contains(s, ",")) {
		whole, part := s[:len(s)-4], s[len(s)-3:]
		small := strings.TrimSuffix(strings.TrimRight(whole+"."+part, "0"), ".")
		return "", fmt.Errorf("is ambiguous, since %q may mark thousands or decimals; write %s or %s",
			s[len(whole):len(whole)+1], whole+part, small)
	}
	if ungrouped.MatchString(s) {
		return strings.ReplaceAll(s, ",", "."), nil
	}
	for separator, pattern := range groupings {
		if pattern.MatchString(s) {
			return strings.ReplaceAll(strings.ReplaceAll(s, separator, ""), ",", "."), nil
		}
	}
	return "", notANumber(u)
}
