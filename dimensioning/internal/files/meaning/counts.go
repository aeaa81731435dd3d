package meaning

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/stat"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/words"
)

const maxCount = 1e15

// readCounts takes each row for a slot.
func (t *Trace) readCounts(s *sheet, format TraceFormat) error {
	c, err := s.countColumn(format)
	if err != nil {
		return err
	}
	s.use(c, "arrivals per slot")
	inUse := []int{c.at}
	clock := s.numeric[0]
	if clock != c && clock.alwaysRises() {
		inUse = append(inUse, clock.at)
	}
	var counts series[float64]
	var gaps rowGaps
	var skip int // the first line at which the clock jumps
	var lastTime float64
	tick := cmp.Or(clock.tick(), 1)
	err = s.Each(inUse, func(row *table.Row, values []table.Value) error {
		x := values[0].Number
		switch {
		case !(x >= 0 && x <= maxCount):
			return fmt.Errorf("row %d: %g is not a number of arrivals, which runs from 0 to 1e15; for timestamps, give the slot", row.Line, x)
		case counts.length == MaxRows:
			return pastRowLimit("row", row.Line)
		case len(values) > 1:
			if counts.length > 0 && skip == 0 && values[1].Number-lastTime > 1.5*tick {
				skip = row.Line
			}
			lastTime = values[1].Number
		}
		gaps.see(row.Line)
		counts.add(x)
		return nil
	})
	if err != nil {
		return err
	}
	t.Counts = counts.join()
	if len(t.Counts) < 2 {
		return errOneRow
	}
	mean, deviation := stat.MeanStdDev(t.Counts, nil)
	fractions := count(t.Counts, hasFraction)
	// Gaps in seconds are small, and in any unit they spread about as widely as their mean.
	if format.Times == "" && !c.is(countName) && 2*fractions > len(t.Counts) && (mean < 1 || deviation > 0.7*mean) {
		return doubt(TimesKey, "is needed, since the numbers in %s are not whole and so may be gaps between packets; give times=gaps, "+
			"times=stamps or times=counts", t.Name)
	}
	t.Summary = fmt.Sprintf("Read %d rows of %s: column %s as the arrivals in each slot, with a mean of %s.",
		len(t.Counts), t.Name, c.label(), words.Number(mean))
	if skip > 0 {
		t.warn("Column %s skips ahead at row %d, but each row was taken for the next slot. "+
			"List empty slots as 0 or, if the rows are packets, give the length of a slot.", clock.label(), skip)
	}
	// In a lone column an empty cell is an empty row. A gap after every row is only spacing.
	if len(s.numeric) == 1 && gaps.count > 0 && gaps.count < len(t.Counts)-1 {
		t.warn("Rows without a number, first row %d, were passed over. If they are empty slots, write 0 in them.", gaps.first)
	}
	if fractions > 0 {
		t.note("Some arrivals are not whole numbers. They are taken as packets per slot all the same.")
	}
	return nil
}

// countColumn finds the column that was asked for or, failing that, the only one
// that both behaves and, where that is not enough, is named as it should.
func (s *sheet) countColumn(format TraceFormat) (*column, error) {
	if format.Column != "" {
		return s.find(ColumnKey, format.Column)
	}
	behaving := s.numeric.where(func(c *column) bool { return !c.alwaysRises() && c.Kind != table.Stamps })
	if c := only(s.numeric, behaving.named(countName), s.numeric.named(countName), behaving); c != nil {
		return c, nil
	}
	return nil, doubt(ColumnKey, "is needed to say which holds the arrivals in each slot: %s", s.numeric.list())
}

// rowGaps counts the runs of rows that were passed over.
type rowGaps struct{ count, first, line int }

func (g *rowGaps) see(line int) {
	if g.line > 0 && line > g.line+1 {
		g.count, g.first = g.count+1, cmp.Or(g.first, g.line+1)
	}
	g.line = line
}
