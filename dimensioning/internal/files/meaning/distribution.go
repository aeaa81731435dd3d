package meaning

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// dropPreamble takes off a lone number above a table without a header, and
// returns its row. Published CDFs often start with their mean or their number of rows.
func dropPreamble(t *table.Table) *table.Row {
	first := t.Head[0]
	lone := func(r table.Row) bool { return strings.Join(r.Cells[1:], "") == "" }
	if len(t.Head) < 3 || t.Columns[0].Name != "" || !lone(first) || slices.ContainsFunc(t.Head[1:], lone) {
		return nil
	}
	t.Head = t.Head[1:]
	return &first
}

var weightUses = map[string]string{Shares: "weights", CDF: "a CDF", CCDF: "a complementary CDF"}

func (t *Table) readDistribution(s *sheet, format SizesFormat, preamble *table.Row) error {
	// A column of spoilt numbers is reported by its row, rather than passed over.
	if format.SizeColumn == "" && len(s.numeric.where((*column).namedAsSizes)) == 0 || len(s.numeric) < 2 {
		if at := slices.IndexFunc(s.Columns, func(c table.Column) bool { return c.Kind == table.Mixed || c.Kind == table.Ranges }); at >= 0 {
			if _, err := s.gridOf(at); err != nil {
				return err
			}
		}
	}
	sizes, weights, err := s.distributionColumns(format)
	if err != nil {
		return cmp.Or(s.CheckFilled(s.numeric.places()), err)
	}
	d := distribution{name: t.Name, sizes: sizes, weights: weights}
	if d.Grid, err = s.gridOf(sizes.at, weights.at); err != nil {
		return err
	}
	bytes, err := s.bytesIn(sizes)
	if err != nil {
		return err
	}
	for _, row := range d.Rows {
		row[0] *= bytes
	}
	var kind string
	if t.Rows, kind, err = d.steps(format.Weights); err != nil {
		return err
	}
	if preamble != nil && kind == Shares {
		return fmt.Errorf("row %d has a size but no weight", preamble.Line)
	} else if preamble != nil {
		t.note("The lone number in row %d, %s, was passed over.", preamble.Line, preamble.Cells[0])
	}
	t.group()
	use := weightUses[kind]
	s.use(sizes, "sizes")
	s.use(weights, use)
	if kind != Shares {
		use += ", turned into its steps"
	}
	t.Summary = fmt.Sprintf("Read %s of %s: column %s as sizes and column %s as %s. The mean size is %s.", words.Counted(len(d.Rows), "row", "rows"),
		t.Name, sizes.label(), weights.label(), use, quantity.Format(meanSize(t.Rows), sizes.Unit))
	return nil
}

// distribution is rows of a size and a weight of some kind.
type distribution struct {
	Grid
	name           string
	sizes, weights *column
}

// steps returns rows of a size and its own weight, and the kind of weights that they came from.
func (d distribution) steps(asked string) (rows [][]float64, kind string, err error) {
	for i, row := range d.Rows {
		if row[0] < 0 || row[1] < 0 {
			return nil, "", fmt.Errorf("row %d: neither a size nor a weight can be negative", d.Lines[i])
		}
		if math.IsInf(row[0]*max(row[1], 1)*maxCells, 0) {
			return nil, "", fmt.Errorf("row %d: its size and weight are too large to add up", d.Lines[i])
		}
	}
	bySize := d.bySize()
	kind = cmp.Or(asked, d.weights.namedWeights())
	if kind == "" {
		if kind, err = bySize.guessKind(); err != nil {
			return nil, "", err
		}
	}
	weights := d.column(1)
	if kind != Shares {
		d = bySize
		if weights, err = d.differences(kind, asked != ""); err != nil {
			return nil, "", err
		}
	}
	for i, row := range d.Rows {
		if row[0] == 0 && weights[i] > 0 {
			return nil, "", fmt.Errorf("row %d gives a weight to the size 0; a size must be above 0", d.Lines[i])
		}
		if weights[i] > 0 || kind == Shares && row[0] > 0 {
			rows = append(rows, []float64{row[0], weights[i]})
		}
	}
	if floats.Sum(weights) == 0 {
		return nil, "", errors.New("no size has a weight above 0")
	}
	return rows, kind, nil
}

