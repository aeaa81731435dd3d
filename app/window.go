package app

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/app/internal/document"
	"optidim/app/internal/recovery"
	"optidim/app/internal/settings"
	"optidim/assets"
	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

// The size at which the window opens, which fits a laptop's screen.
const windowWidth, windowHeight = 1280, 760

// In content narrower than this the list of designs gives way to a drop-down
// list, and in content lower than this the chart's settings fold away.
const narrowWidth, lowHeight = 1100, 600

// window builds the parts of the program and connects them. Every change goes
// into the document, which calls refresh to bring the panes into line with it.
type window struct {
	fyne.Window
	app      fyne.App
	doc      *document.Document
	settings *settings.Settings

	status  *statusBar
	workers *workers
	dialogs *dialogs
	solver  *solver
	files   *studyFiles
	exports *exporter

	verifications *verifications
	check         *backgroundCheck
	advice        *advice
	faults        *faultHolder

	designs *designList
	form    *formPane
	answer  *answerPane
	tabs    *tabsPane

	narrow, low bool
}

// newWindow takes, as do, what runs a function on the UI goroutine.
func newWindow(a fyne.App, configFolder string, do func(func())) *window {
	w := &window{app: a, doc: document.New(study.Study{}, ""), settings: settings.Load(configFolder)}
	a.Settings().SetTheme(windowTheme{theme.DefaultTheme(), w.settings.Theme})
	w.Window = a.NewWindow(assets.Name)
	keeper := recovery.NewKeeper(filepath.Join(configFolder, "recovery"), func(err error) {
		do(func() { w.status.warn("Unsaved work cannot be kept safe from a crash: " + err.Error()) })
	})
	w.status = newStatusBar(func() { w.workers.interrupt() })
	w.workers = newWorkers(do, w.status, w.arrange)
	w.dialogs = newDialogs(w.Canvas(), w.status, w.settings)
	w.solver = newSolver(w.doc, w.workers)
	w.verifications = newVerifications(w.doc, w.workers, w.status)
	w.check = newBackgroundCheck(w.doc, w.settings, w.workers, w.status)
	w.advice = newAdvice(w.doc, w.workers, w.status)
	w.faults = newFaultHolder(w.workers, w.showFailure)
	w.files = newStudyFiles(w.doc, keeper, w.settings, w.dialogs, w.status)
	w.exports = newExporter(w.doc, w.settings, a.Clipboard(), w.workers, w.dialogs, w.status)
	w.designs = newDesignList(w.doc, w.dialogs, w.status)
	w.form = newFormPane(w.doc, w.solver, w.workers, w.dialogs, w.status)
	w.answer = newAnswerPane(w.Canvas(), w.status, w.advice.content, w.simulate)
	w.tabs = newTabsPane(w)

	w.form.onLoadTable = w.loadTable
	w.doc.OnChanged = w.refresh
	w.solver.onStarted, w.solver.onSolved, w.solver.onFailed = w.onSolveStarted, w.onSolved, w.onSolveFailed
	w.form.form.OnTyped = w.onTyped
	w.verifications.onChanged = w.tabs.update
	w.files.onOpened = w.tabs.compare.panel.view.ResetZoom // the other tabs' zooms end with their design
	w.form.form.OnVary = w.vary
	w.files.onRecentChanged = w.buildMenus
	w.designs.onToggled, w.designs.menu = w.arrange, w.designContextMenu

	w.SetContent(widgets.WithTips(widgets.Adapting(w.layOut(), w.adapt)))
	w.buildMenus()
	w.Canvas().SetOnTypedKey(w.onKey)
	w.SetOnDropped(func(_ fyne.Position, items []fyne.URI) { w.onDropped(items) })
	w.SetCloseIntercept(w.quit)
	a.Settings().AddListener(func(fyne.Settings) { w.onThemeChanged() })
	w.Resize(fyne.NewSize(windowWidth, windowHeight))
	w.refresh()
	return w
}

