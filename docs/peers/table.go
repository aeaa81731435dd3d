package main

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"optidim/dimensioning/quantity"
)

type row struct {
	name                   string
	optidim, scipy, octave timing
}

func table(rows []row) string {
	var b strings.Builder
	b.WriteString("| Question | Answer | Optidim | SciPy | Octave | Faster peer ÷ Optidim | Digits, SciPy | Digits, Octave |\n")
	b.WriteString("|---|--:|--:|--:|--:|--:|--:|--:|\n")
	seconds := func(t timing) string { return quantity.FormatDigits(t.seconds, quantity.Seconds, 3) }
	for _, r := range rows {
		ratio, decimals := min(r.scipy.seconds, r.octave.seconds)/r.optidim.seconds, 0
		if ratio < 10 {
			decimals = 1
		}
		fmt.Fprintf(&b, "| %s | %d | %s | %s | %s | %.*f | %d | %d |\n", r.name, r.optidim.answer,
			seconds(r.optidim), seconds(r.scipy), seconds(r.octave), decimals, ratio,
			digits(r.scipy.loss, r.optidim.loss), digits(r.octave.loss, r.optidim.loss))
	}
	return b.String()
}

// digits returns how many significant digits of x agree with want, up to 15.
func digits(x, want float64) int {
	return int(min(max(-math.Log10(math.Abs(x/want-1)), 0), 15))
}

// The table of a page stands between these lines.
const (
	tableStart = "<!-- table -->\n"
	tableEnd   = "<!-- end of table -->\n"
)

func replaceTable(page, text string) (string, error) {
	before, rest, _ := strings.Cut(page, tableStart)
	_, after, found := strings.Cut(rest, tableEnd)
	if !found {
		return "", errors.New("the comments that mark its table are missing")
	}
	return before + tableStart + text + tableEnd + after, nil
}
