package router

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func uniformSwitch(ports, wavelengths int, load float64, burstiness ...float64) Switch {
	return Switch{Ports: ports, Wavelengths: wavelengths, Load: []float64{load}, Burstiness: burstiness}
}

// sample runs a sampler for about some milliseconds.
func sample(t *testing.T, s Scenario, milliseconds int) interval {
	t.Helper()
	sampler, err := NewSampler(t.Context(), s)
	if err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	src, losses := rand.NewPCG(3, 4), make([]float64, milliseconds)
	for i := range losses {
		losses[i] = sampler.Sample(src, sampler.PathsPerMillisecond())
	}
	mean, deviation := stat.MeanStdDev(losses, nil)
	return interval{mean, 3.5 * deviation / math.Sqrt(float64(milliseconds))}
}

func TestSamplerFindsRareLosses(t *testing.T) {
	unconverted := uniformSwitch(4, 8, 0.8, 4)
	unconverted.NoConversion = true
	for name, s := range map[string]Scenario{
		"uncorrelated":       {Switch: uniformSwitch(16, 2, 0.8), Lines: 22},
		"bursty":             {Switch: uniformSwitch(16, 4, 0.8, 4), Lines: 79},
		"very rare":          {Switch: uniformSwitch(16, 4, 0.5, 2), Lines: 100},
		"no lines":           {Switch: uniformSwitch(16, 64, 0.45, 8)},
		"no lines, no burst": {Switch: uniformSwitch(64, 512, 0.78)},
		"shallow":            {Switch: uniformSwitch(16, 32, 0.5, 8), Lines: 3},
		"long bursts":        {Switch: uniformSwitch(8, 16, 0.2, 300), Lines: 10},
		"single slots":       {Switch: uniformSwitch(3, 1, 0.9, 1), Lines: 12},
		"light":              {Switch: uniformSwitch(8, 2, 1e-4, 3), Lines: 2},
		"no conversion":      {Switch: unconverted, Lines: 200},
		"routed slots":       {Switch: Switch{Ports: 3, Wavelengths: 2, Load: []float64{1, 0.5, 0.9}, Routing: thesisRouting}, Lines: 12, Observed: 2},
	} {
		if got, want := sample(t, s, 50), evaluate(t, s.Output(s.Observed), s.Lines).Loss; math.Abs(got.mean-want) > got.margin || got.margin > 0.2*want {
			t.Errorf("%s: sampled %v, solved %g", name, got, want)
		}
	}
}

func TestSamplerAgreesWithAPlainRunOfTheWholeSwitch(t *testing.T) {
	for _, s := range []Scenario{
		{Switch: uniformSwitch(3, 1, 0.5, 4), Lines: 19, WholeSwitch: true},
		{Switch: Switch{Ports: 3, Wavelengths: 2, Load: []float64{0.5, 0.6, 0.4}, Burstiness: []float64{1, 3, 6}, Routing: thesisRouting}, Lines: 5, Observed: 2, WholeSwitch: true},
	} {
		plain, _ := simulate(t, s, 4_000_000)
		if got := sample(t, s, 30); math.Abs(got.mean-plain.mean) > math.Hypot(got.margin, plain.margin) || plain.margin > 0.2*plain.mean {
			t.Errorf("%+v: sampled %v, simulated %v", s, got, plain)
		}
	}
}

func TestSamplerDeclines(t *testing.T) {
	for _, c := range []struct {
		Scenario
		want error
	}{
		{Scenario{Switch: uniformSwitch(16, 4, 1, 4), Lines: 100}, ErrNotRare},
		{Scenario{Switch: uniformSwitch(16, 4, 0.9, 4), Lines: 1}, ErrNotRare},
		{Scenario{Switch: uniformSwitch(16, 1, 0.999, 2), Lines: MaxLines}, ErrTooLarge},
		{Scenario{Switch: Switch{Ports: 3, Wavelengths: 1, Load: []float64{1e-6, 1e-30, 0.4}, Burstiness: []float64{1, 2, 1000}}, Lines: 7}, ErrTooLarge},
	} {
		if _, err := NewSampler(t.Context(), c.Scenario); !errors.Is(err, c.want) {
			t.Errorf("%+v: %v, want %v", c.Scenario, err, c.want)
		}
	}
}

func TestSamplerSeesNoLossWhereNoneCanBe(t *testing.T) {
	for _, s := range []Scenario{{Switch: uniformSwitch(1, 4, 0.5, 4), Lines: 2}, {Switch: uniformSwitch(2, 2, 0.8, 1), Lines: 3}} {
		if got := sample(t, s, 2); got.mean != 0 {
			t.Errorf("%+v loses %v", s, got)
		}
	}
}
