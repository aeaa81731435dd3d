package study

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2/unstable"

	"optidim/dimensioning/internal/files/table"
)

// The limits of a study. A cell is a number or a word, in quotes or not.
const (
	maxBytes      = 32 << 20
	maxLines      = 1_000_000
	maxDesigns    = 2000
	maxDesignKeys = 200 // several times what any model has; the decoder's time grows as their square
	maxValueCells = table.MaxCells
	maxCells      = 2_000_000
)

var errCells = fmt.Errorf("it is past the limit of %d million cells in all", maxCells/1_000_000)

// checkCells refuses a document that would take too much memory to parse, and so goes by its characters alone.
func (doc document) checkCells() error {
	if doc.lineAt(len(doc)) > maxLines {
		return fmt.Errorf("it is past the limit of %d lines", maxLines)
	}
	// Brackets and the points of dotted keys take memory too. A table has fewer than two for each cell.
	const marksInCell = 2
	var cells, marks, before, depth, start int // before counts the cells of earlier values, and start is where this one is
	for at := 0; at < len(doc); {
		token := firstToken(string(doc[at:]))
		switch token[0] {
		case '#', ' ', '\t', ',':
		case '\n', '=':
			if depth <= 0 {
				before += max(cells, marks/marksInCell)
				cells, marks, start = 0, 0, at+1
			}
		case '[', '{':
			depth++
			marks++
		case ']', '}':
			depth--
		case '"', '\'':
			cells += cellsIn(strings.Trim(token, token[:1]))
		default:
			cells++
			marks += strings.Count(token, ".")
		}
		at += len(token)
		switch size := max(cells, marks/marksInCell); {
		case len(token) > table.SmallBytes:
			return fmt.Errorf("line %d: it is past the limit of %d MB for a value", doc.lineAt(start), table.SmallBytes>>20)
		case size > maxValueCells:
			return fmt.Errorf("line %d: its value is past the limit of %d cells", doc.lineAt(start), maxValueCells)
		case before+size > maxCells:
			return errCells
		}
	}
	return nil
}

// firstToken returns the comment, the quoted text, the bare word or the one mark that some TOML starts with.
func firstToken(text string) string {
	const marks = "#\"' \t\n,=[]{}"
	end := 1
	switch c := text[0]; {
	case c == '#':
		end = strings.IndexByte(text, '\n')
	case c == '"' || c == '\'':
		end = quotedLength(text)
	case strings.IndexByte(marks, c) < 0:
		end = strings.IndexAny(text, marks)
	}
	if end < 0 {
		return text
	}
	return text[:end]
}

// quotedLength returns the length of the quoted text that some TOML starts with, or -1 if it is never closed.
func quotedLength(text string) int {
	quote := text[:1]
	if strings.HasPrefix(text, strings.Repeat(quote, 3)) {
		quote = text[:3]
	}
	for at := len(quote); at < len(text); at++ {
		if text[at] == '\\' && quote[0] == '"' {
			at++
		} else if strings.HasPrefix(text[at:], quote) {
			// A text in three quotes may itself end in one.
			return len(text) - len(strings.TrimLeft(text[at:], quote))
		}
	}
	return -1
}

// cellsIn counts the cells of a table that is written as text.
func cellsIn(text string) (cells int) {
	for range strings.FieldsFuncSeq(text, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' || r == '\\' }) {
		cells++
	}
	return max(cells, strings.Count(text, ";"), strings.Count(text, ",")) // empty ones count too
}

// checkKeys refuses a document with too many designs, or with too many keys in one or above the first.
func (doc document) checkKeys() error {
	var p unstable.Parser
	p.Reset([]byte(doc))
	designs, keys := 0, 0
	for p.NextExpression() {
		node := p.Expression()
		path := node.Key()
		path.Next()
		first := path.Node()
		if node.Kind == unstable.ArrayTable && path.IsLast() && strings.EqualFold(string(first.Data), "design") {
			designs, keys = designs+1, 0
		}
		inline := inlineDesigns(node)
		designs += len(inline)
		most := 0
		for _, d := range inline {
			most = max(most, keysIn(d))
		}
		if inline == nil {
			keys += keysIn(node)
		}
		switch {
		case designs > maxDesigns:
			return fmt.Errorf("line %d: it is past the limit of %d designs", doc.lineAt(int(first.Raw.Offset)), maxDesigns)
		case max(keys, most) > maxDesignKeys:
			return fmt.Errorf("line %d: it is past the limit of %d keys for each design", doc.lineAt(int(first.Raw.Offset)), maxDesignKeys)
		}
	}
	return nil
}

// inlineDesigns returns the designs of an expression such as design = [{model = "fdl"}].
func inlineDesigns(n *unstable.Node) (designs []*unstable.Node) {
	path := n.Key()
	path.Next()
	if n.Kind == unstable.KeyValue && n.Value().Kind == unstable.Array && strings.EqualFold(string(path.Node().Data), "design") {
		for items := n.Value().Children(); items.Next(); {
			designs = append(designs, items.Node())
		}
	}
	return designs
}

func keysIn(n *unstable.Node) (keys int) {
	if n.Kind == unstable.Key {
		return 1
	}
	for children := n.Children(); children.Next(); {
		keys += keysIn(children.Node())
	}
	return keys
}
