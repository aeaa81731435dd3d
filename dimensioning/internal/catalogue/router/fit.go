package router

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/trace"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// ForSlots returns the router that an analysis asks for.
func (player) ForSlots(s trace.Slots) trace.Subject {
	in := trace.Inputs{portsKey: strconv.Itoa(s.Ports), wavelengthsKey: strconv.Itoa(s.Wavelengths)}
	if s.Slot > 0 {
		in[slotKey] = quantity.Text(s.Slot, quantity.Seconds, -1)
	}
	burstiness := quantity.Text(words.RoundUp(s.Burstiness, 4), quantity.Number, 4)
	return trace.Subject{Replayed: in, Lines: linesKey, Statistics: trace.Inputs{burstinessKey: burstiness}}
}

// Models offers uncorrelated traffic and on-off sources, spread evenly over the outputs.
func (player) Models(v model.Values) trace.Models {
	t, slots := v.Trace(), slotsOf(v)
	// Rounding the load down and the burstiness up keeps the pair within the model's range.
	load := words.RoundDown((float64(len(t.Times))+floats.Sum(t.Counts))/slots/v.Number(wavelengthsKey), 5)

	// The bursts run from those of independent slots to the whole trace.
	const ratio = 1.03
	activity := load / v.Number(portsKey)
	shortest, longest := 1/(1-activity), min(slots, router.MaxBurstiness/ratio)
	bursts := trace.Dial{
		Key:   burstinessKey,
		Value: func(step int) float64 { return words.RoundUp(shortest*math.Pow(ratio, float64(step)), 3) },
	}
	if activity < 1 {
		bursts.Last = max(int(math.Log(longest/shortest)/math.Log(ratio)), 0)
	}
	return trace.Models{
		Lines: linesKey, Loss: lossKey, Hardware: "this router", Load: load,
		Traffic: trace.Inputs{loadKey: quantity.Text(load, quantity.Number, 5)},
		Plain:   "uncorrelated", Bursty: trace.Family{Name: "on-off model", Strength: bursts, Capped: true},
	}
}
