package export

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const maxNameBytes = 80

// device matches what Windows takes for a device, whatever the extension.
var device = regexp.MustCompile(`^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)

// FileName turns a name that a user typed into one, without an extension, that
// every system takes for a plain file: "Load 0.8 / bursty" becomes
// "load-0.8-bursty". It keeps letters, digits and decimal points.
func FileName(name string) string {
	runes := []rune(norm.NFC.String(strings.ToLower(name)))
	var kept strings.Builder
	gap := false
	for i, r := range runes {
		point := r == '.' && i > 0 && i+1 < len(runes) && unicode.IsDigit(runes[i-1]) && unicode.IsDigit(runes[i+1])
		switch {
		case kept.Len() >= maxNameBytes-5:
		case point || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) && kept.Len() > 0 && !gap:
			if gap && kept.Len() > 0 {
				kept.WriteByte('-')
			}
			kept.WriteRune(r)
			gap = false
		default:
			gap = true
		}
	}
	safe := strings.TrimSuffix(kept.String(), ".")
	if device.MatchString(safe) {
		return "_" + safe
	}
	return cmp.Or(safe, "untitled")
}

// names holds the names in use, in lower case.
type names map[string]bool

// unique returns name, with a number after it if it is in use, and takes it.
func (used names) unique(name string) string {
	free := name
	for n := 2; used[strings.ToLower(free)]; n++ {
		free = name + " " + strconv.Itoa(n)
	}
	used[strings.ToLower(free)] = true
	return free
}

// Wrap breaks text into lines of at most width letters, where it can.
func Wrap(text string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(OneLine(text)) {
		if n := len(lines) - 1; n >= 0 && utf8.RuneCountInString(lines[n]+word) < width {
			lines[n] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
