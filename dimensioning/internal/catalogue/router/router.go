// Package router is the entry of the catalogue for a slotted WDM packet router.
package router

import (
	"math"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/meandelay"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// The keys of the parameters.
var (
	portsKey       = slotted.Ports
	routingKey     = slotted.Routing
	wavelengthsKey = slotted.Wavelengths
	conversionKey  = model.NewKey("conversion")
	loadKey        = offered.Load
	burstinessKey  = slotted.Burstiness
	linesKey       = model.NewKey("lines")
	slotKey        = slotted.Slot
	methodKey      = model.NewKey("method")
	scopeKey       = model.NewKey("scope")
	burstsKey      = model.NewKey("bursts")
	shapeKey       = model.NewKey("shape")
	outputKey      = model.NewKey("output")
	shapingKey     = model.NewKey("shaping")
)

// The keys of the results.
var (
	lossKey           = model.NewKey("loss")
	exactLossKey      = model.NewKey("exact_loss")
	meanDelaySlotsKey = model.NewKey("mean_delay_slots")
	meanDelayKey      = meandelay.Key
	outputLoadKey     = model.NewKey("output_load")
	positionsKey      = model.NewKey("positions")
	gatesKey          = model.NewKey("gates")
	convertersKey     = model.NewKey("converters")
	fiberKey          = model.NewKey("fiber")
)

// Problem declares the model.
var Problem = &model.Problem{
	Key: "router", Title: "WDM packet router",
	Summary: "Sizes the delay-line buffers and wavelengths at the outputs of a slotted packet router.",
	Assumptions: []string{
		"Packets last one slot, and all inputs are synchronised.",
		"The switch never blocks; each output has its own first-in, first-out buffer, with delay lines of 1, 2, 3 and more slots.",
		"Without burstiness, slots are independent. With it, each input wavelength sends bursts of geometric length, each to one output.",
		"Each output is solved alone, as if an input wavelength fed every output independently.",
		"Where an output's bursty sources are of too many kinds to solve exactly, its loss is approximate and errs on the high side.",
	},
	Question:    "How deep must the buffers of a slotted router be?",
	Source:      `Constantino Prado, "Optical router model under correlated and non-uniform traffic"`,
	ProperNames: []string{"Pareto", "Poisson"},

	Params:       append(params(), shapingParam),
	Alternatives: slotted.Alternatives(),
	Results:      declaredResults(),
	Unknowns: slices.Concat([]model.Unknown{
		{Keys: []model.Key{linesKey}, Spends: true, Solve: meandelay.Opposed(solveLines)},
		{Keys: []model.Key{wavelengthsKey}, Solve: meandelay.Alike(solveWavelengths)},
	}, slotted.Ways.Unknowns(meandelay.Alike(solveLoad)), []model.Unknown{
		{Keys: []model.Key{burstinessKey}, Most: true, Solve: meandelay.Alike(solveBurstiness)},
	}),
	Views:     append(views(), trafficViews()...),
	Generates: "slots", Architectures: architectures(),
	Tradeoffs: []model.Tradeoff{{X: linesKey, Y: wavelengthsKey}},

	Example: model.Example{
		Inputs:   map[model.Key]string{portsKey: "16", wavelengthsKey: "4", loadKey: "0.8", burstinessKey: "4"},
		SolveFor: []model.Key{linesKey},
		Targets:  map[model.Key]string{lossKey: "1e-10"},
	},
	Evaluator: formula{}, Traffic: slotted.Traffic, Derive: derive,
	Parts: parts, Layout: layout, Simulate: simulate, Generate: generate, Replay: withTrace,
}

// formula is the model's Evaluator: the queue of each output, solved alone.
type formula struct{}

var _ interface {
	model.Curver
	model.Describer
	model.ZeroKnower
	model.Focuser
	model.Idealiser
	model.Divider
	model.TrafficRaiser
	model.OutputNamer
} = formula{}

func params() []model.Param {
	bursty := func(v model.Values) bool { return v.Has(burstinessKey) }
	return slices.Concat(slotted.SwitchParams(), []model.Param{
		{
			Key: conversionKey, Label: "Conversion", Group: "Switch", Shape: model.Choice, Default: "full",
			Help:    "With full conversion a packet may take any wavelength; with none, each wavelength queues alone.",
			Choices: []model.Option{{Key: "full", Label: "Full"}, {Key: "none", Label: "None"}},
		},
	}, slotted.TrafficParams(), []model.Param{
		{
			Key: linesKey, Label: "Delay lines", Symbol: "b", Group: "Buffer",
			Help: "The delay lines at each output, besides the direct path. Each holds a packet on every wavelength.",
			Unit: quantity.Count, Max: router.MaxLines, Start: "10", One: "delay line", Many: "delay lines",
			When: func(v model.Values) bool { return v.Role != model.Generation }, // a trace is of the traffic alone
			Span: func(v model.Values) (float64, float64) {
				b := v.Number(linesKey)
				return 0, max(math.Ceil(1.4*b), min(2*b+2, b+8))
			},
		},
		optics.AttenuationParam("Buffer", func(v model.Values) bool { return slotted.Packets.Seconds(v) > 0 && v.Applies(linesKey) }),
		{
			Key: methodKey, Label: "Method", Group: "Method", Shape: model.Choice, Default: "exact", Advanced: true,
			Help:    "Follow each kind of source, or only the number of active sources as the thesis does, which can give far too few lines where the inputs differ.",
			Choices: []model.Option{{Key: "exact", Label: "Independent"}, {Key: "aggregated", Label: "Aggregated"}},
			When:    func(v model.Values) bool { return bursty(v) && v.Has(routingKey) && v.Role != model.Generation },
		},
		{
			Key: scopeKey, Label: "Simulate", Group: "Assumptions", Role: model.Simulation, Shape: model.Choice, Default: "output", When: bursty,
			Help:    "One output as the model sees it, or the whole switch, where a source is idle or sends to just one output.",
			Choices: []model.Option{{Key: "output", Label: "One output"}, {Key: "switch", Label: "Whole switch"}},
		},
		{
			Key: burstsKey, Label: "Burst lengths", Group: "Assumptions", Role: model.Simulation, Shape: model.Choice, Default: "geometric", When: bursty,
			Help:    "Geometric as in the model, or heavy-tailed with the same mean.",
			Choices: []model.Option{{Key: "geometric", Label: "Geometric"}, {Key: "pareto", Label: "Pareto"}},
		},
		{
			Key: shapeKey, Label: "Pareto shape", Symbol: "α", Group: "Assumptions", Role: model.Simulation, Min: 1.1, Max: 10, Default: "1.5",
			Help: "The lower, the heavier the tail. Up to 2 the variance is infinite.",
			When: func(v model.Values) bool { return v.Is(burstsKey, "pareto") },
		},
		{
			Key: outputKey, Label: "Output", Group: "Assumptions", Role: model.Simulation, Help: "The output whose packets are counted.",
			Unit: quantity.Count, Min: 1, Max: router.MaxRoutedPorts, Start: "1", Empty: "the worst",
			When: slotted.HasMatrix,
		},
	})
}

func declaredResults() []model.Result {
	return []model.Result{
		{
			Key: lossKey, Label: "Loss", Probability: true, Target: true, Log: true, Better: model.Lower,
			Help: "The share of packets that find the buffer full, at the worst output.",
		},
		{
			Key: exactLossKey, Label: "True loss", Probability: true, Log: true, Better: model.Lower,
			Help: "The loss with independent sources, when the aggregated method is chosen.",
		},
		{Key: meanDelaySlotsKey, Label: "Mean delay in slots", Better: model.Lower, Help: "The mean wait of a carried packet at the worst output."},
		meandelay.Result("The mean wait of a carried packet at the worst output, as a time. It needs the slot.", slotted.HasSlot),
		{Key: outputLoadKey, Label: "Output load", Help: "The load per wavelength of the worst output, given a routing matrix."},
		{Key: positionsKey, Label: "Positions", Unit: quantity.Count, Better: model.Lower, Help: "The packets that the deepest buffer holds: wavelengths times delay lines."},
		{Key: gatesKey, Label: "Gates", Unit: quantity.Count, Better: model.Lower, Help: "The optical gates of the space switch."},
		{Key: convertersKey, Label: "Converters", Unit: quantity.Count, Better: model.Lower, Help: "The tunable wavelength converters, one for each input wavelength."},
		{Key: fiberKey, Label: "Fibre", Unit: quantity.Metres, Better: model.Lower, Help: "The length of the delay lines of all outputs together, given the slot."},
		optics.LineLossResult(longestDelay),
		offered.CarriedResult,
	}
}
