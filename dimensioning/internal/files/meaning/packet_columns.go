package meaning

import (
	"fmt"
	"slices"
	"strings"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/quantity"
)

// leastRises is how often a nameless column must rise to pass for timestamps rather than counts.
const leastRises = 5

func (c *column) namedAsGaps() bool { return c.is(gapName) && !c.is(partName) && !c.is(sizeName) }

func (c *column) namedAsStamps() bool {
	return !c.namedAsGaps() && (c.Kind == table.Stamps || c.Unit == quantity.Seconds || c.is(timeName) && !c.is(partName) && !c.is(sizeName))
}

func (c *column) behavesAsStamps() bool {
	return c.mostlyRises() && !c.numbersRows() && !c.is(sizeName) && !c.is(partName)
}

// countsPackets is true of a column that says how many packets each row stands for.
func (c *column) countsPackets() bool {
	return c.is(countName) && !c.is(sizeName) && !c.is(timeName) && !c.namedAsGaps() && !c.alwaysRises() &&
		slices.ContainsFunc(c.values, func(x float64) bool { return x != 1 })
}

// holdsPackets tells a row for each packet from a row for each slot.
func (s *sheet) holdsPackets(format TraceFormat) bool {
	if format.Times != "" {
		return format.Times != Counts
	}
	if format.Slotted || format.TimeUnit > 0 || format.SizeColumn != "" || s.eventColumn() >= 0 {
		return true
	}
	candidates := s.numeric
	if format.Column != "" {
		c, err := s.find(ColumnKey, format.Column)
		if err != nil {
			return false
		}
		candidates = columns{c}
	}
	if slices.ContainsFunc(candidates, (*column).countsPackets) {
		return false
	}
	return slices.ContainsFunc(candidates, func(c *column) bool {
		timesRows := c.namedAsStamps() || c.behavesAsStamps() && count(c.steps, positive) >= leastRises
		if len(candidates) == 1 {
			timesRows = timesRows || c.numbersRows() && len(c.steps) >= leastRises
		} else if c.tick() > 0 {
			timesRows = false
		}
		return timesRows || c.namedAsGaps() || c.is(lengthName) && format.Column == ""
	})
}

// timeColumn finds the column of times, and says whether they are gaps.
func (s *sheet) timeColumn(format TraceFormat) (c *column, gaps bool, err error) {
	if format.Column != "" {
		c, err = s.find(ColumnKey, format.Column)
	} else {
		c, err = s.guessTimeColumn(format.Times == Gaps)
	}
	switch {
	case err != nil || format.Times != "":
		return c, format.Times == Gaps, err
	case c.namedAsGaps() && c.mostlyRises() && count(c.steps, positive) >= leastRises:
		return nil, false, doubt(TimesKey, "is needed, since column %s of %s is named as gaps but rises like timestamps; "+
			"give times=stamps or times=gaps", c.label(), s.account.Name)
	}
	if counts := s.numeric.where((*column).countsPackets); len(counts) > 0 && format.Column == "" {
		return nil, false, doubt(TimesKey, "is needed, since column %s of %s counts the packets of each row; "+
			"give times=counts and no slot or, if each row is one packet, times=stamps",
			counts[0].label(), s.account.Name)
	}
	// Under a display filter, this field is the gap since a packet that is not in the file.
	if numbers := only(s.numeric.where(func(n *column) bool { return n.words == "frame number" })); c.words == "frame time delta" && numbers != nil && !numbers.numbersRows() {
		return nil, false, doubt(ColumnKey, "%s skips frames, so %s is not the gap between its rows; "+
			"export frame.time_epoch or frame.time_delta_displayed", s.account.Name, c.label())
	}
	return c, c.namedAsGaps(), nil
}

