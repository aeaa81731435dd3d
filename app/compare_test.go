package app

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

// openExactBuffer starts from a buffer that is sized exactly, and quickly.
func (r *rig) openExactBuffer() {
	d, err := dimensioning.ParseDesign("fdl", []string{"load=0.5", "granularity=500 ns"}, "lines", []string{"1e-9"})
	if err != nil {
		r.t.Fatal(err)
	}
	d.AutoName = d.Name
	r.doc.Open(study.Study{Designs: []dimensioning.Design{d}}, "")
	r.settle()
}

// typeInCell opens a cell of the comparison, types over it and presses a key. Column 0 is that of all designs.
func (r *rig) typeInCell(label string, column int, text string, key fyne.KeyName) {
	r.t.Helper()
	grid := r.tabs.compare.board.grid
	grid.Select(widget.TableCellID{Row: slices.IndexFunc(grid.Rows(), func(row []widgets.GridCell) bool { return row[0].Text == label }), Col: 1 + column})
	editor := r.Canvas().Focused()
	if editor == nil || editor == grid {
		r.t.Fatalf("no editor opens in row %s", label)
	}
	for _, letter := range text {
		editor.TypedRune(letter)
	}
	editor.TypedKey(&fyne.KeyEvent{Name: key})
	r.settle()
}

func (r *rig) expectOfDesigns(want string, of func(dimensioning.Design) string) {
	r.t.Helper()
	var got []string
	for _, d := range r.doc.Study().Designs {
		got = append(got, of(d))
	}
	if strings.Join(got, "|") != want {
		r.t.Errorf("the designs have %q, want %s", got, want)
	}
}

func TestVaryAndEditInTheComparison(t *testing.T) {
	r := newRig(t)
	r.openExactBuffer()
	name := func(d dimensioning.Design) string { return d.Name }
	load := func(d dimensioning.Design) string { return d.Inputs["load"] }
	r.form.form.OnVary("granularity")
	r.submit("400, 500, 600 ns")
	r.expectOfDesigns("Granularity 400 ns|Granularity 500 ns|Granularity 600 ns", name)
	if r.tabs.inView() != r.tabs.compare || r.form.content.Visible() {
		t.Error("the comparison does not have the window")
	}

	r.typeInCell("Load", 0, "0.4", fyne.KeyReturn)
	r.expectOfDesigns("0.4|0.4|0.4", load)
	r.typeInCell("Load", 3, "0.45", fyne.KeyReturn)
	r.typeInCell("Load", 1, "0.1", fyne.KeyEscape)
	r.expectOfDesigns("0.4|0.4|0.45", load)
	r.typeInCell("Target loss", 0, "often", fyne.KeyReturn)
	r.expect("the refusal", r.status.line.Text, "Target loss: ")
	r.Canvas().Unfocus()
	r.menu("Undo")
	r.menu("Undo")
	r.expectOfDesigns("0.5|0.5|0.5", load)

	r.menu("Rename")
	r.submit("Granularity 500 ns")
	r.typeInCell("Granularity", 2, "550 ns", fyne.KeyReturn)
	r.typeInCell("Granularity", 3, "700 ns", fyne.KeyReturn)
	r.expectOfDesigns("Granularity 400 ns|Granularity 500 ns|Granularity 700 ns", name) // the second was typed, and stays
	for range 4 {
		r.menu("Undo")
	}
	r.expectOfDesigns("FDL buffer", name)
}
