package meaning

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// maxSize is far beyond any packet or burst, in bytes.
const maxSize = 1e15

// Times since 1970 are larger than any gap or size.
const (
	leastEpoch     = 1e8  // 1973 in seconds
	leastFineEpoch = 1e11 // 1973 in milliseconds, or the year 5138 in seconds
)

// readPackets takes each row of a table for a packet.
func (t *Trace) readPackets(s *sheet, format TraceFormat) error {
	isPacket, err := s.packetRows(&format)
	if err != nil {
		return err
	}
	times, gaps, err := s.timeColumn(format)
	if err != nil {
		return err
	}
	sizes, err := s.sizeColumn(format.SizeColumn, times)
	if d, ok := errors.AsType[*Doubt](err); ok && format.SizeColumn == "" {
		t.SizeDoubt = d
		t.note("No sizes were read. If a column holds those of whole packets, name it as size_column.")
	} else if err != nil {
		return err
	}
	unit := cmp.Or(format.TimeUnit, secondsNamed(times.words))
	if times.Kind == table.Stamps || times.Unit == quantity.Seconds {
		unit = 1
	}
	if unit == 0 && !gaps && len(times.values) > 0 && times.values[0] > leastFineEpoch && times.mostlyRises() {
		return doubt(TimeUnitKey, "is needed, since the timestamps in %s are too large to be seconds; give ms, us or ns", t.Name)
	}
	if named := s.fineTimeRemarked(); unit == 0 && named != "" && !times.is(secondsName) {
		return doubt(TimeUnitKey, "is needed, since a title or a comment in %s names %s; give s, ms, us or ns", t.Name, named)
	}
	if unit == 0 && s.Workbook && times.mayBeDays() {
		return doubt(TimeUnitKey, "is needed, since column %s of %s may hold dates shown as numbers; format it as dates, or give time_unit=s",
			times.label(), t.Name)
	}

	p := packets{row: "row", unit: cmp.Or(unit, 1)}
	inUse, bytes := []int{times.at}, 0.0
	if sizes != nil {
		inUse = append(inUse, sizes.at)
		bytes, err = s.bytesIn(sizes)
		if err != nil {
			return err
		}
	}
	err = s.Each(inUse, func(row *table.Row, values []table.Value) error {
		if ok, err := isPacket(row); !ok {
			return err
		}
		if sizes != nil {
			if err := p.addSize(row.Line, values[1].Number*bytes); err != nil {
				return fmt.Errorf("%w; mend the row, or give size_column=%s", err, NoColumn)
			}
		}
		if gaps {
			return p.addGap(row.Line, values[0].Number)
		}
		whole, fraction := values[0].Split()
		return p.addStamp(row.Line, whole, fraction)
	})
	if err != nil {
		return err
	}
	if err := t.take(&p, format.Times == "" && !gaps, format.Slotted); err != nil {
		return err
	}
	if err := t.cutListed(format.MTU); err != nil {
		return err
	}

	use := "timestamps"
	if gaps {
		use = "gaps"
	}
	s.use(times, use)
	read := fmt.Sprintf("column %s as %s", times.label(), use)
	if sizes != nil {
		s.use(sizes, "sizes")
		read += fmt.Sprintf(" and column %s as sizes", sizes.label())
	}
	t.summarise(read)
	if unit == 0 && !times.is(secondsName) && !s.Listing && !s.isNS2() {
		assumed := note.Info("Times without a unit were read as seconds.")
		if times.isWhole() { // as those in a finer unit mostly are
			assumed = note.Warn("Times without a unit were read as seconds, but whole numbers are often in a finer unit.").
				Setting("They are seconds", TimeUnitKey, "s")
		}
		t.Notes = append(t.Notes, assumed)
	}
	t.Bare = format == TraceFormat{Sheet: format.Sheet} && !gaps && !times.namedAsStamps() && sizes == nil
	return nil
}

// mayBeDays is true of times that a spreadsheet would show as lying within a day, between 1982 and 2064.
func (c *column) mayBeDays() bool {
	return len(c.values) > 0 && slices.Min(c.values) > 30_000 && slices.Max(c.values) < min(60_000, slices.Min(c.values)+1)
}

func (t *Trace) summarise(read string) {
	seconds := func(x float64) string { return quantity.Format(x, quantity.Seconds) }
	t.Summary = fmt.Sprintf("Read %s from %s: %s. They span %s, with a mean gap of %s",
		words.Counted(len(t.Times), "packet", "packets"), t.Name, read, seconds(t.Span()), seconds(t.Span()/float64(len(t.Times)-1)))
	if t.Sizes != nil {
		t.Summary += " and a mean size of " + quantity.Format(t.MeanSize(), quantity.Bytes)
	}
	t.Summary += "."
}

// packets gathers times and sizes in the order of the file.
type packets struct {
	row  string  // what a refusal calls a packet's place in the file
	unit float64 // of the times, in seconds

	// Times are kept from the whole part of the first, since a float cannot hold both the date and the nanosecond.
	origin float64
	times  series[float64]
	sizes  series[float32]
	bytes  float64

	last, lost       float64 // the last time, and what rounding has taken from it as a sum of gaps
	rises, falls     int
	fractions        bool
	earliest, latest place
}

// place is a time and where it stands in the file.
type place struct {
	time        float64
	index, line int
}

func (p *packets) addSize(line int, size float64) error {
	if err := checkSize(p.row, line, size); err != nil {
		return err
	}
	p.sizes.add(float32(size))
	p.bytes += size
	return nil
}

func checkSize(row string, line int, size float64) error {
	if !(size >= 1/maxSize && size <= maxSize) {
		return fmt.Errorf("%s %d: %g is not the size of a packet", row, line, size)
	}
	return nil
}

func (p *packets) addStamp(line int, whole, fraction float64) error {
	if p.times.length == 0 {
		p.origin = whole
	}
	return p.add(line, whole-p.origin+fraction)
}

// addGap sums by Kahan's method, so that ten million gaps do not drift.
func (p *packets) addGap(line int, gap float64) error {
	if gap < 0 {
		return fmt.Errorf("%s %d: a gap cannot be negative, as %g is; export timestamps, which may be in any order", p.row, line, gap)
	}
	gap += p.lost
	time := p.last + gap
	p.lost = gap - (time - p.last)
	return p.add(line, time)
}

func (p *packets) add(line int, time float64) error {
	here := place{time, p.times.length, line}
	switch {
	case here.index == MaxRows:
		return pastRowLimit(p.row, line)
	case !(math.Abs(time) < math.MaxFloat32):
		return fmt.Errorf("%s %d: its time is wildly far from the first; mend or delete it", p.row, line)
	case here.index == 0:
		p.earliest, p.latest = here, here
	case time > p.last:
		p.rises++
	case time < p.last:
		p.falls++
	}
	if time < p.earliest.time {
		p.earliest = here
	} else if time > p.latest.time {
		p.latest = here
	}
	p.last, p.fractions = time, p.fractions || hasFraction(time)
	p.times.add(time)
	return nil
}
