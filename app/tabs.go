package app

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/app/internal/document"
	"optidim/dimensioning"
)

// tab is one page of results. Only the page in view does any work.
type tab interface {
	// update brings it into line with the document and the answer.
	update()

	// clear takes away what it shows of a design that is no longer selected.
	clear()

	chartPanel() *chartPanel

	// sheet is its table, for copying and export. It may have no rows.
	sheet() dimensioning.Sheet
}

// tabsPane holds the pages.
type tabsPane struct {
	window  *window
	content fyne.CanvasObject
	bar     *container.AppTabs
	resets  *fyne.Container // holds the button that resets the zoom of the page in view
	pages   []tab
	showing map[tab]subject

	chart    *chartTab
	compare  *compareTab
	tradeoff *tradeoffTab
	layout   *layoutTab
	verify   *verifyTab
}

// subject tells designs apart, however they are edited.
type subject struct {
	doc    *document.Document
	model  string
	colour int
}

// tabTitles names the pages. A study stores the one in view by tabKey.
var tabTitles = []string{"Chart", "Compare", "Trade-off", "Layout", "Verify"}

func tabKey(title string) string { return strings.ToLower(strings.ReplaceAll(title, "-", "")) }

func newTabsPane(w *window) *tabsPane {
	p := &tabsPane{
		window: w, bar: container.NewAppTabs(), resets: container.NewStack(), showing: map[tab]subject{},
		chart: newChartTab(w), compare: newCompareTab(w), tradeoff: newTradeoffTab(w), layout: newLayoutTab(w), verify: newVerifyTab(w),
	}
	p.pages = []tab{p.chart, p.compare, p.tradeoff, p.layout, p.verify}
	for i, content := range []fyne.CanvasObject{p.chart.content, p.compare.content, p.tradeoff.content, p.layout.content, p.verify.content} {
		p.bar.Append(container.NewTabItem(tabTitles[i], content))
	}
	p.bar.OnSelected = func(item *container.TabItem) { p.open(item.Text) }
	tools := container.NewHBox(layout.NewSpacer(), p.resets,
		w.toolButton("", theme.ContentCopyIcon(), "Copy this tab's table, for pasting into a spreadsheet (Ctrl+Shift+C).", w.copyTable),
		w.toolButton("", theme.GridIcon(), "Save this tab's table as CSV or XLSX (Ctrl+Shift+E).", w.exportTable),
		w.toolButton("Export…", theme.DocumentSaveIcon(), "Save the chart as PNG, SVG or PDF, or its data as CSV or XLSX (Ctrl+E).", p.exportChart))
	// The tools stand in the free end of the row of tabs.
	p.content = container.NewStack(p.bar, container.NewVBox(tools))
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

func (p *tabsPane) exportChart() { p.window.exportChart(p.inView().chartPanel()) }

func (p *tabsPane) resetZoom() { p.inView().chartPanel().view.ResetZoom() }

func (p *tabsPane) update() {
	if i := p.index(); p.bar.SelectedIndex() != i {
		p.bar.SelectIndex(i) // which comes back here
		return
	}
	for _, page := range p.pages {
		// A simulation is asked for and goes on; other work is only wanted while it is seen.
		if panel := page.chartPanel(); page != p.inView() && page != p.verify && panel.worker.busy() {
			panel.forget()
		}
	}
	if reset := p.inView().chartPanel().reset; len(p.resets.Objects) == 0 || p.resets.Objects[0] != reset {
		p.resets.Objects = []fyne.CanvasObject{reset}
		p.resets.Refresh()
	}
	p.verify.checkStillWanted()
	p.dropOtherDesign()
	p.inView().update()
}

// dropOtherDesign keeps another design's zoom from this one, and its results from
// standing in for those that this one lacks. Those of the same model stay while
// it is solved, to spare a flicker.
func (p *tabsPane) dropOtherDesign() {
	w, page := p.window, p.inView()
	was, now := p.showing[page], subject{w.doc, w.doc.Design().Model, w.doc.Design().Colour}
	if was.doc != now.doc || was != now && page != p.compare {
		p.resetZoom()
	}
	if was != now && !w.fresh {
		if was.model == now.model && w.solver.busy() {
			return
		}
		page.clear()
	}
	p.showing[page] = now
}