// guessTimeColumn goes by the names first, and by the values where those are not enough.
func (s *sheet) guessTimeColumn(wantGaps bool) (*column, error) {
	stamps, gaps := s.numeric.where((*column).namedAsStamps), s.numeric.where((*column).namedAsGaps)
	if len(stamps) > 1 && !slices.ContainsFunc(stamps, func(c *column) bool { return !strings.HasPrefix(c.words, "frame time") }) {
		stamps = stamps[:1] // tshark's fields all tell the same time
	}
	if len(stamps)+len(gaps) == 0 {
		for at, c := range s.Columns {
			if words := plainWords(c.Name); timeName.MatchString(words) && !partName.MatchString(words) && s.account.Columns[at].Place == 0 {
				return nil, fmt.Errorf("row %d: %.40q in column %.40q is not a timestamp; write seconds, 09:15:00.25 or 2021-03-05 09:15:00.25",
					s.Head[0].Line, s.Head[0].Cell(at), c.Name)
			}
		}
	}
	others := s.numeric.where(func(c *column) bool {
		numbering := len(s.numeric) > 1 && c.numbersRows() && !c.namedAsStamps()
		return !c.is(sizeName) && !c.is(partName) && !numbering
	})
	fractional := others.where(func(c *column) bool { return !c.isWhole() })
	var c *column
	switch behaving := others.where((*column).behavesAsStamps); {
	case len(others) == 0:
		return nil, doubt(ColumnKey, "%s seems to have no times; if column %s does hold times or counts, name it here", s.account.Name, s.numeric.list())
	case wantGaps:
		c = only(gaps, stamps, others, fractional)
	case len(stamps) > 0:
		c = only(stamps.where((*column).behavesAsStamps), stamps)
	default:
		c = only(gaps, others, behaving, fractional)
	}
	if c == nil {
		return nil, doubt(ColumnKey, "is needed to say which holds the times: %s", s.numeric.list())
	}
	return c, nil
}

// The sizes that a nameless column must keep to, to pass for those of frames:
// none below an IP header, and most no larger than a jumbo frame.
const leastFrame, jumboFrame = 20, 9216

func (c *column) behavesAsSizes() bool {
	sorted := slices.Sorted(slices.Values(c.values))
	return c.Kind == table.Numbers && len(sorted) > 0 && c.isWhole() && sorted[0] >= leastFrame && quantile(sorted, 0.9) <= jumboFrame
}

// sizeColumn finds the sizes of the packets among the columns other than that of
// the times, which may be nil. It returns nil if there are none, with a Doubt if there might be.
func (s *sheet) sizeColumn(asked string, times *column) (*column, error) {
	switch {
	case strings.EqualFold(asked, NoColumn):
		return nil, nil
	case asked != "":
		c, err := s.find(SizeColumnKey, asked)
		if err == nil && (c == times || c.Kind == table.Stamps) {
			return nil, doubt(SizeColumnKey, "column %s of %s holds the times", c.label(), s.account.Name)
		}
		return c, err
	}
	others := s.numeric.without(times).where(func(c *column) bool { return !c.namedAsStamps() && !c.namedAsGaps() })
	named := others.where(func(c *column) bool { return c.is(sizeName) && !c.is(partName) || c.Unit == quantity.Bytes })
	if c := only(named.named(frameName), named); c != nil {
		return c, nil
	}
	for at, c := range s.Columns {
		if c.Kind == table.Mixed && s.account.Columns[at].Place == 0 && lengthName.MatchString(plainWords(c.Name)) {
			return nil, doubt(SizeColumnKey, "column %.40q of %s does not hold numbers, but cells such as %.40q", c.Name, s.account.Name, s.Head[0].Cell(at))
		}
	}
	others = others.where(func(c *column) bool { return !c.alwaysRises() || len(c.steps) < leastRises })
	if c := only(others); c != nil && c.Name == "" && c.behavesAsSizes() {
		return c, nil
	}
	if len(others) == 0 {
		return nil, nil
	}
	return nil, doubt(SizeColumnKey, "is needed to say whether %s has the sizes of whole packets in column %s; or give %s",
		s.account.Name, others.list(), NoColumn)
}
