package dimensioning

import (
	"math/rand/v2"

	"optidim/models/fdl"
)

func fdlBurstLengths(values) (fdl.Lengths, error) {
	return fdl.Lengths{}, badInput("lengths", "bursts need the assembly model")
}

func fdlSources(values) (func(*rand.PCG) []fdl.Source, error) {
	return func(*rand.PCG) []fdl.Source { return nil }, nil
}

func (d fdlDesign) wavelengthNotes(fdl.Result) []string { return nil }
