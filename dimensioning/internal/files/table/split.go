package table

import (
	"regexp"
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
		for text != "" && (text[0] == ' ' || text[0] == '\t' && sep != '\t') {
			text = text[1:]
		}
		if text == "" {
			return cells
		}
		end := max(closingQuote(text), stampLength(text), bracketLength(text))
		for end < len(text) && text[end] != byte(sep) && (sep != spaces || text[end] != '\t') {
			end++
		}
		cell := unquote(strings.TrimSpace(text[:end]))
		if last := len(cells) - 1; sep == spaces && last >= 0 && (isUnitOf(cells[last], cell) || isPort(cells[last], cell) || isZoneOf(cells[last], cell)) {
			cells[last] += " " + cell
		} else {
			cells = append(cells, cell)
		}
		text = text[min(end+1, len(text)):]
	}
}

// splitAll also keeps an empty last cell, so that the cells can be counted.
func (sep separator) splitAll(cells []string, text string) []string {
	cells = sep.split(cells, text)
	if sep != spaces && text != "" && text[len(text)-1] == byte(sep) {
		cells = append(cells, "")
	}
	return cells
}

func (sep separator) splitComment(text string) []string {
	return sep.split(nil, strings.TrimLeft(text, "#%/ "))
}

// bracketLength returns the length of a range such as "[ 64- 127]" that starts text, or 0.
func bracketLength(text string) int {
	if text[0] != '[' {
		return 0
	}
	end := strings.IndexByte(text, ']') + 1
	if _, _, ok := Range(text[:end]); !ok {
		return 0
	}
	return end
}

// closingQuote returns where the quotation that starts text ends, or 0.
func closingQuote(text string) int {
	if text[0] != '"' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			i++
			if i == len(text) || text[i] != '"' {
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
		return strings.TrimSpace(strings.ReplaceAll(inner[1:n-1], `""`, `"`))
	}
	return strings.TrimPrefix(cell, "'")
}

// isZoneOf tells the two halves of a timestamp such as "09:15:00 UTC".
func isZoneOf(stamp, zone string) bool {
	return strings.IndexByte(stamp, ':') > 0 && zone != "" && !isDigit(zone[0]) && isStamp(stamp+" "+zone)
}

var port = regexp.MustCompile(`^(?i:input|output) \d+$`)

// isPort tells the two halves of a label such as "output 2".
func isPort(name, number string) bool {
	return len(name) >= len("input") && name[0] >= 'A' && port.MatchString(name+" "+number)
}
