package cli

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"optidim/assets"
	"optidim/dimensioning"
)

type result struct {
	status         int
	stdout, stderr string
}

var shellWord = regexp.MustCompile(`'[^']*'|\S+`)

// words splits a command line as a shell would, as far as these tests need.
func words(line string) []string {
	args := shellWord.FindAllString(line, -1)
	for i, arg := range args {
		args[i] = strings.Trim(arg, "'")
	}
	return args
}

func call(line string) result {
	var stdout, stderr strings.Builder
	status := Main(words(line), &stdout, &stderr, nil)
	return result{status, stdout.String(), stderr.String()}
}

// succeed returns the output of a command that must end well and in silence.
func succeed(t *testing.T, line string) string {
	t.Helper()
	r := call(line)
	if r.status != done || r.stderr != "" {
		t.Fatalf("%s: exit %d, %s", line, r.status, r.stderr)
	}
	return r.stdout
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// at returns the value at a path such as "series.0.y.2" in a JSON text.
func at(t *testing.T, text, path string) any {
	t.Helper()
	var doc any
	must(t, json.Unmarshal([]byte(text), &doc))
	for step := range strings.SplitSeq(path, ".") {
		i, _ := strconv.Atoi(step)
		if list, ok := doc.([]any); ok && i < len(list) {
			doc = list[i]
		} else if fields, ok := doc.(map[string]any); ok {
			doc = fields[step]
		} else {
			t.Fatalf("there is no %s in %s", path, text)
		}
	}
	return doc
}

func wantNumber(t *testing.T, text, path string, want, tolerance float64) {
	t.Helper()
	if got, ok := at(t, text, path).(float64); !ok || math.Abs(got-want) > tolerance*want {
		t.Errorf("%s is %v, want %v", path, at(t, text, path), want)
	}
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

// inNewFolder runs the rest of a test among the given files.
func inNewFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		must(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

// bufferLoss is that of 10 lines of 0.5 µs at load 0.5; dimensioning/internal/reference recomputes it.
const bufferLoss = 0.0360849894026

func TestValuesAreReadAsPeopleTypeThem(t *testing.T) {
	for _, line := range []string{
		"eval fdl load=0,5 lines=10 granularity=0,5us",
		"eval fdl load=50% lines=10 'granularity=0.5 µs'",
		"eval FDL LOAD=.5 Lines=10 granularity=500ns",
		"eval fdl load=5E-1 lines=10.0 granularity=0.0005ms",
		"eval fdl load = 50 % lines= 10 granularity=0.5 us",
	} {
		wantNumber(t, succeed(t, line+" --json"), "results.loss", bufferLoss, 1e-6)
	}
	for _, target := range []string{"10^-9", "1E-09", "loss=1×10⁻⁹"} {
		wantNumber(t, succeed(t, "solve router ports=16 load=0.5 --for lines --json --target "+target), "solution.lines", 15, 0)
	}
}

func TestBadInputIsRefusedWithItsCause(t *testing.T) {
	inNewFolder(t, map[string]string{"bad.toml": "version = 1\n[[design]]\nmodl = 'fdl'", "bad.csv": "40,0.5\n552,x\n"})
	const buffer = " fdl load=0.5 lines=10 granularity=1us "
	for line, want := range map[string]string{
		"eval fdl load=0.5 lines=10 granularity=0.5":                   "granularity: \"0.5\" needs a unit",
		"eval fdl load=-0.5 lines=10 granularity=1us":                  "load: ",
		"eval fdl load=NaN lines=10 granularity=1us":                   "load: ",
		"eval fdl load=0.5 lines=2.5 granularity=1us":                  "lines: ",
		"eval fdl load=0.5 lines=10 granularty=1us":                    "did you mean granularity?",
		"eval fdl load=0.5 lines=1000000000 granularity=1us":           "lines: ",
		"eval router ports=16 load=1.2 lines=4":                        "load: ",
		"eval router 'routing=0.5 0.3; 0.5 0.5' load=0.5 lines=4":      "row 1",
		"eval pool wavelengths=4 shared=5 load=0.4 priority_share=0.2": "shared: ",
		"solve fdl load=0.5 granularity=1us --for lines --target 0":    "target loss: ",
		"eval link sources=1,000 wavelengths=16 load=0.01":             `sources: "1,000" is ambiguous`,

		"slove fdl --for lines":                  "did you mean solve?",
		"fdl load=0.5":                           "optidim eval fdl",
		"eval fld":                               "did you mean fdl?",
		"eval load=0.5":                          "needs a model first",
		"eval fdl --load 0.5":                    "write load=VALUE",
		"eval fdl lines=1 0":                     "0: write an input as key=value",
		"solve fdl --traget 1e-9":                "did you mean --target?",
		"solve fdl --for":                        "--for",
		"solve" + buffer:                         "solve needs --for",
		"eval" + buffer + "--for lines":          "use optidim solve",
		"eval" + buffer + "lengths=bad.csv":      "bad.csv: row 2, column 2",
		"sweep" + buffer + "--over load=0.5":     "over: write KEY=FROM:TO",
		"sweep" + buffer + "--over lod=0:1":      "did you mean load?",
		"sweep" + buffer + "--over load=0:1:0.1": "not a step",
		"sweep" + buffer + "--over load=0:1:0":   "points: ",
		"sweep" + buffer + "--out a.jpg":         "out: ",
		"sweep" + buffer + "--out no/a.png":      "no folder no",
		"sweep" + buffer + "--size 8x6":          "size: ",
		"sweep" + buffer + "-o a.png --dpi 1":    "dpi",
		"sweep" + buffer + "--y-scale lgo":       "y-scale: ",
		"simulate" + buffer + "--seed x":         "seed: ",
		"generate" + buffer + "-o a.csv":         "optidim: model: fdl generates no trace",
		"trace":                                  "needs a file",
		"trace absent.csv":                       "absent.csv",
		"trace bad.csv prots=4":                  "did you mean ports?",
		"run bad.toml":                           `bad.toml: line 3: "modl" is unknown`,
		"run .":                                  "folder",
		"a.toml b.toml":                          "one study",
		"models fdl link":                        "too many",
		"examples link-convrsion":                "did you mean link-conversion?",
	} {
		if r := call(line); r.status != badInput || r.stdout != "" || !strings.Contains(r.stderr, want) {
			t.Errorf("%s: got %+v, want exit 2 and %q", line, r, want)
		}
	}
	if files, _ := os.ReadDir("."); len(files) != 2 {
		t.Errorf("refused commands left %v", files)
	}
}

// To recompute the answer, give 82 and 83 lines to dimensioning/internal/reference.
func TestSolveAnswersInWordsAndInJSON(t *testing.T) {
	const line = "solve fdl load=0.5 granularity=1us --for lines --target 1e-9"
	if text := succeed(t, line); !strings.HasPrefix(text, "83 delay lines meet") || !strings.Contains(text, "8.569×10⁻¹⁰") {
		t.Errorf("got %s", text)
	}
	doc := succeed(t, line+" --json")
	wantNumber(t, doc, "solution.lines", 83, 0)
	wantNumber(t, doc, "results.loss", 8.5685e-10, 1e-4)
	wantNumber(t, doc, "inputs.granularity", 1e-6, 0)
	if at(t, doc, "model") != "fdl" || at(t, doc, "status") != "met" {
		t.Errorf("got %s", doc)
	}
}

func TestAnUnreachableTargetExitsWith3(t *testing.T) {
	const design = " fdl load=0.9 granularity=1us --for lines --target 1e-9"
	r := call("solve" + design + " --json")
	if r.status != unreachable || r.stderr != "" || at(t, r.stdout, "status") != "unreachable" {
		t.Errorf("got %+v", r)
	}
	for _, line := range []string{"simulate" + design, "sweep" + design + " --over load=0.8:0.9:2"} {
		if r := call(line); r.status != unreachable || !strings.Contains(r.stderr, "target: ") {
			t.Errorf("%s: got %+v", line, r)
		}
	}
}

func TestAnAnswerPastTheSolversLimitExitsWith2(t *testing.T) {
	r := call("solve fdl load=0.5 granularity=1ns --for lines --target 1e-12")
	if r.status != badInput || !strings.Contains(r.stderr, "limit") {
		t.Errorf("got %+v", r)
	}
}

func TestAnInputThatDoesNotApplyIsNoted(t *testing.T) {
	wantText(t, succeed(t, "eval link sources=8 load=0.1 wavelengths=2 periods=pareto"), "Note: The input periods does not apply")
}

func TestHelpAndTheExampleOfEveryModel(t *testing.T) {
	for _, p := range dimensioning.Problems() {
		help, description := succeed(t, "eval "+p.Key+" --help"), succeed(t, "models "+p.Key)
		for _, q := range p.Params {
			wantText(t, description, "\n  "+q.Key+" ")
			if q.Role == dimensioning.Modelling {
				wantText(t, strings.Join(strings.Fields(help), " "), " "+q.Key+" ", q.Accepts())
			}
		}
		_, example, _ := strings.Cut(help, "Example:\n  optidim ")
		if got := at(t, succeed(t, example+" --json"), "model"); got != p.Key {
			t.Errorf("%s gives the model %v", example, got)
		}
		wantText(t, succeed(t, "models"), p.Key)
		wantText(t, succeed(t, "models --json"), `"model": "`+p.Key+`"`)
	}
}

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"so":                       "solve\t",
		"eval ''":                  "router\t",
		"eval fdl load=1 ''":       "granularity=\t",
		"eval fdl method=h":        "method=heuristic\t",
		"simulate link ''":         "periods=\t",
		"solve fdl --for ''":       "lines,granularity\t",
		"solve pool --target ''":   "loss_high=\t",
		"sweep link --chart ''":    "methods\t",
		"sweep link --curves ''":   "method=\t",
		"trace measured.csv ''":    "ports=",
		"examples link-conversion": "link-conversion\t",
	} {
		wantText(t, call("__complete "+line).stdout, want)
	}
	wantText(t, succeed(t, "completion bash"), "__start_optidim")
}

func TestTheWindow(t *testing.T) {
	for _, path := range []string{"", "plan.toml"} {
		var stderr strings.Builder
		opened := "nothing"
		status := Main(words(path), &stderr, &stderr, func(p string) error { opened = p; return errors.New("no display") })
		if opened != path || status != failed || stderr.String() != "optidim: no display\n" {
			t.Errorf("opened %q, exit %d, %q", opened, status, stderr.String())
		}
	}
	if r := call(""); r.status != failed || !strings.Contains(r.stderr, "this build has no window") {
		t.Errorf("without a window: got %+v", r)
	}
	wantText(t, succeed(t, "--version"), "Optidim "+assets.Version)
}

func TestAnInterruptedCommandLeavesNoFile(t *testing.T) {
	inNewFolder(t, nil)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out strings.Builder
	status := execute(ctx, words("generate router ports=16 load=0.5 burstiness=4 --count 1e9 --out t.csv"), &out, &out, nil)
	if files, _ := os.ReadDir("."); status != failed || out.String() != "optidim: interrupted\n" || len(files) > 0 {
		t.Errorf("exit %d, %q, leaving %v", status, out.String(), files)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestOutputThatIsLostIsAFailure(t *testing.T) {
	var stderr strings.Builder
	if status := Main(words("models"), fullDisk{}, &stderr, nil); status != failed || !strings.Contains(stderr.String(), "no space") {
		t.Errorf("exit %d, %q", status, stderr.String())
	}
}
