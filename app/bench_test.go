package app

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
	"optidim/widgets/chart"
)

// paint draws a panel's chart as the next frame would.
func paint(p *chartPanel) {
	size := p.view.Size()
	chart.Render(p.view.Figure(), int(size.Width), int(size.Height), 1, chart.Light)
}

// From a keystroke through the debounce, the solve and the sweep to the pixels. Target: 100 ms.
func BenchmarkTargetEditToRedrawnChart(b *testing.B) {
	r := newRig(b)
	for i := 0; b.Loop(); i++ {
		r.entry("load").SetText(fmt.Sprintf("0.5%d", 1+i%2))
		r.settle()
		paint(r.tabs.chart.panel)
	}
}

// From the file to the drawn comparison. Targets: 1 s for 50, and about ten times that for 500.
func BenchmarkTargetOpenAndCompare(b *testing.B) {
	for _, n := range []int{50, 500} {
		b.Run(fmt.Sprint(n, "_designs"), func(b *testing.B) {
			r := newRig(b)
			s := study.Study{Tab: "compare"}
			for i := range n {
				d := dimensioning.Problems()[0].Example().Set("load", fmt.Sprint(0.3+0.3*float64(i)/float64(n)))
				d.Name, d.Colour = fmt.Sprint("Design ", i), i
				s.Designs = append(s.Designs, d.Set("granularity", fmt.Sprint(16+i%7*4, "ns")))
			}
			path := filepath.Join(r.folder, "many.toml")
			if err := study.Save(path, s); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if err := r.files.open(path); err != nil {
					b.Fatal(err)
				}
				r.settle()
				paint(r.tabs.compare.panel)

				b.StopTimer() // comparing another study makes the window forget this one
				r.doc.Open(study.Study{Tab: "compare"}, "")
				r.settle()
				b.StartTimer()
			}
		})
	}
}

// From Enter in the cell that edits the load of ten exact designs to their table and drawn chart. Target: 200 ms.
func BenchmarkTargetSharedEdit(b *testing.B) {
	r := newRig(b)
	r.openExactBuffer()
	r.vary("granularity")
	r.submit("300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200 ns")
	for i := 0; b.Loop(); i++ {
		rows := r.tabs.compare.board.grid.Rows()
		load := rows[slices.IndexFunc(rows, func(row []widgets.GridCell) bool { return row[0].Text == "Load" })]
		load[1].Field.Apply(fmt.Sprintf("0.5%d", 1+i%2))
		r.settle()
		paint(r.tabs.compare.panel)
	}
}
