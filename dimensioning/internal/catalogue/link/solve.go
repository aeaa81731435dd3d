package link

import (
	"context"
	"fmt"
	"math"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/models/link"
)

func unknowns() []model.Unknown {
	unknowns := []model.Unknown{
		{Keys: []model.Key{wavelengthsKey}, When: sizesWavelengths, Solve: solveChannels},
		{Keys: []model.Key{fibersKey}, When: sizesFibres, Solve: solveChannels},
		{Keys: []model.Key{sourcesKey}, Most: true, When: sizesSources, Solve: solveSources},
	}
	return append(unknowns, traffic.Unknowns(solveTraffic)...)
}

// sizesFibres rules out a load per channel, which would raise the traffic with every channel added.
func sizesFibres(v model.Values) bool { return !v.Applies(channelLoadKey) }

func sizesWavelengths(v model.Values) bool { return converts(v) && sizesFibres(v) }

// sizesSources rules out a fixed total traffic for Erlang B, which then
// ignores the sources, and for Engset, whose loss then rises and falls with them.
func sizesSources(v model.Values) bool { return perSource(v) || methodOf(v) <= link.Segmentation }

// solveChannels finds the wavelengths or the fibres.
func solveChannels(ctx context.Context, j model.Job) (model.Outcome, error) {
	l := read(j.Values.With(j.Unknown.Keys[0], 1)) // its channels are those that each one adds
	if l.Channels > link.MaxChannels {
		return solving.Bisect(ctx, j, solving.Monotone{})
	}
	target, _ := j.Target(lossKey)
	guess := math.Ceil(float64(l.EnoughChannels(target)) / float64(l.Channels))
	return solving.Bisect(ctx, j, solving.Monotone{Hi: float64(link.MaxChannels / l.Channels), Guess: guess})
}

func solveSources(ctx context.Context, j model.Job) (model.Outcome, error) {
	v := j.Values
	m := solving.Monotone{Hi: float64(methodOf(v).MaxSources())}
	if perSource(v) {
		m.Guess = 0.7 * channelsOf(v) / traffic.Erlangs(v.With(sourcesKey, 1))
		return solving.Bisect(ctx, j, m)
	}
	m.Lo, m.Guess = math.Floor(traffic.Erlangs(v))+1, channelsOf(v)
	if m.Lo > m.Hi {
		return model.Outcome{}, model.PastLimit(v.TrafficKey(), "%s erlangs need more than the %.0f sources that this method takes", words.Number(traffic.Erlangs(v)), m.Hi)
	}
	o, err := solving.Bisect(ctx, j, m)
	if err != nil || o.Status != model.BeyondLimit {
		return o, err
	}
	// At a fixed traffic the loss rises with the sources towards Erlang B.
	limit, err := j.Evaluate(ctx, o.At.WithChoice(methodKey, "erlang"), j.Targeted())
	if err == nil && j.Meets(limit) {
		o.Status, o.Headline = model.Met, "Any number of sources meets "+j.Goal()
		o.Details = []string{fmt.Sprintf("However many share this traffic, the loss stays under Erlang B's %s. The results are for %s.",
			j.Quote(limit, lossKey), j.Problem.Param(sourcesKey).Phrase(m.Hi))}
	}
	return o, err
}

func solveTraffic(ctx context.Context, j model.Job) (model.Outcome, error) {
	v := j.Values
	channels := channelsOf(v)
	guess := channels * channels / (channels + 3*math.Sqrt(channels))
	if methodOf(v) == link.Erlang && !perSource(v) {
		return solving.Bisect(ctx, j, solving.Monotone{Guess: traffic.Stated(v, guess)})
	}
	most := v.Number(sourcesKey) * (1 - 1e-12)
	return solving.Bisect(ctx, j, solving.Monotone{Hi: traffic.Stated(v, most), Guess: traffic.Stated(v, min(guess, 0.9*most)), Bounded: true})
}
