package dimensioning

import (
	"math"

	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

func init() {
	register(&Problem{
		Key: "router", Title: "WDM packet router", rank: 4,
		Summary: "Sizes the delay-line buffers and wavelengths at the outputs of a slotted packet router.",
		Assumptions: []string{
			"Packets last one slot, and all inputs are synchronised.",
			"The switch never blocks; each output has its own first-in, first-out buffer, with delay lines of 1, 2, 3 and more slots.",
			"Without burstiness, slots are independent. With it, each input wavelength sends bursts of geometric length, each to one output.",
			"Each output is solved alone, as if an input wavelength fed every output independently.",
			"With a routing matrix and burstiness, an output's sources are aggregated into their count, which is an approximation.",
		},
		Source: `Constantino Prado, "Optical router model under correlated and non-uniform traffic"`,

		Params: append(routerParams(), routerShapingParam),
		Alternatives: []Alternative{
			{Label: "Routing", Ways: []Way{
				{Label: "Uniform", Keys: []string{"ports"}, convert: routerAsPorts},
				{Label: "Matrix", Keys: []string{"routing"}, convert: routerAsMatrix},
			}},
			{Label: "Stated as", Ways: []Way{
				{Label: "Per wavelength", Keys: []string{"load"}, convert: routerAsLoad},
				{Label: "Per fibre", Keys: []string{"fiber_load"}, convert: routerAsFibreLoad},
			}},
		},
		Results: routerResults(),
		Unknowns: []Unknown{
			{Keys: []string{"lines"}, solve: routerSolveLines},
			{Keys: []string{"wavelengths"}, solve: routerSolveWavelengths},
			{Keys: []string{"load"}, most: true, solve: routerSolveLoad},
			{Keys: []string{"fiber_load"}, most: true, solve: routerSolveLoad},
			{Keys: []string{"burstiness"}, most: true, solve: routerSolveBurstiness},
		},
		Views:     append(routerViews(), routerTrafficViews()...),
		Generates: "slots",
		tradeoffs: []tradeoff{{X: "lines", Y: "wavelengths"}},

		example: Design{
			Inputs:   map[string]string{"ports": "16", "wavelengths": "4", "load": "0.8", "burstiness": "4"},
			SolveFor: []string{"lines"},
			Targets:  map[string]string{"loss": "1e-10"},
		},
		traffic: []string{"load", "fiber_load"},

		check:    routerCheck,
		evaluate: routerEvaluate,
		curve:    routerCurve,
		describe: routerDescribe,
		parts:    routerParts,
		layout:   routerLayout,
		focus:    routerFocus,
		simulate: routerSimulate,
		generate: routerGenerate,
	})
}

func routerParams() []Param {
	bursty := func(v values) bool { return v.has("burstiness") }
	return []Param{
		{
			Key: "ports", Label: "Ports", Symbol: "N", Group: "Switch", Help: "The number of input fibres, and of output fibres.",
			Unit: quantity.Count, Min: 1, Max: router.MaxPorts, Start: "16", one: "port", many: "ports",
			span: func(v values) (float64, float64) { return 2, max(2*v.number("ports"), 16) },
		},
		{
			Key: "routing", Label: "Routing matrix", Symbol: "d", Group: "Switch", Shape: Table,
			Help: "The share of each input's traffic (a row) that goes to each output (a column). A row sums to 1.",
			Max:  1, Start: "0.35 0.45 0.2; 0.333 0.333 0.334; 0.25 0.25 0.5",
			Grid: Grid{Square: true, RowLabel: "Input", ColumnLabel: "Output", RowSum: 1, Presets: []Preset{
				{Label: "Uniform", Fill: func(ports int, _ float64) [][]float64 { return routerHotSpot(ports, 1/float64(ports)) }},
				{Label: "Hot spot", Setting: "Output 1, times the mean", Start: 1.2, Max: 1000, Fill: func(ports int, times float64) [][]float64 {
					return routerHotSpot(ports, min(times/float64(ports), 1))
				}},
			}},
		},
		{
			Key: "wavelengths", Label: "Wavelengths", Symbol: "n", Group: "Switch", Help: "The wavelengths on each fibre.",
			Unit: quantity.Count, Min: 1, Max: router.MaxWavelengths, Default: "1", one: "wavelength", many: "wavelengths",
			span: func(v values) (float64, float64) {
				n := v.number("wavelengths")
				return max(math.Ceil(v.number("fiber_load")), 1), max(math.Ceil(1.5*n), min(2*n, n+8), 8)
			},
		},
		{
			Key: "conversion", Label: "Conversion", Group: "Switch", Shape: Choice, Default: "full",
			Help:    "With full conversion a packet may take any wavelength; with none, each wavelength queues alone.",
			Choices: []Option{{"full", "Full"}, {"none", "None"}},
		},
		{
			Key: "load", Label: "Load", Symbol: "ρ", Group: "Traffic", Max: 1, MayList: true, Start: "0.8",
			Help: `The share of slots in which an input wavelength holds a packet. With a routing matrix, one per input may be listed, split at ";".`,
			span: func(v values) (float64, float64) { return routerLoadSpan(v.number("load"), 1) },
		},
		{
			Key: "fiber_load", Label: "Fibre load", Symbol: "nρ", Group: "Traffic", Max: router.MaxWavelengths, Start: "0.8",
			Help: "The packets per slot on an input fibre, shared among its wavelengths.",
			span: func(v values) (float64, float64) {
				return routerLoadSpan(v.number("fiber_load"), v.number("wavelengths"))
			},
		},
		{
			Key: "burstiness", Label: "Burstiness", Symbol: "β", Group: "Traffic", Min: 1, Max: router.MaxBurstiness,
			MayList: true, Start: "4", Empty: "uncorrelated",
			Help: `The mean length of a burst, in slots. With a routing matrix, one per input may be listed, split at ";".`,
			span: func(v values) (float64, float64) { return 1, max(2.5*v.number("burstiness"), 4) },
		},
		{
			Key: "lines", Label: "Delay lines", Symbol: "b", Group: "Buffer",
			Help: "The delay lines at each output, besides the direct path. Each holds a packet on every wavelength.",
			Unit: quantity.Count, Max: router.MaxLines, Start: "10", one: "delay line", many: "delay lines",
			when: func(v values) bool { return v.role != Generation }, // a trace is of the traffic alone
			span: func(v values) (float64, float64) {
				b := v.number("lines")
				return 0, max(math.Ceil(1.4*b), min(2*b+2, b+8))
			},
		},
		{
			Key: "slot", Label: "Slot", Group: "Buffer", Unit: quantity.Seconds, Min: 1e-12, Max: 1, Start: "1 µs", Empty: "not set",
			Help: "The duration of a slot. It gives the delay in time and the length of fibre.",
		},
		{
			Key: "scope", Label: "Simulate", Group: "Assumptions", Role: Simulation, Shape: Choice, Default: "output", when: bursty,
			Help:    "One output as the model sees it, or the whole switch, where a source is idle or sends to just one output.",
			Choices: []Option{{"output", "One output"}, {"switch", "Whole switch"}},
		},
		{
			Key: "bursts", Label: "Burst lengths", Group: "Assumptions", Role: Simulation, Shape: Choice, Default: "geometric", when: bursty,
			Help:    "Geometric as in the model, or heavy-tailed with the same mean.",
			Choices: []Option{{"geometric", "Geometric"}, {"pareto", "Pareto"}},
		},
		{
			Key: "shape", Label: "Pareto shape", Symbol: "α", Group: "Assumptions", Role: Simulation, Min: 1.1, Max: 10, Default: "1.5",
			Help: "The lower, the heavier the tail. Up to 2 the variance is infinite.",
			when: func(v values) bool { return v.choice("bursts") == "pareto" },
		},
		{
			Key: "output", Label: "Output", Group: "Assumptions", Role: Simulation, Help: "The output whose packets are counted.",
			Unit: quantity.Count, Min: 1, Max: router.MaxRoutedPorts, Start: "1", Empty: "the worst",
			when: func(v values) bool { return v.has("routing") },
		},
	}
}

func routerResults() []Result {
	return []Result{
		{
			Key: "loss", Label: "Loss", probability: true, Target: true, log: true, better: lower,
			Help: "The share of packets that find the buffer full, at the worst output.",
		},
		{Key: "mean_delay_slots", Label: "Mean delay in slots", better: lower, Help: "The mean wait of a carried packet at the worst output."},
		{Key: "mean_delay", Label: "Mean delay", Unit: quantity.Seconds, better: lower, Help: "The same in time, given the slot."},
		{Key: "output_load", Label: "Output load", Help: "The load per wavelength of the worst output, given a routing matrix."},
		{Key: "positions", Label: "Positions", Unit: quantity.Count, better: lower, Help: "The packets that the deepest buffer holds: wavelengths times delay lines."},
		{Key: "gates", Label: "Gates", Unit: quantity.Count, better: lower, Help: "The optical gates of the space switch."},
		{Key: "converters", Label: "Converters", Unit: quantity.Count, better: lower, Help: "The tunable wavelength converters, one for each input wavelength."},
		{Key: "fiber", Label: "Fibre", Unit: quantity.Metres, better: lower, Help: "The length of the delay lines of all outputs together, given the slot."},
	}
}

// routerLoadSpan keeps a chart short of full load, where deep buffers are slow
// to solve, unless the design itself is near it.
func routerLoadSpan(load, full float64) (from, to float64) {
	return min(0.1*full, load/2), max(0.95*full, load)
}
