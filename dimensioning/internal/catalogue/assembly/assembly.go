// Package assembly is the entry of the catalogue for a burst assembler.
package assembly

import (
	"context"
	"fmt"

	"optidim/dimensioning/internal/catalogue/internal/assembler"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/assembly"
)

// The keys of the parameters that package assembler does not read.
var (
	sizesKey     = model.NewKey("sizes")
	generatorKey = model.NewKey("generator")
)

// The keys of the results.
var (
	paddedKey          = model.NewKey("padded")
	timerClosedKey     = model.NewKey("timer_closed")
	packetsPerBurstKey = model.NewKey("packets_per_burst")
	meanSizeKey        = model.NewKey("mean_size")
	meanGapKey         = model.NewKey("mean_gap")
	overheadKey        = model.NewKey("overhead")
	meanDelayKey       = model.NewKey("mean_delay")
)

// Problem declares the model.
var Problem = &model.Problem{
	Key:     "assembly",
	Title:   "Burst assembly",
	Summary: "Sets the timer, threshold and minimum burst size of an edge assembler against padding and delay.",
	Assumptions: []string{
		"Packets reach one assembly buffer as a Poisson process and have exponential sizes.",
		"The timer starts with a burst's first packet. The packet that takes a burst past the threshold leaves with it.",
		"A burst shorter than the minimum size is padded up to it.",
		"The delay ends when the burst closes: it holds no offset time and no wait for a wavelength.",
	},
	Question: "When should an edge node close its bursts?",
	Source:   `Rostami, "Modeling of Burst Assembly Process in Optical Burst-Switched Networks"`,
	Params:   params,
	Results:  results,
	Unknowns: []model.Unknown{
		{Keys: []model.Key{assembler.Timer}, Solve: solveTrigger},
		{Keys: []model.Key{assembler.Threshold}, Solve: solveTrigger},
		{Keys: []model.Key{assembler.MinSize}, Most: true, Solve: solveMinSize},
		{Keys: []model.Key{assembler.Load}, Solve: solveLoad},
	},
	Views:     views,
	Tradeoffs: tradeoffs,
	Generates: "bursts",
	Example: model.Example{
		Inputs: map[model.Key]string{
			assembler.Policy: "hybrid", assembler.Rate: "100 Mb/s", assembler.Load: "0.5", assembler.PacketSize: "485.6 B",
			assembler.Threshold: "25 kB", assembler.MinSize: "18 kB",
		},
		SolveFor: []model.Key{assembler.Timer},
		Targets:  map[model.Key]string{paddedKey: "1e-3"},
	},
	Evaluator: formula{}, Layout: layout, Simulate: simulate, Generate: generate, Replay: withTrace,
}

// formula is the model's Evaluator: the law of the size of a burst.
type formula struct{}

var _ interface {
	model.Describer
	model.ZeroKnower
} = formula{}

var params = []model.Param{
	{
		Key: assembler.Policy, Label: "Policy", Shape: model.Choice, Default: "time",
		Help:    "What closes a burst: the timer, the size threshold, or whichever comes first.",
		Choices: []model.Option{{Key: "time", Label: "Time-based"}, {Key: "volume", Label: "Volume-based"}, {Key: "hybrid", Label: "Hybrid"}},
	},
	{
		Key: assembler.Rate, Label: "Line rate", Group: "Traffic", Duty: true, Unit: quantity.BitRate, Min: 1, Max: 1e15, Start: "10 Gb/s",
		Help: "The capacity of the flow that feeds this assembly buffer.",
	},
	{
		Key: assembler.Load, Label: "Load", Symbol: "ρ", Group: "Traffic", Duty: true, Min: 1e-6, Max: 1, Start: "0.5",
		Help: "The share of the line rate that packets use.",
	},
	{
		Key: assembler.PacketSize, Label: "Packet size", Symbol: "1/μ", Group: "Traffic", Duty: true, Unit: quantity.Bytes, Min: 1, Max: 1e9, Start: "485.6 B",
		Help: "The mean size of a packet.",
	},
	{
		Key: assembler.Timer, Label: "Timer", Symbol: "T_Th", Group: "Assembler", Unit: quantity.Seconds, Min: 1e-12, Max: 1e6, Start: "4 ms",
		Help: "How long after its first packet a burst is closed.",
		When: func(v model.Values) bool { return !v.Is(assembler.Policy, "volume") }, Span: span(assembler.Timer),
	},
	{
		Key: assembler.Threshold, Label: "Threshold", Symbol: "L_Th", Group: "Assembler", Unit: quantity.Bytes, Min: 1, Max: 1e12, Start: "25 kB",
		Help: "The size past which a burst is closed.",
		When: func(v model.Values) bool { return !v.Is(assembler.Policy, "time") }, Span: span(assembler.Threshold),
	},
	{
		Key: assembler.MinSize, Label: "Minimum size", Symbol: "L_min", Group: "Assembler", Unit: quantity.Bytes, Max: 1e12, Start: "15 kB", Empty: "no padding",
		Help: "The shortest burst that the network accepts; shorter ones are padded.", Span: span(assembler.MinSize),
	},
	{
		Key: sizesKey, Label: "Packet sizes", Group: "Simulation", Role: model.Simulation, Shape: model.Choice, Default: "exponential",
		Help:    "Exponential, as the model assumes, or the Internet mix of 40, 552 and 1500 bytes scaled to the packet size.",
		Choices: []model.Option{{Key: "exponential", Label: "Exponential"}, {Key: "trimodal", Label: "Trimodal"}},
	},
	{
		Key: generatorKey, Label: "Generator", Group: "Trace", Role: model.Generation, Shape: model.Choice, Default: "fast",
		Help:    "Draw whole bursts from their exact law, or assemble exponential or trimodal packets one by one, which is slower.",
		Choices: []model.Option{{Key: "fast", Label: "Whole bursts"}, {Key: "exponential", Label: "Exponential packets"}, {Key: "trimodal", Label: "Trimodal packets"}},
	},
}

