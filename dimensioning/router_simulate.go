package dimensioning

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/internal/replicate"
	"optidim/models/router"
)

// routerFocus picks the output to simulate, the worst unless the user names
// one, and narrows the model's results to it.
func routerFocus(v values, model evaluation) (values, evaluation) {
	if model.outputs == nil {
		return v, model
	}
	if !v.has("output") {
		v = v.with("output", float64(routerWorstOutputs(model)[0]+1))
	}
	if j := v.count("output") - 1; j < len(model.outputs) {
		model.results = model.outputs[j]
	}
	return v, model
}

func routerSimulate(v values) (simulator, error) {
	s, err := routerScenario(v)
	if err != nil {
		return simulator{}, err
	}
	pace, slot := s.Pace(), v.number("slot")
	sim := simulator{
		results: []string{"loss", "mean_delay_slots"}, whole: "packets", notes: routerSimulationNotes(s),
		warmUp: pace.WarmUp, stride: pace.SlotsPerMillisecond, cluster: pace.Cluster,
	}
	if slot > 0 {
		sim.results = append(sim.results, "mean_delay")
	}
	sim.start = func(src *rand.PCG) replicate.Replication {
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
	return sim, nil
}

func routerScenario(v values) (router.Scenario, error) {
	m := newRouterModel(v)
	s := router.Scenario{
		Switch: m.Switch, Lines: v.count("lines"), Observed: v.count("output") - 1,
		WholeSwitch: v.choice("scope") == "switch", ParetoShape: v.number("shape"),
	}
	if !v.has("output") {
		s.Observed = slices.Index(m.kindOf, slices.IndexFunc(m.kinds, m.busiest().Equal))
	}
	switch {
	case s.Observed >= s.Ports:
		return s, badInput("output", "%d is not on this switch; it takes a whole number from 1 to %d", s.Observed+1, s.Ports)
	case m.busiest().Load() == 0:
		return s, badInput(v.trafficKey(), "is 0, so there is nothing to simulate")
	case s.Output(s.Observed).Load() == 0:
		return s, badInput("output", "%d gets no traffic, so there is nothing to simulate; pick another", s.Observed+1)
	case !s.NoConversion && s.Ports*s.Wavelengths > router.MaxSimulatedSources:
		return s, pastLimit("ports", "times wavelengths must be at most %d to simulate; reduce either", router.MaxSimulatedSources)
	}
	if i, ok := s.Overbooked(); ok && s.WholeSwitch {
		load, beta, input := s.Load[i%len(s.Load)], s.Burstiness[i%len(s.Burstiness)], "each input"
		if len(s.Load) > 1 || len(s.Burstiness) > 1 {
			input = fmt.Sprintf("input %d", i+1)
		}
		return s, badInput("scope", "the whole switch needs an idle slot between bursts, so at a burstiness of %s the load of %s can be at most %s, not %s; "+
			"lower the load, raise the burstiness or simulate one output", formatNumber(beta), input, formatNumber(rounded(beta/(beta+1), 4, lower)), formatNumber(load))
	}
	return s, s.Validate()
}

func routerSimulationNotes(s router.Scenario) []string {
	var notes []string
	if s.Routing != nil {
		notes = append(notes, fmt.Sprintf("The figures are for output %d, with %s.", s.Observed+1, counted(s.Lines, "delay line", "delay lines")))
	}
	switch {
	case s.WholeSwitch:
		notes = append(notes, "Every input wavelength was either idle or sending a burst to one output.")
	case s.Routing != nil && s.Burstiness != nil:
		notes = append(notes, "Each of its sources was followed separately, where the model keeps only their count.")
	}
	if s.ParetoShape > 0 && s.ParetoShape <= 2 {
		notes = append(notes, "These burst lengths have infinite variance, so the estimate settles slowly and its interval may be too narrow.")
	}
	return notes
}
