package app

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

// openShortAndExact opens the heuristic's buffer, which has too few lines, after the exact one, and turns the checks on.
func openShortAndExact(t *testing.T) *rig {
	r := newSimulationRig(t, "load=0.3 granularity=3us method=heuristic", "lines", "2e-3")
	short := r.doc.Design()
	exact := short.Set("method", "exact")
	short.Name, exact.Name = "Short", "Exact"
	r.settings.NoBackgroundCheck = false
	r.doc.Open(study.Study{Designs: []dimensioning.Design{exact, short}, Costs: dimensioning.Costs{"delay_line": "1"}}, "")
	return r
}

func TestEveryPlaceShowsTheOneVerdict(t *testing.T) {
	r := openShortAndExact(t)
	r.tabs.open("Compare")
	r.settle() // the second design is checked though it was never selected
	if rows := r.designs.rows; rows[0].verdict != dimensioning.VerdictExact || rows[1].verdict != dimensioning.VerdictRefuted {
		t.Errorf("the list has %+v", rows)
	}
	r.expect("the comparison", r.comparedRow("Verdict")[1].Text, "refuted")
	r.expect("the summary", r.tabs.compare.summary.Text, "meets its targets: Exact")

	r.menu("Export report")
	r.submit("report.html")
	page, _ := os.ReadFile(filepath.Join(r.folder, "report.html"))
	r.expect("the report", string(page), "but by simulation it takes")

	r.menu("Select next")
	r.menu("Chart")
	r.expectHeadline("but by simulation it takes")
	r.expect("the answer", r.answer.verdict.Text, "refuted")
	r.expect("the chart", r.tabs.chart.panel.view.Figure().Marks[0].Label, "(refuted)")

	r.menu("Compare")
	test.Tap(r.tabs.compare.correct)
	r.settle()
	r.expect("the corrected design", r.comparedRow("Verdict")[1].Text, "met (confirmed)")
	r.fire("Undo")
	if r.designs.rows[1].verdict != dimensioning.VerdictRefuted {
		t.Error("an undo lost the verdict")
	}
}

func TestAnExportOffersToWaitForTheChecks(t *testing.T) {
	r := openShortAndExact(t)
	r.pumpUntil(func() bool { return r.checks.pending() > 0 })
	r.fire("Export report")
	r.expect("the question", r.top().title, "Wait for the checks")
	r.press("Wait, then export")
	r.expect("the dialog after the wait", r.top().title, "Export the report")
	if r.checks.verdict(1) != dimensioning.VerdictRefuted {
		t.Error("the export did not wait")
	}
}

func TestAWarningIsALineWithAButtonAndInformationIsFolded(t *testing.T) {
	r := newSimulationRig(t, "load=0.5 granularity=1us lengths=fixed slot=0.25us lines=4 method=heuristic packet=0.9us", "")
	line := r.findings.lines[0]
	if line.text.Colour != theme.ColorNameWarning || r.tabs.chart.notes.Visible() {
		t.Error("the warning is not amber, or the notes are not folded")
	}
	test.Tap(r.tabs.chart.unfold)
	if notes := r.tabs.chart.notes; !notes.Visible() || !strings.Contains(notes.Text, "Padding") || strings.Contains(notes.Text, "Barrer") {
		t.Errorf("the notes are %q", notes.Text)
	}
	test.Tap(line.button)
	r.settle()
	if r.doc.Design().Inputs["method"] != "exact" || len(r.findings.lines) > 0 {
		t.Error("the button did not deal with the warning")
	}
}

func TestALongSearchShowsHowItStandsAndDropsOldAdvice(t *testing.T) {
	r := newRig(t)
	r.fill("load", "0.9")
	if !r.advice.content.Visible() {
		t.Fatal("there is no advice to start with")
	}
	r.onSolveProgress(12*time.Second, "The best so far is 9 delay lines.")
	r.expectHeadline("12 s")
	if r.expect("the details", r.answer.details.Text, "9 delay lines"); r.advice.content.Visible() {
		t.Error("the advice lingers")
	}
}

func TestAdviceDoesNotLeadWithADesignThatCannotBeBuilt(t *testing.T) {
	r := newRig(t)
	r.doc.Open(study.Study{}, "")
	r.fill("throughput", "95")
	var labels []string
	for _, o := range r.advice.offers.Objects {
		labels = append(labels, o.(*widgets.Button).Text)
	}
	r.expect("the first advice", labels[0], "wavelengths")
}
