package export

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"image/color"
	"io"
	"slices"
	"strings"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/study"
	"optidim/widgets/chart"
)

//go:embed report.html
var reportSource string

const (
	designsPerTable = 4    // as many as fit across a printed page
	maxCommand      = 1500 // a longer one holds a matrix, and is no use on paper
	captionHeight   = 15   // the millimetres of a page that are meant for the caption
)

// Report recomputes a study and writes it as one HTML page that needs no other
// file: its answers, comparison, charts, bills of materials and assumptions.
// Evidence holds what simulations found, by the place of their design in the study.
func Report(ctx context.Context, path string, s study.Study, evidence map[int]dimensioning.Evidence) error {
	all, err := compute(ctx, s, Checks{Evidence: evidence})
	if err != nil {
		return err
	}
	return all.writeReport(ctx, path)
}

// report is what the template shows.
type report struct {
	Title, Note         string
	Summary             string            // of the comparison
	Comparison, Details []comparisonTable // the rows that decide, and those that fold
	Costs, Chart        *figure.Figure
	ChartNotes          []string
	Prices              [][]dimensioning.Cell
	Designs             []designResults
	Models              []*dimensioning.Problem
}

// comparisonTable is the comparison of some of the designs.
type comparisonTable struct {
	Columns []dimensioning.Column
	Rows    []dimensioning.Row // with a Section only where one starts
}

// dataURL draws a figure as SVG, without its caption, which the page sets as text.
func dataURL(ctx context.Context, f figure.Figure) (template.URL, error) {
	if err := ctx.Err(); err != nil {
		return "", err
	}
	f.Caption = ""
	page := pageFor(f)
	page.Height -= captionHeight
	var svg bytes.Buffer
	err := chart.Write(&svg, f, chart.SVG, page)
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())), err
}

// holdsNumbers reports whether a column of a sheet has numbers, over which its heading is aligned.
func holdsNumbers(sheet dimensioning.Sheet, column int) bool {
	return slices.ContainsFunc(sheet.Rows, func(row []dimensioning.Cell) bool { return row[column].IsNumber })
}

func swatch(colour int) string {
	c := color.NRGBAModel.Convert(chart.Colour(colour, false)).(color.NRGBA)
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

func (all *studyResults) writeReport(ctx context.Context, path string) error {
	r := report{
		Title: cmp.Or(strings.TrimSpace(all.study.Title), "Optidim study"), Note: all.study.Note, Designs: all.designs,
		Summary: all.comparison.Summary, Comparison: comparisonTables(all.comparison, false), Details: comparisonTables(all.comparison, true),
		Costs: all.costChart(), Chart: all.comparisonChart(), ChartNotes: all.comparison.Notes,
	}
	for _, price := range dimensioning.Prices() {
		if text := strings.TrimSpace(all.study.Costs[price.Key]); text != "" {
			r.Prices = append(r.Prices, texts(price.Label, text))
		}
	}
	for _, d := range all.study.Designs {
		if p, err := dimensioning.Lookup(d.Model); err == nil && !slices.Contains(r.Models, p) {
			r.Models = append(r.Models, p)
		}
	}
	page := template.Must(template.New("report").Funcs(template.FuncMap{
		"dataURL":      func(f *figure.Figure) (template.URL, error) { return dataURL(ctx, *f) },
		"holdsNumbers": holdsNumbers,
		"lines":        func(err error) []string { return strings.Split(err.Error(), "\n") },
		"resultsTitle": resultsTitle,
		"swatch":       swatch,
	}).Parse(reportSource))
	return study.WriteFileContext(ctx, path, func(w io.Writer) error { return page.Execute(w, r) })
}

// Command returns the command line that reproduces the design, unless it is too long to print.
func (f *designResults) Command() string {
	if command := f.Design.Command(); len(command) <= maxCommand {
		return command
	}
	return ""
}

// VerifiedChart returns the chart of the design's verification, or nil if that has none.
func (f *designResults) VerifiedChart() *figure.Figure {
	if len(f.Verified.Figure.Series) == 0 {
		return nil
	}
	return &f.Verified.Figure
}

// comparisonTables splits a comparison of two or more designs into tables that
// fit a page. They hold either its folded rows or the others.
func comparisonTables(c dimensioning.Comparison, folded bool) []comparisonTable {
	var tables []comparisonTable
	for from := 0; from < len(c.Columns) && len(c.Columns) > 1; from += designsPerTable {
		to := min(from+designsPerTable, len(c.Columns))
		table, last := comparisonTable{Columns: c.Columns[from:to]}, ""
		for _, row := range c.Rows {
			row.Entries = row.Entries[from:to]
			if row.Folded != folded || !slices.ContainsFunc(row.Entries, func(e dimensioning.Entry) bool { return e.Text != "" }) {
				continue
			}
			if row.Section == last {
				row.Section = ""
			} else {
				last = row.Section
			}
			table.Rows = append(table.Rows, row)
		}
		tables = append(tables, table)
	}
	return tables
}
