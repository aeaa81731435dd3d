package meaning

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/quantity"
)

// unit is what a heading or a title says of the unit of some values.
type unit struct {
	text string // as written, or empty if it says nothing

	// Of is BitRate or Bytes, and worth is in bit/s or bytes. It is Number for what only looks like a unit.
	of    quantity.Unit
	worth float64

	counted bool // it follows a number, as in "10 Gb/s links", and so may not be the unit of the values
}

var (
	camelCase   = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu})`)
	loosePrefix = regexp.MustCompile(`\b([kKMGT])[ -]((?i:bit|byte|b/s|bps))`)
	// information captures a number before the unit, a prefix in full or as a letter, its binary mark, bits or bytes, and the time that they are per.
	information = regexp.MustCompile(`(?i)(?:(?:^|\PL)(\d[\d.,]*) ?|^|[^\pL\d])(?:(kilo|mega|giga|tera)[ -]?|([kmgtp])(i)?)?(bits?|bytes?|octets?|b)` +
		`(?:(?: ?/ ?| ?per ?| p[ar][or] )(\d* ?\pL+)|( ?ps|[ .·]sec|[ .·]s))?(?:$|\PL)`)
	// likeUnit is anything per second, or a prefix in brackets, in any language;
	// a multiplier; and the common units that are neither sizes nor rates.
	likeUnit = regexp.MustCompile(`(?:^|[^\pL./])\pL+ ?/ ?(?:(?i:se[ck]\pL*)|[sSсh秒])(?:$|\PL)|(?:^|\s)[(\[][kKMGTкКМГ]\pL?[)\]]|[×x*] ?10\S+|[(\[]%[)\]]|^%$|` +
		`(?i:\pL*(?:bps|[kmgt](?:bit|byte))\pL*|\b(?:[kmg]?pps|[kmgt]bs|packets|pkts|erl|erlangs?|thousands?|[mb]illions?)\b)`)
	packetsWord = regexp.MustCompile(`(?i)\b(packets|pkts)\b`) // which the name of a column of sizes may well have
	year        = regexp.MustCompile(`^(19|20)\d\d$`)
)

const aroundUnit = " ()[],.:;-"

// unitsIn returns the units of sizes and rates that a heading or a title names.
func unitsIn(text string) (units []unit) {
	text = camelCase.ReplaceAllString(strings.ReplaceAll(text, "_", " "), "$1 $2")
	text = loosePrefix.ReplaceAllString(text, "$1$2")
	for {
		m := information.FindStringSubmatch(text)
		if m == nil {
			break
		}
		text = strings.Replace(text, m[0], " ", 1)
		number, prefix, binary, base, per, suffix := m[1], m[2]+m[3], m[4] != "", m[5], m[6], m[7]
		if prefix == "" && len(base) == 1 && !strings.EqualFold(strings.TrimSpace(suffix), "ps") && SecondsIn(strings.ToLower(per)) == 0 {
			continue // a lone letter, as in "site B"
		}
		u := informationUnit(prefix, binary, base, per, suffix)
		u.text, u.counted = strings.Trim(m[0], aroundUnit), number != "" && !year.MatchString(number)
		units = append(units, u)
	}
	if like := likeUnit.FindString(text); like != "" {
		units = append(units, unit{text: strings.Trim(like, aroundUnit)})
	}
	return units
}

// informationUnit works out a unit from its parts. Its letter case tells bits from bytes,
// unless it is all in capitals or, for a size, has a small b after a capital.
func informationUnit(prefix string, binary bool, base, per, suffix string) unit {
	power := 0
	if prefix != "" {
		power = 1 + strings.Index("kmgtp", strings.ToLower(prefix[:1]))
	}
	bytes := math.Pow10(3 * power)
	if binary {
		bytes = math.Pow(1024, float64(power))
	}
	isRate := per+suffix != ""
	if base == "b" && isRate || strings.HasPrefix(strings.ToLower(base), "bit") {
		bytes /= 8
	}
	seconds := 1.0
	if per != "" {
		seconds = SecondsIn(strings.ToLower(per))
	}
	switch time := per + suffix; {
	case !isRate && base == "b" && prefix != strings.ToLower(prefix):
		return unit{}
	case !isRate, strings.HasPrefix(per, "p"), strings.HasPrefix(per, "frame"), per == "burst": // as "bytes/packet"
		return unit{of: quantity.Bytes, worth: bytes}
	case seconds == 0, base == "B" && time == strings.ToUpper(time):
		return unit{}
	}
	return unit{of: quantity.BitRate, worth: 8 * bytes / seconds}
}

// statedUnit returns the unit that the first of some groups of texts to name any agree on. Where they do not, it only looks like one.
func statedUnit(groups ...[]string) (stated unit) {
	for _, texts := range groups {
		var plain, counted []unit
		for _, text := range texts {
			for _, u := range unitsIn(text) {
				if u.counted {
					counted = append(counted, unit{text: u.text, counted: true})
				} else {
					plain = append(plain, u)
				}
			}
		}
		for _, u := range plain {
			if u.of != plain[0].of || u.worth != plain[0].worth {
				return unit{text: plain[0].text + " and " + u.text}
			}
		}
		if all := slices.Concat(plain, counted); len(all) > 0 {
			return all[0]
		}
	}
	return unit{}
}

// cellUnit returns the unit of a column whose cells carry one.
func cellUnit(c table.Column) unit {
	if c.Unit == quantity.Number {
		return unit{}
	}
	return unit{text: "the units of its cells", of: c.Unit, worth: 1}
}

// bytesIn returns what a value of a column of sizes is in bytes, by its cells, its name or else the title.
func (s *sheet) bytesIn(c *column) (float64, error) {
	named := statedUnit([]string{packetsWord.ReplaceAllString(c.Name, "")})
	switch {
	case c.Unit != quantity.Number, secondsNamed(c.words) > 0:
		return 1, nil
	case named.of == quantity.Bytes:
		c.Unit = quantity.Bytes
		return named.worth, nil
	case named.text != "":
		return 0, fmt.Errorf("column %s is in %q, which is not clearly a unit of size; head it with B, kB, MB or bits", c.label(), named.text)
	case c.is(frameName):
		c.Unit = quantity.Bytes
	}
	// A title may speak of much else, so only a multiple of bytes that stands without a number counts.
	for _, remark := range s.Remarks {
		for _, u := range unitsIn(remark) {
			if u.of == quantity.Bytes && u.worth != 1 && !u.counted {
				return 0, fmt.Errorf("%.60q names %s, which may be the unit of the sizes; name theirs in the header, as in \"size (%[2]s)\" or \"size (bytes)\"", remark, u.text)
			}
		}
	}
	return 1, nil
}

// secondsNamed returns the seconds in the unit of time among the words of a name, or 0. Before the last, "min" and lone letters mean other things.
func secondsNamed(words string) float64 {
	seconds := SecondsIn(lastWord(words))
	for word := range strings.FieldsSeq(words) {
		if unit := SecondsIn(word); unit < 1 {
			seconds = cmp.Or(seconds, unit)
		}
	}
	return seconds
}

// fineTime is a unit below the second that a title names, without a number before it.
var fineTime = regexp.MustCompile(`(?:^|[^\d\s] *[(\[]|[^\d\s] +)([mnµμ]s|[mun]secs?|(?i:(?:milli|micro|mikro|nano)se[ck]\pL*))(?:$|\PL)|(?:\bin |[(\[])(us)\b`)

// fineTimeRemarked returns a unit below the second that the title names, or "".
func (s *sheet) fineTimeRemarked() string {
	m := fineTime.FindStringSubmatch(strings.Join(s.Remarks, " ; "))
	if m == nil {
		return ""
	}
	return m[1] + m[2]
}
