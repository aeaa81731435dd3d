package dimensioning

import (
	"math"
	"math/rand/v2"

	"optidim/dimensioning/internal/replicate"
	"optidim/models/pool"
)

func poolSimulate(v values) (simulator, error) {
	p, err := poolOf(v)
	if err != nil {
		return simulator{}, err
	}
	probe, err := pool.NewSimulator(p, rand.NewPCG(0, 0))
	if err != nil {
		return simulator{}, err
	}
	// A class with no traffic has nothing to measure.
	results := []string{"loss"}
	if p.PriorityShare > 0 {
		results = append(results, "loss_high")
	}
	if p.PriorityShare < 1 {
		results = append(results, "loss_low")
	}
	return simulator{
		results: results,
		start: func(src *rand.PCG) replicate.Replication {
			s, _ := pool.NewSimulator(p, src) // the probe has shown that it succeeds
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
		warmUp: probe.WarmUp(), stride: 10_000, whole: "packets",
		cluster: p.Arrivals.SCV() + math.Sqrt(float64(p.Wavelengths)),
	}, nil
}
