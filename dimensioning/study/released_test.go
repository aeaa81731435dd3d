package study

import (
	"math"
	"os"
	"strings"
	"testing"

	"optidim/dimensioning"
)

type mainResult struct {
	key   string
	value float64
}

// The file, and the main result of each design, are those of Optidim 1.0.0.
func TestAStudyOfTheFirstReleaseOpensWhole(t *testing.T) {
	opensWhole(t, "testdata/saved-by-1.0.0.toml", map[string]mainResult{
		"Baseline":            {"loss", 8.568500950483374e-10},
		"Burst-switched link": {"loss", 8.871945034088043e-10},
		"Priority pools":      {"loss", 0.005754087271666615},
		"WDM packet router":   {"loss", 8.429708545430698e-11},
		"Burst assembly":      {"padded", 0.0009999999995107948},
		"Tables":              {"loss", 0.20203810886956672},
		"Matrix":              {"loss", 5.89391430220685e-07},
	})
}

// These are those of Optidim 1.1.0.
func TestAStudyOfTheSecondReleaseOpensWhole(t *testing.T) {
	opensWhole(t, "testdata/saved-by-1.1.0.toml", map[string]mainResult{
		"FDL buffer":                    {"loss", 8.981379697325707e-07},
		"Burst-switched link":           {"loss", 8.871945034088043e-10},
		"Priority pools":                {"loss", 0.005754087271666615},
		"Switch with shared converters": {"loss", 8.321947979026492e-07},
		"WDM packet router":             {"loss", 8.429708545430738e-11},
		"Burst assembly":                {"padded", 0.0009999999995107948},
		"Bursty":                        {"loss", 0.017857768036211804},
		"With settings":                 {"loss", 0.0008760667511862893},
	})
}

func opensWhole(t *testing.T, path string, want map[string]mainResult) {
	t.Helper()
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
		if !strings.HasPrefix(line, "version = ") && !strings.Contains(string(saved), line) {
			t.Errorf("saving it again loses %q", line)
		}
	}
}
