// Package loop is the entry of the catalogue for a router whose outputs share one bank of recirculating delay lines.
package loop

import (
	"math"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/meandelay"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
	"optidim/models/loop"
)

// The keys of the parameters.
var (
	linesKey        = model.NewKey("lines")
	spacingKey      = model.NewKey("spacing")
	circulationsKey = model.NewKey("circulations")
)

// The keys of the results.
var (
	lossKey             = model.NewKey("loss")
	noLineKey           = model.NewKey("loss_no_line")
	spentKey            = model.NewKey("loss_circulations")
	worstOutputKey      = model.NewKey("worst_output")
	meanDelaySlotsKey   = model.NewKey("mean_delay_slots")
	meanDelayKey        = meandelay.Key
	meanCirculationsKey = model.NewKey("mean_circulations")
	overtakingKey       = model.NewKey("overtaking")
	gatesKey            = model.NewKey("gates")
	convertersKey       = model.NewKey("converters")
	fiberKey            = model.NewKey("fiber")
)

// Problem declares the model.
var Problem = &model.Problem{
	Key: "loop", Title: "Router with shared lines",
	Summary: "Sizes one bank of recirculating delay lines that all the outputs of a slotted packet router share.",
	Assumptions: []string{
		"Packets last one slot, all inputs are synchronised, and a packet may take any wavelength.",
		"The lines lead from the fabric back into it. Each takes a packet on every wavelength in each slot, for any outputs.",
		"The oldest packets leave first, and the rest fill the lines from the shortest. With graded lines a packet may overtake an older one.",
		"Without burstiness, slots are independent. With it, each input wavelength is idle or sends a burst of geometric length to one output.",
		"A router without lines is exact. Any other is simulated.",
	},
	Question: "How many delay lines does a slotted router need, if its outputs share them?",
	Source:   `Karol, "Shared-memory optical packet (ATM) switch", with a simpler rule that does not keep packets in order`,

	Params:       params(),
	Alternatives: slotted.Alternatives(),
	Results:      declaredResults(),
	Unknowns: append([]model.Unknown{
		{Keys: []model.Key{linesKey}, Spends: true, Solve: meandelay.Opposed(solveLines)},
		{Keys: []model.Key{slotted.Wavelengths}, Solve: meandelay.Alike(solveWavelengths)},
		{Keys: []model.Key{circulationsKey}, Solve: meandelay.Opposed(solveCirculations)},
	}, slotted.Ways.Unknowns(meandelay.Alike(solveTraffic))...),
	Views:     views,
	Tradeoffs: []model.Tradeoff{{X: linesKey, Y: slotted.Wavelengths}},

	Architectures: []model.Architecture{{
		Key: "shared_lines", Title: "Shared lines", Slotted: true,
		Takes: []model.Key{offered.PacketSize, slotted.Burstiness, circulationsKey},
		Ports: slotted.Ports, Wavelengths: slotted.Wavelengths, Lines: linesKey,
	}},

	Example: model.Example{
		Inputs:   map[model.Key]string{slotted.Ports: "8", slotted.Wavelengths: "4", offered.Load: "0.7"},
		SolveFor: []model.Key{linesKey},
		Targets:  map[model.Key]string{lossKey: "1e-4"},
	},
	Evaluator: formula{}, Traffic: slotted.Traffic, Derive: derive,
	Parts: parts, Layout: layout, Simulate: simulate,
}

// formula is the model's Evaluator. It covers a router without lines, and leaves the rest to the simulation.
type formula struct{}

var _ interface {
	model.Describer
	model.ZeroKnower
	model.Guesser
	model.Saturator
	model.OutputNamer
} = formula{}

func params() []model.Param {
	return slices.Concat(slotted.SwitchParams(), slotted.TrafficParams(), []model.Param{
		{
			Key: linesKey, Label: "Delay lines", Symbol: "M", Group: "Buffer",
			Help: "The delay lines of the whole bank. Each takes a packet on every wavelength in each slot.",
			Unit: quantity.Count, Max: loop.MaxLines, Start: "8", One: "delay line", Many: "delay lines", Span: spanUpTo(linesKey, 0),
		},
		{
			Key: spacingKey, Label: "Spacing", Group: "Buffer", Shape: model.Choice, Default: "graded",
			Help:    "Graded lines delay by 1, 2, 3 and more slots. Equal lines all delay by one, which keeps packets in order but takes more lines.",
			Choices: []model.Option{{Key: "graded", Label: "Graded"}, {Key: "equal", Label: "Equal"}},
		},
		{
			Key: circulationsKey, Label: "Circulations", Symbol: "K", Group: "Buffer",
			Help: "The most passes through the bank that a packet survives, since each adds noise.",
			Unit: quantity.Count, Min: 1, Max: loop.MaxCirculations, Start: "10", Empty: "no limit",
			One: "circulation", Many: "circulations", Span: spanUpTo(circulationsKey, 1),
		},
		optics.AttenuationParam("Buffer", func(v model.Values) bool { return slotted.Packets.Seconds(v) > 0 }),
	})
}

// spanUpTo ends a chart just past the design, since each step further is a rarer loss to simulate.
func spanUpTo(key model.Key, from float64) func(model.Values) (from, to float64) {
	const beyond, shortest = 1.05, 4
	return func(v model.Values) (float64, float64) {
		return from, max(math.Floor(beyond*v.Number(key))+1, shortest)
	}
}

func declaredResults() []model.Result {
	return []model.Result{
		{
			Key: lossKey, Label: "Loss", Probability: true, Target: true, Log: true, Better: model.Lower,
			Help: "The share of all the packets that is lost, for either cause.",
		},
		{
			Key: noLineKey, Label: "Lost for no line", Probability: true, Part: true, Log: true, Better: model.Lower,
			Help: "The share of the packets that find their output and every line taken.",
		},
		{
			Key: spentKey, Label: "Lost to circulations", Probability: true, Part: true, Log: true, Better: model.Lower,
			Help: "The share of the packets that find their output taken after their last circulation.",
		},
		{Key: worstOutputKey, Label: "Worst output", Unit: quantity.Count, Help: "The output that loses the largest share of its packets, given a matrix."},
		{Key: meanDelaySlotsKey, Label: "Mean delay in slots", Better: model.Lower, Help: "The mean wait of a carried packet."},
		meandelay.Result("The mean wait of a carried packet, as a time. It needs the slot.", slotted.HasSlot),
		{Key: meanCirculationsKey, Label: "Mean circulations", Better: model.Lower, Help: "The mean number of passes of a carried packet through the bank."},
		{
			Key: overtakingKey, Label: "Overtaking", Probability: true, Part: true, Better: model.Lower,
			Help: "The share of the carried packets that leave while one of an earlier slot still waits for their output.",
		},
		{Key: gatesKey, Label: "Gates", Unit: quantity.Count, Better: model.Lower, Help: "The optical gates of the space switch."},
		{Key: convertersKey, Label: "Converters", Unit: quantity.Count, Better: model.Lower, Help: "The tunable wavelength converters, one for each wavelength of the inputs and of the lines."},
		{Key: fiberKey, Label: "Fibre", Unit: quantity.Metres, Better: model.Lower, Help: "The length of all the delay lines together, given the slot."},
		optics.LineLossResult(longestDelay),
		offered.CarriedResult,
	}
}
