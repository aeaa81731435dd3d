// Package words writes the parts of sentences that answers and errors are made of.
package words

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"optidim/dimensioning/quantity"
)

// Join writes "a, b or c".
func Join(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}

// InSentence lowers the capital of a label, unless it starts with a name or an acronym.
func InSentence(label string, properNames ...string) string {
	first, size := utf8.DecodeRuneInString(label)
	second, _ := utf8.DecodeRuneInString(label[size:])
	if !unicode.IsLower(second) || slices.ContainsFunc(properNames, func(name string) bool { return strings.HasPrefix(label, name) }) {
		return label
	}
	return string(unicode.ToLower(first)) + label[size:]
}

// Capitalised starts text with a capital.
func Capitalised(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// WithArticle writes "a load" or "an overhead".
func WithArticle(label string) string {
	label = InSentence(label)
	if strings.IndexAny(label, "aeiouE") == 0 {
		return "an " + label
	}
	return "a " + label
}

// Agreeing picks the singular or the plural to go with a count.
func Agreeing(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// Counted writes "1 delay line" or "83 delay lines".
func Counted(n int, one, many string) string { return fmt.Sprintf("%d %s", n, Agreeing(n, one, many)) }

// Number writes a pure number, such as a loss, for a sentence.
func Number(x float64) string { return quantity.Format(x, quantity.Number) }

// Time writes a time in seconds with its unit.
func Time(seconds float64) string { return quantity.Format(seconds, quantity.Seconds) }

// Percent writes a share as a percentage of three digits.
func Percent(share float64) string {
	return quantity.FormatDigits(100*share, quantity.Number, 3) + "%"
}

// RoundUp raises x to some significant digits, so that a figure copied from a
// sentence still meets the target.
func RoundUp(x float64, digits int) float64 {
	return round(x, digits, func(steps float64) float64 { return math.Ceil(steps * (1 - roundingSlack)) })
}

// RoundDown is RoundUp for a value that must not rise.
func RoundDown(x float64, digits int) float64 {
	return round(x, digits, func(steps float64) float64 { return math.Floor(steps * (1 + roundingSlack)) })
}

// roundingSlack leaves alone a value that is round but for a search's tolerance.
const roundingSlack = 1e-12

func round(x float64, digits int, whole func(steps float64) float64) float64 {
	if x <= 0 || math.IsInf(x, 0) {
		return x
	}
	step := math.Pow10(int(math.Floor(math.Log10(x))) + 1 - digits)
	return whole(x/step) * step
}

// Misspelt says that word is none of known, and suggests the nearest or lists them all.
func Misspelt(word string, known []string) string {
	lower := strings.ToLower(word)
	best, least := "", min(len(word)/3+1, 3)+1
	for _, k := range known {
		if len(lower)-len(k) >= least { // too long to be near, which saves the time of a huge word
			continue
		}
		distance := editDistance(lower, k)
		if len(lower) >= 3 && strings.HasPrefix(k, lower) {
			distance = min(distance, 1)
		}
		if distance < least {
			best, least = k, distance
		}
	}
	if best != "" {
		return fmt.Sprintf("%.60q is unknown; did you mean %s?", word, best)
	}
	return fmt.Sprintf("%.60q is unknown; use %s", word, Join(known, "or"))
}

// editDistance is the Levenshtein distance, in bytes.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
