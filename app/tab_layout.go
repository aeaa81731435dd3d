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
	tabParts
	toolbar *fyne.Container
}

func newLayoutTab(w *window) *layoutTab {
	t := &layoutTab{tabParts: newTabParts(w, "Drawing")}
	t.toolbar = container.NewHBox(w.costsButton())
	body := t.table.under(t.panel.content)
	t.content = widgets.Column(body, container.NewPadded(), body, t.toolbar)
	return t
}

func (t *layoutTab) clear() {
	t.table.show(dimensioning.Sheet{})
	t.panel.blank("")
	t.toolbar.Hide()
}

func (t *layoutTab) update() {
	a, costs := t.window.solver.current(), t.window.doc.Study().Costs
	if a == nil {
		t.markStale()
		return
	}
	key := fmt.Sprintf("%d %q", t.window.solver.serial, costs)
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
		t.panel.showMessage(widgets.Sentence(err.Error()), theme.ColorNameError)
	}
	t.panel.key = key
	t.table.show(bill)
	widgets.Reveal(t.toolbar, drawn && (len(bill.Rows) > 0 || err != nil))
	t.content.Refresh()
}
