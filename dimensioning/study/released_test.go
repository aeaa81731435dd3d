package study

import (
	"math"
	"os"
	"strings"
	"testing"

	"optidim/dimensioning"
)

// The file, and the main result of each design, are those of Optidim 1.0.0.
func TestAStudyOfTheFirstReleaseOpensWhole(t *testing.T) {
	const path = "testdata/saved-by-1.0.0.toml"
	want := map[string]struct {
		key   string
		value float64
	}{
		"Baseline":            {"loss", 8.568500950483374e-10},
		"Burst-switched link": {"loss", 8.871945034088043e-10},
		"Priority pools":      {"loss", 0.005754087271666615},
		"WDM packet router":   {"loss", 8.429708545430698e-11},
		"Burst assembly":      {"padded", 0.0009999999995107948},
		"Tables":              {"loss", 0.20203810886956672},
		"Matrix":              {"loss", 5.89391430220685e-07},
	}
	s, err := Load(path)
	must(t, err)
	if len(s.Designs) != len(want) {
		t.Fatalf("it has %d designs", len(s.Designs))
	}
	for _, d := range s.Designs {
		a, err := dimensioning.Solve(t.Context(), d)
		must(t, err)
		if got := a.Results[0]; got.Key != want[d.Name].key || math.Abs(got.Value/want[d.Name].value-1) > 1e-8 {
			t.Errorf("%s has %s %v, want %v", d.Name, got.Key, got.Value, want[d.Name])
		}
		_, err = a.Figure(t.Context(), d.Chart, nil)
		must(t, err)
	}
	old, err := os.ReadFile(path)
	must(t, err)
	saved, err := Encode(s)
	must(t, err)
	for line := range strings.Lines(string(old)) {
		if line != "version = 1\n" && !strings.Contains(string(saved), line) {
			t.Errorf("saving it again loses %q", line)
		}
	}
}
