package app

import (
	"context"
	"maps"
	"path/filepath"
	"slices"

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

// window shows one document. Every change goes into the document, and refresh
// then brings the panes into line with it.
type window struct {
	fyne.Window
	app      fyne.App
	do       func(func()) // runs a function on the UI goroutine
	doc      *document.Document
	settings *settings.Settings
	keeper   *recovery.Keeper

	status  *statusBar
	designs *designsPane
	form    *formPane
	answer  *answerPane
	tabs    *tabsPane
	modals  []*modal

	working map[*worker]bool
	solver  *worker

	asked  dimensioning.Design  // what the solver has, or last had
	last   *dimensioning.Answer // the last good answer, which may be out of date
	fresh  bool                 // last answers asked
	serial int                  // rises with each question, for the tabs to tell them apart
}

func newWindow(a fyne.App, configFolder string, do func(func())) *window {
	w := &window{
		app: a, do: do, working: map[*worker]bool{},
		doc: document.New(study.Study{}, ""), settings: settings.Load(configFolder),
	}
	a.Settings().SetTheme(look{theme.DefaultTheme(), w.settings.Theme})
	w.Window = a.NewWindow(assets.Name)
	w.keeper = recovery.NewKeeper(filepath.Join(configFolder, "recovery"), func(err error) {
		do(func() { w.status.warn("Unsaved work cannot be kept safe from a crash: " + err.Error()) })
	})
	w.status = newStatusBar(w.interrupt)
	w.solver = &worker{window: w, doing: "Solving", failed: w.onSolveFailed}
	w.designs, w.form, w.answer, w.tabs = newDesignsPane(w), newFormPane(w), newAnswerPane(w), newTabsPane(w)

	left := container.NewHBox(w.designs.content, widget.NewSeparator(), w.form.content, widget.NewSeparator())
	right := inset(widgets.Column(w.tabs.content, w.answer.content, w.tabs.content))
	// Tab goes through the panes in the order in which they are listed.
	w.SetContent(container.New(layout.NewBorderLayout(nil, w.status.content, left, nil), left, right, w.status.content))
	w.SetMainMenu(w.newMenus())
	w.Canvas().SetOnTypedKey(w.onKey)
	w.SetOnDropped(func(_ fyne.Position, items []fyne.URI) { w.onDropped(items) })
	w.SetCloseIntercept(w.quit)
	a.Settings().AddListener(func(fyne.Settings) { w.recolour() })
	w.Resize(fyne.NewSize(1280, 760))
	w.refresh()
	return w
}

// inset gives content a margin at its sides.
func inset(content fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(0, 0, 2*theme.Padding(), 2*theme.Padding()), content)
}

// edit changes the selected design. Quick edits of one run are undone together.
func (w *window) edit(run string, change func(dimensioning.Design) dimensioning.Design) {
	w.doc.EditDesign(run, change)
	w.refresh()
}

// editStudy changes what belongs to no one design.
func (w *window) editStudy(run string, change func(*study.Study)) {
	w.doc.Edit(run, change)
	w.refresh()
}

// refresh shows the document, and starts whatever work that calls for.
func (w *window) refresh() {
	w.status.forget()
	title := w.studyName() + " – " + assets.Name
	if w.doc.Changed() {
		title = "• " + title
		w.keeper.Keep(w.doc.Study(), w.doc.Path)
	} else {
		w.keeper.Clear()
	}
	if title != w.Title() {
		w.SetTitle(title)
	}
	if d := w.doc.Design(); !d.SameQuestion(w.asked) || w.serial == 0 {
		w.solve(d)
	}
	w.designs.update()
	w.form.update()
	w.tabs.update()
	w.arrange()
}

// arrange fits the panes to what they now hold.
func (w *window) arrange() {
	widgets.Arrange(w.Content())
	for _, m := range w.modals {
		widgets.Arrange(m.popUp.Content)
	}
	widgets.DropHiddenFocus(w.Canvas())
}

func (w *window) solve(d dimensioning.Design) {
	w.asked, w.fresh = d, false
	w.serial++
	w.answer.outdate()
	w.solver.start(debounce, func(ctx context.Context, _ func(func())) (func(), error) {
		a, err := dimensioning.Solve(ctx, d)
		return func() {
			w.last, w.fresh = a, true
			w.answer.show(a)
			w.form.fault(nil)
			w.form.update()
			w.tabs.update()
		}, err
	})
}

func (w *window) onSolveFailed(err error) {
	w.form.fault(dimensioning.Faults(err))
	w.answer.showError(err)
	w.tabs.update()
}

// current returns the answer to the selected design as it stands, or nil.
func (w *window) current() *dimensioning.Answer {
	if !w.fresh {
		return nil
	}
	a := *w.last
	a.Design = w.doc.Design()
	return &a
}

// problem returns the selected design's entry in the catalogue, or nil if it names none.
func (w *window) problem() *dimensioning.Problem {
	p, _ := dimensioning.Lookup(w.doc.Design().Model) // the answer pane reports the error
	return p
}

// interrupt cancels all work.
func (w *window) interrupt() {
	for _, k := range slices.Collect(maps.Keys(w.working)) {
		k.interrupt()
	}
}

// recompute starts again what was cancelled.
func (w *window) recompute() {
	w.solve(w.doc.Design())
	w.tabs.compare.panel.forget()
	w.refresh()
}

// recolour redraws what holds a colour of the theme that was in force.
func (w *window) recolour() {
	w.designs.list.Refresh()
	w.tabs.compare.display()
}
