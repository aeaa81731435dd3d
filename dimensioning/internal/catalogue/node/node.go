// Package node is the entry of the catalogue for a switch with shared wavelength converters.
package node

import (
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/granularity"
	"optidim/dimensioning/internal/catalogue/internal/lengths"
	"optidim/dimensioning/internal/catalogue/internal/meandelay"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
	"optidim/models/node"
)

// The keys of the parameters.
var (
	fibersKey      = model.NewKey("fibers")
	wavelengthsKey = model.NewKey("wavelengths")
	convertersKey  = model.NewKey("converters")
	sharingKey     = model.NewKey("sharing")
	linesKey       = granularity.Lines
	granularityKey = granularity.Key
	packetKey      = model.NewKey("packet")
	preferKey      = model.NewKey("prefer")
)

// The keys of the results.
var (
	lossKey            = model.NewKey("loss")
	noWavelengthKey    = model.NewKey("loss_no_wavelength")
	noConverterKey     = model.NewKey("loss_no_converter")
	totalConvertersKey = model.NewKey("total_converters")
	savingKey          = model.NewKey("saving")
	utilizationKey     = model.NewKey("utilization")
	meanDelayKey       = meandelay.Key
	fiberKey           = model.NewKey("fiber")
	fiberLongestKey    = model.NewKey("fiber_longest")
)

// Problem declares the model.
var Problem = &model.Problem{
	Key: "node", Title: "Switch with shared converters",
	Summary: "Sizes a pool of wavelength converters, and trades it against wavelengths and delay lines.",
	Assumptions: []string{
		"Each output fibre has its own stream of packets, Poisson or bursty, which arrive on all wavelengths alike. Their lengths are independent.",
		"A converter reaches any wavelength, and a packet holds it from its arrival for its own length.",
		"With delay lines a packet passes through one line, once, and the void in front of it is not filled.",
		"A pool for one fibre, without lines, is exact for exponential lengths. With other lengths, or shared by several fibres, it is approximate, and is simulated if the traffic is bursty.",
		"Converters together with lines are simulated.",
	},
	Question:    "How many wavelength converters does a switch need, if they are shared?",
	Source:      `Akar and Karasan, "Exact calculation of blocking probabilities for bufferless optical burst switched links with partial wavelength conversion"`,
	ProperNames: []string{"Internet", "Poisson"},

	Params:       params(),
	Alternatives: []model.Alternative{traffic.Alternative(), packets.Alternative()},
	Results: []model.Result{
		{Key: lossKey, Label: "Loss", Help: "The share of packets that is lost, for either cause.", Probability: true, Target: true, Log: true, Better: model.Lower},
		{Key: noWavelengthKey, Label: "Lost for no wavelength", Help: "The share of packets that no wavelength of their fibre can take.", Probability: true, Part: true, Log: true, Better: model.Lower},
		{Key: noConverterKey, Label: "Lost for no converter", Help: "The share of packets that another wavelength could take, but that find every converter busy.", Probability: true, Part: true, Log: true, Better: model.Lower},
		{Key: totalConvertersKey, Label: "Converters in all", Help: "The converters of all the pools together.", Unit: quantity.Count, Better: model.Lower},
		{Key: savingKey, Label: "Converter saving", Help: "The share of the converters saved, against one for each wavelength of each fibre.", Better: model.Higher},
		{Key: utilizationKey, Label: "Converter utilisation", Help: "The share of the time for which a converter is busy.", Probability: true},
		meandelay.Result("The mean delay of an accepted packet.", nil),
		{Key: fiberKey, Label: "Fibre in all", Help: "The length of the delay lines of all the outputs together.", Unit: quantity.Metres, Better: model.Lower},
		{Key: fiberLongestKey, Label: "Longest line", Help: "The length of the last delay line.", Unit: quantity.Metres, Better: model.Lower},
		optics.LineLossResult(longestDelay),
		offered.CarriedResult,
	},
	Unknowns: append([]model.Unknown{
		{Keys: []model.Key{convertersKey}, Solve: solvePool},
		{Keys: []model.Key{wavelengthsKey}, Solve: meandelay.Alike(solveWavelengths)},
		{Keys: []model.Key{linesKey}, Spends: true, Solve: meandelay.Opposed(solveLines)},
		{Keys: []model.Key{granularityKey}, TargetOptional: true, Spends: true, Solve: solveGranularity},
		{Keys: []model.Key{linesKey, granularityKey}, Spends: true, Solve: solveBoth},
	}, traffic.Unknowns(meandelay.Alike(solveTraffic))...),
	Views: views, Architectures: architectures(),
	Tradeoffs: []model.Tradeoff{{X: convertersKey, Y: wavelengthsKey}, {X: convertersKey, Y: linesKey}},

	Example: model.Example{
		Inputs:   map[model.Key]string{offered.Erlangs: "9.6", wavelengthsKey: "32", convertersKey: "19"},
		SolveFor: []model.Key{convertersKey}, Targets: map[model.Key]string{lossKey: "1e-6"},
	},
	Evaluator: formula{}, Traffic: traffic.OnEach(fibersKey), Derive: traffic.Derive(lossKey),
	Parts: parts, Layout: layout, Simulate: simulate,
}

