package catalogue_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
)

var linkTrafficKeys = []string{"load", "erlangs", "channel_load", "on_off_ratio"}

func TestLinkAnswersMeetTheTargetAndOneStepCheaperDoesNot(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 1))
	met := 0
	for i := range 400 {
		sources := 2 + rng.IntN(200)
		inputs := map[string]float64{"sources": float64(sources), "wavelengths": float64(1 + rng.IntN(sources/2)), "fibers": float64(1 + rng.IntN(2)), "load": 0.01 + 0.9*rng.Float64()}
		key := []string{"wavelengths", "fibers", "sources", "load", "erlangs", "channel_load", "on_off_ratio"}[i%7]
		if slices.Contains(linkTrafficKeys, key) {
			delete(inputs, "load")
		}
		delete(inputs, key)
		args := "method=" + problem(t, "link").Param("method").Choices[i%4].Key
		for k, x := range inputs {
			args += fmt.Sprintf(" %s=%g", k, x)
		}
		args += fmt.Sprintf(" --for %s --target %g", key, math.Pow(10, -0.3-15*rng.Float64()))

		a := linkAnswer(t, "link", args)
		if a.Status == dimensioning.Unreachable && key == "sources" && !meetsWith(t, a, map[string]float64{key: 1}) {
			continue // Erlang B loses bursts even from one source
		}
		if a.Status != dimensioning.Met || a.Misses {
			t.Errorf("%s: %s", args, a.Headline)
			continue
		}
		x := a.Solution[0].Value
		cheaper := map[string]float64{"wavelengths": x - 1, "fibers": x - 1, "sources": x + 1}[key]
		if slices.Contains(linkTrafficKeys, key) {
			cheaper = x * (1 + 1e-8)
		}
		if strings.HasPrefix(a.Headline, "Any") {
			continue
		}
		if met++; meetsWith(t, a, map[string]float64{key: cheaper}) {
			t.Errorf("%s: the answer is %g, but %g meets the target too", args, x, cheaper)
		}
	}
	if met < 300 {
		t.Errorf("only %d designs had a bound", met)
	}
}

type linkWording struct {
	args   string
	status dimensioning.Status
	says   []string
}

func linkCheckWording(t *testing.T, modelName string, cases []linkWording) {
	t.Helper()
	for _, c := range cases {
		a := linkAnswer(t, modelName, c.args)
		text := strings.Join(slices.Concat([]string{a.Headline}, a.Details, a.Notes), "\n")
		if a.Status != c.status || slices.ContainsFunc(c.says, func(s string) bool { return !strings.Contains(text, s) }) {
			t.Errorf("%s is %s:\n%s\nwant %s, saying %q", c.args, a.Status, text, c.status, c.says)
		}
	}
}

func TestLinkWording(t *testing.T) {
	linkCheckWording(t, "link", []linkWording{
		{"sources=256 load=0.15 --for wavelengths --target 1e-9", dimensioning.Met, []string{"76 wavelengths meet", "with 75", "73 by segmentation, 76 by Engset and 81 by Erlang B"}},
		{"sources=256 load=0.15 wavelengths=8 --for fibers --target 1e-9", dimensioning.Met, []string{"10 fibres meet", "80 channels"}},
		{"sources=6 load=0.5 wavelengths=3 method=engset", dimensioning.Evaluated, []string{"0.2788 by JET", "overstates"}},
		{"sources=8 wavelengths=8 --for load --target 1e-3", dimensioning.Met, []string{"Any load", "a channel of its own"}},
		{"sources=40 wavelengths=30 --for erlangs --target 1e-3", dimensioning.Met, []string{"Up to 21.05 erlangs meet"}},
		{"conversion=none sources=16 fibers=4 wavelengths=40 load=0.15", dimensioning.Evaluated, []string{"one channel in each fibre"}},
		{"erlangs=2 wavelengths=16 --for sources --target 1e-3", dimensioning.Met, []string{"Any number of sources", "for 20000 sources"}},
		{"method=segmentation erlangs=2 wavelengths=16 --for sources --target 1e-3", dimensioning.Met, []string{"Any number of sources"}},
		{"sources=9 wavelengths=12 --for erlangs --target 0.5", dimensioning.Met, []string{"Any traffic meets", "for 9 erlangs"}},
		{"erlangs=20 wavelengths=16 --for sources --target 1e-3", dimensioning.Unreachable, []string{"21 sources"}},
		{"method=erlang erlangs=2e6 --for wavelengths --target 1e-3", dimensioning.BeyondLimit, []string{"1000000 wavelengths"}},
	})
}

func linkCheckRefusals(t *testing.T, modelName string, keyByArgs map[string]string) {
	t.Helper()
	for args, key := range keyByArgs {
		_, err := dimensioning.Solve(t.Context(), linkDesign(t, modelName, args))
		if faults := dimensioning.Faults(err); len(faults) == 0 || faults[0].Key != key {
			t.Errorf("%s: error %v, want one about %s", args, err, key)
		}
	}
}

func TestLinkRefusals(t *testing.T) {
	linkCheckRefusals(t, "link", map[string]string{
		"sources=1,000 wavelengths=16 load=0.01":                            "sources",
		"erlangs=3 wavelengths=16":                                          "sources",
		"method=erlang load=0.5 wavelengths=16":                             "sources",
		"sources=20001 load=0.5 wavelengths=16":                             "sources",
		"sources=6 erlangs=6 wavelengths=3":                                 "erlangs",
		"sources=6 channel_load=2 wavelengths=3":                            "channel_load",
		"sources=6 load=1 wavelengths=3":                                    "load",
		"method=erlang erlangs=5 wavelengths=1001 fibers=1000":              "wavelengths",
		"erlangs=30000 wavelengths=5 --for sources --target 0.1":            "erlangs",
		"conversion=none sources=6 load=0.5 --for wavelengths --target 0.1": "for",
		"sources=6 channel_load=0.5 --for wavelengths --target 0.1":         "for",
		"method=engset erlangs=2 wavelengths=5 --for sources --target 0.1":  "for",
	})
}

