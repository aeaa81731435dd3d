package node

import (
	"fmt"
	"math"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

var views = []model.View{{
	Key: "causes", Title: "The two causes of loss",
	When: func(v model.Values) bool { return !hasLines(v) }, // with lines the rarer cause would take most of the time
	Sweep: func(model.Values) model.Sweep {
		return model.Sweep{X: convertersKey, Y: []model.Key{lossKey, noWavelengthKey, noConverterKey}}
	},
}}

func trafficSpan(v model.Values) (from, to float64) {
	erlangs := traffic.Erlangs(v)
	return erlangs / 2, max(v.Number(wavelengthsKey), 1.25*erlangs)
}

func convertersSpan(v model.Values) (from, to float64) {
	x := v.Number(convertersKey)
	if hasLines(v) { // each step further is a rarer loss to simulate
		return 0, 1.2*x + 2
	}
	return 0, min(1.5*x+4, max(float64(read(v).AmpleConverters()), x))
}

func wavelengthsSpan(v model.Values) (from, to float64) {
	x := v.Number(wavelengthsKey)
	return math.Floor(0.75 * x), max(1.75*x, x+8)
}

func linesSpan(v model.Values) (from, to float64) { return 0, max(1.5*v.Number(linesKey), 7) }

func parts(v model.Values, _ model.Evaluation) []model.Part {
	n := read(v)
	fibres, sharing := float64(n.Fibers), "in one pool"
	if pools(n) > 1 {
		sharing = fmt.Sprintf("%d at each fibre", n.Converters)
	} else if n.Converters == 0 {
		sharing = "none: a packet keeps its wavelength"
	}
	parts := []model.Part{
		{Name: "Output fibres", Amount: fibres, Unit: quantity.Count},
		{Name: "Wavelengths", Detail: fmt.Sprintf("%d in each fibre", n.Wavelengths), Amount: fibres * float64(n.Wavelengths), Unit: quantity.Count, Price: model.PerWavelength},
		{Name: "Converters", Detail: sharing, Amount: float64(pools(n) * n.Converters), Unit: quantity.Count, Price: model.PerConverter},
	}
	if n.Lines == 0 {
		return parts
	}
	longest := float64(n.Lines) * n.Granularity
	parts = append(parts,
		model.Part{Name: "Delay lines", Detail: fmt.Sprintf("%d at each fibre, up to %s", n.Lines, words.Time(longest)), Amount: fibres * float64(n.Lines), Unit: quantity.Count, Price: model.PerDelayLine},
		model.Part{Name: "Fibre", Detail: "lines in steps of " + length(n.Granularity), Amount: quantity.FibreLength(totalDelay(n)), Unit: quantity.Metres, Price: model.PerFibreKm})
	return append(parts, optics.Parts(v, n.Lines, longest)...)
}

func length(delay float64) string {
	return quantity.Format(quantity.FibreLength(delay), quantity.Metres)
}

// layout draws the pool beside the path that bypasses it. With lines it draws those of one fibre, behind the pool.
func layout(v model.Values, _ model.Evaluation) figure.Schematic {
	n := read(v)
	pool, shared := words.Counted(n.Converters, "converter", "converters"), ""
	if pools(n) > 1 {
		shared = "at each fibre"
	} else if n.Fibers > 1 {
		shared = fmt.Sprintf("shared by %d fibres", n.Fibers)
	}
	s := figure.Schematic{
		Before: []string{"Switch\n" + words.Number(float64(n.Fibers)*n.Erlangs) + " erlangs"},
		After:  []string{words.Counted(n.Fibers, "output fibre", "output fibres") + "\nof " + words.Counted(n.Wavelengths, "wavelength", "wavelengths")},
	}
	if n.Lines == 0 {
		s.Pools = []figure.Pool{{Label: "Bypass: the same wavelength", Wavelengths: 1}}
		if n.Converters > 0 {
			s.Pools = append(s.Pools, figure.Pool{Label: strings.TrimSpace("Pool of " + pool + " " + shared), Wavelengths: n.Converters})
		}
		return s
	}
	if n.Converters > 0 {
		s.Before = append(s.Before, strings.TrimSpace("Bypass, or pool of\n"+pool+"\n"+shared))
	}
	s.Lines = []figure.DelayLine{{Label: "direct path"}}
	for i := 1; i <= n.Lines; i++ {
		delay := float64(i) * n.Granularity
		s.Lines = append(s.Lines, figure.DelayLine{Label: fmt.Sprintf("%d: %s, %s", i, words.Time(delay), length(delay)), Delay: delay})
	}
	return s
}
