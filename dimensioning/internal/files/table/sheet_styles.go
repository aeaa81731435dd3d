package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// cellStyle is what a cell's format makes of its number.
type cellStyle struct {
	time timeStyle

	unit      string // that it shows after the number
	thousands int    // how often it divides the number by 1000, to show it in that unit
	remark    string // any other text that it shows
}

// timeStyle is how a format shows a time, which is stored in days.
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
	custom := map[int]cellStyle{}
	for _, f := range sheet.Formats {
		custom[f.ID] = styleOfCode(f.Code)
	}
	for _, s := range sheet.Styles {
		style, ok := custom[s.ID]
		if !ok {
			style.time = builtInStyle(s.ID)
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
	elapsedCode = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	literalCode = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)
)

// scaledCode captures the commas after the last digit of a format.
var scaledCode = regexp.MustCompile(`[0#?](,*)[^0#?]*$`)

func styleOfCode(code string) cellStyle {
	letters := strings.ToLower(literalCode.ReplaceAllString(code, ""))
	switch {
	case strings.ContainsAny(letters, "yd"), elapsedCode.MatchString(code):
		return cellStyle{time: dated}
	case strings.ContainsAny(letters, "hms"):
		return cellStyle{time: timeOfDay}
	}
	// Further sections are for numbers below 0, or show the same number in another multiple.
	code, _, _ = strings.Cut(code, ";")
	shown := ""
	for _, literal := range literalCode.FindAllString(code, -1) {
		if literal[0] == '"' || literal[0] == '\\' || strings.HasPrefix(literal, "[$") {
			shown += strings.Trim(literal, `"\[$]`)
		}
	}
	style := cellStyle{unit: strings.TrimSpace(shown)}
	if m := scaledCode.FindStringSubmatch(literalCode.ReplaceAllString(code, "")); m != nil {
		style.thousands = len(m[1])
	}
	// A lone letter, as in 1.5M or 2B, mostly stands for millions and the like.
	isSymbol := len(style.unit) > 1 || style.thousands == 0 && (style.unit == "B" || style.unit == "s")
	if !isSymbol || !isUnitOf("1", style.unit) {
		return cellStyle{remark: style.unit}
	}
	return style
}

// write turns a stored value into the text that its cell would have in a text file.
func (style cellStyle) write(value string) string {
	if style.time != notTime {
		return style.time.write(value)
	}
	if x, _, ok := plain(value); ok && style.thousands > 0 {
		value = strconv.FormatFloat(x/math.Pow10(3*style.thousands), 'g', -1, 64)
	}
	if mark := len(value) - 4; mark > 0 && value[mark] == '.' && threeDigitsAt(value, mark+1) {
		value += "0" // a stored 1.125 is never 1125
	}
	if value == "" || style.unit == "" {
		return value
	}
	return value + " " + style.unit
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