func TestLinkAcceptsItsLimits(t *testing.T) {
	for _, args := range []string{"method=erlang erlangs=995000 wavelengths=1000000", "sources=20000 load=0.4 wavelengths=8200"} {
		if loss := linkNumbers(linkAnswer(t, "link", args))["loss"]; !(loss > 1e-12 && loss < 1e-3) {
			t.Errorf("%s: loss %g", args, loss)
		}
	}
}

func TestLinkRestatingTheTrafficKeepsTheLoss(t *testing.T) {
	a := linkAnswer(t, "link", "sources=33 wavelengths=15 fibers=2 load=0.8")
	ways := &problem(t, "link").Alternatives[0]
	for way := range ways.Ways {
		b, err := dimensioning.Solve(t.Context(), a.Design.Restate(ways, way, a))
		if err != nil || math.Abs(b.Results[0].Value/a.Results[0].Value-1) > 1e-8 {
			t.Errorf("%s: %v, %v", ways.Ways[way].Label, b, err)
		}
	}
}

func linkFigure(t *testing.T, a *dimensioning.Answer, c dimensioning.Chart) figure.Figure {
	t.Helper()
	f, err := a.Figure(t.Context(), c, nil)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// linkPoint returns the y of a series at x.
func linkPoint(t *testing.T, s figure.Series, x float64) float64 {
	t.Helper()
	at := slices.Index(s.X, x)
	if at < 0 {
		t.Fatalf("%s has no point at %g", s.Name, x)
	}
	return s.Y[at]
}

// The values are those of TestLinkReferenceCases.
func TestLinkChartsOfZukermanFigures1And2(t *testing.T) {
	f := linkFigure(t, linkAnswer(t, "link", "sources=33 wavelengths=30 channel_load=0.88"), dimensioning.Chart{View: "methods", X: "channel_load"})
	for i, want := range []float64{0.015135178496, 0.00126044804, 0.0247371192649, 0.0725841138338} {
		if got := linkPoint(t, f.Series[i], 0.88); math.Abs(got/want-1) > 1e-8 {
			t.Errorf("%s loses %g, want %g", f.Series[i].Name, got, want)
		}
	}
	f = linkFigure(t, linkAnswer(t, "link", "sources=40 wavelengths=30 load=0.3 --target 1e-3"), dimensioning.Chart{View: "efficiency"})
	if got := linkPoint(t, f.Series[0], 40); len(f.Series) != 4 || math.Abs(got/0.700996189578-1) > 1e-8 {
		t.Errorf("%d curves, with JET at %g", len(f.Series), got)
	}
}

func TestLinkHardware(t *testing.T) {
	a := linkAnswer(t, "link", "sources=256 load=0.15 wavelengths=8 --for fibers --target 1e-9")
	bill, err := a.Bill(dimensioning.Costs{"wavelength": "2", "converter": "5"})
	if err != nil || bill.Rows[len(bill.Rows)-1][3].Text != "560" {
		t.Errorf("80 channels at 2 + 5: %v, %v", bill.Rows, err)
	}
	if f, ok := a.Layout(); !ok || f.Schematic.Pools[0] != (figure.Pool{Label: "10 fibres of 8 wavelengths", Wavelengths: 80}) {
		t.Errorf("layout %+v", f.Schematic)
	}
	m, err := a.Tradeoff(t.Context(), dimensioning.TradeoffSettings{}, nil, nil)
	if err != nil || len(m.Frontier.Rows) < 3 {
		t.Fatalf("frontier %v, %v", m.Frontier, err)
	}
	for _, mark := range m.Figure.Marks {
		if mark.X != math.Ceil(76/mark.Y) {
			t.Errorf("%s: %g wavelengths in %g fibres are not the fewest that make 76 channels", mark.Label, mark.X, mark.Y)
		}
	}
}

func linkCheckSimulation(t *testing.T, modelName, args string, measures int) {
	t.Helper()
	v, err := dimensioning.Verify(t.Context(), linkDesign(t, modelName, args), dimensioning.VerifyOptions{}, nil)
	if err != nil || len(v.Measures) != measures {
		t.Fatalf("%s: %+v, %v", args, v.Measures, err)
	}
	for _, m := range v.Measures {
		// Twice the 95% interval, as there are several results.
		if math.Abs(m.Value-m.Model) > m.High-m.Low || m.Bound {
			t.Errorf("%s: %+v", args, m)
		}
	}
}

func TestLinkSimulationAgrees(t *testing.T) {
	for _, method := range problem(t, "link").Param("method").Choices {
		linkCheckSimulation(t, "link", "sources=6 wavelengths=3 load=0.5 method="+method.Key, 3)
	}
	linkCheckSimulation(t, "link", "sources=6 wavelengths=3 load=0.5 method=segmentation periods=gaussian", 3)
}

// The target is 0.3 s.
func BenchmarkTargetLinkSolveWavelengths2000Sources(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		linkAnswer(b, "link", "sources=2000 load=0.35 --for wavelengths --target 1e-9")
	}
}

func BenchmarkLinkSolveErlangB(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		linkAnswer(b, "link", "method=erlang erlangs=19000 --for wavelengths --target 1e-9")
	}
}
