package study

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"optidim/dimensioning"
)

func TestAStudyRefersToItsTrace(t *testing.T) {
	root := t.TempDir()
	write := func(name, text string) {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o700))
		must(t, os.WriteFile(filepath.Join(root, name), []byte(text), 0o600))
	}
	write("project/data/edge.csv", "arrivals\n4\n0\n0\n1\n")
	write("project/data/core.csv", "arrivals\n3\n0\n0\n1\n")
	write("project/other/keep", "")
	const design = "[[design]]\nmodel = 'router'\ninputs = { ports = 4, lines = 1, trace = 'data/NAME.csv' }\n"
	write("project/a.toml", "version = 2\n"+strings.Replace(design, "NAME", "edge", 1)+strings.Replace(design, "NAME", "core", 1))
	s, err := Load(filepath.Join(root, "project/a.toml"))
	must(t, err)
	must(t, Save(filepath.Join(root, "project/other/b.toml"), s))
	must(t, os.Rename(filepath.Join(root, "project"), filepath.Join(root, "moved")))
	path := filepath.Join(root, "moved/other/b.toml")
	if text, _ := os.ReadFile(path); !strings.Contains(string(text), "../data/edge.csv") || strings.Contains(string(text), root) {
		t.Errorf("saved as %s", text)
	}
	// check reopens the study, saves it again, and tries its first design. The second must never mind.
	check := func(fault string, loss float64) {
		t.Helper()
		s, err = Load(path)
		must(t, err)
		must(t, Save(path, s))
		must(t, s.Designs[1].Check())
		a, err := dimensioning.Solve(t.Context(), s.Designs[0])
		if faults := dimensioning.Faults(err); fault != "" && (len(faults) != 1 || faults[0].Key != "trace" || !strings.Contains(faults[0].Message, fault)) {
			t.Errorf("got %v, want %q", err, fault)
		} else if fault == "" && (err != nil || a.Results[0].Value != loss) {
			t.Errorf("got %+v, %v, want a loss of %g", a, err, loss)
		}
	}
	check("", 2.0/5)
	write("moved/data/edge.csv", "arrivals\n14\n0\n0\n1\n")
	check("has changed", 0)
	check("has changed", 0)
	s.Designs[0] = s.Designs[0].Set("trace", s.Designs[0].Inputs["trace"])
	must(t, Save(path, s))
	check("", 12.0/15)
	must(t, os.Remove(filepath.Join(root, "moved/data/edge.csv")))
	check("edge.csv", 0)
}
