package node

import (
	"fmt"
	"math"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/hardware"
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

// granularitySpan holds the design and, at usual loads, the optimum.
func granularitySpan(v model.Values) (from, to float64) {
	packet, x := packets.Seconds(v), v.Number(granularityKey)
	return min(0.25*packet, x/2), max(4*packet, 1.5*x)
}

func linesSpan(v model.Values) (from, to float64) { return 0, max(1.5*v.Number(linesKey), 7) }

func parts(v model.Values, _ model.Evaluation) []model.Part {
	n := read(v)
	whole := hardware.Switch{Ports: n.Fibers, Wavelengths: n.Wavelengths, Conversion: hardware.OnePool, Pool: n.Converters, Lines: n.Fibers * n.Lines}
	if n.PerFiber {
		whole.Conversion = hardware.PoolPerFibre
	}
	if n.Lines == 0 {
		return whole.Parts("")
	}
	longest := float64(n.Lines) * n.Granularity
	parts := whole.Parts(fmt.Sprintf("%d at each output, up to %s", n.Lines, words.Time(longest)))
	parts = append(parts, hardware.Fibre(quantity.FibreLength(totalDelay(n)), "lines in steps of "+length(n.Granularity)))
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
