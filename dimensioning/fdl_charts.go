package dimensioning

import (
	"math"

	"optidim/dimensioning/internal/search"
	"optidim/models/fdl"
)

func fdlViews() []View {
	return []View{
		{
			Key: "methods", Title: "Methods compared",
			when: func(v values) bool { return v.number("wavelengths") == 1 && v.number("granularity") != 0 },
			preset: func(_ values, c Chart) Chart {
				families := []Family{{Key: "method"}}
				for _, f := range c.Curves {
					if f.Key != "method" {
						families = []Family{f, {Key: "method"}}
					}
				}
				c.Curves = families
				return c
			},
		},
	}
}

func fdlTrafficSpan(key string) func(values) (from, to float64) {
	return func(v values) (from, to float64) {
		full := 1.0
		if key == "erlangs" {
			full = float64(max(v.count("wavelengths"), 1))
		}
		return min(0.1*full, v.number(key)/2), max(full, 1.25*v.number(key))
	}
}

// fdlGranularitySpan holds the design and, at usual loads, the optimum.
func fdlGranularitySpan(v values) (from, to float64) {
	packet, x := v.number("packet"), v.number("granularity")
	if x == 0 {
		x = packet
	}
	return max(min(0.05*packet, x/2), v.number("slot")), max(min(2.5*packet, 8*x), 1.5*x, 4*v.number("slot"))
}

// fdlGranularityPoints keeps to whole slots and whole numbers of lines, and adds the cusps.
func fdlGranularityPoints(v values, xs []float64) []float64 {
	d, err := fdlRead(v.with("granularity", math.NaN()))
	if err != nil {
		return xs
	}
	if tau := v.number("max_delay"); tau > 0 && d.Slot == 0 {
		for i, x := range xs {
			if x > 0 && x <= tau {
				xs[i] = tau / math.Round(tau/x)
			}
		}
		return xs
	}
	g := fdlGrain{fdlDesign: d}
	for _, x := range g.cusps(xs[0]/g.unit(), xs[len(xs)-1]/g.unit(), 8) {
		xs = append(xs, x*g.unit())
	}
	return fdlMultiples(xs, d.Slot)
}

func fdlMaxDelayPoints(v values, xs []float64) []float64 {
	if step := v.number("granularity"); step > 0 {
		return fdlMultiples(xs, step)
	}
	return fdlMultiples(xs, v.number("slot"))
}

// fdlSlotPoints keeps to the slots that divide the granularity.
func fdlSlotPoints(v values, xs []float64) []float64 {
	if step := v.number("granularity"); step > 0 {
		for i, x := range xs {
			xs[i] = step / max(1, math.Round(step/x))
		}
	}
	return xs
}

// fdlMultiples rounds each x to a multiple of step, unless step is 0.
func fdlMultiples(xs []float64, step float64) []float64 {
	for i := 0; i < len(xs) && step > 0; i++ {
		xs[i] = math.Round(xs[i]/step) * step
	}
	return xs
}

// fdlLandmarks marks where the equivalent load is 1, as the paper's figures do.
func fdlLandmarks(v values, key string) []landmark {
	const label = "Equivalent load 1"
	d, err := fdlRead(v)
	if err != nil || !d.ideal && (d.method == fdl.Callegati || d.method == fdl.Unquantized) {
		return nil
	}
	switch key {
	case "load", "erlangs":
		results := map[string]float64{}
		d.addLoads(results, wanted{"max_load"})
		if top, ok := results["max_load"]; ok {
			return []landmark{{top * v.number(key) / d.Load, label}}
		}
	case "granularity":
		if d.Slot > 0 || d.Load >= 1 || !v.applies("lines") {
			return nil
		}
		guess := min(d.Packet*(1/d.Load-1), d.Packet*fdl.MaxRatio)
		b, _ := search.Crossing(search.Range{Lo: guess / 2, Hi: d.Packet * fdl.MaxRatio, Guess: guess}, func(x float64) (float64, error) {
			d.Granularity = x
			load, _ := d.EquivalentLoad()
			return load - 1, nil
		})
		if !math.IsNaN(b.Above) {
			return []landmark{{b.Above, label}}
		}
	}
	return nil
}
