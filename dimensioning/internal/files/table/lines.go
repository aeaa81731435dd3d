package table

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

const (
	blockBytes   = 64 << 10
	maxLineBytes = 64 << 10
	maxCellLines = 20 // that one quoted cell may span

	// Empty lines and comments may take maxIdleBytes, and idleInRow more for each other line.
	// A gzipped file of nothing else would take minutes to reach its limit.
	maxIdleBytes = 16 << 20
	idleInRow    = 1 << 10
)

// line is a row of text before it is split into cells.
type line struct {
	number int
	text   string

	comment string // that was cut from the text
}

// lineReader cuts UTF-8 or Windows-1252 into lines, with one allocation a block.
type lineReader struct {
	source io.Reader
	block  []byte
	rest   string // read but not yet returned
	ended  bool
	number int
	idle   int // the bytes of the lines without a number, less what the others allow
}

// next returns the next line, joined to those that a quoted cell runs on to,
// or io.EOF.
func (r *lineReader) next() (line, error) {
	text, plain, err := r.cut()
	l := line{number: r.number, text: text}
	if strings.ContainsAny(text, "0123456789") && !isComment(text) {
		r.idle -= idleInRow
	} else {
		r.idle += len(text) + 1
	}
	if r.idle > maxIdleBytes {
		return l, fmt.Errorf("row %d is past the limit of %d MB of comments and rows without a number", l.number, maxIdleBytes>>20)
	}
	if plain || err != nil {
		return l, err
	}
	for strings.IndexByte(l.text, 0) < 0 && inQuotes(l.text) {
		more, _, err := r.cut()
		if errors.Is(err, io.EOF) || r.number-l.number > maxCellLines {
			return l, fmt.Errorf("row %d opens a quotation mark that is never closed", l.number)
		} else if err != nil {
			return l, err
		}
		l.text += " " + more
	}
	if strings.IndexByte(l.text, 0) >= 0 {
		return l, fmt.Errorf("row %d holds binary data, so it is neither text, an XLSX workbook nor a pcap or pcapng capture", l.number)
	}
	l.text = invisible.Replace(toUTF8(l.text))
	if strings.Contains(l.text, "\x1b[") {
		l.text = colourCode.ReplaceAllString(l.text, "")
	}
	return l, nil
}

var colourCode = regexp.MustCompile(`\x1b\[[\d;]*m`) // for a terminal

// invisible drops the marks that editors and web pages leave in text.
var invisible = strings.NewReplacer(byteOrderMark, "", "\u200b", "", "\u200e", "", "\u200f", "", "\x1a", "")

// cut returns the next line, and whether it is printable ASCII without quotes.
func (r *lineReader) cut() (text string, plain bool, err error) {
	for {
		s, end := r.rest, 0
		plain = true
		for ; end < len(s); end++ {
			if c := s[end]; c <= '"' || c > '~' {
				if c == '\n' || c == '\r' {
					break
				}
				plain = plain && (c == ' ' || c == '\t')
			}
		}
		switch {
		case end > maxLineBytes:
			return "", false, fmt.Errorf("row %d is longer than the limit of %d kB; write each record on a row of its own", r.number+1, maxLineBytes>>10)
		case r.ended && s == "":
			return "", false, io.EOF
		case r.ended || end+2 < len(s): // the whole line end is in sight
			r.number++
			r.rest = s[end+lineEndLength(s[end:]):]
			return strings.TrimPrefix(s[:end], byteOrderMark), plain, nil
		}
		if err := r.fill(); err != nil {
			return "", false, err
		}
	}
}

func lineEndLength(s string) int {
	switch {
	case strings.HasPrefix(s, "\r\n"):
		return 2
	case strings.HasPrefix(s, "\r\r\n"):
		return 3
	}
	return min(len(s), 1)
}

func (r *lineReader) fill() error {
	r.block = slices.Grow(append(r.block[:0], r.rest...), blockBytes)
	n, err := io.ReadFull(r.source, r.block[len(r.rest):][:blockBytes])
	r.rest = string(r.block[:len(r.rest)+n])
	r.ended = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
	if r.ended {
		return nil
	}
	return withoutPath(err)
}

// inQuotes reports whether text ends inside a quoted cell. A quotation mark
// within a word, a comment or what an analyser prints of a packet opens nothing.
func inQuotes(text string) bool {
	if !strings.Contains(text, `"`) || isComment(text) || strings.HasPrefix(text, "\t0x") || summaryLine.MatchString(text) {
		return false
	}
	open := false
	for i := range len(text) {
		if text[i] == '"' {
			open = !open && (i == 0 || strings.IndexByte("\",;\t|", text[i-1]) >= 0)
		}
	}
	return open
}
