package app

import (
	"strings"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

func TestABrokenDesignNeverShowsAnothersResults(t *testing.T) {
	for _, title := range []string{"Chart", "Trade-off", "Layout", "Verify"} {
		r := newRig(t)
		r.menu("Duplicate")
		r.fill("load", "x")
		r.menu("Select previous")
		r.menu(title)
		r.menu("Select next")
		if f := r.tabs.inView().parts().panel.view.Figure(); f.X.Label != "" || f.Schematic != nil {
			t.Errorf("%s still draws the first design", title)
		}
		r.fill("load", "0.5")
		if !r.tabs.inView().parts().panel.current {
			t.Errorf("%s does not come back", title)
		}
	}
}

func TestTheStatusLineDropsWhatNoLongerHolds(t *testing.T) {
	r := newRig(t)
	r.menu("Duplicate")
	r.menu("Delete")
	r.expect("the news", r.status.line.Text, "Ctrl+Z brings it back")
	r.menu("Duplicate")
	r.expect("the line after another edit", r.status.line.Text, idleHint)

	r.menu("Unit costs")
	r.press("Done")
	r.expect("the line after a dialog", r.status.line.Text, idleHint)
}

func TestAnUnknownWithNoAnswerShowsNoDefault(t *testing.T) {
	r := newRig(t)
	r.tick("wavelengths")
	r.fill("load", "x")
	r.expect("the unknown's field", r.entry("wavelengths").Shown(), "unknown")
}

func TestAFaultIsNamedByItsLabel(t *testing.T) {
	r := newRig(t)
	r.pick(r.form.model, "Priority pools")
	r.fill("priority_share", "x", "target loss_high", "2")
	r.expect("the details", r.answer.details.Text, "Priority share: ")
	if strings.Contains(r.answer.details.Text, "_") {
		t.Errorf("a key shows in %q", r.answer.details.Text)
	}
}

func TestMixedModelsTickThePanelsBox(t *testing.T) {
	r := newRig(t)
	r.menu("Duplicate")
	r.pick(r.form.model, "Burst-switched link")
	r.menu("Compare")
	box := r.tabs.compare.panels
	if !box.Checked || !box.Disabled() {
		t.Error("the box denies the panels")
	}
	if r.menu("Delete"); box.Checked || box.Disabled() {
		t.Error("the box stays ticked")
	}
}

func TestAZoomEndsWithItsDesignOrItsRange(t *testing.T) {
	r := newRig(t)
	panel := r.tabs.chart.panel
	for what, change := range map[string]func(){
		"another design": func() { r.menu("Duplicate") },
		"a typed range":  func() { r.replace(r.tabs.chart.controls.span.to, "200") },
	} {
		if panel.view.TypedRune('+'); panel.reset.Disabled() {
			t.Fatal("the chart is not zoomed")
		}
		change()
		if r.settle(); !panel.reset.Disabled() {
			t.Errorf("the zoom outlives %s", what)
		}
	}
}

func TestAnUnknownThatRestatingEndsKeepsItsSolvedValue(t *testing.T) {
	r := newRig(t)
	link, _ := dimensioning.Lookup("link")
	r.doc.Add(link.Example())
	r.fill("load", "0.3")
	solved := r.entry("wavelengths").Text
	for _, f := range r.doc.Design().Fields(dimensioning.Modelling) {
		if f.Alternative != nil {
			r.form.form.OnRestate(f.Alternative, 2) // per channel, which cannot be solved for channels
		}
	}
	r.settle()
	if got := r.entry("wavelengths").Text; got != solved || len(r.doc.Design().SolveFor) > 0 {
		t.Errorf("%s wavelengths became %s", solved, got)
	}
}

func TestTwoDesignsOfOneColourAreToldApart(t *testing.T) {
	r := newRig(t)
	good := r.doc.Design()
	twin, broken := good.Clone(), good.Set("load", "x")
	r.doc.Open(study.Study{Designs: []dimensioning.Design{good, twin, broken}}, "")
	r.settle()
	panel := r.tabs.chart.panel
	panel.view.TypedRune('+')
	if r.menu("Move down"); panel.reset.Disabled() {
		t.Error("moving a design ends its zoom")
	}
	if r.menu("Undo"); panel.reset.Disabled() {
		t.Error("undoing the move ends the zoom")
	}
	if r.menu("Select next"); !panel.reset.Disabled() {
		t.Error("the zoom passes to a design with the same colour, name and inputs")
	}
	if r.menu("Select next"); len(panel.view.Figure().Series) > 0 {
		t.Error("the broken design shows the chart of another")
	}
}

func TestTheComparisonsZoomEndsWithItsStudy(t *testing.T) {
	r := newRig(t)
	r.menu("Compare")
	panel := r.tabs.compare.panel
	panel.view.TypedRune('+')
	if r.menu("Duplicate"); panel.reset.Disabled() {
		t.Error("selecting another design ends the zoom")
	}
	r.files.show(r.doc.Study(), "")
	if r.settle(); !panel.reset.Disabled() {
		t.Error("the zoom outlives its study")
	}
}

func TestALinkGoesOnlyIntoTheDesignThatAskedForIt(t *testing.T) {
	var linked *dimensioning.Param
	var owner dimensioning.Design
	for _, p := range dimensioning.Problems() {
		for i := range p.Params {
			if p.Params[i].Shape == dimensioning.Linked {
				linked, owner = &p.Params[i], p.Example()
			}
		}
	}
	source, err := dimensioning.Lookup(linked.Model)
	if err != nil {
		t.Fatal(err)
	}
	r := newRig(t)
	r.doc.Open(study.Study{Designs: []dimensioning.Design{source.Example(), owner, owner}, Selected: 1}, "")
	r.form.link(linked, "0")
	if r.menu("Select next"); r.doc.Changed() {
		t.Error("the values went into a design that was selected later")
	}
	r.form.link(linked, "0")
	if r.settle(); !r.doc.Changed() {
		t.Error("the values were not copied")
	}
}
