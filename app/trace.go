package app

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
	"optidim/widgets"
)

// traceDelay is longer than solveDelay, since an edit may make the analysis read the file again.
const traceDelay = 250 * time.Millisecond

// traceDialog analyses a measured trace, and offers designs that replay it or are fitted to it.
type traceDialog struct {
	window *window
	modal  *modal
	path   string

	rows     *fileRows
	options  *optionFields
	progress *widget.ProgressBar
	readings *widgets.Readings
	warnings *fileWarnings
	notes    *widgets.Paragraph
	charts   *widgets.Picker
	panel    *chartPanel
	create   *widgets.Button
	replay   *widgets.Button

	report dimensioning.TraceReport
	chart  int
}

func (w *window) importTrace() {
	w.dialogs.newFileDialog("Analyse a measured trace", "", nil, tableExtensions...).choose("Analyse", w.showTrace)
}

func (w *window) showTrace(path string) { w.showTraceWith(path, map[string]string{}) }

// showTraceWith starts from some options, which it goes on to edit.
func (w *window) showTraceWith(path string, options map[string]string) {
	t := &traceDialog{
		window: w, path: path, rows: newFileRows(3), progress: widget.NewProgressBar(), readings: widgets.NewReadings(),
		notes: widgets.NewParagraph("", widgets.Muted), panel: newChartPanel(w, "Analysing"),
	}
	params := dimensioning.TraceParams()
	t.options = newOptionFields(w.status, options, func() { t.analyse(traceDelay) }, params...)
	t.options.offerFor(dimensioning.FileReading{})
	t.warnings = newFileWarnings(options, func() { t.analyse(0) })
	t.panel.worker.onFailed = t.onFailed
	t.charts = widgets.NewPicker(func(key string) {
		t.chart, _ = strconv.Atoi(key)
		t.showChart()
	})
	t.modal = w.dialogs.newModal("Trace: "+filepath.Base(path),
		widgets.Column(t.panel.content, t.rows.content, t.options.form.Content, t.progress, t.readings.Content, t.warnings.content, t.notes, t.panel.content))
	t.modal.tools = container.NewHBox(labelled("Show", t.charts), t.panel.reset,
		widgets.NewButton("Export…", theme.DocumentSaveIcon(), func() { w.exports.exportChart(t.panel, w.tabs.exportName(), nil) }))
	t.modal.onClosed = t.panel.stop
	t.create = widgets.NewButton("Create the fitted design", nil, t.modal.closing(t.addFits))
	t.replay = mainButton("Replay it", t.modal.closing(t.addReplays))
	t.modal.show(fyne.NewSize(900, 760), t.options.form.Control(params[0].Key), widgets.NewButton("Close", nil, t.modal.close), t.create, t.replay)
	t.analyse(0)
}

func (t *traceDialog) addFits() {
	for _, fit := range t.report.Fits {
		if fit.Fitted != nil {
			t.window.doc.Add(*fit.Fitted)
		}
	}
}

// addReplays adds the designs that the fits were tried against. Without any, the selected design replays the trace.
func (t *traceDialog) addReplays() {
	for _, fit := range t.report.Fits {
		fit.Replayed.AutoName = fit.Replayed.Name // a name after the file would outlive a change of trace
		t.window.doc.Add(fit.Replayed)
	}
	if t.report.Fits == nil {
		t.window.form.replay(t.path, t.options.texts)
	}
}

func (t *traceDialog) analyse(delay time.Duration) {
	options := dimensioning.NewTraceOptions(t.options.texts)
	t.create.Disable()
	t.replay.Disable()
	t.readings.Dim()
	t.panel.markStale()
	t.panel.worker.start(delay, func(ctx context.Context, post func(func())) (func(), error) {
		began := time.Now()
		report, err := dimensioning.AnalyseTrace(ctx, t.path, options, func(done float64) {
			if time.Since(began) > slowAfter {
				post(func() { t.showProgress(done) })
			}
		})
		post(func() {
			t.rows.show(report.File)
			t.options.offerFor(report.File)
		})
		return func() { t.show(report) }, err
	})
	t.progress.Hide()
}

func (t *traceDialog) showProgress(done float64) {
	t.progress.SetValue(done)
	t.window.status.showProgress(t.panel.worker, done)
	if !t.progress.Visible() {
		t.progress.Show()
		t.modal.body.Refresh()
	}
}

func (t *traceDialog) show(report dimensioning.TraceReport) {
	if len(report.Fits) > len(t.report.Fits) {
		t.chart = len(report.Figures) - 1 // the new fit beside the trace
	}
	t.report, t.chart = report, min(t.chart, max(len(report.Figures)-1, 0))
	notes := t.warnings.show(report.Warnings, report.Notes)
	if report.Fits == nil {
		notes = append(notes, "Give the number of ports to fit a router to this traffic.")
	}
	widgets.Allow(t.replay, report.Fits != nil || traceParam(t.window.doc.Problem()) != nil)
	t.readings.Display(report.Results)
	widgets.Allow(t.create, report.Design != nil)
	t.showChart()
	t.showMessage(strings.Join(notes, " "), theme.ColorNameForeground, nil)
}

func (t *traceDialog) showChart() {
	var options []dimensioning.Option
	for i, f := range t.report.Figures {
		options = append(options, dimensioning.Option{Key: strconv.Itoa(i), Label: cmp.Or(f.Title, f.Y.Label)})
	}
	t.charts.Display(options, strconv.Itoa(t.chart))
	if t.chart < len(options) {
		t.panel.show(t.report.Figures[t.chart])
	} else {
		t.panel.show(t.report.File.Figure)
	}
	widgets.Allow(t.charts, len(options) > 0)
}

func (t *traceDialog) onFailed(err error) {
	t.report = dimensioning.TraceReport{}
	t.warnings.show(nil, nil)
	if errors.Is(err, context.Canceled) {
		t.showMessage("Cancelled.", widgets.Muted, nil)
	} else {
		t.showMessage(explain(err, t.window.doc.Problem(), t.options.params...), theme.ColorNameError, dimensioning.Faults(err))
	}
}

func (t *traceDialog) showMessage(notes string, colour fyne.ThemeColorName, faults []*dimensioning.InputError) {
	t.progress.Hide()
	t.options.form.Fault(faults)
	t.notes.Set(notes, colour)
	t.modal.body.Refresh()
}
