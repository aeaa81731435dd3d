package app

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/app/internal/document"
	"optidim/app/internal/export"
	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/widgets"
)

// tab is one page of results. Only the page in view does any work.
type tab interface {
	// update brings it into line with the document and the answer.
	update()

	// clear takes away what it shows of a design that is no longer selected.
	clear()

	// parts returns what every tab has.
	parts() *tabParts

	// sheet is its table, for copying and export. It may have no rows.
	sheet() dimensioning.Sheet
}

// tabParts is embedded in each tab.
type tabParts struct {
	window  *window
	content *fyne.Container
	panel   *chartPanel
	table   *sideTable // shares the panel's room, in all but the Compare tab
	subject subject
}

func newTabParts(w *window, activity string) tabParts {
	return tabParts{window: w, panel: newChartPanel(w, activity), table: newSideTable()}
}

func (t *tabParts) parts() *tabParts          { return t }
func (t *tabParts) sheet() dimensioning.Sheet { return t.table.sheet }

// markStale dims the chart and the table, and stops the work on them.
func (t *tabParts) markStale() {
	t.table.dim()
	t.panel.markStale()
}

// tabsPane holds the pages.
type tabsPane struct {
	window  *window
	content *fyne.Container   // holds every page, so that the hidden ones follow the theme too
	row     fyne.CanvasObject // the bar and the tools
	bar     *container.AppTabs
	resets  *fyne.Container // holds the button that resets the zoom of the page in view
	pages   []tab

	chart    *chartTab
	compare  *compareTab
	tradeoff *tradeoffTab
	layout   *layoutTab
	verify   *verifyTab
}

// subject is what a tab shows results of. Editing a design's inputs keeps it the same.
type subject struct {
	design document.ID
	model  string
}

// tabTitles names the pages. A study stores the one in view by tabKey.
var tabTitles = []string{"Chart", "Compare", "Trade-off", "Layout", "Verify"}

func tabKey(title string) string { return strings.ToLower(strings.ReplaceAll(title, "-", "")) }

func newTabsPane(w *window) *tabsPane {
	p := &tabsPane{
		window: w, content: container.NewStack(), bar: container.NewAppTabs(), resets: container.NewStack(),
		chart: newChartTab(w), compare: newCompareTab(w), tradeoff: newTradeoffTab(w), layout: newLayoutTab(w), verify: newVerifyTab(w),
	}
	p.pages = []tab{p.chart, p.compare, p.tradeoff, p.layout, p.verify}
	for i, page := range p.pages {
		p.bar.Append(container.NewTabItem(tabTitles[i], layout.NewSpacer()))
		p.content.Add(page.parts().content)
		page.parts().panel.view.Menu = w.chartContextMenu
	}
	p.bar.OnSelected = func(item *container.TabItem) { p.open(item.Text) }
	tools := container.NewHBox(p.resets,
		w.status.button("", theme.ContentCopyIcon(), "Copy this tab's table, for pasting into a spreadsheet (Ctrl+Shift+C).", p.copyTable),
		w.status.button("", theme.GridIcon(), "Save this tab's table as CSV or XLSX (Ctrl+Shift+E).", p.exportTable),
		w.status.button("Export…", theme.DocumentSaveIcon(), "Save the chart as PNG, SVG or PDF, or its data as CSV or XLSX (Ctrl+E).", p.exportChart))
	p.row = inset(container.NewBorder(nil, nil, nil, container.NewCenter(tools), p.bar))
	return p
}

func (p *tabsPane) open(title string) {
	p.window.doc.SetTab(tabKey(title))
	p.update()
	p.window.arrange()
}

func (p *tabsPane) index() int {
	key := tabKey(p.window.doc.Study().Tab)
	return max(slices.IndexFunc(tabTitles, func(title string) bool { return tabKey(title) == key }), 0)
}

func (p *tabsPane) inView() tab { return p.pages[p.index()] }

// exportName suggests a file name for something in the tab in view.
func (p *tabsPane) exportName() string {
	doc := p.window.doc
	switch p.inView() {
	case p.compare:
		return export.FileName(studyName(doc.Study(), doc.Path) + " comparison")
	case p.chart:
		return export.FileName(doc.Design().Name)
	}
	return export.FileName(doc.Design().Name + " " + tabTitles[p.index()])
}

func (p *tabsPane) exportChart() {
	var slide func(figure.Figure) figure.Figure
	if p.inView() == p.compare {
		slide = p.compare.slide
	}
	p.window.afterChecks(func() { p.window.exports.exportChart(p.inView().parts().panel, p.exportName(), slide) })
}

func (p *tabsPane) exportTable() {
	p.window.afterChecks(func() { p.window.exports.exportTable(p.inView().sheet(), p.exportName()) })
}

func (p *tabsPane) copyTable() { p.window.exports.copyTable(p.inView().sheet()) }

func (p *tabsPane) resetZoom() { p.inView().parts().panel.view.ResetZoom() }

func (p *tabsPane) update() {
	if i := p.index(); p.bar.SelectedIndex() != i {
		p.bar.SelectIndex(i) // which calls open, and so update again
		return
	}
	for _, page := range p.pages {
		widgets.Reveal(page.parts().content, page == p.inView())
		// Work for a tab that is out of view stops.
		if panel := page.parts().panel; page != p.inView() && panel.worker.busy() {
			panel.stop()
		}
	}
	if p.inView() != p.tradeoff && p.tradeoff.confirming.busy() {
		p.tradeoff.markStale()
	}
	if reset := p.inView().parts().panel.reset; len(p.resets.Objects) == 0 || p.resets.Objects[0] != reset {
		p.resets.Objects = []fyne.CanvasObject{reset}
		p.resets.Refresh()
	}
	p.window.foldForm()
	p.dropOtherDesign()
	p.inView().update()
}

// dropOtherDesign resets the zoom and clears the results that the tab in view has
// of another subject. Results of the same model stay, dimmed, while the selected
// design is being solved, so that the tab does not flicker.
func (p *tabsPane) dropOtherDesign() {
	doc, solver, page := p.window.doc, p.window.solver, p.inView()
	was, now := page.parts().subject, subject{doc.ID(), doc.Design().Model}
	if was == now {
		return
	}
	if page != p.compare {
		p.resetZoom()
	}
	if solver.current() == nil {
		if was.model == now.model && solver.worker.busy() {
			return
		}
		page.clear()
	}
	page.parts().subject = now
}
