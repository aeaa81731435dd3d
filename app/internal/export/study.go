package export

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/study"
	"optidim/widgets/chart"
)

// Summary says what came of a study.
type Summary struct {
	Files   []string  // the paths that were written, the report last
	Designs []Outcome // in the order of the study
}

// Outcome is what came of one design. It has no Answer if it could not be
// solved. Err says why, or else why a chart of it is missing.
type Outcome struct {
	Name   string
	Answer *dimensioning.Answer
	Err    error
}

// Study recomputes a study and writes its charts, tables and report into dir,
// which it makes if need be. A bad design does not stop the others: its error
// is in the Summary and in the report. The files are
//
//	report.html
//	comparison.png, comparison.pdf          the slide, with two or more designs in view
//	comparison-page-2.png, …                the rest of a slide that takes several pages
//	comparison-costs.png, comparison-costs.csv
//	comparison-chart.png, comparison-chart.csv
//	comparison.csv, comparison.xlsx
//
// and for each design, by its [FileName] and where it has them,
//
//	NAME.png, NAME-chart.csv
//	NAME-tradeoff.png, NAME-tradeoff.csv, NAME-frontier.csv
//	NAME-layout.png, NAME-bill.csv, NAME-outputs.csv
//	NAME-answer.csv
//	NAME.xlsx                               all its tables
func Study(ctx context.Context, s study.Study, checks Checks, dir string) (Summary, error) {
	if err := s.Costs.Check(); err != nil {
		return Summary{}, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return Summary{}, fmt.Errorf("cannot make the folder for the results: %w", err)
	}
	all, err := compute(ctx, s, checks)
	if err != nil {
		return Summary{}, err
	}
	var summary Summary
	used := names{}
	files := prefixNames(used, "comparison", all.comparisonFiles())
	for i := range all.designs {
		f := &all.designs[i]
		summary.Designs = append(summary.Designs, f.Outcome)
		files = append(files, prefixNames(used, FileName(f.Name), f.files())...)
	}
	files = append(files, file{"report.html", all.writeReport})

	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, f := range files {
		path := filepath.Join(dir, f.name)
		summary.Files = append(summary.Files, path)
		group.Go(func() error {
			if err := running.Err(); err != nil {
				return err
			}
			return f.write(running, path)
		})
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return Summary{Designs: summary.Designs}, err
	}
	return summary, nil
}

// file is something to write. Until prefixNames, its name is only the ending.
type file struct {
	name  string
	write func(ctx context.Context, path string) error
}

// prefixNames starts the names of the files with stem, numbered if any would clash.
func prefixNames(used names, stem string, files []file) []file {
	start := stem
	for n := 2; slices.ContainsFunc(files, func(f file) bool { return used[start+f.name] }) || used[start]; n++ {
		start = fmt.Sprintf("%s-%d", stem, n)
	}
	used[start] = true
	for i := range files {
		files[i].name = start + files[i].name
		used[files[i].name] = true
	}
	return files
}

func pictureFile(ending string, f *figure.Figure, title string) []file {
	if f == nil {
		return nil
	}
	titled := *f
	titled.Title = strings.Trim(title+": "+f.Title, ": ")
	return []file{{ending, func(ctx context.Context, path string) error { return Chart(ctx, path, titled, pageFor(titled)) }}}
}

// pageFor makes the default page taller for panels in several rows, and lower
// for a drawing of pools. Stacked bars get the height that they need.
func pageFor(f figure.Figure) chart.Page {
	page := chart.DefaultPage
	page.Height += 50 * float64(max((len(f.Panels)-1)/3, 0))
	if f.Schematic != nil && len(f.Schematic.Lines) == 0 {
		page.Height = 75
	}
	if f.Stacks != nil {
		const frame, perBar, tallest = 40, 7, 1000 // millimetres
		page.Height = min(frame+perBar*float64(len(f.Stacks.Bars)+1), tallest)
	}
	return page
}

func tableFile(ending string, sheets ...dimensioning.Sheet) []file {
	if !slices.ContainsFunc(sheets, func(s dimensioning.Sheet) bool { return len(s.Rows) > 0 }) {
		return nil
	}
	return []file{{ending, func(ctx context.Context, path string) error { return Table(ctx, path, sheets...) }}}
}

func dataSheet(name string, f *figure.Figure) dimensioning.Sheet {
	if f == nil {
		return dimensioning.Sheet{}
	}
	return dimensioning.Sheet{Name: name, Rows: Data(*f).Rows}
}

func (all *studyResults) comparisonFiles() []file {
	if len(all.comparison.Columns) == 0 {
		return nil
	}
	table, curves := all.comparison.Sheet(), dataSheet("Chart", all.comparisonChart())
	files := slices.Concat(pictureFile("-chart.png", all.comparisonChart(), ""), tableFile("-chart.csv", curves),
		tableFile(".csv", table), tableFile(".xlsx", table, curves))
	if len(all.comparison.Columns) < 2 {
		return files
	}
	var slides []file
	slide := Slide(all.comparison, all.study.Title)
	for _, p := range slices.Concat(Pictures(".png", slide, chart.SlidePage), Pictures(".pdf", slide, chart.SlidePage)) {
		slides = append(slides, file{p.Path, func(ctx context.Context, path string) error { return Chart(ctx, path, p.Figure, chart.SlidePage) }})
	}
	costs := all.costChart()
	return slices.Concat(slides, files, pictureFile("-costs.png", costs, ""), tableFile("-costs.csv", dataSheet("Costs", costs)))
}

// costChart returns the bars of the costs of two or more designs, or nil if there are none.
func (all *studyResults) costChart() *figure.Figure {
	f, priced := all.comparison.CostFigure(all.study.Costs)
	if !priced || len(all.comparison.Columns) < 2 {
		return nil
	}
	return &f
}

func (f *designResults) files() []file {
	answer, curves, cells := f.answerSheet(), dataSheet("Chart", f.Chart), dataSheet("Trade-off", f.Tradeoff)
	return slices.Concat(
		pictureFile(".png", f.Chart, f.Name), tableFile("-chart.csv", curves),
		pictureFile("-tradeoff.png", f.Tradeoff, f.Name), tableFile("-tradeoff.csv", cells), tableFile("-frontier.csv", f.Frontier),
		pictureFile("-layout.png", f.Layout, f.Name), tableFile("-bill.csv", f.Bill), tableFile("-outputs.csv", f.Outputs),
		tableFile("-answer.csv", answer), tableFile(".xlsx", answer, f.Bill, f.Outputs, curves, f.Frontier, cells),
	)
}
