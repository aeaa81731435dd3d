package app

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/app/internal/document"
	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/widgets"
)

// tradeoffTab maps the selected design's loss over two resources.
type tradeoffTab struct {
	tabParts

	pair    *widgets.Picker
	x, y    *rangeEntries
	ranges  []fyne.CanvasObject
	costs   *widgets.Button
	toolbar *fyne.Container
	summary *widgets.Paragraph

	choices  []dimensioning.TradeoffChoice
	settings dimensioning.TradeoffSettings // in force
	solved   map[float64]map[string]string // of the map on show, once it is whole
	mapped   document.ID                   // the design that the table is of

	confirming *worker // simulates the cheapest design of the map
}

func newTradeoffTab(w *window) *tradeoffTab {
	t := &tradeoffTab{tabParts: newTabParts(w, "Mapping"), summary: widgets.NewParagraph("", widgets.Muted)}
	t.confirming = w.workers.add("Checking", func(error) {}) // the star then stays marked as unconfirmed
	t.pair = w.status.picker("The two resources to trade against each other.", func(key string) {
		i, _ := strconv.Atoi(key)
		if i >= len(t.choices) {
			return // the list is of a design that has since changed
		}
		t.edit("", func(s *dimensioning.TradeoffSettings) {
			*s = dimensioning.TradeoffSettings{X: t.choices[i].Settings.X, Y: t.choices[i].Settings.Y}
		})
	})
	t.x = newRangeEntries(w.status, t.panel, func(from, to string) {
		t.edit("map x", func(s *dimensioning.TradeoffSettings) { s.XFrom, s.XTo = from, to })
	})
	t.y = newRangeEntries(w.status, t.panel, func(from, to string) {
		t.edit("map y", func(s *dimensioning.TradeoffSettings) { s.YFrom, s.YTo = from, to })
	})
	t.panel.view.OnPick = func(pick widgets.Pick) { t.adopt(pick.X, pick.Y) }
	t.table.grid.OnPicked = func(row, _ int) {
		if rows := t.table.sheet.Rows; row > 0 && row < len(rows) {
			t.adopt(rows[row][0].Value, rows[row][1].Value)
		}
	}
	t.costs = w.costsButton()
	t.ranges = []fyne.CanvasObject{labelled("x from", t.x.objects()...), labelled("y from", t.y.objects()...)}
	fold := w.status.button("", theme.SettingsIcon(), "Fold the map's ranges away, or bring them back.", func() { t.setFolded(t.ranges[0].Visible()) })
	t.toolbar = container.NewBorder(nil, nil, nil, container.NewVBox(layout.NewSpacer(), fold),
		widgets.Flow(labelled("Map", t.pair), t.costs, t.ranges[0], t.ranges[1]))
	body := t.table.besideWhole(t.panel.content)
	const twoLines = 36
	t.content = widgets.Column(body, container.NewPadded(heightCapped(1.0/8, w.Canvas(), twoLines, t.summary)), body, t.toolbar)
	return t
}

// setFolded leaves the map more room in a small window, or takes it back.
func (t *tradeoffTab) setFolded(folded bool) {
	for _, group := range t.ranges {
		widgets.Reveal(group, !folded)
	}
	t.window.arrange()
}

func (t *tradeoffTab) edit(group string, change func(*dimensioning.TradeoffSettings)) {
	t.window.doc.EditDesign(group, func(d *dimensioning.Design) {
		d.Tradeoff = t.settings
		change(&d.Tradeoff)
	})
}

func (t *tradeoffTab) markStale() {
	t.summary.Set("", widgets.Muted)
	t.solved = nil
	t.confirming.stop()
	if id := t.window.doc.ID(); id != t.mapped {
		t.mapped = id
		t.table.show(dimensioning.Sheet{})
	}
	t.tabParts.markStale()
}

func (t *tradeoffTab) clear() {
	t.confirming.stop()
	t.show(dimensioning.TradeoffMap{})
	t.panel.blank("")
	t.toolbar.Hide()
}

