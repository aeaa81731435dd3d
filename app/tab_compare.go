package app

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/app/internal/export"
	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

const compareHint = "Click a boxed value to edit it, or an underlined label to vary it. Right-click a design for more. Green is the best, grey the difference from the baseline."

// compareTab sets the study's designs side by side, and edits them there.
type compareTab struct {
	tabParts

	baseline, x, y *widgets.Picker
	chart, panels  *widgets.Check
	costs          *widgets.Check
	bars           *widgets.ChartView
	summary        *widgets.Paragraph
	correct        *widgets.Button
	board          *compareTable

	comparer dimensioning.Comparer
	computed dimensioning.Comparison // without what simulations have found
	complete bool                    // nothing of it is still to come
	shownKey string                  // spells out all else that the table depends on
}

func newCompareTab(w *window) *compareTab {
	t := &compareTab{tabParts: newTabParts(w, "Comparing"), board: newCompareTable(w), summary: widgets.NewParagraph("", widgets.Muted)}
	picker := func(help string, change func(c *dimensioning.CompareSettings, key string)) *widgets.Picker {
		return w.status.picker(help, func(key string) { w.doc.Edit("", func(s *study.Study) { change(&s.Compare, key) }) })
	}
	t.baseline = picker("The design that the grey differences are taken from.",
		func(c *dimensioning.CompareSettings, key string) { c.Baseline, _ = strconv.Atoi(key) })
	t.x = picker("The parameter on the x axis.", func(c *dimensioning.CompareSettings, key string) { c.X = key })
	t.y = picker("The result on the y axis.", func(c *dimensioning.CompareSettings, key string) { c.Y = key })
	t.panels = widgets.NewCheck("Panels", func(on bool) { w.doc.Edit("", func(s *study.Study) { s.Compare.Panels = on }) })
	t.panels.Help = w.status.helpFor("Give each design a panel of its own, on a common y axis.")
	toggle := func(label, help string) *widgets.Check {
		check := widgets.NewCheck(label, func(bool) {
			t.revealCharts()
			w.arrange()
		})
		check.Display(true)
		check.Help = w.status.helpFor(help)
		return check
	}
	t.costs = toggle("Costs", "Draw each design's cost as a bar, stacked by part.")
	t.chart = toggle("Chart", "Clear this to give the table and the costs all the room.")
	t.bars = widgets.NewChartView()
	t.bars.Hide()
	t.costs.Hide()
	t.summary.Bold = true

	t.correct = w.status.button("Use corrected sizes", theme.ConfirmIcon(),
		"Size by simulation every design that its check did not confirm. Undo goes back.", t.takeCorrections)
	t.correct.Importance = widget.HighImportance
	t.correct.Hide()
	actions := container.NewHBox(t.correct,
		w.status.button("Vary…", theme.ContentAddIcon(), "Make alternatives to the selected design from a list of values (Ctrl+Shift+D).", w.varyFocused),
		w.status.button("Verify", theme.MediaPlayIcon(), "Check the selected design by simulation. The verdict appears in the table.", t.verify),
		w.costsButton())
	axes := widgets.Flow(labelled("Baseline", t.baseline), t.costs, t.chart, labelled("x", t.x), labelled("y", t.y), t.panels)
	body := container.New(compareLayout{t.board.grid}, t.board.grid, t.bars, t.panel.content)
	head := container.NewBorder(nil, nil, nil, container.NewVBox(actions), t.summary)
	t.content = widgets.Column(body, container.NewPadded(head), body, axes)
	return t
}

// foldForm gives the Compare tab the room of the selected design's form and answer, while it is in view.
func (w *window) foldForm() {
	shown := w.tabs.inView() != w.tabs.compare
	if shown == w.form.content.Visible() {
		return
	}
	widgets.Reveal(w.form.content, shown)
	widgets.Reveal(w.answer.content, shown)
	widgets.Reveal(w.findings.content, shown)
	w.status.hint = idleHint
	if !shown {
		w.status.hint = compareHint
	}
	w.status.help("")
}

