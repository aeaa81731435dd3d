package app

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

// compareTab sets the study's designs side by side.
type compareTab struct {
	tabParts

	baseline, x, y *widgets.Picker
	panels, all    *widgets.Check
	grid           *widgets.Grid

	comparer     dimensioning.Comparer
	comparison   dimensioning.Comparison
	tableCurrent bool
}

func newCompareTab(w *window) *compareTab {
	t := &compareTab{tabParts: newTabParts(w, "Comparing"), grid: widgets.NewGrid()}
	picker := func(help string, change func(c *dimensioning.CompareSettings, key string)) *widgets.Picker {
		return w.status.picker(help, func(key string) { w.doc.Edit("", func(s *study.Study) { change(&s.Compare, key) }) })
	}
	t.baseline = picker("The design that the grey differences are taken from. Green marks the best of a row, and amber the inputs that differ.",
		func(c *dimensioning.CompareSettings, key string) { c.Baseline, _ = strconv.Atoi(key) })
	t.x = picker("The parameter on the x axis.", func(c *dimensioning.CompareSettings, key string) { c.X = key })
	t.y = picker("The result on the y axis.", func(c *dimensioning.CompareSettings, key string) { c.Y = key })
	t.panels = widgets.NewCheck("Panels", func(on bool) { w.doc.Edit("", func(s *study.Study) { s.Compare.Panels = on }) })
	t.panels.Help = w.status.helpFor("Give each design a panel of its own, on a common y axis.")
	t.all = widgets.NewCheck("Shared inputs", func(bool) { t.display() })
	t.all.Help = w.status.helpFor("Also list the inputs that all designs share.")
	t.grid.OnPicked = func(_, column int) {
		if t.tableCurrent && column > 0 {
			w.doc.Select(t.comparison.Columns[column-1].Index)
		}
	}
	top := widgets.Flow(labelled("Baseline", t.baseline), t.all, w.costsButton())
	axes := widgets.Flow(labelled("x", t.x), labelled("y", t.y), t.panels)
	split := container.NewVSplit(t.grid, t.panel.content)
	split.Offset = 0.48 // the chart gets a little more than the table
	t.content = widgets.Column(split, container.NewPadded(top), split, axes)
	return t
}

// clear has nothing to do: the comparison is of all the designs.
func (t *compareTab) clear() {}

func (t *compareTab) update() {
	s := t.window.doc.Study()
	t.panels.Display(s.Compare.Panels || t.panels.Disabled())
	var key strings.Builder
	fmt.Fprint(&key, s.Costs, s.Compare)
	for _, d := range s.Designs {
		fmt.Fprintf(&key, "%q %q %d %t %q %q %q %#v", d.Name, d.Model, d.Colour, d.Hidden, d.Inputs, d.SolveFor, d.Targets, d.Simulation)
	}
	verified := t.window.verifications.current()
	for i := range s.Designs {
		key.WriteString(verified[i].Verdict + "\n")
	}
	if key.String() != t.panel.key {
		t.tableCurrent = false
		t.grid.Dim()
	}
	t.panel.compute(key.String(), func(ctx context.Context, post func(func())) (func(), error) {
		c, err := t.comparer.Compare(ctx, s.Designs, s.Costs, s.Compare, func(early dimensioning.Comparison) {
			post(func() {
				early.AddVerifications(verified)
				t.showTable(early)
				t.panel.showMessage("The headroom and the curves are still to come…", widgets.Muted)
			})
		})
		c.AddVerifications(verified)
		return func() { t.show(c) }, err
	})
}

func (t *compareTab) show(c dimensioning.Comparison) {
	t.panel.show(c.Figure)
	notes := c.Notes
	switch len(c.Columns) {
	case 0:
		notes = []string{"Every design is hidden. Select one and press Ctrl+H to show it."}
	case 1:
		notes = append(slices.Clone(notes), "Duplicate the design (Ctrl+D) and change it, to see the two side by side.")
	}
	t.panel.showMessage(strings.Join(notes, " "), widgets.Muted)
	// Designs with no x axis in common stand in panels, whatever was asked for.
	asked, apart := t.window.doc.Study().Compare.Panels, len(c.Figure.Panels) > 0
	t.panels.Display(asked || apart)
	widgets.Allow(t.panels, asked || !apart)
	t.x.Display(c.X, c.Figure.X.Key)
	t.y.Display(c.Y, c.Figure.Y.Key)
	t.showTable(c)
}

func (t *compareTab) showTable(c dimensioning.Comparison) {
	t.comparison, t.tableCurrent = c, true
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

// display fills the table from the last comparison.
func (t *compareTab) display() {
	c := t.comparison
	if len(c.Columns) == 0 {
		t.grid.Display(nil)
		return
	}
	heading := []widgets.GridCell{{}}
	for _, column := range c.Columns {
		heading = append(heading, widgets.GridCell{Text: column.Name, Bold: true, Swatch: designColour(column.Colour)})
	}
	rows, section := [][]widgets.GridCell{heading}, c.Rows[0].Section
	for _, r := range c.Rows {
		if r.Input && !r.Differs && !t.all.Checked {
			continue
		}
		if r.Section != section {
			section = r.Section
			title := make([]widgets.GridCell, len(heading))
			title[0] = widgets.GridCell{Text: section, Bold: true, Colour: theme.ColorNamePrimary}
			rows = append(rows, title)
		}
		row := []widgets.GridCell{{Text: r.Label, Tinted: r.Input && r.Differs}}
		for _, e := range r.Entries {
			cell := widgets.GridCell{Text: e.Text, Aside: e.Difference, Bold: e.Best, Tinted: row[0].Tinted}
			if e.Best {
				cell.Colour = theme.ColorNameSuccess
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	t.grid.Display(rows)
	if !t.tableCurrent {
		t.grid.Dim()
	}
}

func (t *compareTab) sheet() dimensioning.Sheet {
	if !t.panel.current || len(t.comparison.Columns) == 0 {
		return dimensioning.Sheet{}
	}
	return t.comparison.Sheet()
}