func (t *tradeoffTab) update() {
	a := t.window.solver.current()
	if a == nil {
		t.markStale()
		return
	}
	t.choices = a.Tradeoffs()
	if t.choices == nil {
		t.clear()
		t.summary.Set(widgets.Sentence(dimensioning.ErrNoTradeoff.Error()), theme.ColorNameForeground)
		return
	}
	widgets.Reveal(t.toolbar, true)
	t.displaySettings(a.Design.Tradeoff)
	settings, costs := t.settings, t.window.doc.Study().Costs
	key := fmt.Sprintf("%d %d %q %q %s", t.window.solver.serial, t.window.doc.ID(), settings, costs, a.Verdict())
	if key != t.panel.key {
		bill, err := a.Bill(costs)
		widgets.Reveal(t.costs, len(bill.Rows) > 0 || err != nil || a.Misses) // not where there is no hardware to price
		t.markStale()
	}
	t.panel.compute(key, func(ctx context.Context, post func(func())) (func(), error) {
		m, err := a.Tradeoff(ctx, settings, costs, t.panel.partial(post))
		return func() {
			t.show(m)
			t.confirmCheapest(a, m)
		}, err
	})
}

func (t *tradeoffTab) confirmCheapest(a *dimensioning.Answer, m dimensioning.TradeoffMap) {
	if m.Verdict != dimensioning.VerdictUnconfirmed || t.window.settings.NoBackgroundCheck {
		return
	}
	t.confirming.start(checkDelay, func(ctx context.Context, _ func(func())) (func(), error) {
		confirmed, err := a.ConfirmCheapest(ctx, m)
		return func() { t.show(confirmed) }, err
	})
}

func (t *tradeoffTab) displaySettings(s dimensioning.TradeoffSettings) {
	at := slices.IndexFunc(t.choices, func(c dimensioning.TradeoffChoice) bool { return c.Settings.X == s.X && c.Settings.Y == s.Y })
	usual := t.choices[max(at, 0)].Settings
	if at < 0 {
		s = dimensioning.TradeoffSettings{X: usual.X, Y: usual.Y}
	}
	t.settings = s
	options := make([]dimensioning.Option, len(t.choices))
	for i, c := range t.choices {
		options[i] = dimensioning.Option{Key: strconv.Itoa(i), Label: c.Label}
	}
	t.pair.Display(options, strconv.Itoa(max(at, 0)))
	t.x.display(t.window.doc.Problem().Param(s.X), s.XFrom, s.XTo, usual.XFrom, usual.XTo)
	t.y.display(t.window.doc.Problem().Param(s.Y), s.YFrom, s.YTo, usual.YFrom, usual.YTo)
}

func (t *tradeoffTab) show(m dimensioning.TradeoffMap) {
	if m.Summary != "" {
		m.Summary += " A click adds a design."
	}
	t.summary.Set(m.Summary, theme.ColorNameForeground)
	t.panel.show(m.Figure)
	t.table.show(m.Frontier)
	t.solved = m.Solved
	t.content.Refresh()
	t.revealCheapest(m)
}

// revealCheapest colours the row of the design that has the map's star, and scrolls to it.
func (t *tradeoffTab) revealCheapest(m dimensioning.TradeoffMap) {
	star := slices.IndexFunc(m.Figure.Marks, func(mark figure.Mark) bool { return mark.Shape == figure.Star })
	if star < 0 {
		return
	}
	at := slices.IndexFunc(m.Frontier.Rows, func(row []dimensioning.Cell) bool { return row[1].IsNumber && row[1].Value == m.Figure.Marks[star].Y })
	rows := t.table.grid.Rows()
	for k := range rows[at] {
		rows[at][k].Bold, rows[at][k].Colour = true, verdictColour(m.Verdict)
	}
	t.table.grid.Display(rows)
	t.table.Layout(t.table.holder.Objects, t.table.holder.Size())
	t.table.grid.ScrollTo(widget.TableCellID{Row: at})
}

// adopt makes a point of the map a new design, whose own map keeps these ranges.
func (t *tradeoffTab) adopt(x, y float64) {
	a := t.window.solver.current()
	if a == nil || !t.panel.current || t.panel.worker.busy() && len(a.Design.SolveFor) > 1 {
		return
	}
	d := a.Picked(t.panel.view.Figure(), x, y)
	for key, text := range t.solved[y] {
		d = d.Set(key, text)
	}
	d.Tradeoff = dimensioning.TradeoffSettings{
		X: t.settings.X, XFrom: t.x.from.Shown(), XTo: t.x.to.Shown(),
		Y: t.settings.Y, YFrom: t.y.from.Shown(), YTo: t.y.to.Shown(),
	}
	t.window.doc.Add(d)
	t.window.status.tell("Added a design: " + t.window.doc.Design().Name + ".")
}
