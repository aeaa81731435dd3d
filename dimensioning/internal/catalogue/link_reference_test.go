package catalogue_test

import (
	"maps"
	"math"
	"strings"
	"testing"

	"optidim/dimensioning"
)

// linkDesign reads the arguments of a command. The pool's tests use it too.
func linkDesign(tb testing.TB, modelName, args string) dimensioning.Design {
	tb.Helper()
	parts := strings.Split(args, " --target ")
	inputs, unknowns, _ := strings.Cut(parts[0], " --for ")
	d, err := dimensioning.ParseDesign(modelName, strings.Fields(inputs), unknowns, parts[1:])
	if err != nil {
		tb.Fatalf("%s: %v", args, err)
	}
	return d
}

func linkAnswer(tb testing.TB, modelName, args string) *dimensioning.Answer {
	tb.Helper()
	a, err := dimensioning.Solve(tb.Context(), linkDesign(tb, modelName, args))
	if err != nil {
		tb.Fatalf("%s: %v", args, err)
	}
	return a
}

// linkNumbers returns the solution and the results by key.
func linkNumbers(a *dimensioning.Answer) map[string]float64 {
	numbers := byKey(a.Results)
	maps.Copy(numbers, byKey(a.Solution))
	return numbers
}

type linkCase struct {
	args      string
	want      map[string]float64
	tolerance float64 // relative
}

func linkCheckCases(t *testing.T, modelName string, cases []linkCase) {
	t.Helper()
	for _, c := range cases {
		numbers := linkNumbers(linkAnswer(t, modelName, c.args))
		for key, want := range c.want {
			if got, ok := numbers[key]; !ok || !(math.Abs(got-want) <= c.tolerance*want) {
				t.Errorf("%s: %s is %.12g, want %.12g", c.args, key, got, want)
			}
		}
	}
}

