package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"optidim/app/internal/export"
	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
	"optidim/dimensioning/study"
	"optidim/widgets"
	"optidim/widgets/chart"
)

var formatLabels = map[string]string{
	".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF drawing", ".csv": "CSV data", ".xlsx": "Excel workbook",
}

// exportName suggests a file name for something in the tab in view.
func (w *window) exportName() string {
	switch w.tabs.inView() {
	case w.tabs.compare:
		return export.FileName(w.studyName() + " comparison")
	case w.tabs.chart:
		return export.FileName(w.doc.Design().Name)
	}
	return export.FileName(w.doc.Design().Name + " " + tabTitles[w.tabs.index()])
}

// writeFile writes off the UI goroutine, and says how it went.
func (w *window) writeFile(path string, write func(ctx context.Context) error) {
	k := &worker{window: w, doing: "Writing", failed: func(err error) {
		if errors.Is(err, context.Canceled) {
			w.status.warn("Cancelled; " + filepath.Base(path) + " was not written.")
		} else {
			w.report(filepath.Base(path)+" was not written", err)
		}
	}}
	k.start(0, func(ctx context.Context, _ func(func())) (func(), error) {
		return func() { w.status.tell("Wrote " + path) }, write(ctx)
	})
}

func pageParams() []*dimensioning.Param {
	text := func(x float64) string { return quantity.Text(x, quantity.Number, 6) }
	usual := chart.DefaultPage
	return []*dimensioning.Param{
		{Key: "width", Label: "Width, mm", Help: "A column of a paper is about 85 mm wide.", Min: 1, Max: 10000, Default: text(usual.Width)},
		{Key: "height", Label: "Height, mm", Help: "The height, with the caption.", Min: 1, Max: 10000, Default: text(usual.Height)},
		{Key: "dpi", Label: "DPI", Help: "The resolution of a PNG.", Unit: quantity.Count, Min: 1, Max: 10000, Default: text(float64(usual.DPI))},
	}
}

// exportChart saves a chart as it is zoomed, drawn afresh, or the data behind it.
func (w *window) exportChart(p *chartPanel) {
	if !p.current || p.worker.busy() {
		w.status.warn("There is no finished chart to export.")
		return
	}
	f, texts := p.view.Figure(), maps.Clone(w.settings.Export)
	pixels := widgets.NewParagraph("", widgets.Muted)
	pixels.OneLine = true
	var size *optionFields
	readPage := func() (chart.Page, error) {
		read, err := size.numbers()
		page := chart.Page{Width: read["width"], Height: read["height"], DPI: int(read["dpi"])}
		if pixels.Set("", widgets.Muted); err == nil {
			width, height := page.Pixels()
			pixels.Set(fmt.Sprintf("%d × %d pixels", width, height), widgets.Muted)
		}
		return page, err
	}
	size = newOptionFields(w, texts, func() { _, _ = readPage() }, pageParams()...)
	size.form.Content.Add(container.NewGridWrap(fyne.NewSize(130, size.form.Content.MinSize().Height), pixels))
	size.form.OnEdit("dpi", texts["dpi"]) // shows the pixels

	d := w.newFileDialog("Export the chart", w.exportName()+".png", size.form.Content, ".png", ".svg", ".pdf", ".csv", ".xlsx")
	d.tools = d.offerFormats(formatLabels)
	d.save("Export", func(path string) error {
		page, err := readPage()
		if err == nil {
			err = export.CheckChart(path, page)
		}
		if err == nil {
			w.settings.Export = texts
			w.writeFile(path, func(context.Context) error { return export.Chart(path, f, page) })
		}
		return err
	})
}

// withTable passes on the table of the tab in view, if it has one.
func (w *window) withTable(use func(dimensioning.Sheet)) {
	if sheet := w.tabs.inView().sheet(); len(sheet.Rows) > 0 {
		use(sheet)
	} else {
		w.status.warn("This tab has no finished table.")
	}
}

func (w *window) exportTable() {
	w.withTable(func(sheet dimensioning.Sheet) {
		d := w.newFileDialog("Export the table", w.exportName()+".xlsx", nil, ".xlsx", ".csv")
		d.tools = d.offerFormats(formatLabels)
		d.save("Export", func(path string) error {
			w.writeFile(path, func(context.Context) error { return export.Table(path, sheet) })
			return nil
		})
	})
}

func (w *window) exportReport() {
	s := w.doc.Study()
	s.Title = cmp.Or(s.Title, w.studyName())
	w.newFileDialog("Export the report", export.FileName(w.studyName())+".html", nil, ".html").save("Export", func(path string) error {
		w.writeFile(path, func(ctx context.Context) error { return export.Report(ctx, path, s) })
		return nil
	})
}

// generateTrace writes the selected design's traffic as CSV.
func (w *window) generateTrace() {
	p := w.problem()
	if p == nil || p.Generates == "" {
		var able []string
		for _, other := range dimensioning.Problems() {
			if other.Generates != "" {
				able = append(able, other.Title)
			}
		}
		w.status.warn("This model generates no trace. These do: " + strings.Join(able, ", ") + ".")
		return
	}
	seed, _, _ := dimensioning.VerifyParams()
	seed.Help = "A seed always gives the same trace."
	count := &dimensioning.Param{Key: "count", Label: "Number of " + p.Generates, Help: "The rows to write.", Unit: quantity.Count, Min: 1, Max: 1e9, Default: "100000"}
	options := newOptionFields(w, map[string]string{}, nil, count, seed)
	form := w.wired(widgets.NewInlineForm())
	display := func() { form.Display(formFields(w.doc.Design(), dimensioning.Generation)) }
	form.OnEdit = func(key, text string) {
		w.setInput(key, text)
		display()
	}
	display()
	name := export.FileName(w.doc.Design().Name+" trace") + ".csv"
	w.newFileDialog("Generate a trace", name, widgets.Column(nil, options.form.Content, form.Content), ".csv").save("Generate", func(path string) error {
		read, err := options.numbers()
		if d := w.doc.Design(); err == nil {
			w.writeFile(path, func(ctx context.Context) error {
				return study.WriteFile(path, func(out io.Writer) error {
					return dimensioning.Generate(ctx, d, uint64(read[seed.Key]), int(read[count.Key]), out)
				})
			})
		}
		return err
	})
}

func (w *window) copyText(text, what string) {
	w.app.Clipboard().SetContent(text)
	w.status.tell("Copied " + what + ".")
}

func (w *window) copyTable() {
	w.withTable(func(sheet dimensioning.Sheet) { w.copyText(export.TSV(sheet), "the table") })
}

func (w *window) copyCommand() {
	w.copyText(w.doc.Design().Command(), "the command line that reproduces this design")
}

func (w *window) copyAnswer() {
	a := w.current()
	if a == nil {
		w.status.warn("There is no answer to copy.")
		return
	}
	w.copyText(strings.Join(slices.Concat([]string{a.Headline + " (" + a.Accuracy.String() + ")."}, a.Details, a.Notes), "\n"), "the answer")
}
