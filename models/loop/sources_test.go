package loop

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The sources fill more than one word, and their inputs differ in load and burstiness.
func TestBurstySourcesKeepTheirLoadAndBursts(t *testing.T) {
	const slots, tolerance = 50_000, 0.06
	r := Router{Switch: unlike}
	r.Switch.Wavelengths = 40
	s := simulator(t, r).System(Neither).Start(rand.NewPCG(8, 9)).(*state)
	sent, bursts, wasBusy := make([]float64, r.channels()), make([]float64, r.channels()), make([]bool, r.channels())
	for range slots {
		s.drawChanges()
		var arrivals [2]int32
		for k := range sent {
			busy := s.busy[k/wordSize]>>(k%wordSize)&1 == 1
			if busy {
				sent[k]++
				arrivals[s.sending[k]]++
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
