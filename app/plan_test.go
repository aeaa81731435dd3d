package app

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"optidim/dimensioning"
	"optidim/widgets"
)

// planEntry finds a field of the plan's form.
func (r *rig) planEntry(key string) *widgets.Entry {
	r.t.Helper()
	for _, o := range test.LaidOutObjects(r.top().popUp) {
		if e, ok := o.(*widgets.Entry); ok && e.Param != nil && e.Param.Key == key {
			return e
		}
	}
	r.t.Fatalf("the plan has no field %s", key)
	return nil
}

func (r *rig) askForASmallSwitch() {
	r.menu("Plan a switch")
	for key, text := range map[string]string{"ports": "2", "throughput": "100", "target loss": "0.01", "max_wavelengths": "6", "max_lines": "2"} {
		r.replace(r.planEntry(key), text)
	}
}

// startPlan presses Plan, and does not wait.
func (r *rig) startPlan() {
	for _, o := range test.LaidOutObjects(r.top().popUp) {
		if b, ok := o.(*widgets.Button); ok && b.Text == "Plan" {
			test.Tap(b)
		}
	}
}

func TestAPlanLeadsToAConfirmedRecommendationAndCanBeMadeAgain(t *testing.T) {
	r := newRig(t)
	r.askForASmallSwitch()
	r.press("Plan")
	first := r.doc.Study()
	if r.tabs.inView() != r.tabs.compare || len(first.Designs) != 6 || !r.doc.Changed() || !r.tabs.compare.bars.Visible() {
		t.Fatalf("the plan has left %d designs, in %q", len(first.Designs), first.Tab)
	}
	r.expect("the summary", r.tabs.compare.summary.Text, "Cheapest: "+first.Designs[0].Name+" (confirmed)")
	for place, d := range first.Designs {
		if verdict := r.checks.verdict(place); verdict == "" || verdict == dimensioning.VerdictUnconfirmed {
			t.Errorf("%s is %q", d.Name, verdict)
		}
	}

	r.menu("Plan a switch")
	r.expect("the ports", r.planEntry("ports").Text, "2")
	r.replace(r.planEntry("converter"), "900")
	r.press("Plan")
	if s := r.doc.Study(); s.Costs["converter"] != "900" || s.Designs[0].Name == first.Designs[0].Name {
		t.Errorf("with dear converters the cheapest is %s", s.Designs[0].Name)
	}
	r.menu("Undo")
	if !slices.EqualFunc(r.doc.Study().Designs, first.Designs, dimensioning.Design.SameQuestion) {
		t.Error("one undo does not bring the first plan back")
	}
}

func TestThePlanFormKeepsBadInputAndNamesIt(t *testing.T) {
	r := newRig(t)
	r.menu("Plan a switch")
	r.replace(r.planEntry("throughput"), "plenty")
	r.press("Plan")
	r.expect("the refusal", r.top().message.Text, "Traffic per fibre")
	r.expect("the field", r.planEntry("throughput").Text, "plenty")
}

func TestAPlanThatIsCancelledOrEditedKeepsItsDesigns(t *testing.T) {
	for name, interrupt := range map[string]func(r *rig){
		"cancelled": func(r *rig) {
			r.workers.interrupt()
			r.pumpUntil(func() bool { return r.planner.run == nil })
			if !strings.Contains(r.doc.Study().Note, "only the best that was found") {
				r.t.Errorf("the note is %q", r.doc.Study().Note)
			}
		},
		"edited": func(r *rig) {
			r.doc.EditDesign("", func(d *dimensioning.Design) { d.Name = "Mine" })
			r.expect("the status", r.status.line.Text, "ended the plan")
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.menu("Plan a switch")
			r.startPlan()
			r.pumpUntil(func() bool { return r.doc.Study().Plan != nil && len(r.doc.IDs()) > 1 })
			interrupt(r)
			if r.planner.busy() || len(r.doc.IDs()) < 2 {
				t.Errorf("%d designs are left", len(r.doc.IDs()))
			}
		})
	}
}

func TestAnAddedDesignKeepsTheTrafficAndTheTarget(t *testing.T) {
	r := newRig(t)
	r.fill("load", "0.35", "target loss", "2e-7")
	r.pick(r.form.model, "Switch with shared converters")
	r.designs.offerModels()
	for _, o := range test.LaidOutObjects(r.top().popUp) {
		if list, ok := o.(*widgets.List); ok {
			list.Select(slices.IndexFunc(dimensioning.Problems(), func(p *dimensioning.Problem) bool { return p.Key == "link" }))
		}
	}
	if d := r.doc.Design(); d.Model != "link" || d.Inputs["erlangs"] != "0.35" || d.Targets["loss"] != "2e-7" {
		t.Errorf("the new %s has %v and %v", d.Model, d.Inputs, d.Targets)
	}
}
