package meaning

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/files/table"
)

// namedWeights returns the kind of weights that a column's name says it holds, or "".
// A "probability" or a "percentage" may be of any kind.
func (c *column) namedWeights() string {
	switch {
	case c.is(ccdfName), tailFormula.MatchString(c.Name):
		return CCDF
	case c.is(cdfName), headFormula.MatchString(c.Name):
		return CDF
	case c.is(sharesName):
		return Shares
	}
	return ""
}

func (c *column) namedAsWeights() bool {
	if c.is(lengthName) && !c.is(cdfName) && !c.is(chanceName) || c.Kind == table.Stamps || c.numbersRows() && len(c.steps) >= leastRises && c.is(numberingName) {
		return false // as "packet size" or the "n" that numbers the rows
	}
	return c.namedWeights() != "" || c.is(chanceName) || c.Name == "%"
}

func (c *column) namedAsSizes() bool {
	return (c.is(sizeName) || c.is(durationName) || c.Unit != 0) && !c.namedAsWeights()
}

// namedPair returns which of two columns holds the sizes and which the weights, if their names tell.
func (cs columns) namedPair() (sizes, weights *column) {
	weights = only(cs.where((*column).namedAsWeights))
	if weights != nil {
		return cs.without(weights)[0], weights
	}
	sizes = only(cs.where((*column).namedAsSizes))
	if sizes != nil {
		return sizes, cs.without(sizes)[0]
	}
	return nil, nil
}

// distributionColumns finds the sizes and their weights.
func (s *sheet) distributionColumns(format SizesFormat) (sizes, weights *column, err error) {
	if format.SizeColumn != "" {
		if sizes, err = s.find(SizeColumnKey, format.SizeColumn); err != nil {
			return nil, nil, err
		}
	}
	if format.WeightColumn != "" {
		if weights, err = s.find(WeightColumnKey, format.WeightColumn); err != nil {
			return nil, nil, err
		}
	}
	cs := s.numeric
	if len(cs) > 2 {
		cs = cs.informative()
	}
	switch {
	case len(s.numeric) < 2:
		return nil, nil, doubt(WeightsKey, "%s has one column of numbers, and needs a size and a weight in each row; "+
			"if each row is one packet, give weights=packets", s.account.Name)
	case sizes != nil && sizes == weights:
		return nil, nil, doubt(WeightColumnKey, "is the same as size_column; use %s", s.numeric.without(sizes).list())
	case sizes == nil && weights == nil && len(cs) == 2:
		sizes, weights = cs.namedPair()
		if sizes == nil && len(cs.where((*column).namedAsSizes)) == 0 {
			sizes = s.namelessSizes(cs[0], cs[1], format)
		}
	case sizes == nil:
		rest := cs.without(weights)
		sizes = only(rest, rest.where((*column).namedAsSizes), rest.where(func(c *column) bool { return c.namedAsSizes() && c.is(lengthName) }))
	}
	if sizes == nil {
		return nil, nil, doubt(SizeColumnKey, "is needed to say which column of %s holds the sizes: %s; if each row is one packet, "+
			"also give weights=packets", s.account.Name, s.numeric.without(weights).list())
	}
	if weights == nil {
		rest := cs.without(sizes)
		weights = only(rest, rest.where((*column).namedAsWeights))
	}
	if weights == nil {
		return nil, nil, doubt(WeightColumnKey, "is needed to say which column of %s holds the weights: %s; if each row is one packet, give weights=packets",
			s.account.Name, s.numeric.without(sizes).list())
	}
	return sizes, weights, nil
}

// informative drops, while more than two are left, the columns that say nothing new: one
// that numbers the rows, a constant, and a share or a running sum of an earlier one.
func (cs columns) informative() columns {
	if first := cs[0]; first.numbersRows() && len(first.steps) > 0 && (first.is(numberingName) || first.Name == "" && first.values[0] <= 1 && cs[1].alwaysRises() && cs[1].isWhole()) {
		cs = cs[1:]
	}
	for i := len(cs) - 1; i > 0 && len(cs) > 2; i-- {
		c := cs[i]
		constant := distinct(c.values) == 1 && !c.namedAsWeights() && len(c.values) > 1
		if constant || slices.ContainsFunc(cs[:i], c.restates) && !c.namedAsSizes() {
			cs = cs.without(c)
		}
	}
	return cs
}