// goToForm gives the form the focus, leaving the Compare tab if need be.
func (w *window) goToForm() {
	if w.tabs.inView() == w.tabs.compare {
		w.tabs.open("Chart")
	}
	w.Canvas().Focus(w.form.model)
}

// clear has nothing to do: the comparison is of all the designs.
func (t *compareTab) clear() {}

func (t *compareTab) verify() { t.window.tabs.verify.start() }

func (t *compareTab) takeCorrections() {
	doc, corrected := t.window.doc, t.window.checks.corrections()
	doc.Edit("", func(s *study.Study) {
		for place, id := range doc.IDs() {
			if d, found := corrected[id]; found {
				s.Designs[place] = asking(s.Designs[place], d)
			}
		}
	})
}

func (t *compareTab) update() {
	s, ids := t.window.doc.Study(), t.window.doc.IDs()
	t.panels.Display(s.Compare.Panels || t.panels.Disabled())
	var key strings.Builder
	compare, planning := t.comparer.Compare, t.window.planner.busy()
	if planning {
		compare = t.comparer.Outline
	}
	fmt.Fprint(&key, s.Costs, s.Compare, ids, planning)
	for _, d := range s.Designs {
		fmt.Fprintf(&key, "%q %q %d %t %q %q %q %#v", d.Name, d.Model, d.Colour, d.Hidden, d.Inputs, d.SolveFor, d.Targets, d.Simulation)
	}
	if key.String() == t.panel.key {
		if t.board.current && t.shownKey != t.tableKey() {
			t.display()
		}
		return
	}
	t.complete = false
	t.board.dim()
	t.summary.Set(t.summary.Text, theme.ColorNameDisabled)
	t.panel.compute(key.String(), func(ctx context.Context, post func(func())) (func(), error) {
		c, err := compare(ctx, s.Designs, s.Costs, s.Compare, func(sofar dimensioning.Comparison) {
			post(func() { t.show(sofar, false) })
		})
		return func() { t.show(c, true) }, err
	})
}

// tableKey spells out what changes the table without a new comparison.
func (t *compareTab) tableKey() string {
	key := fmt.Sprint(t.window.doc.ID())
	for place, id := range t.window.doc.IDs() {
		e := t.window.checks.evidence(place)
		if activity := t.board.activity(id); activity != "" || e != (dimensioning.Evidence{}) {
			key += fmt.Sprintf(" %d %p %p %s", place, e.Confirmation, e.Verification, activity)
		}
	}
	return key
}

func (t *compareTab) show(c dimensioning.Comparison, complete bool) {
	t.computed, t.complete = c, complete
	if drawn := len(c.Figure.Series)+len(c.Figure.Panels) > 0; drawn || complete {
		t.panel.show(c.Figure)
		t.panel.showMessage(strings.Join(c.Notes, " "), widgets.Muted)
		// Designs with no x axis in common stand in panels, whatever was asked for.
		asked, apart := t.window.doc.Study().Compare.Panels, len(c.Figure.Panels) > 0
		t.panels.Display(asked || apart)
		widgets.Allow(t.panels, asked || !apart)
	}
	settings := t.window.doc.Study().Compare
	displayAxis(t.x, "Automatic", c.X, settings.X)
	displayAxis(t.y, "Targeted", c.Y, settings.Y)
	var designs []dimensioning.Option
	baseline := ""
	for _, column := range c.Columns {
		designs = append(designs, dimensioning.Option{Key: strconv.Itoa(column.Index), Label: column.Name})
		if column.Baseline {
			baseline = strconv.Itoa(column.Index)
		}
	}
	t.baseline.Display(designs, baseline)
	t.display()
}

