package fdl

import (
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/lengths"
	"optidim/dimensioning/internal/model"
	"optidim/models/assembly"
	"optidim/models/fdl"
)

// assemblerSources returns what makes the assemblers of one replication. Without
// any, the arrivals are Poisson.
func assemblerSources(v model.Values) (func(*rand.PCG) []fdl.Source, error) {
	if !v.Has(assemblersKey) {
		return func(*rand.PCG) []fdl.Source { return nil }, nil
	}
	d, err := lengths.ReadAssembler(v)
	if err != nil {
		return nil, err
	}
	means, err := d.Evaluate()
	if err != nil {
		return nil, model.BadInput(assemblerKey, "%v", err)
	}
	return func(src *rand.PCG) []fdl.Source {
		// Successive bursts are independent, so one generator serves every assembler.
		bursts, _ := assembly.NewGenerator(d, src) // Evaluate has accepted the design.
		return slices.Repeat([]fdl.Source{func() (gap, length float64) {
			b := bursts.Next()
			return b.Gap / means.MeanGap, b.Size / means.MeanSize
		}}, v.Count(assemblersKey))
	}, nil
}