func TestLinkReferenceCases(t *testing.T) {
	linkCheckCases(t, "link", []linkCase{
		// Zukerman et al., section II.
		{"method=engset sources=121 fibers=3 wavelengths=40 load=0.9999000099990001", map[string]float64{"loss": 0.988}, 0.001},
		{"sources=121 fibers=3 wavelengths=40 load=0.9999000099990001", map[string]float64{"loss": 0.00826446280992}, 0.001},
		// Westbay calculator manual.
		{"method=erlang wavelengths=15 --for erlangs --target 0.01", map[string]float64{"erlangs": 8.108}, 0.0001},
		// Octave queueing 1.2.7.
		{"method=erlang erlangs=10 wavelengths=12", map[string]float64{"loss": 0.119739188445}, 1e-09},
		// In extended precision; dimensioning/internal/reference recomputes the losses.
		{"method=erlang sources=6 wavelengths=3 load=0.5", map[string]float64{"loss": 0.346153846154}, 1e-06},
		{"method=engset sources=6 wavelengths=3 load=0.5", map[string]float64{"loss": 0.384615384615}, 1e-06},
		{"method=jet sources=6 wavelengths=3 load=0.5", map[string]float64{"loss": 0.278766866567}, 1e-06},
		{"method=segmentation sources=6 wavelengths=3 load=0.5", map[string]float64{"loss": 0.15625}, 1e-06},
		{"method=erlang sources=33 wavelengths=30 load=0.8", map[string]float64{"loss": 0.0725841138338}, 1e-06},
		{"method=engset sources=33 wavelengths=30 load=0.8", map[string]float64{"loss": 0.0247371192649}, 1e-06},
		{"method=jet sources=33 wavelengths=30 load=0.8", map[string]float64{"loss": 0.015135178496}, 1e-06},
		{"method=segmentation sources=33 wavelengths=30 load=0.8", map[string]float64{"loss": 0.00126044804}, 1e-06},
		{"method=erlang sources=128 wavelengths=32 load=0.1", map[string]float64{"loss": 2.82864645929e-06}, 1e-06},
		{"method=engset sources=128 wavelengths=32 load=0.1", map[string]float64{"loss": 4.98560027586e-07}, 1e-06},
		{"method=jet sources=128 wavelengths=32 load=0.1", map[string]float64{"loss": 4.94815643e-07}, 1e-06},
		{"method=segmentation sources=128 wavelengths=32 load=0.1", map[string]float64{"loss": 3.11001238972e-08}, 1e-06},
		{"method=erlang sources=400 wavelengths=160 load=0.2", map[string]float64{"loss": 1.19504188125e-15}, 1e-06},
		{"method=engset sources=400 wavelengths=160 load=0.2", map[string]float64{"loss": 2.01858331456e-20}, 1e-06},
		{"method=jet sources=400 wavelengths=160 load=0.2", map[string]float64{"loss": 2.01058738901e-20}, 1e-06},
		{"method=segmentation sources=400 wavelengths=160 load=0.2", map[string]float64{"loss": 3.11535251753e-22}, 1e-06},
		{"method=erlang sources=8 wavelengths=8 load=0.7", map[string]float64{"loss": 0.100151848352}, 1e-06},
		{"method=engset sources=8 wavelengths=8 load=0.7", map[string]float64{"loss": 0.0}, 1e-06},
		{"method=jet sources=8 wavelengths=8 load=0.7", map[string]float64{"loss": 0.0}, 1e-06},
		{"method=segmentation sources=8 wavelengths=8 load=0.7", map[string]float64{"loss": 0.0}, 1e-06},
		{"method=erlang sources=256 load=0.15 --for wavelengths --target 1e-09", map[string]float64{"wavelengths": 81}, 1e-06},
		{"method=engset sources=256 load=0.15 --for wavelengths --target 1e-09", map[string]float64{"wavelengths": 76}, 1e-06},
		{"method=jet sources=256 load=0.15 --for wavelengths --target 1e-09", map[string]float64{"wavelengths": 76}, 1e-06},
		{"method=segmentation sources=256 load=0.15 --for wavelengths --target 1e-09", map[string]float64{"wavelengths": 73}, 1e-06},
		{"sources=256 load=0.15 wavelengths=8 --for fibers --target 1e-09", map[string]float64{"fibers": 10}, 1e-06},
		{"conversion=none sources=16 fibers=4 wavelengths=40 load=0.15", map[string]float64{"loss": 0.114782541218}, 1e-06},
		{"wavelengths=16 load=0.15 --for sources --target 1e-3", map[string]float64{"sources": 49}, 1e-06},
		{"sources=40 wavelengths=30 --for load --target 1e-3", map[string]float64{"load": 0.526273415599, "efficiency": 0.700996189578}, 1e-05},
		{"method=erlang erlangs=19000 wavelengths=20000", map[string]float64{"loss": 1.64809005459e-14}, 1e-06},
		// The same designs, with the traffic stated in the other ways.
		{"sources=121 fibers=3 wavelengths=40 on_off_ratio=10000", map[string]float64{"loss": 0.00826446280992}, 1e-3},
		{"sources=33 wavelengths=30 channel_load=0.88", map[string]float64{"loss": 0.015135178496}, 1e-9},
		{"sources=6 wavelengths=3 erlangs=3", map[string]float64{"loss": 0.278766866567}, 1e-9},
		{"sources=40 wavelengths=30 --for erlangs --target 1e-3", map[string]float64{"erlangs": 40 * 0.526273415599}, 1e-8},
		{"sources=40 wavelengths=30 --for channel_load --target 1e-3", map[string]float64{"channel_load": 0.526273415599 * 40 / 30}, 1e-8},
		{"sources=40 wavelengths=30 --for on_off_ratio --target 1e-3", map[string]float64{"on_off_ratio": 0.526273415599 / (1 - 0.526273415599)}, 1e-8},
	})
}