// displayAxis offers the choices for an axis after the default, which is also what a key that is not among them means.
func displayAxis(p *widgets.Picker, byDefault string, options []dimensioning.Option, key string) {
	if !slices.ContainsFunc(options, func(o dimensioning.Option) bool { return o.Key == key }) {
		key = ""
	}
	p.Display(append([]dimensioning.Option{{Label: byDefault}}, options...), key)
}

// display fills the table and the summary from the last comparison and what simulations have found.
func (t *compareTab) display() {
	c := t.computed
	c.AddEvidence(t.window.checks.allEvidence())
	widgets.Reveal(t.correct, len(t.window.checks.corrections()) > 0)
	t.shownKey = t.tableKey()
	t.board.show(c)
	t.summary.Set(t.summarise(c))
	bars, priced := c.CostFigure(t.window.doc.Study().Costs)
	bars.Caption = "" // Unit costs… has the prices
	t.bars.SetFigure(bars)
	widgets.Reveal(t.costs, priced && len(c.Columns) > 1)
	t.revealCharts()
}

func (t *compareTab) revealCharts() {
	widgets.Reveal(t.bars, t.costs.Visible() && t.costs.Checked)
	widgets.Reveal(t.panel.content, t.chart.Checked)
}

// summarise says what is wrong with a design, the selected one first, or else what the comparison comes to.
func (t *compareTab) summarise(c dimensioning.Comparison) (string, fyne.ThemeColorName) {
	s := t.window.doc.Study()
	var trouble string
	for _, column := range c.Columns {
		if text := t.troubleOf(column); text != "" && (trouble == "" || column.Index == s.Selected) {
			trouble = column.Name + ": " + text
		}
	}
	if trouble != "" {
		return trouble, theme.ColorNameError
	}
	if t.window.planner.busy() {
		return "Still planning. " + c.Summary, widgets.Muted
	}
	if at := slices.IndexFunc(c.Columns, func(column dimensioning.Column) bool { return column.Index == s.Selected }); at >= 0 {
		if a := c.Columns[at].Answer; a != nil && (a.Status == dimensioning.Unreachable || a.Status == dimensioning.BeyondLimit) {
			return c.Columns[at].Name + ": " + a.Headline + ".", theme.ColorNameWarning
		}
	}
	switch {
	case len(c.Columns) == 0:
		return "Every design is hidden. Select one and press Ctrl+H to show it.", widgets.Muted
	case len(c.Columns) == 1:
		return "Vary a field, or duplicate the design (Ctrl+D), to see alternatives side by side.", widgets.Muted
	case c.Summary != "":
		return c.Summary, theme.ColorNameForeground
	case len(s.Costs) == 0:
		return "Enter unit costs to find the cheapest.", widgets.Muted
	}
	return "", widgets.Muted
}

// troubleOf says why a design has no answer or could not be verified, if that is so.
func (t *compareTab) troubleOf(column dimensioning.Column) string {
	doc := t.window.doc
	d, err := doc.Study().Designs[column.Index], column.Err
	if v := t.window.verifications.byDesign[doc.IDs()[column.Index]]; err == nil && v != nil && v.asked.SameQuestion(d) {
		err = v.err
	}
	if dimensioning.Faults(err) == nil && (column.Err == nil || !t.complete) {
		return "" // it is under way, or was cancelled
	}
	problem, _ := dimensioning.Lookup(d.Model) // an unknown model is what err reports
	return explain(err, problem)
}

func (t *compareTab) sheet() dimensioning.Sheet {
	if !t.board.current || len(t.computed.Columns) == 0 {
		return dimensioning.Sheet{}
	}
	return t.board.comparison.Sheet()
}

// slide puts the table with a chart of the comparison, under the study's title.
func (t *compareTab) slide(chart figure.Figure) figure.Figure {
	c := t.board.comparison
	if chart.Stacks == nil { // the slide has the costs anyway
		c.Figure = chart
	}
	return export.Slide(c, t.window.doc.Study().Title)
}
