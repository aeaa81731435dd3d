package app

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"optidim/app/internal/document"
	"optidim/app/internal/export"
	"optidim/app/internal/settings"
	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
	"optidim/dimensioning/study"
	"optidim/widgets"
	"optidim/widgets/chart"
)

// exporter writes charts, tables, reports and traces to files, and copies text to the clipboard.
type exporter struct {
	doc       *document.Document
	settings  *settings.Settings // for the size of the last picture
	clipboard fyne.Clipboard
	writes    *writes
	dialogs   *dialogs
	status    *statusBar
}

func newExporter(doc *document.Document, s *settings.Settings, clipboard fyne.Clipboard, workers *workers, dialogs *dialogs, status *statusBar) *exporter {
	return &exporter{doc: doc, settings: s, clipboard: clipboard, writes: newWrites(workers, dialogs, status), dialogs: dialogs, status: status}
}

// pageParams describes the fields of a page, whose keys start with a prefix.
func pageParams(prefix string, usual chart.Page) []*dimensioning.Param {
	text := func(x float64) string { return quantity.Text(x, quantity.Number, 6) }
	return []*dimensioning.Param{
		{Key: prefix + "width", Label: "Width, mm", Help: "A column of a paper is about 85 mm wide.", Min: 1, Max: 10000, Default: text(usual.Width)},
		{Key: prefix + "height", Label: "Height, mm", Help: "The height, with the caption.", Min: 1, Max: 10000, Default: text(usual.Height)},
		{Key: prefix + "dpi", Label: "DPI", Help: "The resolution of a PNG.", Unit: quantity.Count, Min: 1, Max: 10000, Default: text(float64(usual.DPI))},
	}
}

// exportChart saves a chart as it is zoomed, drawn afresh, or the data behind it. If slide
// is not nil, the user may have it add a table to the chart.
func (e *exporter) exportChart(p *chartPanel, name string, slide func(figure.Figure) figure.Figure) {
	if !p.current || p.worker.busy() {
		e.status.warn("There is no finished chart to export.")
		return
	}
	var f figure.Figure
	texts := maps.Clone(e.settings.Export)
	pixels := widgets.NewParagraph("", widgets.Muted)
	pixels.OneLine = true
	var size *optionFields
	prefix := "" // a slide keeps a size of its own
	readPage := func() (chart.Page, error) {
		read, err := size.numbers()
		page := chart.Page{Width: read[prefix+"width"], Height: read[prefix+"height"], DPI: int(read[prefix+"dpi"])}
		pixels.Set("", widgets.Muted)
		if err == nil {
			width, height := page.Pixels()
			text := fmt.Sprintf("%d × %d pixels", width, height)
			if pages := len(chart.Pages(f, page)); pages > 1 {
				text += fmt.Sprintf(", %d pages", pages)
			}
			pixels.Set(text, widgets.Muted)
		}
		return page, err
	}
	showPixels := func() { _, _ = readPage() } // an error is marked on its field
	options, fields := widgets.Column(nil), widgets.Column(nil)
	offerPage := func(withTable bool) {
		page := chart.DefaultPage
		f, prefix = p.view.Figure(), ""
		if withTable {
			f, prefix, page = slide(f), "slide_", chart.SlidePage
		}
		size = newOptionFields(e.status, texts, showPixels, pageParams(prefix, page)...)
		size.form.Content.Add(container.NewGridWrap(fyne.NewSize(190, size.form.Content.MinSize().Height), pixels))
		fields.Objects = []fyne.CanvasObject{size.form.Content}
		fields.Refresh()
		showPixels()
	}
	if offerPage(slide != nil); slide != nil {
		withTable := widgets.NewCheck("With the table, as a slide", offerPage)
		withTable.Display(true)
		options.Add(withTable)
	}
	options.Add(fields)

	d := e.dialogs.newFileDialog("Export the chart", name+".png", options, ".png", ".svg", ".pdf", ".csv", ".xlsx")
	d.offerFormats()
	d.save("Export", func(path string) error {
		page, err := readPage()
		if err == nil {
			err = export.CheckChart(path, page)
		}
		if err == nil {
			e.settings.Export = texts
			err = e.writePictures(export.Pictures(path, f, page), page)
		}
		return err
	})
}

