package loop

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The inputs differ in load and burstiness, and a slot takes several steps.
func TestBurstySourcesKeepTheirLoadAndBursts(t *testing.T) {
	const slots, tolerance = 50_000, 0.06
	r := Router{Switch: unlike}
	r.Switch.Wavelengths = 90
	s := simulator(t, r).System(Neither).Start(rand.NewPCG(8, 9)).(*state)
	s.sourcesPerStep = sourcesAtOnce + 17
	sent, bursts, wasBusy := make([]float64, r.channels()), make([]float64, r.channels()), make([]bool, r.channels())
	for range slots {
		for s.drawn < r.channels() {
			s.draw()
		}
		var arrivals [2]int32
		for k, output := range s.sending {
			busy := int(output) < r.Switch.Ports
			if busy {
				sent[k]++
				arrivals[output]++
			}
			if busy && !wasBusy[k] {
				bursts[k]++
			}
			wasBusy[k] = busy
		}
		for j, want := range arrivals {
			if got := s.outputs[j].arrived; got != want {
				t.Fatalf("output %d counts %d packets from %d sources", j, got, want)
			}
		}
		s.recirculate(&seen{}, &detail{})
	}
	for k := range sent {
		load, burst := sent[k]/slots, sent[k]/bursts[k]
		if math.Abs(load/r.load(k)-1) > tolerance || math.Abs(burst/r.burstiness(k)-1) > tolerance {
			t.Errorf("source %d has a load of %.3g in bursts of %.3g", k, load, burst)
		}
	}
}
