package export

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// maxColumns is the most curves that each get a column.
const maxColumns = 1000

// Data returns the numbers behind a figure, with base units in the heading.
// Curves over the same X values get a column each; others, and the cells of a
// map, get a row for each point. A value that does not exist is left empty.
func Data(f figure.Figure) dimensioning.Sheet {
	sheet := dimensioning.Sheet{Name: "Data"}
	all := curvesOf(f)
	switch {
	case len(f.Panels) == 0 && f.Schematic != nil:
		sheet.Rows = schematicRows(*f.Schematic)
	case len(all) == 0 && f.Stacks != nil:
		sheet.Rows = stackRows(*f.Stacks)
	case len(f.Panels) == 0 && f.Map != nil:
		sheet.Rows = mapRows(f)
	case len(all) == 0:
		sheet.Rows = [][]dimensioning.Cell{texts(heading(f.X, "x"), heading(f.Y, "y"))}
	case len(all) <= maxColumns && !slices.ContainsFunc(all, all[0].otherX):
		sheet.Rows = columnPerCurve(all, f.Y)
	default:
		sheet.Rows = rowPerPoint(all, f.Y)
	}
	return sheet
}

// curve is a series with its X axis, and a name that includes its panel's.
type curve struct {
	figure.Series
	axis figure.Axis
}

func (c curve) otherX(o curve) bool {
	return heading(c.axis, "x") != heading(o.axis, "x") || !slices.Equal(c.X, o.X)
}

func (c curve) hasInterval() bool { return len(c.Low)+len(c.High) > 0 }

func curvesOf(f figure.Figure) []curve {
	panels := f.Panels
	if len(panels) == 0 {
		panels = []figure.Figure{{Series: f.Series}}
	}
	var all []curve
	for _, panel := range panels {
		if panel.X.Key == "" && panel.X.Label == "" {
			panel.X = f.X
		}
		for _, s := range panel.Series {
			s.Name = cmp.Or(s.Name, panel.Title)
			if !strings.HasPrefix(s.Name, panel.Title) {
				s.Name = panel.Title + ": " + s.Name
			}
			all = append(all, curve{s, panel.X})
		}
	}
	for i := range all {
		if all[i].Name == "" && len(all) > 1 {
			all[i].Name = "curve " + strconv.Itoa(i+1)
		}
	}
	return all
}

func columnPerCurve(all []curve, y figure.Axis) [][]dimensioning.Cell {
	head := texts(heading(all[0].axis, "x"))
	var columns [][]float64
	for _, c := range all {
		name := heading(y, "y")
		if c.Name != "" {
			name += ": " + c.Name
		}
		head, columns = append(head, texts(name)...), append(columns, c.Y)
		if c.hasInterval() {
			head, columns = append(head, texts(name+", low", name+", high")...), append(columns, c.Low, c.High)
		}
	}
	rows := [][]dimensioning.Cell{head}
	for i, x := range all[0].X {
		row := append(make([]dimensioning.Cell, 0, len(head)), value(all[0].axis, x))
		for _, column := range columns {
			row = append(row, value(y, at(column, i)))
		}
		rows = append(rows, row)
	}
	return rows
}

