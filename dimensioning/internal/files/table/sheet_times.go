package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// timeStyle is what a cell's format makes of its number, which for any time is in days.
type timeStyle int

const (
	notTime   timeStyle = iota
	timeOfDay           // shown without a date
	dated               // or as elapsed hours, which also run on past midnight
)

func (b *workbook) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var sheet struct {
		Formats []format `xml:"numFmts>numFmt"`
		Styles  []format `xml:"cellXfs>xf"`
	}
	err := b.decode(part, &sheet)
	custom := map[int]timeStyle{}
	for _, f := range sheet.Formats {
		custom[f.ID] = styleOfCode(f.Code)
	}
	for _, s := range sheet.Styles {
		style, ok := custom[s.ID]
		if !ok {
			style = builtInStyle(s.ID)
		}
		b.styles = append(b.styles, style)
	}
	return err
}

// builtInStyle follows the table of number formats in ECMA-376.
func builtInStyle(id int) timeStyle {
	switch {
	case id >= 18 && id <= 21, id == 45, id == 47:
		return timeOfDay
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id == 46, id >= 50 && id <= 58:
		return dated
	}
	return notTime
}

var (
	elapsedCode = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	literalCode = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
)

func styleOfCode(code string) timeStyle {
	code = strings.ToLower(code)
	switch letters := literalCode.ReplaceAllString(code, ""); {
	case strings.ContainsAny(letters, "yd"), elapsedCode.MatchString(code):
		return dated
	case strings.ContainsAny(letters, "hms"):
		return timeOfDay
	}
	return notTime
}

// write turns a stored number of days into a timestamp, and leaves any other value as it is.
func (style timeStyle) write(value string) string {
	const lastDay = 2_958_465 // in the year 9999
	days, err := strconv.ParseFloat(value, 64)
	if err != nil || !(days >= 0 && days < lastDay) {
		return value
	}
	day, part := math.Modf(days)
	since := time.Duration(math.Round(part * secondsInDay * 1e9))
	// Beside a date, a float holds the time only to about a microsecond, and fifteen digits to five.
	// What lies so near a whole millisecond is one, since spreadsheets mostly keep those.
	if day > 1 {
		rounding := time.Microsecond
		if len(value) <= len("44286.0123456789") {
			rounding *= 5
		}
		if nearest := since.Round(time.Millisecond); (since - nearest).Abs() < rounding {
			since = nearest
		}
		since = since.Round(time.Microsecond)
	}
	at := time.Date(1899, 12, 30+int(day), 0, 0, 0, 0, time.UTC).Add(since)
	if style == timeOfDay && day <= 1 {
		return at.Format("15:04:05.999999999")
	}
	return at.Format("2006-01-02 15:04:05.999999999")
}
