package app

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

func (r *rig) place(o fyne.CanvasObject) fyne.Position {
	return r.app.Driver().AbsolutePositionForObject(o)
}

func TestAdviceIsAButton(t *testing.T) {
	r := newRig(t)
	r.fill("target loss", "1e-3", "granularity", "3")
	r.expectHeadline("No number of delay lines")
	take := r.advice.offers.Objects[0].(*widgets.Button)
	r.expect("the advice", take.Text, "(23 delay lines)")
	test.Tap(take)
	if !take.Disabled() {
		t.Error("outdated advice can still be taken")
	}
	r.settle()
	if r.expectHeadline("23 delay lines meet"); r.advice.content.Visible() {
		t.Error("the advice outlives the need")
	}
	r.menu("Undo")
	r.expect("the granularity after undo", r.entry("granularity").Text, "3 µs")
}

func TestABareNumberKeepsTheUnitOnShow(t *testing.T) {
	r := newRig(t)
	for _, c := range [][2]string{{"24 ns", "24 ns"}, {"30", "30 ns"}, {"100 m", "100 m"}, {"50", "50 m"}, {"0.5us", "0.5us"}, {"", ""}, {"0,7", "0,7 us"}} {
		if r.fill("granularity", c[0]); r.doc.Design().Inputs["granularity"] != c[1] {
			t.Errorf("%q became %q, want %q", c[0], r.doc.Design().Inputs["granularity"], c[1])
		}
	}
	r.fill("granularity", "24 ms")
	e := r.entry("granularity")
	r.Canvas().Focus(e)
	e.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEnd})
	for range 4 {
		e.TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
	}
	r.expect("a unit that was deleted letter by letter", e.Value(), "2 ms")
}

func TestNothingJumpsWhileTyping(t *testing.T) {
	r := newRig(t)
	still := []fyne.CanvasObject{r.tabs.bar, r.entry("granularity"), r.entry("target loss")}
	places := func() (all []fyne.Position) {
		for _, o := range still {
			all = append(all, r.place(o))
		}
		return all
	}
	before := places()
	for text, refused := range map[string]bool{"": false, "0.": false, "1e-": false, "2×10^": false, "-3": true, "x": true, "0.900000000000000000000000001": false} {
		r.replace(r.entry("load"), text)
		r.settle()
		if marked := r.form.form.Message("load") != ""; marked != refused || (r.answer.headline.Colour == theme.ColorNameError) != refused {
			t.Errorf("%q: marked %v, under %q", text, marked, r.answer.headline.Text)
		}
		if !slices.Equal(places(), before) {
			t.Errorf("%q moves things from %v to %v", text, before, places())
		}
	}
	r.replace(r.entry("load"), "1e-")
	if r.settle(); r.answer.headline.Colour != theme.ColorNameDisabled {
		t.Error("the last answer passes for current")
	}
	r.key(fyne.KeyReturn)
	r.expectHeadline("Check the marked input")
	r.expect("the field's message", r.form.form.Message("load"), `"1e-"`)
}

func TestAFoldedFieldShowsOnceItIsSet(t *testing.T) {
	r := newRig(t)
	shown := func(key string) bool { return r.form.form.Control(key) != nil }
	if shown("slot") || shown("method") || shown("by") {
		t.Fatal("the form opens with every field")
	}
	r.unfold()
	r.fill("slot", "100 ns")
	if test.Tap(r.form.fold.button); !shown("slot") || shown("method") {
		t.Error("only the field that is set should stay")
	}
	if r.fill("slot", ""); !shown("slot") {
		t.Error("a field vanishes as it is cleared")
	}

	r.doc.EditDesign("", func(d *dimensioning.Design) { d.Targets["line_loss"] = "1 dB" })
	r.form.markFaults([]*dimensioning.InputError{{Key: "method", Message: "is refused"}})
	if !shown("target line_loss") || r.form.form.Message("method") == "" {
		t.Error("a target that is set, or a field that is refused, stays folded")
	}
}

func TestAddingADesignAsksTheQuestion(t *testing.T) {
	r := newRig(t)
	r.menu("Add…")
	r.key(fyne.KeyDown)
	r.key(fyne.KeyReturn)
	if got, want := r.doc.Design().Model, dimensioning.Problems()[1].Key; got != want || r.dialogs.top() != nil {
		t.Errorf("the second question added %s, want %s", got, want)
	}
}

func TestDesignsAndChartsHaveContextMenus(t *testing.T) {
	r := newRig(t)
	r.menu("Duplicate")
	for _, o := range test.LaidOutObjects(r.designs.list) {
		if item, ok := o.(*designItem); ok && item.index == 0 {
			test.TapSecondary(item)
		}
	}
	if r.doc.Study().Selected != 0 || r.Canvas().Overlays().Top() == nil {
		t.Fatal("a right click should select a design and open its menu")
	}
	r.Canvas().Overlays().Remove(r.Canvas().Overlays().Top())
	if test.TapSecondary(r.tabs.chart.panel.view); r.Canvas().Overlays().Top() == nil {
		t.Error("the chart has no menu")
	}
}

func TestAMapShowsNoMessageOfTheDesignBefore(t *testing.T) {
	r := newRig(t)
	r.fill("target loss", "1e-3")
	r.menu("Trade-off")
	r.expect("the summary", r.tabs.tradeoff.summary.Text, "with nothing to spare")
	r.afterEach = func() {
		if tab := r.tabs.tradeoff; tab.panel.worker.busy() && (tab.summary.Text != "" || tab.table.grid.Visible()) {
			t.Errorf("%q and its table are shown while another map is computed", tab.summary.Text)
		}
	}
	r.menu("Duplicate")
}

func TestHiddenTabsFollowTheTheme(t *testing.T) {
	r := newRig(t)
	r.menu("Light")
	r.menu("Layout")
	r.menu("Chart")
	light := theme.Color(theme.ColorNameForeground)
	r.menu("Dark")
	r.menu("Layout")
	for _, o := range test.LaidOutObjects(r.tabs.layout.content) {
		if text, ok := o.(*canvas.Text); ok && text.Text != "" && text.Visible() && text.Color == light {
			t.Fatalf("%q keeps its light colour", text.Text)
		}
	}
}