// layOut places the panes. The row of tabs stands above all that an edit can
// change, and so never moves. Tab goes through the panes in the order in which they are listed.
func (w *window) layOut() fyne.CanvasObject {
	beside := func(left, rest fyne.CanvasObject) *fyne.Container {
		return container.New(layout.NewBorderLayout(nil, nil, left, nil), left, rest)
	}
	results := inset(widgets.Column(w.tabs.content, w.answer.content, w.check.content, w.tabs.content))
	work := beside(w.form.content, results)
	all := beside(w.designs.content, widgets.Column(work, beside(w.designs.compact, w.tabs.row), work))
	return container.New(layout.NewBorderLayout(nil, w.status.content, nil, nil), all, w.status.content)
}

// adapt makes room for the chart when the window becomes small, and gives it back when it grows.
func (w *window) adapt(size fyne.Size) {
	if narrow := size.Width < narrowWidth; narrow != w.narrow {
		w.narrow = narrow
		w.designs.show(!narrow)
	}
	if low := size.Height < lowHeight; low != w.low {
		w.low = low
		w.tabs.tradeoff.setFolded(low)
		w.tabs.chart.controls.setFolded(low)
	}
}

// withDivider draws a line along the right of a pane.
func withDivider(pane fyne.CanvasObject) *fyne.Container {
	return container.NewHBox(pane, widget.NewSeparator())
}

// refresh shows the document, and starts whatever work that calls for.
func (w *window) refresh() {
	w.status.clearMessage()
	title := studyName(w.doc.Study(), w.doc.Path) + " – " + assets.Name
	if w.doc.Changed() {
		title = "• " + title
	}
	if title != w.Title() {
		w.SetTitle(title)
	}
	w.files.updateRecoveryCopy()
	w.verifications.update()
	w.solver.update()
	w.designs.update()
	w.form.update()
	w.tabs.update()
	w.arrange()
}

// arrange fits the panes to what they now hold.
func (w *window) arrange() {
	w.answer.fit(w.low, w.tabs.inView() == w.tabs.chart)
	widgets.Arrange(w.Content())
	for _, m := range w.dialogs.stack {
		widgets.Arrange(m.popUp.Content)
	}
	widgets.DropHiddenFocus(w.Canvas())
}

func (w *window) onSolveStarted() {
	w.answer.dim()
	w.faults.drop()
	w.check.stop()
	w.advice.stop()
}

func (w *window) onSolved(a *dimensioning.Answer) {
	w.answer.show(a)
	w.check.start(a)
	w.advice.start(a)
	w.form.markFaults(nil)
	w.tabs.update()
}

func (w *window) onSolveFailed(err error) {
	typing, unfinished := w.form.form.Typing()
	w.faults.report(err, typing, unfinished)
}

// onTyped shows what was held back while the user typed.
func (w *window) onTyped() {
	w.form.update()
	w.faults.release()
	w.arrange()
}

func (w *window) showFailure(err error) {
	w.form.markFaults(dimensioning.Faults(err))
	w.answer.showError(err, w.doc.Problem())
	w.check.start(nil)
	w.advice.start(nil)
	w.tabs.update()
}

// recompute starts again what was cancelled.
func (w *window) recompute() {
	w.solver.solve()
	w.tabs.compare.panel.stop()
	w.refresh()
}

// simulate opens the Verify tab and starts a run.
func (w *window) simulate() {
	w.tabs.open("Verify")
	w.tabs.verify.start()
}

// onThemeChanged redraws what holds the designs' colours, which differ between light and dark.
func (w *window) onThemeChanged() {
	w.designs.list.Refresh()
	w.tabs.compare.board.display()
}

// onDropped opens a study, or previews any other file.
func (w *window) onDropped(items []fyne.URI) {
	if len(items) == 0 || w.dialogs.top() != nil {
		return
	}
	if path := items[0].Path(); strings.EqualFold(filepath.Ext(path), studyExtension) {
		w.files.switchTo(path)
	} else {
		w.previewDropped(path)
	}
}

func (w *window) quit() {
	for w.dialogs.top() != nil {
		w.dialogs.top().close()
	}
	w.exports.writes.offerToFinish(func() {
		w.files.offerToSave(func() {
			w.workers.interrupt()
			w.files.keeper.Clear()
			w.Close()
		})
	})
}
