package app

import (
	"fmt"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"

	"optidim/widgets"
)

func (r *rig) drop(name, text string) {
	r.onDropped([]fyne.URI{storage.NewFileURI(r.makeFile(name, text))})
	r.settle()
}

// shownInDialog returns the open dialog's pickers, its texts, and what its grid says that the columns were taken for.
func (r *rig) shownInDialog() (pickers []*widgets.Picker, texts, uses string) {
	for _, o := range test.LaidOutObjects(r.top().popUp) {
		switch o := o.(type) {
		case *widgets.Picker:
			pickers = append(pickers, o)
		case *widgets.Paragraph:
			texts += o.Text + " "
		case *widgets.Grid:
			for _, cell := range o.Rows()[1][1:] {
				uses += cell.Text + ";"
			}
		}
	}
	return pickers, texts, uses
}

func TestADroppedFileInDoubtIsSettledInItsPreview(t *testing.T) {
	r := newRig(t)
	r.drop("counts.txt", "700 60\n90 590\n210 1514\n")
	pickers, texts, uses := r.shownInDialog()
	r.expect("the refusal", texts, "Size column: is needed")
	r.expect("the uses", uses, "not read;not read;")
	r.pick(pickers[0], "2")
	_, texts, uses = r.shownInDialog()
	r.expect("the summary", texts, "The mean size is 413")
	r.expect("the uses", uses, "weights;sizes;")
	if got := r.doc.Design().Inputs["lengths"]; got != "" {
		t.Errorf("before it is applied, the lengths are %q", got)
	}
	r.press("Apply")
	r.expect("the lengths", r.doc.Design().Inputs["lengths"], "60 700; 590 90; 1514 210")
	r.expect("the answer's notes", strings.Join(r.solver.current().Notes, " "), "Read 3 rows of counts.txt")
}

func TestDroppedVolumesBecomeDemands(t *testing.T) {
	r := newRig(t)
	r.pick(r.form.model, "WDM packet router")
	r.drop("volumes.csv", "from,to,volume\nOslo,Rome,30\nRome,Oslo,5\nRome,Bern,15\nBern,Rome,9\n")
	_, _, uses := r.shownInDialog()
	r.expect("the uses", uses, "sources;destinations;volumes;")
	r.press("Apply")
	r.expect("the names", r.entry("port_names").Text, "Oslo; Rome; Bern")
	r.expectHeadline("Rome")
}

func TestTheColumnOfVolumesIsPickedInThePreview(t *testing.T) {
	r := newRig(t)
	r.pick(r.form.model, "WDM packet router")
	r.drop("years.csv", "src,dst,2024,2025\nOslo,Rome,30,40\nRome,Oslo,5,6\n")
	pickers, texts, _ := r.shownInDialog()
	r.expect("the refusal", texts, "Volume column: is needed")
	r.pick(pickers[1], "2025")
	r.press("Apply")
	r.expect("the demands", r.doc.Design().Inputs["demands"], "0 40; 6 0")
	if got, kept := r.doc.Design().Inputs["volume_column"]; kept {
		t.Errorf("the rows are in the design, and volume_column is still %q", got)
	}
}

func TestADroppedTraceShowsItsColumns(t *testing.T) {
	r := newRig(t)
	text := "time,protocol\n"
	for i := range 40 {
		text += fmt.Sprintf("0.%03d,UDP\n", i*i/2)
	}
	r.drop("packets.csv", text)
	_, texts, uses := r.shownInDialog()
	r.expect("the dialog", texts, "Read 40 packets from packets.csv")
	r.expect("the uses", uses, "timestamps;not read;")
}
