package dimensioning

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"optidim/models/traffic"
)

var routerShapingParam = Param{
	Key: "shaping", Label: "Shaping", Group: "Trace", Role: Generation, Shape: Choice, Default: "none",
	Help:    "Spread each slot's packets over a frame of one slot per source: from its start, or at random.",
	Choices: []Option{{"none", "None"}, {"sequential", "Sequential"}, {"random", "Random"}},
}

var routerShapings = map[string]traffic.Shaping{"none": traffic.Unshaped, "sequential": traffic.Sequential, "random": traffic.Random}

// routerTraffic returns the traffic that reaches an output fibre. Under a
// routing matrix that is the busiest output, and where names it in a sentence.
func routerTraffic(v values) (model traffic.OnOff, where string, err error) {
	s := routerSwitch(v)
	of := func(list []float64, input int) float64 {
		if len(list) == 0 {
			return 0
		}
		return list[input%len(list)]
	}
	if s.Routing == nil {
		model = traffic.Uniform(s.Ports, s.Wavelengths, s.Load[0], of(s.Burstiness, 0))
	} else {
		loads := make([]float64, s.Ports)
		for input, row := range s.Routing {
			floats.AddScaled(loads, of(s.Load, input), row)
		}
		output := floats.MaxIdx(loads)
		where = fmt.Sprintf("At output %d, the busiest. ", output+1)
		for input, row := range s.Routing {
			model = append(model, traffic.Sources{Count: s.Wavelengths, Activity: of(s.Load, input) * row[output], Burstiness: of(s.Burstiness, input)})
		}
	}
	if model.Variance() < 1e-100 {
		return nil, "", badInput(v.trafficKey(), "leaves every slot the same, so there is no traffic to describe; choose a load above 0 and below full")
	}
	return model, where, model.Validate()
}

// routerDrawSlots passes emit the arrivals in each of so many slots.
func routerDrawSlots(ctx context.Context, model traffic.OnOff, shaping traffic.Shaping, src rand.Source, slots int, emit func(slot, arrivals int) error) error {
	g, err := traffic.NewGenerator(model, shaping, src)
	for slot := 0; slot < slots && err == nil; slot++ {
		if err = ctx.Err(); err == nil {
			err = emit(slot, g.Next())
		}
	}
	return err
}

func routerGenerate(ctx context.Context, v values, src *rand.PCG, count int, w io.Writer) error {
	model, _, err := routerTraffic(v)
	if err != nil {
		return err
	}
	if _, err := io.WriteString(w, "slot,arrivals\n"); err != nil {
		return err
	}
	var row []byte
	return routerDrawSlots(ctx, model, routerShapings[v.choice("shaping")], src, count, func(slot, arrivals int) error {
		row = append(strconv.AppendInt(row[:0], int64(slot), 10), ',')
		row = append(strconv.AppendInt(row, int64(arrivals), 10), '\n')
		_, err := w.Write(row)
		return err
	})
}

// routerSample returns a trace of the model, always the same one, or nil if the
// traffic is so light that nothing happens in it.
func routerSample(ctx context.Context, model traffic.OnOff, shaping traffic.Shaping, slots int) (*traffic.Trace, error) {
	arrivals := make([]float64, slots)
	err := routerDrawSlots(ctx, model, shaping, rand.NewPCG(1, 2), slots, func(slot, n int) error {
		arrivals[slot] = float64(n)
		return nil
	})
	if err != nil || slices.Min(arrivals) == slices.Max(arrivals) {
		return nil, err
	}
	return traffic.NewTrace(ctx, arrivals)
}
