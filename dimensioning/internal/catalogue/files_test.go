package catalogue_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
)

func fileOf(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// designWith makes a design from inputs split at spaces, and more that may hold spaces.
func designWith(t *testing.T, model, inputs string, more ...string) dimensioning.Design {
	d, err := dimensioning.ParseDesign(model, append(strings.Fields(inputs), more...), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func answerTo(t *testing.T, d dimensioning.Design) *dimensioning.Answer {
	t.Helper()
	a, err := dimensioning.Solve(t.Context(), d)
	if err != nil {
		t.Fatalf("%s: %v", d.Command(), err)
	}
	return a
}

func checkSameLoss(t *testing.T, got, want *dimensioning.Answer) {
	t.Helper()
	if g, w := byKey(got.Results)["loss"], byKey(want.Results)["loss"]; !(math.Abs(g/w-1) < 1e-9) {
		t.Errorf("%s loses %g, and %s loses %g", got.Design.Command(), g, want.Design.Command(), w)
	}
}

func TestAFileOfLengthsIsReadAsItsKeysSay(t *testing.T) {
	const buffer = "load=0.5 lines=10 granularity=1us"
	want := answerTo(t, designWith(t, "fdl", buffer, "lengths=60 7; 590 1; 1514 2"))
	counts := designWith(t, "fdl", buffer, "lengths="+fileOf(t, "Counts.txt", "700 60\n100 590\n200 1514"))
	if faults := dimensioning.Faults(counts.Check()); len(faults) != 1 || faults[0].Key != "size_column" {
		t.Errorf("got %v", faults)
	}
	counts = counts.Set("size_column", "2")
	for _, d := range []dimensioning.Design{counts, counts.Embedded()} {
		got := answerTo(t, d)
		checkSameLoss(t, got, want)
		if said := "Read 3 rows of Counts.txt: column 2 as sizes and column 1 as weights. The mean size is 403.8."; !slices.Contains(got.Notes, said) {
			t.Errorf("notes %q", got.Notes)
		}
	}
	if d := counts.Embedded(); len(d.Unused(dimensioning.Modelling)) > 0 || d.Set("lengths", "1 1").FilesRead() != nil {
		t.Errorf("embedded as %v", d.Inputs)
	}
}

func TestCurvesOverFilesBearTheirNames(t *testing.T) {
	d := designWith(t, "fdl", "load=0.5 lines=10 granularity=1us")
	d.Chart.Curves = []dimensioning.Family{{Key: "lengths", Values: fileOf(t, "core.csv", "40,0.5\n1500,1") + ";" + fileOf(t, "Edge.csv", "40,7\n1500,1")}}
	f, err := dimensioning.Sweep(t.Context(), d)
	if err != nil || f.Series[0].Name != "core.csv" || f.Series[1].Name != "Edge.csv" || len(d.FilesRead()) != 2 {
		t.Errorf("got %+v, %v", f.Series, err)
	}
}

// The inputs send 20, 10 and 0, and the outputs take 2, 24 and 4.
const demandsText = ",Oslo,Rome,Bern\nOslo,0,16,4\nRome,2,8,0\nBern,0,0,0\n"

func TestDemandsAreLoadsAndARoutingMatrix(t *testing.T) {
	demands, routing := "demands="+fileOf(t, "demands.csv", demandsText), "routing=0 0.8 0.2; 0.2 0.8 0; 1 0 0"
	for stated, loads := range map[string]string{
		"load=0.6": "0.5;0.25;0", "fiber_load=1.2": "0.5;0.25;0", "rate=25Gb/s": "0.4;0.2;0", "rate=10Gb/s throughput=12Gb/s": "0.5;0.25;0",
		"rate=25Gb/s load=0.6": "0.5;0.25;0", "rate=10Gb/s": "1;0.5;0", // the last overloads an output
	} {
		d := designWith(t, "router", "wavelengths=2 lines=3 "+stated, demands)
		for _, d := range []dimensioning.Design{d, d.Embedded()} {
			got := answerTo(t, d)
			checkSameLoss(t, got, answerTo(t, designWith(t, "router", "wavelengths=2 lines=3 load="+loads, routing)))
			if got.OutputSheet().Rows[2][0].Text != "Rome" || !strings.Contains(strings.Join(got.Notes, " "), "busiest port, output Rome") {
				t.Errorf("%s: %v, %q", stated, got.OutputSheet().Rows, got.Notes)
			}
		}
	}
}

func TestSolvingForTheLoadScalesAllTheDemands(t *testing.T) {
	d := designWith(t, "router", "wavelengths=2 lines=3", "demands="+fileOf(t, "demands.csv", demandsText))
	d.SolveFor, d.Targets["loss"] = []string{"load"}, "1e-6"
	a := answerTo(t, d)
	load := a.Solution[0].Value
	if loss := byKey(a.Results)["loss"]; math.Abs(loss/1e-6-1) > 1e-3 || math.Abs(byKey(a.Outputs[0])["output_load"]/load-2.0/24) > 1e-9 {
		t.Errorf("a load of %g gives %v", load, a.Outputs)
	}
}

func TestDemandsAreRefusedByName(t *testing.T) {
	volumes := fileOf(t, "demands.csv", demandsText)
	for want, d := range map[string]dimensioning.Design{
		"give volumes as demands":                designWith(t, "router", "lines=3 load=0.5", "routing="+volumes),
		"as a matrix or a list, as demands":      designWith(t, "router", "lines=3 load=0.5", "routing="+fileOf(t, "list.csv", "a,b,1\nb,a,2\nb,c,3")),
		"demands: input Oslo sends 20 Gb/s":      designWith(t, "router", "lines=3 rate=10Gb/s", "demands="+volumes),
		"load: is needed; it takes":              designWith(t, "router", "lines=3", "demands="+volumes),
		"load: takes one value":                  designWith(t, "router", "lines=3 load=0.1;0.2;0.3", "demands="+volumes),
		"port_names: has 2 names for 3 ports":    designWith(t, "router", "lines=3 load=0.1 port_names=a;b", "demands="+volumes),
		"demands: its busiest port has 0":        designWith(t, "router", "lines=3 load=0.1", "demands=0 0; 0 0"),
		"since bytes.csv gives amounts and not ": designWith(t, "router", "lines=3 rate=10Gb/s", "demands="+fileOf(t, "bytes.csv", "src,dst,bytes\na,b,1\nb,a,2")),
	} {
		if err := d.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
