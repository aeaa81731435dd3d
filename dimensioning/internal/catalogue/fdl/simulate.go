package fdl

import (
	"fmt"
	"math/rand/v2"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
	"optidim/dimensioning/internal/words"
	"optidim/models/fdl"
	"optidim/models/splitting"
)

func simulate(v model.Values) (model.Simulator, error) {
	d, err := read(v)
	if err != nil {
		return model.Simulator{}, err
	}
	if d.ideal {
		return model.Simulator{}, model.BadInput(granularityKey, "must be above 0 to simulate: a granularity of 0 is a limit, not a buffer")
	}
	sources, err := assemblerSources(v)
	if err != nil {
		return model.Simulator{}, err
	}
	filling := v.Is(schedulingKey, "void_filling")
	trial, err := fdl.NewSimulator(d.Buffer, fdl.Assumptions{VoidFilling: filling}, rand.NewPCG(0, 0))
	if err != nil {
		return model.Simulator{}, d.refusal(v, err)
	}
	start := func(src *rand.PCG) *fdl.Simulator {
		// The trial has shown that the design is accepted.
		sim, _ := fdl.NewSimulator(d.Buffer, fdl.Assumptions{VoidFilling: filling, Sources: sources(src)}, src)
		return sim
	}
	tallied, buffered := []model.Key{lossKey, meanDelayKey}, d.MaxDelay() > 0
	s := model.Simulator{
		Results: tallied, Whole: "packets", Given: d.fibreLengths(),
		WarmUp: trial.WarmUp(), Stride: 16_000, Cluster: d.cluster(),
		Start: func(src *rand.PCG) replicate.Replication {
			sim := start(src)
			return func(steps int, tally []replicate.Ratio) {
				c := sim.Advance(steps)
				tally[0].Add(float64(c.Lost), float64(c.Offered))
				if buffered {
					tally[1].Add(c.Delay, float64(c.Offered-c.Lost))
				}
			}
		},
	}
	if !buffered {
		s.Results, s.Given[meanDelayKey] = tallied[:1], 0
	}
	if filling {
		// Each packet searches the voids in front of the packets in flight.
		inFlight := d.Load * float64(d.Wavelengths) * d.MaxDelay() / d.Packet
		s.Stride = int(float64(s.Stride) / (2 + inFlight/10))
		s.Notes = append(s.Notes, "Packets may fill voids, which the model does not allow.")
	}
	if v.Has(assemblersKey) {
		s.Stride = max(s.Stride/4, 1)
		s.WarmUp += 20 * v.Count(assemblersKey)
		s.Notes = append(s.Notes, fmt.Sprintf("The bursts come from %s, with the gaps scaled to the load; the model assumes Poisson arrivals.",
			words.Counted(v.Count(assemblersKey), "assembler", "assemblers")))
	}
	if float64(v.Count(assemblersKey)) > float64(d.Wavelengths)*(1+d.MaxDelay()/d.Packet) {
		s.WhyNotRare = "With more assemblers than bursts that fit in the buffer, a loss turns on how their cycles happen to line up. No method for rare events suits that, so this is a plain run."
		return s, nil
	}
	// A step of splitting offers some packets, looks at every wavelength, and may copy every assembler.
	_, packets := trial.Splittable()
	return s.WithSplitting(model.Splitting{
		Tallied: tallied, WarmUp: s.WarmUp / packets, Stride: s.Stride / (1 + packets + (d.Wavelengths+v.Count(assemblersKey))/32),
		Start: func(src *rand.PCG) splitting.State {
			state, _ := start(src).Splittable()
			return state
		},
	}), nil
}

// cluster guesses how many packets a full buffer loses before it drains again.
func (d design) cluster() float64 {
	load, ok := d.EquivalentLoad()
	if !ok {
		load = d.Load
	}
	return 2 * d.Arrivals.Dispersion() * max(1, d.Load*d.Lengths.Longest()) / max(1-load, 0.02)
}
