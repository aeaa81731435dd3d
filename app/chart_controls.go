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

	// offered is what is on show, which for a named view is more than the design stores.
	offered dimensioning.Controls
}

type familyControls struct {
	key    *widgets.Picker
	values *widgets.Entry
	box    fyne.CanvasObject // holds values
	group  *fyne.Container
}

var noOption = dimensioning.Option{Label: "None"}

func newChartControls(w *window) *chartControls {
	c := &chartControls{window: w}
	picker := func(help string, change func(chart *dimensioning.Chart, key string)) *widgets.Picker {
		p := widgets.NewPicker(func(key string) { c.editSweep("", func(chart *dimensioning.Chart) { change(chart, key) }) })
		p.Help = w.help(help)
		return p
	}
	c.view = widgets.NewPicker(func(key string) {
		c.edit("", func(chart *dimensioning.Chart) { *chart = dimensioning.Chart{View: key, Curves: chart.Curves} })
	})
	c.view.Help = w.help("A sweep of your own, or one of the model's ready-made charts.")
	c.x = picker("The parameter on the x axis.", func(chart *dimensioning.Chart, key string) {
		chart.X, chart.From, chart.To, chart.XScale = key, "", "", dimensioning.Automatic
	})
	c.y = picker("The result on the y axis, or a parameter to solve for at each point.", func(chart *dimensioning.Chart, key string) {
		if w.problem().Param(key) != nil && chart.SolveFor != key {
			chart.SolveFor = ""
		}
		chart.Y, chart.YScale = key, dimensioning.Automatic
	})
	c.solve = picker("Solve anew at each point of the chart, so that every point just meets the target.", func(chart *dimensioning.Chart, key string) {
		chart.SolveFor, chart.Y, chart.YScale = key, "", dimensioning.Automatic
	})
	c.span = newRangeEntries(w, func(from, to string) {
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
	c.fold = w.toolButton("", theme.SettingsIcon(), "Fold the chart's settings away, or bring them back.", c.toggleFolded)
	settings := widgets.Flow(labelled("x", c.x, c.spanGroup), labelled("y", c.y, c.logY),
		c.families[0].group, c.families[1].group, c.solveGroup, c.viewGroup)
	c.content = container.NewBorder(nil, nil, nil, container.NewVBox(layout.NewSpacer(), c.fold), settings)
	return c
}

// toggleFolded leaves the chart more room in a small window.
func (c *chartControls) toggleFolded() {
	c.folded = !c.folded
	c.display(c.offered)
	c.window.arrange()
}

func (c *chartControls) newScaleCheck(scale func(*dimensioning.Chart) *dimensioning.Scale) *widgets.Check {
	check := widgets.NewCheck("log", func(on bool) {
		c.edit("", func(chart *dimensioning.Chart) {
			if *scale(chart) = dimensioning.Linear; on {
				*scale(chart) = dimensioning.Logarithmic
			}
		})
	})
	check.Help = c.window.help("Use a logarithmic scale on this axis.")
	return check
}

func (c *chartControls) newFamily(i int, caption string) familyControls {
	var f familyControls
	f.key = widgets.NewPicker(func(key string) {
		c.editSweep("", func(chart *dimensioning.Chart) {
			var family []dimensioning.Family
			if key != "" {
				family = append(family, dimensioning.Family{Key: key})
			}
			n := len(chart.Curves)
			chart.Curves = slices.Replace(chart.Curves, min(i, n), min(i+1, n), family...)
		})
	})
	f.key.Help = c.window.help("Draw a curve for each of several values of a parameter, or for each method.")
	f.values = widgets.NewEntry(func(text string) {
		c.editSweep("chart "+caption, func(chart *dimensioning.Chart) {
			if i < len(chart.Curves) {
				chart.Curves[i].Values = text
			}
		})
	})
	f.values.Help = c.window.help(`The value of each curve, split at ";". Leave it empty for a choice around the design.`)
	f.box = widgets.Wide(170, f.values)
	f.group = labelled(caption, f.key, f.box)
	return f
}

func (c *chartControls) edit(run string, change func(*dimensioning.Chart)) {
	c.window.edit(run, func(d dimensioning.Design) dimensioning.Design {
		change(&d.Chart)
		return d
	})
}

// editSweep is edit for a setting that a named sweep fixes: it first makes that
// sweep the user's own. The families are always taken as they are on show.
func (c *chartControls) editSweep(run string, change func(*dimensioning.Chart)) {
	c.edit(run, func(chart *dimensioning.Chart) {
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
	chart, problem := offered.Chart, c.window.problem()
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
	f.key.Display(append([]dimensioning.Option{noOption}, options...), own.Key)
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
		c.span.setParam(&dimensioning.Param{Unit: f.X.Unit})
	}
}
