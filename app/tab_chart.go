package app

import (
	"context"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
	"optidim/widgets"
)

// chartTab shows the selected design's figures and its chart.
type chartTab struct {
	window  *window
	content *fyne.Container

	readings *widgets.Readings
	notes    *widgets.Paragraph
	controls *chartControls
	panel    *chartPanel
	outputs  *sideTable
	serial   int // of the answer whose figures are shown
}

func newChartTab(w *window) *chartTab {
	t := &chartTab{
		window: w, readings: widgets.NewReadings(), notes: widgets.NewParagraph("", widgets.Muted),
		panel: newChartPanel(w, "Charting"), outputs: newSideTable(),
	}
	t.controls = newChartControls(w)
	t.panel.view.OnPick = t.onPick
	figures := widgets.Capped(0, func() float32 { return w.Canvas().Size().Height / 5 }, widgets.Column(nil, t.readings.Content, t.notes))
	body := t.outputs.beside(t.panel.content)
	t.content = widgets.Column(body, container.NewPadded(figures), body, t.controls.content)
	return t
}

func (t *chartTab) chartPanel() *chartPanel { return t.panel }

func (t *chartTab) clear() {
	t.readings.Display(nil)
	t.notes.Hide()
	t.outputs.show(dimensioning.Sheet{})
	t.panel.blank("")
	t.controls.content.Hide()
}

func (t *chartTab) update() {
	a := t.window.current()
	if a == nil {
		t.readings.Dim()
		t.outputs.dim()
		t.panel.outdate()
		return
	}
	c := a.Design.Chart
	widgets.Reveal(t.controls.content, true)
	t.controls.display(a.Controls(c))
	if t.serial != t.window.serial {
		t.serial = t.window.serial
		t.readings.Display(a.Results)
		t.notes.Set(strings.Join(a.Notes, " "), widgets.Muted)
		widgets.Reveal(t.notes, t.notes.Text != "")
		t.outputs.show(a.OutputSheet())
		t.content.Refresh()
	}
	t.panel.compute(fmt.Sprintf("%d %d %#v", t.serial, a.Design.Colour, c), func(ctx context.Context, post func(func())) (func(), error) {
		f, err := a.Figure(ctx, c, t.panel.partial(post))
		return func() {
			t.panel.show(f)
			t.controls.displayScales(f)
		}, err
	})
}

// onPick adopts a point of the chart into the form.
func (t *chartTab) onPick(pick widgets.Pick) {
	a, x := t.window.current(), t.panel.view.Figure().X
	if a == nil || !t.panel.current || pick.Series == nil || t.window.problem().Param(x.Key) == nil {
		return
	}
	t.window.edit("", func(d dimensioning.Design) dimensioning.Design {
		// The chart stays on this axis, though its key may stop being the unknown.
		if d.Chart.View == "" {
			d.Chart.X = x.Key
		}
		return a.Adopt(d, x.Key, pick.X, pick.Series.Inputs)
	})
	t.window.status.tell(fmt.Sprintf("%s set to %s. Ctrl+Z goes back.", x.Label, quantity.Format(pick.X, x.Unit)))
}

func (t *chartTab) sheet() dimensioning.Sheet {
	a := t.window.current()
	switch {
	case a == nil:
		return dimensioning.Sheet{}
	case len(a.Outputs) > 0:
		return a.OutputSheet()
	}
	return a.Sheet()
}
