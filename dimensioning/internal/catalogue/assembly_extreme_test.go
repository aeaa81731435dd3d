package catalogue_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/internal/model"
)

func TestAssemblyOfExtremeInputsIsFiniteOrRefused(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	pick := func(texts ...string) string { return texts[rng.IntN(len(texts))] }
	broken := func(x float64) bool { return !(x >= 0) || math.IsInf(x, 0) }
	for range 1500 {
		inputs := fmt.Sprintf("policy=%s rate=%s load=%s packet_size=%s timer=%s threshold=%s min_size=%s",
			pick("time", "volume", "hybrid"), pick("1bps", "1Gbps", "1000Tbps"), pick("1e-6", "1"), pick("1B", "500B", "1GB"),
			pick("1ps", "1ms", "1e6s"), pick("1B", "25kB", "1000GB"), pick("0", "1B", "25kB", "1000GB"))
		solveFor := pick("", "", "timer", "threshold", "min_size", "load")
		target := pick("1e-100", "0.999", "overhead=1e-100", "overhead=1e6", "mean_delay=1ps", "mean_delay=1e6s")
		view := pick("size-density", "size-cdf", "gap-density", "gap-cdf", "shares")
		what := fmt.Sprintf("%s --for %s --target %s, %s", inputs, solveFor, target, view)
		a, err := dimensioning.Solve(t.Context(), assemblyParse(t, inputs, solveFor, target))
		if err != nil {
			if model.Refusal(err) == nil {
				t.Errorf("%s: %v", what, err)
			}
			continue
		}
		if len(a.Results) != len(problem(t, "assembly").Results) || a.Status == dimensioning.Met && a.Misses {
			t.Errorf("%s: %s, with %v", what, a.Status, a.Results)
		}
		if byKey(a.Results)["packets_per_burst"] > 1e5 {
			continue // sound, but slow to draw
		}
		f, err := a.Figure(t.Context(), dimensioning.Chart{View: view}, nil)
		if err != nil || f.X.Min >= f.X.Max || view != "shares" && slices.ContainsFunc(f.Series[0].Y, broken) {
			t.Errorf("%s: x from %g to %g, error %v", what, f.X.Min, f.X.Max, err)
		}
	}
}
