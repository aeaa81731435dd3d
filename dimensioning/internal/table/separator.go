package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// separator is the character between cells.
type separator byte

const (
	oneColumn separator = '\n'
	spaces    separator = ' ' // any run of spaces and tabs
)

// split appends the cells of text to cells, trimmed and unquoted.
func (sep separator) split(cells []string, text string) []string {
	for {
		start := 0
		for start < len(text) && (text[start] == ' ' || text[start] == '\t' && sep != '\t') {
			start++
		}
		text = text[start:]
		if text == "" {
			return cells
		}
		end := closingQuote(text)
		for end < len(text) && text[end] != byte(sep) && (sep != spaces || text[end] != '\t') {
			end++
		}
		cell := unquote(trim(text[:end]))
		if last := len(cells) - 1; sep == spaces && last >= 0 && isUnitOf(cells[last], cell) {
			cells[last] += " " + cell
		} else {
			cells = append(cells, cell)
		}
		text = text[min(end+1, len(text)):]
	}
}

// closingQuote returns where the quotation that starts text ends, or 0.
func closingQuote(text string) int {
	if text[0] != '"' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if i++; i == len(text) || text[i] != '"' {
				return i
			}
		}
	}
	return 0
}

func unquote(cell string) string {
	if cell == "" || cell[0] != '"' && cell[0] != '\'' && cell[0] != '=' {
		return cell
	}
	inner := strings.TrimPrefix(cell, "=") // ="0.5" keeps a spreadsheet from reformatting
	if n := len(inner); n >= 2 && inner[0] == inner[n-1] && (inner[0] == '"' || inner[0] == '\'') {
		return trim(strings.ReplaceAll(inner[1:n-1], `""`, `"`))
	}
	return strings.TrimPrefix(cell, "'")
}

func trim(s string) string {
	if s != "" && s[0] > ' ' && s[0] <= '~' && s[len(s)-1] > ' ' && s[len(s)-1] <= '~' {
		return s
	}
	return strings.TrimSpace(s)
}

var declaration = regexp.MustCompile(`^"?(?i:sep)=([\t -~])"?[\s,;]*$`)

// chooseSeparator returns the separator that a first line such as "sep=;"
// declares, or else the one under which most lines are sound rows of numbers.
func chooseSeparator(lines []line, small bool) (separator, error) {
	if len(lines) > 0 {
		if m := declaration.FindStringSubmatch(lines[0].text); m != nil {
			lines[0].text = ""
			return separator(m[1][0]), nil
		}
	}
	best, most := oneColumn, 0
	for _, sep := range []separator{'\t', ';', '|', ',', spaces, oneColumn} {
		if score := sep.score(lines); score > most {
			best, most = sep, score
		}
	}
	if best == ',' {
		return commaOrDecimal(lines, small)
	}
	return best, nil
}

// score counts the lines that sep splits into numbers and words. Lines that
// also hold a broken number only decide between equals.
func (sep separator) score(lines []line) int {
	score := 0
	var cells []string
	for _, l := range lines {
		if isComment(l.text) {
			continue
		}
		cells = sep.split(cells[:0], l.text)
		if sep != oneColumn && len(cells) < 2 && (sep == spaces || strings.IndexByte(l.text, byte(sep)) < 0) {
			continue
		}
		switch p := patternOf(cells); {
		case p.count(number) > 0 && p.count(broken) == 0:
			score += len(lines) + 1
		case p.count(number) > 0:
			score++
		}
	}
	return score
}

// commaOrDecimal decides whether lines such as "40,5" hold two cells or one.
func commaOrDecimal(lines []line, small bool) (separator, error) {
	var pairs []line
	var firsts []float64
	heading, padded := "", false
	for _, l := range lines {
		p := patternOf(separator(',').split(nil, l.text))
		whole, part, found := strings.Cut(trim(l.text), ",")
		switch {
		case isComment(l.text) || p.count(number) == 0 || p[0] == word && kindOf(part) != number:
			if pairs == nil && trim(l.text) != "" {
				heading = l.text
			}
		case len(p) == 1 && kindOf(unquote(trim(l.text))) == number:
		case !found || kindOf(trim(l.text)) != number:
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
	case padded, !small && names == 1 && !evenSteps(firsts):
		return oneColumn, nil
	case small && slices.Max(firsts) > 0, !small && evenSteps(firsts) && names == 0:
		return ',', nil // a distribution or a matrix, or slots and their counts
	}
	return 0, fmt.Errorf("row %d: %q may be two cells or one decimal number; add a header that names each column, or write decimal points",
		pairs[0].number, trim(pairs[0].text))
}

func evenSteps(values []float64) bool {
	for i := 2; i < len(values); i++ {
		if values[i]-values[i-1] != values[1]-values[0] {
			return false
		}
	}
	return len(values) > 2 && values[1] > values[0]
}
