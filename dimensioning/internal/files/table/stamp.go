package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const secondsInDay = 24 * 60 * 60

// dateLayouts are the ways to write a date. The last two are told apart by clock.setDate.
var dateLayouts = []string{"2006-1-2", "2006/1/2", "Jan _2, 2006", "2.1.2006", "2-Jan-2006", "2 Jan 2006", "2/1/2006", "1/2/2006"}

var datePrefix = regexp.MustCompile(`^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[./]\d\d?[./]\d{4}|[A-Z][a-z]{2} +\d\d?, \d{4}|\d\d?[- ][A-Z][a-z]{2}[- ]\d{4})`)

// dateLength returns the length of the date that starts text, or 0.
func dateLength(text string) int {
	// Every cell of a long trace comes here, so most are turned away without the pattern.
	if len(text) < len("1/1/2000") {
		return 0
	}
	_, first := readDigits(text, 0)
	_, second := readDigits(text, first+1)
	switch {
	case first == 4 && second == 7 && text[4] == '-' && len(text) >= 10 && text[7] == '-' && isDigit(text[8]) && isDigit(text[9]):
		return 10
	case first == 0 && text[3] != ' ', first > 4, first == 3:
		return 0
	case first > 0 && second > first+1 && (second >= len(text) || text[second] != text[first] || text[first] < '-' || text[first] > '/'):
		return 0
	case first > 0 && second == first+1 && (text[second] < 'A' || text[second] > 'Z'):
		return 0
	}
	return len(datePrefix.FindString(text))
}

func isDate(cell string) bool { return cell != "" && dateLength(cell) == len(cell) }

// stampLength returns the length of the date and the hour that start text, or 0.
// A cell goes on at least so far, whatever separators lie within.
func stampLength(text string) int {
	date := dateLength(text)
	if date == 0 || date == len(text) || text[date] != ' ' {
		return 0
	}
	if _, end := readDigits(text, date+1); end < len(text) && text[end] == ':' {
		return end
	}
	return 0
}

// stamp is the parts of a timestamp such as "Mar  5, 2021 09:15:00.25 UTC".
type stamp struct {
	date     string // empty for a time of day
	second   int    // of the day
	fraction float64
	zone     string
}

// zoneName matches what may follow the time: an offset from UTC, or the name of a zone.
var zoneName = regexp.MustCompile(`^(?:(?:UTC|GMT)?([-+])(\d\d):?(\d\d)?(?: [A-Z]+)?|Z|[A-Z]{1,4}T|UTC|\p{Lu}[\pL. ()-]*(?i:time|zeit)|Paris, .*)$`)

// cutStamp takes a timestamp apart, without checking its date and zone.
func cutStamp(cell string) (s stamp, ok bool) {
	if n := dateLength(cell); n > 0 {
		s.date, cell = cell[:n], strings.TrimLeft(cell[n:], "T ")
	}
	hour, h := readDigits(cell, 0)
	if h == 0 || h > 2 || h == len(cell) || cell[h] != ':' {
		return s, false
	}
	minute, end := readDigits(cell, h+1)
	var second uint64
	switch {
	case end != h+3:
		return s, false
	case end < len(cell) && cell[end] == ':':
		second, end = readDigits(cell, end+1)
		if end != h+6 {
			return s, false
		}
	case s.date == "": // 15:00 may be hours and minutes, or minutes and seconds
		return s, false
	}
	if mark := end; mark == h+6 && mark+1 < len(cell) && (cell[mark] == '.' || cell[mark] == ',') {
		var digits uint64
		digits, end = readDigits(cell, mark+1)
		if end-mark-1 > maxDigits {
			return s, false
		}
		s.fraction = float64(digits) / math.Pow10(end-mark-1)
	}
	s.zone = strings.TrimSpace(cell[end:])
	if half := strings.ToUpper(s.zone[:min(2, len(s.zone))]); (half == "AM" || half == "PM") && (len(s.zone) == 2 || s.zone[2] == ' ') && hour <= 12 {
		hour, s.zone = hour%12, strings.TrimSpace(s.zone[2:])
		if half == "PM" {
			hour += 12
		}
	}
	s.second = int(hour*3600 + minute*60 + second)
	return s, hour < 24 && minute < 60 && second <= 60
}

func isStamp(cell string) bool {
	s, ok := cutStamp(cell)
	return ok && (s.zone == "" || zoneName.MatchString(s.zone))
}

// clock reads the timestamps of a column in turn, since each may depend on those before it.
type clock struct {
	last     stamp
	started  bool
	midnight int64 // of the last stamp, in seconds since 1970 or since the first midnight
	offset   int   // of its zone from UTC, in seconds
}

func (c *clock) read(cell string) (Value, error) {
	s, ok := cutStamp(cell)
	if !ok || c.started && (s.date == "") != (c.last.date == "") {
		return Value{}, fmt.Errorf("%.40q is not a timestamp like the others", cell)
	}
	if s.zone != c.last.zone {
		if err := c.setZone(s.zone); err != nil {
			return Value{}, err
		}
	}
	switch step := s.second - c.last.second; {
	case s.date != c.last.date:
		if err := c.setDate(s.date); err != nil {
			return Value{}, err
		}
	case s.date != "" || !c.started:
	case step < -secondsInDay/2:
		c.midnight += secondsInDay
	case step > secondsInDay/2 && c.midnight > 0: // a straggler from before midnight
		c.midnight -= secondsInDay
	}
	c.last, c.started = s, true
	whole := float64(c.midnight + int64(s.second-c.offset))
	return Value{Number: whole + s.fraction, whole: whole, fraction: s.fraction}, nil
}

// setZone takes an offset from UTC at its word. A name says too little, so it must stay the same.
func (c *clock) setZone(zone string) error {
	m := zoneName.FindStringSubmatch(zone)
	stated := func(zone string) bool { return zone == "Z" || zone == "UTC" || strings.ContainsAny(zone, "0123456789") }
	switch {
	case m == nil && zone != "":
		return fmt.Errorf("%.40q is not a time zone", zone)
	case c.started && (!stated(zone) || !stated(c.last.zone)):
		return fmt.Errorf("the time zone changes from %q to %q; export the times in UTC or as seconds", c.last.zone, zone)
	case m == nil:
		return nil
	}
	hours, _ := strconv.Atoi(m[2])
	minutes, _ := strconv.Atoi(m[3])
	c.offset = hours*3600 + minutes*60
	if m[1] == "-" {
		c.offset = -c.offset
	}
	return nil
}

// setDate moves to another date. Which of 05/03/2021 is the month does not
// matter as long as the date only ever moves on by a day.
func (c *clock) setDate(date string) error {
	var steps []int64
	for _, layout := range dateLayouts {
		day, err := time.Parse(layout, date)
		if err != nil {
			continue
		}
		if !c.started {
			c.midnight = day.Unix()
			return nil
		}
		if before, err := time.Parse(layout, c.last.date); err == nil {
			steps = append(steps, day.Unix()-before.Unix())
		}
	}
	for _, step := range steps {
		if max(step, -step) <= secondsInDay || steps[0] == steps[len(steps)-1] {
			c.midnight += step
			return nil
		}
	}
	if steps == nil {
		return fmt.Errorf("%q is not a date like the others", date)
	}
	return fmt.Errorf("%q may have the day or the month first; write dates as 2021-03-05", date)
}
