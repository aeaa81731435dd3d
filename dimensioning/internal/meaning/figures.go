package meaning

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/figure"
)

// Figure draws what was read: the CDF of sizes, or the sum of each column of a matrix.
func (t *Table) Figure() figure.Figure {
	if !t.ofSizes {
		return t.outputsFigure()
	}
	rows := slices.SortedFunc(slices.Values(t.Rows), func(a, b []float64) int { return cmp.Compare(a[0], b[0]) })
	total := floats.Sum(Grid{Rows: rows}.column(1))
	var steps figure.Series
	below := 0.0
	for _, row := range rows {
		steps.X, steps.Y = append(steps.X, row[0], row[0]), append(steps.Y, below/total, (below+row[1])/total)
		below += row[1]
	}
	const logSpread = 100 // from the least size to the greatest, beyond which a linear axis hides the small ones
	return figure.Figure{
		X: figure.Axis{Label: "Size", Log: rows[len(rows)-1][0] > logSpread*rows[0][0]},
		Y: figure.Axis{Label: "Share up to it"}, Series: []figure.Series{steps},
	}
}

func (t *Table) outputsFigure() figure.Figure {
	f := figure.Figure{X: figure.Axis{Label: "Output", Categories: t.Names}, Y: figure.Axis{Label: "Sum"}}
	bars := figure.Series{Style: figure.Bars}
	for j := range t.Rows[0] {
		bars.X, bars.Y = append(bars.X, float64(j)), append(bars.Y, floats.Sum(Grid{Rows: t.Rows}.column(j)))
		if t.Names == nil {
			f.X.Categories = append(f.X.Categories, strconv.Itoa(j+1))
		}
	}
	f.Series = []figure.Series{bars}
	return f
}
