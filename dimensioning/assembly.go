package dimensioning

import (
	"context"
	"fmt"

	"optidim/dimensioning/quantity"
	"optidim/models/assembly"
)

func init() {
	register(&Problem{
		Key:     "assembly",
		Title:   "Burst assembly",
		Summary: "Sets the timer, threshold and minimum burst size of an edge assembler against padding and delay.",
		Assumptions: []string{
			"Packets reach one assembly buffer as a Poisson process and have exponential sizes.",
			"The timer starts with a burst's first packet. The packet that takes a burst past the threshold leaves with it.",
			"A burst shorter than the minimum size is padded up to it.",
			"The delay ends when the burst closes: it holds no offset time and no wait for a wavelength.",
		},
		Source:  `Rostami, "Modeling of Burst Assembly Process in Optical Burst-Switched Networks"`,
		Params:  assemblyParams,
		Results: assemblyResults,
		Unknowns: []Unknown{
			{Keys: []string{"timer"}, solve: assemblySolveTrigger},
			{Keys: []string{"threshold"}, solve: assemblySolveTrigger},
			{Keys: []string{"min_size"}, most: true, solve: assemblySolveMinSize},
			{Keys: []string{"load"}, solve: assemblySolveLoad},
		},
		Views:     assemblyViews,
		Generates: "bursts",
		rank:      5,
		example: Design{
			Inputs: map[string]string{
				"policy": "hybrid", "rate": "100 Mb/s", "load": "0.5", "packet_size": "485.6 B",
				"threshold": "25 kB", "min_size": "18 kB",
			},
			SolveFor: []string{"timer"},
			Targets:  map[string]string{"padded": "1e-3"},
		},
		check:    assemblyCheck,
		evaluate: assemblyEvaluate,
		describe: assemblyDescribe,
		simulate: assemblySimulate,
		generate: assemblyGenerate,
	})
}

var assemblyParams = []Param{
	{
		Key: "policy", Label: "Policy", Shape: Choice, Default: "time",
		Help:    "What closes a burst: the timer, the size threshold, or whichever comes first.",
		Choices: []Option{{"time", "Time-based"}, {"volume", "Volume-based"}, {"hybrid", "Hybrid"}},
	},
	{
		Key: "rate", Label: "Line rate", Group: "Traffic", Unit: quantity.BitRate, Min: 1, Max: 1e15, Start: "10 Gb/s",
		Help: "The capacity of the flow that feeds this assembly buffer.",
	},
	{
		Key: "load", Label: "Load", Symbol: "ρ", Group: "Traffic", Min: 1e-6, Max: 1, Start: "0.5",
		Help: "The share of the line rate that packets use.",
	},
	{
		Key: "packet_size", Label: "Packet size", Symbol: "1/μ", Group: "Traffic", Unit: quantity.Bytes, Min: 1, Max: 1e9, Start: "485.6 B",
		Help: "The mean size of a packet.",
	},
	{
		Key: "timer", Label: "Timer", Symbol: "T_Th", Group: "Assembler", Unit: quantity.Seconds, Min: 1e-12, Max: 1e6, Start: "4 ms",
		Help: "How long after its first packet a burst is closed.",
		when: func(v values) bool { return v.choice("policy") != "volume" }, span: assemblySpan("timer"),
	},
	{
		Key: "threshold", Label: "Threshold", Symbol: "L_Th", Group: "Assembler", Unit: quantity.Bytes, Min: 1, Max: 1e12, Start: "25 kB",
		Help: "The size past which a burst is closed.",
		when: func(v values) bool { return v.choice("policy") != "time" }, span: assemblySpan("threshold"),
	},
	{
		Key: "min_size", Label: "Minimum size", Symbol: "L_min", Group: "Assembler", Unit: quantity.Bytes, Max: 1e12, Start: "15 kB", Empty: "no padding",
		Help: "The shortest burst that the network accepts; shorter ones are padded.", span: assemblySpan("min_size"),
	},
	{
		Key: "sizes", Label: "Packet sizes", Group: "Simulation", Role: Simulation, Shape: Choice, Default: "exponential",
		Help:    "Exponential, as the model assumes, or the Internet mix of 40, 552 and 1500 bytes scaled to the packet size.",
		Choices: []Option{{"exponential", "Exponential"}, {"trimodal", "Trimodal"}},
	},
	{
		Key: "generator", Label: "Generator", Group: "Trace", Role: Generation, Shape: Choice, Default: "fast",
		Help:    "Draw whole bursts from their exact law, or assemble exponential or trimodal packets one by one, which is slower.",
		Choices: []Option{{"fast", "Whole bursts"}, {"exponential", "Exponential packets"}, {"trimodal", "Trimodal packets"}},
	},
}

