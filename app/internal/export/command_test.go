package export

import (
	"slices"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

func TestACommandLineSuitsItsShell(t *testing.T) {
	args := []string{"solve", "fdl", "granularity=1 µs", "delays=1us;2us", "--for", "lines,granularity", `lengths=C:\data\a.csv`}
	for goos, want := range map[string]string{
		"linux":   `optidim solve fdl 'granularity=1 µs' 'delays=1us;2us' --for lines,granularity 'lengths=C:\data\a.csv'`,
		"windows": `optidim-cli solve fdl "granularity=1 µs" "delays=1us;2us" --for "lines,granularity" lengths=C:\data\a.csv`,
	} {
		if got, fits := CommandLine(goos, args); got != want || !fits {
			t.Errorf("on %s: %s", goos, got)
		}
	}
	if got, _ := CommandLine("windows", []string{`C:\my data\`, `a"b`}); got != `optidim-cli "C:\my data\\" "a""b"` {
		t.Errorf("a quote is left open in %s", got)
	}
	if _, fits := CommandLine("windows", []string{"lengths=$a.csv"}); fits {
		t.Error("PowerShell would expand $a")
	}
}

func TestALargeMatrixGoesIntoAStudy(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	matrix := dimensioning.RowsText(slices.Repeat([][]float64{slices.Repeat([]float64{1.0 / 128}, 128)}, 128))
	d := dimensioning.Design{Model: "router", Inputs: map[string]string{"routing": matrix, "load": "0.5", "lines": "3"}}
	if _, fits := CommandLine("linux", d.Arguments()); fits {
		t.Fatal("a command of 160 kB fits")
	}
	path, err := KeepDesign(d)
	if err != nil {
		t.Fatal(err)
	}
	if s, err := study.Load(path); err != nil || !s.Designs[0].SameQuestion(d) {
		t.Errorf("the study differs from the design: %v", err)
	}
}
