package dimensioning

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// Sheet is a table to show or export. Its first row is the heading, and all
// rows are of one length.
type Sheet struct {
	Name string
	Rows [][]Cell
}

// Cell is a text or a number. The Text of a number is rounded for reading and
// carries its unit; the Value is exact and in the base unit.
type Cell struct {
	Text     string
	IsNumber bool
	Value    float64
	Unit     quantity.Unit
}

func textCells(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

func numberCell(x float64, u quantity.Unit) Cell {
	return Cell{Text: quantity.Format(x, u), IsNumber: true, Value: x, Unit: u}
}

func readingCell(r Reading) Cell {
	return Cell{Text: r.String(), IsNumber: true, Value: r.Value, Unit: r.Unit}
}

func costCell(x float64) Cell { return costCells(x)[0] }

// costCells writes costs that are read together with the same decimals: enough for four digits of
// the greatest and two of the least, and none that is 0 in all of them.
func costCells(costs ...float64) []Cell {
	const mostDecimals, greatestPlain = 6, 1e12 // beyond these a cost takes a power of ten
	decimalsFor := func(x float64, digits int) int { return digits - 1 - int(math.Floor(math.Log10(x))) }
	decimals := 0
	for _, x := range costs {
		if x > 0 {
			decimals = max(decimals, decimalsFor(x, 2), decimalsFor(slices.Max(costs), 4))
		}
	}
	write := func(x float64) string { return strconv.FormatFloat(x, 'f', decimals, 64) }
	for decimals > 0 && !slices.ContainsFunc(costs, func(x float64) bool { return !strings.HasSuffix(write(x), "0") }) {
		decimals--
	}
	cells := make([]Cell, len(costs))
	for i, x := range costs {
		cells[i] = numberCell(x, quantity.Number)
		if decimals <= mostDecimals && x < greatestPlain {
			cells[i].Text = write(x)
		}
	}
	return cells
}

// Sheet tabulates the Solution and the Results.
func (a *Answer) Sheet() Sheet {
	sheet := Sheet{Name: "Results", Rows: [][]Cell{textCells("Quantity", "Unit", "Value")}}
	for _, r := range slices.Concat(a.Solution, a.Results) {
		sheet.Rows = append(sheet.Rows, append(textCells(r.Label, r.Unit.Symbol()), a.Cell(r)))
	}
	return sheet
}

// OutputSheet tabulates the Outputs. It has no rows when there are none.
func (a *Answer) OutputSheet() Sheet {
	if len(a.Outputs) == 0 {
		return Sheet{}
	}
	heading, columns := textCells("Output"), map[string]int{}
	for _, output := range a.Outputs {
		for _, r := range output {
			if columns[r.Key] == 0 {
				columns[r.Key], heading = len(heading), append(heading, Cell{Text: r.Label})
			}
		}
	}
	sheet := Sheet{Name: "Outputs", Rows: [][]Cell{heading}}
	for i, output := range a.Outputs {
		row := make([]Cell, len(heading))
		row[0] = Cell{Text: strconv.Itoa(i + 1), IsNumber: true, Value: float64(i + 1), Unit: quantity.Count}
		if name := outputName(a.job.Values, i); name != row[0].Text {
			row[0] = Cell{Text: name}
		}
		for _, r := range output {
			row[columns[r.Key]] = readingCell(r)
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}

// outputNames returns the names of the outputs, or nil if they have only numbers.
func outputNames(v model.Values) []string {
	if namer, ok := v.Problem.Evaluator.(model.OutputNamer); ok {
		return namer.OutputNames(v)
	}
	return nil
}

// outputName returns the name of an output, which is counted from 0, or else its number.
func outputName(v model.Values, output int) string {
	if names := outputNames(v); output < len(names) {
		return names[output]
	}
	return strconv.Itoa(output + 1)
}
