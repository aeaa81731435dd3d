package router

import (
	"errors"
	"fmt"
	"math"
)

// MaxSimulatedSources bounds the sources that feed the queues of a simulation.
const MaxSimulatedSources = 1 << 16

// Scenario is what to simulate. With neither WholeSwitch nor ParetoShape it
// makes the assumptions of the model with [Output.Unaggregated].
type Scenario struct {
	Switch
	// Lines is the number of delay lines at each output.
	Lines int
	// Observed is the output whose packets are counted, from 0.
	Observed int
	// WholeSwitch gives every input wavelength one state: idle, or sending a
	// burst to one output. The model instead lets it feed each output independently.
	// It needs a load of at most β/(β + 1), to leave a slot between bursts.
	WholeSwitch bool
	// ParetoShape, if not 0, gives burst lengths a heavy tail of that index,
	// which must be above 1. Their mean stays the same.
	ParetoShape float64
}

// Validate reports why the scenario cannot be simulated.
func (s Scenario) Validate() error {
	if err := errors.Join(s.Switch.Validate(), checkLines(s.Lines)); err != nil {
		return err
	}
	switch {
	case s.Observed < 0 || s.Observed >= s.Ports:
		return fmt.Errorf("the observed output must be one of the %d", s.Ports)
	case s.Ports*s.servers() > MaxSimulatedSources:
		return fmt.Errorf("ports times wavelengths must be at most %d to simulate", MaxSimulatedSources)
	case s.ParetoShape != 0 && !(s.ParetoShape > 1):
		return errors.New("the Pareto shape must be above 1")
	case len(s.Burstiness) == 0 && (s.WholeSwitch || s.ParetoShape != 0):
		return errors.New("burstiness is needed for the whole switch and for Pareto bursts")
	}
	if i, ok := s.Overbooked(); ok && s.WholeSwitch {
		return fmt.Errorf("the load of input %d leaves no slot between its bursts", i+1)
	}
	return nil
}

// Overbooked returns the first input whose load is above β/(β + 1). Only the
// model, which looks at one output at a time, can describe such an input.
func (s Switch) Overbooked() (input int, ok bool) {
	for i := range s.Ports {
		if beta := s.burstiness(i); beta > 0 && s.load(i) > beta/(beta+1)*(1+roundoff) {
			return i, true
		}
	}
	return 0, false
}

// Pace is a rough guide to running a [Scenario].
type Pace struct {
	// WarmUp is the slots to discard: several times what the queue remembers.
	WarmUp int
	// SlotsPerMillisecond is about how fast it runs.
	SlotsPerMillisecond int
	// Cluster is a cautious guess at the packets lost in one overflow.
	Cluster float64
}

// Pace returns the guide for a valid scenario.
func (s Scenario) Pace() Pace {
	const (
		eventsPerMillisecond = 6e4 // an event is a slot, or the start or the end of a burst
		// The warm-up allows for this many slots, longest bursts and relaxation times.
		minWarmUp, warmUpBursts, warmUpRelaxations, maxWarmUp = 1000, 20, 5, 1e9
	)
	n := float64(s.servers())
	var offered, variance, events, longest float64 // the first three per slot
	for i := range s.Ports {
		burst, packets := max(s.burstiness(i), 1), n*s.load(i)*s.share(i, s.Observed)
		offered += packets
		variance += 2 * burst * packets
		longest = max(longest, burst)
		if s.WholeSwitch {
			packets = n * s.load(i)
		}
		events += 2*packets/burst + n/1000
	}
	// The queue ranges over the whole buffer, or as far as its drift lets it.
	drift, reach := math.Abs(n-offered)+1e-9, n*float64(s.Lines)
	if offered < n {
		reach = min(reach, 4*variance/drift)
	}
	relaxation := min(reach/drift, reach*reach/(variance+1e-9))
	if s.WholeSwitch { // a burst also draws its output, and every output has a queue
		events = 1.5*events + float64(s.Ports)/2
	}
	return Pace{
		WarmUp:              int(min(minWarmUp+warmUpBursts*longest+warmUpRelaxations*relaxation, maxWarmUp)),
		SlotsPerMillisecond: int(eventsPerMillisecond/(1+events)) + 1,
		Cluster:             longest*(1+math.Sqrt(n)) + min(reach, variance/drift)/2,
	}
}
