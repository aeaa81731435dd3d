package study

import (
	"io/fs"
	"path"
	"slices"
	"testing"

	"optidim/assets"
	"optidim/dimensioning"
)

func TestEveryExampleOpensSolvedAndCharted(t *testing.T) {
	files, err := fs.Glob(assets.Examples, "examples/*")
	must(t, err)
	listed := Examples()
	for _, file := range files {
		e := Example{File: path.Base(file)}
		t.Run(e.Name(), func(t *testing.T) {
			t.Parallel()
			s, err := e.Open()
			must(t, err)
			if !slices.ContainsFunc(listed, func(l Example) bool { return l.File == e.File }) {
				t.Error("its name starts with no group's prefix")
			}
			if s.Title == "" || s.Note == "" {
				t.Error("it needs a title and a note")
			}
			must(t, s.Costs.Check())
			for _, d := range s.Designs {
				a, err := dimensioning.Solve(t.Context(), d)
				must(t, err)
				if a.Status == dimensioning.BeyondLimit || len(d.SolveFor) > 0 && a.Status != dimensioning.Met && len(s.Designs) == 1 {
					t.Errorf("%s: %s", d.Name, a.Headline)
				}
				// The window passes over settings that do not apply; an example must have none.
				if kept := a.Controls(d.Chart).Chart; kept.View != d.Chart.View || len(kept.Curves) < len(d.Chart.Curves) ||
					d.Chart.View == "" && (d.Chart.X != "" && kept.X != d.Chart.X || d.Chart.Y != "" && kept.Y != d.Chart.Y) {
					t.Errorf("%s: its chart %+v is drawn as %+v", d.Name, d.Chart, kept)
				}
				f, err := a.Figure(t.Context(), d.Chart, nil)
				if err != nil || len(f.Series)+len(f.Panels) == 0 && f.Map == nil {
					t.Errorf("%s has no chart: %v", d.Name, err)
				}
			}
		})
	}
}
