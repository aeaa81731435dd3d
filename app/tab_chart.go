package app

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
	"optidim/widgets"
)

// chartTab shows the selected design's figures and its chart.
type chartTab struct {
	tabParts

	readings *widgets.Readings
	notes    *widgets.Paragraph // information, which is folded away
	unfold   *widgets.Button
	controls *chartControls
	serial   int // of the answer whose figures are shown
}

func newChartTab(w *window) *chartTab {
	t := &chartTab{tabParts: newTabParts(w, "Charting"), readings: widgets.NewReadings(), notes: widgets.NewParagraph("", widgets.Muted)}
	t.controls = newChartControls(w, t.panel)
	t.panel.view.OnPick = t.onPick
	t.unfold = w.status.button("", theme.InfoIcon(), "What was read, assumed and left out. Click to show it, or to fold it away.", func() {
		widgets.Reveal(t.notes, !t.notes.Visible())
		w.arrange()
	})
	t.unfold.Importance = widget.LowImportance
	t.notes.Hide()
	readings := container.NewBorder(nil, nil, nil, container.NewVBox(t.unfold), t.readings.Content)
	figures := heightCapped(1.0/5, w.Canvas(), 0, widgets.Column(nil, readings, t.notes))
	body := t.table.beside(t.panel.content)
	t.content = widgets.Column(body, container.NewPadded(figures), body, t.controls.content)
	return t
}

func (t *chartTab) clear() {
	t.readings.Display(nil)
	t.showInformation(nil)
	t.table.show(dimensioning.Sheet{})
	t.panel.blank("")
	t.controls.content.Hide()
}

func (t *chartTab) update() {
	a := t.window.solver.current()
	if a == nil {
		t.readings.Dim()
		t.markStale()
		return
	}
	c := a.Design.Chart
	widgets.Reveal(t.controls.content, true)
	t.controls.display(a.Controls(c))
	if t.serial != t.window.solver.serial {
		t.serial = t.window.solver.serial
		t.readings.Display(slices.DeleteFunc(slices.Clone(a.Results), func(r dimensioning.Reading) bool {
			// The answer's sentences give these, rounded the safe way.
			return r.Key == "headroom" || a.Status == dimensioning.Met && slices.Contains(a.Design.SolveFor, r.Key)
		}))
		t.showInformation(a.Information())
		t.table.show(a.OutputSheet())
		t.content.Refresh()
	}
	key := fmt.Sprintf("%d %d %#v %s", t.serial, t.window.doc.ID(), c, a.Verdict())
	t.panel.compute(key, func(ctx context.Context, post func(func())) (func(), error) {
		f, err := a.Figure(ctx, c, t.panel.partial(post))
		return func() {
			t.panel.show(f)
			t.controls.displayScales(f)
		}, err
	})
}

func (t *chartTab) showInformation(notes []string) {
	t.notes.Set(strings.Join(notes, " "), widgets.Muted)
	t.unfold.SetText(fmt.Sprintf("Notes (%d)", len(notes)))
	widgets.Reveal(t.unfold, len(notes) > 0)
	widgets.Reveal(t.notes, len(notes) > 0 && t.notes.Visible())
}

// onPick adopts a point of the chart into the form.
func (t *chartTab) onPick(pick widgets.Pick) {
	a, x := t.window.solver.current(), t.panel.view.Figure().X
	if a == nil || !t.panel.current || pick.Series == nil || t.window.doc.Problem().Param(x.Key) == nil {
		return
	}
	t.window.doc.EditDesign("", func(d *dimensioning.Design) {
		// The chart stays on this axis, though its key may stop being the unknown.
		if d.Chart.View == "" {
			d.Chart.X = x.Key
		}
		*d = a.Adopt(*d, x.Key, pick.X, pick.Series.Inputs)
	})
	t.window.status.tell(fmt.Sprintf("%s set to %s. Ctrl+Z goes back.", x.Label, quantity.Format(pick.X, x.Unit)))
}

func (t *chartTab) sheet() dimensioning.Sheet {
	a := t.window.solver.current()
	switch {
	case a == nil:
		return dimensioning.Sheet{}
	case len(a.Outputs) > 0:
		return a.OutputSheet()
	}
	return a.Sheet()
}
