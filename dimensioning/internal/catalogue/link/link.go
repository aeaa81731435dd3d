// Package link is the entry of the catalogue for a bufferless burst-switched link.
package link

import (
	"context"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/link"
)

// The keys of the parameters.
var (
	methodKey      = model.NewKey("method")
	sourcesKey     = model.NewKey("sources")
	loadKey        = offered.Load
	channelLoadKey = model.NewKey("channel_load")
	onOffRatioKey  = model.NewKey("on_off_ratio")
	wavelengthsKey = model.NewKey("wavelengths")
	fibersKey      = model.NewKey("fibers")
	conversionKey  = model.NewKey("conversion")
	periodsKey     = model.NewKey("periods")
)

// The keys of the results.
var (
	lossKey       = model.NewKey("loss")
	offeredKey    = model.NewKey("offered")
	carriedKey    = model.NewKey("carried")
	efficiencyKey = model.NewKey("efficiency")
)

// Problem declares the model.
var Problem = &model.Problem{
	Key: "link", Title: "Burst-switched link",
	Summary: "Sizes the wavelengths and fibres of a bufferless link that on-off sources share.",
	Assumptions: []string{
		"The sources are alike and independent, and each alternates between sending a burst and silence.",
		"There is no buffer, and control packets and switching take no time.",
		"JET dumps the whole of a blocked burst, and its source stays occupied meanwhile. It is exact for exponential on and off times.",
		"Segmentation dumps a burst only until a channel frees, and its loss is a share of the data. It holds for any on and off times.",
		"Engset frees a blocked source at once and Erlang B has infinitely many sources, so both overstate the loss of JET.",
		"Without conversion each wavelength is a system of its own, with one channel in each fibre; sources and traffic are then per wavelength.",
	},
	Question:    "How many wavelengths does a link without buffers need?",
	Source:      `Zukerman, Wong, Rosberg, Lee and Vu, "On Teletraffic Applications to OBS"`,
	ProperNames: []string{"Engset", "Erlang B", "Gaussian", "Pareto"},

	Params:       params(),
	Alternatives: []model.Alternative{traffic.Alternative()},
	Results: []model.Result{
		{Key: lossKey, Label: "Loss", Help: "The share of the bursts that is lost; under segmentation, of the data.", Probability: true, Target: true, Log: true, Better: model.Lower},
		{Key: offeredKey, Label: "Offered erlangs", Help: "The intended traffic: the mean number of sources that are sending."},
		{Key: carriedKey, Label: "Carried erlangs", Help: "The mean number of busy channels."},
		{Key: efficiencyKey, Label: "Efficiency", Help: "Carried erlangs per channel.", Better: model.Higher},
		offered.CarriedResult,
	},
	Unknowns:  unknowns(),
	Views:     views,
	Tradeoffs: []model.Tradeoff{{X: wavelengthsKey, Y: fibersKey, When: sizesWavelengths}},

	Example: model.Example{
		Inputs:   map[model.Key]string{sourcesKey: "256", loadKey: "0.15", wavelengthsKey: "76"},
		SolveFor: []model.Key{wavelengthsKey}, Targets: map[model.Key]string{lossKey: "1e-9"}, View: "methods",
	},
	Evaluator: formula{}, Traffic: traffic, Derive: traffic.Derive(lossKey),
	Parts: parts, Layout: layout, Simulate: simulate,
}

// formula is the model's Evaluator: the loss by the chosen method.
type formula struct{}

var _ interface {
	model.Describer
	model.ZeroKnower
} = formula{}

// methodChoices is in the order of link.Method.
var methodChoices = []model.Option{{Key: "jet", Label: "JET"}, {Key: "segmentation", Label: "Segmentation"}, {Key: "engset", Label: "Engset"}, {Key: "erlang", Label: "Erlang B"}}

