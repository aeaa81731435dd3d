package meaning

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

var (
	// openRange is one such as ">1518", "1519+" or "5120 and greater". It captures whether it is below its number.
	openRange = regexp.MustCompile(`^(?:([<≤])|[>≥])=? ?(\d+)$|^(\d+) ?(?:\+|-|\pL+ \pL+)$`)
	boundName = regexp.MustCompile(`\b(min|max|lower|upper|from|to)\w*`)
)

// sizeRange is a row of a histogram. An open one reaches 0 or infinity.
type sizeRange struct {
	from, to, weight float64
	row              table.Row
}

// rangeColumn returns the column of sizes that are given in ranges, or nil.
func (s *sheet) rangeColumn() *column {
	at := slices.IndexFunc(s.Columns, func(c table.Column) bool { return c.Kind == table.Ranges })
	if at < 0 || len(s.numeric) == 0 || s.numeric[0].at == at {
		return nil
	}
	c := &column{Column: s.Columns[at], at: at, place: at + 1, words: plainWords(s.Columns[at].Name)}
	if !c.is(sizeName) && len(s.numeric.named(lengthName)) > 0 {
		return nil // the ranges are labels
	}
	return c
}

// readRanges reads a histogram. Each range stands at its average, if a column gives that, or else at its middle.
func (t *Table) readRanges(s *sheet, sizes *column, format SizesFormat) error {
	weights, err := s.rangeWeights(format)
	if err != nil {
		return err
	}
	ranges, err := s.ranges(sizes.at, weights.at)
	if err != nil {
		return err
	}
	bytes, err := s.bytesIn(sizes)
	if err != nil {
		return err
	}
	d := distribution{name: t.Name, sizes: sizes, weights: weights}
	average, values := s.averages(ranges, sizes.at, weights.at)
	for i, r := range ranges {
		size := (r.from + r.to) / 2
		switch {
		case r.weight == 0:
			size = r.from
		case average != nil:
			size = values[i]
		case math.IsInf(size, 0):
			return fmt.Errorf("row %d: %.40q has no middle; give the range an end, or add a column of averages", r.row.Line, r.row.Cell(sizes.at))
		}
		d.Rows, d.Lines = append(d.Rows, []float64{size * bytes, r.weight}), append(d.Lines, r.row.Line)
	}
	var kind string
	t.Rows, kind, err = d.steps(format.Weights)
	if err != nil {
		return err
	}
	t.Rows = slices.DeleteFunc(t.Rows, func(row []float64) bool { return row[1] == 0 })
	s.use(sizes, "ranges")
	s.use(weights, weightUses[kind])
	taken := "its middle"
	if average != nil {
		s.use(average, "sizes")
		taken = "its average in column " + average.label()
	} else {
		t.warn("Each range of sizes was taken at its middle, which may be far from its average. " +
			"Add a column of averages, or give the capture itself.")
	}
	t.Summary = fmt.Sprintf("Read %s of sizes from %s, each at %s, with column %s as %s. The mean size is %s.",
		words.Counted(len(ranges), "range", "ranges"), t.Name, taken, weights.label(), weightUses[kind], quantity.Format(meanSize(t.Rows), sizes.Unit))
	return nil
}

func (s *sheet) rangeWeights(format SizesFormat) (*column, error) {
	if format.WeightColumn != "" {
		return s.find(WeightColumnKey, format.WeightColumn)
	}
	cs := s.numeric
	if c := only(cs, cs.named(sharesName), cs.where((*column).namedAsWeights)); c != nil {
		return c, nil
	}
	return nil, doubt(WeightColumnKey, "is needed to say which column of %s holds the weights of its ranges: %s", s.account.Name, cs.list())
}

// ranges reads the rows. One that is no range is passed over if its weight is the sum of the others'.
func (s *sheet) ranges(at, weightsAt int) (ranges []sizeRange, err error) {
	var others []sizeRange
	sum := 0.0
	err = s.Each([]int{weightsAt}, func(row *table.Row, values []table.Value) error {
		if len(ranges)+len(others) == maxSizes {
			return fmt.Errorf("row %d is past the limit of %d ranges", row.Line, maxSizes)
		}
		r := sizeRange{weight: values[0].Number, row: table.Row{Line: row.Line, Cells: slices.Clone(row.Cells)}}
		var ok bool
		r.from, r.to, ok = s.bounds(row, at)
		if ok {
			ranges, sum = append(ranges, r), sum+r.weight
		} else {
			others = append(others, r)
		}
		return nil
	})
	for _, r := range others {
		if err == nil && !scalar.EqualWithinRel(r.weight, sum, 1e-3) {
			err = fmt.Errorf("row %d: %.40q is not a size or a range such as 40-79", r.row.Line, r.row.Cell(at))
		}
	}
	if err == nil && ranges == nil {
		err = table.ErrNoNumbers
	}
	return ranges, err
}

func (s *sheet) bounds(row *table.Row, at int) (from, to float64, ok bool) {
	if from, to, ok := table.Range(row.Cell(at)); ok {
		return from, to, true
	}
	if m := openRange.FindStringSubmatch(row.Cell(at)); m != nil {
		bound, err := strconv.ParseFloat(m[2]+m[3], 64)
		if m[1] != "" {
			return 0, bound, err == nil
		}
		return bound, math.Inf(1), err == nil
	}
	size, err := s.Number(row, at)
	return size, size, err == nil
}

// averages returns the column whose values all lie in their ranges, or nil. Of
// three, the others are the least and the greatest size. An empty range needs no value.
func (s *sheet) averages(ranges []sizeRange, taken ...int) (*column, []float64) {
	type candidate struct {
		*column
		values []float64
	}
	var candidates []candidate
	for at, c := range s.Columns {
		values, within, inside := make([]float64, len(ranges)), !slices.Contains(taken, at), false
		for i, r := range ranges {
			if within && r.weight > 0 {
				x, err := s.Number(&r.row, at)
				values[i], within, inside = x, err == nil && x >= r.from && x <= r.to, inside || x > r.from && x < r.to
			}
		}
		if within && inside && !boundName.MatchString(plainWords(c.Name)) {
			candidates = append(candidates, candidate{&column{Column: c, at: at, place: at + 1}, values})
		}
	}
	if len(candidates) != 1 && len(candidates) != 3 {
		return nil, nil
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(floats.Sum(a.values), floats.Sum(b.values)) })
	middle := candidates[len(candidates)/2]
	return middle.column, middle.values
}