// rowPerPoint has a column for each of the X axes, of which a row fills one.
func rowPerPoint(all []curve, y figure.Axis) [][]dimensioning.Cell {
	var xs []string
	for _, c := range all {
		if name := heading(c.axis, "x"); !slices.Contains(xs, name) {
			xs = append(xs, name)
		}
	}
	name, intervals := heading(y, "y"), slices.ContainsFunc(all, curve.hasInterval)
	head := slices.Concat(texts("Curve"), texts(xs...), texts(name))
	if intervals {
		head = append(head, texts(name+", low", name+", high")...)
	}
	rows := [][]dimensioning.Cell{head}
	for _, c := range all {
		column := 1 + slices.Index(xs, heading(c.axis, "x"))
		for i, x := range c.X {
			row := make([]dimensioning.Cell, 1+len(xs), len(head))
			row[0].Text, row[column] = c.Name, value(c.axis, x)
			row = append(row, value(y, at(c.Y, i)))
			if intervals {
				row = append(row, value(y, at(c.Low, i)), value(y, at(c.High, i)))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func mapRows(f figure.Figure) [][]dimensioning.Cell {
	m := f.Map
	rows := [][]dimensioning.Cell{texts(heading(f.X, "x"), heading(f.Y, "y"), heading(m.Axis, "value"))}
	for j, zs := range m.Z {
		for i, x := range m.X {
			rows = append(rows, []dimensioning.Cell{value(f.X, x), value(f.Y, at(m.Y, j)), value(m.Axis, at(zs, i))})
		}
	}
	return rows
}

func stackRows(s figure.Stacks) [][]dimensioning.Cell {
	head, amount := texts(s.Kind), heading(s.Axis, "value")
	for _, part := range s.Parts {
		head = append(head, texts(amount+": "+part.Name)...)
	}
	rows := [][]dimensioning.Cell{append(head, texts(amount+": Total", "Remark")...)}
	for _, bar := range s.Bars {
		row := texts(bar.Name)
		for k := range s.Parts {
			row = append(row, value(s.Axis, at(bar.Amounts, k)))
		}
		rows = append(rows, append(row, value(s.Axis, bar.Sum()), dimensioning.Cell{Text: bar.Remark}))
	}
	return rows
}

func schematicRows(s figure.Schematic) [][]dimensioning.Cell {
	if len(s.Lines) > 0 {
		rows := [][]dimensioning.Cell{texts("Delay line", "Delay")}
		for _, line := range s.Lines {
			rows = append(rows, append(texts(line.Label), value(figure.Axis{}, line.Delay)))
		}
		return rows
	}
	rows := [][]dimensioning.Cell{texts("Pool", "Wavelengths")}
	for _, pool := range s.Pools {
		rows = append(rows, append(texts(pool.Label), value(figure.Axis{}, float64(pool.Wavelengths))))
	}
	return rows
}

// annotations lists what a chart shows beside its curves.
func annotations(f figure.Figure) dimensioning.Sheet {
	rows := [][]dimensioning.Cell{texts("Item", "Text", heading(f.X, "x"), heading(f.Y, "y"))}
	add := func(item, text string, x, y float64) {
		rows = append(rows, append(texts(item, text), value(f.X, x), value(f.Y, y)))
	}
	none := math.NaN()
	if f.Title != "" {
		add("Title", f.Title, none, none)
	}
	if f.Caption != "" {
		add("Caption", f.Caption, none, none)
	}
	for _, r := range f.Rules {
		if r.Vertical {
			add("Line", r.Label, r.Value, none)
		} else {
			add("Line", r.Label, none, r.Value)
		}
	}
	for _, b := range f.Bands {
		add("Range from", b.Label, b.From, none)
		add("Range to", b.Label, b.To, none)
	}
	for _, m := range f.Marks {
		add("Point", m.Label, m.X, m.Y)
	}
	if len(rows) == 1 {
		return dimensioning.Sheet{}
	}
	return dimensioning.Sheet{Name: "Notes", Rows: rows}
}

func heading(a figure.Axis, unnamed string) string {
	return withUnit(cmp.Or(a.Label, a.Key, unnamed), a.Unit.Symbol())
}

// value returns a cell that needs no unit of its own, since its heading has it.
func value(a figure.Axis, v float64) dimensioning.Cell {
	switch {
	case math.IsNaN(v):
		return dimensioning.Cell{}
	case v >= 0 && v < float64(len(a.Categories)) && v == math.Trunc(v):
		return dimensioning.Cell{Text: a.Categories[int(v)]}
	}
	return dimensioning.Cell{Text: quantity.Format(v, a.Unit), IsNumber: true, Value: v}
}

func texts(all ...string) []dimensioning.Cell {
	cells := make([]dimensioning.Cell, len(all))
	for i, text := range all {
		cells[i].Text = text
	}
	return cells
}

func at(values []float64, i int) float64 {
	if i < len(values) {
		return values[i]
	}
	return math.NaN()
}
