package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// LoneComma is the likelier reading of rows such as "40,5", where nothing else in the table tells.
type LoneComma int

// The readings of a lone comma.
const (
	Pair    LoneComma = iota // two cells, as in a distribution
	Decimal                  // one number, as in a trace
)

// scoredLines is how many lines choose the separator.
const scoredLines = 200

var declaration = regexp.MustCompile(`^"?(?i:sep)=([\t -~])"?[\s,;]*$`)

// chooseSeparator returns the separator that a first line such as "sep=;"
// declares, or else the one under which most lines are valid rows of numbers.
func chooseSeparator(lines []line, comma LoneComma) (separator, error) {
	if len(lines) > 0 {
		if m := declaration.FindStringSubmatch(lines[0].text); m != nil {
			lines[0].text = ""
			return separator(m[1][0]), nil
		}
	}
	best, most := oneColumn, 0
	scored := slices.DeleteFunc(slices.Clone(lines), func(l line) bool { return l.text == "" })
	for _, sep := range []separator{'\t', ';', '|', ',', spaces, oneColumn} {
		if score := sep.score(scored[:min(len(scored), scoredLines)]); score > most {
			best, most = sep, score
		}
	}
	if most == 0 && slices.ContainsFunc(lines, isLabelledNumber) {
		return spaces, nil
	}
	if best == ',' {
		return commaOrDecimal(lines, comma)
	}
	return best, nil
}

// isLabelledNumber tells a line such as "ack 40", which scores as a title.
func isLabelledNumber(l line) bool {
	cells := spaces.split(nil, l.text)
	return holds(cells, number) && !holds(cells, broken)
}

// score ranks sep by the lines that it splits into numbers and words, and then
// by those that also hold a broken number.
func (sep separator) score(lines []line) int {
	score := 0
	var cells []string
	for _, l := range lines {
		if sep != spaces && sep != oneColumn && strings.IndexByte(l.text, byte(sep)) < 0 {
			continue
		}
		cells = sep.split(cells[:0], l.text)
		switch {
		case !holds(cells, number) || sep.miscuts(l.text, cells):
		case holds(cells, broken):
			score++
		default:
			score += len(lines) + 1
		}
	}
	return score
}

// miscuts reports whether the cells that sep makes of text show signs of another separator.
func (sep separator) miscuts(text string, cells []string) bool {
	switch sep {
	case spaces: // a title, or quoted cells with commas between them
		p := patternOf(cells)
		return len(cells) < 2 || p.count(word) >= p.count(number) && p[0] == word ||
			slices.ContainsFunc(cells, func(cell string) bool { return strings.HasPrefix(cell, `"`) })
	case ',': // decimal commas, as in "a;0,5" or "a 40 0,5"
		fields := spaces.split(nil, text)
		last := fields[len(fields)-1]
		if kindOf(cells[0]) == word && !strings.HasPrefix(strings.TrimSpace(text), `"`) &&
			(strings.ContainsAny(cells[0], ";\t|") || len(strings.Fields(cells[0])) > 2 && strings.Contains(last, ",") && kindOf(last) == number) {
			return true
		}
	}
	return false
}

// commaOrDecimal decides whether lines such as "40,5" hold two cells or one.
func commaOrDecimal(lines []line, comma LoneComma) (separator, error) {
	var pairs []line
	var firsts []float64
	heading, padded := "", false
	for _, l := range lines {
		p := patternOf(separator(',').split(nil, l.text))
		whole, part, found := strings.Cut(strings.TrimSpace(l.text), ",")
		switch {
		case p.count(number) == 0 || p[0] == word && kindOf(part) != number:
			if pairs == nil {
				heading = cmp.Or(strings.TrimSpace(l.text), l.comment, heading)
			}
		case len(p) == 1 && kindOf(unquote(strings.TrimSpace(l.text))) == number:
		case !found || isStamp(whole) || kindOf(strings.TrimSpace(l.text)) != number:
			return ',', nil
		default:
			first, _ := strconv.ParseFloat(whole, 64)
			pairs, firsts = append(pairs, l), append(firsts, first)
			padded = padded || len(part) > 1 && part[0] == '0'
		}
	}
	names := len(separator(',').split(nil, heading))
	switch {
	case pairs == nil, names == 2 && !padded:
		return ',', nil
	case padded, comma == Decimal && names == 1 && !evenSteps(firsts):
		return oneColumn, nil
	case comma == Pair && slices.Max(firsts) > 0, comma == Decimal && evenSteps(firsts) && names == 0:
		return ',', nil // a distribution or a matrix, or slots and their counts
	}
	return 0, fmt.Errorf("row %d: %q may be two cells or one decimal number; add a header that names each column, or write decimal points",
		pairs[0].number, strings.TrimSpace(pairs[0].text))
}

func evenSteps(values []float64) bool {
	for i := 2; i < len(values); i++ {
		if values[i]-values[i-1] != values[1]-values[0] {
			return false
		}
	}
	return len(values) > 2 && values[1] > values[0]
}
