// Package assembler reads the inputs of a burst assembler, for its own entry of the
// catalogue and for the entries that take its bursts as their traffic.
package assembler

import (
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
	"optidim/models/assembly"
)

// The keys of the parameters.
var (
	Policy     = model.NewKey("policy")
	Rate       = offered.Rate
	Load       = offered.Load
	PacketSize = offered.PacketSize
	Timer      = model.NewKey("timer")
	Threshold  = model.NewKey("threshold")
	MinSize    = model.NewKey("min_size")
)

// policies is in the order of the choices.
var policies = []assembly.Policy{assembly.Time, assembly.Volume, assembly.Hybrid}

// Read restates the values of an assembly design for the model.
func Read(v model.Values) assembly.Design {
	return assembly.Design{
		Policy:     policies[v.Chosen(Policy)],
		PacketRate: v.Number(Rate) * v.Number(Load) / (8 * v.Number(PacketSize)),
		PacketSize: v.Number(PacketSize),
		Timer:      v.Number(Timer),
		Threshold:  v.Number(Threshold),
		MinSize:    v.Number(MinSize),
	}
}
