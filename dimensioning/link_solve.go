package dimensioning

import (
	"context"
	"math"

	"optidim/models/link"
)

func linkUnknowns() []Unknown {
	unknowns := []Unknown{
		{Keys: []string{"wavelengths"}, when: linkSizesWavelengths, solve: linkSolveChannels},
		{Keys: []string{"fibers"}, when: linkSizesFibres, solve: linkSolveChannels},
		{Keys: []string{"sources"}, most: true, when: linkSizesSources, solve: linkSolveSources},
	}
	for _, key := range linkTrafficKeys {
		unknowns = append(unknowns, Unknown{Keys: []string{key}, most: true, solve: linkSolveTraffic})
	}
	return unknowns
}

// linkSizesFibres rules out a load per channel, which would raise the traffic with every channel added.
func linkSizesFibres(v values) bool { return !v.applies("channel_load") }

func linkSizesWavelengths(v values) bool { return linkConverts(v) && linkSizesFibres(v) }

// linkSizesSources rules out a fixed total traffic for Erlang B, which then
// ignores the sources, and for Engset, whose loss then rises and falls with them.
func linkSizesSources(v values) bool { return linkPerSource(v) || linkMethod(v) <= link.Segmentation }

// linkSolveChannels finds the wavelengths or the fibres.
func linkSolveChannels(ctx context.Context, j job) (outcome, error) {
	l := linkOf(j.values.with(j.unknown.Keys[0], 1)) // its channels are those that each one adds
	if l.Channels > link.MaxChannels {
		return j.bisect(ctx, monotone{})
	}
	target, _ := j.target("loss")
	guess := math.Ceil(float64(l.EnoughChannels(target)) / float64(l.Channels))
	return j.bisect(ctx, monotone{hi: float64(link.MaxChannels / l.Channels), guess: guess})
}

func linkSolveSources(ctx context.Context, j job) (outcome, error) {
	v := j.values
	m := monotone{hi: float64(linkMethod(v).MaxSources())}
	if linkPerSource(v) {
		m.guess = 0.7 * linkChannels(v) / linkErlangs(v.with("sources", 1))
		return j.bisect(ctx, m)
	}
	m.lo, m.guess = math.Floor(linkErlangs(v))+1, linkChannels(v)
	if m.lo > m.hi {
		return outcome{}, pastLimit(v.trafficKey(), "%s erlangs need more than the %.0f sources that this method takes", formatNumber(linkErlangs(v)), m.hi)
	}
	return j.bisect(ctx, m)
}

func linkSolveTraffic(ctx context.Context, j job) (outcome, error) {
	v, key := j.values, j.unknown.Keys[0]
	channels := linkChannels(v)
	guess := channels * channels / (channels + 3*math.Sqrt(channels))
	if linkMethod(v) == link.Erlang && !linkPerSource(v) {
		return j.bisect(ctx, monotone{guess: linkStated(v, key, guess)})
	}
	most := v.number("sources") * (1 - 1e-12)
	return j.bisect(ctx, monotone{hi: linkStated(v, key, most), guess: linkStated(v, key, min(guess, 0.9*most)), bounded: true})
}
