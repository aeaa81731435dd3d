package app

import (
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"optidim/dimensioning/figure"
	"optidim/widgets"
)

func (r *rig) comparedRow(label string) []widgets.GridCell {
	r.t.Helper()
	for _, row := range r.tabs.compare.board.grid.Rows() {
		if row[0].Text == label {
			return row[2:]
		}
	}
	r.t.Fatalf("the comparison has no row %q", label)
	return nil
}

func (r *rig) makeFile(name, content string) string {
	path := filepath.Join(r.folder, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		r.t.Fatal(err)
	}
	return path
}

func TestDuplicateCompareExportSaveAndReopen(t *testing.T) {
	r := newRig(t)
	r.menu("Duplicate")
	r.menu("Rename")
	r.submit("=Heuristic")
	r.unfold()
	r.pick(r.form.form.Control("method"), "Heuristic")
	r.menu("Compare")
	if lines := r.comparedRow("Delay lines"); lines[0].Text != "83" || lines[1].Text != "77" || !lines[1].Bold || lines[1].Aside != "-6" {
		t.Errorf("the depths are compared as %+v", lines)
	}
	if !r.comparedRow("Method")[0].Tinted {
		t.Error("the input that differs is not highlighted")
	}
	r.menu("Copy table")
	if copied := r.app.Clipboard().Content(); !strings.Contains(copied, "83\t77") || strings.Contains(copied, "\t=") {
		t.Errorf("the clipboard holds %q", copied)
	}

	r.menu("Export chart")
	r.submit("both")
	file, err := os.Open(filepath.Join(r.folder, "both.png"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if size, err := png.DecodeConfig(file); err != nil || size.Width != 2560 { // a slide
		t.Errorf("the picture is %+v, %v", size, err)
	}

	r.menu("Quit")
	r.press("Save")
	r.submit("pair")
	again := newRigIn(t, r.folder)
	again.files.start(again.settings.Recent[0])
	again.settle()
	if got, want := again.doc.Study().Clone(), r.doc.Study().Clone(); !reflect.DeepEqual(got, want) {
		t.Errorf("reopened as\n%+v\nwant\n%+v", got, want)
	}
	again.expect("the title", again.Title(), "pair")
	again.expect("the reopened comparison", again.comparedRow("Delay lines")[1].Text, "77")
}

func TestADamagedStudyIsReportedAndChangesNothing(t *testing.T) {
	r := newRig(t)
	r.fill("load", "0.4")
	r.onDropped([]fyne.URI{storage.NewFileURI(r.makeFile("bad.toml", "version = 1\n[[design\n"))})
	r.press("Don't save")
	r.expect("the message", r.top().body.(*widgets.Paragraph).Text, "line 2")
	r.expect("the form", r.entry("load").Text, "0.4")
}

func TestSavingOverAFileAsksFirst(t *testing.T) {
	r := newRig(t)
	path := r.makeFile("old.toml", "precious")
	r.menu("Save")
	r.submit("old")
	r.press("Cancel")
	if data, _ := os.ReadFile(path); string(data) != "precious" {
		t.Errorf("the file now holds %q", data)
	}
	r.submit("nowhere/new")
	r.expect("the refusal", r.top().message.Text, "no folder")
}

func TestUnsavedWorkIsOfferedBackAfterACrash(t *testing.T) {
	crashed := newRig(t)
	crashed.fill("load", "0.45")
	crashed.files.keeper.Flush()
	locks, _ := filepath.Glob(filepath.Join(crashed.folder, "config", "recovery", "*.lock"))
	if len(locks) != 1 || os.Remove(locks[0]) != nil { // as good as the end of its process
		t.Fatalf("the locks are %v", locks)
	}

	r := newRigIn(t, crashed.folder)
	r.files.start("")
	r.press("Restore")
	r.expect("the restored load", r.entry("load").Text, "0.45")
	if _, again := r.files.keeper.Abandoned(); again || !r.doc.Changed() {
		t.Error("restored work should be unsaved, and offered only once")
	}
}

func TestTheTradeoffMapPricesAndAdopts(t *testing.T) {
	r := newRig(t)
	r.menu("Trade-off")
	r.menu("Unit costs")
	r.submit("100")
	r.press("Done")
	f := r.tabs.tradeoff.panel.view.Figure()
	if !slices.ContainsFunc(f.Marks, func(m figure.Mark) bool { return m.Shape == figure.Star }) {
		t.Errorf("no cheapest design is marked: %s", r.tabs.tradeoff.summary.Text)
	}
	r.tabs.tradeoff.panel.view.OnPick(widgets.Pick{X: 10, Y: 0.5e-6})
	r.settle()
	r.expectHeadline("The loss is 0.03608")
	if n := len(r.doc.Study().Designs); n != 2 {
		t.Errorf("there are %d designs", n)
	}
}

func TestAMatrixIsLoadedAndSizedPerOutput(t *testing.T) {
	r := newRig(t)
	r.openStudyText(`version = 1
[[design]]
name = "3×3"
model = "router"
solve_for = ["lines"]
inputs = { routing = "0.5 0.5; 0.5 0.5", wavelengths = 2, load = 0.5, burstiness = 4 }
targets = { loss = 1e-6 }
`)
	r.form.form.Control("routing").(*widgets.Button).Tapped(nil)
	r.press("Load…")
	r.submit(r.makeFile("m.csv", ";a;b;c\r\nx;0,35;0,45;0,2\r\ny;0,333;0,333;0,333\r\nz;0,25;0,25;0,5\r\n"))
	r.press("Apply")
	var depths []string
	for _, row := range r.tabs.chart.table.grid.Rows()[1:] {
		depths = append(depths, row[1].Text)
	}
	if !slices.Equal(depths, []string{"19", "21", "20"}) { // dimensioning/internal/reference recomputes the losses at each depth
		t.Errorf("the outputs need %v", depths)
	}
}

func (r *rig) openStudyText(text string) {
	if err := r.files.open(r.makeFile("given.toml", text)); err != nil {
		r.t.Fatal(err)
	}
	r.settle()
}

func TestAGeneratedTraceBecomesADesign(t *testing.T) {
	r := newRig(t)
	r.openStudyText(`version = 1
[[design]]
name = "Source"
model = "router"
inputs = { ports = 4, load = 0.5, burstiness = 4, lines = 1 }
`)
	r.menu("Generate a trace")
	r.submit("made")
	r.menu("Analyse a measured trace")
	r.submit("made.csv")
	r.submit("4")
	r.press("Create the fitted design")
	if d := r.doc.Design(); d.Name == "Source" || !strings.HasPrefix(d.Inputs["load"], "0.5") && !strings.HasPrefix(d.Inputs["load"], "0.49") {
		t.Errorf("the fitted design is %+v", d)
	}
}

func TestAReadyMadeChartHasItsDesignsColour(t *testing.T) {
	r := newRig(t)
	r.menu("Duplicate")
	r.pick(r.form.model, "WDM packet router")
	r.pick(r.tabs.chart.controls.view, "Buffer occupancy")
	if got := r.tabs.chart.panel.view.Figure().Series[0].Colour; got != 1 {
		t.Errorf("the second design is drawn in colour %d", got)
	}
}
