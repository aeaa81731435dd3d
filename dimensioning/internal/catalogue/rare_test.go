package catalogue_test

import (
	"flag"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"optidim/dimensioning"
)

var rareSeeds = flag.Int("rare.seeds", 2, "seeds for each design in TestIntervalsCoverRareLosses")

// rareVerification simulates a design that is written as on the command line, from its model on.
func rareVerification(t testing.TB, line string, options dimensioning.VerifyOptions) dimensioning.Verification {
	t.Helper()
	line, targets, _ := strings.Cut(line, " --target ")
	words := strings.Fields(line)
	d, err := dimensioning.ParseDesign(words[0], words[1:], "", strings.Fields(targets))
	if err != nil {
		t.Fatal(err)
	}
	v, err := dimensioning.Verify(t.Context(), d, options, nil)
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return v
}

// Runs that stop early are the hardest test of an interval. Every result is exact, and near 1e-9.
func TestIntervalsCoverRareLosses(t *testing.T) {
	designs := []string{
		"fdl load=0.5 granularity=1us lines=83",
		"fdl load=0.05 granularity=1us lines=20",
		"fdl load=0.13 lengths=trimodal delays=1us;3us;4us;7us;9us;10us;12us;15us;16us;18us;21us;22us;24us;26us;28us",
		"fdl load=0.4 slot=250ns granularity=500ns lines=55",
		"link sources=64 load=0.15 wavelengths=30",
		"link method=segmentation sources=40 load=0.1 wavelengths=18",
		"link method=engset sources=20 load=0.2 wavelengths=16",
		"link method=erlang erlangs=4 wavelengths=21",
		"link method=erlang erlangs=4 wavelengths=21 periods=fixed",
		"link method=segmentation sources=40 load=0.1 wavelengths=18 periods=gaussian",
		"node wavelengths=21 converters=21 erlangs=4 lengths=trimodal",
		"node fibers=2 wavelengths=4 converters=0 load=0.25 lengths=trimodal lines=22 granularity=3.089us",
		"pool erlangs=16 priority_share=0.2 scv=4 wavelengths=39 shared=31 --target loss_high=1e-6",
		"assembly policy=time rate=100Mb/s load=0.5 packet_size=500B timer=8ms min_size=17kB",
		"assembly policy=hybrid rate=100Mb/s load=0.5 packet_size=500B timer=8ms threshold=30kB min_size=20kB --target overhead=1e-6",
	}
	var missed int
	for _, line := range designs {
		low, high, sum := 0, 0, 0.0
		for seed := range *rareSeeds {
			m := rareVerification(t, line, dimensioning.VerifyOptions{Seed: strconv.Itoa(seed), Precision: "20%", MaxTime: "10min"}).Measures[0]
			if m.Bound || m.Model > 1e-8 || m.High > 1.21*m.Value || math.Abs(math.Log(m.Value/m.Model)) > 0.5 {
				t.Fatalf("%s, seed %d: %+v", line, seed, m)
			}
			if sum += m.Value / m.Model; m.High < m.Model {
				low++
			} else if m.Low > m.Model {
				high++
			}
		}
		missed += low + high
		t.Logf("%d too low, %d too high, %.3f of the exact value: %s", low, high, sum/float64(*rareSeeds), line)
	}
	// Honest intervals miss 5% of the time, and hardly ever more than 7% and five runs.
	if runs := len(designs) * *rareSeeds; missed > runs*7/100+5 {
		t.Errorf("%d of %d intervals miss the exact value", missed, runs)
	}
}

func TestARareLossRepeatsOnAnyNumberOfCores(t *testing.T) {
	const line = "fdl lengths=fixed wavelengths=4 load=0.47 granularity=1us lines=10"
	options := dimensioning.VerifyOptions{Precision: "20%", MaxTime: "10min"}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := rareVerification(t, line, options).Measures
	runtime.GOMAXPROCS(5)
	if five := rareVerification(t, line, options).Measures; !reflect.DeepEqual(one, five) {
		t.Errorf("one core gives %+v, and five %+v", one, five)
	}
	// An independent simulation gave 6.0e-9, to a few percent.
	fdlNear(t, "loss", one[0].Value, 6e-9, 0.3)
}

func TestSimulationSaysWhyNoMethodSuits(t *testing.T) {
	for line, want := range map[string]string{
		"link sources=64 load=0.15 wavelengths=30 periods=pareto":              "heavy-tailed",
		"link method=engset sources=64 load=0.15 wavelengths=30 periods=fixed": "out of step",
	} {
		v := rareVerification(t, line, dimensioning.VerifyOptions{MaxTime: "1s"})
		if !v.Measures[0].Bound || !slices.ContainsFunc(v.Details, func(s string) bool { return strings.Contains(s, want) }) {
			t.Errorf("%s: want a bound and %q, got %+v and %q", line, want, v.Measures[0], v.Details)
		}
	}
}

// The targets, for an interval of ±5% on two cores, are 1.5, 3, 5, 2 and 5 s. The assembler has none.
func BenchmarkTargetRareLoss(b *testing.B) {
	for _, c := range []struct{ name, line string }{
		{"fdl 83 lines", "fdl load=0.5 granularity=1us lines=83"},
		{"fdl 8 wavelengths", "fdl lengths=trimodal wavelengths=8 load=0.7 granularity=0.425us lines=39"},
		{"fdl 113 lines", "fdl load=0.5 granularity=1us lines=113"},
		{"pool", "pool erlangs=16 priority_share=0.2 scv=4 wavelengths=36 shared=31 --target loss_high=1e-6 loss_low=0.01"},
		{"link", "link sources=64 load=0.15 wavelengths=30"},
		{"assembly", "assembly policy=time rate=100Mb/s load=0.5 packet_size=500B timer=8ms min_size=15kB"},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for seed := 1; b.Loop(); seed++ {
				if m := rareVerification(b, c.line, dimensioning.VerifyOptions{Seed: strconv.Itoa(seed), MaxTime: "10min"}).Measures[0]; m.Bound || m.High > 1.051*m.Value {
					b.Fatalf("%+v", m)
				}
			}
		})
	}
}
