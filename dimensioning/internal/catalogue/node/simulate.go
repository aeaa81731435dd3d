package node

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/models/node"
	"optidim/models/splitting"
)

// tallied is the tally of the model's simulator.
var tallied = []model.Key{lossKey, noWavelengthKey, noConverterKey, utilizationKey, meanDelayKey}

var partKeys = map[node.Cause]model.Key{node.NoWavelength: noWavelengthKey, node.NoConverter: noConverterKey}

// maxSplitChannels bounds the horizons of a pool with lines, of which every replication keeps a copy for each level.
const maxSplitChannels = 8192

func simulate(v model.Values) (model.Simulator, error) {
	n := read(v)
	sim, err := node.NewSimulator(n)
	if err != nil {
		return model.Simulator{}, model.PastLimit(v.TrafficKey(), "a simulation needs a load of at least %s per wavelength", words.Number(node.MinSimulatedLoad))
	}
	s := model.Simulator{Whole: "packets", Given: givenResults(n), Cluster: 2 * math.Sqrt(n.Arrivals.Dispersion()*(1+n.Erlangs))}
	causes := sim.Causes()
	if len(causes) == 1 {
		s.Given[noConverterKey] = 0
	}
	if n.Lines == 0 {
		s.Given[meanDelayKey] = 0
	}
	s.Results = slices.DeleteFunc(slices.Clone(tallied), func(key model.Key) bool {
		return key == noConverterKey && len(causes) == 1 || key == utilizationKey && n.Converters == 0 || key == meanDelayKey && n.Lines == 0
	})
	s = s.WithStates(states(sim, node.Neither))
	if n.Lines > 0 && n.Fibers/pools(n)*n.Wavelengths > maxSplitChannels {
		s.WhyNotRare = "With delay lines the method for rare events takes at most " + words.Number(maxSplitChannels) + " channels to a pool, so this is a plain run."
		return s, nil
	}
	plain := s
	s.Rare = func(ctx context.Context, judged []model.Key, seed uint64) (model.Simulator, error) {
		guess, err := n.Guess(ctx)
		if err != nil {
			return plain, err
		}
		if len(causes) > 1 && isPoolAlone(n, guess) && !slices.Contains(judged, noWavelengthKey) {
			return plain.WithSplitting(states(sim, node.NoConverter)).Rare(ctx, judged, seed)
		}
		var likeliestFirst []model.Cause
		for _, c := range causes {
			likeliestFirst = append(likeliestFirst, model.Cause{Splitting: states(sim, c), Part: partKeys[c]})
		}
		if guess.NoConverter > guess.NoWavelength {
			slices.Reverse(likeliestFirst)
		}
		return plain.WithSplittingByCause(likeliestFirst...).Rare(ctx, judged, seed)
	}
	return s, nil
}

// isPoolAlone reports whether the loss for no wavelength is surely too small to need a run of its own.
// The run for the pool still counts any that it sees. The guess is not trusted with bursts, or near overload.
func isPoolAlone(n node.Node, guess node.Result) bool {
	const negligible, nearOverload = 1e-4, 0.9
	withVoids := n.Erlangs / float64(n.Wavelengths) * (1 + n.Granularity/n.Packet/2)
	return n.Lines > 0 && !n.PreferConversion && n.Arrivals.SCV() <= 1 && withVoids < nearOverload &&
		guess.NoWavelength < negligible*guess.NoConverter
}

func states(sim node.Simulator, favoured node.Cause) model.Splitting {
	s := model.Splitting{Tallied: tallied, Start: func(src *rand.PCG) splitting.State { return sim.Start(src, favoured) }}
	s.WarmUp, s.Stride = sim.Pace(favoured)
	return s
}
