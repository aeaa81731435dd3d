package link

import (
	"math"
	"math/rand/v2"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
	"optidim/dimensioning/internal/words"
	"optidim/models/link"
	"optidim/models/splitting"
)

// periodChoices is in the order of link.Periods.
var periodChoices = []model.Option{{Key: "exponential", Label: "Exponential"}, {Key: "fixed", Label: "Fixed"}, {Key: "gaussian", Label: "Gaussian"}, {Key: "pareto", Label: "Pareto"}}

// maxSimulatedSize bounds the sources, or else the channels, that every replication holds in memory.
const maxSimulatedSize = 100_000

func simulate(v model.Values) (model.Simulator, error) {
	l, periods := read(v), link.Periods(v.Chosen(periodsKey))
	switch {
	case l.Method != link.Erlang && l.Sources > maxSimulatedSize:
		return model.Simulator{}, model.PastLimit(sourcesKey, "a simulation takes at most %d sources", maxSimulatedSize)
	case l.Method == link.Erlang && l.Channels > maxSimulatedSize:
		return model.Simulator{}, model.PastLimit(wavelengthsKey, "a simulation takes at most %d channels", maxSimulatedSize)
	case l.Erlangs < minSimulatedErlangs:
		return model.Simulator{}, model.PastLimit(v.TrafficKey(), "a simulation needs at least %s erlangs", words.Number(minSimulatedErlangs))
	}
	probe, err := link.NewSimulator(l, periods, rand.NewPCG(0, 0))
	if err != nil {
		return model.Simulator{}, err
	}
	start := func(src *rand.PCG) *link.Simulator {
		s, _ := link.NewSimulator(l, periods, src) // the probe has shown that it succeeds
		return s
	}
	s := model.Simulator{
		Results: []model.Key{lossKey, carriedKey, efficiencyKey},
		Start: func(src *rand.PCG) replicate.Replication {
			sim := start(src)
			return func(bursts int, tally []replicate.Ratio) { add(tally, sim.Advance(bursts), l) }
		},
		WarmUp: probe.WarmUp(), Stride: 5000, Whole: "bursts",
		Cluster: 1 + math.Sqrt(float64(l.Channels)), Notes: simulationNotes(l.Method, periods, v.Problem.InSentence(v.Display(periodsKey))),
	}
	switch {
	case periods == link.Exponential:
		s = s.WithSplitting(model.Splitting{
			Tallied: s.Results, WarmUp: s.WarmUp, Stride: 2 * s.Stride,
			Start: func(src *rand.PCG) splitting.State { return start(src).Splittable() },
		})
	case periods == link.Pareto:
		s.WhyNotRare = "No method for rare events is used with heavy-tailed times, where one very long period decides the outcome, so this is a plain run."
	case l.Method == link.Engset:
		s.WhyNotRare = "No method for rare events suits nearly periodic sources that a loss puts out of step, so this is a plain run."
	case l.Erlangs > maxCrowdedErlangs:
		s.WhyNotRare = "With these periods the method for rare events takes at most " + words.Number(maxCrowdedErlangs) + " erlangs, so this is a plain run."
	case probe.Crowded() != nil:
		s = s.WithImportanceSampling([]model.Key{lossKey}, func(src *rand.PCG) replicate.Replication { return crowded(start(src), l) })
	}
	return s, nil
}

func add(tally []replicate.Ratio, c link.Counts, l link.Link) {
	tally[0].Add(c.Lost, c.Offered)
	tally[1].Add(c.Busy, c.Time)
	tally[2].Add(c.Busy, c.Time*float64(l.Channels))
}

// maxCrowdedErlangs keeps one sample of a crowded link to some milliseconds.
const maxCrowdedErlangs = 5000

// crowded returns a replication that gives half of its steps to samples of the loss, and half to a plain run for the other results.
func crowded(sim *link.Simulator, l link.Link) replicate.Replication {
	sample, owed := sim.Crowded(), 0
	return func(bursts int, tally []replicate.Ratio) {
		c := sim.Advance(bursts / 2)
		c.Lost, c.Offered = 0, 0
		for owed += bursts / 2; owed > 0; c.Offered++ {
			loss, drawn := sample()
			c.Lost, owed = c.Lost+loss, owed-drawn
		}
		add(tally, c, l)
	}
}

// minSimulatedErlangs is the least traffic whose bursts the simulator's clock resolves.
const minSimulatedErlangs = 1e-4

func simulationNotes(method link.Method, periods link.Periods, name string) []string {
	if periods == link.Exponential {
		return nil
	}
	notes := []string{"The on and off times are " + name + ". The formula depends only on their means."}
	switch method {
	case link.JET:
		notes[0] = "The on and off times are " + name + ", where the JET chain assumes exponential ones."
	case link.Erlang:
		notes[0] = "The burst lengths are " + name + ", and the arrivals are Poisson. The formula depends only on the mean length."
	}
	switch {
	case periods == link.Fixed && method != link.Erlang:
		notes = append(notes, "Periodic sources keep their phases, so the result is an average over random phases; any one set may lose far more or less.")
	case periods == link.Pareto:
		notes = append(notes, "Pareto times have no finite variance, so the run settles slowly and its interval may be too narrow.")
	}
	return notes
}
