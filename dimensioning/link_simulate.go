package dimensioning

import (
	"math"
	"math/rand/v2"

	"optidim/dimensioning/internal/replicate"
	"optidim/models/link"
)

// linkPeriods is in the order of link.Periods.
var linkPeriods = []Option{{"exponential", "Exponential"}, {"fixed", "Fixed"}, {"gaussian", "Gaussian"}, {"pareto", "Pareto"}}

// linkSimulatedSize bounds the sources, or else the channels, that every replication holds in memory.
const linkSimulatedSize = 100_000

func linkSimulate(v values) (simulator, error) {
	l, periods := linkOf(v), link.Periods(linkChoice(v, "periods"))
	switch {
	case l.Method != link.Erlang && l.Sources > linkSimulatedSize:
		return simulator{}, pastLimit("sources", "a simulation takes at most %d sources", linkSimulatedSize)
	case l.Method == link.Erlang && l.Channels > linkSimulatedSize:
		return simulator{}, pastLimit("wavelengths", "a simulation takes at most %d channels", linkSimulatedSize)
	case l.Erlangs < linkSimulatedErlangs:
		return simulator{}, pastLimit(v.trafficKey(), "a simulation needs at least %s erlangs", formatNumber(linkSimulatedErlangs))
	}
	probe, err := link.NewSimulator(l, periods, rand.NewPCG(0, 0))
	if err != nil {
		return simulator{}, err
	}
	return simulator{
		results: []string{"loss", "carried", "efficiency"},
		start: func(src *rand.PCG) replicate.Replication {
			s, _ := link.NewSimulator(l, periods, src) // the probe has shown that it succeeds
			return func(bursts int, tally []replicate.Ratio) {
				c := s.Advance(bursts)
				tally[0].Add(c.Lost, c.Offered)
				tally[1].Add(c.Busy, c.Time)
				tally[2].Add(c.Busy, c.Time*float64(l.Channels))
			}
		},
		warmUp: probe.WarmUp(), stride: 5000, whole: "bursts",
		cluster: 1 + math.Sqrt(float64(l.Channels)), notes: linkSimulationNotes(l.Method, periods),
	}, nil
}

// linkSimulatedErlangs is the least traffic whose bursts the simulator's clock resolves.
const linkSimulatedErlangs = 1e-4

func linkSimulationNotes(method link.Method, periods link.Periods) []string {
	if periods == link.Exponential {
		return nil
	}
	name := inSentence(linkPeriods[periods].Label)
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
