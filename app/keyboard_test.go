package app

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"optidim/widgets"
)

// key presses a key on whatever has the focus.
func (r *rig) key(name fyne.KeyName) {
	r.t.Helper()
	focused := r.Canvas().Focused()
	if focused == nil {
		r.t.Fatalf("nothing has the focus for %s", name)
	}
	focused.TypedKey(&fyne.KeyEvent{Name: name})
	r.settle()
}

// tabRound returns the controls that Tab goes through, from the one with the focus.
func (r *rig) tabRound() []fyne.Focusable {
	round := []fyne.Focusable{r.Canvas().Focused()}
	for r.Canvas().FocusNext(); r.Canvas().Focused() != round[0]; r.Canvas().FocusNext() {
		round = append(round, r.Canvas().Focused())
	}
	return round
}

func TestTabGoesFromLeftToRightAndEveryControlPassesF1On(t *testing.T) {
	r := newRig(t)
	r.Canvas().FocusNext()
	want := []fyne.Focusable{r.designs.add, r.designs.list, r.form.model, r.entry("load"), r.tabs.chart.panel.view, r.tabs.chart.controls.x}
	for _, control := range r.tabRound() {
		if len(want) > 0 && control == want[0] {
			want = want[1:]
		}
		control.TypedKey(&fyne.KeyEvent{Name: fyne.KeyF1})
		if len(r.dialogs.stack) == 0 {
			t.Fatalf("%T keeps F1", control)
		}
		r.top().close()
	}
	if len(want) > 0 {
		t.Errorf("%T is out of order", want[0])
	}
}

func TestEscapeClosesADialogFromEachOfItsControls(t *testing.T) {
	r := newRig(t)
	for _, label := range []string{"Export chart", "Title and note"} {
		r.menu(label)
		stops := len(r.tabRound())
		r.top().close()
		for tabs := range stops {
			r.menu(label)
			for range tabs {
				r.Canvas().FocusNext()
			}
			focused := r.Canvas().Focused()
			if e, ok := focused.(fyne.Tabbable); ok && e.AcceptsTab() {
				t.Errorf("%s: Tab cannot leave %T", label, focused)
			}
			if r.key(fyne.KeyEscape); len(r.dialogs.stack) > 0 {
				t.Fatalf("%s: %T keeps Escape", label, focused)
			}
		}
	}
}

func TestTheArrowsSelectADesignAndAnAnswer(t *testing.T) {
	r := newRig(t)
	r.menu("Duplicate")
	r.menu("Duplicate")
	r.Canvas().Focus(r.designs.list)
	r.key(fyne.KeyUp)
	r.expect("the selected design", r.doc.Design().Name, "copy")

	r.menu("New")
	r.key(fyne.KeyLeft)
	r.expect("the button left of Save", r.Canvas().Focused().(*widgets.Button).Text, "Cancel")
}

func TestTheFormScrollsToAListThatGainsTheFocus(t *testing.T) {
	r := newRig(t)
	r.unfold()
	r.form.scroll.Resize(fyne.NewSize(formWidth, 100))
	r.Canvas().Focus(r.form.form.Control("method"))
	if r.form.scroll.Offset.Y == 0 {
		t.Error("the list is still out of view")
	}
}

func TestATableIsTypedInAtOnceAndAfterARefusal(t *testing.T) {
	r := newRig(t)
	r.form.form.Control("lengths").(*widgets.Picker).SetSelected("Own table…")
	test.Type(r.Canvas().Focused(), "64")
	r.key(fyne.KeyTab)
	test.Type(r.Canvas().Focused(), "x")
	r.Canvas().Unfocus()
	r.press("Apply")
	test.Type(r.Canvas().Focused(), "1")
	r.press("Apply")
	r.expect("the lengths", r.doc.Design().Inputs["lengths"], "64")
}

func TestAControlThatGoesOutOfViewLosesTheFocus(t *testing.T) {
	r := newRig(t)
	r.menu("Duplicate")
	r.pick(r.form.model, "Priority pools")
	r.Canvas().Focus(r.entry("priority_share"))
	if r.menu("Layout"); r.Canvas().Focused() == nil {
		t.Error("a field that is still shown lost the focus")
	}
	if r.menu("Select previous"); r.Canvas().Focused() != nil {
		t.Error("typing would go to a field that this model lacks")
	}
	r.menu("Compare")
	r.Canvas().Focus(r.tabs.compare.x)
	if r.menu("Chart"); r.Canvas().Focused() != nil {
		t.Error("keys would go to another tab")
	}
}
