package fdl

import (
	"math"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
	"optidim/models/fdl"
)

var views = []model.View{{
	Key: "methods", Title: "Methods compared",
	When: func(v model.Values) bool {
		return v.Number(wavelengthsKey) == 1 && v.Number(granularityKey) != 0 && !bursty.Given(v)
	},
	Sweep: func(model.Values) model.Sweep { return model.Sweep{Curves: methodKey, Dashed: true} },
}}

func trafficSpan(v model.Values) (from, to float64) {
	erlangs, full := traffic.Erlangs(v), v.Number(wavelengthsKey)
	return min(0.1*full, erlangs/2), max(full, 1.25*erlangs)
}

// granularitySpan holds the design and, at usual loads, the optimum.
func granularitySpan(v model.Values) (from, to float64) {
	packet, x := packets.Seconds(v), v.Number(granularityKey)
	if x == 0 {
		x = packet
	}
	return max(min(0.05*packet, x/2), v.Number(slotKey)), max(min(2.5*packet, 8*x), 1.5*x, 4*v.Number(slotKey))
}

// granularityPoints keeps to whole slots and whole numbers of lines, and adds the cusps.
func granularityPoints(v model.Values, xs []float64) []float64 {
	d, err := read(v.With(granularityKey, math.NaN()))
	if err != nil {
		return xs
	}
	if tau := v.Number(maxDelayKey); tau > 0 && d.Slot == 0 {
		for i, x := range xs {
			if x > 0 && x <= tau {
				xs[i] = tau / math.Round(tau/x)
			}
		}
		return xs
	}
	g := d.tunable()
	for _, x := range g.Cusps(xs[0]/g.Unit(), xs[len(xs)-1]/g.Unit(), 8) {
		xs = append(xs, x*g.Unit())
	}
	return multiples(xs, d.Slot)
}

func maxDelayPoints(v model.Values, xs []float64) []float64 {
	if step := v.Number(granularityKey); step > 0 {
		return multiples(xs, step)
	}
	return multiples(xs, v.Number(slotKey))
}

// slotPoints keeps to the slots that divide the granularity.
func slotPoints(v model.Values, xs []float64) []float64 {
	if step := v.Number(granularityKey); step > 0 {
		for i, x := range xs {
			xs[i] = step / max(1, math.Round(step/x))
		}
	}
	return xs
}

// multiples rounds each x to a multiple of step, unless step is 0.
func multiples(xs []float64, step float64) []float64 {
	for i := 0; i < len(xs) && step > 0; i++ {
		xs[i] = math.Round(xs[i]/step) * step
	}
	return xs
}

// Landmarks marks where the equivalent load is 1, as the paper's figures do.
func (formula) Landmarks(v model.Values, key model.Key) []model.Landmark {
	const label = "Equivalent load 1"
	d, err := read(v)
	if err != nil || !d.ideal && (d.method == fdl.Callegati || d.method == fdl.Unquantized) {
		return nil
	}
	switch key {
	case v.TrafficKey():
		results := map[model.Key]float64{}
		d.addLoads(results, model.Wanted{maxLoadKey})
		if top, ok := results[maxLoadKey]; ok {
			return []model.Landmark{{X: top * v.Number(key) / d.Load, Label: label}}
		}
	case granularityKey:
		if d.Slot > 0 || d.Load >= 1 || !v.Applies(linesKey) {
			return nil
		}
		guess := min(d.Packet*(1/d.Load-1), d.Packet*fdl.MaxRatio)
		b, _ := search.Crossing(search.Range{Lo: guess / 2, Hi: d.Packet * fdl.MaxRatio, Guess: guess}, func(x float64) (float64, error) {
			d.Granularity = x
			load, _ := d.EquivalentLoad()
			return load - 1, nil
		})
		if !math.IsNaN(b.Above) {
			return []model.Landmark{{X: b.Above, Label: label}}
		}
	}
	return nil
}
