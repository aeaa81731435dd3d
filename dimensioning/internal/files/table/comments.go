package table

import (
	"regexp"
	"slices"
	"strings"
)

// isComment tells a comment from a spreadsheet's error value, such as #N/A.
func isComment(text string) bool {
	text = strings.TrimSpace(text)
	if text == "" || text[0] != '#' && text[0] != '%' && !strings.HasPrefix(text, "//") {
		return false
	}
	return strings.HasPrefix(text, "# ") || !errorValue.MatchString(text) // the first test only saves time
}

var (
	hashedWord   = regexp.MustCompile(`^\s*([#%][\pL\d_-]+)[,;\t| ]`)
	hashedNumber = regexp.MustCompile(`^#\d+$`)
)

// hashedNames tells the names that start with "#", as those of ports may, from comments.
type hashedNames struct {
	inside   map[string]bool // those that stand somewhere but at the start of a line
	numbered bool            // no row starts with a number, so that "#1" is not a row 1 that was commented out
}

func findHashedNames(sample []line) hashedNames {
	names := hashedNames{inside: map[string]bool{}, numbered: true}
	for _, l := range sample {
		fields := strings.FieldsFunc(l.text, isBetweenCells)
		if len(fields) > 0 && kindOf(fields[0]) == number {
			names.numbered = false
		}
		for i, field := range fields {
			if isComment(field) && (i > 0 || !isComment(l.text)) {
				names.inside[field] = true
			}
		}
	}
	return names
}

func isBetweenCells(r rune) bool { return strings.ContainsRune(",;\t| \"", r) }

// start reports whether text starts with one of the names.
func (n hashedNames) start(text string) bool {
	m := hashedWord.FindStringSubmatch(text)
	return m != nil && (n.inside[m[1]] || n.numbered && hashedNumber.MatchString(m[1]))
}

var (
	// lateComment captures a row that ends in a number, and the comment after it.
	lateComment = regexp.MustCompile(`^((?:.*?[\s,;|"])??[-+]?[\d.,]*\d(?:[eE][-+]?\d+)? ?[%\pL/]{0,8}["\s,;|]*)((?:#|//)(?:\D.*)?)$`)
	lastCell    = regexp.MustCompile(`[,;\t|]\s*"?[\d.]+"?\s*$`)
)

// cutComment cuts a line before its comment, which may be the whole of it.
func (n hashedNames) cutComment(text string) (row, comment string) {
	if isComment(text) && !n.start(text) {
		return "", text
	}
	if !strings.Contains(text, "#") && !strings.Contains(text, "//") {
		return text, ""
	}
	m := lateComment.FindStringSubmatch(text)
	if m == nil || !isComment(m[2]) || inQuotes(m[1]) || strings.HasSuffix(m[1], `"`) && m[2][0] == '#' || n.start(m[2]) || lastCell.MatchString(m[2]) {
		return text, ""
	}
	return strings.TrimRight(m[1], " \t"), m[2]
}

// commentedRow returns the first comment that is a row of a table of names but for its mark, or 0.
func commentedRow(sample []line, sep separator, head []Row) int {
	usual := head[len(head)/2].pattern
	at := slices.IndexFunc(sample, func(l line) bool {
		return l.text == "" && usual[0] == word && hashedWord.MatchString(l.comment) && slices.Equal(patternOf(sep.split(nil, l.comment)), usual)
	})
	if at < 0 {
		return 0
	}
	return sample[at].number
}