// formula is the model's Evaluator: the chain of one fibre, or the approximation for a shared pool.
type formula struct{}

var _ interface {
	model.Curver
	model.Describer
	model.ZeroKnower
	model.Guesser
	model.Saturator
} = formula{}

// longestTime bounds every time, in seconds. Only their ratios matter to the model.
const longestTime = 1e6

// traffic lists the ways to state the traffic of one output fibre.
var traffic = offered.Ways{
	offered.ByLoad(wavelengthsKey, model.Param{OpenMin: true, Max: node.MaxLoad, Start: "0.3"}),
	offered.ByErlangs(model.Param{Max: node.MaxLoad * node.MaxWavelengths, Start: "9.6", Help: "The traffic offered to each output fibre."}),
	offered.ByThroughput("The traffic offered to each output fibre, as a bit rate.", nil),
}

// packets gives the mean duration of a packet.
var packets = offered.Packets{Duration: packetKey, MeanSize: lengths.MeanSize}

// hasLines is also true while the lines are being solved for.
func hasLines(v model.Values) bool { return v.Number(linesKey) != 0 }

func params() []model.Param {
	size := packets.SizeParam()
	size.Group, size.Duty, size.When = "Buffer", false, hasLines // without lines it does not matter
	return slices.Concat(traffic.Params(trafficSpan), lengths.Params(), bursty.Params(), []model.Param{
		{
			Key: fibersKey, Label: "Fibres", Symbol: "F", Group: "Switch", Help: "The output fibres.",
			Unit: quantity.Count, Min: 1, Max: node.MaxFibers, Default: "1", One: "fibre", Many: "fibres",
		},
		{
			Key: wavelengthsKey, Label: "Wavelengths", Symbol: "W", Group: "Switch", Help: "The wavelengths of each fibre.",
			Unit: quantity.Count, Min: 1, Max: node.MaxWavelengths, Start: "32", One: "wavelength", Many: "wavelengths", Span: wavelengthsSpan,
		},
		{
			Key: convertersKey, Label: "Converters per pool", Symbol: "C", Group: "Switch", Help: "The wavelength converters in a pool.",
			Unit: quantity.Count, Max: node.MaxConverters, Start: "19", One: "converter", Many: "converters", Span: convertersSpan,
		},
		{
			Key: sharingKey, Label: "Sharing", Group: "Switch", Shape: model.Choice, Default: "node",
			Help:    "Whether one pool of converters serves all the fibres, or each fibre has its own.",
			Choices: []model.Option{{Key: "node", Label: "Per node"}, {Key: "fiber", Label: "Per fibre"}},
		},
		{
			Key: linesKey, Label: "Delay lines", Symbol: "N", Group: "Buffer", Help: "The delay lines at each output fibre, not counting the direct path. Each carries all its wavelengths.",
			Unit: quantity.Count, Max: node.MaxLines, Default: "0", One: "delay line", Many: "delay lines", Span: linesSpan,
		},
		{
			Key: granularityKey, Label: "Granularity", Symbol: "D", Group: "Buffer", Help: "The step between delays, as a time or a length of fibre.",
			Unit: quantity.Seconds, OpenMin: true, Max: longestTime, Start: "1 µs", Empty: "one mean packet", Implied: packets.Seconds, When: hasLines,
			Span: granularitySpan,
		},
		size,
		{
			Key: packetKey, Label: "Packet", Symbol: "1/μ", Group: "Buffer", Help: "The mean duration of a packet or burst.",
			Unit: quantity.Seconds, OpenMin: true, Max: longestTime, Default: "1 µs", When: hasLines,
		},
		{
			Key: preferKey, Label: "Try first", Group: "Buffer", Shape: model.Choice, Default: "delay", When: hasLines,
			Help:    "What a packet tries first when its wavelength is busy. Delay needs far fewer converters; conversion gives shorter delays, and less loss if converters are plentiful.",
			Choices: []model.Option{{Key: "delay", Label: "Delay"}, {Key: "conversion", Label: "Conversion"}},
		},
		optics.AttenuationParam("Buffer", hasLines),
	})
}
