package router

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/models/traffic"
)

var shapingParam = model.Param{
	Key: shapingKey, Label: "Shaping", Group: "Trace", Role: model.Generation, Shape: model.Choice, Default: "none",
	Help:    "Spread each slot's packets over a frame of one slot per source: from its start, or at random.",
	Choices: []model.Option{{Key: "none", Label: "None"}, {Key: "sequential", Label: "Sequential"}, {Key: "random", Label: "Random"}},
}

// shapings is in the order of the choices.
var shapings = []traffic.Shaping{traffic.Unshaped, traffic.Sequential, traffic.Random}

// outputTraffic returns the traffic that reaches an output fibre. Under a
// routing matrix that is the busiest output, and where names it in a sentence.
func outputTraffic(v model.Values) (sources traffic.OnOff, where string, err error) {
	s := readSwitch(v)
	of := func(list []float64, input int) float64 {
		if len(list) == 0 {
			return 0
		}
		return list[input%len(list)]
	}
	if s.Routing == nil {
		sources = traffic.Uniform(s.Ports, s.Wavelengths, s.Load[0], of(s.Burstiness, 0))
	} else {
		loads := make([]float64, s.Ports)
		for input, row := range s.Routing {
			floats.AddScaled(loads, of(s.Load, input), row)
		}
		output := floats.MaxIdx(loads)
		where = fmt.Sprintf("At output %s, the busiest. ", slotted.PortName(v, output))
		for input, row := range s.Routing {
			sources = append(sources, traffic.Sources{Count: s.Wavelengths, Activity: of(s.Load, input) * row[output], Burstiness: of(s.Burstiness, input)})
		}
	}
	if sources.Variance() < 1e-100 {
		return nil, "", model.BadInput(v.TrafficKey(), "leaves every slot the same, so there is no traffic to describe; choose a load above 0 and below full")
	}
	return sources, where, sources.Validate()
}

// drawSlots passes emit the arrivals in each of so many slots.
func drawSlots(ctx context.Context, sources traffic.OnOff, shaping traffic.Shaping, src rand.Source, slots int, emit func(slot, arrivals int) error) error {
	g, err := traffic.NewGenerator(sources, shaping, src)
	for slot := 0; slot < slots && err == nil; slot++ {
		if err = ctx.Err(); err == nil {
			err = emit(slot, g.Next())
		}
	}
	return err
}

func generate(ctx context.Context, v model.Values, src *rand.PCG, count int, w io.Writer) error {
	sources, _, err := outputTraffic(v)
	if err != nil {
		return err
	}
	if _, err := io.WriteString(w, "slot,arrivals\n"); err != nil {
		return err
	}
	var row []byte
	return drawSlots(ctx, sources, shapings[v.Chosen(shapingKey)], src, count, func(slot, arrivals int) error {
		row = append(strconv.AppendInt(row[:0], int64(slot), 10), ',')
		row = append(strconv.AppendInt(row, int64(arrivals), 10), '\n')
		_, err := w.Write(row)
		return err
	})
}

// sampleTrace returns a trace of the model, always the same one, or nil if the
// traffic is so light that nothing happens in it.
func sampleTrace(ctx context.Context, sources traffic.OnOff, shaping traffic.Shaping, slots int) (*traffic.Trace, error) {
	arrivals := make([]float64, slots)
	err := drawSlots(ctx, sources, shaping, rand.NewPCG(1, 2), slots, func(slot, n int) error {
		arrivals[slot] = float64(n)
		return nil
	})
	if err != nil || slices.Min(arrivals) == slices.Max(arrivals) {
		return nil, err
	}
	return traffic.NewTrace(ctx, arrivals)
}
