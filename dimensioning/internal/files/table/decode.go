package table

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sniffBytes is how much of a file decides its encoding.
const sniffBytes = 1024

const byteOrderMark = "\uFEFF"

var (
	errBinary = errors.New("this is not a text file")
	lineEnds  = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
)

// Decode turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or
// Windows-1252 into UTF-8 whose lines end in "\n".
func Decode(data []byte) (string, error) {
	if wide := wideEncoding(data[:min(len(data), sniffBytes)]); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", errBinary
		}
	}
	text := strings.TrimLeft(strings.TrimRight(string(data), "\x1a"), byteOrderMark)
	if strings.IndexByte(text, 0) >= 0 {
		return "", errBinary
	}
	return lineEnds.Replace(toUTF8(text)), nil
}

// toUTF8 takes each byte that is not UTF-8 to be Windows-1252.
func toUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var b strings.Builder
	for i, r := range text {
		if r == utf8.RuneError {
			r = charmap.Windows1252.DecodeByte(text[i])
		}
		b.WriteRune(r)
	}
	return b.String()
}

// wideEncoding returns the encoding of a file that starts with head, or nil if
// it has a byte for each ASCII character. Without a byte-order mark, the zero
// bytes of digits and line ends tell.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [4]int
	for i, b := range head {
		if b == 0 {
			zeros[i%4]++
		}
	}
	even, odd, words := zeros[0]+zeros[2], zeros[1]+zeros[3], len(head)/4
	switch {
	case words > 0 && zeros[3] == words && zeros[2] > words/2 && zeros[0] < words/2:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case words > 0 && zeros[0] == words && zeros[1] > words/2 && zeros[3] < words/2:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), odd > len(head)/8 && odd > 8*even:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), even > len(head)/8 && even > 8*odd:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