var assemblyResults = []Result{
	{
		Key: "padded", Label: "Padded share", probability: true, Target: true, log: true, better: lower,
		Help: "The share of bursts that fall short of the minimum size.",
	},
	{Key: "timer_closed", Label: "Timer-closed share", probability: true, Help: "The share of bursts that the timer closes."},
	{Key: "packets_per_burst", Label: "Packets per burst", Help: "The mean number of packets in a burst."},
	{Key: "mean_size", Label: "Mean burst size", Unit: quantity.Bytes, Help: "The mean size of a burst, with its padding."},
	{Key: "mean_gap", Label: "Mean gap", Unit: quantity.Seconds, Help: "The mean time from one burst's departure to the next."},
	{Key: "overhead", Label: "Overhead", Target: true, log: true, better: lower, Help: "Bytes of padding per byte of payload."},
	{
		Key: "mean_delay", Label: "Mean delay", Unit: quantity.Seconds, Target: true, better: lower,
		Help: "How long a packet waits, on average, for its burst to close.",
	},
}

var assemblyPolicies = map[string]assembly.Policy{"time": assembly.Time, "volume": assembly.Volume, "hybrid": assembly.Hybrid}

// assemblyDesign restates the values of an assembly design for the model.
func assemblyDesign(v values) assembly.Design {
	return assembly.Design{
		Policy:     assemblyPolicies[v.choice("policy")],
		PacketRate: v.number("rate") * v.number("load") / (8 * v.number("packet_size")),
		PacketSize: v.number("packet_size"),
		Timer:      v.number("timer"),
		Threshold:  v.number("threshold"),
		MinSize:    v.number("min_size"),
	}
}

// assemblyPerPacket returns how much of the timer or of a size one packet takes on average.
func assemblyPerPacket(v values, key string) float64 {
	if key == "timer" {
		return 1 / assemblyDesign(v).PacketRate
	}
	return v.number("packet_size")
}

func assemblyCheck(v values) error {
	if size := v.number("min_size"); size > 0 && size < 1 {
		return badInput("min_size", "takes 0 for no padding, or at least 1 B")
	}
	for _, key := range []string{"timer", "threshold", "min_size"} {
		// The margin keeps rounding from passing a design that the model refuses.
		if packets := v.number(key) / assemblyPerPacket(v, key); packets > assembly.MaxPackets*(1-1e-14) {
			q := v.problem.Param(key)
			return pastLimit(key, "%s spans %s packets, and the limit is %s; keep it below %s", q.phrase(v.number(key)),
				formatNumber(packets), formatNumber(assembly.MaxPackets), q.format(rounded(assembly.MaxPackets*assemblyPerPacket(v, key), 4, lower)))
		}
	}
	return nil
}

func assemblyEvaluate(_ context.Context, v values, want wanted) (evaluation, error) {
	d := assemblyDesign(v)
	r, err := d.Evaluate()
	if err != nil {
		return evaluation{}, err
	}
	e := evaluation{results: map[string]float64{
		"padded": r.Padded, "timer_closed": r.TimerClosed, "packets_per_burst": r.PacketsPerBurst,
		"mean_size": r.MeanSize, "mean_gap": r.MeanGap, "overhead": r.Overhead, "mean_delay": r.MeanDelay,
	}}
	if want != nil {
		return e, nil
	}
	if d.Policy != assembly.Time && d.MinSize > d.Threshold*(1+1e-3) {
		e.notes = append(e.notes, "The minimum size is above the threshold, so even full bursts are padded.")
	}
	// Below the size of a packet it is the other way round: the mix has no tiny packets.
	if r.Padded > 0 && r.Padded < 0.01 && d.Policy != assembly.Volume && d.MinSize > d.PacketSize {
		e.notes = append(e.notes, "Padding this rare depends on the packet sizes being exponential. "+
			"The Internet's trimodal mix varies more and pads more often; simulate it to see by how much.")
	}
	if out := v.number("load") * (1 + r.Overhead); out > 1.001 {
		e.notes = append(e.notes, fmt.Sprintf("With their padding the bursts need %s, more than the line rate.",
			quantity.Format(out*v.number("rate"), quantity.BitRate)))
	}
	return e, nil
}

// assemblyDescribe says what the bursts are like, as the answer if nothing else was asked.
func assemblyDescribe(_ context.Context, j job, o *outcome) error {
	if o.status != Evaluated && o.status != Met {
		return nil
	}
	r := o.evaluation.results
	bursts := fmt.Sprintf("On average a burst of %s leaves every %s, and a packet waits %s", quantity.Format(r["mean_size"], quantity.Bytes),
		quantity.Format(r["mean_gap"], quantity.Seconds), quantity.Format(r["mean_delay"], quantity.Seconds))
	if len(j.targets) == 0 {
		o.headline = bursts
	} else {
		o.details = append(o.details, bursts+".")
	}
	return nil
}
