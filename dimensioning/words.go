package dimensioning

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"optidim/dimensioning/quantity"
)

// joinWords writes "a, b or c".
func joinWords(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}

// properNames keep their capital inside a sentence.
var properNames = []string{"Barrer", "Bernoulli", "Callegati", "Engset", "Erlang ", "Gaussian", "Hurst", "Pareto", "Poisson"}

// inSentence lowers the capital of a label, unless it starts with a name or an acronym.
func inSentence(label string) string {
	first, size := utf8.DecodeRuneInString(label)
	second, _ := utf8.DecodeRuneInString(label[size:])
	for _, name := range properNames {
		if strings.HasPrefix(label, name) {
			return label
		}
	}
	if !unicode.IsLower(second) {
		return label
	}
	return string(unicode.ToLower(first)) + label[size:]
}

func capitalised(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// withArticle writes "a load" or "an overhead".
func withArticle(label string) string {
	label = inSentence(label)
	if strings.IndexAny(label, "aeiouE") == 0 {
		return "an " + label
	}
	return "a " + label
}

// counted writes "1 delay line" or "83 delay lines".
func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// formatNumber writes a pure number, such as a loss, for a sentence.
func formatNumber(x float64) string { return quantity.Format(x, quantity.Number) }

// formatPercent writes a share as a percentage of three digits.
func formatPercent(share float64) string {
	return quantity.FormatDigits(100*share, quantity.Number, 3) + "%"
}

// rounded cuts x to some significant digits in one direction, so that a figure
// copied from a sentence still meets the target.
func rounded(x float64, digits int, towards direction) float64 {
	if x <= 0 || math.IsInf(x, 0) {
		return x
	}
	step := math.Pow10(int(math.Floor(math.Log10(x))) + 1 - digits)
	// The slack leaves alone a value that is round but for the search's tolerance.
	if towards == higher {
		return math.Ceil(x/step*(1-1e-12)) * step
	}
	return math.Floor(x/step*(1+1e-12)) * step
}

// phrase writes "83 delay lines" or "a load of 0.5".
func (q *Param) phrase(x float64) string {
	if q.many != "" {
		return counted(int(x), q.one, q.many)
	}
	return withArticle(q.Label) + " of " + q.format(x)
}

// short writes "83 delay lines" or "load 0.5".
func (q *Param) short(x float64) string {
	if q.many != "" {
		return q.phrase(x)
	}
	return inSentence(q.Label) + " " + q.format(x)
}

// Misspelt says that word is none of known, and suggests the nearest or lists them all.
func Misspelt(word string, known []string) string {
	lower := strings.ToLower(word)
	best, least := "", min(len(word)/3+1, 3)+1
	for _, k := range known {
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
	return fmt.Sprintf("%.60q is unknown; use %s", word, joinWords(known, "or"))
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
