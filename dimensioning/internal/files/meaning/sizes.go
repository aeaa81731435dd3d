package meaning

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/quantity"
)

// What the weights of a distribution are.
const (
	Shares  = "shares"  // in proportion to how often each size occurs
	CDF     = "cdf"     // the share of sizes up to this one
	CCDF    = "ccdf"    // the share of sizes above it
	Packets = "packets" // there are none: each row is one packet
)

// SizesFormat settles what a file of sizes leaves in doubt. Any field may be empty.
type SizesFormat struct {
	Sheet, SizeColumn, WeightColumn string // by name or place
	Weights                         string // Shares, CDF, CCDF or Packets

	LinkFormat
}

// ReadSizes reads rows of a size and its weight from a distribution, or counts
// them in a capture or a list of packets. Even with an error, the Account shows what was found.
func ReadSizes(ctx context.Context, path string, format SizesFormat) (*Table, error) {
	t := &Table{ofSizes: true}
	if strings.EqualFold(format.SizeColumn, NoColumn) { // said of a trace beside it
		format.SizeColumn = ""
	}
	chosen, _, err := findLink(ctx, path, format.LinkFormat, nil, &t.Account)
	if err != nil {
		return t, err
	}
	return t, readFile(ctx, path, nil, &t.Account, func(f *table.File) error {
		switch {
		case isCapture(f):
			return t.countCaptured(f, format.MTU, chosen)
		case format.MTU > 0:
			return format.refuse(t.Name)
		}
		if err := f.Limit(maxTraceBytes); err != nil {
			return err
		}
		return t.readTable(f, table.Pair, format.Sheet, func(found *table.Table) error {
			preamble := dropPreamble(found)
			s := newSheet(found, &t.Account)
			ranges := s.rangeColumn()
			if ranges == nil && preamble == nil && s.listsPackets(format) {
				return t.countListed(s, format)
			}
			if err := f.Limit(table.SmallBytes); err != nil {
				return err
			}
			if ranges != nil && preamble == nil && format.SizeColumn == "" {
				return t.readRanges(s, ranges, format)
			}
			return t.readDistribution(s, format, preamble)
		})
	})
}

// leastList is how many rows it takes for their values alone to show a list of packets.
const leastList = 20

// listsPackets tells a row for each packet from a row for each size.
func (s *sheet) listsPackets(format SizesFormat) bool {
	switch {
	case format.Weights != "" || format.WeightColumn != "":
		return format.Weights == Packets
	case len(s.numeric.where((*column).namedAsWeights)) > 0:
		return false
	case len(s.numeric) == 1:
		return !slices.ContainsFunc(s.Columns, func(c table.Column) bool { return c.Kind == table.Mixed }) || s.numeric[0].is(sizeName)
	}
	named := s.numeric.named(sizeName)
	return s.eventColumn() >= 0 || slices.ContainsFunc(s.numeric, func(c *column) bool {
		switch {
		case c.Kind == table.Stamps, strings.HasPrefix(c.words, "frame "):
			return true
		case len(named) > 0:
			return len(s.numeric) > 2 && len(c.values) >= leastList && c.is(lengthName) && c.repeats() ||
				!c.is(sizeName) && (c.namedAsStamps() || c.namedAsGaps() || c.is(numberingName) && len(s.numeric) == 2)
		}
		return len(c.values) >= leastList && c.timesPackets() && slices.ContainsFunc(s.numeric.without(c), (*column).behavesAsSizes)
	})
}

// timesPackets is true of a column that rises, but neither as sizes, bins nor a CDF do.
func (c *column) timesPackets() bool {
	return c.mostlyRises() && (c.values[0] > leastEpoch || !c.isWhole() && c.tick() == 0 && fullScale(c.values[len(c.values)-1]) == 0)
}

// repeats reports whether at least every other value has occurred before, as the sizes of packets have.
func (c *column) repeats() bool { return 2*distinct(c.values) <= len(c.values) }

func distinct(values []float64) int { return len(slices.Compact(slices.Sorted(slices.Values(values)))) }

// countListed counts the sizes in a table with a row for each packet.
func (t *Table) countListed(s *sheet, format SizesFormat) error {
	asTrace := TraceFormat{SizeColumn: format.SizeColumn}
	isPacket, err := s.packetRows(&asTrace)
	if err != nil {
		return err
	}
	c, err := s.listedSizes(asTrace.SizeColumn)
	if err != nil {
		return err
	}
	s.use(c, "sizes")
	bytes, err := s.bytesIn(c)
	if err != nil {
		return err
	}
	h, rows := histogram{}, 0
	err = s.Each([]int{c.at}, func(row *table.Row, values []table.Value) error {
		if ok, err := isPacket(row); !ok {
			return err
		}
		rows++
		if rows > MaxRows {
			return pastRowLimit("row", row.Line)
		}
		return h.add("row", row.Line, values[0].Number*bytes)
	})
	if err != nil {
		return err
	}
	return t.takeHistogram(h, fmt.Sprintf("column %s as their sizes", c.label()), c.Unit)
}

func (s *sheet) listedSizes(asked string) (*column, error) {
	if c := only(s.numeric); c != nil && asked == "" && c.Kind != table.Stamps && !c.namedAsGaps() && !c.is(timeName) && !c.is(partName) {
		named := c.is(sizeName) || c.is(durationName) || c.Unit != quantity.Number
		if named && !c.alwaysRises() || c.behavesAsSizes() && !c.mostlyRises() && len(s.Columns) == 1 {
			return c, nil
		}
		return nil, doubt(SizeColumnKey, "is needed, since the one column of numbers in %s may not be a list of packets; "+
			"if each row is the size of one, give size_column=1", s.account.Name)
	}
	times := only(s.numeric.where((*column).timesPackets).without(s.numeric.named(sizeName)...))
	c, err := s.sizeColumn(asked, times)
	if c == nil && err == nil {
		return nil, errors.New(strings.TrimRight("it lists packets without their sizes. "+strings.Join(note.Texts(s.Notes), " "), ". "))
	}
	return c, err
}
