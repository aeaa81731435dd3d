package app

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"

	"optidim/app/internal/export"
	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

// newSimulationRig opens a small FDL design whose losses a simulation measures at once.
func newSimulationRig(t *testing.T, inputs, solveFor string, targets ...string) *rig {
	d, err := dimensioning.ParseDesign("fdl", strings.Fields(inputs), solveFor, targets)
	if err != nil {
		t.Fatal(err)
	}
	d.Simulation.Precision = "10%"
	r := newRig(t)
	r.doc.Open(study.Study{Designs: []dimensioning.Design{d}}, "")
	r.tabs.verify.options.texts["max-time"], r.tabs.verify.options.texts["precision"] = "100s", "20%"
	r.settle()
	return r
}

func TestADesignWithNoFormulaIsSimulated(t *testing.T) {
	r := newSimulationRig(t, "load=0.5 granularity=1us wavelengths=4 slot=100ns", "lines", "0.02")
	r.expectHeadline("meet a loss of 0.02")
	r.expect("the accuracy", r.answer.accuracy.Text, "simulated")
	if r.form.form.Control("scheduling") == nil {
		t.Error("the form lacks the simulation's options")
	}
	if r.unfold(); r.form.form.Control("max-time") == nil {
		t.Error("the form lacks the settings of the run")
	}
	if f := r.tabs.chart.panel.view.Figure(); len(f.Series) != 1 || f.Series[0].High == nil || strings.Contains(f.Caption, "exact") {
		t.Errorf("the chart is %+v", f)
	}
}

func TestEachDesignKeepsItsVerificationUntilItIsEdited(t *testing.T) {
	r := newSimulationRig(t, "load=0.5 granularity=1us lines=5", "", "0.2")
	verdict := r.tabs.verify.verdict
	r.simulate()
	r.designs.duplicate() // while the first is running
	r.fill("target loss", "0.01")
	if verdict.Text != "" {
		t.Errorf("the duplicate has the verdict %q", verdict.Text)
	}
	r.menu("Simulate")
	if r.expect("the second verdict", verdict.Text, "misses"); verdict.Colour != theme.ColorNameError {
		t.Errorf("a miss is shown in %s", verdict.Colour)
	}
	r.doc.Select(0)
	r.settle()
	r.expect("the first verdict", verdict.Text, "meets a loss of 0.2")

	r.tabs.open("Compare")
	r.settle()
	r.expect("the comparison", fmt.Sprint(r.tabs.compare.sheet().Rows), "refuted")
	path := filepath.Join(r.folder, "report.html")
	if err := export.Report(t.Context(), path, r.doc.Study(), r.checks.allEvidence()); err != nil {
		t.Fatal(err)
	}
	if page, err := os.ReadFile(path); err != nil || !strings.Contains(string(page), "misses a loss of 0.01 in simulation") {
		t.Errorf("the report lacks the verdict: %v", err)
	}

	r.tabs.open("Verify")
	r.fill("lines", "6")
	if r.expect("the stale verdict", verdict.Text, "has changed"); len(r.checks.allEvidence()) != 1 || len(r.tabs.verify.panel.view.Figure().Series) != 1 {
		t.Error("the simulation outlives its design")
	}
	r.menu("Undo")
	r.expect("the verdict after undoing", verdict.Text, "meets")
}

// The heuristic asks for fewer lines than the exact chain, which the simulation agrees with.
func TestTheBackgroundCheckOffersWhatIsNeeded(t *testing.T) {
	r := newSimulationRig(t, "load=0.3 granularity=3us method=heuristic", "lines", "2e-3")
	if r.answer.verdict.Text != "unconfirmed" || len(r.findings.lines) > 0 {
		t.Error("the check runs though it is turned off")
	}
	r.menu("Check answers")
	r.expect("the check", r.findings.lines[0].text.Text, "Refuted by simulation")
	needed := r.checks.evidence(0).Confirmation.Simulated.Headline
	test.Tap(r.findings.lines[0].button)
	r.settle()
	if r.expectHeadline(needed); !r.doc.Design().Simulation.Always || r.answer.verdict.Text != "confirmed" {
		t.Error("the design is not sized by simulation")
	}
	r.pick(r.form.form.Control("by"), "Formula, if any")
	r.expect("the accuracy", r.answer.accuracy.Text, "approximate")
}
