package app

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"time"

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
	checks        *checks
	planner       *planner
	advice        *advice
	models        *modelsOffer
	faults        *faultHolder

	designs  *designList
	form     *formPane
	answer   *answerPane
	findings *findingsPane
	tabs     *tabsPane

	narrow, low bool
	waiting     *exportWait // nil unless an export waits for the checks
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
	w.workers = newWorkers(do, w.status, w.onPosted)
	w.dialogs = newDialogs(w.Canvas(), w.status, w.settings)
	w.solver = newSolver(w.doc, w.workers)
	w.verifications = newVerifications(w.doc, w.workers, w.status)
	w.checks = newChecks(w.doc, w.settings, w.verifications, w.workers)
	w.advice = newAdvice(w.doc, w.workers, w.status)
	w.faults = newFaultHolder(w.workers, w.showFailure)
	w.files = newStudyFiles(w.doc, keeper, w.settings, w.dialogs, w.status)
	w.exports = newExporter(w.doc, w.settings, a.Clipboard(), w.workers, w.dialogs, w.status)
	w.planner = newPlanner(w.doc, w.files, w.checks, w.workers, w.dialogs)
	w.designs = newDesignList(w.doc, w.solver, w.checks, w.dialogs, w.status, w.askRequirements)
	w.form = newFormPane(w.doc, w.solver, w.workers, w.dialogs, w.status)
	w.models = newModelsOffer(w)
	w.answer = newAnswerPane(w.Canvas(), w.status, widgets.Column(nil, w.advice.content, w.models.content), w.simulate)
	w.findings = newFindingsPane(w.doc, w.checks, w.status, w.Canvas())
	w.tabs = newTabsPane(w)

	w.form.onLoadTable = w.loadTable
	w.doc.OnChanged = w.refresh
	w.solver.onStarted, w.solver.onSolved, w.solver.onFailed = w.onSolveStarted, w.onSolved, w.onSolveFailed
	w.form.form.OnTyped = w.onTyped
	w.solver.onProgress = w.onSolveProgress
	w.solver.evidence = func() dimensioning.Evidence { return w.checks.evidence(w.doc.Study().Selected) }
	w.verifications.onChanged, w.checks.onChanged = w.showVerdicts, w.showVerdicts
	w.checks.mustWait = func() bool { return w.solver.worker.busy() || w.verifications.busy() || w.planner.busy() }
	w.planner.onChanged = w.showVerdicts
	widgets.OnPanic = w.onPanic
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
	results := inset(widgets.Column(w.tabs.content, w.answer.content, w.findings.content, w.tabs.content))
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
		w.tabs.verify.setLow(low)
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
	w.dialogs.closePopUps()
	w.planner.follow()
	w.verifications.update()
	w.checks.follow()
	w.solver.update()
	w.form.update()
	w.showVerdicts()
	w.arrange()
}

// onPosted follows each piece of background work that reaches the window.
func (w *window) onPosted() {
	w.arrange()
	w.followWait()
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
	w.findings.dim()
	w.advice.stop()
	w.models.stop()
}

func (w *window) onSolved(a *dimensioning.Answer) {
	w.checks.take(a)
	w.advice.start(a)
	w.models.show(a)
	w.form.markFaults(nil)
	w.showVerdicts()
}

// showVerdicts brings all that shows a verdict into line with the evidence, and starts the next check.
func (w *window) showVerdicts() {
	w.checks.resume()
	if a := w.solver.current(); a != nil {
		w.answer.show(a)
		w.findings.show(a)
	}
	w.designs.update()
	w.tabs.update()
}

// onSolveProgress takes away what was said of the last answer, which a long search would leave standing.
func (w *window) onSolveProgress(spent time.Duration, sofar string) {
	w.answer.showProgress(spent, sofar)
	w.findings.show(nil)
	w.advice.start(nil)
}

func (w *window) onSolveFailed(err error) {
	if errors.Is(err, context.Canceled) {
		w.checks.cancelled = true
	} else {
		w.checks.take(nil)
	}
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
	w.findings.show(nil)
	w.advice.start(nil)
	w.models.show(nil)
	w.showVerdicts()
}

// recompute starts again what was cancelled.
func (w *window) recompute() {
	w.checks.forget()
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
	if len(items) == 0 || w.dialogs.top() != nil || !w.finishEditing() {
		return
	}
	if path := items[0].Path(); strings.EqualFold(filepath.Ext(path), studyExtension) {
		w.files.switchTo(path)
	} else {
		w.previewDropped(path)
	}
}

func (w *window) quit() {
	if !w.finishEditing() {
		return
	}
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