// restates reports whether c is in proportion to the weights in another column, or to their running sum.
func (c *column) restates(other *column) bool {
	const rounding = 0.006 // of shares that are printed with two digits
	n := len(c.values)
	if n < 2 || n != len(other.values) || other.namedAsSizes() {
		return false
	}
	over := func(values []float64, whole float64) []float64 {
		return floats.ScaleTo(make([]float64, n), 1/whole, values)
	}
	shares := over(other.values, floats.Sum(other.values))
	return floats.EqualApprox(over(c.values, floats.Sum(c.values)), shares, rounding) && other.namedAsWeights() && !other.mostlyRises() ||
		floats.EqualApprox(over(c.values, c.values[n-1]), floats.CumSum(make([]float64, n), shares), rounding) && !other.alwaysRises()
}

// usualSizes are those that frames and packets so often have that they mark a column as sizes.
var usualSizes = []float64{40, 52, 54, 60, 64, 66, 74, 552, 570, 576, 590, 594, 1420, 1460, 1492, 1500, 1514, 1518, 9000}

// namelessSizes returns the one of two columns that holds the sizes, or nil if
// either might. It is the first, unless the second is at least as like sizes.
func (s *sheet) namelessSizes(first, second *column, format SizesFormat) *column {
	n := len(first.values)
	if n < 2 || n != len(second.values) {
		return first
	}
	usual := func(c *column) int {
		return count(c.values, func(x float64) bool { return slices.Contains(usualSizes, x) })
	}
	firstIsShares := slices.Max(first.values) <= 1 && slices.Max(second.values) > 1 && fullScale(floats.Sum(second.values)) == 0
	switch {
	case cumulative(second.values) && first.mostlyRises():
		return first
	case firstIsShares, cumulative(first.values) && second.mostlyRises():
		return nil
	case format.Weights == "" && n >= 2*leastRises && (first.repeats() || first.timesPackets() && second.behavesAsSizes() || first.values[0] > leastEpoch ||
		second.behavesAsSizes() && second.repeats() && usual(second) > usual(first)):
		return nil // they may be packets with their times or gaps
	case !second.isWhole() || distinct(second.values) < n || slices.Min(second.values) <= 0:
		return first
	case s.Tallied && !first.alwaysRises():
		return second
	case s.Tallied, usual(second) > usual(first) && floats.Sum(second.values) != 100:
		return nil
	case usual(first) > usual(second), floats.Sum(second.values) == 100, slices.Min(second.values) < leastFrame && slices.Min(first.values) >= leastFrame:
		return first
	case first.alwaysRises() && !second.inSortOrder():
		return first
	}
	return nil
}

// inSortOrder reports whether the values rise as numbers or as text, as sort leaves them.
func (c *column) inSortOrder() bool {
	var texts []string
	for _, x := range c.values {
		texts = append(texts, strconv.FormatFloat(x, 'f', -1, 64))
	}
	return c.alwaysRises() || len(texts) > 3 && slices.IsSorted(texts)
}

// fullScale returns 1 or 100 if x is within 1% of it, and else 0.
func fullScale(x float64) float64 {
	for _, full := range []float64{1, 100} {
		if math.Abs(x/full-1) <= 0.01*(1+1e-9) {
			return full
		}
	}
	return 0
}

// cumulative reports whether values rise to 1 or to 100, and sum to more.
func cumulative(values []float64) bool {
	last := values[len(values)-1]
	return fullScale(last) > 0 && values[0] < last && slices.IsSorted(values) && fullScale(floats.Sum(values)) != fullScale(last)
}