var results = []model.Result{
	{
		Key: paddedKey, Label: "Padded share", Probability: true, Target: true, Log: true, Better: model.Lower,
		Help: "The share of bursts that fall short of the minimum size.",
	},
	{Key: timerClosedKey, Label: "Timer-closed share", Probability: true, Help: "The share of bursts that the timer closes."},
	{Key: packetsPerBurstKey, Label: "Packets per burst", Help: "The mean number of packets in a burst."},
	{Key: meanSizeKey, Label: "Mean burst size", Unit: quantity.Bytes, Help: "The mean size of a burst, with its padding."},
	{Key: meanGapKey, Label: "Mean gap", Unit: quantity.Seconds, Help: "The mean time from one burst's departure to the next."},
	{Key: overheadKey, Label: "Overhead", Target: true, Log: true, Better: model.Lower, Help: "Bytes of padding per byte of payload."},
	{
		Key: meanDelayKey, Label: "Mean delay", Unit: quantity.Seconds, Target: true, Better: model.Lower,
		Help: "How long a packet waits, on average, for its burst to close.",
	},
}

// perPacketOf returns how much of the timer or of a size one packet takes on average.
func perPacketOf(v model.Values, key model.Key) float64 {
	if key == assembler.Timer {
		return 1 / assembler.Read(v).PacketRate
	}
	return v.Number(assembler.PacketSize)
}

func (formula) Check(v model.Values) error {
	if size := v.Number(assembler.MinSize); size > 0 && size < 1 {
		return model.BadInput(assembler.MinSize, "takes 0 for no padding, or at least 1 B")
	}
	for _, key := range []model.Key{assembler.Timer, assembler.Threshold, assembler.MinSize} {
		// The margin keeps rounding from passing a design that the model refuses.
		if packets := v.Number(key) / perPacketOf(v, key); packets > assembly.MaxPackets*(1-1e-14) {
			q := v.Problem.Param(key)
			return model.PastLimit(key, "%s spans %s packets, and the limit is %s; keep it below %s", q.Phrase(v.Number(key)),
				words.Number(packets), words.Number(assembly.MaxPackets), q.Format(words.RoundDown(assembly.MaxPackets*perPacketOf(v, key), 4)))
		}
	}
	return nil
}

func (formula) Evaluate(_ context.Context, v model.Values, want model.Wanted) (model.Evaluation, error) {
	d := assembler.Read(v)
	r, err := d.Evaluate()
	if err != nil {
		return model.Evaluation{}, err
	}
	e := model.Evaluation{Results: map[model.Key]float64{
		paddedKey: r.Padded, timerClosedKey: r.TimerClosed, packetsPerBurstKey: r.PacketsPerBurst,
		meanSizeKey: r.MeanSize, meanGapKey: r.MeanGap, overheadKey: r.Overhead, meanDelayKey: r.MeanDelay,
	}}
	if want != nil {
		return e, nil
	}
	if d.Policy != assembly.Time && d.MinSize > d.Threshold*(1+1e-3) {
		e.Notes = append(e.Notes, note.Warn("The minimum size is above the threshold, so even full bursts are padded."))
	}
	// Below the size of a packet it is the other way round: the mix has no tiny packets.
	if r.Padded > 0 && r.Padded < 0.01 && d.Policy != assembly.Volume && d.MinSize > d.PacketSize {
		e.Notes = append(e.Notes, note.Info("Padding this rare depends on the packet sizes being exponential. "+
			"The Internet's trimodal mix varies more and pads more often; simulate it to see by how much."))
	}
	if out := v.Number(assembler.Load) * (1 + r.Overhead); out > 1.001 {
		e.Notes = append(e.Notes, note.Warn("With their padding the bursts need %s, more than the line rate.",
			quantity.Format(out*v.Number(assembler.Rate), quantity.BitRate)))
	}
	return e, nil
}

// Describe says what the bursts are like, as the answer if nothing else was asked.
func (formula) Describe(_ context.Context, j model.Job, o *model.Outcome) error {
	if !o.Sized() {
		return nil
	}
	r := o.Evaluation.Results
	bursts := fmt.Sprintf("On average a burst of %s leaves every %s, and a packet waits %s", quantity.Format(r[meanSizeKey], quantity.Bytes),
		words.Time(r[meanGapKey]), words.Time(r[meanDelayKey]))
	if len(j.Targets) == 0 {
		o.Headline = bursts
	} else {
		o.Details = append(o.Details, bursts+".")
	}
	return nil
}

// IsZero holds where there is no timer, or where no burst can fall short of the minimum size.
func (formula) IsZero(v model.Values, key model.Key, _ int) bool {
	d := assembler.Read(v)
	if key == timerClosedKey {
		return d.Policy == assembly.Volume
	}
	return d.MinSize == 0 || d.Policy == assembly.Volume && d.MinSize <= d.Threshold
}
