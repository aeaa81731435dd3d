package dimensioning

import (
	"strings"

	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

func init() {
	register(&Problem{
		Key: "fdl", Title: "FDL buffer", rank: 1,
		Summary: "Sizes the fibre delay lines of one output, for packets or bursts of variable length.",
		Assumptions: []string{
			"Packets arrive as a Poisson process, or as a Bernoulli process in slotted time, and their lengths are independent.",
			"A packet passes through one line, once. It takes the shortest delay that puts it behind the packets before it, and is lost if there is none.",
			"The void in front of a delayed packet is not filled.",
			"With several wavelengths, conversion is full and a packet takes the wavelength that frees first. The result is then approximate.",
		},
		Source: `Rogiest, Laevens, Wittevrongel and Bruneel, "Heuristic performance model of optical buffers for variable length packets"`,
		Params: fdlParams(),
		Alternatives: []Alternative{
			{Label: "Stated as", Ways: []Way{
				{Label: "Load", Keys: []string{"load"}, convert: fdlRestated},
				{Label: "Erlangs", Keys: []string{"erlangs"}, convert: fdlRestated},
			}},
			{Label: "Sized by", Ways: []Way{
				{Label: "Number of lines", Keys: []string{"lines"}, convert: fdlRestated},
				{Label: "Longest delay", Keys: []string{"max_delay"}, convert: fdlRestated},
				{Label: "List of delays", Keys: []string{"delays"}, convert: fdlRestated},
			}},
		},
		Results: []Result{
			{Key: "loss", Label: "Loss", Help: "The share of packets that find no delay long enough.", probability: true, Target: true, log: true, better: lower},
			{Key: "exact_loss", Label: "Exact loss", Help: "The loss by the exact chain, when another method is chosen.", probability: true, log: true, better: lower},
			{Key: "mean_delay", Label: "Mean delay", Help: "The mean delay of an accepted packet.", Unit: quantity.Seconds, better: lower},
			{Key: "equivalent_load", Label: "Equivalent load", Help: "The load of one wavelength with its voids counted in. Above 1, its loss has a floor however many lines there are.", better: lower},
			{Key: "max_load", Label: "Maximum load", Help: "The load at which the equivalent load is 1.", better: higher},
			{Key: "fiber", Label: "Fibre in all", Help: "The length of all the lines together.", Unit: quantity.Metres, better: lower},
			{Key: "fiber_shortest", Label: "Shortest line", Help: "The length of the first line. Equidistant lines are its multiples.", Unit: quantity.Metres},
			{Key: "fiber_longest", Label: "Longest line", Help: "The length of the last line.", Unit: quantity.Metres, better: lower},
		},
		Unknowns: []Unknown{
			{Keys: []string{"lines"}, solve: fdlSolveLines},
			{Keys: []string{"granularity"}, targetOptional: true, when: fdlHasOptimum, solve: fdlSolveGranularity},
			{Keys: []string{"lines", "granularity"}, when: fdlHasOptimum, solve: fdlSolveBoth},
			{Keys: []string{"load"}, most: true, solve: fdlSolveTraffic},
			{Keys: []string{"erlangs"}, most: true, solve: fdlSolveTraffic},
			{Keys: []string{"wavelengths"}, solve: fdlSolveWavelengths},
		},
		Views: fdlViews(),
		tradeoffs: []tradeoff{
			{X: "lines", Y: "granularity"},
			{X: "lines", Y: "wavelengths", when: fdlTakesWavelengths},
		},
		example: Design{
			Name:     "Baseline",
			Inputs:   map[string]string{"load": "0.5", "granularity": "1 µs"},
			SolveFor: []string{"lines"},
			Targets:  map[string]string{"loss": "1e-9"},
		},
		traffic:   []string{"load", "erlangs"},
		check:     fdlCheck,
		evaluate:  fdlEvaluate,
		curve:     fdlCurve,
		landmarks: fdlLandmarks,
		describe:  fdlDescribe,
		parts:     fdlParts,
		layout:    fdlLayout,
		simulate:  fdlSimulate,
	})
}

// fdlLongestTime bounds every time, in seconds. Only their ratios matter to the model.
const fdlLongestTime = 1e6

func fdlParams() []Param {
	return []Param{
		{
			Key: "load", Label: "Load", Symbol: "ρ", Group: "Traffic", Help: "The offered traffic per wavelength.",
			openMin: true, Max: fdl.MaxLoad, Start: "0.5", span: fdlTrafficSpan("load"),
		},
		{
			Key: "erlangs", Label: "Traffic in erlangs", Symbol: "λ/μ", Group: "Traffic", Help: "The offered traffic of all the wavelengths together.",
			openMin: true, Max: fdl.MaxLoad, Start: "0.5", span: fdlTrafficSpan("erlangs"),
		},
		{
			Key: "packet", Label: "Packet", Symbol: "1/μ", Group: "Traffic", Help: "The mean duration of a packet or burst.",
			Unit: quantity.Seconds, openMin: true, Max: fdlLongestTime, Default: "1 µs",
		},
		{
			Key: "lengths", Label: "Lengths", Group: "Traffic", Shape: Table, Default: "exponential",
			Help:    "The shape of the length distribution, scaled to the packet duration. Trimodal is 40, 552 and 1500 bytes at 50, 30 and 20%.",
			Choices: []Option{{"exponential", "Exponential"}, {"fixed", "Fixed"}, {"trimodal", "Trimodal"}, {"bursts", "Assembled bursts"}},
			Grid:    Grid{Columns: []string{"Size", "Weight"}},
		},
		{
			Key: "assembler", Label: "Assembler", Group: "Traffic", Shape: Linked, Model: "assembly",
			Help:  "The assembly design whose burst sizes give the shape of the lengths.",
			Start: "policy=hybrid rate=10Gb/s load=0.5 packet_size=500B timer=40us threshold=25kB",
			when:  func(v values) bool { return v.choice("lengths") == "bursts" },
		},
		{
			Key: "slot", Label: "Slot", Group: "Traffic", Help: "The slot duration. Delays must be whole slots, and lengths are padded to whole slots.",
			Unit: quantity.Seconds, openMin: true, Max: fdlLongestTime, Start: "100 ns", Empty: "continuous time", points: fdlSlotPoints,
		},
		{
			Key: "lines", Label: "Delay lines", Symbol: "N", Group: "Buffer", Help: "The number of delay lines, not counting the direct path.",
			Unit: quantity.Count, Max: fdl.MaxLines, Start: "20", one: "delay line", many: "delay lines",
		},
		{
			Key: "max_delay", Label: "Longest delay", Symbol: "τ", Group: "Buffer", Help: "The buffer has as many lines as fit within this delay.",
			Unit: quantity.Seconds, Max: fdlLongestTime, Start: "20 µs", points: fdlMaxDelayPoints,
		},
		{
			Key: "delays", Label: "Delays", Symbol: "a", Group: "Buffer", Help: "The delay of each line, rising, without the direct path.",
			Shape: List, Unit: quantity.Seconds, openMin: true, Max: fdlLongestTime, Start: "0.5 µs; 1 µs; 2 µs; 4 µs; 8 µs",
		},
		{
			Key: "granularity", Label: "Granularity", Symbol: "D", Group: "Buffer",
			Help: "The step between delays, as a time or a length of fibre. With a longest delay, 0 is the unquantized limit.",
			Unit: quantity.Seconds, Max: fdlLongestTime, Start: "1 µs", span: fdlGranularitySpan, points: fdlGranularityPoints,
			when: func(v values) bool { return !v.applies("delays") },
		},
		{
			Key: "wavelengths", Label: "Wavelengths", Symbol: "W", Group: "Buffer", Help: "The wavelengths of the output, with full conversion. Each line carries them all.",
			Unit: quantity.Count, Min: 1, Max: fdl.MaxWavelengths, Default: "1", one: "wavelength", many: "wavelengths",
		},
		{
			Key: "method", Label: "Method", Group: "Method", Shape: Choice, Default: "exact",
			Help:    "The exact chain, or Barrer's formula at the equivalent load (heuristic), at Callegati's load or at the load itself (unquantized).",
			Choices: []Option{{"exact", "Exact"}, {"heuristic", "Heuristic"}, {"callegati", "Callegati"}, {"unquantized", "Unquantized"}},
		},
		{
			Key: "scheduling", Label: "Scheduling", Group: "Assumptions", Role: Simulation, Shape: Choice, Default: "horizon",
			Help:    "Whether a packet may take a void that earlier packets left. The model assumes that it may not.",
			Choices: []Option{{"horizon", "Horizon"}, {"void_filling", "Void filling"}},
		},
		{
			Key: "arrivals", Label: "Arrivals", Group: "Assumptions", Role: Simulation, Shape: Choice, Default: "poisson",
			Help:    "Poisson arrivals, as the model assumes, or the bursts of some assemblers. Assemblers need assembled bursts as the lengths.",
			Choices: []Option{{"poisson", "Poisson"}, {"assemblers", "From assemblers"}},
		},
		{
			Key: "assemblers", Label: "Assemblers", Group: "Assumptions", Role: Simulation,
			Help: "How many assemblers feed the buffer. Their gaps are scaled so that together they bring the load.",
			Unit: quantity.Count, Min: 1, Max: 1000, Default: "8", one: "assembler", many: "assemblers",
			when: func(v values) bool { return v.choice("arrivals") == "assemblers" },
		},
	}
}

// fdlHasOptimum is false where finer, or coarser, is simply better.
func fdlHasOptimum(v values) bool { return v.applies("lines") && v.choice("method") != "unquantized" }

// fdlTakesWavelengths reports whether the formulas would cover more wavelengths.
func fdlTakesWavelengths(v values) bool { return fdlCheck(v.with("wavelengths", 2)) == nil }

// fdlRestated writes a solved design in each of its alternative ways.
func fdlRestated(v values) map[string]string {
	const mostListed = 64
	d, err := fdlRead(v)
	if err != nil {
		return nil
	}
	texts := map[string]string{
		"load":      quantity.Text(d.Load, quantity.Number, 6),
		"erlangs":   quantity.Text(d.Load*float64(d.Wavelengths), quantity.Number, 6),
		"max_delay": quantity.Field(d.MaxDelay(), quantity.Seconds, 12),
	}
	if d.ideal {
		return texts
	}
	delays := d.LineDelays()
	texts["lines"] = quantity.Text(float64(len(delays)), quantity.Count, -1)
	if len(delays) > 0 && len(delays) <= mostListed {
		items := make([]string, len(delays))
		for i, a := range delays {
			items[i] = quantity.Field(a, quantity.Seconds, 13)
		}
		texts["delays"] = strings.Join(items, "; ")
	}
	return texts
}