// writePictures writes the pages of a chart. The user has agreed to replace only the first, and
// so the others are replaced only along with it.
func (e *exporter) writePictures(pictures []export.Picture, page chart.Page) error {
	exists := func(p export.Picture) bool {
		_, err := os.Stat(p.Path)
		return err == nil
	}
	if at := slices.IndexFunc(pictures, exists); at > 0 {
		return fmt.Errorf("the slide takes %d pictures, and %s is there already; choose another name", len(pictures), filepath.Base(pictures[at].Path))
	}
	for _, p := range pictures {
		e.writes.start(p.Path, func(ctx context.Context) error { return export.Chart(ctx, p.Path, p.Figure, page) })
	}
	return nil
}

const noTable = "This tab has no finished table."

func (e *exporter) exportTable(sheet dimensioning.Sheet, name string) {
	if len(sheet.Rows) == 0 {
		e.status.warn(noTable)
		return
	}
	d := e.dialogs.newFileDialog("Export the table", name+".xlsx", nil, ".xlsx", ".csv")
	d.offerFormats()
	d.save("Export", func(path string) error {
		e.writes.start(path, func(ctx context.Context) error { return export.Table(ctx, path, sheet) })
		return nil
	})
}

func (e *exporter) exportReport(evidence map[int]dimensioning.Evidence) {
	s := e.doc.Study()
	name := studyName(s, e.doc.Path)
	s.Title = cmp.Or(s.Title, name)
	e.dialogs.newFileDialog("Export the report", export.FileName(name)+".html", nil, ".html").save("Export", func(path string) error {
		e.writes.start(path, func(ctx context.Context) error { return export.Report(ctx, path, s, evidence) })
		return nil
	})
}

// generateTrace writes the selected design's traffic as CSV. The dialog has
// the design's inputs that only a trace uses, in a form that bind connects to it.
func (e *exporter) generateTrace(bind func(*widgets.Form) *widgets.Form) {
	p := e.doc.Problem()
	if p == nil || p.Generates == "" {
		var able []string
		for _, other := range dimensioning.Problems() {
			if other.Generates != "" {
				able = append(able, other.Title)
			}
		}
		e.status.warn("This model generates no trace. These do: " + strings.Join(able, ", ") + ".")
		return
	}
	seed, _, _ := dimensioning.VerifyParams()
	seed.Help = "A seed always gives the same trace."
	count := &dimensioning.Param{Key: "count", Label: "Number of " + p.Generates, Help: "The rows to write.", Unit: quantity.Count, Min: 1, Max: 1e9, Default: "100000"}
	options := newOptionFields(e.status, map[string]string{}, nil, count, seed)
	form := bind(widgets.NewInlineForm())
	set := form.OnEdit
	display := func() { form.Display(formFields(e.doc.Design(), dimensioning.Generation)) }
	form.OnEdit = func(key, text string) {
		set(key, text)
		display()
	}
	display()
	name := export.FileName(e.doc.Design().Name+" trace") + ".csv"
	dialog := e.dialogs.newFileDialog("Generate a trace", name, widgets.Column(nil, options.form.Content, form.Content), ".csv")
	dialog.save("Generate", func(path string) error {
		read, err := options.numbers()
		d := e.doc.Design()
		if err == nil {
			e.writes.start(path, func(ctx context.Context) error {
				return study.WriteFileContext(ctx, path, func(out io.Writer) error {
					return dimensioning.Generate(ctx, d, uint64(read[seed.Key]), int(read[count.Key]), out)
				})
			})
		}
		return err
	})
}

func (e *exporter) copyText(text, what string) {
	e.clipboard.SetContent(text)
	e.status.tell("Copied " + what + ".")
}

func (e *exporter) copyTable(sheet dimensioning.Sheet) {
	if len(sheet.Rows) == 0 {
		e.status.warn(noTable)
		return
	}
	e.copyText(export.TSV(sheet), "the table")
}

// copyCommand copies a command that reproduces the design. Where no shell would take
// all its inputs, the command runs a study that holds just this design.
func (e *exporter) copyCommand() {
	d := e.doc.Design()
	if command, fits := export.CommandLine(runtime.GOOS, d.Arguments()); fits {
		e.copyText(command, "the command line that reproduces this design")
		return
	}
	path, err := export.KeepDesign(d)
	if err != nil {
		e.dialogs.report("The design is too large for a command line, and cannot be kept in a file", err)
		return
	}
	command, _ := export.CommandLine(runtime.GOOS, []string{"run", path})
	e.copyText(command, "a command line. The design is too large for one, so it is read from "+path)
}

func (e *exporter) copyAnswer(a *dimensioning.Answer) {
	if a == nil {
		e.status.warn("There is no answer to copy.")
		return
	}
	headline := export.Headline(a)
	e.copyText(strings.Join(slices.Concat([]string{headline}, a.Details, a.Notes), "\n"), "the answer")
}
