package catalogue_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// assemblyReport is the traffic of the report's chapter 5.
const assemblyReport = "rate=100Mbps packet_size=485.6B "

func assemblyParse(t testing.TB, inputs, solveFor, targets string) dimensioning.Design {
	t.Helper()
	d, err := dimensioning.ParseDesign("assembly", strings.Fields(inputs), solveFor, strings.Fields(targets))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func assemblyAnswer(t testing.TB, inputs, solveFor, targets string) (*dimensioning.Answer, map[string]float64) {
	t.Helper()
	a, err := dimensioning.Solve(t.Context(), assemblyParse(t, inputs, solveFor, targets))
	if err != nil {
		t.Fatalf("%s --for %s --target %s: %v", inputs, solveFor, targets, err)
	}
	numbers := map[string]float64{}
	for _, r := range slices.Concat(a.Results, a.Solution) {
		numbers[r.Key] = r.Value
	}
	return a, numbers
}

func assemblyNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

// The first two cases are the report's table 5.2. The others are in extended
// precision; dimensioning/internal/reference recomputes them.
func TestAssemblyReferenceCases(t *testing.T) {
	for _, c := range []struct {
		inputs, solveFor, target string
		tolerance                float64
		want                     map[string]float64
	}{
		{"policy=hybrid rate=100Mbps load=0.5 packet_size=485.6B threshold=25kB timer=3.95ms min_size=10kB", "", "", 0.02,
			map[string]float64{"timer_closed": 0.5}},
		{"policy=hybrid rate=100Mbps load=0.5 packet_size=485.6B threshold=25kB timer=3.53ms min_size=18kB", "", "", 0.02,
			map[string]float64{"timer_closed": 0.7}},
		{"policy=time rate=100Mbps load=0.5 packet_size=485.6B timer=3.53ms min_size=18kB", "", "", 1e-06,
			map[string]float64{"padded": 0.16415497666, "mean_size": 22891.2912828, "mean_gap": 0.003607696}},
		{"policy=volume rate=100Mbps load=0.5 packet_size=485.6B threshold=25kB", "", "", 1e-06,
			map[string]float64{"packets_per_burst": 52.4827018122, "mean_size": 25485.6, "mean_gap": 0.004077696}},
		{"policy=hybrid rate=100Mbps load=0.5 packet_size=485.6B timer=3.53ms threshold=25kB min_size=18kB", "", "", 1e-06,
			map[string]float64{"timer_closed": 0.713572674669, "padded": 0.16415497666, "packets_per_burst": 44.8174849588, "mean_size": 22106.5619788, "mean_gap": 0.00348213931136}},
		{"policy=time rate=100Mbps load=0.5 packet_size=485.6B min_size=18kB", "timer", "padded=1e-3", 1e-05,
			map[string]float64{"timer": 0.00527307988719}},
		{"policy=time rate=100Mbps load=0.3 packet_size=485.6B timer=4ms min_size=15kB", "", "", 1e-06,
			map[string]float64{"padded": 0.474570094917, "mean_size": 16774.7432852, "mean_gap": 0.00412949333333}},
		{"policy=volume rate=100Mbps load=0.3 packet_size=485.6B threshold=25kB", "", "", 1e-06,
			map[string]float64{"packets_per_burst": 52.4827018122, "mean_size": 25485.6, "mean_gap": 0.00679616}},
		{"policy=hybrid rate=100Mbps load=0.3 packet_size=485.6B timer=4ms threshold=25kB min_size=15kB", "", "", 1e-06,
			map[string]float64{"timer_closed": 0.987168085567, "padded": 0.474570094917, "packets_per_burst": 31.855805262, "mean_size": 16758.3223205, "mean_gap": 0.0041251144094}},
		{"policy=time rate=100Mbps load=0.3 packet_size=485.6B min_size=15kB", "timer", "padded=1e-3", 1e-05,
			map[string]float64{"timer": 0.00768734631629}},
		{"policy=time rate=10000Mbps load=0.6 packet_size=500B timer=2ms min_size=1300kB", "", "", 1e-06,
			map[string]float64{"padded": 4.27001401256e-08, "mean_size": 1500500.00027, "mean_gap": 0.00200066666667}},
		{"policy=volume rate=10000Mbps load=0.6 packet_size=500B threshold=1520kB", "", "", 1e-06,
			map[string]float64{"packets_per_burst": 3041.0, "mean_size": 1520500.0, "mean_gap": 0.00202733333333}},
		{"policy=hybrid rate=10000Mbps load=0.6 packet_size=500B timer=2ms threshold=1520kB min_size=1300kB", "", "", 1e-06,
			map[string]float64{"timer_closed": 0.694362399845, "padded": 4.27001401256e-08, "packets_per_burst": 2985.97765469, "mean_size": 1492988.82762, "mean_gap": 0.0019906517698}},
		{"policy=time rate=10000Mbps load=0.6 packet_size=500B min_size=1300kB", "timer", "padded=1e-3", 1e-05,
			map[string]float64{"timer": 0.00188473600598}},
	} {
		_, got := assemblyAnswer(t, c.inputs, c.solveFor, c.target)
		for key, want := range c.want {
			assemblyNear(t, c.inputs+": "+key, got[key], want, c.tolerance)
		}
	}
}

// Under the volume policy a packet waits μL(μL + 2)/(2λ(μL + 1)); here λ = 1000/s and μL = 9.
func TestAssemblySolvesTheDelayInClosedForm(t *testing.T) {
	_, got := assemblyAnswer(t, "policy=volume rate=8Mbps load=0.5 packet_size=500B", "threshold", "mean_delay=4.95ms")
	assemblyNear(t, "threshold", got["threshold"], 4500, 1e-8)
	_, got = assemblyAnswer(t, "policy=volume rate=8Mbps threshold=4500B packet_size=500B", "load", "mean_delay=4.95ms")
	assemblyNear(t, "load", got["load"], 0.5, 1e-8)
}

func TestAssemblyAnswersSayWhatHappened(t *testing.T) {
	const hybrid = assemblyReport + "policy=hybrid load=0.5 min_size=18kB "
	for _, c := range []struct {
		inputs, solveFor, targets string
		status                    dimensioning.Status
		says                      string
	}{
		{assemblyReport + "load=0.5 min_size=18kB", "timer", "1e-3 mean_delay=3ms", dimensioning.Met, "Any timer from 5.274 ms to 5.923 ms"},
		{assemblyReport + "load=0.5 min_size=18kB", "timer", "1e-3 mean_delay=2ms", dimensioning.Unreachable, "conflict"},
		{assemblyReport + "load=0.5", "timer", "mean_delay=3ms", dimensioning.Met, "up to 5.923 ms"},
		{hybrid + "threshold=25kB", "timer", "1e-3 mean_delay=3ms", dimensioning.Met, "the threshold limits the delay"},
		{hybrid + "threshold=25kB", "timer", "mean_delay=3ms", dimensioning.Met, "threshold alone"},
		{hybrid + "threshold=15kB", "timer", "1e-3", dimensioning.Unreachable, "Raise the threshold"},
		{hybrid + "timer=3ms", "threshold", "overhead=1e-3", dimensioning.Unreachable, "Raise the timer"},
		{hybrid + "threshold=25kB", "timer", "1e-100", dimensioning.Met, "meets"},
		{assemblyReport + "timer=4ms min_size=15kB", "load", "1e-3", dimensioning.Met, "at least"},
		{assemblyReport + "timer=1ms min_size=15kB", "load", "1e-3", dimensioning.Unreachable, "load of 1"},
		{assemblyReport + "timer=4ms load=0.5", "min_size", "1e-3 mean_delay=1ms", dimensioning.Unreachable, "whatever the minimum size"},
		{assemblyReport + "timer=0.2ms load=0.5", "min_size", "1e-15", dimensioning.Met, "Only a minimum size of 0"},
		{assemblyReport + "policy=volume threshold=2kB min_size=3kB", "load", "1e-3", dimensioning.Unreachable, "not on the load"},
		{"rate=1Tbps packet_size=64B load=1", "timer", "mean_delay=10s", dimensioning.BeyondLimit, "limit"},
	} {
		a, _ := assemblyAnswer(t, c.inputs, c.solveFor, c.targets)
		if text := a.Headline + ". " + strings.Join(a.Details, " "); a.Status != c.status || !strings.Contains(text, c.says) {
			t.Errorf("%s --for %s --target %s: %s, %q; want %s, %q", c.inputs, c.solveFor, c.targets, a.Status, text, c.status, c.says)
		}
	}
}

func TestAssemblyRefusalsNameTheKey(t *testing.T) {
	for _, c := range [][4]string{
		{"min_size", assemblyReport + "load=0.5", "timer", "1e-3"},
		{"target", assemblyReport + "load=0.5 timer=4ms", "min_size", "mean_delay=3ms"},
		{"timer", "rate=1Tbps packet_size=64B load=1 timer=1s"},
		{"threshold", assemblyReport + "policy=hybrid load=0.5 timer=4ms"},
		{"min_size", assemblyReport + "load=0.5 timer=4ms min_size=1e-200B"},
	} {
		_, err := dimensioning.Solve(t.Context(), assemblyParse(t, c[1], c[2], c[3]))
		if e := model.Refusal(err); e == nil || e.Key != c[0] {
			t.Errorf("%v: error %v", c, err)
		}
	}
}

// A target that a design achieves must be solved for with a value on that design's side of it.
func TestAssemblySolutionsAreTight(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 400 {
		packets := math.Pow(10, 3*rng.Float64())
		nearby := func() float64 { return packets * math.Exp(rng.NormFloat64()/math.Sqrt(packets)) }
		policy := []string{"time", "volume", "hybrid"}[rng.IntN(3)]
		inputs := fmt.Sprintf("policy=%s rate=8Mbps load=0.5 packet_size=500B timer=%gms threshold=%gB min_size=%gB",
			policy, nearby(), 500*nearby(), 400*nearby())
		key := []string{"timer", "threshold", "min_size", "load"}[rng.IntN(4)]
		result := []string{"padded", "overhead", "mean_delay"}[rng.IntN(3)]
		known, results := assemblyAnswer(t, inputs, "", "")
		goal := results[result] * 1.001
		if math.IsNaN(valueOf(t, known, key)) || goal < 1e-100 || goal >= 1 || key == "min_size" && result == "mean_delay" {
			continue
		}
		text := fmt.Sprintf("%s=%g", result, goal)
		if result == "mean_delay" {
			text += "s"
		}
		a, got := assemblyAnswer(t, inputs, key, text)
		safe := 1.0 // the side of the answer on which the target is met
		if key == "min_size" || key != "load" && result == "mean_delay" {
			safe = -1
		}
		if a.Status != dimensioning.Met || a.Misses || safe*(got[key]-valueOf(t, known, key)) > 0 {
			t.Fatalf("%s --for %s --target %s: %s with %g", inputs, key, text, a.Status, got[key])
		}
		if strings.HasPrefix(a.Headline, "Any") {
			continue
		}
		past, err := dimensioning.Solve(t.Context(), a.Design.Set(key, quantity.Text(got[key]*(1-1e-6*safe), a.Solution[0].Unit, -1)))
		if err != nil || !past.Misses {
			t.Fatalf("%s --for %s --target %s: a step past %g also meets it (%v)", inputs, key, text, got[key], err)
		}
	}
}

func BenchmarkAssemblySolveTimer(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		assemblyAnswer(b, "policy=hybrid rate=10Gbps load=0.6 packet_size=500B threshold=1520kB min_size=1300kB", "timer", "1e-9 mean_delay=1ms")
	}
}
