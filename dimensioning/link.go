package dimensioning

import (
	"context"
	"fmt"

	"optidim/dimensioning/quantity"
	"optidim/models/link"
)

func init() {
	register(&Problem{
		Key: "link", Title: "Burst-switched link", rank: 2,
		Summary: "Sizes the wavelengths and fibres of a bufferless link that on-off sources share.",
		Assumptions: []string{
			"The sources are alike and independent, and each alternates between sending a burst and silence.",
			"There is no buffer, and control packets and switching take no time.",
			"JET dumps the whole of a blocked burst, and its source stays occupied meanwhile. It is exact for exponential on and off times.",
			"Segmentation dumps a burst only until a channel frees, and its loss is a share of the data. It holds for any on and off times.",
			"Engset frees a blocked source at once and Erlang B has infinitely many sources, so both overstate the loss of JET.",
			"Without conversion each wavelength is a system of its own, with one channel in each fibre; sources and traffic are then per wavelength.",
		},
		Source: `Zukerman, Wong, Rosberg, Lee and Vu, "On Teletraffic Applications to OBS"`,

		Params:       linkParams(),
		Alternatives: []Alternative{linkTrafficWays()},
		Results: []Result{
			{Key: "loss", Label: "Loss", Help: "The share of the bursts that is lost; under segmentation, of the data.", probability: true, Target: true, log: true, better: lower},
			{Key: "offered", Label: "Offered erlangs", Help: "The intended traffic: the mean number of sources that are sending."},
			{Key: "carried", Label: "Carried erlangs", Help: "The mean number of busy channels."},
			{Key: "efficiency", Label: "Efficiency", Help: "Carried erlangs per channel.", better: higher},
		},
		Unknowns:  linkUnknowns(),
		Views:     linkViews(),
		tradeoffs: []tradeoff{{X: "wavelengths", Y: "fibers", when: linkSizesWavelengths}},

		example: Design{
			Inputs:   map[string]string{"sources": "256", "load": "0.15", "wavelengths": "76"},
			SolveFor: []string{"wavelengths"}, Targets: map[string]string{"loss": "1e-9"}, Chart: Chart{View: "methods"},
		},
		traffic: linkTrafficKeys,
		check:   linkCheck, evaluate: linkEvaluate, describe: linkDescribe,
		parts: linkParts, layout: linkLayout, simulate: linkSimulate,
	})
}

// linkMethods is in the order of link.Method.
var linkMethods = []Option{{"jet", "JET"}, {"segmentation", "Segmentation"}, {"engset", "Engset"}, {"erlang", "Erlang B"}}

func linkParams() []Param {
	return []Param{
		{
			Key: "method", Label: "Method", Group: "Model", Shape: Choice, Choices: linkMethods, Default: "jet",
			Help: "JET dumps a blocked burst whole, segmentation only its head; Engset and Erlang B approximate JET.",
		},
		{
			Key: "sources", Label: "Sources", Symbol: "M", Group: "Traffic", Unit: quantity.Count, Min: 1, Max: link.MaxSources,
			Start: "256", Empty: "unlimited", one: "source", many: "sources", span: linkSourcesSpan,
			Help: fmt.Sprintf("Input wavelengths that feed this link; without conversion, those of one colour. JET takes up to %d.", link.MaxJETSources),
		},
		{
			Key: "load", Label: "Load per source", Symbol: "ρ̂", Group: "Traffic", Max: 1, openMin: true, openMax: true, Start: "0.15",
			Help: "The share of the time for which a source sends to this link.", span: linkTrafficSpan("load"),
		},
		{
			Key: "erlangs", Label: "Traffic in erlangs", Symbol: "Mρ̂", Group: "Traffic", Max: 1e9, openMin: true, Start: "10",
			Help: "The intended traffic: sources times load per source.", span: linkTrafficSpan("erlangs"),
		},
		{
			Key: "channel_load", Label: "Load per channel", Symbol: "Mρ̂/K", Group: "Traffic", Max: 1e6, openMin: true, Start: "0.5",
			Help: "The intended traffic over the channels that a burst may take.", span: linkTrafficSpan("channel_load"),
		},
		{
			Key: "on_off_ratio", Label: "On-off ratio", Symbol: "λ/μ", Group: "Traffic", Max: 1e9, openMin: true, Start: "0.2",
			Help: "A source's mean burst over its mean silence.",
		},
		{
			Key: "wavelengths", Label: "Wavelengths", Symbol: "W", Group: "Link", Unit: quantity.Count, Min: 1, Max: link.MaxChannels,
			Start: "32", one: "wavelength", many: "wavelengths", span: linkWavelengthsSpan,
			Help: "Wavelengths in each fibre.",
		},
		{
			Key: "fibers", Label: "Fibres", Symbol: "F", Group: "Link", Unit: quantity.Count, Min: 1, Max: link.MaxChannels,
			Default: "1", one: "fibre", many: "fibres",
			Help: "Parallel fibres in the link.",
		},
		{
			Key: "conversion", Label: "Conversion", Group: "Link", Shape: Choice, Choices: []Option{{"full", "Full"}, {"none", "None"}}, Default: "full",
			Help: "With full conversion a burst may take any wavelength; with none, only its own in any fibre.",
		},
		{
			Key: "periods", Label: "On and off times", Group: "Simulation", Role: Simulation, Shape: Choice, Choices: linkPeriods, Default: "exponential",
			Help: "Gaussian times deviate by 4% of their mean; Pareto times have the shape 1.5.",
		},
	}
}

