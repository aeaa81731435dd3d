package dimensioning

import (
	"fmt"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
)

// maxSlideColumns is the most designs whose numbers can still be read on a slide.
const maxSlideColumns = 10

// Slide returns the Figure together with the rows that are not Folded. The inputs
// that the designs share are its caption.
func (c Comparison) Slide() figure.Figure {
	columns := c.Columns[:min(len(c.Columns), maxSlideColumns)]
	table := &figure.Table{Note: c.Summary}
	if len(columns) < len(c.Columns) {
		table.Note += fmt.Sprintf(" The table has the first %d of %d designs.", len(columns), len(c.Columns))
	}
	for _, column := range columns {
		table.Columns = append(table.Columns, figure.TableColumn{Name: column.Name, Colour: column.Colour})
	}
	caption, differences := c.sharedInputs(), false
	for _, r := range c.Rows {
		if !r.Folded && !r.blank() {
			table.Rows = append(table.Rows, r.forSlide(len(columns)))
			differences = differences || slices.ContainsFunc(r.Entries, func(e Entry) bool { return e.Difference != "" })
		}
	}
	if differences {
		baseline := c.Columns[slices.IndexFunc(c.Columns, func(column Column) bool { return column.Baseline })]
		caption = append(caption, "In brackets are the differences from "+baseline.Name+".")
	}
	f := c.Figure
	f.Table, f.Caption = table, strings.Join(slices.Concat(caption, accuracySentences(c.Figure), c.Notes), " ")
	return f
}

// sharedInputs writes the folded inputs, in a sentence for each model. It leaves out advanced ones at their defaults.
func (c Comparison) sharedInputs() (sentences []string) {
	for _, p := range Problems() {
		var phrases []string
		for _, r := range c.Rows {
			at := slices.IndexFunc(r.Entries, func(e Entry) bool { return e.Param != nil && e.Text != "" && e.given.problem == p.declared })
			if !r.Folded || at < 0 {
				continue
			}
			if in := r.Entries[at].given; !in.param.Advanced || in.typed != in.param.Default {
				phrases = append(phrases, in.phrase())
			}
		}
		if phrases != nil {
			sentences = append(sentences, p.Title+": "+strings.Join(phrases, ", ")+".")
		}
	}
	return sentences
}

func (r Row) forSlide(columns int) figure.TableRow {
	row := figure.TableRow{Label: r.Label, Shaded: r.Input && r.Differs}
	for _, e := range r.Entries[:columns] {
		cell := figure.TableCell{Text: e.Text}
		if e.Difference != "" {
			cell.Aside = "(" + e.Difference + ")"
		}
		switch {
		case e.Judgement == Refuted:
			cell.Tone = figure.Bad
		case e.Judgement == Unsettled:
			cell.Tone = figure.Doubtful
		case e.Best, e.Judgement == Confirmed && r.kind == verifiedRow:
			cell.Tone = figure.Good
		}
		row.Cells = append(row.Cells, cell)
	}
	return row
}
