package export

import (
	"bytes"
	"cmp"
	"context"
	_ "embed" // the template of the report
	"encoding/base64"
	"fmt"
	"html/template"
	"image/color"
	"io"
	"slices"
	"strings"
	"sync"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/study"
	"optidim/widgets/chart"
)

//go:embed report.html
var reportSource string

var reportTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report").Funcs(template.FuncMap{"swatch": swatch}).Parse(reportSource))
})

const (
	designsPerTable = 4    // as many as fit across a printed page
	maxCommand      = 1500 // a longer one holds a matrix, and is no use on paper
)

// Report recomputes a study and writes it as one HTML page that needs no other
// file: its answers, comparison, charts, bills of materials and assumptions.
func Report(ctx context.Context, path string, s study.Study) error {
	all, err := compute(ctx, s)
	if err != nil {
		return err
	}
	return all.writeReport(ctx, path)
}

// report is what the template shows.
type report struct {
	Title, Note string
	Comparison  []comparisonTable
	Chart       *picture
	ChartNotes  []string
	Prices      [][]dimensioning.Cell
	Designs     []section
	Models      []*dimensioning.Problem
}

// comparisonTable is the comparison of some of the designs.
type comparisonTable struct {
	Columns []dimensioning.Column
	Rows    []dimensioning.Row // with a Section only where one starts
}

// section is the part of the report on one design.
type section struct {
	Outcome
	Colour                  int
	Faults                  []string
	Inputs                  [][]dimensioning.Cell
	ResultsTitle            string
	Chart, Tradeoff, Layout *picture
	Summary, Command        string
	Bill, Outputs, Frontier dimensioning.Sheet
}

// picture is a figure that is drawn when the template comes to it.
type picture struct {
	Caption string
	ctx     context.Context
	figure  figure.Figure
}

func newPicture(ctx context.Context, f *figure.Figure) *picture {
	if f == nil {
		return nil
	}
	p := &picture{Caption: f.Caption, ctx: ctx, figure: *f}
	p.figure.Caption = ""
	return p
}

// Source returns the picture as a data URL.
func (p *picture) Source() (template.URL, error) {
	if err := p.ctx.Err(); err != nil {
		return "", err
	}
	page := pageFor(p.figure)
	page.Height -= 15 // the caption is text under it
	var svg bytes.Buffer
	err := chart.Write(&svg, p.figure, chart.SVG, page)
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())), err
}

func swatch(colour int) string {
	c := color.NRGBAModel.Convert(chart.Colour(colour, false)).(color.NRGBA)
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

func (all *findings) writeReport(ctx context.Context, path string) error {
	r := report{
		Title: cmp.Or(strings.TrimSpace(all.study.Title), "Optidim study"), Note: all.study.Note,
		Comparison: comparisonTables(all.comparison), Chart: newPicture(ctx, all.comparisonChart()), ChartNotes: all.comparison.Notes,
	}
	for _, price := range dimensioning.Prices() {
		if text := strings.TrimSpace(all.study.Costs[price.Key]); text != "" {
			r.Prices = append(r.Prices, texts(price.Label, text))
		}
	}
	for i := range all.designs {
		f := &all.designs[i]
		r.Designs = append(r.Designs, f.section(ctx))
		if p, err := dimensioning.Lookup(f.design.Model); err == nil && !slices.Contains(r.Models, p) {
			r.Models = append(r.Models, p)
		}
	}
	return study.WriteFile(path, func(w io.Writer) error { return reportTemplate().Execute(w, r) })
}

func (f *finding) section(ctx context.Context) section {
	s := section{
		Outcome: f.Outcome, Colour: f.design.Colour, Inputs: f.inputs,
		Chart: newPicture(ctx, f.chart), Tradeoff: newPicture(ctx, f.tradeoff), Layout: newPicture(ctx, f.layout),
		Bill: f.bill, Outputs: f.outputs, Frontier: f.frontier,
	}
	if f.Err != nil {
		s.Faults = strings.Split(f.Err.Error(), "\n")
	}
	if f.tradeoff != nil && f.tradeoff.Map.Contour > 0 { // without a target it only asks for one
		s.Summary = f.summary
	}
	if f.Answer != nil {
		s.ResultsTitle = resultsTitle(f.Answer)
	}
	if command := f.design.Command(); len(command) <= maxCommand {
		s.Command = command
	}
	return s
}

// comparisonTables splits a comparison of two or more designs into tables that
// fit a page.
func comparisonTables(c dimensioning.Comparison) []comparisonTable {
	var tables []comparisonTable
	for from := 0; from < len(c.Columns) && len(c.Columns) > 1; from += designsPerTable {
		to := min(from+designsPerTable, len(c.Columns))
		table, last := comparisonTable{Columns: c.Columns[from:to]}, ""
		for _, row := range c.Rows {
			row.Entries = row.Entries[from:to]
			if !slices.ContainsFunc(row.Entries, func(e dimensioning.Entry) bool { return e.Text != "" }) {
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