// linkChoice returns the place among its options of the choice made for a key.
func linkChoice(v values, key string) int {
	for i, o := range v.problem.Param(key).Choices {
		if o.Key == v.choice(key) {
			return i
		}
	}
	return 0
}

func linkMethod(v values) link.Method { return link.Method(linkChoice(v, "method")) }

func linkConverts(v values) bool { return v.choice("conversion") == "full" }

// linkChannels returns K, or NaN while it is being solved for.
func linkChannels(v values) float64 {
	if linkConverts(v) {
		return v.number("fibers") * v.number("wavelengths")
	}
	return v.number("fibers")
}

// linkOf needs every value known.
func linkOf(v values) link.Link {
	return link.Link{Method: linkMethod(v), Sources: v.count("sources"), Erlangs: linkErlangs(v), Channels: int(linkChannels(v))}
}

func linkCheck(v values) error {
	method, sources := linkMethod(v), v.number("sources")
	switch {
	case !v.has("sources") && method != link.Erlang:
		return badInput("sources", "is needed; only the erlang method does without it")
	case !v.has("sources") && linkPerSource(v):
		return badInput("sources", "is needed with %s; or state the traffic as erlangs", v.trafficKey())
	case sources > float64(method.MaxSources()):
		return pastLimit("sources", "JET takes at most %d sources; for more, use engset, which errs on the safe side", link.MaxJETSources)
	case linkChannels(v) > link.MaxChannels:
		return pastLimit("wavelengths", "fibres times wavelengths may be at most %d", link.MaxChannels)
	case method != link.Erlang && linkErlangs(v) >= sources:
		return badInput(v.trafficKey(), "%s erlangs is too much for %s, which send less than 1 erlang each; lower it or add sources",
			formatNumber(linkErlangs(v)), counted(v.count("sources"), "source", "sources"))
	}
	return nil
}

func linkEvaluate(_ context.Context, v values, want wanted) (evaluation, error) {
	l := linkOf(v)
	r, err := l.Evaluate()
	if err != nil {
		return evaluation{}, err
	}
	e := evaluation{results: map[string]float64{
		"loss": r.Loss, "offered": l.Erlangs, "carried": r.Carried, "efficiency": r.Carried / float64(l.Channels),
	}}
	if l.Method == link.Engset || l.Method == link.Erlang && v.has("sources") {
		e.accuracy = Approximate
	}
	if want == nil {
		e.notes = linkNotes(v, l)
	}
	return e, nil
}

func linkNotes(v values, l link.Link) []string {
	var notes []string
	switch {
	case l.Method == link.Erlang && v.has("sources"):
		notes = append(notes, "Erlang B takes the sources to be infinitely many, which overstates the loss.")
	case l.Method != link.Erlang && l.Channels >= l.Sources:
		notes = append(notes, "Every source has a channel of its own, so nothing is ever lost.")
	case l.Method == link.Engset:
		notes = append(notes, "Engset lets a blocked source try again at once, which overstates the loss of JET, most at high load.")
	case l.Method == link.Segmentation:
		notes = append(notes, "Under segmentation the loss is a share of the data, not of the bursts.")
	}
	if !linkConverts(v) {
		notes = append(notes, "Without conversion a burst has one channel in each fibre. Sources and erlangs are per wavelength.")
	}
	return notes
}
