package chart

import (
	"bytes"
	"flag"
	"fmt"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

var galleryDir = flag.String("gallery", "", "write a picture of every kind of figure to this directory")

var (
	nan       = math.NaN()
	lossAxis  = figure.Axis{Key: "loss", Label: "Loss", Log: true, Floor: 1e-15}
	linesAxis = figure.Axis{Key: "lines", Label: "Delay lines", Unit: quantity.Count}
	target    = figure.Rule{Value: 1e-9, Label: "target 1×10⁻⁹", Colour: figure.Neutral}
)

func sampled(name string, index int, from, to float64, n int, f func(float64) float64) figure.Series {
	s := figure.Series{Name: name, Colour: index, Dash: index}
	for i := range n {
		x := from + (to-from)*float64(i)/float64(n-1)
		s.X, s.Y = append(s.X, x), append(s.Y, f(x))
	}
	return s
}

func decay(rate float64) func(float64) float64 {
	return func(x float64) float64 { return 0.33 * math.Exp(-rate*x) }
}

func family(curves int) figure.Figure {
	f := figure.Figure{
		X: linesAxis, Y: lossAxis, Rules: []figure.Rule{target},
		Marks:   []figure.Mark{{X: 83, Y: decay(0.238)(83), Label: "design"}},
		Caption: "FDL buffer, exact chain; load ρ = 0.5, packet 1 µs, exponential lengths, granularity 1 µs, 1 wavelength, continuous time, target loss 1×10⁻¹²",
	}
	for i := range curves {
		f.Series = append(f.Series, sampled(fmt.Sprintf("ρ = %.3g", 0.5+0.05*float64(i)), i, 0, 160, 161, decay(0.238/(1+0.4*float64(i)))))
	}
	return f
}

func tradeOff() figure.Figure {
	m := &figure.Map{Axis: lossAxis, Contour: 1e-9, Label: "target 1×10⁻⁹"}
	for i := range 40 {
		m.X, m.Y = append(m.X, float64(i)), append(m.Y, float64(i+1))
	}
	for _, y := range m.Y {
		m.Z = append(m.Z, sampled("", 0, 0, 39, 40, func(x float64) float64 { return 0.5 * math.Exp(-0.06*(x+2)*y) }).Y)
	}
	m.Z[0][39], m.Z[39][39] = nan, 0
	return figure.Figure{X: linesAxis, Y: figure.Axis{Label: "Wavelengths", Unit: quantity.Count}, Map: m, Marks: []figure.Mark{
		{X: 10, Y: 28, Shape: figure.Ring, Label: "minimal", Colour: figure.Neutral},
		{X: 26, Y: 12, Shape: figure.Ring, Label: "minimal", Colour: figure.Neutral},
		{X: 15, Y: 20, Shape: figure.Star, Label: "cheapest", Colour: 1},
		{X: 30, Y: 20, Label: "design"},
	}}
}

func gallery() map[string]figure.Figure {
	panels := figure.Figure{Title: "Five designs", Y: lossAxis}
	for i := range 5 {
		panel := family(1)
		panel.Title, panel.Series[0] = fmt.Sprint("Design ", i+1), sampled("", i, 0, 160, 161, decay(0.238/float64(i+1)))
		panels.Panels = append(panels.Panels, panel)
	}
	lines := &figure.Schematic{Before: []string{"Input\n1 wavelength", "1 × 84 switch"}, After: []string{"Combiner"}}
	for i := range 84 {
		lines.Lines = append(lines.Lines, figure.DelayLine{Label: fmt.Sprintf("%d: %d µs, %.4g km", i, i, 0.2042*float64(i)), Delay: float64(i)})
	}
	return map[string]figure.Figure{
		"family": family(4), "crowd": family(300), "map": tradeOff(), "panels": panels, "stacks": {Stacks: costs()},
		"lines": {Title: "83 delay lines", Schematic: lines},
		"loop": {Schematic: &figure.Schematic{Before: []string{"16 inputs"}, Around: []string{"136 converters", "Space switch\n4624 gates"},
			After: []string{"16 outputs"}, Lines: lines.Lines[1:19]}},
		"pools": {Schematic: &figure.Schematic{Before: []string{"High and low\npriority"}, After: []string{"Output"},
			Pools: []figure.Pool{{Label: "31 shared", Wavelengths: 31}, {Label: "5 reserved", Wavelengths: 5}}}},
		"zero": {
			X: figure.Axis{Label: "Wavelengths", Unit: quantity.Count}, Y: lossAxis, Bands: []figure.Band{{From: 6, To: 8, Label: "meets the target"}},
			Rules: []figure.Rule{{Value: 1e-4, Label: "target", Colour: 0}, {Value: 3, Vertical: true, Label: "stable", Colour: figure.Neutral}},
			Series: []figure.Series{
				{Name: "Engset", X: []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, Y: []float64{0.5, 0.2, 0.05, nan, 1e-3, 8e-5, 1e-6, 0, 0, 0}},
				{Name: "simulated", Style: figure.Points, Colour: 1, X: []float64{1, 3, 5, 7}, Y: []float64{0.5, 0.06, 1.2e-3, nan},
					Low: []float64{0.4, 0.03, 0, nan}, High: []float64{0.6, 0.09, 3e-3, 2e-5}},
			}},
		"narrow": {
			X: figure.Axis{Label: "Granularity", Unit: quantity.Seconds, Log: true}, Y: lossAxis,
			Series: []figure.Series{sampled("", 0, 5e-8, 4e-6, 200, func(x float64) float64 { return 2e-5 * (1 + 0.2*math.Pow(math.Log(x/6e-7), 2)) })},
			Marks:  []figure.Mark{{X: 6e-7, Y: 2e-5, Shape: figure.Diamond, Label: "optimum"}}},
		"bars": {
			X: figure.Axis{Label: "Output", Categories: []string{"North", "East", "South", "A hot spot with a long name"}}, Y: lossAxis, Rules: []figure.Rule{target},
			Series: []figure.Series{
				{Name: "equal buffers", Style: figure.Bars, X: []float64{0, 1, 2, 3}, Y: []float64{1e-12, 0, 3e-8, 1e-3}},
				{Name: "sized", Style: figure.Bars, Colour: 1, X: []float64{0, 1, 2, 3}, Y: []float64{8e-10, 5e-10, 9e-10, 7e-10}},
			}},
		"density": {
			X: figure.Axis{Label: "Burst length", Unit: quantity.Bytes}, Y: figure.Axis{Label: "Density"},
			Series: []figure.Series{
				sampled("density", 0, 2e4, 6e4, 300, func(x float64) float64 { return 6e-5 * math.Exp(-(x-3e4)*(x-3e4)/6.4e7) }),
				{Name: "padded", Style: figure.Stems, Colour: 1, X: []float64{2e4}, Y: []float64{4e-5}},
			}},
		"deep":  {X: linesAxis, Y: figure.Axis{Label: "Loss", Log: true}, Series: []figure.Series{sampled("", 0, 0, 5000, 5001, decay(0.138))}},
		"empty": {X: linesAxis, Y: lossAxis},
	}
}

// TestGallery draws every kind of figure in every format. With -gallery it
// keeps the pictures, to be looked at.
func TestGallery(t *testing.T) {
	keep := func(name string, file *bytes.Buffer, err error) {
		if err != nil || file.Len() < 500 {
			t.Errorf("%s: %d bytes, error %v", name, file.Len(), err)
		}
		if *galleryDir != "" {
			if err := os.WriteFile(filepath.Join(*galleryDir, name), file.Bytes(), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
	for name, f := range gallery() {
		for suffix, d := range map[string]*Drawing{"-light.png": Render(f, 660, 440, 1, Light), "-dark.png": Render(f, 520, 360, 2, Dark)} {
			var file bytes.Buffer
			keep(name+suffix, &file, png.Encode(&file, d.Image))
			if want := f.Schematic == nil; (len(d.Panels) > 0) != want {
				t.Errorf("%s%s has %d panels", name, suffix, len(d.Panels))
			}
		}
		for _, format := range []Format{PNG, SVG, PDF} {
			var file bytes.Buffer
			keep(name+"."+string(format), &file, Write(&file, f, format, Page{160, 110, 100}))
		}
	}
}

func BenchmarkTargetRender(b *testing.B) {
	for _, name := range []string{"family", "map", "panels", "crowd"} {
		f := gallery()[name]
		for _, scale := range []int{1, 2} {
			b.Run(fmt.Sprintf("%s/800x550/scale=%d", name, scale), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					Render(f, 800*scale, 550*scale, float64(scale), Light)
				}
			})
		}
	}
}
