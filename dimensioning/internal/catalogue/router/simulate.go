package router

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
	"optidim/dimensioning/internal/words"
	"optidim/models/router"
)

// Focus picks the output to simulate, and narrows the model's results to it. Unless the user
// names one, it is the output that should lose most under the simulation's assumptions.
func (formula) Focus(v model.Values, analytical model.Evaluation) (model.Values, model.Evaluation) {
	if analytical.Outputs == nil {
		return v, analytical
	}
	if !v.Has(outputKey) {
		v = v.With(outputKey, float64(worstKind(expectedLosses(v, analytical))+1))
	}
	if j := v.Count(outputKey) - 1; j < len(analytical.Outputs) {
		analytical.Results = analytical.Outputs[j]
	}
	return v, analytical
}

func simulate(v model.Values) (model.Simulator, error) {
	s, err := readScenario(v)
	if err != nil {
		return model.Simulator{}, err
	}
	pace, slot := s.Pace(), slotted.Packets.Seconds(v)
	sim := model.Simulator{
		Results: []model.Key{lossKey, meanDelaySlotsKey}, Whole: "packets", Notes: simulationNotes(v, s),
		WarmUp: pace.WarmUp, Stride: pace.SlotsPerMillisecond, Cluster: pace.Cluster,
	}
	m := newDesign(v)
	sim.Given = m.hardware(slices.Repeat([]router.Result{{Lines: s.Lines}}, len(m.kinds)))
	if slot > 0 {
		sim.Results = append(sim.Results, meanDelayKey)
	}
	sim.Start = func(src *rand.PCG) replicate.Replication {
		run := router.NewSimulation(s, src)
		return func(steps int, tally []replicate.Ratio) {
			c := run.Advance(steps)
			tally[0].Add(float64(c.Lost), float64(c.Offered))
			tally[1].Add(float64(c.Waited), float64(c.Offered-c.Lost))
			if slot > 0 {
				tally[2].Add(float64(c.Waited)*slot, float64(c.Offered-c.Lost))
			}
		}
	}
	if s.ParetoShape != 0 {
		sim.WhyNotRare = "With Pareto bursts a rare loss comes from a few very long bursts, which neither importance sampling nor splitting can favour, so this is a plain run."
		return sim, nil
	}
	plain := sim
	sim.Rare = func(ctx context.Context, _ []model.Key, _ uint64) (model.Simulator, error) {
		return withImportanceSampling(ctx, s, plain)
	}
	return sim, nil
}

// withImportanceSampling takes the loss from the paths of a sampler. The plain run goes on
// beside them, for the delay.
func withImportanceSampling(ctx context.Context, s router.Scenario, plain model.Simulator) (model.Simulator, error) {
	sampler, err := router.NewSampler(ctx, s)
	switch {
	case errors.Is(err, router.ErrNotRare):
		return plain, nil
	case errors.Is(err, router.ErrTooLarge):
		plain.WhyNotRare = "Importance sampling would take too long, as an overflow builds up over very many slots or hangs on a source that hardly ever sends. So this is a plain run."
		return plain, nil
	case err != nil:
		return plain, err
	}
	const plainShare = 5 // the plain run gets one part in so many of the time
	sim := plain
	sim.Method, sim.Whole, sim.Cluster = "importance sampling", "histories of the traffic", 1
	sim.Stride = plain.Stride/plainShare + 1
	sim.Start = func(src *rand.PCG) replicate.Replication {
		run, slots, paths := plain.Start(src), 0, 0
		return func(steps int, tally []replicate.Ratio) {
			loss := tally[0]
			run(steps, tally)
			// The paths need no warm-up, and their number must not depend on how they turn out.
			slots += steps
			if due := max(slots-sim.WarmUp, 0) / sim.Stride * sampler.PathsPerMillisecond(); due > paths {
				loss.Add(sampler.Sample(src, due-paths)*float64(due-paths), float64(due-paths))
				paths = due
			}
			tally[0] = loss
		}
	}
	return sim, nil
}

func readScenario(v model.Values) (router.Scenario, error) {
	m := newDesign(v)
	s := router.Scenario{
		Switch: m.Switch, Lines: v.Count(linesKey), Observed: v.Count(outputKey) - 1,
		WholeSwitch: v.Is(scopeKey, "switch"), ParetoShape: v.Number(shapeKey),
	}
	if !v.Has(outputKey) {
		s.Observed = m.firstOutput(m.worstFirst()[0])
	}
	switch {
	case s.Observed >= s.Ports:
		return s, model.BadInput(outputKey, "%d is not on this switch; it takes a whole number from 1 to %d", s.Observed+1, s.Ports)
	case m.busiest().Load() == 0:
		return s, model.BadInput(v.TrafficKey(), "is 0, so there is nothing to simulate")
	case s.Output(s.Observed).Load() == 0:
		return s, model.BadInput(outputKey, "%d gets no traffic, so there is nothing to simulate; pick another", s.Observed+1)
	case !s.NoConversion && s.Ports*s.Wavelengths > router.MaxSimulatedSources:
		return s, model.PastLimit(portsKey, "times wavelengths must be at most %d to simulate; reduce either", router.MaxSimulatedSources)
	}
	if i, ok := s.Overbooked(); ok && s.WholeSwitch {
		return s, model.BadInput(scopeKey, "%s; lower the load, raise the burstiness or simulate one output", tooBusy(v, i))
	}
	return s, s.Validate()
}

func simulationNotes(v model.Values, s router.Scenario) []string {
	var notes []string
	if s.Routing != nil {
		notes = append(notes, fmt.Sprintf("The figures are for output %s, with %s.", slotted.PortName(v, s.Observed), words.Counted(s.Lines, "delay line", "delay lines")))
	}
	if s.WholeSwitch {
		notes = append(notes, "Every input wavelength was either idle or sending a burst to one output.")
	}
	if s.ParetoShape > 0 && s.ParetoShape <= 2 {
		notes = append(notes, "These burst lengths have infinite variance, so the estimate settles slowly and its interval may be too narrow.")
	}
	return notes
}