func params() []model.Param {
	return slices.Concat([]model.Param{
		{
			Key: methodKey, Label: "Method", Group: "Model", Shape: model.Choice, Choices: methodChoices, Default: "jet",
			Help: "JET dumps a blocked burst whole, segmentation only its head; Engset and Erlang B approximate JET.",
		},
		{
			Key: sourcesKey, Label: "Sources", Symbol: "M", Group: "Traffic", Duty: true, Unit: quantity.Count, Min: 1, Max: link.MaxSources,
			Start: "256", Empty: "unlimited", One: "source", Many: "sources", Span: sourcesSpan,
			Help: fmt.Sprintf("Input wavelengths that feed this link; without conversion, those of one colour. JET takes up to %d.", link.MaxJETSources),
		},
	}, traffic.Params(trafficSpan), []model.Param{
		{
			Key: wavelengthsKey, Label: "Wavelengths", Symbol: "W", Group: "Link", Unit: quantity.Count, Min: 1, Max: link.MaxChannels,
			Start: "32", One: "wavelength", Many: "wavelengths", Span: wavelengthsSpan,
			Help: "Wavelengths in each fibre.",
		},
		{
			Key: fibersKey, Label: "Fibres", Symbol: "F", Group: "Link", Unit: quantity.Count, Min: 1, Max: link.MaxChannels,
			Default: "1", One: "fibre", Many: "fibres",
			Help: "Parallel fibres in the link.",
		},
		{
			Key: conversionKey, Label: "Conversion", Group: "Link", Shape: model.Choice, Choices: []model.Option{{Key: "full", Label: "Full"}, {Key: "none", Label: "None"}}, Default: "full",
			Help: "With full conversion a burst may take any wavelength; with none, only its own in any fibre.",
		},
		{
			Key: periodsKey, Label: "On and off times", Group: "Simulation", Role: model.Simulation, Shape: model.Choice, Choices: periodChoices, Default: "exponential",
			Help: "Gaussian times deviate by 4% of their mean; Pareto times have the shape 1.5.",
		},
	})
}

func methodOf(v model.Values) link.Method { return link.Method(v.Chosen(methodKey)) }

func converts(v model.Values) bool { return v.Is(conversionKey, "full") }

// channelsOf returns K, or NaN while it is being solved for.
func channelsOf(v model.Values) float64 {
	if converts(v) {
		return v.Number(fibersKey) * v.Number(wavelengthsKey)
	}
	return v.Number(fibersKey)
}

// read needs every value known.
func read(v model.Values) link.Link {
	return link.Link{Method: methodOf(v), Sources: v.Count(sourcesKey), Erlangs: traffic.Erlangs(v), Channels: int(channelsOf(v))}
}

func (formula) Check(v model.Values) error {
	method, sources := methodOf(v), v.Number(sourcesKey)
	switch {
	case !v.Has(sourcesKey) && method != link.Erlang:
		return model.BadInput(sourcesKey, "is needed; only the erlang method does without it")
	case !v.Has(sourcesKey) && perSource(v):
		return model.BadInput(sourcesKey, "is needed with %s; or state the traffic as erlangs", v.TrafficKey())
	case sources > float64(method.MaxSources()):
		return model.PastLimit(sourcesKey, "JET takes at most %d sources; for more, use engset, which errs on the safe side", link.MaxJETSources)
	case channelsOf(v) > link.MaxChannels:
		return model.PastLimit(wavelengthsKey, "fibres times wavelengths may be at most %d", link.MaxChannels)
	case method != link.Erlang && traffic.Erlangs(v) >= sources:
		return model.BadInput(v.TrafficKey(), "%s erlangs is too much for %s, which send less than 1 erlang each; lower it or add sources",
			words.Number(traffic.Erlangs(v)), words.Counted(v.Count(sourcesKey), "source", "sources"))
	}
	return nil
}

func (formula) Evaluate(_ context.Context, v model.Values, want model.Wanted) (model.Evaluation, error) {
	l := read(v)
	r, err := l.Evaluate()
	if err != nil {
		return model.Evaluation{}, err
	}
	e := model.Evaluation{Results: map[model.Key]float64{
		lossKey: r.Loss, offeredKey: l.Erlangs, carriedKey: r.Carried, efficiencyKey: r.Carried / float64(l.Channels),
	}}
	if l.Method == link.Engset || l.Method == link.Erlang && v.Has(sourcesKey) {
		e.Accuracy = model.Approximate
	}
	if want == nil {
		e.Notes = evaluationNotes(v, l)
	}
	return e, nil
}

func evaluationNotes(v model.Values, l link.Link) []note.Note {
	var notes []string
	switch {
	case l.Method == link.Erlang && v.Has(sourcesKey):
		notes = append(notes, "Erlang B takes the sources to be infinitely many, which overstates the loss.")
	case l.Method != link.Erlang && l.Channels >= l.Sources:
		notes = append(notes, "Every source has a channel of its own, so nothing is ever lost.")
	case l.Method == link.Engset:
		notes = append(notes, "Engset lets a blocked source try again at once, which overstates the loss of JET, most at high load.")
	case l.Method == link.Segmentation:
		notes = append(notes, "Under segmentation the loss is a share of the data, not of the bursts.")
	}
	if !converts(v) {
		notes = append(notes, "Without conversion a burst has one channel in each fibre. Sources and erlangs are per wavelength.")
	}
	return note.Infos(notes...)
}

// IsZero holds where every source has a channel of its own.
func (formula) IsZero(v model.Values, _ model.Key, _ int) bool {
	return methodOf(v) != link.Erlang && channelsOf(v) >= v.Number(sourcesKey)
}
