package quantity

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

// worth is what a typed symbol stands for: factor × 10^exponent base units.
type worth struct {
	factor   float64
	exponent int
}

var (
	times = map[string]worth{
		"ps": {1, -12}, "ns": {1, -9}, "us": {1, -6}, "ms": {1, -3}, "s": {1, 0}, "min": {60, 0},
		"nsec": {1, -9}, "usec": {1, -6}, "msec": {1, -3}, "sec": {1, 0},
	}
	lengths  = map[string]worth{"mm": {1, -3}, "cm": {1, -2}, "m": {1, 0}, "km": {1, 3}}
	prefixes = map[string]int{"": 0, "k": 3, "m": 6, "g": 9, "t": 12}

	// information captures the prefix, its binary mark, bits or bytes, and "per second".
	information = regexp.MustCompile(`^((?i:[kmgt])?)((?i:i)?)((?i:bits?|bytes?|b))((?i:ps|/s|/sec)?)$`)
)

// lookUp reads the symbol that follows a number.
func lookUp(symbol string, u Unit) (worth, error) {
	lower := strings.ToLower(symbol)
	switch {
	case symbol == "" && (u == Number || u == Count):
		return worth{1, 0}, nil
	case (u == Decibels || u == DecibelsPerKm) && (symbol == "" || strings.EqualFold(symbol, u.Symbol())):
		return worth{1, 0}, nil
	case symbol == "":
		return worth{}, fmt.Errorf("%w, as in %s", ErrNoUnit, u.examples())
	case symbol == "%" && u == Number:
		return worth{1, -2}, nil
	case u == Number || u == Count:
		return worth{}, notANumber(u)
	}
	if w, ok := times[lower]; ok && u == Seconds {
		return w, nil
	}
	if w, ok := lengths[lower]; ok && u == Metres {
		return w, nil
	} else if ok && u == Seconds {
		return worth{1 / fibreSpeed, w.exponent}, nil
	}
	m := information.FindStringSubmatch(symbol)
	if m != nil && (u == Bytes && m[4] == "" || u == BitRate && m[4] != "") {
		return informationWorth(m[1], m[2] != "", m[3], m[4], u)
	}
	return worth{}, fmt.Errorf("has an unknown unit; write a value such as %s", u.examples())
}

func informationWorth(prefix string, binary bool, base, perSecond string, u Unit) (worth, error) {
	w := worth{1, prefixes[strings.ToLower(prefix)]}
	if binary {
		w = worth{math.Pow(1024, float64(w.exponent/3)), 0}
	}
	if base == "b" && u == Bytes || base == "B" && u == BitRate && perSecond != "/s" {
		return worth{}, fmt.Errorf("is ambiguous, since it may mean bits or bytes; write a value such as %s", u.examples())
	}
	bits := base == "b" || strings.HasPrefix(strings.ToLower(base), "bit")
	if bits && u == Bytes {
		w.factor /= 8
	}
	if !bits && u == BitRate {
		w.factor *= 8
	}
	return w, nil
}
