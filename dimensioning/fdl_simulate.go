package dimensioning

import (
	"fmt"
	"math/rand/v2"

	"optidim/dimensioning/internal/replicate"
	"optidim/models/fdl"
)

func fdlSimulate(v values) (simulator, error) {
	d, err := fdlRead(v)
	if err != nil {
		return simulator{}, err
	}
	if d.ideal {
		return simulator{}, badInput("granularity", "must be above 0 to simulate: a granularity of 0 is a limit, not a buffer")
	}
	sources, err := fdlSources(v)
	if err != nil {
		return simulator{}, err
	}
	filling := v.choice("scheduling") == "void_filling"
	trial, err := fdl.NewSimulator(d.Buffer, fdl.Assumptions{VoidFilling: filling}, rand.NewPCG(0, 0))
	if err != nil {
		return simulator{}, d.refusal(v, err)
	}
	s := simulator{
		results: []string{"loss", "mean_delay"}, whole: "packets",
		warmUp: trial.WarmUp(), stride: 16_000, cluster: d.cluster(),
		start: func(src *rand.PCG) replicate.Replication {
			// The trial has shown that the design is accepted.
			sim, _ := fdl.NewSimulator(d.Buffer, fdl.Assumptions{VoidFilling: filling, Sources: sources(src)}, src)
			return func(steps int, tally []replicate.Ratio) {
				c := sim.Advance(steps)
				tally[0].Add(float64(c.Lost), float64(c.Offered))
				tally[1].Add(c.Delay, float64(c.Offered-c.Lost))
			}
		},
	}
	if filling {
		// Each packet searches the voids in front of the packets in flight.
		inFlight := d.Load * float64(d.Wavelengths) * d.MaxDelay() / d.Packet
		s.stride = int(float64(s.stride) / (2 + inFlight/10))
		s.notes = append(s.notes, "Packets may fill voids, which the model does not allow.")
	}
	if v.has("assemblers") {
		s.stride = max(s.stride/4, 1)
		s.warmUp += 20 * v.count("assemblers")
		s.notes = append(s.notes, fmt.Sprintf("The bursts come from %s, with the gaps scaled to the load; the model assumes Poisson arrivals.",
			counted(v.count("assemblers"), "assembler", "assemblers")))
	}
	return s, nil
}

// cluster guesses how many packets a full buffer loses before it drains again.
func (d fdlDesign) cluster() float64 {
	load, ok := d.EquivalentLoad()
	if !ok {
		load = d.Load
	}
	return 2 * max(1, d.Load*d.Lengths.Longest()) / max(1-load, 0.02)
}