// bySize puts the rows in order of size. Those of one size keep their order, or its reverse in a falling table.
func (d distribution) bySize() distribution {
	order := indices(0, len(d.Rows))
	if d.Rows[0][0] > d.Rows[len(d.Rows)-1][0] {
		slices.Reverse(order)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(d.Rows[a][0], d.Rows[b][0]) })
	d.Grid = d.withRows(order)
	return d
}

// guessKind tells from weights in order of size what kind they are, where their name does not.
func (d distribution) guessKind() (string, error) {
	const leastTrend = 4 // fewer plain weights often rise or fall by chance
	w := d.column(1)
	n, first, last, most, sum := len(w), w[0], w[len(w)-1], slices.Max(w), floats.Sum(w)
	if cumulative(w) {
		return CDF, nil
	}
	rises, falls := 0, 0
	for i := 1; i < n; i++ {
		if w[i] > w[i-1] {
			rises++
		} else if w[i] < w[i-1] {
			falls++
		}
	}
	tooMuch := most <= 1 && sum > 1 // for probabilities
	switch {
	case fullScale(sum) > 0 && (last > 0 || rises > 0), rises+falls == 0:
	case falls == 0 && (n >= leastTrend || tooMuch), falls == 1 && rises >= leastTrend && fullScale(last) > 0:
		return "", d.doubt("rises with the size, but not steadily to 1 or 100 as a CDF does", CDF)
	case rises == 0 && falls > 1 && most <= 100 && (last == 0 || fullScale(first) > 0 || tooMuch):
		if last == 0 && tooMuch && n >= leastTrend && fullScale(sum) == 0 {
			return CCDF, nil
		}
		return "", d.doubt("falls with the size as a complementary CDF does", CCDF)
	}
	return Shares, nil
}

func (d distribution) doubt(behaviour, kind string) error {
	return doubt(WeightsKey, "is needed, since column %s of %s %s; give weights=%s or weights=%s", d.weights.label(), d.name, behaviour, kind, Shares)
}

// differences returns the steps of a CDF or of its complement. Unless that was asked for, it must be complete.
func (d distribution) differences(kind string, asked bool) ([]float64, error) {
	w := d.column(1)
	n, most := len(w), slices.Max(w)
	// The step between two rows belongs to the later one, unless the table gives P(X < x) or P(X ≥ x).
	toEarlier := kind == CDF && strictlyBelow.MatchString(d.weights.Name) ||
		kind == CCDF && (atLeast.MatchString(d.weights.Name) || w[n-1] > 0 && fullScale(w[0]) > 0 && !strings.Contains(d.weights.Name, ">"))
	// The levels run from none of the sizes to all of them, or back.
	all, counted := 1.0, most > 100 && d.weights.isWhole()
	switch {
	case counted, kind == CDF && !toEarlier:
		all = most
	case most > 1:
		all = 100
	}
	start, end, sign := 0.0, all, 1.0
	if kind == CCDF {
		start, end, sign = all, 0, -1
	}
	levels, left := append([]float64{start}, w...), w[n-1]-end
	if toEarlier {
		levels, left = slices.Concat(w, []float64{end}), w[0]-start
	}
	steps := make([]float64, n)
	for i := range steps {
		steps[i] = sign * (levels[i+1] - levels[i])
		if steps[i] < 0 {
			return nil, doubt(WeightsKey, "row %d of %s: column %s turns back, which a %s cannot; mend the row, or give weights=%s",
				d.Lines[i], d.name, d.weights.label(), strings.ToUpper(kind), Shares)
		}
	}
	complete := max(left, -left) <= 0.01*all && (kind == CCDF || toEarlier || fullScale(most) > 0 || counted || d.weights.is(sharesName))
	if !complete && !asked {
		return nil, doubt(WeightsKey, "the %s in %s ends at %s, and so leaves some sizes out; complete it, or give weights=%s to use the part that is there",
			strings.ToUpper(kind), d.name, words.Number(w[n-1]), kind)
	}
	return steps, nil
}
