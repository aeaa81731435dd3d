package trace

import (
	"maps"
	"slices"

	"optidim/dimensioning/internal/model"
)

// Fitter is the Evaluator of a Replay whose model can be fitted to what the trace loses.
type Fitter interface {
	// Models returns those that may stand in for the trace of a design. Its lines, and the keys of their Buffer, may be unknown.
	Models(v model.Values) Models
}

// SlotFitter is a Fitter that an analysis asks when it has slots and ports.
type SlotFitter interface {
	Fitter
	ForSlots(s Slots) Subject
}

// Slots is what the slots of a trace show, at one output of a switch.
type Slots struct {
	Ports, Wavelengths int
	Slot               float64 // 0 if the trace came as counts
	Burstiness         float64 // of on-off sources whose neighbouring slots correlate alike
}

// PacketFitter is a Fitter that an analysis asks when it has a bit rate.
type PacketFitter interface {
	Fitter
	ForPackets(p Packets) (Subject, error)
}

// Packets is a trace of packets, with what its gaps show and the buffer that the user asks for.
type Packets struct {
	Trace            *Trace
	SCV, Persistence float64

	Wavelengths       int
	Rate              float64
	Load, Granularity float64 // 0 if they are left to the trace
}

// Subject is the design that an analysis fits a model to.
type Subject struct {
	Replayed Inputs    // but for those that name the trace
	Lines    model.Key // which they leave unknown
	Load     float64   // that it is for, if the report does not have it yet

	// Statistics are the values of the bursty model that the trace's statistics give.
	// They serve where the trace loses too little for a fit.
	Statistics Inputs
}

// Models are the descriptions of traffic that may stand in for a trace in one design.
type Models struct {
	Lines, Loss model.Key
	Hardware    string  // for a sentence
	Load        float64 // per wavelength

	Buffer  Inputs // that make the buffer one of equidistant lines: the design's own, if it has those
	Traffic Inputs // that a model needs besides those which the design leaves to its trace

	Plain  string // names the traffic without bursts, such as "Poisson"
	Bursty Family
}

// Family is a model of bursts with values to choose.
type Family struct {
	Name string

	// Strength raises the loss at every depth.
	Strength Dial

	// Memory, if it has a Key, makes the loss fall more slowly with the depth.
	Memory Dial

	// Variant, if set, is a parameter whose every choice is tried.
	Variant model.Key

	// Capped says that no values lose more than the plain model does without lines, which may spare a long search.
	Capped bool
}

// Dial numbers the values that a fit may give a parameter, from 0 to Last. They rise, and are short enough to quote.
type Dial struct {
	Key   model.Key
	Last  int
	Value func(step int) float64
}

// Inputs holds the texts of a design.
type Inputs map[model.Key]string

// With returns the inputs together with some more.
func (in Inputs) With(more Inputs) Inputs {
	in = maps.Clone(in)
	maps.Copy(in, more)
	return in
}

// without returns the inputs without a key, and without any other way in which a problem states the same.
func (in Inputs) without(p *model.Problem, key model.Key) Inputs {
	in = maps.Clone(in)
	delete(in, key)
	hasKey := func(w model.Way) bool { return slices.Contains(w.Keys, key) }
	for _, a := range p.Alternatives {
		if !slices.ContainsFunc(a.Ways, hasKey) {
			continue
		}
		for _, w := range slices.DeleteFunc(slices.Clone(a.Ways), hasKey) {
			for _, other := range w.Keys {
				delete(in, other)
			}
		}
	}
	return in
}

func (in Inputs) byName() map[string]string {
	typed := map[string]string{}
	for key, text := range in {
		typed[key.String()] = text
	}
	return typed
}
