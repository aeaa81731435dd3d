package router

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

var thesisRouting = [][]float64{{0.35, 0.45, 0.2}, {1.0 / 3, 1.0 / 3, 1.0 / 3}, {0.25, 0.25, 0.5}}

// interval is a simulated mean with three and a half standard errors.
type interval struct{ mean, margin float64 }

func (i interval) holds(x float64) bool { return math.Abs(x-i.mean) <= i.margin && i.margin < 0.1*x }

func simulate(t *testing.T, s Scenario, slots int) (loss, delay interval) {
	t.Helper()
	if err := s.Validate(); err != nil {
		t.Fatal(err)
	}
	const runs = 20
	var losses, delays []float64
	for run := range uint64(runs) {
		sim := NewSimulation(s, rand.NewPCG(7, run))
		sim.Advance(s.Pace().WarmUp)
		c := sim.Advance(slots / runs)
		losses = append(losses, float64(c.Lost)/float64(c.Offered))
		delays = append(delays, float64(c.Waited)/float64(c.Offered-c.Lost))
	}
	summary := func(x []float64) interval {
		mean, deviation := stat.MeanStdDev(x, nil)
		return interval{mean, 3.5 * deviation / math.Sqrt(runs)}
	}
	return summary(losses), summary(delays)
}

func TestSolverLiesInTheSimulatedInterval(t *testing.T) {
	high, four := []float64{0.8}, []float64{4}
	for name, s := range map[string]Scenario{
		"uncorrelated":  {Switch: Switch{Ports: 16, Wavelengths: 2, Load: high}, Lines: 2},
		"bursty":        {Switch: Switch{Ports: 16, Wavelengths: 4, Load: high, Burstiness: four}, Lines: 5},
		"many":          {Switch: Switch{Ports: 8, Wavelengths: 24, Load: []float64{0.95}, Burstiness: []float64{8}}, Lines: 2},
		"single slots":  {Switch: Switch{Ports: 3, Wavelengths: 1, Load: []float64{1}, Burstiness: []float64{1}}, Lines: 2},
		"no conversion": {Switch: Switch{Ports: 4, Wavelengths: 8, Load: high, Burstiness: four, NoConversion: true}, Lines: 6},
		"routed":        {Switch: Switch{Ports: 3, Wavelengths: 2, Load: []float64{0.9}, Burstiness: four, Routing: thesisRouting}, Lines: 5, Observed: 1},
		"routed slots":  {Switch: Switch{Ports: 3, Wavelengths: 2, Load: []float64{1, 0.5, 0.9}, Routing: thesisRouting}, Lines: 1, Observed: 2},
	} {
		want := evaluate(t, s.Output(s.Observed), s.Lines)
		if loss, delay := simulate(t, s, 1_000_000); !loss.holds(want.Loss) || !delay.holds(want.MeanDelay) {
			t.Errorf("%s: simulated loss %v and delay %v, solved %+v", name, loss, delay, want)
		}
	}
}

// Without a buffer only the marginal law counts, which no choice may change.
func TestAssumptionsLeaveTheBufferlessLossAlone(t *testing.T) {
	sw := Switch{Ports: 3, Wavelengths: 2, Load: []float64{0.7}, Burstiness: []float64{3.5}, Routing: thesisRouting}
	for _, s := range []Scenario{{Switch: sw, WholeSwitch: true, Observed: 2}, {Switch: sw, ParetoShape: 2.5}, {Switch: sw, WholeSwitch: true, ParetoShape: 1.9}} {
		want := evaluate(t, s.Output(s.Observed), 0).Loss
		if loss, _ := simulate(t, s, 1_000_000); !loss.holds(want) {
			t.Errorf("%+v: simulated %v, want %g", s, loss, want)
		}
	}
}

// An independent simulation of this switch found 36 to 41% more loss than the model.
func TestTheWholeSwitchShowsTheErrorOfAggregation(t *testing.T) {
	s := Scenario{Switch: Switch{Ports: 3, Wavelengths: 2, Load: []float64{0.8}, Burstiness: []float64{4}, Routing: thesisRouting}, Lines: 5, WholeSwitch: true}
	loss, _ := simulate(t, s, 3_000_000)
	if ratio := loss.mean / evaluate(t, s.Output(0), 5).Loss; ratio < 1.32 || ratio > 1.45 {
		t.Errorf("the whole switch loses %.3f times as much", ratio)
	}
	s.Load = []float64{0.9}
	if err := s.Validate(); err == nil || !strings.Contains(err.Error(), "no slot between its bursts") {
		t.Errorf("a load above β/(β+1) gives %v", err)
	}
}

func TestHeavyTailsDefeatADeepBuffer(t *testing.T) {
	s := Scenario{Switch: Switch{Ports: 8, Wavelengths: 1, Load: []float64{0.5}, Burstiness: []float64{4}}, Lines: 80, ParetoShape: 1.3}
	if loss, _ := simulate(t, s, 2_000_000); loss.mean < 100*evaluate(t, s.Output(0), s.Lines).Loss {
		t.Errorf("Pareto bursts lose only %v", loss)
	}
}

func TestSimulationResumesAndDoesNotAllocate(t *testing.T) {
	s := Scenario{Switch: Switch{Ports: 4, Wavelengths: 2, Load: []float64{0.9}, Burstiness: []float64{2000}}, Lines: 3, WholeSwitch: true}
	whole, parts := NewSimulation(s, rand.NewPCG(1, 2)), NewSimulation(s, rand.NewPCG(1, 2))
	a, b := parts.Advance(12345), parts.Advance(37655)
	if want := whole.Advance(50000); want != (Counts{a.Offered + b.Offered, a.Lost + b.Lost, a.Waited + b.Waited}) || want.Lost == 0 {
		t.Errorf("%+v and %+v do not add up to %+v", a, b, want)
	}
	if allocations := testing.AllocsPerRun(5, func() { whole.Advance(1000) }); allocations > 0 {
		t.Errorf("%g allocations", allocations)
	}
}

// The target is 10 million slots a second for one output.
func BenchmarkTargetSimulation(b *testing.B) {
	for name, whole := range map[string]bool{"output": false, "switch": true} {
		b.Run(name, func(b *testing.B) {
			s := Scenario{Switch: Switch{Ports: 16, Wavelengths: 4, Load: []float64{0.8}, Burstiness: []float64{4}}, Lines: 20, WholeSwitch: whole}
			sim := NewSimulation(s, rand.NewPCG(1, 2))
			b.ReportAllocs()
			for b.Loop() {
				sim.Advance(10000)
			}
			b.ReportMetric(1e4*float64(b.N)/b.Elapsed().Seconds(), "slots/s")
		})
	}
}
