package meaning

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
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

// Figure draws the packets over time, or the arrivals over the slots, in a hundred steps at most. It is empty after a refusal.
func (t *Trace) Figure() figure.Figure {
	const mostSteps = 100
	var f figure.Figure
	var line figure.Series
	switch {
	case t.Times != nil:
		f.X, f.Y = figure.Axis{Label: "Time", Unit: quantity.Seconds}, figure.Axis{Label: "Packets per second"}
		steps := min(mostSteps, len(t.Times)/10+1)
		width, before := t.Span()/float64(steps), 0
		for i := range steps {
			from, upTo := float64(i)*width, len(t.Times)
			if i < steps-1 {
				upTo, _ = slices.BinarySearch(t.Times, from+width)
			}
			rate := float64(upTo-before) / width
			line.X, line.Y, before = append(line.X, from, from+width), append(line.Y, rate, rate), upTo
		}
	case t.Counts != nil:
		f.X, f.Y = figure.Axis{Label: "Slot", Unit: quantity.Count}, figure.Axis{Label: "Arrivals per slot"}
		from := 0
		for step := range slices.Chunk(t.Counts, len(t.Counts)/mostSteps+1) {
			mean := floats.Sum(step) / float64(len(step))
			line.X, line.Y = append(line.X, float64(from), float64(from+len(step))), append(line.Y, mean, mean)
			from += len(step)
		}
	default:
		return f
	}
	f.Series = []figure.Series{line}
	return f
}
