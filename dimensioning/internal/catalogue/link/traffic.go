package link

import (
	"math"

	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
)

// traffic lists the ways to state a link's traffic.
var traffic = offered.Ways{
	{
		Label: "Load per source",
		Param: model.Param{
			Key: loadKey, Label: "Load per source", Symbol: "ρ̂", Max: 1, OpenMin: true, OpenMax: true, Start: "0.15",
			Help: "The share of the time for which a source sends to this link.",
		},
		Erlangs: ofSources,
		Stated:  func(v model.Values, erlangs float64) float64 { return erlangs / v.Number(sourcesKey) },
	},
	offered.ByErlangs(model.Param{Symbol: "Mρ̂", Max: 1e9, Start: "10", Help: "The intended traffic: sources times load per source."}),
	offered.Scaled("Load per channel", model.Param{
		Key: channelLoadKey, Label: "Load per channel", Symbol: "Mρ̂/K", Max: 1e6, OpenMin: true, Start: "0.5",
		Help: "The intended traffic over the channels that a burst may take.",
	}, channelsOf),
	{
		Label: "On-off ratio",
		Param: model.Param{
			Key: onOffRatioKey, Label: "On-off ratio", Symbol: "λ/μ", Max: 1e9, OpenMin: true, Start: "0.2",
			Help: "A source's mean burst over its mean silence.",
			Span: func(v model.Values) (from, to float64) {
				return v.Number(onOffRatioKey) / 2, 2 * v.Number(onOffRatioKey)
			},
		},
		Erlangs: func(v model.Values, ratio float64) float64 { return ofSources(v, ratio/(1+ratio)) },
		Stated:  func(v model.Values, erlangs float64) float64 { return erlangs / max(v.Number(sourcesKey)-erlangs, 0) },
	},
	offered.ByThroughput("The intended traffic of the whole link, as a bit rate.", separateSystems),
}

// ofSources returns the erlangs of the sources at a load of each.
func ofSources(v model.Values, load float64) float64 {
	sources := v.Number(sourcesKey)
	return min(load*sources, math.Nextafter(sources, 0)) // a load just below 1 must not round up to it
}

// separateSystems counts the groups of channels that share no traffic.
func separateSystems(v model.Values) float64 {
	if converts(v) {
		return 1
	}
	return v.Number(wavelengthsKey)
}

// perSource reports whether the traffic grows with the sources.
func perSource(v model.Values) bool { return v.Applies(loadKey) || v.Applies(onOffRatioKey) }
