package app

import (
	"math/rand/v2"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

// smallest is what a window of 960×540 leaves under its menu bar.
var smallest = fyne.NewSize(960, 512)

func TestEveryModelOpensSolvedInEveryTabAndFitsASmallWindow(t *testing.T) {
	r := newRig(t)
	for _, p := range dimensioning.Problems() {
		r.doc.Open(study.Study{}, "")
		if d := p.Example().Set("target loss", "0.02"); d.Simulated() { // a rare loss would take all the time that is allowed
			d.Simulation.Precision, d.Simulation.MaxTime = "20%", "30s"
			r.doc.Add(d)
			r.settle()
		} else {
			r.pick(r.form.model, p.Title)
		}
		if a := r.solver.current(); a == nil || a.Status != dimensioning.Met {
			t.Errorf("%s opens on %q", p.Key, r.answer.headline.Text)
		}
		for _, title := range tabTitles {
			r.menu(title)
			if m := r.tabs.inView().parts().panel.message; m.Text != "" && m.Colour == theme.ColorNameError {
				t.Errorf("%s, %s: %s", p.Key, title, m.Text)
			}
			r.Resize(smallest)
			if least := r.Content().MinSize(); least.Max(smallest) != smallest {
				t.Errorf("%s, %s: the window needs %v", p.Key, title, least)
			}
		}
	}
}

func TestEveryDialogOpensAndClosesOnEscape(t *testing.T) {
	r := newRig(t)
	for _, label := range []string{
		"Open…", "Save as", "Title and note", "Export chart", "Export table", "Export report", "Analyse",
		"Unit costs", "Rename", "This model", "Mouse and keyboard", "About",
	} {
		r.menu(label)
		if least := r.top().popUp.MinSize(); least.Max(smallest) != smallest {
			t.Errorf("%s needs %v", label, least)
		}
		r.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
		if len(r.dialogs.stack) > 0 {
			t.Fatalf("%s stays open", label)
		}
	}
}

// A seeded run of clicks and keys on whatever is in view must never end in an
// internal error, and undoing it all must bring back the first answer.
func TestRandomUseCanAllBeUndone(t *testing.T) {
	r := newRig(t)
	random := rand.New(rand.NewPCG(4, 2))
	texts := []string{"", "0", "1", "2", "0.3", "7", "1e-3", "x", "1;2", "-1"}
	for step := range 150 {
		var controls []fyne.CanvasObject
		for _, o := range test.LaidOutObjects(r.Content()) {
			switch o.(type) {
			case *widgets.Entry, *widgets.Picker, *widgets.Check:
				if o.Visible() {
					controls = append(controls, o)
				}
			}
		}
		switch c := controls[random.IntN(len(controls))].(type) {
		case *widgets.Entry:
			c.SetText(texts[random.IntN(len(texts))])
		case *widgets.Picker:
			if len(c.Options) > 0 {
				c.SetSelectedIndex(random.IntN(len(c.Options)))
			}
		case *widgets.Check:
			c.SetChecked(!c.Checked)
		}
		for len(r.dialogs.stack) > 0 {
			r.top().close()
		}
		r.pumpUntil(func() bool { return !r.solver.worker.busy() })
		if step%10 == 0 {
			r.tabs.open(tabTitles[random.IntN(len(tabTitles))])
			r.form.model.SetSelectedIndex(random.IntN(len(r.form.model.Options)))
		}
		if said := r.answer.details.Text + r.tabs.inView().parts().panel.message.Text; strings.Contains(said, "nternal error") {
			t.Fatalf("step %d, %s: %s", step, r.doc.Design().Command(), said)
		}
	}
	for more := true; more; {
		more = r.doc.Undo()
	}
	r.settle()
	r.expectHeadline("83 delay lines")
	if r.doc.Changed() {
		t.Error("the study still counts as changed")
	}
}
