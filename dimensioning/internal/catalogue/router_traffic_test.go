package catalogue_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
)

// routerThesisNode is the node of the thesis's section 3.7.
const routerThesisNode = "ports=16 wavelengths=4 load=0.8 burstiness=16"

func routerTrafficDesign(t *testing.T, inputs string) dimensioning.Design {
	t.Helper()
	d, err := dimensioning.ParseDesign("router", append(strings.Fields(inputs), "lines=0"), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func routerTrafficFigure(t *testing.T, d dimensioning.Design, view string, curves ...dimensioning.Family) figure.Figure {
	t.Helper()
	d.Chart = dimensioning.Chart{View: view, Curves: curves}
	f, err := dimensioning.Sweep(t.Context(), d)
	if err != nil {
		t.Fatalf("%s: %v", view, err)
	}
	return f
}

func routerTrafficAt(s figure.Series, x float64) float64 { return s.Y[slices.Index(s.X, x)] }

func TestRouterTraceGivesBackItsDesign(t *testing.T) {
	var out bytes.Buffer
	d := routerTrafficDesign(t, routerThesisNode)
	delete(d.Inputs, "lines") // a trace needs no buffer
	if err := dimensioning.Generate(t.Context(), d, 1, 200000, &out); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "slots.csv")
	if err := os.WriteFile(path, out.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	report, err := dimensioning.AnalyseTrace(t.Context(), path, dimensioning.TraceOptions{Ports: "16", Wavelengths: "4"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	got := byKey(report.Results)
	if math.Abs(got["load"]/0.8-1) > 0.05 || math.Abs(got["burstiness"]/16-1) > 0.05 {
		t.Errorf("fitted %v", got)
	}
	if err := dimensioning.Generate(t.Context(), *report.Design, 1, 10, &out); err != nil {
		t.Errorf("the fitted design generates no trace: %v", err)
	}
	if a, err := dimensioning.Solve(t.Context(), *report.Design); err != nil || a.Status != dimensioning.Met {
		t.Errorf("the fitted design %+v is not solved: %v", report.Design, err)
	}
}

func TestRouterShapedTraceHasAPacketAtMost(t *testing.T) {
	for _, shaping := range []string{"sequential", "random"} {
		var out bytes.Buffer
		if err := dimensioning.Generate(t.Context(), routerTrafficDesign(t, routerThesisNode+" shaping="+shaping), 1, 6400, &out); err != nil {
			t.Fatal(err)
		}
		if full, empty := strings.Count(out.String(), ",1\n"), strings.Count(out.String(), ",0\n"); full == 0 || full+empty != 6400 {
			t.Errorf("%s: %d full and %d empty slots of 6400", shaping, full, empty)
		}
	}
}

// The expected values are closed forms, with a correlation of 1 − 1/(16·0.95) a slot.
func TestRouterTrafficFigures(t *testing.T) {
	d := routerTrafficDesign(t, routerThesisNode)
	r := 1 - 1/(16*0.95)
	for _, c := range []struct {
		view               string
		series             int
		x, want, tolerance float64
	}{
		{"marginal", 0, 0, math.Pow(0.95, 64), 1e-10},
		{"marginal", 1, 0, math.Exp(-3.2), 1e-10},
		{"marginal", 2, 0, math.Pow(0.95, 64), 0.1},
		{"autocorrelation", 0, 9, math.Pow(r, 9), 1e-10},
		{"autocorrelation", 2, 9, math.Pow(r, 9), 0.05},
		{"variance-plot", 0, 2, (1 + r) / 2, 1e-10},
		{"variance-plot", 3, 2, (1 + r) / 2, 0.01},
		{"shaped-variance-plot", 1, 2, 0.5, 0.02},
		{"correlation-sum", 0, 16, r * (1 - math.Pow(r, 100)) / (1 - r), 1e-10},
	} {
		if got := routerTrafficAt(routerTrafficFigure(t, d, c.view).Series[c.series], c.x); !(math.Abs(got/c.want-1) <= c.tolerance) {
			t.Errorf("%s, series %d at %g: %g, want %g", c.view, c.series, c.x, got, c.want)
		}
	}
	shaped := routerTrafficFigure(t, d, "shaped-autocorrelation").Series
	if routerTrafficAt(shaped[0], 64) < 0.8 || routerTrafficAt(shaped[0], 32) > 0 || math.Abs(routerTrafficAt(shaped[1], 64)) > 0.03 {
		t.Errorf("sequential shaping should peak every 64 lags and random shaping not: %v", shaped)
	}
	distances := routerTrafficFigure(t, d, "poisson-distance", dimensioning.Family{Key: "wavelengths", Values: "1;4"}).Series
	if routerTrafficAt(distances[1], 8) >= routerTrafficAt(distances[0], 8) || routerTrafficAt(distances[0], 16) >= routerTrafficAt(distances[0], 8) {
		t.Errorf("the distance should fall with ports and wavelengths: %v", distances)
	}
}

// Output 2 gets activities of 0.3 and 0.4, so variances of 0.21 and 0.24.
func TestRouterTrafficIsThatOfTheBusiestOutput(t *testing.T) {
	d := routerTrafficDesign(t, "load=0.6;0.5 burstiness=2;5")
	d.Inputs["routing"] = "0.5 0.5; 0.2 0.8"
	f := routerTrafficFigure(t, d, "autocorrelation")
	want := (0.21*(1-1/(2*0.7)) + 0.24*(1-1/(5*0.6))) / 0.45
	if got := routerTrafficAt(f.Series[0], 1); math.Abs(got/want-1) > 1e-12 || !strings.Contains(f.Caption, "output 2") {
		t.Errorf("r(1) = %g, want %g; caption %q", got, want, f.Caption)
	}
}

func TestRouterTrafficOfExtremeDesignsIsDrawnOrRefused(t *testing.T) {
	for _, inputs := range []string{"ports=1 load=1", "ports=4 load=0", "ports=4 load=1e-30 burstiness=1000", "ports=1 load=0.5 burstiness=1"} {
		for _, view := range problem(t, "router").Views[3:] {
			d := routerTrafficDesign(t, inputs)
			d.Chart.View = view.Key
			f, err := dimensioning.Sweep(t.Context(), d)
			if err != nil && model.Refusal(err) == nil {
				t.Errorf("%s of %s: %v", view.Key, inputs, err)
			}
			for _, s := range f.Series {
				if len(s.X) != len(s.Y) || slices.ContainsFunc(s.Y, func(y float64) bool { return math.IsNaN(y) || math.IsInf(y, 0) }) {
					t.Errorf("%s of %s: %+v", view.Key, inputs, s)
				}
			}
		}
	}
}
