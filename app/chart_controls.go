package app

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/widgets"
)

// chartControls edits the chart settings of the selected design.
type chartControls struct {
	window  *window
	content *fyne.Container

	view, x, y, solve *widgets.Picker
	span              *rangeEntries
	logX, logY        *widgets.Check
	families          [2]familyControls
	fold              *widgets.Button
	folded            bool

	viewGroup, spanGroup, solveGroup *fyne.Container

	// offered holds the settings shown. Of a ready-made chart, the design stores only the name.
	offered dimensioning.Controls
}

type familyControls struct {
	key    *widgets.Picker
	values *widgets.Entry
	box    fyne.CanvasObject // holds values
	group  *fyne.Container
}

func newChartControls(w *window, panel *chartPanel) *chartControls {
	c := &chartControls{window: w}
	picker := func(help string, change func(chart *dimensioning.Chart, key string)) *widgets.Picker {
		return w.status.picker(help, func(key string) { c.editSweep("", func(chart *dimensioning.Chart) { change(chart, key) }) })
	}
	c.view = w.status.picker("A sweep of your own, or one of the model's ready-made charts.", func(key string) {
		c.edit("", func(chart *dimensioning.Chart) { *chart = dimensioning.Chart{View: key, Curves: chart.Curves} })
	})
	c.x = picker("The parameter on the x axis.", func(chart *dimensioning.Chart, key string) {
		chart.X, chart.From, chart.To, chart.XScale = key, "", "", dimensioning.Automatic
	})
	c.y = picker("The result on the y axis, or a parameter to solve for at each point.", func(chart *dimensioning.Chart, key string) {
		if w.doc.Problem().Param(key) != nil && chart.SolveFor != key {
			chart.SolveFor = ""
		}
		chart.Y, chart.YScale = key, dimensioning.Automatic
	})
	c.solve = picker("Solve anew at each point of the chart, so that every point just meets the target.", func(chart *dimensioning.Chart, key string) {
		chart.SolveFor, chart.Y, chart.YScale = key, "", dimensioning.Automatic
	})
	c.span = newRangeEntries(w.status, panel, func(from, to string) {
		c.edit("chart range", func(chart *dimensioning.Chart) { chart.From, chart.To = from, to })
	})
	c.logX = c.newScaleCheck(func(chart *dimensioning.Chart) *dimensioning.Scale { return &chart.XScale })
	c.logY = c.newScaleCheck(func(chart *dimensioning.Chart) *dimensioning.Scale { return &chart.YScale })

	c.viewGroup = labelled("Show", c.view)
	c.spanGroup = labelled("from", append(c.span.objects(), c.logX)...)
	c.solveGroup = labelled("Solve each point for", c.solve)
	for i, caption := range []string{"Curves", "and"} {
		c.families[i] = c.newFamily(i, caption)
	}
	c.fold = w.status.button("", theme.SettingsIcon(), "Fold the chart's settings away, or bring them back.", func() { c.setFolded(!c.folded) })
	settings := widgets.Flow(labelled("x", c.x, c.spanGroup), labelled("y", c.y, c.logY),
		c.families[0].group, c.families[1].group, c.solveGroup, c.viewGroup)
	c.content = container.NewBorder(nil, nil, nil, container.NewVBox(layout.NewSpacer(), c.fold), settings)
	return c
}

// setFolded leaves the chart more room in a small window, or takes it back.
func (c *chartControls) setFolded(folded bool) {
	c.folded = folded
	if c.window.doc.Problem() != nil {
		c.display(c.offered)
		c.window.arrange()
	}
}

func (c *chartControls) newScaleCheck(scale func(*dimensioning.Chart) *dimensioning.Scale) *widgets.Check {
	check := widgets.NewCheck("log", func(on bool) {
		c.edit("", func(chart *dimensioning.Chart) {
			*scale(chart) = dimensioning.Linear
			if on {
				*scale(chart) = dimensioning.Logarithmic
			}
		})
	})
	check.Help = c.window.status.helpFor("Use a logarithmic scale on this axis.")
	return check
}

