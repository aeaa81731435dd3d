package trace

import (
	"maps"

	"optidim/dimensioning/internal/model"
)

// SlotFitter is the Evaluator of a Replay whose model can be fitted to the arrivals in each slot.
type SlotFitter interface {
	FitSlots(s Slots) Contest
}

// Slots is what the slots of a trace show, at one output of a switch.
type Slots struct {
	Ports, Wavelengths int
	Slot               float64 // 0 if the trace came as counts
	Load, Burstiness   float64 // of the on-off sources that were fitted
}

// PacketFitter is the Evaluator of a Replay whose model can be fitted to the times of packets.
type PacketFitter interface {
	FitPackets(p Packets) (Contest, error)
}

// Packets is a trace of packets, with what its gaps show and the buffer that the user asks for.
type Packets struct {
	Trace            *Trace
	SCV, Persistence float64

	Wavelengths       int
	Rate              float64
	Load, Granularity float64 // 0 if they are left to the trace
}

// Contest sets models that were fitted to a trace against the trace itself, each sizing the same delay lines.
type Contest struct {
	Lines, Loss model.Key
	Hardware    string      // for a sentence
	Load        float64     // that the designs are for, if the report does not have it yet
	Replayed    Inputs      // of the design that replays the trace, but for those that name it
	Models      []Candidate // from the simplest to the best
}

// Candidate is one description of the traffic.
type Candidate struct {
	Name   string
	Inputs Inputs
}

// Inputs holds the texts of a design.
type Inputs map[model.Key]string

// With returns the inputs together with some more.
func (in Inputs) With(more Inputs) Inputs {
	in = maps.Clone(in)
	maps.Copy(in, more)
	return in
}

func (in Inputs) byName() map[string]string {
	typed := map[string]string{}
	for key, text := range in {
		typed[key.String()] = text
	}
	return typed
}
