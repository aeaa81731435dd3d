// Package fdl is the entry of the catalogue for a fibre delay line buffer.
package fdl

import (
	"slices"
	"strings"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/granularity"
	"optidim/dimensioning/internal/catalogue/internal/lengths"
	"optidim/dimensioning/internal/catalogue/internal/meandelay"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

// The keys of the parameters.
var (
	loadKey        = offered.Load
	packetKey      = model.NewKey("packet")
	lengthsKey     = lengths.Key
	assemblerKey   = lengths.Assembler
	slotKey        = model.NewKey("slot")
	linesKey       = granularity.Lines
	maxDelayKey    = model.NewKey("max_delay")
	delaysKey      = model.NewKey("delays")
	granularityKey = granularity.Key
	wavelengthsKey = model.NewKey("wavelengths")
	portsKey       = model.NewKey("ports")
	methodKey      = model.NewKey("method")
	schedulingKey  = model.NewKey("scheduling")
	arrivalsKey    = model.NewKey("arrivals")
	assemblersKey  = model.NewKey("assemblers")
)

// The keys of the results.
var (
	lossKey           = model.NewKey("loss")
	exactLossKey      = model.NewKey("exact_loss")
	meanDelayKey      = meandelay.Key
	equivalentLoadKey = model.NewKey("equivalent_load")
	maxLoadKey        = model.NewKey("max_load")
	fiberKey          = model.NewKey("fiber")
	fiberShortestKey  = model.NewKey("fiber_shortest")
	fiberLongestKey   = model.NewKey("fiber_longest")
)

// Problem declares the model.
var Problem = &model.Problem{
	Key: "fdl", Title: "FDL buffer",
	Summary: "Sizes the fibre delay lines of one output, for packets or bursts of variable length.",
	Assumptions: []string{
		"Packets arrive as a Poisson process, in bursts of two-stage hyper-exponential gaps, or as a Bernoulli process in slotted time. Their lengths are independent.",
		"A packet passes through one line, once. It takes the shortest delay that puts it behind the packets before it, and is lost if there is none.",
		"The void in front of a delayed packet is not filled.",
		"With several wavelengths, conversion is full and a packet takes the wavelength that frees first. The result is then approximate.",
	},
	Question:    "How many delay lines does an output need for packets or bursts of any length?",
	Source:      `Rogiest, Laevens, Wittevrongel and Bruneel, "Heuristic performance model of optical buffers for variable length packets"`,
	ProperNames: []string{"Callegati", "Internet", "Poisson"},
	Params:      params(),
	Alternatives: []model.Alternative{
		traffic.Alternative(),
		{Label: "Sized by", Ways: []model.Way{
			{Label: "Number of lines", Keys: []model.Key{linesKey}, Convert: restated},
			{Label: "Longest delay", Keys: []model.Key{maxDelayKey}, Convert: restated},
			{Label: "List of delays", Keys: []model.Key{delaysKey}, Convert: restated},
		}},
		packets.Alternative(),
	},
	Results: []model.Result{
		{Key: lossKey, Label: "Loss", Help: "The share of packets that find no delay long enough.", Probability: true, Target: true, Log: true, Better: model.Lower},
		{Key: exactLossKey, Label: "Exact loss", Help: "The loss by the exact chain, when another method is chosen.", Probability: true, Log: true, Better: model.Lower},
		meandelay.Result("The mean delay of an accepted packet.", nil),
		{Key: equivalentLoadKey, Label: "Equivalent load (limit 1)", Help: "The load of one wavelength with its voids counted in. Above 1, its loss has a floor however many lines there are.", Better: model.Lower},
		{Key: maxLoadKey, Label: "Highest stable load", Help: "The offered load at which the equivalent load is 1. It is not a usable load: the lines needed grow without bound on the way to it.", Better: model.Higher},
		{Key: fiberKey, Label: "Fibre in all", Help: "The length of all the lines together: of every output, if the ports are given.", Unit: quantity.Metres, Better: model.Lower},
		{Key: fiberShortestKey, Label: "Shortest line", Help: "The length of the first line. Equidistant lines are its multiples.", Unit: quantity.Metres},
		{Key: fiberLongestKey, Label: "Longest line", Help: "The length of the last line.", Unit: quantity.Metres, Better: model.Lower},
		optics.LineLossResult(longestDelay),
		offered.CarriedResult,
	},
	Unknowns: slices.Concat([]model.Unknown{
		{Keys: []model.Key{linesKey}, Spends: true, Solve: meandelay.Opposed(solveLines)},
		{Keys: []model.Key{granularityKey}, TargetOptional: true, When: hasOptimum, Spends: true, Solve: solveGranularity},
		{Keys: []model.Key{linesKey, granularityKey}, When: hasOptimum, Spends: true, Solve: solveBoth},
	}, traffic.Unknowns(meandelay.Alike(solveTraffic)), []model.Unknown{
		{Keys: []model.Key{wavelengthsKey}, Solve: meandelay.Alike(solveWavelengths)},
	}),
	Views: views, Architectures: architectures(),
	Tradeoffs: []model.Tradeoff{
		{X: linesKey, Y: granularityKey},
		{X: linesKey, Y: wavelengthsKey, When: takesWavelengths},
	},
	Example: model.Example{
		Name:     "Baseline",
		Inputs:   map[model.Key]string{offered.Throughput: "40 Gb/s", offered.Rate: "100 Gb/s", lengthsKey: "trimodal", granularityKey: "40 ns"},
		SolveFor: []model.Key{linesKey},
		Targets:  map[model.Key]string{lossKey: "1e-6"},
	},
	Evaluator: formula{}, Traffic: traffic.OnEach(portsKey), Derive: traffic.Derive(lossKey),
	Parts: parts, Layout: layout, Simulate: simulate, Replay: withTrace,
}

// formula is the model's Evaluator: the chain of the waiting times, or one of its approximations.
type formula struct{}

var _ interface {
	model.Curver
	model.Describer
	model.ZeroKnower
	model.Landmarker
	model.Guesser
} = formula{}

// longestTime bounds every time, in seconds. Only their ratios matter to the model.
const longestTime = 1e6

// maxPorts is beyond any switch that has been built. The ports only multiply the hardware.
const maxPorts = 4096

// traffic lists the ways to state the traffic.
var traffic = offered.Ways{
	offered.ByLoad(wavelengthsKey, model.Param{OpenMin: true, Max: fdl.MaxLoad, Start: "0.5"}),
	offered.ByErlangs(model.Param{Max: fdl.MaxLoad, Start: "0.5"}),
	offered.ByThroughput("", nil),
}

// packets gives the mean duration of a packet.
var packets = offered.Packets{Duration: packetKey, MeanSize: lengths.MeanSize}

func params() []model.Param {
	return slices.Concat(traffic.Params(trafficSpan), lengths.Params(), []model.Param{
		packets.SizeParam(),
		{
			Key: packetKey, Label: "Packet", Symbol: "1/μ", Group: "Traffic", Duty: true, Help: "The mean duration of a packet or burst.",
			Unit: quantity.Seconds, OpenMin: true, Max: longestTime, Default: "1 µs",
		},
		{
			Key: slotKey, Label: "Slot", Group: "Traffic", Duty: true, Help: "The slot duration. Delays must be whole slots, and lengths are padded to whole slots.",
			Unit: quantity.Seconds, OpenMin: true, Max: longestTime, Start: "100 ns", Empty: "continuous time", Points: slotPoints, Advanced: true,
		},
	}, bursty.Params(), []model.Param{
		{
			Key: linesKey, Label: "Delay lines", Symbol: "N", Group: "Buffer", Help: "The number of delay lines, not counting the direct path.",
			Unit: quantity.Count, Max: fdl.MaxLines, Start: "20", One: "delay line", Many: "delay lines",
		},
		{
			Key: maxDelayKey, Label: "Longest delay", Symbol: "τ", Group: "Buffer", Help: "The buffer has as many lines as fit within this delay.",
			Unit: quantity.Seconds, Max: longestTime, Start: "20 µs", Points: maxDelayPoints,
		},
		{
			Key: delaysKey, Label: "Delays", Symbol: "a", Group: "Buffer", Help: "The delay of each line, rising, without the direct path.",
			Shape: model.List, Unit: quantity.Seconds, OpenMin: true, Max: longestTime, Start: "0.5 µs; 1 µs; 2 µs; 4 µs; 8 µs",
		},
		{
			Key: granularityKey, Label: "Granularity", Symbol: "D", Group: "Buffer",
			Help: "The step between delays, as a time or a length of fibre. With a longest delay, 0 is the unquantized limit.",
			Unit: quantity.Seconds, Max: longestTime, Start: "1 µs", Span: granularitySpan, Points: granularityPoints,
			When: func(v model.Values) bool { return !v.Applies(delaysKey) },
		},
		{
			Key: wavelengthsKey, Label: "Wavelengths", Symbol: "W", Group: "Buffer", Help: "The wavelengths of the output, with full conversion. Each line carries them all.",
			Unit: quantity.Count, Min: 1, Max: fdl.MaxWavelengths, Default: "1", One: "wavelength", Many: "wavelengths",
		},
		{
			Key: portsKey, Label: "Ports", Symbol: "F", Group: "Buffer", Advanced: true,
			Help: "The fibres into and out of the switch. With it, the hardware is that of the whole switch, gates included. The traffic stays that of each output.",
			Unit: quantity.Count, Min: 1, Max: maxPorts, Start: "8", Empty: "one output only", One: "port", Many: "ports",
		},
		optics.AttenuationParam("Buffer", nil),
		{
			Key: methodKey, Label: "Method", Group: "Buffer", Shape: model.Choice, Default: "exact", Advanced: true,
			Help:    "The chain, which several wavelengths only approximate, or Barrer's formula at the equivalent load (heuristic), at Callegati's load or at the load itself (unquantized).",
			Choices: []model.Option{{Key: "exact", Label: "Exact"}, {Key: "heuristic", Label: "Heuristic"}, {Key: "callegati", Label: "Callegati"}, {Key: "unquantized", Label: "Unquantized"}},
			Relabel: func(v model.Values, choice model.Option) string {
				if choice.Key == "exact" && v.Number(wavelengthsKey) != 1 {
					return "Automatic"
				}
				return choice.Label
			},
		},
		{
			Key: schedulingKey, Label: "Scheduling", Group: "Assumptions", Role: model.Simulation, Shape: model.Choice, Default: "horizon",
			Help:    "Whether a packet may take a void that earlier packets left. The model assumes that it may not.",
			Choices: []model.Option{{Key: "horizon", Label: "Horizon"}, {Key: "void_filling", Label: "Void filling"}},
		},
		{
			Key: arrivalsKey, Label: "Arrivals", Group: "Assumptions", Role: model.Simulation, Shape: model.Choice, Default: "poisson",
			Help:    "The arrivals of the model, Poisson or bursty, or the bursts of some assemblers. Assemblers need assembled bursts as the lengths.",
			Choices: []model.Option{{Key: "poisson", Label: "Poisson"}, {Key: "assemblers", Label: "From assemblers"}},
			Relabel: func(v model.Values, choice model.Option) string {
				if choice.Key == "poisson" && bursty.Given(v) {
					return "Bursty"
				}
				return choice.Label
			},
		},
		{
			Key: assemblersKey, Label: "Assemblers", Group: "Assumptions", Role: model.Simulation,
			Help: "How many assemblers feed the buffer. Their gaps are scaled so that together they bring the load.",
			Unit: quantity.Count, Min: 1, Max: 1000, Default: "8", One: "assembler", Many: "assemblers",
			When: func(v model.Values) bool { return v.Is(arrivalsKey, "assemblers") },
		},
	})
}

// hasOptimum is false where finer, or coarser, is simply better.
func hasOptimum(v model.Values) bool { return v.Applies(linesKey) && !v.Is(methodKey, "unquantized") }

// takesWavelengths reports whether the chosen method would take more wavelengths.
func takesWavelengths(v model.Values) bool {
	err := formula{}.Check(v.With(wavelengthsKey, 2))
	return err == nil || model.IsNoFormula(err)
}

// restated writes a solved design in each way of sizing the buffer.
func restated(v model.Values) map[model.Key]string {
	const mostListed = 64
	d, err := read(v)
	if err != nil {
		return nil
	}
	texts := map[model.Key]string{
		maxDelayKey: quantity.Field(d.MaxDelay(), quantity.Seconds, 12),
	}
	if d.ideal {
		return texts
	}
	delays := d.LineDelays()
	texts[linesKey] = quantity.Text(float64(len(delays)), quantity.Count, -1)
	if len(delays) > 0 && len(delays) <= mostListed {
		items := make([]string, len(delays))
		for i, a := range delays {
			items[i] = quantity.Field(a, quantity.Seconds, 13)
		}
		texts[delaysKey] = strings.Join(items, "; ")
	}
	return texts
}
