package pool

import (
	"math"
	"math/rand/v2"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
	"optidim/models/pool"
	"optidim/models/splitting"
)

func simulate(v model.Values) (model.Simulator, error) {
	p, err := read(v)
	if err != nil {
		return model.Simulator{}, err
	}
	probe, err := pool.NewSimulator(p, rand.NewPCG(0, 0))
	if err != nil {
		return model.Simulator{}, err
	}
	// A class with no traffic has nothing to measure.
	results := []model.Key{lossKey}
	if p.PriorityShare > 0 {
		results = append(results, lossHighKey)
	}
	if p.PriorityShare < 1 {
		results = append(results, lossLowKey)
	}
	start := func(src *rand.PCG) *pool.Simulator {
		s, _ := pool.NewSimulator(p, src) // the probe has shown that it succeeds
		return s
	}
	s := model.Simulator{
		Results: results,
		Start: func(src *rand.PCG) replicate.Replication {
			s := start(src)
			return func(packets int, tally []replicate.Ratio) {
				c := s.Advance(packets)
				tally[0].Add(float64(c.LostHigh+c.LostLow), float64(packets))
				if p.PriorityShare > 0 {
					tally[1].Add(float64(c.LostHigh), float64(c.OfferedHigh))
				}
				if p.PriorityShare < 1 {
					tally[len(tally)-1].Add(float64(c.LostLow), float64(c.OfferedLow))
				}
			}
		},
		WarmUp: probe.WarmUp(), Stride: 10_000, Whole: "packets", Given: map[model.Key]float64{reservedKey: float64(p.Wavelengths - p.Shared)},
		Cluster: p.Arrivals.Dispersion() + math.Sqrt(float64(p.Wavelengths)),
	}
	return s.WithSplitting(model.Splitting{
		Tallied: []model.Key{lossKey, lossHighKey, lossLowKey}, WarmUp: s.WarmUp, Stride: s.Stride,
		Start: func(src *rand.PCG) splitting.State { return start(src).Splittable() },
	}), nil
}
