package catalogue_test

import (
	"flag"
	"slices"
	"strconv"
	"strings"
	"testing"

	"optidim/dimensioning"
)

var routerSeeds = flag.Int("router.seeds", 5, "seeds for each design in TestRouterIntervalsCoverRareLosses")

func routerVerification(t testing.TB, inputs string, options dimensioning.VerifyOptions) dimensioning.Verification {
	t.Helper()
	v, err := dimensioning.Verify(t.Context(), routerDesign(t, inputs, "", ""), options, nil)
	if err != nil {
		t.Fatalf("%s: %v", inputs, err)
	}
	return v
}

// Runs that stop early are the hardest test of an interval. Every loss is near 1e-9.
func TestRouterIntervalsCoverRareLosses(t *testing.T) {
	designs := []string{
		"ports=16 wavelengths=4 load=0.8 burstiness=4 lines=69",
		"ports=16 wavelengths=4 load=0.8 lines=10",
		"ports=16 wavelengths=64 load=0.47 burstiness=8 lines=0",
		"ports=16 wavelengths=32 load=0.53 burstiness=8 lines=3",
		"ports=4 wavelengths=8 conversion=none load=0.8 burstiness=4 lines=190",
	}
	missed := 0
	for _, inputs := range designs {
		for seed := range *routerSeeds {
			m := routerVerification(t, inputs, dimensioning.VerifyOptions{Seed: strconv.Itoa(seed), Precision: "20%"}).Measures[0]
			if m.Bound || m.Model > 1e-8 || m.High > 1.21*m.Value {
				t.Fatalf("%s: %+v", inputs, m)
			}
			if m.Model < m.Low || m.Model > m.High {
				missed++
			}
		}
		t.Logf("%d missed after %s", missed, inputs)
	}
	// Honest intervals miss 5% of the time, and hardly ever more than 7% and five runs.
	if runs := len(designs) * *routerSeeds; missed > runs*7/100+5 {
		t.Errorf("%d of %d intervals miss the exact loss", missed, runs)
	}
}

func TestRouterSaysHowItSimulatedARareLoss(t *testing.T) {
	for inputs, want := range map[string]string{
		"ports=3 load=0.5 burstiness=4 lines=90 scope=switch":     "importance sampling",
		"ports=16 load=0.2 burstiness=4 lines=5000 bursts=pareto": "very long bursts",
	} {
		v := routerVerification(t, inputs, dimensioning.VerifyOptions{Precision: "20%", MaxTime: "3s"})
		if !slices.ContainsFunc(v.Details, func(s string) bool { return strings.Contains(s, want) }) {
			t.Errorf("%s: want %q in %q", inputs, want, v.Details)
		}
	}
}

// The target is 2 s for an interval of ±5% around a loss of 8e-11.
func BenchmarkTargetRouterRareLoss(b *testing.B) {
	for _, scope := range []string{"output", "switch"} {
		b.Run(scope, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				m := routerVerification(b, "ports=16 wavelengths=4 load=0.8 burstiness=4 lines=79 scope="+scope, dimensioning.VerifyOptions{}).Measures[0]
				b.ReportMetric(100*(m.High/m.Value-1), "±%")
			}
		})
	}
}
