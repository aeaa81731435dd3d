package app

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

// filePreview shows how a file would be read as a table of the selected design,
// and lets the user change that before it is applied.
type filePreview struct {
	window *window
	modal  *modal
	path   string

	tables   []*dimensioning.Param // that the file may be, the likeliest first
	table    *dimensioning.Param   // that it is read as; nil until that is known
	offered  *dimensioning.Param   // whose settings are shown
	settings map[string]string
	sheet    string // that the settings are for
	reading  dimensioning.FileReading

	readAs   *widgets.Picker
	choices  *fyne.Container // of the table and its settings
	options  *optionFields
	rows     *fileRows
	warnings *fileWarnings
	notes    *widgets.Paragraph
	panel    *chartPanel
	apply    *widgets.Button

	onApplied func()
	onNoTable func() // if set, takes over from a preview of a file that is none of the tables
}

// loadTable asks for a file, and previews it as the table of q.
func (w *window) loadTable(q *dimensioning.Param, applied func()) {
	d := w.dialogs.newFileDialog("Load a table", "", nil, tableExtensions...)
	d.choose("Load", func(path string) {
		p := w.newFilePreview(path, q)
		p.onApplied = applied
		p.open()
	})
}

// previewDropped takes a file for a table of the selected design if it can be one, and otherwise for a trace.
func (w *window) previewDropped(path string) {
	var tables []*dimensioning.Param
	for _, f := range w.doc.Design().Fields(dimensioning.Modelling) {
		if f.Param.Shape == dimensioning.Table {
			tables = append(tables, f.Param)
		}
	}
	all := w.doc.Problem().Params
	for i, q := range all {
		if q.Shape == dimensioning.Table && !slices.ContainsFunc(tables, func(t *dimensioning.Param) bool { return t.Key == q.Key }) {
			tables = append(tables, &all[i])
		}
	}
	if tables == nil {
		w.showTrace(path)
		return
	}
	p := w.newFilePreview(path, tables...)
	p.onNoTable = p.modal.closing(func() { w.showTraceWith(path, p.linkSettings()) })
	tools := container.NewHBox(widgets.NewButton("Analyse it as a trace…", nil, p.onNoTable))
	if traceParam(w.doc.Problem()) != nil {
		tools.Add(widgets.NewButton("Replay it", theme.MediaPlayIcon(), p.modal.closing(func() { w.form.replay(path, p.linkSettings()) })))
	}
	p.modal.tools = tools
	p.open()
}

func (w *window) newFilePreview(path string, tables ...*dimensioning.Param) *filePreview {
	p := &filePreview{
		window: w, path: path, tables: tables, settings: map[string]string{}, onApplied: func() {},
		choices: container.NewVBox(), rows: newFileRows(5), notes: widgets.NewParagraph("Reading…", widgets.Muted), panel: newChartPanel(w, "Reading"),
	}
	p.readAs = widgets.NewPicker(func(key string) {
		p.table = tables[slices.IndexFunc(tables, func(q *dimensioning.Param) bool { return q.Key == key })]
		p.read()
	})
	p.warnings = newFileWarnings(p.settings, p.read)
	p.panel.worker.onFailed = func(err error) { p.show(p.table, dimensioning.FileReading{}, err) }
	p.modal = w.dialogs.newModal(filepath.Base(path), widgets.Column(p.panel.content, p.rows.content, p.choices, p.warnings.content, p.notes, p.panel.content))
	p.modal.onClosed = p.panel.stop
	p.apply = mainButton("Apply", p.applyTable)
	return p
}

func (p *filePreview) open() {
	p.modal.show(fyne.NewSize(760, 600), p.apply, p.modal.cancelButton(), p.apply)
	p.read()
}

// read reads the file as the table that was picked or, before any was, as the first that it fits.
func (p *filePreview) read() {
	// What was said of one sheet does not hold for another.
	if sheet := p.settings["sheet"]; sheet != p.sheet {
		clear(p.settings)
		p.settings["sheet"], p.sheet = sheet, sheet
	}
	tables, settings := p.tables, maps.Clone(p.settings)
	if p.table != nil {
		tables = []*dimensioning.Param{p.table}
	}
	p.apply.Disable()
	p.panel.markStale()
	p.panel.worker.start(0, func(ctx context.Context, _ func(func())) (func(), error) {
		var refused func()
		mendable := false
		for _, q := range tables {
			r, err := q.ReadFile(ctx, p.path, settings)
			if err == nil {
				return func() { p.show(q, r, nil) }, nil
			}
			if refused == nil || !mendable && isMendable(q, r, err) {
				refused, mendable = func() { p.show(q, r, err) }, isMendable(q, r, err)
			}
		}
		return refused, nil
	})
}

// isMendable reports whether a setting may mend the refusal of a file as the table of q. A lone column is likelier a trace.
func isMendable(q *dimensioning.Param, r dimensioning.FileReading, err error) bool {
	faults := dimensioning.Faults(err)
	return faults != nil && faults[0].Key != q.Key && len(r.Columns) != 1
}

func (p *filePreview) show(q *dimensioning.Param, r dimensioning.FileReading, err error) {
	faults := dimensioning.Faults(err)
	if p.table == nil && p.onNoTable != nil && faults != nil && !isMendable(q, r, err) {
		p.onNoTable()
		return
	}
	if q != nil && q != p.offered {
		p.offerChoices(q)
	}
	p.table, p.reading = q, r
	if p.options != nil {
		p.options.offerFor(r)
		widgets.Reveal(p.options.form.Content, r.Columns != nil || isMendable(q, r, err))
		p.options.form.Fault(faults)
	}
	notes := p.warnings.show(r.Warnings, r.Notes)
	p.rows.show(r)
	widgets.Allow(p.apply, err == nil)
	switch {
	case err == nil:
		p.notes.Set(strings.Join(notes, " "), theme.ColorNameForeground)
		p.panel.show(r.Figure)
		if p.window.Canvas().Focused() == nil {
			p.window.Canvas().Focus(p.apply)
		}
	case errors.Is(err, context.Canceled):
		p.notes.Set("Cancelled.", widgets.Muted)
	default:
		p.notes.Set(explain(err, p.window.doc.Problem()), theme.ColorNameError)
		p.panel.blank("")
	}
	p.modal.body.Refresh()
}

// offerChoices shows the tables to pick from and the settings of q.
func (p *filePreview) offerChoices(q *dimensioning.Param) {
	p.offered = q
	p.choices.RemoveAll()
	var tables []dimensioning.Option
	for _, t := range p.tables {
		tables = append(tables, dimensioning.Option{Key: t.Key, Label: t.Label})
	}
	p.readAs.Display(tables, q.Key)
	if len(tables) > 1 {
		p.choices.Add(container.NewHBox(labelled("Read as", p.readAs)))
	}
	p.options = newOptionFields(p.window.status, p.settings, p.read, q.FileParams()...)
	p.choices.Add(p.options.form.Content)
}

func (p *filePreview) applyTable() {
	doc, key := p.window.doc, p.table.Key
	for _, fault := range dimensioning.Faults(doc.Design().SetFile(key, p.reading).Check()) {
		if fault.Key == key {
			p.modal.refuse(fault.Message)
			return
		}
	}
	p.modal.close()
	p.onApplied()
	doc.EditDesign("", func(d *dimensioning.Design) { *d = d.SetFile(key, p.reading) })
}
