package app

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

// layoutTab draws the sized hardware above its bill of materials.
type layoutTab struct {
	window  *window
	content *fyne.Container

	panel   *chartPanel
	bill    *sideTable
	toolbar *fyne.Container
}

func newLayoutTab(w *window) *layoutTab {
	t := &layoutTab{window: w, panel: newChartPanel(w, "Drawing"), bill: newSideTable()}
	t.toolbar = container.NewHBox(w.costsButton())
	body := t.bill.under(t.panel.content)
	t.content = widgets.Column(body, container.NewPadded(), body, t.toolbar)
	return t
}

func (t *layoutTab) chartPanel() *chartPanel   { return t.panel }
func (t *layoutTab) sheet() dimensioning.Sheet { return t.bill.sheet }

func (t *layoutTab) clear() {
	t.bill.show(dimensioning.Sheet{})
	t.panel.blank("")
	t.toolbar.Hide()
}

func (t *layoutTab) update() {
	a, costs := t.window.current(), t.window.doc.Study().Costs
	if a == nil {
		t.bill.dim()
		t.panel.outdate()
		return
	}
	key := fmt.Sprintf("%d %q", t.window.serial, costs)
	if key == t.panel.key {
		return
	}
	bill, err := a.Bill(costs)
	f, drawn := a.Layout()
	switch {
	case drawn:
		t.panel.show(f)
	case a.Status == dimensioning.Met || a.Status == dimensioning.Evaluated:
		t.panel.blank("This model sizes no hardware, so there is nothing to draw.")
	default:
		t.panel.blank("No design meets the target, so there is nothing to draw.")
	}
	if err != nil {
		t.panel.say(widgets.Sentence(err.Error()), theme.ColorNameError)
	}
	t.panel.key = key
	t.bill.show(bill)
	widgets.Reveal(t.toolbar, drawn)
	t.content.Refresh()
}
