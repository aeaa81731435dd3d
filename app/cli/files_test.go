package cli

import (
	"encoding/json"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func TestSweepGivesTheSameNumbersInEveryForm(t *testing.T) {
	inNewFolder(t, nil)
	const line = "sweep fdl lines=10 --over granularity=5ns:500ns:3:log --curves 'load=0.4;0.5' "
	doc := succeed(t, line+"--json")
	wantNumber(t, doc, "series.1.x.1", 50e-9, 1e-12)
	wantNumber(t, doc, "series.1.y.2", bufferLoss, 1e-6)
	wantText(t, succeed(t, line), "Granularity  ", "500 ns", "0.03608")

	wantText(t, succeed(t, line+"-o a.csv -o a.xlsx -o a.svg -o a.pdf -o a.png --size 800x500px --dpi 100"), "Wrote a.png")
	csv := succeed(t, line+"--csv")
	wantText(t, csv, "0.036084989")
	for path, start := range map[string]string{"a.csv": csv, "a.xlsx": "PK", "a.svg": "<svg", "a.pdf": "%PDF"} {
		wantText(t, contents(t, path), start)
	}
	if c, err := png.DecodeConfig(strings.NewReader(contents(t, "a.png"))); err != nil || c.Width != 800 || c.Height != 500 {
		t.Errorf("the picture is %d×%d, %v", c.Width, c.Height, err)
	}
}

func TestSweepSolves(t *testing.T) {
	const line = "sweep fdl load=0.5 granularity=1us --for lines --target 1e-9 --json "
	doc := succeed(t, line+"--over load=0.5:0.9:2")
	wantNumber(t, doc, "series.0.y.0", 83, 0)
	if got := at(t, doc, "series.0.y.1"); got != nil {
		t.Errorf("an unreachable point is %v", got)
	}
	wantNumber(t, succeed(t, line+"--over lines=83:90"), "series.0.y.0", 8.5685e-10, 1e-4)
	wantText(t, succeed(t, line+"--chart methods"), `"method": "heuristic"`)
}

func TestSimulateRepeatsForItsSeed(t *testing.T) {
	const line = "simulate fdl load=0.5 lines=10 granularity=0.5us --seed 7 --max-time 10min"
	doc := succeed(t, line+" --json")
	low, high := at(t, doc, "intervals.loss.0").(float64), at(t, doc, "intervals.loss.1").(float64)
	if low > bufferLoss || high < bufferLoss || high > 1.2*low {
		t.Errorf("the interval is %v to %v", low, high)
	}
	if again := succeed(t, line+" --json"); again != doc {
		t.Errorf("first %s, then %s", doc, again)
	}
	wantText(t, succeed(t, line), "The simulation agrees", "95% interval")
}

func TestAGeneratedTraceGivesBackItsTraffic(t *testing.T) {
	inNewFolder(t, nil)
	const line = "generate router ports=16 load=0.5 burstiness=4 --count 200000 --seed 3"
	wantNumber(t, succeed(t, line+" --out t.csv --json"), "count", 200000, 0)
	if succeed(t, line) != contents(t, "t.csv") {
		t.Error("the file differs from the standard output")
	}
	doc := succeed(t, "trace t.csv ports=16 --out charts --json")
	wantNumber(t, doc, "results.mean", 0.5, 0.05)
	wantNumber(t, doc, "results.burstiness", 4, 0.05)
	wantText(t, contents(t, at(t, doc, "files.0").(string)), "\x89PNG")
	wantText(t, succeed(t, strings.TrimPrefix(at(t, doc, "command").(string), "optidim ")), "delay lines meet")
	wantText(t, succeed(t, "trace t.csv"), "Hurst")
}

const twoDesigns = `version = 1
[[design]]
name = "Measured"
model = "fdl"
inputs = { load = 0.6, lines = 10, granularity = "0.5us", lengths = "sizes.csv" }
[[design]]
name = "Other"
model = "fdl"
solve_for = "lines"
inputs = { load = 0.5, granularity = "1us" }
targets = { loss = 1e-3 }
`

func TestRunFindsTablesBesideTheStudyAndWritesTheReport(t *testing.T) {
	inNewFolder(t, map[string]string{"plan.toml": twoDesigns, "sizes.csv": "bytes;share\n40;50 %\n552;30 %\n1500;20 %\n"})
	must(t, os.Mkdir("elsewhere", 0o700))
	t.Chdir("elsewhere")
	// The sizes are lengths=trimodal, for which dimensioning/internal/reference recomputes the loss.
	wantNumber(t, succeed(t, "run ../plan.toml --json"), "designs.0.answer.results.loss", 0.0724943044703, 1e-6)
	wantText(t, succeed(t, "run ../plan.toml --out results"), "== Measured", "== Other", "report.html")
	wantText(t, contents(t, "results/report.html"), "Measured")
}

func TestRunGoesOnPastABadDesign(t *testing.T) {
	for _, c := range []struct {
		first, load string
		status      int
		stderr      string
	}{
		{"lengths = 'absent.csv'", "0.9", badInput, "optidim: Measured: lengths: absent.csv"},
		{"lengths = 'fixed'", "0.9", unreachable, ""},
		{"lengths = 'absent.csv' }\nhidden = true #", "0.5", done, ""},
	} {
		inNewFolder(t, map[string]string{"plan.toml": strings.NewReplacer(`lengths = "sizes.csv"`, c.first, "load = 0.5", "load = "+c.load).Replace(twoDesigns)})
		r := call("run plan.toml")
		if r.status != c.status || !strings.HasPrefix(r.stderr, c.stderr) || (r.stderr == "") != (c.stderr == "") || !strings.Contains(r.stdout, "delay lines meet") {
			t.Errorf("%s: got %+v", c.first, r)
		}
	}
}

func TestAPrintedExampleRuns(t *testing.T) {
	name := at(t, succeed(t, "examples --json"), "0.name").(string)
	wantText(t, succeed(t, "examples"), name)
	inNewFolder(t, map[string]string{"copy.toml": succeed(t, "examples link-conversion")})
	wantText(t, succeed(t, "run copy.toml"), "fibres meet")
}

func TestRunGivesEachDesignAVerdictAndVerifyRefutes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "short.toml")
	short, err := dimensioning.ParseDesign("fdl", words("load=0.3 granularity=3us method=heuristic"), "lines", []string{"2e-3"})
	must(t, err)
	must(t, study.Save(path, study.Study{Designs: []dimensioning.Design{short.Set("method", "exact"), short}}))
	for flag, want := range map[string]struct {
		status  int
		verdict string
	}{"": {done, "unconfirmed"}, "--verify": {unreachable, "refuted"}} {
		r := call("run " + path + " --json " + flag)
		var doc struct{ Designs []struct{ Verdict string } }
		must(t, json.Unmarshal([]byte(r.stdout), &doc))
		if r.status != want.status || doc.Designs[0].Verdict != "exact" || doc.Designs[1].Verdict != want.verdict {
			t.Errorf("with %q: exit %d, %+v", flag, r.status, doc)
		}
	}
}

func TestWarningsComeBeforeNotes(t *testing.T) {
	const design = "eval fdl load=0.5 granularity=1us lengths=fixed slot=0.25us lines=4 method=heuristic packet=0.9us"
	text := succeed(t, design)
	if warning := strings.Index(text, "Warning: Barrer"); warning < 0 || warning > strings.Index(text, "Note: ") || strings.Count(text, "Barrer") != 1 {
		t.Error(text)
	}
	var doc struct{ Notes, Warnings []string }
	must(t, json.Unmarshal([]byte(succeed(t, design+" --json")), &doc))
	if len(doc.Warnings) != 1 || !slices.Contains(doc.Notes, doc.Warnings[0]) || !strings.Contains(doc.Warnings[0], "method=exact") {
		t.Errorf("%+v", doc)
	}
}