func (c *chartControls) newFamily(i int, caption string) familyControls {
	var f familyControls
	f.key = c.window.status.picker("Draw a curve for each of several values of a parameter, or for each method.", func(key string) {
		c.editSweep("", func(chart *dimensioning.Chart) {
			var family []dimensioning.Family
			if key != "" {
				family = append(family, dimensioning.Family{Key: key})
			}
			n := len(chart.Curves)
			chart.Curves = slices.Replace(chart.Curves, min(i, n), min(i+1, n), family...)
		})
	})
	f.values = widgets.NewEntry(func(text string) {
		c.editSweep("chart "+caption, func(chart *dimensioning.Chart) {
			if i < len(chart.Curves) {
				chart.Curves[i].Values = text
			}
		})
	})
	f.values.Help = c.window.status.helpFor(`The value of each curve, split at ";". Leave it empty for a choice around the design.`)
	f.box = widgets.Wide(170, f.values)
	f.group = labelled(caption, f.key, f.box)
	return f
}

func (c *chartControls) edit(group string, change func(*dimensioning.Chart)) {
	c.window.doc.EditDesign(group, func(d *dimensioning.Design) { change(&d.Chart) })
}

// editSweep is edit for a setting that a ready-made chart fixes. If one is shown,
// its settings are first copied into the design. The families shown are always copied.
func (c *chartControls) editSweep(group string, change func(*dimensioning.Chart)) {
	c.edit(group, func(chart *dimensioning.Chart) {
		shown := c.offered.Chart
		if shown.View != "" && c.offered.X != nil {
			*chart = shown
			chart.View = ""
		}
		chart.Curves = slices.Clone(shown.Curves)
		change(chart)
	})
}

func (c *chartControls) display(offered dimensioning.Controls) {
	c.offered = offered
	chart, problem := offered.Chart, c.window.doc.Problem()
	c.view.Display(offered.Views, chart.View)
	c.x.Display(offered.X, chart.X)
	c.y.Display(offered.Y, chart.Y)
	c.solve.Display(append([]dimensioning.Option{{Label: "Nothing"}}, offered.SolveFor...), chart.SolveFor)
	if offered.X != nil {
		c.span.display(problem.Param(chart.X), chart.From, chart.To, offered.From, offered.To)
	} else {
		c.span.display(c.span.from.Param, chart.From, chart.To, "", "")
	}
	shown := []struct {
		group   fyne.CanvasObject
		visible bool
	}{
		{c.viewGroup, len(offered.Views) > 1 && (!c.folded || offered.X == nil)},
		{c.x, offered.X != nil}, {c.spanGroup, !c.folded}, {c.y, offered.Y != nil},
		{c.solveGroup, offered.SolveFor != nil && !c.folded},
		{c.families[0].group, offered.Curves != nil && !c.folded},
		{c.families[1].group, offered.Curves != nil && len(chart.Curves) > 0 && !c.folded},
		{c.families[0].box, len(chart.Curves) > 0}, {c.families[1].box, len(chart.Curves) > 1},
	}
	for i, f := range c.families {
		c.displayFamily(f, i, problem)
	}
	moved := false
	for _, s := range shown {
		moved = moved || s.group.Visible() != s.visible
		widgets.Reveal(s.group, s.visible)
	}
	if moved {
		c.content.Refresh()
	}
}

func (c *chartControls) displayFamily(f familyControls, i int, problem *dimensioning.Problem) {
	curves := c.offered.Chart.Curves
	var own dimensioning.Family
	if i < len(curves) {
		own = curves[i]
	}
	options := slices.DeleteFunc(slices.Clone(c.offered.Curves), func(o dimensioning.Option) bool {
		return o.Key != own.Key && slices.ContainsFunc(curves, func(other dimensioning.Family) bool { return other.Key == o.Key })
	})
	f.key.Display(append([]dimensioning.Option{{Label: "None"}}, options...), own.Key)
	f.values.Param = problem.Param(own.Key)
	f.values.Display(own.Values)
	if i < len(c.offered.Suggested) {
		f.values.Hint(c.offered.Suggested[i])
	}
}

// displayScales ticks the boxes as the figure has its axes, which the settings may leave open.
func (c *chartControls) displayScales(f figure.Figure) {
	c.logX.Display(f.X.Log)
	c.logY.Display(f.Y.Log)
	if c.offered.X == nil {
		unit := &dimensioning.Param{Unit: f.X.Unit}
		c.span.from.Param, c.span.to.Param = unit, unit
	}
}
